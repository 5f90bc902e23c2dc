"""SCS on a problem in the SDPA format, judged by the same DIMACS measures as `solve`."""

from pathlib import Path

import numpy as np
from conic import Result, Timing, Vector, fastest_scs, read_sdpa
from scs import INFEASIBLE, UNBOUNDED

SETTINGS = [{"linear_solver": "mkl"}, {"linear_solver": "qdldl"}]


def time_scs(path: Path, accuracy: float, limit: float) -> Timing:
    """The best of both linear solvers, on the problem as given and on its dual."""
    problem, largest_constant = read_sdpa(path)
    variables = len(problem.cost)

    def meets(result: Result, x: Vector, slack: Vector, dual: Vector) -> bool:
        if result["info"]["status_val"] in (INFEASIBLE, UNBOUNDED):
            return True
        high, low = problem.cost @ x, -problem.offset @ dual
        errors = [
            np.linalg.norm(problem.matrix @ x + problem.offset - slack) / (1 + largest_constant),
            np.linalg.norm(problem.matrix.T @ dual - problem.cost) / (1 + abs(problem.cost).max()),
            abs(high - low) / (1 + abs(high) + abs(low)),
        ]
        return all(error <= accuracy for error in errors)

    def as_given(result: Result) -> bool:
        return meets(result, result["x"], result["s"], result["y"])

    def as_dual(result: Result) -> bool:
        return meets(
            result, -result["y"][:variables], result["y"][variables:], result["s"][variables:]
        )

    given = fastest_scs(problem, SETTINGS, as_given, Timing(limit, False))
    dual = fastest_scs(problem.dualised(), SETTINGS, as_dual, given)
    return given if dual is given else Timing(dual.seconds, True, "dualised, " + dual.how)
