"""The benchmarks of docs/performance.md. Start it through bench/run, and keep the machine otherwise idle."""

import argparse
import tempfile
import time
from functools import partial
from pathlib import Path
from typing import Callable

import best_shapes
import cases
import factorisation
import laws
import package
import plates
import protocol
import release
import scaling
import shafts
import six_digits
import solids
from measure import BENCH, OPTIONS, RESULTS, run

BENCHMARKS: dict[str, tuple[Callable[[Path], None], str]] = {
    "plate": (plates.plate, "nonlinear plane strain to 1e-4, against CalculiX"),
    "plane-kt": (six_digits.plane_kt, "a linear Kt in plane strain to 1e-6, against DOLFINx and FreeFEM"),
    "accuracy": (six_digits.accuracy, "seven anti-plane models to 1e-6, against DOLFINx and FreeFEM"),
    "release": (release.release, "seven anti-plane models to 1e-6, against the release"),
    "cracks": (release.cracks, "cracks under steep laws to 1e-6, against the release"),
    "slow-parts": (release.slow_parts, "the slowest tenth of 80 random parts to 1e-6, against the release"),
    "errnorm": (release.errnorm, "errnorm on the paper's levels and at order 8, against the release"),
    "shaft-kt": (shafts.shaft_kt, "a linear Kt of shafts to 1e-6, over the README's anti-plane pipeline"),
    "shaft-range": (shafts.shaft_range, "grooves and shoulders of all proportions, to 1e-6"),
    "bending": (shafts.bending, "a shoulder in bending, against a full 3D model in CalculiX"),
    "cases": (cases.eight_cases, "eight linear load cases, over one"),
    "cycle": (cases.cycle, "Masing's rule at a notch, against kinematic hardening in CalculiX"),
    "formulas": (laws.formulas, "typed laws, against the built-in ones that they equal"),
    "limiting-cracks": (laws.limiting_cracks, "mode I cracks under strain-limiting laws, to 1e-3"),
    "fillets": (best_shapes.fillets, "the best fillets, against 12 arcs and the time of a plain pipeline"),
    "holes": (best_shapes.holes, "the best hole under a biaxial load, against the ellipse"),
    "random-shapes": (best_shapes.random_notches, "the best shapes of 100 random fillets and grooves"),
    "protocol": (protocol.protocol, "the paper's protocol, against FEniCS"),
    "package": (package.package, "the portable build of the package, against the native one"),
    "cholmod": (factorisation.cholmod, "our factorisation, against CHOLMOD"),
    "solid": (partial(solids.against_calculix, "elastic"), "a cross hole to 1e-3, against CalculiX"),
    "solid-steel": (partial(solids.against_calculix, "steel"), "the same in a steel that yields"),
    "solid-dolfinx": (solids.against_dolfinx, "a cross hole to 1e-3, against DOLFINx"),
    "cholmod-solid": (factorisation.cholmod_solid, "our factorisation, CHOLMOD and conjugate gradients in a solid"),
    "growth-solid": (solids.growth, "ten times the unknowns, in a solid"),
    "threads-solid": (solids.threads, "two threads, in a solid"),
    "growth": (partial(scaling.growth, scaling.ANTI_PLANE), "ten times the unknowns, in anti-plane shear"),
    "threads": (partial(scaling.threads, scaling.ANTI_PLANE), "two threads, in anti-plane shear"),
    "growth-plane": (partial(scaling.growth, scaling.PLANE_STRAIN), "ten times the unknowns, in plane strain"),
    "threads-plane": (partial(scaling.threads, scaling.PLANE_STRAIN), "two threads, in plane strain"),
    **{name: (partial(release.study, name), f"the study {name} on two cores, against the release")
       for name in ("quick", "converged", "paper")},
    "charts": (partial(release.own_study, "charts"), "the study charts on two cores"),
}
ONLY_BY_NAME = {"paper"}  # the release alone takes ten minutes


def parse_arguments() -> list[str]:
    listing = "\n".join(f"  {name:16} {title}" for name, (_, title) in BENCHMARKS.items())
    parser = argparse.ArgumentParser(
        prog="bench/run", description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter,
        epilog=f"benchmarks:\n{listing}\n\nIf NOTCHKIT_BIN names a folder of tools, they are timed and not built.")
    parser.add_argument("names", nargs="*", metavar="NAME", help="the benchmarks to run (default: all but paper)")
    parser.add_argument("--search", action="store_true", help="search for the peers' best meshes again")
    parser.add_argument("--small", action="store_true", help="shrink the large cases, for a trial")
    parser.add_argument("--cpu-time", action="store_true", help="count the processor's time, on a busy machine")
    parser.add_argument("--release", type=Path, metavar="BIN", help="build/bin in a built checkout of the release")
    arguments = vars(parser.parse_args())
    names = arguments.pop("names") or [name for name in BENCHMARKS if name not in ONLY_BY_NAME]
    vars(OPTIONS).update(arguments)
    if unknown := set(names) - set(BENCHMARKS):
        parser.error(f"unknown benchmark {unknown.pop()}; choose from {', '.join(BENCHMARKS)}")
    if OPTIONS.release and not (OPTIONS.release / "solve").exists():
        parser.error(f"--release {OPTIONS.release} holds no solve; name the release's build/bin, or leave it out")
    if OPTIONS.cpu_time and any(name.startswith("threads") for name in names):
        parser.error("--cpu-time cannot show the gain of threads; name other benchmarks, or leave it out")
    return list(dict.fromkeys(names))


def main() -> None:
    names = parse_arguments()
    with tempfile.TemporaryDirectory() as folder:
        for name in names:
            benchmark, title = BENCHMARKS[name]
            print(f"{name}: {title}", flush=True)
            started = time.perf_counter()
            benchmark(Path(folder))
            print(f"  (measured in {time.perf_counter() - started:.0f} s)", flush=True)
    if {"protocol", "accuracy"} <= set(names):
        run(["gnuplot", str(BENCH / "error_against_time.gp")], RESULTS)
        print(f"plot: {RESULTS / 'error_against_time.png'}")


if __name__ == "__main__":
    main()
