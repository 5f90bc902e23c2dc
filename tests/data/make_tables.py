"""Writes the reference tables beside this file again, with solvers that share no code with ours."""

import csv
from pathlib import Path

import cvxpy as cp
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


def spectral_score(graph, tolerance, degree):
    """Each tester's best reply is bounded through its dual, with prices on diag W = w."""
    nodes = graph.shape[0]
    centred = (graph.toarray() - degree / nodes) / tolerance
    moments, kappa = cp.Variable((nodes + 1, nodes + 1), PSD=True), cp.Variable()
    kept, pairs = moments[0, 1:], moments[1:, 1:]
    rows = [moments[0, 0] == 1, cp.diag(pairs) == kept]
    for sign in (1, -1):
        prices, dual = cp.Variable(nodes), cp.Variable((nodes + 1, nodes + 1), PSD=True)
        rows += [
            dual[0, 0] == kappa + cp.sum(kept),
            dual[0, 1:] == -(kept + prices) / 2,
            dual[1:, 1:] == cp.diag(prices) - sign * cp.multiply(centred, pairs),
        ]
    return cp.Problem(cp.Minimize((nodes - cp.sum(kept) + kappa) / 2), rows).solve(cp.CLARABEL)


def rewrite(name, score):
    """Keeps a table's cases, and replaces its last column."""
    with (HERE / name).open() as file:
        header, *cases = csv.reader(file, delimiter="\t")
    lines = [header] + [
        [*case[:-1], f"{max(0, score(adjacency(case[0]), *map(float, case[1:-1]))):.5f}"]
        for case in cases
    ]
    (HERE / name).write_text("".join("\t".join(line) + "\n" for line in lines))


if __name__ == "__main__":
    rewrite("cap.tsv", lambda *case: cap_score(*case, imputes=False))
    rewrite("imputing.tsv", lambda *case: cap_score(*case, imputes=True))
    rewrite("spectral.tsv", spectral_score)
