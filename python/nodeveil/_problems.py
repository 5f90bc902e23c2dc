"""Conic problems, from a file or from memory. Nothing here is private."""

import json
import threading
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._options import Path, RunOptions, make_call, path_bytes
from ._results import Block, Solution

if TYPE_CHECKING:
    from typing_extensions import Unpack


def as_reals(values: ArrayLike) -> NDArray[np.float64]:
    if np.iscomplexobj(values):
        raise ValueError("a problem's numbers must be real, not complex")
    return np.ascontiguousarray(values, np.float64)


def as_vector(values: ArrayLike) -> NDArray[np.float64]:
    vector = as_reals(values)
    if vector.ndim != 1:
        raise ValueError(f"expected a vector, not the shape {vector.shape}")
    return vector


def sparse_columns(
    matrix: Any,
) -> tuple[NDArray[np.uint64], NDArray[np.uint32], NDArray[np.float64]]:
    """The starts, rows and values of a SciPy or a dense matrix."""
    if hasattr(matrix, "tocsc"):
        sparse = matrix.tocsc()
        starts, rows, values = sparse.indptr, sparse.indices, sparse.data
    else:
        dense = as_reals(matrix)
        columns, rows = np.nonzero(dense.T)
        starts = np.searchsorted(columns, np.arange(dense.shape[1] + 1))
        values = dense[rows, columns]
    return starts.astype(np.uint64), rows.astype(np.uint32), as_vector(values)


def solution_of(report: _core.Report) -> Solution:
    fields = json.loads(report.json())

    def matrix(key: str, order: int, diagonal: bool) -> NDArray[np.float64]:
        values = report.array(key)
        return values if diagonal or not values.size else values.reshape(order, order)

    blocks = tuple(
        Block(
            slack=matrix(f"blocks/{place}/slack", **block),
            dual=matrix(f"blocks/{place}/dual", **block),
        )
        for place, block in enumerate(fields.pop("blocks"))
    )
    variables, factor = report.array("variables"), report.array("factor")
    return Solution(
        variables=variables,
        blocks=blocks,
        factor=factor.reshape(len(variables), -1) if factor.size else None,
        **fields,
    )


class Problem:
    """Minimises costs . x + x^T quadratic x / 2 with constants - matrix x in the cones.

    The matrices are SciPy's or dense. The rows are the equalities, the non-negative rows, each
    second-order cone (t, z) with |z| <= t, and then each PSD block: its lower triangle, column by
    column, with the entries off the diagonal times sqrt(2). A solution has a block for each of the
    first three kinds that has rows, and then the PSD blocks.
    """

    def __init__(
        self,
        matrix: Any,
        constants: ArrayLike,
        costs: ArrayLike,
        *,
        equalities: int = 0,
        non_negative: int = 0,
        second_order: Sequence[int] = (),
        psd: Sequence[int] = (),
        quadratic: Any = None,
    ) -> None:
        constants, costs = as_vector(constants), as_vector(costs)
        if np.shape(matrix) != (len(constants), len(costs)):
            raise ValueError("the matrix needs a row for each constant and a column for each cost")
        second_order, psd = list(second_order), list(psd)
        for size in (equalities, non_negative, *second_order, *psd):
            if not hasattr(size, "__index__") or not 0 <= size < 2**64:
                raise ValueError(f"a cone's size must be a count of rows, not {size!r}")
        self._lock = threading.Lock()
        self._costs, self._constants = costs.copy(), constants.copy()
        self._handle = make_call({}).new_problem(
            costs,
            constants,
            *sparse_columns(matrix),
            equalities,
            non_negative,
            second_order,
            psd,
        )
        self.update(quadratic=quadratic)

    def update(
        self,
        *,
        costs: ArrayLike | None = None,
        constants: ArrayLike | None = None,
        quadratic: Any = None,
    ) -> None:
        """If one of them is refused, the problem stays as it was."""
        with self._lock:
            costs = self._costs if costs is None else as_vector(costs).copy()
            constants = self._constants if constants is None else as_vector(constants).copy()
            order = len(self._costs)
            if quadratic is not None and np.shape(quadratic) != (order, order):
                raise ValueError("the quadratic term needs a row and a column for each cost")
            try:
                if costs is not self._costs:
                    self._handle.set_costs(costs)
                if constants is not self._constants:
                    self._handle.set_constants(constants)
                if quadratic is not None:
                    self._handle.set_quadratic(order, *sparse_columns(quadratic))
            except Exception:
                self._handle.set_costs(self._costs)
                self._handle.set_constants(self._constants)
                raise
            self._costs, self._constants = costs, constants

    def solve(
        self,
        *,
        accuracy: float | None = None,
        time_limit: float | None = None,
        warm_start: bool = True,
        dense_blocks: bool = True,
        **options: "Unpack[RunOptions]",
    ) -> Solution:
        """Starts from the last solve's point, unless `warm_start` is false."""
        call = make_call(
            options,
            "solve",
            accuracy=accuracy,
            time_limit=time_limit,
            warm_start=warm_start,
            dense_blocks=dense_blocks,
        )
        with self._lock:
            return solution_of(call.solve(self._handle))


def solve(
    path: Path,
    *,
    accuracy: float | None = None,
    time_limit: float | None = None,
    dense_blocks: bool = True,
    **options: "Unpack[RunOptions]",
) -> Solution:
    """Solves an SDP in the SDPA sparse format. At `time_limit` it returns the best point so far."""
    call = make_call(
        options, "solve", accuracy=accuracy, time_limit=time_limit, dense_blocks=dense_blocks
    )
    return solution_of(call.solve(call.read_problem(path_bytes(path))))
