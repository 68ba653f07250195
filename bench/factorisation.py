"""Our factorisation against CHOLMOD, on the pattern that is left when the cells' inner nodes are condensed."""

from pathlib import Path
from typing import Any

import meshio
import numpy as np

from measure import BENCH, MESHGEN, OPTIONS, peer, pipeline, run
from plates import pulled_plate
from scaling import ANTI_PLANE, bare_mesh

LIB = BENCH.parent / "lib"
SOURCES = [BENCH / "factorise.cpp", LIB / "base" / "parallel.cpp", LIB / "base" / "vectors.cpp",
           *(source for source in sorted((LIB / "linalg").glob("*.cpp")) if source.stem != "condensation")]


def build_program(folder: Path) -> None:
    (folder / "notchkit").symlink_to(LIB)
    run(["g++", "-std=c++20", "-O3", "-DNDEBUG", "-march=native", "-fno-math-errno", "-I.", "-I/usr/include/eigen3",
         *map(str, SOURCES), "-pthread", "-o", "factorise"], folder)


def pattern(corners: Any, order: int, per_node: int) -> tuple[Any, Any]:
    """Each triangle's three neighbours, and the unknowns on its corners and sides."""
    corners = np.unique(corners, return_inverse=True)[1].reshape(-1, 3)
    ends = np.sort(np.stack([corners, np.roll(corners, -1, axis=1)], axis=2).reshape(-1, 2))
    sides = np.unique(ends, axis=0, return_inverse=True)[1].ravel()
    owners = np.arange(len(sides)) // 3
    neighbours = np.where(np.bincount(sides)[sides] == 2, np.bincount(sides, owners)[sides] - owners, -1)
    side_nodes = corners.max() + 1 + (order - 1) * sides[:, None] + np.arange(order - 1)
    nodes = np.hstack([corners, side_nodes.reshape(len(corners), -1)])
    return neighbours.reshape(-1, 3), (per_node * nodes[:, :, None] + np.arange(per_node)).reshape(len(corners), -1)


def compare(name: str, mesh_file: str, order: int, per_node: int, folder: Path) -> None:
    mesh = meshio.read(folder / mesh_file, "gmsh")
    corners = np.vstack([block.data[:, :3] for block in mesh.cells if block.type.startswith("triangle")])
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
