"""Legacy FEniCS on given meshes: quadratic elements with straight sides. Prints one line of JSON per mesh.

Usage: peer_fenics.py MESH.npz...   Imports, form compilation and reading the files are not timed.
"""

import json
import sys
import time
from typing import Any

import dolfin
import numpy as np

import case
from peer_newton import solve_models

dolfin.parameters["form_compiler"].update(
    {"quadrature_degree": 4, "cpp_optimize": True, "cpp_optimize_flags": "-O3 -march=native"})
dolfin.set_log_level(dolfin.LogLevel.ERROR)


def build_mesh(points: Any, cells: Any) -> Any:
    mesh = dolfin.Mesh()
    editor = dolfin.MeshEditor()
    editor.open(mesh, "triangle", 2, 2)
    editor.init_vertices(len(points))
    editor.init_cells(len(cells))
    for index, point in enumerate(points):
        editor.add_vertex(index, point)
    for index, cell in enumerate(cells):
        editor.add_cell(index, cell)
    editor.close()
    return mesh


def solve(mesh: Any) -> dict[str, Any]:
    started = time.perf_counter()
    space = dolfin.FunctionSpace(mesh, "P", 2)
    airy = dolfin.Function(space)
    q = dolfin.Constant(2.0)
    gradient = dolfin.grad(airy)
    compliance = (1 + 3 * dolfin.dot(gradient, gradient) / case.TAU0**2) ** (q / 2 - 1)
    form = compliance * dolfin.dot(gradient, dolfin.grad(dolfin.TestFunction(space))) * dolfin.dx
    # A = -x on the top, bottom and right, and 0 on the notch.
    values = dolfin.Expression("x[1] < 1e-12 || x[1] > 1 - 1e-12 || x[0] > 1 - 1e-12 ? -x[0] : 0", degree=2)
    dolfin.DirichletBC(space, values, "on_boundary").apply(airy.vector())
    fixed = dolfin.DirichletBC(space, 0.0, "on_boundary")
    assembler = dolfin.SystemAssembler(dolfin.derivative(form, airy), form, [fixed])
    compiled = dolfin.Form(form)
    matrix = dolfin.PETScMatrix()
    vector = dolfin.PETScVector()
    assembler.assemble(matrix)

    def residual() -> Any:
        dolfin.assemble(compiled, tensor=vector)
        fixed.apply(vector)
        return vector.vec()

    def assemble_jacobian() -> None:
        assembler.assemble(matrix)

    def tip_stress() -> float:
        step = 1e-9
        return float(airy(case.TIP_X + step, 0.5) - airy(case.TIP_X + 2 * step, 0.5)) / step

    stresses = solve_models(dolfin.as_backend_type(airy.vector()).vec(), matrix.mat(), q.assign, residual,
                            assemble_jacobian, tip_stress)
    return {"seconds": time.perf_counter() - started, "dofs": space.dim(), "stresses": stresses}


def main() -> None:
    for number, path in enumerate(sys.argv[1:]):
        arrays = np.load(path)
        mesh = build_mesh(arrays["points"], arrays["cells"])
        if number == 0:
            solve(mesh)  # compiles the forms
        print(json.dumps(solve(mesh)), flush=True)


if __name__ == "__main__":
    main()
