"""Benchmarks of a notched plate that is pulled open."""

from pathlib import Path

import peer_calculix_plate
from measure import MATERIALS, OPTIONS, in_turns, largest_error, pipeline
from search import Setting, cheapest

# From a separate code with curved elements of order 8, good to 1e-7.
STEEL_PEAKS = {"T1_max": 520071919.0, "mises_max": 451256792.0}

# See peer_calculix_plate.Setting. The mesh is the outcome of --search.
CALCULIX_MESH: Setting = ("CPE8R", 10, 20, 3, 16, 45, 11, 1, 0.0001)
CALCULIX_CHOICES: list[Setting] = [
    ("CPE8R", "CPE8"), (5, 6, 7, 8, 10, 12, 14, 16), (3, 5, 10, 20, 40), (1, 2, 3, 4, 5), (8, 10, 12, 14, 16, 18, 20),
    (15, 20, 30, 45, 60, 90, 130), (7, 8, 9, 10, 11, 12, 14, 16), (0.7, 1, 1.5, 2, 3, 4, 6), (0.0001, 0.005)]
CALCULIX_TOLERANCE = 1e-4


def pulled_plate(model: str, accuracy: float = 1e-6) -> str:
    return (f"meshgen --alpha 90 --rc 0.01 | solve --analysis plane-strain {MATERIALS} --model {model} --load 20MPa "
            f"--accuracy {accuracy} | probe --summary")


def plate(folder: Path) -> None:
    def trial(setting: Setting) -> tuple[float, float]:
        run, cells, peaks = peer_calculix_plate.solve(peer_calculix_plate.Setting(*setting), folder)
        return cells * run.output.count(" iteration "), largest_error(peaks, STEEL_PEAKS)

    best = cheapest(CALCULIX_MESH, CALCULIX_CHOICES, trial, CALCULIX_TOLERANCE) if OPTIONS.search else CALCULIX_MESH
    setting = peer_calculix_plate.Setting(*best)
    _, cells, peaks = peer_calculix_plate.solve(setting, folder)
    script = f"{pulled_plate('steel', CALCULIX_TOLERANCE)} --columns model,{','.join(STEEL_PEAKS)}"
    ours, theirs = in_turns([lambda: pipeline(script, folder),
                             lambda: peer_calculix_plate.solve(setting, folder)[0]], 5)
    our_error = largest_error({name: ours.value(name) for name in STEEL_PEAKS}, STEEL_PEAKS)
    print(f"  notchkit {ours.seconds:.3f} s, {ours.megabytes:.0f} MB, error {our_error:.1e}\n"
          f"  CalculiX {theirs.seconds:.3f} s, {theirs.megabytes:.0f} MB, error {largest_error(peaks, STEEL_PEAKS):.1e}"
          f", {cells} cells, {theirs.output.count(' iteration ')} Newton steps\n"
          f"  {theirs.seconds / ours.seconds:.1f} times as fast, "
          f"in {ours.megabytes / theirs.megabytes:.2f} of the memory")
