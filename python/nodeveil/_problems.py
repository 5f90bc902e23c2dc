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


def as_vector(values: ArrayLike) -> NDArray[np.float64]:
    vector = np.ascontiguousarray(values, np.float64)
    if vector.ndim != 1:
        raise ValueError(f"expected a vector, not the shape {vector.shape}")
    return vector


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
    """Minimises costs . x with constants - matrix x in the cones, for a SciPy or a dense matrix.

    The rows are the equalities, the non-negative rows, and then each PSD block: its lower triangle,
    column by column, with the entries off the diagonal times sqrt(2). A solution has a block for
    each of these that has rows.
    """

    def __init__(
        self,
        matrix: Any,
        constants: ArrayLike,
        costs: ArrayLike,
        *,
        equalities: int = 0,
        non_negative: int = 0,
        psd: Sequence[int] = (),
    ) -> None:
        constants, costs = as_vector(constants), as_vector(costs)
        if np.shape(matrix) != (len(constants), len(costs)):
            raise ValueError("the matrix needs a row for each constant and a column for each cost")
        if hasattr(matrix, "tocsc"):
            sparse = matrix.tocsc()
            starts, rows, values = sparse.indptr, sparse.indices, sparse.data
        else:
            columns, rows = np.nonzero(np.transpose(matrix))
            starts = np.searchsorted(columns, np.arange(len(costs) + 1))
            values = np.asarray(matrix)[rows, columns]
        self._lock = threading.Lock()
        self._handle = make_call({}).new_problem(
            costs,
            constants,
            starts.astype(np.uint64),
            rows.astype(np.uint32),
            as_vector(values),
            equalities,
            non_negative,
            list(psd),
        )

    def update(self, *, costs: ArrayLike | None = None, constants: ArrayLike | None = None) -> None:
        with self._lock:
            if costs is not None:
                self._handle.set_costs(as_vector(costs))
            if constants is not None:
                self._handle.set_constants(as_vector(constants))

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
