"""Hands each kind of graph to the engine. SciPy, networkx and igraph are never imported here."""

import operator
import os
import sys
from collections.abc import Sequence
from typing import Any

import numpy as np

from . import _core

MAX_NODES = 2**31 - 1


def path_bytes(path: Any) -> bytes:
    name = os.fsencode(path)
    if name != b"-":
        os.stat(name)  # Raises the usual error for a missing file.
    return name


def is_a(value: object, module: str, kind: str) -> bool:
    return module in sys.modules and isinstance(value, getattr(sys.modules[module], kind))


def edges_and_labels(graph: Any) -> tuple[Any, Sequence[Any] | None]:
    """The labels are those of the graph's own nodes, if it keeps a list of them."""
    if is_a(graph, "networkx", "Graph"):
        numbers = {node: number for number, node in enumerate(graph)}
        return [(numbers[one], numbers[other]) for one, other in graph.edges()], list(numbers)
    if is_a(graph, "igraph", "Graph"):
        named = "name" in graph.vs.attributes()
        return graph.get_edgelist(), graph.vs["name"] if named else range(graph.vcount())
    if "scipy.sparse" in sys.modules and sys.modules["scipy.sparse"].issparse(graph):
        if len(graph.shape) != 2 or graph.shape[0] != graph.shape[1]:
            raise ValueError(f"an adjacency matrix must be square, not {graph.shape}")
        return np.column_stack(graph.nonzero()), range(graph.shape[0])
    return graph, None


def load(call: _core.Call, graph: Any, nodes: Any) -> tuple[_core.Graph, Sequence[Any] | None]:
    """Returns the graph and, if it is in memory, the labels of its node numbers."""
    if isinstance(graph, str | bytes | os.PathLike):
        return call.read(path_bytes(graph)), None
    if nodes is None or isinstance(nodes, str):
        raise ValueError(
            "a graph in memory needs nodes=N, the public node count, "
            "since its own size was often counted from the edges"
        )
    count = operator.index(nodes)
    if not 1 <= count <= MAX_NODES:
        raise ValueError(f"nodes must be from 1 to {MAX_NODES}, not {count}")
    edges, labels = edges_and_labels(graph)
    if labels is not None and len(labels) > count:
        raise ValueError(f"the graph has more nodes than nodes={count}")

    ends = np.asarray(edges)
    if ends.shape in ((0,), (0, 2)):
        ends = np.empty((0, 2), np.uint32)
    if ends.dtype.kind not in "iu":
        raise TypeError(
            "a graph is a path, an array of whole node numbers, "
            "a SciPy sparse matrix, or a networkx or igraph graph"
        )
    if ends.ndim != 2 or ends.shape[1] != 2:
        raise ValueError("an edge array has the shape (m, 2); an adjacency matrix must be sparse")
    if ends.size and (ends.min() < 0 or ends.max() >= count):
        raise ValueError(f"an edge has an end outside 0 to {count - 1}")
    loaded = call.from_edges(count, np.ascontiguousarray(ends, np.uint32))
    return loaded, range(count) if labels is None else labels
