#!/usr/bin/python3
"""Checks every column of `probe --notches` on seeded random bars, with the tools on PATH.

Each bar is compared with a tighter solve of a turned or mirrored copy, with statics by hand and with dense samples; and
by turns with one of its features alone, with its half, and under a small load with the linear law.
"""

import argparse
import math
import tempfile
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from pathlib import Path

from random_notches_checks import Solve, by_hand, by_sampling, differences, solve, twin_in
from random_notches_parts import FAMILIES, Bar, alone, halved, loaded, random_case
from random_parts_files import Placement, other_placement
from random_parts_listed import listed_reason
from random_parts_problems import Part
from random_parts_runs import Runner, add_common_options, keep_files

EDGE, REFERENCE_EDGE = 8, 6.5  # the longest edges of the first meshes
REFERENCE_GAIN = 10
FAR_SLACK = 1e-3  # what a feature four widths away may still change, under a steep law
SMALL_LOAD, SMALL_LOAD_SLACK = 1e-5, 1e-4


@dataclass
class Outcome:
    kind: str
    complaints: list[str] = field(default_factory=list)
    rows: int = 0
    over_estimate: float = 0  # the largest error of a row over its estimate


def by_turns(bar: Bar, template: Part, runner: Runner, result: Solve, seed: int, tolerance: float) -> Iterator[str]:
    place, half = result.place, halved(bar)
    if seed // 15 % 3 == 0 and template.models["body"]["law"] != "linear":
        small = solve(replace(runner, part=loaded(bar, template, SMALL_LOAD)), "small", place, EDGE, tolerance)
        linear = solve(runner, "linear", place, EDGE, tolerance, "linear")
        yield from (f"under a small load: {run.last_message()}" for run in (small.run, linear.run) if run.status)
        for line in differences(bar, linear.spots, small, SMALL_LOAD_SLACK, SMALL_LOAD):
            yield f"under a small load: {line}"
        return
    rounded = [feature for feature in bar.features if feature.kind != "sharp step"]
    is_halved = half is not None and seed // 15 % 3 == 1
    simpler = half if half and is_halved else alone(bar, rounded[seed % len(rounded)])
    other = solve(replace(runner, part=loaded(simpler, template)), "simpler", place, EDGE, tolerance)
    lines = [other.run.last_message()] if other.run.status else differences(bar, other.spots, result, 0 if is_halved
                                                                            else FAR_SLACK)
    yield from (f"{'halved' if is_halved else 'alone'}: {line}" for line in lines)


def judge(bar: Bar, template: Part, runner: Runner, seed: int, tolerance: float) -> Outcome:
    result = solve(runner, "part", Placement(template.size), EDGE, tolerance)
    if result.run.status != 0:
        kind = "failed, with a singular point" if runner.part.shape.singular else "failed"
        return Outcome(kind, [result.run.last_message()])
    outcome = Outcome("reached the tolerance", rows=len(result.spots))
    outcome.complaints += [f"{spot} is {spot.status}" for spot in result.spots
                           if abs(spot["T_peak"]) >= result.highest() / 3 and spot.status != "converged"]
    reference = solve(runner, "copy", other_placement(runner.part, seed), REFERENCE_EDGE, tolerance / REFERENCE_GAIN,
                      keep_best=True)
    for spot in result.spots:
        twin = twin_in(reference, bar, spot)
        if spot.status == "converged" and twin:
            error = max(abs(spot[column] / twin[column] - 1) for column in ("T_peak", "mises")) - twin["error"]
            outcome.over_estimate = max(outcome.over_estimate, error / spot["error"])
            if error > tolerance:
                outcome.kind = "converged, OUTSIDE the tolerance"
    if not all(spot["error"] <= tolerance for spot in reference.spots[:1]) or not reference.spots:
        outcome.kind = "converged, reference too weak"
        outcome.complaints.append(reference.run.last_message())
    else:
        outcome.complaints += [*differences(bar, result.spots, reference, 0),
                               *(line for line in differences(bar, reference.spots, result, 0) if "twin" in line)]
    outcome.complaints += [*by_hand(bar, result), *by_sampling(bar, runner, result),
                           *by_turns(bar, template, runner, result, seed, tolerance)]
    return outcome


def check_bar(seed: int, options: argparse.Namespace) -> Outcome:
    bar, template = random_case(options.family, seed)
    with tempfile.TemporaryDirectory() as scratch:
        runner = Runner(loaded(bar, template), Path(scratch), options.max_dofs, options.timeout,
                        asks_energy=seed % 7 == 0)  # SED takes as long as a solve
        outcome = judge(bar, template, runner, seed, options.tolerance)
        if outcome.complaints and options.keep:
            keep_files(runner, outcome.complaints, options.keep / f"{options.family}-{seed}")
    for line in outcome.complaints:
        print(f"seed {seed} ({bar.analysis}, {template.models['body']['law']}): {line}", flush=True)
    return outcome


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--family", choices=FAMILIES, required=True)
    parser.add_argument("--tolerance", type=float, default=1e-4)
    options = add_common_options(parser)
    seeds = range(options.first, options.first + options.parts)
    with ThreadPoolExecutor(options.jobs) as pool:
        outcomes = list(pool.map(lambda seed: check_bar(seed, options), seeds))
    unlisted = [seed for seed, outcome in zip(seeds, outcomes)
                if not all(listed_reason(f"notches {options.family}", seed, line) for line in outcome.complaints)]
    lines = {"parts": len(outcomes), **Counter(outcome.kind for outcome in outcomes),
             "rows": sum(outcome.rows for outcome in outcomes),
             "parts with a complaint": sum(bool(outcome.complaints) for outcome in outcomes),
             "of them not listed": len(unlisted),
             "worst error / estimate": f"{max((o.over_estimate for o in outcomes), default=math.nan):.2g}"}
    print(f"\n{options.family}\n" + "\n".join(f"{label:40}{value:>10}" for label, value in lines.items()))
    return int(bool(unlisted))


if __name__ == "__main__":
    raise SystemExit(main())
