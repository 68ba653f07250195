"""Legacy FEniCS on the plate's upper half, with straight quadratic elements. Prints one line of JSON per mesh.

Usage: peer_fenics.py MESH.npz...   Each mesh starts from the solutions on the one before.
Imports, form compilation and reading the files are not timed.
"""

import json
import resource
import sys
from dataclasses import dataclass
from typing import Any

import dolfin
import numpy as np

import case
from peer_newton import Problem, solve_models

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


@dataclass
class Level:
    space: Any
    solutions: dict[str, Any]
    record: dict[str, Any]


def solve(mesh: Any, coarser: Level | None) -> Level:
    started = case.clock()
    space = dolfin.FunctionSpace(mesh, "P", 2)
    airy = dolfin.Function(space)
    q = dolfin.Constant(2.0)
    gradient = dolfin.grad(airy)
    compliance = (1 + 3 * dolfin.dot(gradient, gradient) / case.TAU0**2) ** (q / 2 - 1)
    form = compliance * dolfin.dot(gradient, dolfin.grad(dolfin.TestFunction(space))) * dolfin.dx
    # A = -x on the top and right, and 0 on the notch; it is free on the ligament.
    values = dolfin.Expression("x[1] > 1 - 1e-12 || x[0] > 1 - 1e-12 ? -x[0] : 0", degree=2)
    sides = dolfin.MeshFunction("size_t", mesh, 1, 0)
    dolfin.CompiledSubDomain("on_boundary").mark(sides, 1)
    dolfin.CompiledSubDomain("x[1] < 0.5 + 1e-12").mark(sides, 0)
    dolfin.DirichletBC(space, values, sides, 1).apply(airy.vector())
    fixed = dolfin.DirichletBC(space, 0.0, sides, 1)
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
        return float(airy(case.SHEARED.tip_x + step, 0.5) - airy(case.SHEARED.tip_x + 2 * step, 0.5)) / step

    vector_of_airy = dolfin.as_backend_type(airy.vector()).vec()
    guesses = {}
    if coarser:
        transfer = dolfin.PETScDMCollection.create_transfer_matrix(coarser.space, space).mat()
        boundary = np.array(list(fixed.get_boundary_values()), dtype=np.int32)
        for name, solution in coarser.solutions.items():
            guesses[name] = transfer * solution
            guesses[name].array[boundary] = vector_of_airy.array_r[boundary]
    problem = Problem(vector_of_airy, matrix.mat(), q.assign, residual, assemble_jacobian, tip_stress)
    stresses, solutions = solve_models(problem, guesses)
    return Level(space, solutions, {"seconds": case.clock() - started, "dofs": space.dim(), "stresses": stresses})


def read_mesh(path: str) -> Any:
    arrays = np.load(path)
    return build_mesh(arrays["points"], arrays["cells"])


def main() -> None:
    solve(read_mesh(sys.argv[1]), None)  # compiles the forms, and loads what the solver needs
    idle = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    level = None
    for path in sys.argv[1:]:
        level = solve(read_mesh(path), level)
        print(json.dumps({**level.record, "idle_megabytes": idle}), flush=True)


if __name__ == "__main__":
    main()
