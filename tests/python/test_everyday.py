import sys
from pathlib import Path

import cvxpy as cp
import numpy as np
import pytest
from nodeveil.cvxpy import Nodeveil

sys.path.append(str(Path(__file__).parents[2] / "bench/peers"))
import everyday_models as models  # noqa: E402

UNITS = [(1, 1), (1e-3, 1e4), (1e4, 1e-3), (1e4, 1e4), (1e-3, 1e-3)]


def solved(objective, constraints=(), **options):
    problem = cp.Problem(cp.Minimize(objective), list(constraints))
    value = problem.solve(solver=Nodeveil(), **options)
    assert problem.status == cp.OPTIMAL
    return value


@pytest.mark.parametrize("kind", models.KINDS)
def test_units_do_not_change_the_optimum(kind):
    optimum = models.model(kind, 30, 1, 1, seed=7).solve(solver=cp.CLARABEL)
    for scale, unit in UNITS:
        problem = models.model(kind, 30, scale, unit, seed=7)
        value = problem.solve(solver=Nodeveil())
        assert problem.status == cp.OPTIMAL
        assert value / scale ** models.KINDS[kind] == pytest.approx(optimum, rel=1e-4)


@pytest.mark.parametrize("use_quad_obj", [True, False])
@pytest.mark.parametrize(("scale", "unit"), UNITS)
def test_least_squares_matches_numpy_as_an_objective_or_a_cone(scale, unit, use_quad_obj):
    random = np.random.default_rng(1)
    matrix, observed = unit * random.normal(1, 0.1, (12, 4)), scale * random.normal(1, 0.1, 12)
    value = solved(cp.sum_squares(matrix @ cp.Variable(4) - observed), use_quad_obj=use_quad_obj)
    assert value == pytest.approx(np.linalg.lstsq(matrix, observed)[1][0], rel=1e-3)


def test_a_polynomial_fit_is_not_stopped_by_rounding():
    times = np.linspace(0, 1, 200)
    matrix, observed = 1e4 * np.vander(times, 8), 1e4 * np.sin(9 * times)
    value = solved(cp.sum_squares(matrix @ cp.Variable(8) - observed))
    assert value == pytest.approx(np.linalg.lstsq(matrix, observed)[1][0], rel=1e-5)


def test_far_bounds_infinite_bounds_and_none():
    x = cp.Variable(3)
    assert solved(cp.square(x[0]), [x >= 1e4]) == pytest.approx(1e8, rel=1e-5)
    bounds = [x <= [1, np.inf, 2], x >= -np.inf]
    assert solved(cp.sum_squares(x - 3), bounds) == pytest.approx(5, rel=1e-5)
    assert bounds[0].dual_value == pytest.approx([4, 0, 2], abs=1e-4)
    assert solved(cp.sum_squares(x) + x[0]) == pytest.approx(-0.25, rel=1e-5)
    assert cp.Problem(cp.Minimize(x[0])).solve(solver=Nodeveil()) == -np.inf


def test_an_optimum_of_zero_is_reached():
    matrix = np.random.default_rng(1).normal(size=(2, 4))
    assert solved(cp.norm1(matrix @ cp.Variable(4) - 1e4)) == pytest.approx(0, abs=1e-6)


def test_a_new_quadratic_term_is_not_lost_in_a_warm_start():
    x, weight = cp.Variable(), cp.Parameter(nonneg=True)
    problem = cp.Problem(cp.Minimize(weight * cp.square(x) - x), [x >= 0])
    for weight.value in (1, 4):  # noqa: B020
        value = problem.solve(solver=Nodeveil(), warm_start=True)
        assert value == pytest.approx(-1 / (4 * weight.value), rel=1e-5)


def test_small_values_beside_large_ones_do_not_pass_for_optimal():
    x, y, v = cp.Variable(), cp.Variable(), cp.Variable(3)
    for objective, constraints, status in [
        (1e4 * x + 1e-3 * y, [x >= 1], cp.UNBOUNDED),
        (cp.square(x) - 1e4 * x + 1e-3 * y, [], cp.UNBOUNDED),
        (0, [cp.sum_squares(v) <= 1e-6, v[0] >= 1.2e-3], cp.INFEASIBLE),
    ]:
        problem = cp.Problem(cp.Minimize(objective), constraints)
        problem.solve(solver=Nodeveil())
        assert problem.status == status
    problem = cp.Problem(cp.Minimize(cp.sum_squares(v)), [cp.sum_squares(v) <= 1e-6, v >= 8e-4])
    problem.solve(solver=Nodeveil())
    assert problem.status in (cp.INFEASIBLE, cp.USER_LIMIT)


def test_constants_and_costs_that_are_only_rounding_errors_do_no_harm():
    x = cp.Variable(3)
    value = solved(x @ [1, 1e-18, 1], [x >= [1e-17, 0, 2], x <= 5])
    assert value == pytest.approx(2, rel=1e-5)
    rounded = np.array([[1, 0, 1e-20], [0, 1, 0], [1e-20, 0, -1e-18]])
    value = solved(cp.quad_form(x, rounded), [cp.sum(x) == 1, x <= 0.5])
    assert value == pytest.approx(0.125, rel=1e-5)


def test_a_heavy_penalty_does_not_magnify_the_error():
    for seed in range(10):
        random, x = np.random.default_rng(seed), cp.Variable(10)
        matrix, observed = random.normal(size=(30, 10)), 0.01 * random.normal(size=30)
        loss = cp.sum_squares(matrix @ x - observed) + 1e4 * cp.norm1(x)
        assert solved(loss, [cp.norm(x) <= 1]) == pytest.approx(observed @ observed, rel=2e-4)
