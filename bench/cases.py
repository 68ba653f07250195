"""Benchmarks of load cases and cycles."""

import json
import math
from functools import partial
from pathlib import Path

import numpy as np

import calculix
import peer_calculix_plate as plate
from block_mesh import nodes_at, quadrilaterals
from measure import csv_rows, in_turns, pipeline

YOUNG, NU, YIELD, HARDENING = 208e9, 0.3, 300e6, 20e9  # the last is the stress per plastic strain
RATIO = -0.5
# CalculiX 2.20 hardens a bar rightly only with finite strains, so a stiffer steel keeps them small.
STIFFENING = 30
MESH = plate.Setting("CPE8R", 14, 10, 4, 20, 45, 12, 1.5, 0.0001)


def eight_cases(folder: Path) -> None:
    """A pin that pulls a clamped plate in eight directions."""
    for count in (1, 8):
        pins = {f"pin{i}": {"boundaries": {"notch": {"pin": [1e4 * math.cos(i + 0.3), 1e4 * math.sin(i + 0.3)]}}}
                for i in range(count)}
        (folder / f"cases{count}.yaml").write_text(json.dumps(
            {"analysis": "plane-stress", "thickness": 0.008, "boundaries": {"top": {"displacement": 0}},
             "cases": pins}))
    for title, size, option in (("on a given mesh", "--size 1mm", "--binary"), ("to 1e-4", "", "--accuracy 1e-4")):
        pipeline(f"meshgen --shape hole --rc 5mm --width 40mm --height 100mm {size} -o lug.msh", folder)
        one, eight = in_turns([partial(pipeline, f"solve lug.msh --problem cases{count}.yaml --modulus 210GPa --nu 0.3 "
                                                 f"{option} -o field.msh", folder) for count in (1, 8)], 5)
        print(f"  {title}: {one.seconds:.2f} s for one, {eight.seconds:.2f} s for eight; "
              f"{eight.seconds / one.seconds:.1f} times")


def hardened(loads: list[float], folder: Path) -> float:
    """T22 at the root of the notch after these shares of the load, in turn."""
    core, rings = plate.upper_blocks(MESH)
    mesh = quadrilaterals([core, rings])
    root, (back,) = nodes_at(mesh, core[:1, 0]), nodes_at(mesh, [[1, 0.5]])
    pulls = plate.pulls(mesh)
    cards = [*calculix.mesh_cards(mesh, MESH.element, root), "*MATERIAL, NAME=STEEL", "*ELASTIC",
             f"{STIFFENING * YOUNG:g}, {NU}",
             "*PLASTIC, HARDENING=KINEMATIC", f"{YIELD:g}, 0", f"{YIELD + STIFFENING * HARDENING:.8g}, 1",
             "*SOLID SECTION, ELSET=BODY, MATERIAL=STEEL", str(plate.THICKNESS), "*BOUNDARY", f"{back + 1}, 1",
             *(f"{node + 1}, 2" for node in np.flatnonzero(mesh.points[:, 1] < 0.5 + 1e-12))]
    for share in loads:
        cards += ["*STEP, NLGEOM, INC=1000", "*STATIC", "0.1, 1, 1e-4, 0.1", "*CLOAD",
                  *(f"{node + 1}, 2, {share * pulls[node]:.12e}" for node in np.flatnonzero(pulls)),
                  "*NODE FILE, NSET=WATCHED", "S, NOE", "*END STEP"]
    return float(calculix.stresses(cards, root, folder)[1][0, 1, 1])


def cycle(folder: Path) -> None:
    """Linear kinematic hardening obeys Masing's rule in a bar, so what differs comes from the turning of the stress."""
    law = {"law": "formula", "sigma": "1 / (2 * mu) + 1.5 / H * max(0, t - k) / max(t, k)", "nu": NU,
           "cyclic": "masing",
           "mu": YOUNG / (2 * (1 + NU)), "H": HARDENING, "k": YIELD / math.sqrt(3)}
    (folder / "bilinear.yaml").write_text(json.dumps({"models": {"steel": law}}))
    solve = ("meshgen --alpha 90 --rc 0.01 | solve --analysis plane-strain --materials bilinear.yaml --model steel "
             f"--load {plate.LOAD:g} --accuracy 1e-3")
    root = f"probe --at {plate.CENTRE[0] + plate.RC},0.5"
    high, amplitude, _ = (float(row["T22"])
                          for row in csv_rows(pipeline(f"{solve} --ratio {RATIO} | {root}", folder).output))
    residual = pipeline(f"{solve} --ratio 0 | {root} --case min", folder).value("T22")
    first, low, again = (hardened([1, RATIO, 1][:steps], folder) for steps in (1, 2, 3))
    for name, ours, theirs in (("max", high, first), ("amplitude", amplitude, (again - low) / 2),
                               ("mean", high - amplitude, (again + low) / 2),
                               ("residual", residual, hardened([1, 0], folder))):
        print(f"  {name:10} notchkit {ours / 1e6:7.1f} MPa, CalculiX {theirs / 1e6:7.1f} MPa; "
              f"{100 * (ours - theirs) / first:+.2f} % of the peak")
