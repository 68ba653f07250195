"""Runs the tools on PATH on one copy of a random part."""

import argparse
import csv
import math
import shlex
import shutil
import subprocess
from dataclasses import dataclass, field
from pathlib import Path

from random_parts_problems import Part

TIMED_OUT = 124  # the status that timeout(1) gives


@dataclass
class Run:
    tool: str = ""  # the last one that ran
    status: int = 0
    messages: str = ""
    is_full: bool = False  # with SED, T_point and T_line, which cost more than a coarse solve
    refusal: str = ""  # of the quantities at the tip
    row: dict[str, str] = field(default_factory=dict)

    def __getitem__(self, column: str) -> float:
        return float(self.row.get(column, "nan"))

    def estimate(self) -> float:
        columns = ("error", "T23_max_error", "J_error")
        return next((self[column] for column in columns if not math.isnan(self[column])), math.nan)

    def last_message(self) -> str:
        return (self.messages.strip().splitlines() or [f"{self.tool} exits with {self.status} in silence"])[-1]


@dataclass
class Runner:
    part: Part
    folder: Path
    max_dofs: int
    timeout: float
    asks_energy: bool = True
    commands: list[str] = field(default_factory=list)

    def call(self, run: Run, *words: str) -> str:
        self.commands.append(shlex.join(words))
        run.tool = words[0]
        try:
            done = subprocess.run(words, cwd=self.folder, stdin=subprocess.DEVNULL, capture_output=True, text=True,
                                  timeout=self.timeout)
        except subprocess.TimeoutExpired:
            run.status = TIMED_OUT
            run.messages += f"{run.tool} takes over {self.timeout:g} s\n"
            return ""
        run.status = done.returncode
        run.messages += done.stderr
        return done.stdout

    def summarise(self, run: Run, result: str, is_full: bool) -> None:
        """If the quantities at the tip are refused, the peaks can still be checked."""
        at_tip = ["--sed-radius", repr(0.02 * self.part.size), "--critical-distance", repr(0.01 * self.part.size)]
        run.is_full = is_full
        asks_tip = is_full and self.part.shape.tip is not None
        probe = ["probe", result, "--summary", *self.part.probe_options]
        summary = self.call(run, *probe, *(at_tip if asks_tip else []))
        if asks_tip and run.status != 0:
            run.refusal = run.last_message()
            summary = self.call(run, *probe)
        run.row = next(csv.DictReader(summary.splitlines()), {})

    @staticmethod
    def field_of(copy: str, tolerance: float) -> str:
        return f"{copy}-{tolerance:g}.msh"

    def solve_only(self, run: Run, copy: str, edge: float, tolerance: float, keep_best: bool, model: str) -> bool:
        """Returns whether a field was written. `edge` is the first mesh's longest edge, in units of the shape."""
        part, mesh, result = self.part, f"{copy}.msh", self.field_of(copy, tolerance)
        if not (self.folder / mesh).exists():
            self.call(run, "meshgen", f"{copy}-outline.yaml", "--size", repr(edge * part.size), "-o", mesh)
        if run.status == 0:
            self.call(run, "solve", mesh, "--problem", f"{copy}-problem.yaml", "--materials", "materials.yaml",
                      "--model", model, *part.options, "--accuracy", f"{tolerance:g}", "--max-dofs",
                      str(self.max_dofs), *(["--keep-best"] if keep_best else []), "-o", result)
        return (self.folder / result).exists()

    def solve(self, copy: str, edge: float, tolerance: float, is_full: bool, keep_best: bool = False) -> Run:
        run = Run()
        if self.solve_only(run, copy, edge, tolerance, keep_best, "body"):
            self.summarise(run, self.field_of(copy, tolerance), is_full)
        return run


def keep_files(runner: Runner, complaints: list[str], folder: Path) -> None:
    script = ["#!/bin/sh", *(f"# {line}" for line in complaints), 'cd "$(dirname "$0")" || exit']
    (runner.folder / "run.sh").write_text("\n".join(script + runner.commands) + "\n")
    shutil.copytree(runner.folder, folder, dirs_exist_ok=True, ignore=shutil.ignore_patterns("*.msh"))


def add_common_options(parser: argparse.ArgumentParser) -> argparse.Namespace:
    """And parses the command line."""
    parser.add_argument("--parts", type=int, required=True, metavar="N")
    parser.add_argument("--first", type=int, default=0, metavar="SEED")
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--max-dofs", type=int, default=500000, metavar="N", help="of each solve")
    parser.add_argument("--timeout", type=float, default=60, metavar="SECONDS", help="of each command")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="save each bad part's files, with a run.sh")
    options = parser.parse_args()
    if min(options.parts, options.jobs) < 1:
        parser.error("--parts and --jobs must be 1 or more")
    if not all(map(shutil.which, ("meshgen", "solve", "probe"))):
        parser.error("put meshgen, solve and probe on PATH")
    return options
