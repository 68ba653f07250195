"""Measures the error estimate of --accuracy against solutions to 1e-8, on every geometry of the paper's study."""

import csv
import io
import math
import os
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from measure import pipeline

MODELS = ["LIN2", "NLO2", "NLB3", "NLS1", "NLS3"]
TOLERANCES = [1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7]
Stresses = dict[str, list[complex]]  # by model: the peak, then the line


def solve(alpha: int, rc: float, tolerance: float, folder: Path) -> tuple[Stresses, dict[str, float]]:
    summary = pipeline(f"meshgen --alpha {alpha} --rc {rc} | solve --model {','.join(MODELS)} --accuracy {tolerance}"
                       " -o f.msh; probe --summary f.msh", folder)
    stresses = {model: [complex(peak)] for model, peak in summary.column("T23_max").items()}
    line = pipeline("probe --phi 0 --samples 500 --no-displacement f.msh", folder).output
    for row in csv.DictReader(io.StringIO(line)):
        stresses[row["model"]].append(complex(float(row["T23"]), float(row["T13"])))
    return stresses, summary.column("T23_max_error")


def worst_ratios(geometry: tuple[int, float]) -> list[float]:
    """By tolerance: the largest true error over its estimate."""
    with tempfile.TemporaryDirectory() as folder:
        truth, _ = solve(*geometry, 1e-8, Path(folder))
        runs = [solve(*geometry, tolerance, Path(folder)) for tolerance in TOLERANCES]
    return [max(abs(ours / true - 1) / estimates[model] for model in MODELS
                for ours, true in zip(stresses[model], truth[model])) for stresses, estimates in runs]


def main() -> None:
    geometries = [(alpha, rc) for alpha in [*range(1, 71), *range(80, 181, 10)] for rc in (0.05, 0.01, 0.005, 0.001)
                  if rc < 0.5 * math.sin(math.radians(alpha / 2)) / math.cos(math.radians(alpha / 2)) ** 2]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        ratios = list(pool.map(worst_ratios, geometries))
    for tolerance, column in zip(TOLERANCES, zip(*ratios)):
        print(f"{tolerance:g}: the true error is at most {max(column):.2f} of the estimate, over {len(column)} cases")


if __name__ == "__main__":
    main()
