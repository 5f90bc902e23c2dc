import cvxpy as cp
import nodeveil
import numpy as np
import pytest
from cvxpy.tests import solver_test_helpers as standard
from nodeveil.cvxpy import Nodeveil

# Left out are the cases with integer variables, which lp_6 has too; those that ask for bounds as a
# feature of the solver; and lp_7, which needs a multi-precision package.
LEFT_OUT = ("_mi_", "_attr", "lp_6", "lp_7")
CASES = [
    getattr(suite, name)
    for suite in (
        standard.StandardTestLPs,
        standard.StandardTestSOCPs,
        standard.StandardTestSDPs,
        standard.StandardTestQPs,
    )
    for name in vars(suite)
    if name.startswith("test_") and not any(part in name for part in LEFT_OUT)
]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.__name__)
def test_cvxpys_standard_cases(case):
    case(solver=Nodeveil(), accuracy=1e-8)


def test_cvxpy_starts_warm():
    matrix, costs = cp.Variable((8, 8), PSD=True), cp.Parameter((8, 8))
    problem = cp.Problem(cp.Minimize(cp.trace(costs @ matrix)), [cp.diag(matrix) == 1])
    half = np.random.default_rng(1).normal(size=(8, 8))
    iterations = []
    for shift in (0, 1e-5):
        costs.value = half + half.T + shift
        value = problem.solve(solver=Nodeveil(), warm_start=True)
        assert value == pytest.approx(-problem.constraints[0].dual_value.sum(), abs=1e-3)
        iterations.append(problem.solver_stats.num_iters)
    assert iterations[1] < iterations[0]


def test_a_problem_takes_new_costs_and_constants():
    problem = nodeveil.Problem(
        [[1, 1], [-1, 0], [0, -1]], [1, 0, 0], [1, 2], equalities=1, non_negative=2
    )
    first = problem.solve(accuracy=1e-8)
    problem.update(costs=[3, 2], constants=[5, 0, 0])
    assert problem.solve(accuracy=1e-8).variables == pytest.approx([0, 5], abs=1e-6)
    assert first.variables == pytest.approx([1, 0], abs=1e-6)
    with pytest.raises(ValueError, match="expected 2 costs"):
        problem.update(costs=[1])


def test_a_problem_takes_second_order_cones_and_a_quadratic_term():
    # The nearest point to (3, 4) in the unit ball.
    matrix = [[0, 0], [-1, 0], [0, -1]]
    problem = nodeveil.Problem(matrix, [1, 0, 0], [-3, -4], second_order=[3], quadratic=np.eye(2))
    found = problem.solve(accuracy=1e-8)
    assert found.variables == pytest.approx([0.6, 0.8], abs=1e-6)
    assert found.blocks[0].dual == pytest.approx([4, -2.4, -3.2], abs=1e-6)
    problem.update(quadratic=10 * np.eye(2))
    assert problem.solve(accuracy=1e-8).variables == pytest.approx([0.3, 0.4], abs=1e-6)
    with pytest.raises(ValueError, match="a row and a column for each cost"):
        problem.update(quadratic=np.eye(3))


def test_a_refused_update_changes_nothing():
    problem = nodeveil.Problem([[-1.0]], [-2], [1], non_negative=1)
    for quadratic, cause in [([[-1]], "not convex"), ([[None]], "numbers"), ([[1j]], "complex")]:
        with pytest.raises(ValueError, match=cause):
            problem.update(costs=[3], constants=[-5], quadratic=quadratic)
    assert problem.solve().objective == pytest.approx(2, rel=1e-3)


@pytest.mark.parametrize("size", [-1, 1.0])
def test_a_cones_size_is_a_count(size):
    with pytest.raises(ValueError, match="count of rows"):
        nodeveil.Problem([[-1.0]], [-2], [1], second_order=[size])
