"""The public functions. Their options are the tool's, with underscores for dashes."""

import json
import os
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any, Literal, TypedDict

import numpy as np

from . import _core
from ._graphs import load, path_bytes
from ._results import Block, Bracket, LowerBound, Plan, Release, RobustEstimate, Solution, Suspect

if TYPE_CHECKING:
    from typing_extensions import Unpack

Model = Literal["any", "inhomogeneous", "erdos-renyi"]


class RunOptions(TypedDict, total=False):
    """`progress` gets the candidates, the iterations and the gap so far. They are not private."""

    threads: int
    device: Literal["auto", "cpu", "cuda"]
    solver: Literal["auto", "admm", "factors"]
    progress: Callable[[int, int, float], object]


class GraphOptions(RunOptions, total=False):
    """`nodes` is the public node count. The rest say how to read a file."""

    nodes: int | Literal["file"]
    format: str
    separator: str
    columns: Sequence[int | str]
    header: bool
    skip: int
    quote: Literal["double", "none", "multiline"]
    comment: Literal["hash", "percent", "both", "prose", "none"]
    two_sided: bool
    encoding: str
    compression: Literal["none", "gzip", "bzip2", "xz", "zstd"]


def as_text(value: object) -> str:
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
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


def estimate(
    graph: object,
    epsilon: float,
    *,
    model: Model = "any",
    spread: float | None = None,
    corruption: float | None = None,
    algorithm: Literal["joint", "two-stage", "coarse"] = "joint",
    constants: Literal["tuned", "paper"] = "tuned",
    insecure_seed: int | None = None,
    **options: "Unpack[GraphOptions]",
) -> Release:
    """Releases the edge count under pure `epsilon` node differential privacy.

    Give `nodes`, the public node count, unless the graph is a file that declares its own. Each call
    spends `epsilon` again. The model affects accuracy only. `insecure_seed` voids privacy.
    """
    call = make_call(
        options,
        epsilon=epsilon,
        model=model,
        spread=spread,
        corruption=corruption,
        algorithm=algorithm,
        constants=constants,
        insecure_seed=insecure_seed,
    )
    fields = json.loads(call.estimate(load(call, graph, options.get("nodes"))[0]))
    return Release(warnings=tuple(fields.pop("warnings", ())), **fields)


def robust(
    graph: object,
    *,
    model: Literal["inhomogeneous", "erdos-renyi"],
    corruption: float,
    spread: float | None = None,
    algorithm: Literal["two-stage", "coarse"] = "two-stage",
    time_limit: float | None = None,
    **options: "Unpack[GraphOptions]",
) -> RobustEstimate:
    """Estimates the density before a share `corruption` of the nodes was forged. NOT private."""
    call = make_call(
        options,
        guess=True,
        model=model,
        corruption=corruption,
        spread=spread,
        algorithm=algorithm,
        time_limit=time_limit,
    )
    loaded, labels = load(call, graph, options.get("nodes"))
    fields = json.loads(call.robust(loaded))
    del fields["private"]

    def label(name: Any) -> Any:
        if labels is None:
            return name
        return labels[int(name)] if int(name) < len(labels) else None

    suspects = [
        Suspect(name=label(one["name"]), weight=one["weight"]) for one in fields.pop("suspects")
    ]
    return RobustEstimate(suspects=tuple(suspects), **fields)


def score(
    graph: object,
    *,
    cap: float | None = None,
    discount: float | None = None,
    edges: float | Iterable[float] | None = None,
    tolerance: float | None = None,
    degree: float | Iterable[float] | None = None,
    gap: float | None = None,
    time_limit: float | None = None,
    **options: "Unpack[GraphOptions]",
) -> list[Bracket]:
    """Brackets the scores of `edges` at a `cap`, or `degree` at a `tolerance`. NOT private."""
    call = make_call(
        options,
        guess=True,
        cap=cap,
        discount=discount,
        edges=edges,
        tolerance=tolerance,
        degree=degree,
        gap=gap,
        time_limit=time_limit,
    )
    scores = json.loads(call.score(load(call, graph, options.get("nodes"))[0]))["scores"]
    return [Bracket(lower=one["lower"], upper=one["upper"]) for one in scores]


def plan(
    *,
    nodes: int,
    degree: float,
    epsilon: float | None = None,
    target_error: float | None = None,
    confidence: float | None = None,
    model: Model = "any",
    spread: float | None = None,
    corruption: float | None = None,
) -> Plan:
    """Forecasts the error at `epsilon`, or finds the epsilon for `target_error`. Reads no data."""
    call = make_call(
        {},
        nodes=nodes,
        degree=degree,
        epsilon=epsilon,
        target_error=target_error,
        confidence=confidence,
        model=model,
        spread=spread,
        corruption=corruption,
    )
    fields = json.loads(call.plan())
    return Plan(
        lower_bounds=tuple(LowerBound(**one) for one in fields.pop("lower_bounds")), **fields
    )


def solve(
    path: str | os.PathLike[str],
    *,
    accuracy: float | None = None,
    time_limit: float | None = None,
    **options: "Unpack[RunOptions]",
) -> Solution:
    """Solves an SDP in the SDPA sparse format. At `time_limit` it returns the best point so far."""
    call = make_call(options, RunOptions, accuracy=accuracy, time_limit=time_limit)
    fields = json.loads(call.solve(path_bytes(path)))

    def block(one: Any) -> Block:
        shape = (one["order"],) * (1 if one["diagonal"] else 2)
        return Block(slack=np.reshape(one["slack"], shape), dual=np.reshape(one["dual"], shape))

    blocks = tuple(map(block, fields.pop("blocks")))
    return Solution(variables=np.array(fields.pop("variables")), blocks=blocks, **fields)
