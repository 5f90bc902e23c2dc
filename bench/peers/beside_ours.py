"""Prints a rival's median error at epsilon 1 beside ours, for each edge list."""

from collections.abc import Callable
from pathlib import Path
from statistics import median

import scipy.sparse as sp
from compare import print_row, read_edge_list, tool


def print_errors(
    rival: str, files: list[Path], median_error: Callable[[sp.coo_matrix], float | None]
) -> None:
    print_row("Graph", "nodeveil", rival)
    print("|---|--:|--:|")
    for path in files:
        edges = sp.triu(read_edge_list(path), 1).tocoo()
        words = ["estimate", path, "--nodes", edges.shape[0], "--epsilon", 1, "--insecure-seed"]
        ours = median(abs(tool(*words, seed)["edges"] - edges.nnz) for seed in range(101))
        peer = median_error(edges)
        print_row(
            path.name, f"{ours:.0f}", "its LPs did not finish" if peer is None else f"{peer:.0f}"
        )
