"""Benchmarks of grooves and shoulders."""

import itertools
from functools import partial
from pathlib import Path

import peer_calculix_shaft
from measure import MATERIALS, OPTIONS, in_turns, median_run, pipeline

README_PIPELINE = "meshgen --alpha 90 --rc 0.01 | solve --model LIN2,NLB2,NLS2 --accuracy 1e-6 | probe --summary"
# From a separate code with curved elements of order 8, good to 4e-7.
TRUE_KT = {("groove", "axisymmetric"): 2.75252630, ("shoulder", "axisymmetric"): 2.31308930,
           ("groove", "shaft-torsion"): 1.64742745, ("shoulder", "shaft-torsion"): 1.44236018,
           ("groove", "shaft-bending"): 2.19837641, ("shoulder", "shaft-bending"): 1.92592914}
DIAMETER_RATIOS = (1.01, 1.1, 1.5, 3, 6)
RELATIVE_RADII = (0.001, 0.01, 0.1, 0.3, 1)


def shaft_pipeline(shape: str, analysis: str) -> str:
    return (f"meshgen --shape {shape} --diameter 1 --height 8 --minor 0.6 --rc 0.05 | solve --analysis {analysis} "
            f"{MATERIALS} --model elastic --accuracy 1e-6 | probe --summary")


def bending(folder: Path) -> None:
    ours = pipeline(shaft_pipeline("shoulder", "shaft-bending"), folder, 5)
    our_kt = ours.value("Kt_net")
    print(f"  notchkit Kt {our_kt:.6f}, estimated error {ours.value('error'):.1e}, "
          f"{ours.seconds:.3f} s, {ours.megabytes:.0f} MB")
    densities = (2, 3) if OPTIONS.small else (3, 4)
    kts = []
    for density in densities:
        run, nodes, kt = peer_calculix_shaft.solve(density, folder)
        kts.append(kt)
        print(f"  CalculiX Kt {kt:.6f}, {nodes} nodes, {run.seconds:.1f} s, {run.megabytes:.0f} MB")
    coarse, fine = kts
    own_error, difference = abs(fine / coarse - 1), abs(fine / our_kt - 1)
    print(f"  the 3D model changes by {own_error:.1e} between its meshes, and the finer differs from notchkit by "
          f"{difference:.1e}")
    if difference > own_error:
        raise SystemExit("notchkit and the 3D model differ by more than the 3D model's error")


def shaft_kt(folder: Path) -> None:
    scripts = [README_PIPELINE, *(shaft_pipeline(*key) for key in TRUE_KT)]
    readme, *runs = in_turns([partial(pipeline, script, folder) for script in scripts], 9)
    print(f"  the README's pipeline {readme.seconds:.3f} s")
    for ((shape, analysis), kt), run in zip(TRUE_KT.items(), runs):
        print(f"  {shape:8} {analysis:13} {run.seconds:.3f} s, {run.seconds / readme.seconds:.2f} times as long, "
              f"error {abs(run.value('Kt_net') / kt - 1):.1e}")


def shaft_range(folder: Path) -> None:
    """A pipeline that misses its accuracy ends the benchmark with its message."""
    runs = [(pipeline(f"meshgen --shape {shape} --diameter {ratio} --minor 1 --rc {radius} | solve --analysis "
                      f"{analysis} {MATERIALS} --model elastic --accuracy 1e-6 | probe --summary", folder),
             f"{shape} {analysis}, D/d {ratio}, r/d {radius}")
            for (shape, analysis), ratio, radius in itertools.product(TRUE_KT, DIAMETER_RATIOS, RELATIVE_RADII)]
    slowest, name = max(runs, key=lambda named: named[0].seconds)
    print(f"  all {len(runs)} converge, with estimates up to {max(run.value('error') for run, _ in runs):.1e}\n"
          f"  {median_run(run for run, _ in runs).seconds:.2f} s in the median, and {slowest.seconds:.2f} s for {name}")
