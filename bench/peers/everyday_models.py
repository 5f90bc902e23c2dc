"""Seeded CVXPY models of the kinds that people try first, at many sizes and in many units."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import cvxpy as cp
import numpy as np
import scipy.sparse as sp

SIZES = (10, 50, 200, 1000, 5000)
SCALES = (1e-3, 1e-1, 1, 1e2, 1e4)
LARGEST_DENSE = 200
ENTRIES_A_SPARSE_ROW = 4


@dataclass
class Data:
    """`scale` is the size of the observations, and `unit` that of the matrix's entries."""

    size: int
    scale: float
    unit: float
    random: np.random.Generator

    def matrix(self, rows: int, columns: int) -> Any:
        if self.size <= LARGEST_DENSE:
            return self.random.normal(size=(rows, columns))
        places = np.repeat(np.arange(rows), ENTRIES_A_SPARSE_ROW)
        chosen = self.random.integers(columns, size=len(places))
        values = self.random.normal(size=len(places))
        return sp.csr_array((values, (places, chosen)), (rows, columns))

    def regression(self, rows: int) -> tuple[Any, Any]:
        """The variable and the residual, for a sparse truth and noise with heavy tails."""
        matrix = self.matrix(rows, self.size)
        truth = self.random.normal(size=self.size) * (self.random.random(self.size) < 0.3)
        observed = matrix @ truth + self.random.standard_t(3, rows)
        x = cp.Variable(self.size)
        return x, (self.unit * matrix) @ x - self.scale * observed

    def market(self) -> tuple[Any, Any, Any]:
        """The weights, their return, and the vector whose length is their risk."""
        weights = cp.Variable(self.size)
        loadings = self.random.normal(size=(min(self.size // 5, 20), self.size)) / 3
        own = self.random.uniform(0.5, 1.5, self.size)
        risk = cp.hstack([loadings @ weights, cp.multiply(own, weights)])
        returns = self.random.normal(0.1, 0.1, self.size)
        return weights, (self.scale * returns) @ weights, self.scale * risk


def least_squares(data: Data) -> Any:
    _, residual = data.regression(2 * data.size)
    return cp.Problem(cp.Minimize(cp.sum_squares(residual)))


def ridge(data: Data) -> Any:
    x, residual = data.regression(data.size)
    return cp.Problem(cp.Minimize(cp.sum_squares(residual) + data.unit**2 * cp.sum_squares(x)))


def lasso(data: Data) -> Any:
    x, residual = data.regression(data.size // 2)
    weight = 2 * data.scale * data.unit
    return cp.Problem(cp.Minimize(cp.sum_squares(residual) + weight * cp.norm1(x)))


def huber(data: Data) -> Any:
    _, residual = data.regression(2 * data.size)
    return cp.Problem(cp.Minimize(cp.sum(cp.huber(residual, data.scale))))


def mean_variance(data: Data) -> Any:
    weights, gain, risk = data.market()
    objective = cp.Maximize(gain - cp.sum_squares(risk) / data.scale)
    return cp.Problem(objective, [cp.sum(weights) == 1, weights >= 0])


def risk_limit(data: Data) -> Any:
    weights, gain, risk = data.market()
    limit = cp.sum_squares(risk) <= 4 * data.scale**2 / data.size
    return cp.Problem(cp.Maximize(gain), [cp.sum(weights) == 1, weights >= 0, limit])


def projection(data: Data) -> Any:
    x, faces = cp.Variable(data.size), data.matrix(data.size // 2, data.size)
    point = 3 * data.scale * data.random.normal(size=data.size)
    inside = [(data.unit * faces) @ x <= data.unit * data.scale, x >= -data.scale]
    return cp.Problem(cp.Minimize(cp.norm(x - point)), inside)


def norm_ball(data: Data) -> Any:
    x, residual = data.regression(data.size)
    radius = data.scale / data.unit * np.sqrt(data.size) / 4
    return cp.Problem(cp.Minimize(cp.norm(residual)), [cp.norm(x) <= radius])


# Each kind, with the power of the scale that its optimum follows. The unit does not change that.
KINDS: dict[Callable[[Data], Any], int] = {
    least_squares: 2,
    ridge: 2,
    lasso: 2,
    huber: 2,
    mean_variance: 1,
    risk_limit: 1,
    projection: 1,
    norm_ball: 1,
}


def model(kind: Callable[[Data], Any], size: int, scale: float, unit: float, seed: int) -> Any:
    return kind(
        Data(size, scale, unit, np.random.default_rng([seed, list(KINDS).index(kind), size]))
    )


def cases(seed: int) -> Iterator[tuple[Callable[[Data], Any], int, float, float]]:
    """Each kind meets every size, scale and unit once."""
    random = np.random.default_rng(seed)
    for kind in KINDS:
        for size, scale, unit in zip(
            SIZES, random.permutation(SCALES), random.permutation(SCALES), strict=True
        ):
            yield kind, size, float(scale), float(unit)
