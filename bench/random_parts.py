#!/usr/bin/python3
"""Checks `solve --accuracy` on seeded random parts, with the tools on PATH.

The reference is a much tighter solve of a turned, shifted or mirrored copy, from another first mesh. The status is 1
if a result is outside its tolerance or its estimate, depends on how the part lies, or fails without being listed.
"""

import argparse
import json
import math
import sys
import tempfile
import time
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, dataclass
from pathlib import Path

from random_parts_files import Placement, other_placement, write_copy
from random_parts_listed import listed_reason
from random_parts_problems import ANALYSES, random_part
from random_parts_runs import Runner, add_common_options, keep_files
from random_parts_shapes import SHARP_NOTCH
from random_parts_verdicts import Outcome, Verdict, judge

EDGE, REFERENCE_EDGE = 0.4, 0.29  # the longest edges of the first meshes, in widths of the part
TIGHTEST = 1e-8  # the least --accuracy
TIGHTEST_AT_SHARP_TIP = 1e-5  # there is no peak to check, and this is ample for the invariants
REFERENCE_GAIN = 30  # how much tighter than the least tolerance the reference is


@dataclass
class Result:
    is_regular: bool
    verdicts: list[Verdict]  # by tolerance
    complaints: list[str]
    seconds: float


def record_key(seed: int, options: argparse.Namespace) -> str:
    return f"{options.analysis} {seed} {options.tolerances} {options.max_dofs} {options.real_loads}"


def read_record(path: Path | None) -> dict[str, Result]:
    results = {}
    for line in path.read_text().splitlines() if path and path.exists() else []:
        key, fields = json.loads(line)
        verdicts = [Verdict(Outcome[verdict.pop("outcome")], **verdict) for verdict in fields.pop("verdicts")]
        results[key] = Result(verdicts=verdicts, **fields)
    return results


def add_to_record(path: Path, key: str, result: Result) -> None:
    with path.open("a") as record:
        record.write(json.dumps([key, asdict(result)], default=lambda outcome: outcome.name) + "\n")


def complaint(verdict: Verdict) -> str:
    if not verdict.is_wrong() and verdict.outcome in (Outcome.WITHIN, Outcome.SINGULAR):
        return ""
    uncovered = "the estimate is too small" if verdict.over_estimate > 1 else ""
    return "; ".join(filter(None, [verdict.outcome.value, verdict.note, uncovered, *verdict.variant]))


def check_part(seed: int, options: argparse.Namespace) -> Result:
    started = time.perf_counter()
    part = random_part(options.analysis, seed, options.real_loads)
    elsewhere = other_placement(part, seed)
    compares_t23 = part.analysis == "anti-plane" and elsewhere.keeps_y()
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        write_copy(part, Placement(part.size), folder, "part")
        write_copy(part, elsewhere, folder, "copy")
        runner = Runner(part, folder, options.max_dofs, options.timeout)
        least = TIGHTEST_AT_SHARP_TIP if SHARP_NOTCH in part.shape.singular else TIGHTEST
        tight = max(least, min(options.tolerances) / REFERENCE_GAIN)
        reference = runner.solve("copy", REFERENCE_EDGE, tight, is_full=True, keep_best=True)
        verdicts = []
        for tolerance in options.tolerances:
            run = runner.solve("part", EDGE, tolerance, is_full=tolerance == min(options.tolerances))
            verdicts.append(judge(run, reference, tolerance, part.shape.singular, compares_t23))
        complaints = [f"seed {seed} ({part.models['body']['law']}) at {tolerance:g}: {complaint(verdict)}"
                      for tolerance, verdict in zip(options.tolerances, verdicts) if complaint(verdict)]
        if complaints and options.keep:
            keep_files(runner, complaints, options.keep / f"{part.analysis}-{seed}")
    result = Result(not part.shape.singular, verdicts, complaints, time.perf_counter() - started)
    if options.record:
        add_to_record(options.record, record_key(seed, options), result)
    return result


def worst(values: Iterable[float]) -> str:
    return f"{max((value for value in values if not math.isnan(value)), default=math.nan):.2g}"


def summary_column(results: list[Result], index: int, tolerance: float) -> dict[str, object]:
    verdicts = [result.verdicts[index] for result in results]
    regular = [result.verdicts[index].outcome for result in results if result.is_regular]
    return {"tolerance": f"{tolerance:g}",
            **{outcome.value: sum(verdict.outcome == outcome for verdict in verdicts) for outcome in Outcome},
            "within, of parts with no singular point": f"{regular.count(Outcome.WITHIN)}/{len(regular)}",
            "estimate too small": sum(verdict.over_estimate > 1 for verdict in verdicts),
            "copies differ": sum(bool(verdict.variant) for verdict in verdicts),
            "worst error / tolerance": worst(verdict.error / tolerance for verdict in verdicts),
            "worst error / estimate": worst(verdict.over_estimate for verdict in verdicts)}


def tolerance_list(text: str) -> list[float]:
    return [float(word) for word in text.split(",")]


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--analysis", choices=ANALYSES, default=ANALYSES[0])
    parser.add_argument("--tolerances", type=tolerance_list, default="1e-2,1e-4,1e-6", metavar="A,B,...")
    parser.add_argument("--record", type=Path, metavar="FILE",
                        help="add each part's outcome to this file, and do not repeat the parts that it holds")
    parser.add_argument("--real-loads", action="store_true",
                        help="add heat, spin, pins and cycles, in the plane, axisymmetric or shaft")
    return add_common_options(parser)


def main() -> int:
    options = parse_options()
    recorded = read_record(options.record)

    def result_of(seed: int) -> Result:
        return recorded.get(record_key(seed, options)) or check_part(seed, options)

    results = []
    with ThreadPoolExecutor(options.jobs) as pool:
        seeds = range(options.first, options.first + options.parts)
        for result in pool.map(result_of, seeds):
            results.append(result)
            for line in result.complaints:
                print(line, flush=True)
    seconds = sum(result.seconds for result in results) / options.parts
    print(f"\n{options.analysis}: {options.parts} parts, {seconds:.2f} s each")
    columns = [summary_column(results, *numbered) for numbered in enumerate(options.tolerances)]
    for label in columns[0]:
        print(f"{label:40}" + "".join(f"{column[label]:>10}" for column in columns))
    return int(any(verdict.is_wrong() or (verdict.outcome == Outcome.FAILED
                                          and not listed_reason(options.analysis, seed, verdict.note))
                   for seed, result in zip(seeds, results) for verdict in result.verdicts))


if __name__ == "__main__":
    sys.exit(main())
