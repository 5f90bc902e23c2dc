"""Options are the tool's, with underscores for dashes. They reach the engine as text."""

import os
from collections.abc import Callable, Iterable, Sequence
from typing import Any, Literal, TypedDict

import numpy as np

from . import _core

Model = Literal["any", "inhomogeneous", "erdos-renyi"]
Path = str | os.PathLike[str]


class RunOptions(TypedDict, total=False):
    """`progress` gets the candidates, the iterations and the gap so far. They are not private."""

    threads: int
    device: Literal["auto", "cpu", "cuda"]
    solver: Literal["auto", "admm", "factors"]
    progress: Callable[[int, int, float], object]


class GraphOptions(RunOptions, total=False):
    """`nodes` is the public node count. The rest say how to read a file."""

    nodes: int | Literal["file", "secret"]
    format: str
    separator: str
    columns: Sequence[int | str]
    header: bool
    skip: int
    quote: Literal["double", "none", "multiline"]
    comment: Literal["hash", "percent", "both", "prose", "none"]
    two_sided: bool
    numeric_ids: bool
    missing: str
    encoding: str
    compression: Literal["none", "gzip", "bzip2", "xz", "zstd"]


def as_text(value: object) -> str:
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, Iterable) and not isinstance(value, str):
        return ",".join(map(str, value))
    return str(value)


def make_call(shared: Any, allowed: Any = GraphOptions, **own: object) -> _core.Call:
    for name in shared.keys() - allowed.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {name!r}")
    given = {**shared, **own}
    progress = given.pop("progress", None)
    return _core.Call(
        {name: as_text(value) for name, value in given.items() if value is not None}, progress
    )


def path_bytes(path: Any) -> bytes:
    name = os.fsencode(path)
    if name != b"-":
        os.stat(name)  # Raises the usual error for a missing file.
    return name
