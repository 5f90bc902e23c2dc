"""Options are the tool's, with underscores for dashes. They reach the engine as text.

The engine says which keywords a call takes. The typed dictionaries here are for type checkers.
"""

import functools
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, Literal, TypedDict

import numpy as np

from . import _core

Model = Literal["any", "inhomogeneous", "erdos-renyi"]
Path = str | os.PathLike[str]
# A value may hold commas, so a sequence reaches the engine one at a time, under these names.
ONE_AT_A_TIME = {"missing": "also_missing", "secret_groups": "secret_group"}


class RunOptions(TypedDict, total=False):
    """`progress` gets the candidates, the iterations and the gap so far. They are not private."""

    threads: int
    device: Literal["auto", "cpu", "cuda"]
    solver: Literal["auto", "admm", "factors"]
    progress: Callable[[int, int, float], object]


class GraphOptions(RunOptions, total=False):
    """`nodes` is the public node count. The rest say how to read a file."""

    nodes: int | Literal["file", "secret"]
    strict: bool
    format: str
    separator: str
    columns: Sequence[int | str]
    header: bool
    skip: int
    quote: Literal["double", "none", "multiline"]
    comment: Literal["hash", "percent", "both", "prose", "none"]
    two_sided: bool
    numeric_ids: bool
    missing: object
    list_separator: str
    nonzero: int | str
    id_attribute: str
    group_attribute: str
    end_groups: Sequence[int | str]
    encoding: str
    compression: Literal["none", "gzip", "bzip2", "xz", "zstd"]


class RosterForm(TypedDict, total=False):
    """How to read the file that `groups` names."""

    drop_ungrouped: bool
    group_columns: Sequence[int | str] | None
    group_header: bool | None
    group_separator: str | None
    group_format: str
    group_skip: int
    group_quote: Literal["double", "none", "multiline"]
    group_comment: Literal["hash", "percent", "both", "prose", "none"]
    group_encoding: str
    group_compression: Literal["none", "gzip", "bzip2", "xz", "zstd"]


class RosterFormOptions(GraphOptions, RosterForm, total=False):
    """How to read a graph and its roster."""


def as_text(value: object) -> str:
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if isinstance(value, os.PathLike | bytes):
        return os.fsdecode(value)
    if isinstance(value, Iterable) and not isinstance(value, str):
        return ",".join(map(str, value))
    return str(value)


@functools.cache
def keywords_of(command: str) -> frozenset[str]:
    names = {name.replace("-", "_") for name in _core.option_names(command)}
    return frozenset(names - {*ONE_AT_A_TIME.values()} | {"progress"})


def reading_options(options: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in options.items() if name in keywords_of("read")}


def refusal(message: str, kind: str, *options: str) -> _core.InputError:
    error = _core.InputError(message)
    error.kind, error.options = kind, options
    return error


def require_keywords(options: Mapping[str, Any], command: str) -> None:
    for name in options.keys() - keywords_of(command):
        raise TypeError(f"unexpected keyword argument {name!r}")


def items_of(value: object) -> list[object]:
    """Nothing, unless it is a collection."""
    return [*value] if isinstance(value, Iterable) and not isinstance(value, str | bytes) else []


def make_call(shared: Mapping[str, Any], command: str = "read", **own: object) -> _core.Call:
    """`shared` holds the caller's keywords, and `own` the function's named parameters."""
    require_keywords(shared, command)
    given = {**own, **shared}
    progress = given.pop("progress", None)
    call = _core.Call({}, progress)
    for name, value in given.items():
        if name in ONE_AT_A_TIME and (items := items_of(value)):
            for item in items:
                call.set(ONE_AT_A_TIME[name], str(item))
        elif value is not None:
            call.set(name, as_text(value))
    call.check_for(command)
    return call


def path_bytes(path: Any) -> bytes:
    name = os.fsencode(path)
    if name != b"-":
        os.stat(name)  # Raises the usual error for a missing file.
    return name
