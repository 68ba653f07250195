"""Benchmarks of typed laws, and of cracks under strain-limiting laws."""

import shlex
from functools import partial
from itertools import product
from pathlib import Path

from measure import BENCH, in_turns, pipeline

MATERIALS = "--materials " + shlex.quote(str(BENCH / "laws.yaml"))
NOTCH = "meshgen --alpha 90 --rc 0.01"
TWINS = [("steel", "typed-steel"), ("steel", "steel-energy"), ("bounded-1", "typed-bounded")]


def formulas(folder: Path) -> None:
    for (built_in, typed), (analysis, load, peak) in product(TWINS, [("anti-plane", 100, "T_max"),
                                                                     ("plane-stress", 20, "T1_max"),
                                                                     ("plane-strain", 20, "T1_max")]):
        own, other = in_turns([partial(pipeline, f"{NOTCH} | solve --analysis {analysis} {MATERIALS} --model {model} "
                                       f"--load {load}MPa --accuracy 1e-5 | probe --summary", folder)
                               for model in (built_in, typed)], 5)
        print(f"  {typed:14} {analysis:13} {other.seconds / own.seconds:.2f} times the built-in law's time, "
              f"peaks {abs(other.value(peak) / own.value(peak) - 1):.0e} apart", flush=True)


def limiting_cracks(folder: Path) -> None:
    for analysis, load in product(("plane-stress", "plane-strain"), (20, 100)):
        def crack(model: str, analysis: str = analysis, load: int = load) -> str:
            return (f"meshgen --shape crack | solve --analysis {analysis} {MATERIALS} --model {model} "
                    f"--load {load}MPa --accuracy 1e-3 | probe --summary")
        steel = pipeline(crack("steel"), folder)
        for model in ("limiting-1", "limiting-2", "bounded-1", "bounded-2"):
            run = pipeline(crack(model), folder)
            print(f"  {analysis} {load:3} MPa {model:10} J {run.value('J'):.5g}, error {run.value('error'):.1e}, "
                  f"{run.seconds / steel.seconds:.0f} times the time of steel", flush=True)
