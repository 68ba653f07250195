"""CalculiX on the upper half of the notched plate in plane strain, with deformation plasticity."""

import math
from pathlib import Path
from typing import NamedTuple

import numpy as np

import calculix
from block_mesh import Array, Mesh, between, direction, graded, joined, nodes_at, quadrilaterals
from measure import Run

RC = 0.01
CENTRE = np.array([0.5 - RC * math.sqrt(2), 0.5])
LOAD = 20e6  # in Pa, since CalculiX takes a residual force below 1e-6 for none
THICKNESS = 0.01  # CalculiX turns plane cells into bricks, and loses digits if they are much thinner
# CalculiX takes this law with finite strains. The stress of small strains does not depend on the modulus, so a far
# stiffer steel gives it.
STIFFENING = 1e4
NU = 0.3
# `steel` of materials.yaml in tension: E, nu, yield stress, exponent and offset.
LAW = [208e9 * STIFFENING, NU, 200e6 * math.sqrt(3), 5, 0.5 * (1 + NU) / 1.5]


class Setting(NamedTuple):
    """A core follows the notch, and rings lead from it to the plate's sides."""

    element: str
    arc: int  # cells from the tip to the flank
    arc_ratio: float  # of the last cell to the first
    flank: int  # cells of the core along the flank
    depth: int  # cells of the core below the surface
    depth_ratio: float
    rings: int
    core: float  # its depth, in notch radii
    tolerance: float  # of Newton's residual and correction


def upper_blocks(setting: Setting) -> tuple[Array, Array]:
    normals = direction(graded(setting.arc, setting.arc_ratio) * math.pi / 4)
    arc, size = CENTRE + RC * normals, setting.core * RC
    along_flank = size * direction(0.75 * math.pi)
    surface = joined(arc, between(arc[-1], arc[-1] + along_flank, graded(setting.flank, setting.flank)))
    columns, rows = setting.arc + setting.flank, setting.depth
    corner = CENTRE + (RC + size) * direction(0.35 * math.pi)
    lengths = np.concatenate([[0], np.cumsum(np.linalg.norm(np.diff(surface, axis=0), axis=1))])
    floor = between(arc[0] + [size, 0], corner, lengths / lengths[-1])
    core = between(surface, floor, graded(rows, setting.depth_ratio))
    rim = joined(core[-1], core[::-1, -1])
    sides = joined(between([1, 0.5], [1, 1], graded(columns)), between([1, 1], [0, 1], graded(rows)))
    return core, between(rim, sides, graded(setting.rings, 0.5 / size))


def pulls(mesh: Mesh) -> Array:
    """The nodal forces of a uniform pull on the top."""
    forces = np.zeros(len(mesh.points))
    for side in range(4):
        edges = mesh.cells[:, [side, side + 4, (side + 1) % 4]]
        loaded = edges[np.isclose(mesh.points[edges, 1], 1).all(axis=1)]
        lengths = np.ptp(mesh.points[loaded, 0], axis=1)
        np.add.at(forces, loaded, LOAD * THICKNESS * np.outer(lengths, [1, 4, 1]) / 6)
    return forces


def solve(setting: Setting, folder: Path) -> tuple[Run, int, dict[str, float]]:
    """The run, the number of cells, and the peaks in Pa."""
    core, rings = upper_blocks(setting)
    mesh = quadrilaterals([core, rings])
    ligament = core[::2, 0]
    watched = nodes_at(mesh, ligament)
    (back,) = nodes_at(mesh, [[1, 0.5]])
    held = [(back, 0), *((node, 1) for node in np.flatnonzero(mesh.points[:, 1] < 0.5 + 1e-12))]
    cards = [*calculix.mesh_cards(mesh, setting.element, watched),
             "*MATERIAL, NAME=STEEL", "*DEFORMATION PLASTICITY", ", ".join(f"{x:.12g}" for x in LAW),
             "*SOLID SECTION, ELSET=BODY, MATERIAL=STEEL", str(THICKNESS),
             *calculix.step_cards(held, pulls(mesh),
                                  ["*CONTROLS, PARAMETERS=FIELD", f"{setting.tolerance}, {setting.tolerance}"])]
    done, principal = calculix.principal_stresses(cards, watched, folder)
    return done, len(mesh.cells), {"T1_max": calculix.peak(ligament[:, 0], principal[:, 2]),
                                   "mises_max": calculix.peak(ligament[:, 0], calculix.von_mises(principal))}
