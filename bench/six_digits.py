"""Peak stresses to 1e-6, against DOLFINx and FreeFEM on their best meshes."""

import itertools
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Callable

import case
from measure import (BENCH, MESHGEN, OPTIONS, SOLVE_ALL, largest_error, peer, pipeline, run, save_points,
                     tools_folder, true_stresses)
from plates import pulled_plate

Record = dict[str, Any]  # setting, seconds, dofs, stresses
TOLERANCE = 1e-6
ELASTIC_KT = 42.1661436  # from a separate code with curved elements of order 8, good to 1e-7
FINALISTS = 4  # of a search, which are timed again


@dataclass
class Peer:
    name: str
    solve: Callable[[str, list[str], Path], list[Record]]
    repeats: int
    grid: list[str]  # what --search tries
    best: dict[str, str]  # its outcome, by job


def grid(*choices: tuple[float, ...]) -> list[str]:
    return [",".join(map(str, setting)) for setting in itertools.product(*choices)]


def dolfinx(job: str, settings: list[str], folder: Path) -> list[Record]:
    return peer("peer_dolfinx.py", [job, *settings], folder).records()


def freefem(job: str, settings: list[str], folder: Path) -> list[Record]:
    notch = {"sheared": case.SHEARED, "pulled": case.PULLED}[job]
    command = ["FreeFem++-nw", str(BENCH / f"peer_freefem_{job}.edp"), "-v", "0", "-half-angle", str(notch.half_angle),
               "-rc", str(notch.rc), "-nu", str(case.NU), "-tau0", str(case.TAU0), "-load", str(case.LOAD)]
    command += [word for name, q in case.MODELS.items() for word in ("-model", name, str(q))]
    records = []
    for setting in settings:
        options = itertools.chain(*zip(("-passes", "-err", "-errg", "-ratio", "-spacing"), setting.split(",")))
        done = run(["env", f"FF_INCLUDEPATH={BENCH}", *command, *options], folder)
        records.append({"setting": setting, **done.records()[0]})
    return records


PEERS = [
    # ORDER,ARC,SLOPE,JUMP; see peer_gmsh.py.
    Peer("DOLFINx", dolfinx, 7, grid((4, 5, 6, 7), (0.07, 0.1, 0.15, 0.2, 0.3), (0.6, 0.8, 0.9, 1.1), (1,)),
         {"sheared": "4,0.1,0.9,1", "pulled": "6,0.2,0.9,1"}),
    # PASSES,ERR,ERRG,RATIO,SPACING; see peer_freefem.idp.
    Peer("FreeFEM", freefem, 1, grid((1,), (0.01, 0.003), (4e-7, 2e-7, 1e-7), (1.8,), (0.01, 0.014)),
         {"sheared": "1,0.003,1e-07,1.8,0.014", "pulled": "1,0.01,4e-07,1.8,0.01"}),
]


def median_record(records: list[Record]) -> Record:
    return sorted(records, key=lambda r: float(r["seconds"]))[len(records) // 2]


def timed(code: Peer, job: str, setting: str, folder: Path) -> Record:
    return median_record(code.solve(job, [setting] * code.repeats, folder))


def best_record(code: Peer, job: str, truth: dict[str, float], folder: Path) -> Record:
    """The fastest setting within the tolerance, or else the most accurate."""
    def rank(record: Record) -> tuple[float, float]:
        return max(largest_error(record["stresses"], truth), TOLERANCE), record["seconds"]

    if not OPTIONS.search:
        return timed(code, job, code.best[job], folder)
    records = sorted(code.solve(job, code.grid, folder), key=rank)
    for record in records:
        print(f"  tried {describe(code, record, truth)}")
    if code.repeats > 1:
        records = [timed(code, job, record["setting"], folder) for record in records[:FINALISTS]]
    return min(records, key=rank)


def describe(code: Peer, record: Record, truth: dict[str, float]) -> str:
    return (f"{code.name:8} {record['seconds']:.3f} s, error {largest_error(record['stresses'], truth):.1e}, "
            f"setting {record['setting']}, {record['dofs']} DOFs")


def through_library(job: str, folder: Path) -> Record:
    """The median of several runs in one process, as for DOLFINx."""
    build = tools_folder().parent
    run(["cmake", "--build", str(build), "--target", "in_process"], folder)
    return median_record(run([str(build / "bench" / "in_process"), job, "7"], folder).records())


def race(job: str, script: str, column: str, truth: dict[str, float], folder: Path) -> dict[str, Record]:
    ours = pipeline(script, folder, 9)
    called = through_library(job, folder)
    print(f"  notchkit {called['seconds']:.3f} s through the library, error "
          f"{largest_error(called['stresses'], truth):.1e}; {ours.seconds:.3f} s as commands, error "
          f"{largest_error(ours.column(column), truth):.1e}")
    records = {}
    for code in PEERS:
        record = records[code.name] = best_record(code, job, truth, folder)
        missed = ", and the peer misses 1e-6" if largest_error(record["stresses"], truth) > TOLERANCE else ""
        started = time.perf_counter()
        code.solve(job, [record["setting"]], folder)
        whole = time.perf_counter() - started
        print(f"  {describe(code, record, truth)}{missed}\n"
              f"    the library is {record['seconds'] / called['seconds']:.1f} times as fast; "
              f"as a command the peer takes {whole:.2f} s, {whole / ours.seconds:.1f} times ours")
    return records


def sheared_plate(accuracy: float) -> str:
    return f"{MESHGEN} | {SOLVE_ALL} --accuracy {accuracy} | probe --summary"


def accuracy(folder: Path) -> None:
    truth = true_stresses(folder)
    records = race("sheared", sheared_plate(TOLERANCE), "T23_max", truth, folder)
    start_up = pipeline("meshgen --version | solve --version | probe --version", folder, 9)
    print(f"  the shell and the tools start and end in {start_up.seconds:.3f} s")
    runs = [pipeline(sheared_plate(10**-digits), folder, 3) for digits in range(2, 8)]
    save_points("notchkit-accuracy", [(r.seconds, largest_error(r.column("T23_max"), truth)) for r in runs])
    for name, record in records.items():
        save_points(name, [(record["seconds"], largest_error(record["stresses"], truth))])


def plane_kt(folder: Path) -> None:
    race("pulled", pulled_plate("elastic"), "Kt_gross", {"elastic": ELASTIC_KT}, folder)
