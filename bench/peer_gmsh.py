"""Hand-graded curved Gmsh meshes of the plate's upper half, for DOLFINx.

Edges are `arc` * rc long on the arc, `jump` times that where the arc meets the flanks, and grow with distance at
`slope`.
"""

import math
from typing import Any

import basix
import dolfinx
import gmsh
import numpy as np
import ufl
from mpi4py import MPI

import case


def start_gmsh() -> None:
    gmsh.initialize()
    for option in ("General.Terminal", "Mesh.MeshSizeExtendFromBoundary", "Mesh.MeshSizeFromPoints"):
        gmsh.option.setNumber(option, 0)
    gmsh.option.setNumber("Mesh.LcIntegrationPrecision", 1e-4)  # the default spends its time placing boundary nodes


def graded_mesh(notch: case.Notch, order: int, arc: float, slope: float, jump: float) -> Any:
    gmsh.clear()
    geo = gmsh.model.geo
    touch_x = notch.centre_x + notch.rc * math.sin(notch.half_angle)
    touch_y = notch.rc * math.cos(notch.half_angle)
    corners = [(1, 0.5), (1, 1), (0, 1), (touch_x, 0.5 + touch_y), (notch.tip_x, 0.5)]
    points = [geo.addPoint(x, y, 0) for x, y in corners]
    centre = geo.addPoint(notch.centre_x, 0.5, 0)
    ends = zip(points, points[1:] + points[:1])
    curves = [geo.addCircleArc(a, centre, b) if b == points[-1] else geo.addLine(a, b) for a, b in ends]
    geo.addPlaneSurface([geo.addCurveLoop(curves)])
    geo.synchronize()
    field = gmsh.model.mesh.field
    size = field.add("MathEval")
    from_arc = f"Abs(Sqrt((x-{notch.centre_x})^2+(y-0.5)^2)-{notch.rc})"
    from_jump = f"Sqrt((x-{touch_x})^2+(y-0.5-{touch_y})^2)"
    field.setString(size, "F", f"Min(Min({arc * notch.rc}+{slope}*{from_arc}, "
                               f"{jump * arc * notch.rc}+{slope}*{from_jump}), {slope / 2})")
    field.setAsBackgroundMesh(size)
    gmsh.model.mesh.generate(2)
    gmsh.model.mesh.setOrder(order)

    kind = gmsh.model.mesh.getElementType("Triangle", order)
    tags, coordinates, _ = gmsh.model.mesh.getNodes()
    reference = np.reshape(gmsh.model.mesh.getElementProperties(kind)[4], (-1, 2))
    variant = basix.LagrangeVariant.equispaced
    wanted = basix.create_element(basix.ElementFamily.P, basix.CellType.triangle, order, variant).points
    permutation = np.linalg.norm(wanted[:, None] - reference[None], axis=2).argmin(axis=1)
    used, cells = np.unique(gmsh.model.mesh.getElementsByType(kind)[1], return_inverse=True)
    positions = np.zeros((int(tags.max()) + 1, 2))
    positions[tags] = coordinates.reshape(-1, 3)[:, :2]
    element = ufl.VectorElement(ufl.FiniteElement("Lagrange", ufl.triangle, order, variant="equispaced"))
    return dolfinx.mesh.create_mesh(MPI.COMM_SELF, cells.reshape(-1, len(reference))[:, permutation],
                                    positions[used], ufl.Mesh(element))
