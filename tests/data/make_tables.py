"""Writes the reference tables beside this file again, with solvers that share no code with ours."""

import csv
from pathlib import Path

import numpy as np
import scipy.io
import scipy.sparse as sparse
from scipy.optimize import linprog

HERE = Path(__file__).parent


def adjacency(name):
    return sparse.csr_array(scipy.io.mmread(HERE / "graphs" / name))


def cap_score(graph, cap, discount, count, imputes):
    """The variables are x by node, y by edge, and the score k."""
    nodes = graph.shape[0]
    ends = np.array(sparse.triu(graph, 1).nonzero())
    edges = ends.shape[1]
    incidence = sparse.csr_array(
        (np.ones(2 * edges), (np.tile(np.arange(edges), 2), ends.ravel())), (edges, nodes)
    )

    def row(of_x, of_y, of_k):
        return np.concatenate([np.full(nodes, of_x), np.full(edges, of_y), [of_k]])

    if imputes:
        degree = 2 * count / nodes
        step = max(degree, cap - degree)
        totals = [row(step + degree, 1, -2 * step), row(step - degree, -1, -2 * step)]
    else:
        totals = [row(0, 1, 0), row(0, -1, -cap), row(1, 0, -1)]
    rows = sparse.vstack(
        [
            sparse.hstack([-incidence, -sparse.eye_array(edges), np.zeros((edges, 1))]),
            sparse.hstack(
                [cap * discount * sparse.eye_array(nodes), incidence.T, np.zeros((nodes, 1))]
            ),
            sparse.csr_array(np.array(totals)),
        ]
    )
    limits = np.concatenate(
        [np.full(edges, -1), np.full(nodes, cap), [count, -count, 0][: len(totals)]]
    )
    bounds = [(0, 1)] * (nodes + edges) + [(0, None)]
    return linprog(row(0, 0, 1), rows, limits, bounds=bounds).fun


def rewrite(name, score):
    """Keeps a table's cases, and replaces its last column."""
    with (HERE / name).open() as file:
        header, *cases = csv.reader(file, delimiter="\t")
    lines = [header] + [
        [*case[:-1], f"{score(adjacency(case[0]), *map(float, case[1:-1])):.5f}"] for case in cases
    ]
    (HERE / name).write_text("".join("\t".join(line) + "\n" for line in lines))


if __name__ == "__main__":
    rewrite("cap.tsv", lambda *case: cap_score(*case, imputes=False))
    rewrite("imputing.tsv", lambda *case: cap_score(*case, imputes=True))
