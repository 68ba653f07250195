"""The four benchmarks of docs/performance.md. Start it through bench/run."""

import argparse
import tempfile
from pathlib import Path
from typing import Callable

import meshio
import numpy as np

from measure import BENCH, MESHGEN, SOLVE_ALL, large_solve, largest_error, peer, pipeline

Point = tuple[str, float, float]  # series, seconds, error
LEVELS = 6
# ORDER,ARC,SLOPE,JUMP; see peer_dolfinx.py. They are round the best of a wider search.
DOLFINX_SETTINGS = ["4,0.4,0.8,1", "4,0.2,0.5,1", "4,0.05,0.5,1", "5,0.4,0.8,1", "5,0.2,0.8,1", "5,0.1,0.8,1",
                    "5,0.1,0.6,1", "5,0.1,0.5,1", "6,0.2,0.8,1", "6,0.15,0.8,1", "6,0.15,0.9,1", "6,0.1,0.8,1",
                    "6,0.1,0.5,1", "6,0.2,0.3,1", "7,0.2,0.9,1", "7,0.2,0.8,1", "8,0.4,0.8,1", "8,0.1,0.4,0.1"]
HAND_CHOSEN_MESH = "--size 0.13 --order 6"


def true_stresses(folder: Path) -> dict[str, float]:
    return pipeline(f"{MESHGEN} | {SOLVE_ALL} --accuracy 1e-8 | probe --summary", folder).column("T23_tip")


def node_count(path: Path) -> int:
    with path.open() as lines:
        return next(int(next(lines).split()[1]) for line in lines if line.startswith("$Nodes"))


def protocol_script(levels: int) -> str:
    steps = ["rm -f mesh?.msh field?.msh", f"{MESHGEN} -o mesh0.msh", f"{SOLVE_ALL} mesh0.msh -o field0.msh"]
    for level in range(1, levels):
        steps += [f"refine field{level - 1}.msh -o mesh{level}.msh", f"solve mesh{level}.msh -o field{level}.msh"]
    return "\n".join([*steps, f"probe --summary field{levels - 1}.msh"])


def protocol(folder: Path) -> list[Point]:
    truth = true_stresses(folder)
    runs = [pipeline(protocol_script(levels), folder, 3) for levels in range(1, LEVELS + 1)]
    for level in range(LEVELS):
        mesh = meshio.read(folder / f"mesh{level}.msh", "gmsh")
        used, cells = np.unique(mesh.cells_dict["triangle6"][:, :3], return_inverse=True)
        np.savez(folder / f"mesh{level}.npz", points=mesh.points[used, :2], cells=cells.reshape(-1, 3).astype("uintp"))
    peer("peer_fenics.py", ["mesh0.npz"], folder)  # so that the compiler's memory is not counted
    fenics = peer("peer_fenics.py", [f"mesh{level}.npz" for level in range(LEVELS)], folder)
    times = np.cumsum([record["seconds"] for record in fenics.records()])
    errors = [largest_error(record["stresses"], truth) for record in fenics.records()]
    ours = runs[-1]
    our_errors = [largest_error(r.column("T23_max"), truth) for r in runs]
    print(f"protocol, {node_count(folder / f'field{LEVELS - 1}.msh')} DOFs at the end:\n"
          f"  notchkit {ours.seconds:.2f} s, {ours.megabytes:.0f} MB, error {our_errors[-1]:.1e}\n"
          f"  FEniCS   {times[-1]:.2f} s, {fenics.megabytes:.0f} MB, error {errors[-1]:.1e}\n"
          f"  {times[-1] / ours.seconds:.1f} times as fast, in {ours.megabytes / fenics.megabytes:.2f} of the memory")
    return ([("notchkit-levels", r.seconds, error) for r, error in zip(runs, our_errors)]
            + [("FEniCS", seconds, error) for seconds, error in zip(times, errors)])


def accuracy(folder: Path) -> list[Point]:
    truth = true_stresses(folder)
    runs = {digits: pipeline(f"{MESHGEN} | {SOLVE_ALL} --accuracy 1e-{digits} | probe --summary", folder, 9)
            for digits in range(2, 8)}
    errors = {digits: largest_error(r.column("T23_max"), truth) for digits, r in runs.items()}
    # Like the peer's, this mesh is chosen with the answer in hand, and its error is not estimated.
    by_hand = pipeline(f"{MESHGEN} {HAND_CHOSEN_MESH} | {SOLVE_ALL} | probe --summary", folder, 9)
    start_up = pipeline("meshgen --version | solve --version | probe --version", folder, 9)
    records = peer("peer_dolfinx.py", DOLFINX_SETTINGS, folder).records()
    finest = max(records, key=lambda r: int(r["dofs"]))
    print(f"T23 at the tip for LIN2: notchkit {truth['LIN2']:.1f}, DOLFINx at its finest "
          f"{finest['stresses']['LIN2']:.1f}")
    accurate = [r for r in records if largest_error(r["stresses"], truth) <= 1e-6]
    fastest = min(accurate, key=lambda r: float(r["seconds"]))
    repeats = peer("peer_dolfinx.py", [fastest["setting"]] * 5, folder).records()
    fastest["seconds"] = float(np.median([r["seconds"] for r in repeats]))
    print(f"peak stress to 1e-6:\n  notchkit {runs[6].seconds:.3f} s, error {errors[6]:.1e}; "
          f"the shell and the tools start and end in {start_up.seconds:.3f} s\n"
          f"  DOLFINx  {fastest['seconds']:.3f} s, error {largest_error(fastest['stresses'], truth):.1e}, "
          f"setting {fastest['setting']}, {fastest['dofs']} DOFs\n"
          f"  {fastest['seconds'] / runs[6].seconds:.1f} times as fast\n"
          f"  notchkit on a hand-chosen mesh {by_hand.seconds:.3f} s, "
          f"error {largest_error(by_hand.column('T23_max'), truth):.1e}, "
          f"{fastest['seconds'] / by_hand.seconds:.1f} times as fast")
    for record in records:
        print(f"  DOLFINx {record['setting']}: {record['dofs']} DOFs, {record['seconds']:.2f} s, "
              f"error {largest_error(record['stresses'], truth):.1e}")
    return ([("notchkit-accuracy", runs[digits].seconds, errors[digits]) for digits in runs]
            + [("DOLFINx", r["seconds"], largest_error(r["stresses"], truth)) for r in records])


def bare_mesh(folder: Path, dofs: int) -> str:
    """An adapted mesh of order 2 with about this many nodes, and no starting guess."""
    name = f"bare{dofs}.msh"
    if not (folder / name).exists():
        pipeline(f"{MESHGEN} -o {name}", folder)
        for rounds_left in (3, 2, 1):
            growth = (dofs / node_count(folder / name)) ** (1 / rounds_left)
            pipeline(f"solve --model LIN2 {name} | refine --growth {growth} -o {name}", folder)
    return name


def growth(folder: Path) -> list[Point]:
    names = [bare_mesh(folder, dofs) for dofs in (250_000, 2_500_000)]
    small, large = (large_solve(name, folder) for name in names)
    print(f"growth, {node_count(folder / names[0])} to {node_count(folder / names[1])} DOFs:\n"
          f"  {small.seconds:.2f} s to {large.seconds:.2f} s, {large.seconds / small.seconds:.1f} times\n"
          f"  {small.megabytes:.0f} MB to {large.megabytes:.0f} MB, {large.megabytes / small.megabytes:.1f} times")
    return []


def threads(folder: Path) -> list[Point]:
    name = bare_mesh(folder, 2_500_000)
    one = large_solve(name, folder)
    pipeline("mv out.msh one.msh", folder)
    two = large_solve(f"--threads 2 {name}", folder)
    pipeline("cmp one.msh out.msh", folder)
    print(f"two threads, {node_count(folder / name)} DOFs, the same bytes:\n"
          f"  {one.seconds:.2f} s to {two.seconds:.2f} s, {one.seconds / two.seconds:.2f} times as fast")
    return []


def main() -> None:
    benchmarks: dict[str, Callable[[Path], list[Point]]] = {
        "protocol": protocol, "accuracy": accuracy, "growth": growth, "threads": threads}
    parser = argparse.ArgumentParser(prog="bench/run", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of {', '.join(benchmarks)} (default: all)")
    names = parser.parse_args().names or list(benchmarks)
    if unknown := set(names) - set(benchmarks):
        parser.error(f"unknown benchmark {unknown.pop()}")
    with tempfile.TemporaryDirectory() as folder:
        points = [point for name in names for point in benchmarks[name](Path(folder))]
    if {"protocol", "accuracy"} <= set(names):
        results = BENCH.parent / "results" / "bench"
        results.mkdir(parents=True, exist_ok=True)
        (results / "error_against_time.dat").write_text("".join(f"{s} {t} {e}\n" for s, t, e in points))
        pipeline(f"gnuplot '{BENCH / 'error_against_time.gp'}'", results)
        print(f"plot: {results / 'error_against_time.png'}")


if __name__ == "__main__":
    main()
