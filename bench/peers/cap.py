"""The cap program with no discount, handed whole to HiGHS."""

from time import perf_counter
from typing import Any

import highspy
import numpy as np
import scipy.sparse as sp
from conic import Timing

# Each method that can win, with the tolerances that a gap of 0.05 allows.
SETTINGS: list[dict[str, Any]] = [
    {"solver": "simplex"},
    {"solver": "ipm", "run_crossover": "off", "ipm_optimality_tolerance": 1e-3},
]


def cap_program(adjacency: Any, cap: float, target: float) -> Any:
    """The variables are x by node, y by edge, and k."""
    ends = sp.triu(adjacency, 1).tocoo()
    nodes, edges = adjacency.shape[0], ends.nnz
    places = (np.concatenate([ends.row, ends.col]), np.tile(np.arange(edges), 2))
    incidence = sp.csr_matrix((np.ones(2 * edges), places), (nodes, edges))
    # The cap binds only at a node of higher degree.
    capped = incidence[np.diff(incidence.indptr) > cap]
    every_edge = np.ones((1, edges))
    blocks = [
        [incidence.T, sp.identity(edges), None],
        [None, -capped, None],
        [-np.ones((1, nodes)), None, [[1]]],
        [None, -every_edge, None],
        [None, every_edge, [[cap]]],
    ]
    matrix = sp.bmat(blocks, format="csc")
    program = highspy.HighsLp()
    program.num_row_, program.num_col_ = matrix.shape
    program.col_cost_ = np.append(np.zeros(nodes + edges), 1)
    program.col_lower_ = np.zeros(matrix.shape[1])
    program.col_upper_ = np.append(np.ones(nodes + edges), np.inf)
    program.row_lower_ = np.concatenate(
        [np.ones(edges), np.full(capped.shape[0], -cap), [0, -target, target]]
    )
    program.row_upper_ = np.full(matrix.shape[0], np.inf)
    program.a_matrix_.start_ = matrix.indptr
    program.a_matrix_.index_ = matrix.indices
    program.a_matrix_.value_ = matrix.data
    return program


def time_highs(program: Any, lower: float, upper: float, limit: float) -> Timing:
    best = Timing(limit, False)
    for setting in SETTINGS:
        solver = highspy.Highs()
        for key, value in {
            "output_flag": False,
            "threads": 1,
            "time_limit": best.seconds,
            **setting,
        }.items():
            solver.setOptionValue(key, value)
        solver.passModel(program)
        start = perf_counter()
        solver.run()
        seconds = perf_counter() - start
        if solver.getModelStatus() == highspy.HighsModelStatus.kTimeLimit:
            continue
        is_near = lower - 0.025 <= solver.getObjectiveValue() <= upper + 0.025
        if not is_near and setting["solver"] == "simplex":
            raise RuntimeError(
                f"HiGHS finds {solver.getObjectiveValue()}, outside [{lower}, {upper}]"
            )
        if is_near and seconds < best.seconds:
            best = Timing(seconds, True, setting["solver"])
    return best
