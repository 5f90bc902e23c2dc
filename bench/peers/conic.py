"""Conic problems in SCS's form, and the least time in which SCS solves one well enough."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from time import perf_counter
from typing import Any

import numpy as np
import scipy.sparse as sp
import scs
from numpy.typing import NDArray

Vector = NDArray[np.float64]
Result = dict[str, Any]

# From loose to tight, in half decades.
TOLERANCES = [10 ** (-step / 2) for step in range(2, 19)]


@dataclass
class Conic:
    """Minimise cost . x subject to offset + matrix x in the cones."""

    matrix: Any
    offset: Vector
    cost: Vector
    cones: dict[str, Any]

    def dualised(self) -> "Conic":
        """The same pair of problems, with the dual's matrix as the variable."""
        rows = sp.vstack([self.matrix.T, sp.identity(len(self.offset))])
        offset = np.concatenate([-self.cost, np.zeros_like(self.offset)])
        return Conic(rows, offset, self.offset, {**self.cones, "z": len(self.cost)})


@dataclass
class Timing:
    """If `finished` is false, `seconds` is a time limit that the peer ran into."""

    seconds: float
    finished: bool
    how: str = ""


def packed_index(order: int, row: Any, column: Any) -> Any:
    """The place of an entry with row >= column, in a lower triangle stored by columns."""
    return column * order - column * (column + 1) // 2 + row


def read_sdpa(path: Path) -> tuple[Conic, float]:
    """Returns the problem, and the largest entry of its constant matrix."""
    lines = [line for line in path.read_text().splitlines() if line.strip()[:1] not in '"*']
    words = [re.sub(r"[,(){}=]", " ", line).split() for line in lines]
    variables, blocks = int(words[0][0]), int(words[1][0])
    sizes = np.array(words[2][:blocks], dtype=int)
    numbers = np.array([word for line in words[3:] for word in line], dtype=float)
    entries = numbers[variables:].reshape(-1, 5)
    matrix, block, i, j = (entries[:, :4].astype(int) - [0, 1, 1, 1]).T

    scalar = sizes <= 1
    lengths = np.where(scalar, abs(sizes), sizes * (sizes + 1) // 2)
    order = np.argsort(~scalar, kind="stable")
    starts = np.empty_like(lengths)
    starts[order] = np.cumsum(lengths[order]) - lengths[order]
    inside = packed_index(sizes[block], np.maximum(i, j), np.minimum(i, j))
    rows = starts[block] + np.where(scalar[block], i, inside)
    values = entries[:, 4] * np.where(i == j, 1, np.sqrt(2))
    whole = sp.csc_matrix((values, (rows, matrix)), (lengths.sum(), variables + 1))
    cones = {"l": int(lengths[scalar].sum()), "s": sizes[~scalar].tolist()}
    problem = Conic(whole[:, 1:], -whole[:, 0].toarray().ravel(), numbers[:variables], cones)
    return problem, float(abs(entries[matrix == 0, 4]).max(initial=0))


def project_once() -> None:
    """Makes SCS call its eigensolver."""
    data = {"A": sp.csc_matrix(np.ones((3, 1))), "b": np.ones(3), "c": np.ones(1)}
    scs.solve(data, {"s": [2]}, verbose=False, max_iters=1, linear_solver="mkl")


def fastest_scs(
    problem: Conic,
    settings: Iterable[dict[str, Any]],
    good_enough: Callable[[Result], bool],
    best: Timing,
) -> Timing:
    """Improves on `best`. Only the loosest tolerance whose answer is good enough is timed."""
    data = {"A": sp.csc_matrix(-problem.matrix), "b": problem.offset, "c": problem.cost}

    def run(**chosen: Any) -> tuple[Result, float]:
        start = perf_counter()
        result = scs.solve(
            data,
            problem.cones,
            verbose=False,
            max_iters=10**9,
            time_limit_secs=best.seconds,
            **chosen,
        )
        return result, perf_counter() - start

    for setting in settings:
        for tolerance in TOLERANCES:
            chosen = {**setting, "eps_abs": tolerance, "eps_rel": tolerance}
            result, seconds = run(**chosen)
            if good_enough(result):
                seconds = min([seconds] + [run(**chosen)[1] for _ in range(3 * (seconds < 0.2))])
                if seconds < best.seconds:
                    words = [f"{key} {value}" for key, value in setting.items()]
                    best = Timing(seconds, True, ", ".join([*words, f"eps {tolerance:.0e}"]))
                break
            if seconds >= best.seconds:
                break
    return best
