"""DOLFINx on hand-graded curved Gmsh meshes. Prints one line of JSON per setting.

Usage: peer_dolfinx.py ORDER,ARC,SLOPE,JUMP...   Edges are ARC * rc long on the arc, JUMP times that where the arc
meets the flanks, and grow with distance at SLOPE. Meshing is timed; imports and form compilation are not.
"""

import json
import math
import sys
import time
from typing import Any

import basix
import dolfinx
import gmsh
import numpy as np
import ufl
from dolfinx import fem
from mpi4py import MPI

import case
from peer_newton import solve_models

COMPILER = {"cffi_extra_compile_args": ["-O3", "-march=native"]}


def graded_mesh(order: int, arc: float, slope: float, jump: float) -> Any:
    gmsh.clear()
    geo = gmsh.model.geo
    touch_x = case.CENTRE_X + case.RC * math.sin(case.HALF_ANGLE)
    touch_y = case.RC * math.cos(case.HALF_ANGLE)
    corners = [(0, 0), (1, 0), (1, 1), (0, 1), (touch_x, 0.5 + touch_y), (case.TIP_X, 0.5), (touch_x, 0.5 - touch_y)]
    points = [geo.addPoint(x, y, 0) for x, y in corners]
    centre = geo.addPoint(case.CENTRE_X, 0.5, 0)
    ends = zip(points, points[1:] + points[:1])
    curves = [geo.addCircleArc(a, centre, b) if points[5] in (a, b) else geo.addLine(a, b) for a, b in ends]
    geo.addPlaneSurface([geo.addCurveLoop(curves)])
    geo.synchronize()
    field = gmsh.model.mesh.field
    size = field.add("MathEval")
    from_arc = f"Abs(Sqrt((x-{case.CENTRE_X})^2+(y-0.5)^2)-{case.RC})"
    from_jump = f"Sqrt((x-{touch_x})^2+(Abs(y-0.5)-{touch_y})^2)"
    field.setString(size, "F", f"Min(Min({arc * case.RC}+{slope}*{from_arc}, "
                               f"{jump * arc * case.RC}+{slope}*{from_jump}), {slope / 2})")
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


def solve(order: int, arc: float, slope: float, jump: float) -> dict[str, Any]:
    started = time.perf_counter()
    mesh = graded_mesh(order, arc, slope, jump)
    space = fem.FunctionSpace(mesh, ("Lagrange", order))
    airy = fem.Function(space)
    q = fem.Constant(mesh, 2.0)
    gradient = ufl.grad(airy)
    compliance = (1 + 3 * ufl.dot(gradient, gradient) / case.TAU0**2) ** (q / 2 - 1)
    dx = ufl.dx(metadata={"quadrature_degree": 2 * order})
    weak_form = compliance * ufl.dot(gradient, ufl.grad(ufl.TestFunction(space))) * dx
    compiling = time.perf_counter()
    form = fem.form(weak_form, jit_params=COMPILER)
    jacobian = fem.form(ufl.derivative(weak_form, airy), jit_params=COMPILER)
    stress = fem.Expression(-gradient[0], np.array([[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]]), jit_params=COMPILER)
    started += time.perf_counter() - compiling

    mesh.topology.create_connectivity(1, 2)
    boundary = fem.locate_dofs_topological(space, 1, dolfinx.mesh.exterior_facet_indices(mesh.topology))
    x, y, _ = space.tabulate_dof_coordinates()[boundary].T
    airy.x.array[boundary] = np.where((y < 1e-12) | (y > 1 - 1e-12) | (x > 1 - 1e-12), -x, 0)
    fixed = [fem.dirichletbc(0.0, boundary, space)]
    matrix = fem.petsc.create_matrix(jacobian)
    vector = fem.petsc.create_vector(form)
    vertices = mesh.geometry.x[mesh.geometry.dofmap.array.reshape(mesh.geometry.dofmap.num_nodes, -1)[:, :3]]
    tip_cells, tip_corners = np.nonzero(np.linalg.norm(vertices - [case.TIP_X, 0.5, 0], axis=2) < 1e-12)

    def set_q(value: float) -> None:
        q.value = value

    def residual() -> Any:
        vector.set(0.0)
        fem.petsc.assemble_vector(vector, form)
        fem.petsc.set_bc(vector, fixed)
        return vector

    def assemble_jacobian() -> None:
        matrix.zeroEntries()
        fem.petsc.assemble_matrix(matrix, jacobian, bcs=fixed)
        matrix.assemble()

    def tip_stress() -> float:
        return float(stress.eval(tip_cells.astype(np.int32))[np.arange(len(tip_cells)), tip_corners].mean())

    stresses = solve_models(airy.vector, matrix, set_q, residual, assemble_jacobian, tip_stress)
    return {"seconds": time.perf_counter() - started, "dofs": len(airy.x.array), "stresses": stresses}


def main() -> None:
    gmsh.initialize()
    for option in ("General.Terminal", "Mesh.MeshSizeExtendFromBoundary", "Mesh.MeshSizeFromPoints"):
        gmsh.option.setNumber(option, 0)
    gmsh.option.setNumber("Mesh.LcIntegrationPrecision", 1e-4)  # the default spends its time placing boundary nodes
    for setting in sys.argv[1:]:
        order, arc, slope, jump = map(float, setting.split(","))
        print(json.dumps({"setting": setting, **solve(int(order), arc, slope, jump)}), flush=True)


if __name__ == "__main__":
    main()
