"""This checkout against the release, which is built from the project's history."""

import itertools
import shlex
import shutil
from functools import partial
from pathlib import Path

from measure import (BENCH, MESHGEN, OPTIONS, RESULTS, csv_rows, in_turns, largest_error, pipeline, run, tools_folder,
                     true_stresses)
from random_parts import EDGE
from random_parts_files import Placement, write_copy
from random_parts_problems import random_part
from random_parts_runs import TIMED_OUT
from six_digits import sheared_plate
from study_tables import print_differences

RELEASE = "ac7f69f"
STUDY_CORES = 2
TIME_LIMIT = 60  # seconds, of one solve
SLOW_ANALYSES = ("anti-plane", "plane-stress", "plane-strain", "axisymmetric")
STEEP = "models: {steep: {law: ramberg-osgood, E: 210 GPa, nu: 0.3, yield_stress: 355 MPa, offset: 0.002, n: %d}}"


def release_tools() -> Path:
    if OPTIONS.release:
        return OPTIONS.release.resolve()
    source = RESULTS / f"release-{RELEASE}"
    if not (source / "built").exists():
        print(f"  building {RELEASE} in {source}, which takes a few minutes", flush=True)
        source.mkdir(parents=True, exist_ok=True)
        pipeline(f"git -C {shlex.quote(str(BENCH.parent))} archive {RELEASE} | tar -x; "
                 "CXXFLAGS='-include cstdint' scripts/build; touch built", source)  # its compiler implied that header
    return source / "build" / "bin"


def release(folder: Path) -> None:
    script, tools, truth = sheared_plate(1e-6), release_tools(), true_stresses(folder)
    now, before = in_turns([lambda: pipeline(script, folder), lambda: pipeline(script, folder, tools=tools)], 15)
    for name, done in (("notchkit", now), ("release", before)):
        print(f"  {name:8} {done.seconds:.3f} s, {done.megabytes:.0f} MB, "
              f"error {largest_error(done.column('T23_max'), truth):.1e}")
    print(f"  {before.seconds / now.seconds:.2f} times as fast")


def solve_time(words: list[str], folder: Path, tools: Path) -> tuple[float, str]:
    """The time until a solve ends or passes the limit, and a mark unless it converged."""
    done = pipeline(f"timeout {TIME_LIMIT} {shlex.join(words)} --threads 1 && echo || echo $?", folder, tools=tools)
    return done.seconds, {"": "", str(TIMED_OUT): " (stopped)"}.get(done.output.strip(), " (fails)")


def print_gain(name: str, before: tuple[float, str], now: tuple[float, str]) -> None:
    print(f"  {name:32} release {before[0]:.2f} s{before[1]}, notchkit {now[0]:.2f} s{now[1]}, "
          f"{before[0] / now[0]:.1f} times", flush=True)


def cracks(folder: Path) -> None:
    pipeline("meshgen --shape crack --depth 0.35 -o crack.msh", folder, tools=release_tools())
    for exponent, analysis in itertools.product((8, 13), ("plane-strain", "plane-stress")):
        (folder / "steep.yaml").write_text(STEEP % exponent)
        words = f"solve crack.msh --materials steep.yaml --model steep --analysis {analysis} --accuracy 1e-6 -o f.msh"
        print_gain(f"n = {exponent}, {analysis}",
                   *(solve_time(words.split(), folder, tools) for tools in (release_tools(), tools_folder())))


def slow_parts(folder: Path) -> None:
    """The slowest tenth is that of the release."""
    runs = []
    for analysis, seed in itertools.product(SLOW_ANALYSES, range(5 if OPTIONS.small else 20)):
        part, place = random_part(analysis, seed, False), folder / f"{analysis}-{seed}"
        place.mkdir()
        write_copy(part, Placement(part.size), place, "part")
        pipeline(f"meshgen part-outline.yaml --size {EDGE * part.size!r} -o part.msh", place, tools=release_tools())
        words = ["solve", "part.msh", "--problem", "part-problem.yaml", "--materials", "materials.yaml", "--model",
                 "body", *part.options, "--accuracy", "1e-6", "--max-dofs", "500000", "-o", "f.msh"]
        runs.append((solve_time(words, place, release_tools()), words, place, part.models["body"]["law"]))
    totals = [0.0, 0.0]
    for before, words, place, law in sorted(runs, reverse=True)[:len(runs) // 10]:
        now = solve_time(words, place, tools_folder())
        print_gain(f"{place.name}, {law}", before, now)
        totals = [totals[0] + before[0], totals[1] + now[0]]
    print_gain("together", (totals[0], ""), (totals[1], ""))


def errnorm(folder: Path) -> None:
    """On the files of a table in the studies paper and converged."""
    levels = [f"{MESHGEN} | solve --model all --binary -o level0.msh",
              *(f"refine level{i}.msh | solve --binary -o level{i + 1}.msh" for i in range(5))]
    orders = [*(f"{MESHGEN} | solve --model all --accuracy 1e-{i} --binary -o order{i}.msh" for i in range(2, 7)),
              "refine order6.msh --uniform | solve --order 8 --binary -o finest.msh"]
    pipeline("; ".join(levels + orders), folder, tools=release_tools())
    for name, script in (("the paper's levels", "errnorm --reference level5.msh level?.msh"),
                         ("order 8", "errnorm --reference finest.msh order?.msh finest.msh")):
        before, now = in_turns([partial(pipeline, script, folder, 1, tools)
                                for tools in (release_tools(), tools_folder())], 5)
        print_gain(name, (before.seconds, ""), (now.seconds, ""))
        pairs = [(float(old[column]), float(new[column])) for column in ("rel_h1", "rel_l2")
                 for old, new in zip(csv_rows(before.output), csv_rows(now.output), strict=True)]
        print(f"    the norms differ by {max(abs(new / old - 1) for old, new in pairs if old > 0):.0e} at most")


def run_study(label: str, home: Path, tools: Path, file: Path, folder: Path) -> tuple[float, Path]:
    """The time, and the study's results, which are kept."""
    results = RESULTS / f"{label} {file.stem}".replace(" ", "-")
    shutil.rmtree(results, ignore_errors=True)
    done = run(["make", "-f", str(home / "Makefile.study"), f"-j{STUDY_CORES}", f"STUDY={file}", f"BIN={tools}",
                f"RESULTS={results}"], folder, tools)
    megabytes = int(run(["du", "-sk", str(results)], folder).output.split()[0]) / 1024
    print(f"  {label:20} {done.seconds:.1f} s, leaves {megabytes:.1f} MB", flush=True)
    return done.seconds, results / file.stem


def study(name: str, folder: Path) -> None:
    tools = release_tools()
    old_home = tools.parent.parent
    old_file, new_file = (home / "studies" / f"{name}.yaml" for home in (old_home, BENCH.parent))
    before, old_results = run_study("release", old_home, tools, old_file, folder)
    now, results = run_study("notchkit", BENCH.parent, tools_folder(), new_file, folder)
    print(f"  {before / now:.2f} times as fast")
    if old_file.read_bytes() != new_file.read_bytes():
        now, results = run_study("on the released file", BENCH.parent, tools_folder(), old_file, folder)
        print(f"  {before / now:.2f} times as fast")
    print_differences(old_results, results)


def own_study(name: str, folder: Path) -> None:
    run_study("notchkit", BENCH.parent, tools_folder(), BENCH.parent / "studies" / f"{name}.yaml", folder)
