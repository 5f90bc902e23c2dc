"""Hands the engine each node's group, under the id that the engine knows the node by."""

import os
import re
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from . import _core
from ._frames import as_frame, column_at, places_in, values_of
from ._graphs import Graph, Loaded
from ._ids import canonical_id, id_in_file, plain_form
from ._numbering import BLANK_END, Numbering, without_blank_ends
from ._options import as_text, path_bytes, refusal

UNPASSABLE = re.compile(r"[\0\ud800-\udfff]")


def members_of(groups: Any, columns: Any) -> list[tuple[Any, Any]]:
    if frame := as_frame(groups):
        places = places_in(frame.names, columns, "group_columns")
        return list(zip(*(values_of(column_at(frame, place)) for place in places), strict=True))
    if columns is not None:
        raise ValueError("group_columns= is for files and frames, and these groups are neither")
    if isinstance(groups, Mapping) or hasattr(groups, "items"):
        return list(groups.items())
    raise TypeError("groups is a path, a mapping or a frame of id and group")


def text_of(form: Hashable) -> str | None:
    return None if form is None else str(form)


def secret_names(secret_groups: Iterable[object], numeric: bool) -> dict[str, str]:
    """Each name as the caller spelled it, which is how it is shown, under its canonical id."""
    names: dict[str, str] = {}
    if isinstance(secret_groups, str):
        secret_groups = [name.strip(" ") for name in secret_groups.removesuffix(",").split(",")]
    for name in secret_groups:
        id_ = text_of(canonical_id(name, numeric))
        if id_ is None:
            raise ValueError(f"the name {name!r} in secret_groups is a blank")
        if names.setdefault(id_, str(name)) != str(name):
            raise ValueError(
                f"{names[id_]!r} and {name!r} in secret_groups are one group. "
                "Give numeric_ids=False to compare text exactly"
            )
    return names


def shown_names(
    values: Iterable[Any],
    secret_groups: Iterable[object] | None,
    numeric: bool,
    shows_unlisted: bool,
) -> list[str | None]:
    """None for a blank. No secret row can change a public roster, so its text is left as it is."""
    if secret_groups is None:
        return [text_of(plain_form(value)) for value in values]
    names = secret_names(secret_groups, numeric)
    ids = (text_of(canonical_id(value, numeric)) for value in values)
    unlisted = "".join(names.values()) + "?"  # It is longer than any of them.
    return [id_ and names.get(id_, id_ if shows_unlisted else unlisted) for id_ in ids]


def passable(id_: str | None) -> str | None:
    """C would cut an id at a NUL, and so make it another's. A lone surrogate cannot be encoded."""
    if id_ is None or not UNPASSABLE.search(id_):
        return id_
    return "\n" + ascii(id_)


def node_numbers(
    call: _core.Call, graph: Loaded, labels: Sequence[Any], ids: Sequence[Any]
) -> tuple[Loaded, list[str | None]]:
    """Nodes that share an id become one, since a roster's row must bear on one node alone."""
    numbering = Numbering(graph.numeric_ids is not False)
    nodes = numbering.numbers(labels)
    if graph.ends is not None and not np.array_equal(nodes, np.arange(len(nodes))):
        merged = call.from_edges(graph.public_nodes, without_blank_ends(nodes[graph.ends]))
        graph = graph._replace(handle=merged, labels=list(numbering.labels), ends=None)
    numbers = numbering.numbers(ids).tolist()
    return graph, [None if number == BLANK_END else str(number) for number in numbers]


def engine_ids(
    call: _core.Call, graph: Loaded, ids: Sequence[Any]
) -> tuple[Loaded, list[str | None]]:
    """None for a blank."""
    if graph.labels is None:
        return graph, [passable(id_in_file(id_, graph.numeric_ids is True)) for id_ in ids]
    if not isinstance(graph.labels, range):
        return node_numbers(call, graph, graph.labels, ids)
    # The nodes are their own numbers, and an id must match one just as it would match a label.
    others: dict[Hashable, str] = {}

    def spelled(id_: Hashable) -> str | None:
        if id_ is None or (isinstance(id_, str) and id_.isdigit()):
            return id_
        return others.setdefault(id_, f"#{len(others)}")

    return graph, [spelled(canonical_id(id_, graph.numeric_ids is not False)) for id_ in ids]


def require_text(ids: Iterable[Any], case: str, *options: str) -> None:
    """One secret row can turn every "007" into 7, which an id of exact text would not match."""
    if not all(isinstance(id_, str | bytes) or plain_form(id_) is None for id_ in ids):
        raise refusal(
            f"{case}, a secret roster's ids must be text. Give `groups` the file's path, or "
            "read it with pandas.read_csv(path, dtype=str, keep_default_na=False) or "
            "polars.read_csv(path, infer_schema=False)",
            "option",
            *options,
            "groups",
        )


def refuse_merged_members(
    values: Sequence[Any], ids: Sequence[str | None], names: Sequence[str | None]
) -> None:
    """The engine would refuse these too, but cannot know that they were spelled apart."""
    if len(set(ids)) == len(ids):
        return
    first: dict[str, tuple[Any, str]] = {}
    for value, id_, name in zip(values, ids, names, strict=True):
        if not (id_ and name):
            continue
        other, group = first.setdefault(id_, (value, name))
        if group != name and plain_form(other) != plain_form(value):
            raise refusal(
                "`groups` gives an id two groups, under two spellings such as 7 and 007. "
                "Give `numeric_ids=False` to compare text exactly",
                "data",
                "groups",
                "numeric_ids",
            )


def roster_form(
    options: Mapping[str, Any],
    groups: object,
    secret_groups: Iterable[object] | None,
    graph: object = None,
) -> dict[str, Any]:
    """The options that say how to read the roster. None of them may be given in vain."""
    own = [name for name in ("group_attribute", "end_groups") if options.get(name) is not None]
    if own and groups is not None:
        raise refusal(f"`{own[0]}` excludes `groups`", "option", own[0], "groups")
    form = {
        name: value
        for name, value in options.items()
        if name.startswith("group_") and name != "group_attribute"
    }
    has_own = own or (isinstance(graph, Graph) and graph._loaded.has_own_groups)
    for name, value in {"secret_groups": None if has_own else secret_groups, **form}.items():
        if groups is None and value is not None:
            raise refusal(f"`{name}` needs `groups`", "option", name, "groups")
    return form


def give_groups(
    call: _core.Call,
    graph: Loaded,
    groups: Any,
    layout: dict[str, Any],
    secret_groups: Iterable[object] | None,
    shows_unlisted: bool = False,
) -> Loaded:
    """Returns the graph to release. The engine already has the groups of a graph's own file."""
    if groups is None and graph.members is None:
        return graph
    given = {name: value for name, value in layout.items() if value is not None}
    if isinstance(groups, str | os.PathLike):
        # Whether a frame has labels depends on its ids, so that must not decide.
        if graph.is_frame or not isinstance(graph.labels, range | None):
            raise ValueError(
                "this graph's ids are Python objects, and a file's are text. "
                "Give groups as a mapping or a frame"
            )
        path_bytes(groups)
        for name, value in {"groups": groups, **given}.items():
            call.set(name, as_text(value))
        return graph
    if for_files := given.keys() - {"group_columns"}:
        raise ValueError(f"{min(for_files)}= is for files, and these groups are in memory")
    members = (
        (graph.members or []) if groups is None else members_of(groups, given.get("group_columns"))
    )
    values = [id_ for id_, _ in members]
    if graph.is_strict and secret_groups is not None:
        require_text(values, "with `strict`", "strict")
    graph, ids = engine_ids(call, graph, values)
    names = shown_names(
        (name for _, name in members), secret_groups, graph.numeric_ids is not False, shows_unlisted
    )
    refuse_merged_members(values, ids, names)
    rows = [(id_, name) for id_, name in zip(ids, names, strict=True) if id_ and name]
    call.set_members([id_ for id_, _ in rows], [name for _, name in rows])
    return graph
