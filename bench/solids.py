"""Solids. Usage: solids.py calculix | scaling | random COUNT, with the tools on the PATH.

calculix: the cross hole to 1e-3, against CalculiX's cheapest graded octant of 10-node tetrahedra, with both meshers.
scaling: time and memory as the unknowns grow.
random: drilled, slotted and turned plates at 1e-2, against the same at 2e-3.
"""

import csv
import io
import itertools
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import gmsh
import numpy as np

import calculix
from block_mesh import Array, Mesh

CROSS_HOLE = "meshgen --shape cross-hole --diameter 1 --height 6 --rc 0.1"
SOLVE = "solve --modulus 208GPa --nu 0.3"
PEAK = 3.518641e8  # under 100 MPa, from a separate code of order 6


def timed(command: str) -> tuple[float, float, list[dict[str, str]]]:
    """The processor's seconds, the largest process's megabytes, and the rows that it prints."""
    child = subprocess.Popen(["bash", "-o", "pipefail", "-c", command], stdout=subprocess.PIPE,
                             stderr=subprocess.DEVNULL, text=True, env={**os.environ, "OMP_NUM_THREADS": "1"})
    rows = list(csv.DictReader(io.StringIO(child.stdout.read() if child.stdout else "")))
    _, _, usage = os.wait4(child.pid, 0)
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, rows


def octant(size: float, growth: float) -> tuple[float, Mesh]:
    """Graded from the line of the bore that holds the peak."""
    Path("o.geo").write_text(f"""SetFactory("OpenCASCADE");
Cylinder(1) = {{0, 0, 0, 0, 3, 0, 0.5}}; Cylinder(2) = {{-1, 0, 0, 2, 0, 0, 0.1}}; Box(3) = {{0, 0, 0, 1, 3, 1}};
BooleanDifference(4) = {{Volume{{1}}; Delete;}}{{Volume{{2}}; Delete;}};
BooleanIntersection(5) = {{Volume{{4}}; Delete;}}{{Volume{{3}}; Delete;}};
Field[1] = MathEval; Field[1].F = "Min(0.3, {size} + {growth} * Sqrt(((x - 0.42) / 2)^2 + y^2 + (z - 0.1)^2))";
Background Field = 1; Mesh.MeshSizeExtendFromBoundary = 0; Mesh.MeshSizeFromCurvature = 10;
""")
    seconds, _, _ = timed("gmsh -3 -order 2 o.geo -o o.msh >&2")
    gmsh.open("o.msh")
    tags, points, _ = gmsh.model.mesh.getNodes()
    cells = gmsh.model.mesh.getElementsByType(11)[1].reshape(-1, 10).astype(int) - 1
    return seconds, Mesh(points.reshape(-1, 3)[np.argsort(tags)], cells[:, [0, 1, 2, 3, 4, 5, 6, 7, 9, 8]])


def against_calculix() -> None:
    seconds, megabytes, rows = timed(f"{CROSS_HOLE} | {SOLVE} --accuracy 1e-3 --binary | probe --summary")
    print(f"notchkit {seconds:.2f} s, {megabytes:.0f} MB, error {float(rows[0]['T1_max']) / PEAK - 1:.1e}")
    for size, growth in itertools.product((0.008, 0.004, 0.002), (0.3, 0.18)):
        meshing, mesh = octant(size, growth)
        x, y, z = mesh.points.T
        watched = np.flatnonzero(np.hypot(y, z) < 0.1001)
        fixed = [(node, axis) for axis, own in enumerate((x, y, z)) for node in np.flatnonzero(abs(own) < 1e-7)]
        # The end is far enough from the hole for its force to be spread over its nodes alike.
        end = np.isclose(y, 3)
        cards = [*calculix.mesh_cards(mesh, "C3D10", watched), "*MATERIAL, NAME=M", "*ELASTIC", "208e9, 0.3",
                 "*SOLID SECTION, ELSET=BODY, MATERIAL=M",
                 *calculix.step_cards(fixed, end * 1e8 * np.pi / 16 / end.sum(), [])]
        _, principal = calculix.principal_stresses(cards, watched, Path.cwd())
        solving, memory, _ = timed("ccx job >&2")
        print(f"CalculiX size {size} growth {growth}: {meshing + solving:.2f} s, {memory:.0f} MB, "
              f"error {principal.max() / PEAK - 1:.1e}, {(meshing + solving) / seconds:.1f} times ours")


def scaling() -> None:
    for size in (0.1, 0.037):
        timed(f"{CROSS_HOLE} --size {size} -o m.msh")
        seconds, megabytes, _ = timed(f"{SOLVE} m.msh --binary -o f.msh")
        nodes = float(timed("probe --summary f.msh")[2][0]["dofs"])
        print(f"{3 * nodes:.0f} unknowns: {seconds:.2f} s, {megabytes:.0f} MB")


def random_part(seed: int) -> None:
    """Writes a plate with slanted holes or a slot, turned in space, and a problem that clamps and loads its ends."""
    rng = np.random.default_rng(seed)
    occ = gmsh.model.occ
    gmsh.clear()
    thickness = rng.uniform(6, 14)
    body = [(3, occ.addBox(-15, 0, 0, 30, 90, thickness))]
    for y in rng.permutation([30, 45, 60])[:rng.integers(1, 3)]:
        radius, x = rng.uniform(2.5, 5), rng.uniform(-4, 4)
        if rng.random() < 0.5:
            tool = [(3, occ.addCylinder(x, y, -3, *rng.uniform(-3, 3, 2), thickness + 6, radius))]
        else:
            slot = occ.addRectangle(x + 8, y - radius - 1, -1, 20, 2 * radius + 2, roundedRadius=radius)
            tool = [part for part in occ.extrude([(2, slot)], 0, 0, thickness + 2) if part[0] == 3]
        body, _ = occ.cut(body, tool)
    axis, angle = rng.normal(size=3), rng.uniform(0, np.pi)
    axis /= np.linalg.norm(axis)
    occ.rotate(body, 0, 0, 0, *axis, angle)
    occ.synchronize()
    gmsh.write("r.step")

    def turned(v: Array) -> Array:
        fixed = axis * (axis @ v)
        return np.asarray(fixed + (v - fixed) * np.cos(angle) + np.cross(axis, v) * np.sin(angle))
    along = " + ".join(f"({c}) * {name}" for c, name in zip(turned(np.array([0.0, 1, 0])), "xyz"))
    force = turned(rng.choice([-1, 1]) * np.array([rng.normal(0, 300), 1e4, rng.normal(0, 100)])).tolist()
    Path("r.yaml").write_text(f'boundaries:\n  foot: {{where: "{along} < 1e-6", displacement: 0}}\n'
                              f'  head: {{where: "{along} > 0.089999", force: {force}}}\n')


def random_parts(count: int) -> None:
    for seed in range(count):
        random_part(seed)
        solve = f"meshgen r.step | {SOLVE} --problem r.yaml --binary --accuracy"
        (seconds, _, rough), (_, _, fine) = (timed(f"{solve} {how} | probe --notches") for how in ("1e-2", "2e-3"))
        if not rough or not fine:
            print(seed, "no result" if not rough else "no reference", flush=True)
            continue
        error = abs(float(rough[0]["T_peak"]) / float(fine[0]["T_peak"]) - 1)
        estimate = float(rough[0]["error"])
        print(f"{seed} {rough[0]['status']} in {seconds:.1f} s: error {error:.1e}, estimate {estimate:.1e}"
              f"{' OUTSIDE' if error > estimate + float(fine[0]['error']) else ''}", flush=True)


if __name__ == "__main__":
    gmsh.initialize(readConfigFiles=False)
    gmsh.option.setNumber("General.Terminal", 0)
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        match sys.argv[1:]:
            case ["calculix"]:
                against_calculix()
            case ["scaling"]:
                scaling()
            case ["random", number]:
                random_parts(int(number))
            case _:
                sys.exit(__doc__)
