"""The median error of OPT2 (Dong and others) at epsilon 1, beside ours."""

import argparse
import math
from pathlib import Path

import numpy as np
import scipy.sparse as sp
from beside_ours import print_errors
from scipy.optimize import linprog
from scipy.sparse.csgraph import maximum_flow

# A cap that removes this many nodes passes the noisy test about once in 10,000 tries.
HOPELESS_REMOVAL = 70
RELEASES = 20001


def removed_nodes(edges: sp.coo_matrix, degrees: np.ndarray, cap: int) -> float:
    """n - F(cap). Only the edges of a node above the cap can be in a tight row."""
    busy = degrees > cap
    kept = busy[edges.row] | busy[edges.col]
    nodes, count = len(degrees), int(kept.sum())
    if count == 0:
        return 0
    rows = np.arange(count)
    places = (np.r_[rows, rows], np.r_[edges.row[kept], edges.col[kept]])
    ends = sp.csr_matrix((np.ones(2 * count), places), (count, nodes))
    solved = linprog(
        np.r_[-np.ones(nodes), np.zeros(count)],
        sp.bmat([[ends, -sp.identity(count)], [None, ends.T.tocsr()[busy]]]),
        np.r_[np.ones(count), np.full(busy.sum(), cap)],
        bounds=(0, 1),
        method="highs-ipm",
    )
    if not solved.success:
        raise RuntimeError(solved.message)
    return float(nodes + solved.fun)


def flow(edges: sp.coo_matrix, cap: int) -> float:
    """Half the largest flow through two copies of the nodes, with `cap` through each node."""
    nodes = edges.shape[0]
    both = (edges + edges.T).astype(bool).tocoo()
    source, sink, every = 2 * nodes, 2 * nodes + 1, np.arange(nodes)
    tails = np.r_[both.row, np.full(nodes, source), nodes + every]
    heads = np.r_[nodes + both.col, every, np.full(nodes, sink)]
    capacities = np.r_[np.ones(both.nnz), np.full(2 * nodes, cap)].astype(np.int32)
    network = sp.csr_matrix((capacities, (tails, heads)), (sink + 1, sink + 1))
    return float(maximum_flow(network, source, sink).flow_value / 2)


def median_error(edges: sp.coo_matrix) -> float:
    nodes = edges.shape[0]
    degrees = np.bincount(np.r_[edges.row, edges.col], minlength=nodes)
    caps: list[int] = []
    removed: list[float] = []
    for power in range(math.ceil(math.log2(nodes)), -1, -1):
        caps.insert(0, 2**power)
        removed.insert(0, removed_nodes(edges, degrees, caps[0]))
        if removed[0] > HOPELESS_REMOVAL:
            break
    random = np.random.default_rng(1)
    allowed = 6 * math.log(10) - random.laplace(0, 3, (RELEASES, 1))
    passes = np.array(removed) - random.laplace(0, 6, (RELEASES, len(caps))) <= allowed
    passes[:, -1] = True
    chosen = passes.argmax(axis=1)
    flows = np.array([flow(edges, cap) for cap in caps])
    released = flows[chosen] + random.laplace(0, 3 * np.array(caps)[chosen])
    return float(np.median(abs(released - edges.nnz)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", type=Path, nargs="+", help="edge lists")
    options = parser.parse_args()
    print_errors("OPT2", options.files, median_error)


if __name__ == "__main__":
    main()
