"""The median error of Shifted Inverse (Fang, Dong and Yi 2022) at epsilon 1, beside ours."""

import argparse
import math
from pathlib import Path

import highspy
import numpy as np
import scipy.sparse as sp
from beside_ours import print_errors
from conic import Vector


def lowered_counts(edges: sp.coo_matrix, steps: int, limit: float) -> Vector | None:
    """f(j) = m - max sum w, with w <= x_u + x_v and sum x <= j. None if the LPs take too long."""
    nodes, count = edges.shape[0], edges.nnz
    rows = np.arange(count)
    ends = sp.csr_matrix(
        (np.ones(2 * count), (np.r_[rows, rows], np.r_[edges.row, edges.col])), (count, nodes)
    )
    matrix = sp.bmat([[-ends, sp.identity(count)], [np.ones((1, nodes)), None]], format="csr")
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("time_limit", limit)
    solver.addVars(nodes + count, np.zeros(nodes + count), np.ones(nodes + count))
    solver.changeColsCost(count, nodes + rows, -np.ones(count))
    solver.addRows(
        count + 1,
        np.full(count + 1, -np.inf),
        np.zeros(count + 1),
        matrix.nnz,
        matrix.indptr[:-1],
        matrix.indices,
        matrix.data,
    )
    counts = []
    for step in range(steps + 1):
        solver.changeRowBounds(count, -np.inf, step)
        solver.run()
        if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        counts.append(count + solver.getObjectiveValue())
    return np.array(counts)


def median_error(edges: sp.coo_matrix, limit: float) -> float | None:
    """It is told the count to within a factor of two, and gets its best chance of failure."""
    top = 2 ** math.ceil(math.log2(edges.nnz + 1))
    shifts = [math.ceil(2 * math.log(top / failure)) for failure in (0.1, 0.5, 0.9)]
    counts = lowered_counts(edges, 2 * max(shifts), limit)
    if counts is None:
        return None
    candidates = np.arange(top + 1)
    errors = abs(candidates - edges.nnz)
    order = np.argsort(errors)
    medians = []
    for shift in shifts:
        steps = np.searchsorted(-counts[: 2 * shift + 1], -candidates - 1e-6)
        steps[candidates > edges.nnz] = -1
        reached = np.cumsum(np.exp(-abs(steps - shift) / 2)[order])
        medians.append(float(errors[order][np.searchsorted(reached, reached[-1] / 2)]))
    return min(medians)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", type=Path, nargs="+", help="edge lists")
    parser.add_argument("--limit", type=float, default=600, help="seconds for one graph's LPs")
    options = parser.parse_args()
    print_errors("Shifted Inverse", options.files, lambda edges: median_error(edges, options.limit))


if __name__ == "__main__":
    main()
