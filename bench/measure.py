"""Runs notchkit and the peers, and measures wall time and peak memory."""

import csv
import io
import json
import os
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import case

BENCH = Path(__file__).resolve().parent
MESHGEN = f"meshgen --alpha {case.ALPHA} --rc {case.RC}"
SOLVE_ALL = "solve --model " + ",".join(case.MODELS)


@dataclass
class Run:
    seconds: float
    megabytes: float  # of the largest process
    output: str

    def column(self, name: str) -> dict[str, float]:
        return {row["model"]: float(row[name]) for row in csv.DictReader(io.StringIO(self.output))}

    def records(self) -> list[dict[str, Any]]:
        return [json.loads(line) for line in self.output.splitlines() if line.startswith("{")]


def run(command: list[str], folder: Path) -> Run:
    tools = os.environ.get("NOTCHKIT_BIN", BENCH.parent / "build" / "bin")
    environment = {**os.environ, "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1",
                   "PATH": f"{tools}:{os.environ['PATH']}"}
    memory = folder / "peak-memory"
    started = time.perf_counter()
    done = subprocess.run(["time", "-f", "%M", "-o", str(memory), *command], cwd=folder, env=environment,
                          capture_output=True, text=True)
    seconds = time.perf_counter() - started
    if done.returncode != 0:
        raise SystemExit(f"{' '.join(command)} failed:\n{done.stderr}")
    return Run(seconds, int(memory.read_text()) / 1024, done.stdout)


def pipeline(script: str, folder: Path, repeats: int = 1) -> Run:
    """The run with the median time."""
    runs = [run(["bash", "-e", "-o", "pipefail", "-c", script], folder) for _ in range(repeats)]
    median = statistics.median_low(r.seconds for r in runs)
    return next(r for r in runs if r.seconds == median)


def large_solve(options: str, folder: Path) -> Run:
    """The median of three runs that each start with no output file, and with memory that has been idle.

    A virtual machine hands out memory far faster if it was freed a moment ago, which repeats would give to a small
    solve and not to a large one.
    """
    runs = []
    for _ in range(3):
        pipeline("rm -f out.msh; sync; sleep 8", folder)
        runs.append(pipeline(f"solve --model NLS2 {options} -o out.msh", folder))
    return sorted(runs, key=lambda r: r.seconds)[1]


def peer(script: str, arguments: list[str], folder: Path) -> Run:
    return run([sys.executable, str(BENCH / script), *arguments], folder)


def largest_error(stresses: dict[str, float], truth: dict[str, float]) -> float:
    return max(abs(stresses[model] / truth[model] - 1) for model in stresses)
