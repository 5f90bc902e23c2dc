"""`solve` beside SCS on 40 everyday CVXPY models, with Clarabel as the judge, each on one thread.

It needs the Python package installed. All get the matrices that CVXPY makes, and a time covers
set-up and solve. Ours runs at its default accuracy. SCS runs once at CVXPY's default tolerance, and
then at the fastest of its linear solvers and tolerances whose objective is right to 1e-3.
"""

import argparse
import os
import warnings
from collections.abc import Callable
from functools import partial
from statistics import geometric_mean
from time import perf_counter
from typing import Any

os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1")

import cvxpy as cp  # noqa: E402
import everyday_models as models  # noqa: E402
import scs  # noqa: E402
from compare import print_row  # noqa: E402
from nodeveil.cvxpy import Nodeveil  # noqa: E402

AGREEMENT = 1e-3
CVXPYS_TOLERANCE = 1e-5
TOLERANCES = [10.0**-power for power in range(2, 10)]


def timed(solve: Callable[[], Any]) -> tuple[Any, float]:
    """The fastest of up to 5 runs within half a second."""
    times: list[float] = []
    while len(times) < 5 and sum(times) < 0.5:
        start = perf_counter()
        result = solve()
        times.append(perf_counter() - start)
    return result, min(times)


def error_of(value: float | None, optimum: float) -> float:
    # CVXPY negates a maximum.
    return float("inf") if value is None else abs(abs(value / optimum) - 1)


def run_scs(
    data: Any, optimum: float, tolerance: float, limit: float, method: str
) -> tuple[bool, float]:
    """Whether its objective is right, and its time."""
    sizes = data["dims"]
    arrays = {key: data[key] for key in "AbcP" if key in data}
    cones = {"z": sizes.zero, "l": sizes.nonneg, "q": sizes.soc}
    settings = {"eps_abs": tolerance, "eps_rel": tolerance, "time_limit_secs": limit}
    result, seconds = timed(
        lambda: scs.solve(arrays, cones, verbose=False, linear_solver=method, **settings)
    )
    return error_of(result["info"]["pobj"], optimum) <= AGREEMENT, seconds


def best_scs(data: Any, optimum: float, limit: float) -> float | None:
    best = None
    # QDLDL cannot be stopped while it factorises, and is far the slower on large models.
    for method in ["mkl"] + ["qdldl"] * (data["A"].shape[1] < 5000) + ["cpu_indirect"]:
        for tolerance in TOLERANCES:
            is_right, seconds = run_scs(data, optimum, tolerance, best or limit, method)
            if is_right:
                best = min(seconds, best or seconds)
            if is_right or seconds >= (best or limit):
                break
    return best


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--limit", type=float, default=15, help="seconds for one run of SCS")
    options = parser.parse_args()
    warnings.simplefilter("ignore")
    print_row(
        "Model",
        "Size",
        "Scale",
        "Unit",
        "Status",
        "Error",
        "Clarabel's, as given",
        "Ours, s",
        "SCS, s",
        "Its best, s",
    )
    print("|---|--:|--:|--:|---|--:|--:|--:|--:|--:|")
    ratios: dict[str, list[float]] = {"default": [], "best": []}
    errors, wrong_by_default = [], 0
    for kind, size, scale, unit in models.cases(options.seed):
        # Clarabel's own tolerances are absolute for small values, so the judge works in units of 1.
        plain = models.model(kind, size, 1, 1, options.seed).solve(solver=cp.CLARABEL)
        optimum = plain * scale ** models.KINDS[kind]
        problem = models.model(kind, size, scale, unit, options.seed)
        try:
            as_given = f"{error_of(problem.solve(solver=cp.CLARABEL), optimum):.0e}"
        except cp.SolverError:
            as_given = "failed"
        data, chain, inverse = problem.get_problem_data(Nodeveil())
        found, ours = timed(partial(Nodeveil().solve_via_data, data, False, False, {"threads": 1}))
        problem.unpack_results(found, chain, inverse)
        errors.append(
            error_of(problem.value, optimum) if problem.status == cp.OPTIMAL else float("inf")
        )
        is_right, default = run_scs(data, optimum, CVXPYS_TOLERANCE, options.limit, "auto")
        best = best_scs(data, optimum, options.limit)
        wrong_by_default += not is_right
        ratios["default"].append(ours / default)
        ratios["best"] += [ours / best] if best else []
        print_row(
            kind.__name__,
            f"{size}",
            f"{scale:g}",
            f"{unit:g}",
            problem.status,
            f"{errors[-1]:.0e}",
            as_given,
            f"{ours:.2g}",
            f"{default:.2g}{'' if is_right else ', wrong'}",
            f"{best:.2g}" if best else "never right",
        )
    print(
        f"\nOur largest error is {max(errors):.0e}. By default SCS is wrong on {wrong_by_default}."
    )
    for name, found in ratios.items():
        print(
            f"Our time over that of SCS at its {name}, on {len(found)} models: a geometric mean of "
            f"{geometric_mean(found):.2f}, from {min(found):.2g} to {max(found):.2g}."
        )


if __name__ == "__main__":
    main()
