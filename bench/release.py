"""This checkout against the release, which is built from the project's history."""

import shlex
import shutil
from pathlib import Path

from measure import BENCH, OPTIONS, RESULTS, in_turns, largest_error, pipeline, run, tools_folder, true_stresses
from six_digits import sheared_plate
from study_tables import print_differences

RELEASE = "5a8eddb"
STUDY_CORES = 2


def release_tools() -> Path:
    if OPTIONS.release:
        return OPTIONS.release.resolve()
    source = RESULTS / f"release-{RELEASE}"
    if not (source / "built").exists():
        print(f"  building {RELEASE} in {source}, which takes a few minutes", flush=True)
        source.mkdir(parents=True, exist_ok=True)
        pipeline(f"git -C {shlex.quote(str(BENCH.parent))} archive {RELEASE} | tar -x; scripts/build; touch built",
                 source)
    return source / "build" / "bin"


def release(folder: Path) -> None:
    script, tools, truth = sheared_plate(1e-6), release_tools(), true_stresses(folder)
    now, before = in_turns([lambda: pipeline(script, folder), lambda: pipeline(script, folder, tools=tools)], 15)
    for name, done in (("notchkit", now), ("release", before)):
        print(f"  {name:8} {done.seconds:.3f} s, {done.megabytes:.0f} MB, "
              f"error {largest_error(done.column('T23_max'), truth):.1e}")
    print(f"  {before.seconds / now.seconds:.2f} times as fast")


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
