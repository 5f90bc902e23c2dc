"""The public functions. Their options are the tool's, with underscores for dashes."""

import json
import os
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, Literal

from ._graphs import Graph, Loaded, load
from ._groups import set_groups
from ._options import GraphOptions, Model, Path, make_call, path_bytes
from ._results import (
    Bracket,
    Charge,
    Inspection,
    Ledger,
    LowerBound,
    Plan,
    Release,
    RobustEstimate,
    Suspect,
)

if TYPE_CHECKING:
    from typing_extensions import Unpack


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
    confidence: float | None = None,
    cap: int | None = None,
    groups: object = None,
    secret_groups: Sequence[object] | None = None,
    group_columns: Sequence[int | str] | None = None,
    group_header: bool | None = None,
    group_separator: str | None = None,
    ledger: Path | None = None,
    **options: "Unpack[GraphOptions]",
) -> Release:
    """Releases the edge count under pure `epsilon` node differential privacy.

    The degree and density need `nodes`, the public node count. Each call spends `epsilon` again,
    from `ledger` if there is one. The model affects accuracy only. `insecure_seed` voids privacy.
    `cap` is a public bound on the degrees. `groups` is a path, a mapping or a frame of id and
    group. It is public, unless `secret_groups` lists the only names that are.
    """
    names = [] if secret_groups is None or isinstance(secret_groups, str) else secret_groups
    if any("," in str(name) for name in names):
        raise ValueError("a name in secret_groups cannot hold a comma")
    call = make_call(
        options,
        epsilon=epsilon,
        model=model,
        spread=spread,
        corruption=corruption,
        algorithm=algorithm,
        constants=constants,
        insecure_seed=insecure_seed,
        confidence=confidence,
        cap=cap,
        secret_groups=secret_groups,
        ledger=ledger,
    )
    if ledger is not None and (left := read_ledger(ledger).remaining) < epsilon:
        raise ValueError(f"the ledger has too little budget left: {left:g} remains")
    loaded = load(call, graph, options)
    if groups is not None:
        layout = {
            "group_columns": group_columns,
            "group_header": group_header,
            "group_separator": group_separator,
        }
        loaded = set_groups(call, loaded, groups, layout, secret_groups)
    return Release.from_fields(json.loads(call.estimate(loaded.handle)))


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
    loaded, labels, *_ = load(call, graph, options, needs_nodes=True)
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
    scores = json.loads(call.score(load(call, graph, options, needs_nodes=True).handle))["scores"]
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
    cap: int | None = None,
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
        cap=cap,
    )
    fields = json.loads(call.plan())
    return Plan(
        lower_bounds=tuple(LowerBound(**one) for one in fields.pop("lower_bounds")), **fields
    )


def inspect(path: Path, **options: "Unpack[GraphOptions]") -> Inspection:
    """Shows what a file is read as, with warnings about what looks wrong. NOT private."""
    fields = json.loads(make_call(options).inspect(path_bytes(path)))
    del fields["private"]
    fields["first_edges"] = map(tuple, fields["first_edges"])
    fields["busiest_nodes"] = [(one["name"], one["degree"]) for one in fields["busiest_nodes"]]
    for key in fields.keys() & {
        "first_edges",
        "busiest_nodes",
        "column_names",
        "columns",
        "warnings",
    }:
        fields[key] = tuple(fields[key])
    return Inspection(**fields)


def generate(
    *,
    nodes: int,
    degree: float,
    seed: int,
    model: Literal["erdos-renyi", "power-law", "blocks"] = "erdos-renyi",
    exponent: float | None = None,
    blocks: int | None = None,
    ratio: float | None = None,
    attack: Literal["hubs", "cut-off", "clique"] | None = None,
    corruption: float | None = None,
    hub_degree: int | None = None,
) -> Graph:
    """Draws a random graph, with a share `corruption` of its nodes forged by any `attack`."""
    call = make_call(
        {},
        nodes=nodes,
        degree=degree,
        seed=seed,
        random_model=model,
        exponent=exponent,
        blocks=blocks,
        ratio=ratio,
        attack=attack,
        corruption=corruption,
        hub_degree=hub_degree,
    )
    return Graph(Loaded(call.generate(), range(nodes)))


def as_ledger(text: str) -> Ledger:
    fields = json.loads(text)
    releases = tuple(
        Charge(**{**one, "result": one["result"] and Release.from_fields(one["result"])})
        for one in fields.pop("releases")
    )
    return Ledger(releases=releases, **fields)


def create_ledger(path: Path, budget: float) -> Ledger:
    """Makes a ledger, which `estimate(ledger=path)` spends from. It never overwrites a file."""
    return as_ledger(make_call({}, budget=budget).create_ledger(os.fsencode(path)))


def read_ledger(path: Path) -> Ledger:
    """Lists the budget, and each release that was charged to it."""
    return as_ledger(make_call({}).read_ledger(os.fsencode(path)))
