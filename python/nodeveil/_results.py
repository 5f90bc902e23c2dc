"""The results, with the tool's JSON keys as their fields."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, kw_only=True)
class Release:
    """The draws and the public parameters. All of it may be published if `private`."""

    edges: int
    average_degree: float
    density: float
    nodes: int
    epsilon: float
    model: str
    private: bool
    cap: int | None = None
    spread: float | None = None
    corruption: float | None = None
    algorithm: str | None = None
    constants: str | None = None
    coarse_edges: int | None = None
    coarse_epsilon: float | None = None
    fine_epsilon: float | None = None
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Suspect:
    """`name` is the id in a file or the node of a graph in memory, or None if it has neither."""

    name: Any
    weight: float


@dataclass(frozen=True, kw_only=True)
class RobustEstimate:
    """The density among the nodes that are not suspects. NOT private."""

    edges: float
    average_degree: float
    density: float
    suspects: tuple[Suspect, ...]
    removed_share: float
    exceeds_corruption: bool


@dataclass(frozen=True, kw_only=True)
class Bracket:
    """Certified bounds on a score. NOT private."""

    lower: float
    upper: float


@dataclass(frozen=True, kw_only=True)
class LowerBound:
    """One of the paper's bounds on the relative error of any estimator."""

    name: str
    error: float
    applies: bool


@dataclass(frozen=True, kw_only=True)
class Plan:
    """A forecast. Errors are relative, and hold with the chance `confidence`."""

    edges: float
    epsilon: float
    confidence: float
    error: float
    laplace_error: float
    sampling_error: float
    lower_bounds: tuple[LowerBound, ...]
    epsilon_needed: float | None = None


@dataclass(frozen=True, kw_only=True, eq=False)
class Block:
    """One block of X and of Y: square matrices, or vectors for a diagonal block."""

    slack: NDArray[np.float64]
    dual: NDArray[np.float64]


@dataclass(frozen=True, kw_only=True, eq=False)
class Solution:
    """For an infeasible problem the figures are None, and the point is the certificate."""

    status: str
    objective: float | None
    dual_objective: float | None
    primal_residual: float | None
    dual_residual: float | None
    gap: float | None
    iterations: int
    variables: NDArray[np.float64]
    blocks: tuple[Block, ...]
