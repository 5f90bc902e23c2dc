"""Hands each kind of graph to the engine. SciPy, networkx and igraph are never imported here."""

import json
import operator
import os
import sys
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._engines import engine_of
from ._frames import as_frame, is_a
from ._ids import canonical_id
from ._numbering import Numbering, numbered_edges, without_blank_ends
from ._options import GraphOptions, Path, RunOptions, as_text, make_call, path_bytes
from ._surveys import SURVEY_OPTIONS, ends_of

if TYPE_CHECKING:
    from typing_extensions import Unpack

MAX_NODES = 2**31 - 1
# Every other option for reading is for files.
MEMORY_OPTIONS = {"nodes", "numeric_ids"}
FRAME_OPTIONS = {"columns", "two_sided", *SURVEY_OPTIONS}
ATTRIBUTE_OPTIONS = {"id_attribute", "group_attribute"}


class Loaded(NamedTuple):
    handle: _core.Graph
    labels: Sequence[Any] | None  # Of its node numbers, if it came from memory.
    is_frame: bool = False
    numeric_ids: bool | None = None  # As it was given, for matching a roster.
    is_strict: bool = False
    # To make the graph again, if a roster finds that two of its labels are one id.
    ends: NDArray[np.uint32] | None = None
    public_nodes: int | None = None
    members: list[tuple[Any, Any]] | None = None  # The groups that a graph in memory gave itself.
    has_own_groups: bool = False
    id_count: int | None = None


class Graph:
    """A graph that is read once, for any number of calls. Its counts are NOT private."""

    def __init__(self, source: object, **options: "Unpack[GraphOptions]") -> None:
        call = make_call(options)
        self._loaded = source if isinstance(source, Loaded) else load(call, source, options)
        counts = json.loads(call.counts(self._loaded.handle))
        self.nodes: int = counts["nodes"]
        self.edges: int = counts["edges"]
        self.max_degree: int = counts["max_degree"]

    def write(self, path: Path) -> None:
        """As CSV if the path ends in .csv, and otherwise as Matrix Market. Nodes count from 1."""
        make_call({}).write(self._loaded.handle, os.fsencode(path))


def attribute_of(graph: Any, name: str, keyword: str) -> list[Any]:
    """For each node of a networkx or igraph graph, with None for a node that lacks it."""
    if is_a(graph, "igraph", "Graph"):
        known = graph.vs.attributes()
        values = graph.vs[name] if name in known else []
    elif is_a(graph, "networkx", "Graph"):
        defaults = graph.graph.get("node_default", {})
        known = {*defaults, *(key for _, data in graph.nodes(data=True) for key in data)}
        values = [value for _, value in graph.nodes(data=name, default=defaults.get(name))]
    else:
        raise ValueError(f"{keyword}= is for files and for networkx and igraph graphs")
    if name not in known and len(graph.vs if hasattr(graph, "vs") else graph) > 0:
        raise ValueError(f"{keyword}: no node has {name!r}. They have {sorted(map(str, known))}")
    return list(values)


def node_names(graph: Any, attribute: str | None, numeric: bool) -> Sequence[Any] | None:
    """None for any graph whose nodes are their own numbers."""
    if attribute is not None:
        names = attribute_of(graph, attribute, "id_attribute")
        if len({canonical_id(name, numeric) for name in names} - {None}) < len(names):
            raise ValueError(f"id_attribute: every node needs a {attribute!r} of its own")
        return names
    if is_a(graph, "networkx", "Graph"):
        return list(graph)
    has_names = is_a(graph, "igraph", "Graph") and "name" in graph.vs.attributes()
    return graph.vs["name"] if has_names else None


def edges_and_labels(
    graph: Any, names: Sequence[Any] | None, numeric: bool
) -> tuple[Any, Sequence[Any] | None]:
    """The labels are those of the graph's own nodes, if it keeps a list of them."""
    numbering = Numbering(numeric)
    if is_a(graph, "networkx", "Graph"):
        numbers = dict(zip(graph, numbering.numbers(names or ()).tolist(), strict=True))
        ends = np.array([(numbers[one], numbers[other]) for one, other in graph.edges()], np.int64)
        return without_blank_ends(ends.reshape(-1, 2)), numbering.labels
    if is_a(graph, "igraph", "Graph"):
        if names is None:
            return graph.get_edgelist(), range(graph.vcount())
        nodes = numbering.vertex_numbers(names)
        return nodes[np.array(graph.get_edgelist(), np.int64)], numbering.labels
    if "scipy.sparse" in sys.modules and sys.modules["scipy.sparse"].issparse(graph):
        if len(graph.shape) != 2 or graph.shape[0] != graph.shape[1]:
            raise ValueError(f"an adjacency matrix must be square, not {graph.shape}")
        return np.column_stack(graph.nonzero()), range(graph.shape[0])
    return graph, None


def node_count(nodes: Any, needed: bool) -> int | None:
    if nodes in (None, "secret") and not needed:
        return None
    if nodes is None or isinstance(nodes, str):
        raise ValueError(
            "here a graph in memory needs nodes=N, the public node count, "
            "since its own size was often counted from the edges"
        )
    count = int(nodes) if isinstance(nodes, float) and nodes.is_integer() else operator.index(nodes)
    if not 1 <= count <= MAX_NODES:
        raise ValueError(f"nodes must be from 1 to {MAX_NODES}, not {count}")
    return count


def checked_ends(edges: Any, limit: int) -> Any:
    ends = np.asarray(edges)
    if ends.shape in ((0,), (0, 2)):
        ends = np.empty((0, 2), np.uint32)
    if ends.dtype.kind not in "iu":
        raise TypeError(
            "a graph is a path, a frame, an array of whole node numbers, "
            "a SciPy sparse matrix, or a networkx or igraph graph"
        )
    if ends.ndim != 2 or ends.shape[1] != 2:
        raise ValueError("an edge array has the shape (m, 2); an adjacency matrix must be sparse")
    if ends.size and (ends.min() < 0 or ends.max() >= limit):
        raise ValueError(f"an edge has an end outside 0 to {limit - 1}")
    return np.ascontiguousarray(ends, np.uint32)


def switch(options: Mapping[str, Any], name: str) -> bool | None:
    value = options.get(name)
    return None if value is None else as_text(value) == "yes"


def is_path(value: object) -> bool:
    return isinstance(value, str | bytes | os.PathLike)


def load(
    call: _core.Call,
    graph: Any,
    options: Mapping[str, Any],
    needs_nodes: bool = False,
    counts_ids: bool = False,
) -> Loaded:
    reading = {
        name for name, value in options.items() if value is not None
    } - RunOptions.__annotations__.keys()
    if isinstance(graph, Graph):
        if reading:
            raise ValueError(f"give {min(reading)}= when the Graph is made")
        return graph._loaded
    numeric_ids = switch(options, "numeric_ids")
    has_own_groups = bool(reading & {"group_attribute", "end_groups"})
    if is_path(graph):
        handle, is_strict = call.read(path_bytes(graph)), switch(options, "strict") is True
        return Loaded(
            handle,
            None,
            numeric_ids=numeric_ids,
            is_strict=is_strict,
            has_own_groups=has_own_groups,
        )
    if engine_of(graph) is not None:
        raise TypeError("only `estimate` takes a lazy frame. Collect it first")
    frame = as_frame(graph)
    for name in sorted(reading - MEMORY_OPTIONS - (ATTRIBUTE_OPTIONS if frame is None else set())):
        if name not in FRAME_OPTIONS:
            raise ValueError(f"{name}= is for files, and this graph is in memory")
        if frame is None:
            raise ValueError(f"{name}= is for files and frames, and this graph is neither")
    count = node_count(options.get("nodes"), needs_nodes)
    limit = count or MAX_NODES
    labels: Sequence[Any] | None
    numeric, members = numeric_ids is not False, None
    if frame is None:
        names = node_names(graph, options.get("id_attribute"), numeric)
        edges, labels = edges_and_labels(graph, names, numeric)
        if has_own_groups:
            groups = attribute_of(graph, options["group_attribute"], "group_attribute")
            members = list(zip(range(len(groups)) if names is None else names, groups, strict=True))
        ends = checked_ends(edges, MAX_NODES if labels is not None else limit)
    else:
        first, second, members = ends_of(frame, options, numeric)
        two_sided = switch(options, "two_sided") is True
        ends, labels = numbered_edges(first, second, limit, two_sided, numeric)
    if labels is not None and len(labels) > limit:
        raise ValueError(f"the graph has more nodes than nodes={limit}")
    return Loaded(
        call.from_edges(count, ends),
        range(limit) if labels is None else labels,
        is_frame=frame is not None,
        numeric_ids=numeric_ids,
        ends=ends if frame is None and isinstance(labels, list) else None,
        public_nodes=count,
        members=members,
        has_own_groups=has_own_groups,
        id_count=(len(np.unique(ends) if labels is None else labels) if counts_ids else None),
    )
