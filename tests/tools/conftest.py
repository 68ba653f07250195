"""Runs the tools as a user does: through a shell, in a folder of the test's own."""

import csv
import io
import math
import os
import subprocess
from pathlib import Path

import pytest

HOME = Path(__file__).resolve().parents[2]
DATA = HOME / "tests" / "data"
BIN = Path(os.environ.get("NOTCHKIT_BIN", HOME / "build" / "bin"))
COARSE = "meshgen --alpha 90 --rc 0.01 --size 0.3"
SL = "models:\n  SL: {law: strain-limiting, mu: 22 GPa, tau: 500 MPa, a: 1}\n"


def parse_rows(text):
    def value(cell):
        try:
            return float(cell)
        except ValueError:
            return cell
    return [{key: value(cell) for key, cell in row.items()} for row in csv.DictReader(io.StringIO(text))]


def relative(value, expected):
    if math.isinf(expected):
        return 0 if value == expected else math.inf
    return abs(value / expected - 1)


class Shell:
    def __init__(self, folder):
        self.folder = folder
        outer_make = ("MAKEFLAGS", "MFLAGS", "MAKELEVEL")
        self.environment = {key: value for key, value in os.environ.items() if key not in outer_make}
        self.environment.update(PATH=f"{BIN}:{os.environ['PATH']}", DATA=str(DATA))

    def run(self, command, status=0):
        done = subprocess.run(["bash", "-e", "-o", "pipefail", "-c", command], cwd=self.folder, env=self.environment,
                              stdin=subprocess.DEVNULL, capture_output=True, text=True, errors="replace", timeout=900)
        assert status is None or done.returncode == status, f"{command}\n{done.stderr}"
        return done

    def __call__(self, command):
        return self.run(command).stdout

    def rows(self, command):
        return parse_rows(self(command))

    def refuses(self, command, *words, status=2):
        """The command fails with one line that has the words, and writes nothing."""
        done = self.run(command, status)
        assert done.stdout == "" and done.stderr.count("\n") == 1, done.stderr
        for word in words:
            assert word in done.stderr

    def write(self, name, contents):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(contents if isinstance(contents, bytes) else contents.encode())

    def read(self, name):
        return (self.folder / name).read_text()


@pytest.fixture
def sh(tmp_path):
    return Shell(tmp_path)
