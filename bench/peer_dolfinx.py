"""DOLFINx on hand-graded curved Gmsh meshes. Prints one line of JSON per setting.

Usage: peer_dolfinx.py sheared|pulled ORDER,ARC,SLOPE,JUMP...   See peer_gmsh.py for the settings.
Meshing is timed; imports and form compilation are not.
"""

import json
import sys
from typing import Any

import dolfinx
import numpy as np
import ufl
from dolfinx import fem

import case
from peer_gmsh import graded_mesh, start_gmsh
from peer_newton import Problem, cholmod, solve_models

COMPILER = {"cffi_extra_compile_args": ["-O3", "-march=native"]}
CORNERS = np.array([[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]])


def at_tip(expression: Any, mesh: Any, notch: case.Notch) -> float:
    """The mean over the cells that meet at the tip."""
    vertices = mesh.geometry.x[mesh.geometry.dofmap.array.reshape(mesh.geometry.dofmap.num_nodes, -1)[:, :3]]
    cells, corners = np.nonzero(np.linalg.norm(vertices - [notch.tip_x, 0.5, 0], axis=2) < 1e-12)
    return float(expression.eval(cells.astype(np.int32))[np.arange(len(cells)), corners].mean())


def sheared(order: int, arc: float, slope: float, jump: float) -> dict[str, Any]:
    started = case.clock()
    mesh = graded_mesh(case.SHEARED, order, arc, slope, jump)
    space = fem.FunctionSpace(mesh, ("Lagrange", order))
    airy = fem.Function(space)
    q = fem.Constant(mesh, 2.0)
    gradient = ufl.grad(airy)
    compliance = (1 + 3 * ufl.dot(gradient, gradient) / case.TAU0**2) ** (q / 2 - 1)
    dx = ufl.dx(metadata={"quadrature_degree": 2 * order})
    weak_form = compliance * ufl.dot(gradient, ufl.grad(ufl.TestFunction(space))) * dx
    compiling = case.clock()
    form = fem.form(weak_form, jit_params=COMPILER)
    jacobian = fem.form(ufl.derivative(weak_form, airy), jit_params=COMPILER)
    stress = fem.Expression(-gradient[0], CORNERS, jit_params=COMPILER)
    started += case.clock() - compiling

    mesh.topology.create_connectivity(1, 2)
    boundary = fem.locate_dofs_topological(space, 1, dolfinx.mesh.exterior_facet_indices(mesh.topology))
    x, y, _ = space.tabulate_dof_coordinates()[boundary].T
    airy.x.array[boundary] = np.where((y > 1 - 1e-12) | (x > 1 - 1e-12), -x, 0)
    boundary = boundary[(x < case.SHEARED.tip_x + 1e-12) | (y > 0.5 + 1e-12) | (x > 1 - 1e-12)]  # all but the ligament
    fixed = [fem.dirichletbc(0.0, boundary, space)]
    matrix = fem.petsc.create_matrix(jacobian)
    vector = fem.petsc.create_vector(form)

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
        return at_tip(stress, mesh, case.SHEARED)

    stresses = solve_models(Problem(airy.vector, matrix, set_q, residual, assemble_jacobian, tip_stress))[0]
    return {"seconds": case.clock() - started, "dofs": len(airy.x.array), "stresses": stresses}


def pulled(order: int, arc: float, slope: float, jump: float) -> dict[str, Any]:
    """Kt_gross in plane strain, with a shear modulus of 1."""
    started = case.clock()
    mesh = graded_mesh(case.PULLED, order, arc, slope, jump)
    space = fem.VectorFunctionSpace(mesh, ("Lagrange", order))
    displacement, test, normal = fem.Function(space), ufl.TestFunction(space), ufl.FacetNormal(mesh)

    def stress(u: Any) -> Any:
        return 2 * ufl.sym(ufl.grad(u)) + 2 * case.NU / (1 - 2 * case.NU) * ufl.div(u) * ufl.Identity(2)

    compiling = case.clock()
    dx, ds = (measure(metadata={"quadrature_degree": 2 * order}) for measure in (ufl.dx, ufl.ds))
    stiffness = fem.form(ufl.inner(stress(ufl.TrialFunction(space)), ufl.grad(test)) * dx, jit_params=COMPILER)
    pull = ufl.conditional(ufl.gt(normal[1], 0.99), 1, 0)  # on the top
    load = fem.form(pull * test[1] * ds, jit_params=COMPILER)
    opening = fem.Expression(stress(displacement)[1, 1], CORNERS, jit_params=COMPILER)
    started += case.clock() - compiling

    points = space.tabulate_dof_coordinates()
    ligament = np.flatnonzero(points[:, 1] < 0.5 + 1e-12)
    held = np.append(2 * ligament + 1, 2 * ligament[0]).astype(np.int32)
    matrix = fem.petsc.assemble_matrix(stiffness)
    matrix.assemble()
    matrix.zeroRowsColumns(held)
    cholmod(matrix).solve(fem.petsc.assemble_vector(load), displacement.vector)
    stresses = {"elastic": at_tip(opening, mesh, case.PULLED)}
    return {"seconds": case.clock() - started, "dofs": len(displacement.x.array), "stresses": stresses}


def main() -> None:
    start_gmsh()
    solve = {"sheared": sheared, "pulled": pulled}[sys.argv[1]]
    for setting in sys.argv[2:]:
        order, arc, slope, jump = map(float, setting.split(","))
        print(json.dumps({"setting": setting, **solve(int(order), arc, slope, jump)}), flush=True)


if __name__ == "__main__":
    main()
