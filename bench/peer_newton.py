"""Newton's method for both peers: from the linear solution, with CHOLMOD and one symbolic factorisation."""

from typing import Any, Callable

from petsc4py import PETSc

import case

STEP_TOLERANCE = 1e-8  # of the largest nodal change; Airy's function is of order 1


def solve_models(airy: Any, matrix: Any, set_q: Callable[[float], None], residual: Callable[[], Any],
                 assemble_jacobian: Callable[[], None], tip_stress: Callable[[], float]) -> dict[str, float]:
    """Gives T23 at the tip, in Pa, by model. `airy` is a PETSc vector that holds the boundary values."""
    solver = PETSc.KSP().create(PETSc.COMM_SELF)
    solver.setType("preonly")
    solver.getPC().setType("cholesky")
    solver.getPC().setFactorSolverType("cholmod")
    solver.setOperators(matrix)  # PETSc keeps the symbolic factor while the pattern stays the same
    step = airy.duplicate()
    linear = airy.duplicate()
    stresses = {}
    for name, q in case.MODELS.items():
        set_q(q)
        if q != 2:
            linear.copy(airy)
        current = residual()
        for _ in range(100):
            assemble_jacobian()
            solver.solve(current, step)
            before = current.norm()
            airy.axpy(-1.0, step)
            if q == 2 or step.norm(PETSc.NormType.NORM_INFINITY) < STEP_TOLERANCE:
                break
            current = residual()
            length = 1.0
            while not current.norm() < before and length > 1e-3:
                length /= 2
                airy.axpy(length, step)
                current = residual()
        else:
            raise RuntimeError(f"the peer does not converge for {name}")
        if q == 2:
            airy.copy(linear)
        stresses[name] = tip_stress() * case.LOAD
    return stresses
