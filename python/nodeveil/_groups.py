"""Hands the engine each node's group, under the id that the engine knows the node by."""

import os
from collections.abc import Mapping
from typing import Any

from . import _core
from ._frames import column_names, columns_of, is_missing
from ._graphs import Loaded
from ._options import as_text, path_bytes


def members_of(groups: Any, columns: Any) -> list[tuple[Any, Any]]:
    if column_names(groups) is not None:
        ids, names = columns_of(groups, columns, "group_columns")
        return list(zip(ids.tolist(), names.tolist(), strict=True))
    if isinstance(groups, Mapping) or hasattr(groups, "items"):
        return list(groups.items())
    raise TypeError("groups is a path, a mapping or a frame of id and group")


def is_whole(id_: Any) -> bool:
    try:
        return bool(int(id_) == id_)
    except (TypeError, ValueError, OverflowError):
        return False


def set_groups(call: _core.Call, graph: Loaded, groups: Any, layout: dict[str, Any]) -> None:
    labels = None if isinstance(graph.labels, range) else graph.labels
    if isinstance(groups, str | os.PathLike):
        # Whether a frame has labels depends on its ids, so that must not decide.
        if labels is not None or graph.is_frame:
            raise ValueError(
                "this graph's ids are Python objects, and a file's are text. "
                "Give groups as a mapping or a frame"
            )
        path_bytes(groups)
        for name, value in {"groups": groups, **layout}.items():
            if value is not None:
                call.set(name, as_text(value))
        return
    members = [
        (id_, name)
        for id_, name in members_of(groups, layout["group_columns"])
        if not is_missing(name)
    ]
    ids = [id_ for id_, _ in members]
    if labels is not None:
        numbers = {label: number for number, label in enumerate(labels)}
        ids = [numbers.setdefault(id_, len(numbers)) for id_ in ids]
    elif graph.labels is not None:
        # The nodes are their own numbers, and an id must match one just as it would match a label.
        others: dict[Any, str] = {}
        ids = [
            int(id_) if is_whole(id_) else others.setdefault(id_, f"#{len(others)}") for id_ in ids
        ]
    call.set_members([str(id_) for id_ in ids], [str(name) for _, name in members])
