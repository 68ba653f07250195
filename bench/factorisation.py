"""Our factorisation against CHOLMOD, on the pattern that is left when the cells' inner nodes are condensed."""

import math
from itertools import combinations
from pathlib import Path
from typing import Any

import meshio
import numpy as np

from measure import BENCH, MESHGEN, OPTIONS, peer, pipeline, run
from plates import pulled_plate
from scaling import ANTI_PLANE, bare_mesh
from solids import solve_of_size

LIB = BENCH.parent / "lib"
SOURCES = [BENCH / "factorise.cpp", *(LIB / "base" / f"{name}.cpp" for name in ("parallel", "vectors", "warnings")),
           *(source for source in sorted((LIB / "linalg").glob("*.cpp")) if source.stem != "condensation")]


def build_program(folder: Path) -> None:
    if (folder / "factorise").exists():
        return
    (folder / "notchkit").symlink_to(LIB)
    run(["g++", "-std=c++23", "-O3", "-DNDEBUG", "-march=native", "-fno-math-errno", "-I.", "-I/usr/include/eigen3",
         '-DNOTCHKIT_LIBMETIS="libmetis.so"', *map(str, SOURCES), "-pthread", "-lfmt", "-o", "factorise"], folder)


def pattern(corners: Any, order: int, per_node: int) -> tuple[Any, Any]:
    """Each cell's neighbours, and the unknowns on its boundary."""
    cells, size = corners.shape
    nodes, known = [], 0
    for count in range(1, size):  # of the vertices of a corner, an edge or a triangle
        subsets = [(k, (k + 1) % 3) for k in range(3)] if (size, count) == (3, 2) else combinations(range(size), count)
        parts = np.unique(np.sort(corners[:, list(subsets)].reshape(-1, count)), axis=0, return_inverse=True)[1].ravel()
        inner = math.comb(order - 1, count - 1)
        nodes.append((known + inner * parts[:, None] + np.arange(inner)).reshape(cells, -1))
        known += inner * (parts.max() + 1)
    owners = np.arange(len(parts)) // size
    neighbours = np.where(np.bincount(parts)[parts] == 2, np.bincount(parts, owners)[parts] - owners, -1)
    unknowns = per_node * np.hstack(nodes)[:, :, None] + np.arange(per_node)
    return neighbours.reshape(-1, size), unknowns.reshape(cells, -1)


def compare(name: str, mesh_file: str, order: int, per_node: int, folder: Path) -> None:
    mesh = meshio.read(folder / mesh_file, "gmsh")
    kind, size = ("tetra", 4) if per_node == 3 else ("triangle", 3)
    corners = np.vstack([block.data[:, :size] for block in mesh.cells if block.type.startswith(kind)])
    neighbours, unknowns = pattern(corners, order, per_node)
    np.save(folder / "unknowns.npy", unknowns.astype(np.int32))
    with (folder / "cells.txt").open("w") as file:
        print(*unknowns.shape, unknowns.max() + 1, file=file)
        for table in (mesh.points[corners, :2].mean(axis=1), neighbours, unknowns):
            np.savetxt(file, table, "%.17g")
    (ours,) = pipeline(f"./factorise {order} {per_node} <cells.txt", folder).records()
    (theirs,) = peer("peer_cholmod.py", ["unknowns.npy"], folder).records()
    print(f"  {name}, order {order}, {unknowns.max() + 1} unknowns; "
          f"errors {ours['error']:.1e} and, for CHOLMOD, {theirs['error']:.1e}")
    for step in ("analyse", "factorise", "solve"):
        print(f"    {step:9} {1e3 * ours[step]:.2f} ms against {1e3 * theirs[step]:.2f} ms, "
              f"{theirs[step] / ours[step]:.1f} times as fast")


def cholmod(folder: Path) -> None:
    build_program(folder)
    pipeline(f"{MESHGEN} | solve --model LIN2 --accuracy 1e-6 -o sheared.msh", folder)
    compare("anti-plane", "sheared.msh", 7, 1, folder)
    pipeline(pulled_plate("steel").replace("| probe --summary", "-o pulled.msh"), folder)
    compare("plane strain", "pulled.msh", 7, 2, folder)
    compare("anti-plane", bare_mesh(ANTI_PLANE, 25_000 if OPTIONS.small else 250_000, folder), 2, 1, folder)


def cholmod_solid(folder: Path) -> None:
    build_program(folder)
    command = solve_of_size(0.128, folder)
    for order in (2, 4):
        compare("solid", "solid-0.128.msh", order, 3, folder)
    print("  the whole solve of that mesh at order 4, by conjugate gradients: "
          f"{pipeline(f'{command} -o f.msh', folder).seconds:.2f} s")
