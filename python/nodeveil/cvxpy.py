"""A solver for CVXPY, from the extra `nodeveil[cvxpy]`: `problem.solve(solver=Nodeveil())`.

Its keywords are those of `Problem.solve`. The default accuracy here is 1e-6.
"""

import sys
import time
from typing import Any

if sys.version_info < (3, 11):
    raise ImportError("nodeveil.cvxpy needs CVXPY 1.9, and so Python 3.11 or later")

import numpy as np
from cvxpy import settings
from cvxpy.constraints import SOC, SvecPSD
from cvxpy.reductions.solution import Solution, failure_solution
from cvxpy.reductions.solvers import utilities
from cvxpy.reductions.solvers.conic_solvers.conic_solver import ConicSolver
from cvxpy.reductions.solvers.conic_solvers.scs_conif import SCS
from numpy.typing import NDArray

from ._problems import Problem

STATUSES = {
    "optimal": settings.OPTIMAL,
    "primal_infeasible": settings.INFEASIBLE,
    "dual_infeasible": settings.UNBOUNDED,
    "not_converged": settings.USER_LIMIT,
}


def packed(block: NDArray[np.float64]) -> NDArray[np.float64]:
    if block.ndim == 1:
        return block
    columns, rows = np.triu_indices(len(block))
    return np.asarray(block[rows, columns] * np.where(rows == columns, 1, np.sqrt(2)))


def is_same(earlier: Any, matrix: Any) -> bool:
    if earlier is None or matrix is None:
        return earlier is matrix
    return bool(earlier.shape == matrix.shape and (earlier != matrix).nnz == 0)


class Nodeveil(ConicSolver):  # type: ignore[misc]
    """For linear or quadratic objectives, over linear, second-order and semidefinite cones."""

    SUPPORTED_CONSTRAINTS = [*ConicSolver.SUPPORTED_CONSTRAINTS, SOC, SvecPSD]
    REQUIRES_CONSTR = False
    PSD_TRIANGLE_KIND = SCS.PSD_TRIANGLE_KIND
    PSD_SQRT2_SCALING = True

    def __eq__(self, other: object) -> bool:
        """CVXPY forgets a warm start when its solver changes, so every instance is the same one."""
        return type(other) is type(self)

    def __hash__(self) -> int:
        return hash(type(self))

    def name(self) -> str:
        return "NODEVEIL"

    def supports_quad_obj(self) -> bool:
        return True

    def import_solver(self) -> None:
        """It was imported with this module."""

    def cite(self, data: Any) -> str:
        return "@misc{nodeveil, title = {nodeveil}}"

    def solve_via_data(
        self,
        data: Any,
        warm_start: bool,
        verbose: bool,
        solver_opts: dict[str, Any],
        solver_cache: dict[str, Any] | None = None,
    ) -> Any:
        start = time.perf_counter()
        cones, cache = data[self.DIMS], {} if solver_cache is None else solver_cache
        matrix, quadratic = data[settings.A], data.get(settings.P)
        costs, constants = data[settings.C], data[settings.B]
        sizes = {
            "equalities": cones.zero,
            "non_negative": cones.nonneg,
            "second_order": cones.soc,
            "psd": cones.psd,
        }
        earlier_sizes, earlier, earlier_quadratic, problem = cache.get(self.name(), (None,) * 4)
        if (
            warm_start
            and earlier_sizes == sizes
            and is_same(earlier, matrix)
            and is_same(earlier_quadratic, quadratic)
        ):
            problem.update(costs=costs, constants=constants)
        else:
            problem = Problem(matrix, constants, costs, quadratic=quadratic, **sizes)
        cache[self.name()] = (sizes, matrix, quadratic, problem)
        options = {name: value for name, value in solver_opts.items() if name != "use_quad_obj"}
        found = problem.solve(**{"accuracy": 1e-6, **options})
        duals = np.concatenate([[], *(packed(block.dual) for block in found.blocks)])
        # A block that was too large to build leaves no duals.
        return found, duals if len(duals) == len(constants) else None, time.perf_counter() - start

    def invert(self, solution: Any, inverse_data: Any) -> Any:
        found, duals, seconds = solution
        statistics = {
            settings.NUM_ITERS: found.iterations,
            settings.SOLVE_TIME: seconds,
            settings.EXTRA_STATS: found,
        }
        constraints = inverse_data[self.EQ_CONSTR] + inverse_data[self.NEQ_CONSTR]
        by_constraint = (
            {}
            if duals is None
            else utilities.get_dual_values(duals, utilities.extract_dual_value, constraints)
        )
        status = STATUSES[found.status]
        if status not in settings.SOLUTION_PRESENT:
            return failure_solution(status, statistics, by_constraint)
        value = found.objective + inverse_data[settings.OFFSET]
        return Solution(
            status, value, {inverse_data[self.VAR_ID]: found.variables}, by_constraint, statistics
        )
