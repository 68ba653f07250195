"""Compares the tables of two runs of one study."""

import math
from collections.abc import Callable
from pathlib import Path

from measure import csv_rows

Row = dict[str, str]
CASE_KEYS = ("alpha", "rc", "model", "phi", "level")
RELATIVE = ("T23_max", "e23_max", "T_max", "Kt_gross", "Kt_net", "T_neuber", "T_glinka")
DISTANCES = ("DT2", "DT3", "DE1")


def paired_rows(old: Path, new: Path, table: str) -> list[tuple[Row, Row]]:
    pairs = list(zip(csv_rows((old / table).read_text()), csv_rows((new / table).read_text()), strict=True))
    if any(a.get(key) != b.get(key) for a, b in pairs for key in CASE_KEYS):
        raise SystemExit(f"the two runs have other cases in {table}")
    return pairs


def largest(pairs: list[tuple[Row, Row]], column: str, scale: Callable[[Row], float]) -> float:
    """A number that only one run has differs without bound."""
    gaps = [0 if a[column] == b[column] else abs(float(a[column]) - float(b[column])) / scale(a) for a, b in pairs]
    return max((math.inf if math.isnan(gap) else gap for gap in gaps), default=0)


def stress_or_load(row: Row) -> float:
    return max(math.hypot(float(row["T13"]), float(row["T23"])), float(row["load"]))


def print_differences(old: Path, new: Path) -> None:
    rows = paired_rows(old, new, "summary.csv")
    print(f"  the {len(rows)} rows of summary.csv differ by at most")
    for column in RELATIVE:
        print(f"    {column:9} {largest(rows, column, lambda row: abs(float(row[column]))):.1e}, relative")
    for column in DISTANCES:
        print(f"    {column:9} {largest(rows, column, lambda row: 1):.1e} m")
    rows = paired_rows(old, new, "profiles.csv")
    for phi in sorted({a["phi"] for a, _ in rows}):
        line = [(a, b) for a, b in rows if a["phi"] == phi]
        gap = largest(line, "T23", stress_or_load)
        print(f"  T23 at phi = {phi} differs by at most {gap:.1e} of the stress there, or of the load")
    errors = [(float(a["rel_h1"]), float(b["rel_h1"])) for a, b in paired_rows(old, new, "errors.csv")]
    ratios = [now / before for before, now in errors if before > 0]
    print(f"  the errors of the levels are {min(ratios):.2f} to {max(ratios):.2f} times the release's")
