"""The public functions. Their options are the tool's, with underscores for dashes."""

import json
import os
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, Literal

from ._engines import engine_of
from ._graphs import Graph, Loaded, is_path, load, switch
from ._groups import give_groups, roster_form
from ._lazy import OnStage, collected, estimate_lazily
from ._options import (
    GraphOptions,
    Model,
    Path,
    RosterForm,
    RosterFormOptions,
    make_call,
    path_bytes,
    reading_options,
    refusal,
    require_keywords,
)
from ._results import (
    Bracket,
    Charge,
    Conversion,
    Ledger,
    LowerBound,
    Plan,
    Reach,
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
    ledger: Path | None = None,
    certify_on: Literal["host", "gpu"] | None = None,
    on_stage: OnStage | None = None,
    **options: "Unpack[RosterFormOptions]",
) -> Release:
    """Releases the edge count under pure `epsilon` node differential privacy.

    The degree and density need `nodes`, the public node count. Each call spends `epsilon` again,
    from `ledger` if there is one. The model affects accuracy only. `insecure_seed` voids privacy.
    `cap` is a public bound on the degrees. `groups` is a path, a mapping or a frame of id and
    group. It is public, unless `secret_groups` lists the only names that are.
    `group_attribute` and `end_groups` take the groups from the graph itself.
    With `certify_on="gpu"`, privacy also rests on the GPU and its driver.
    A lazy frame, or a path to Parquet, stays in its engine, and `on_stage` hears of each query.
    """
    require_keywords(options, "estimate")
    if isinstance(secret_groups, Iterator):
        secret_groups = [*secret_groups]
    layout = roster_form(options, groups, secret_groups, graph)
    engine = engine_of(graph)
    if engine is None:
        groups = collected(groups, on_stage)
    # One secret row can turn a roster's "007" into 7, and both must match the file's id.
    in_memory = groups is not None and not is_path(groups)
    meets_file = secret_groups is not None and is_path(graph) and in_memory and engine is None
    if meets_file and options.get("numeric_ids") is None and not switch(options, "strict"):
        options["numeric_ids"] = True
    # A lazy graph's columns and groups are settled in its query.
    own = {*layout} if engine is None else {*layout, "columns", "drop_ungrouped"}
    call = make_call(
        {name: value for name, value in options.items() if name not in own},
        "estimate",
        epsilon=epsilon,
        model=model,
        spread=spread,
        corruption=corruption,
        algorithm=algorithm,
        constants=constants,
        insecure_seed=insecure_seed,
        confidence=confidence,
        cap=cap,
        secret_groups=secret_groups if engine is None else None,
        ledger=ledger,
        certify_on=certify_on,
    )
    if engine is not None:
        fields = estimate_lazily(call, graph, engine, options, groups, secret_groups, on_stage)
        return Release.from_fields(json.loads(fields))
    loaded = load(call, graph, reading_options(options))
    if loaded.is_frame and loaded.has_own_groups and groups is None and secret_groups is None:
        message = (
            "`end_groups` lists only those who have an edge, so a release needs `secret_groups`"
        )
        raise refusal(message, "option", "end_groups", "secret_groups")
    loaded = give_groups(call, loaded, groups, layout, secret_groups)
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
        "robust",
        guess=True,
        model=model,
        corruption=corruption,
        spread=spread,
        algorithm=algorithm,
        time_limit=time_limit,
    )
    loaded, labels, *_ = load(call, graph, reading_options(options), needs_nodes=True)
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
        "score",
        guess=True,
        cap=cap,
        discount=discount,
        edges=edges,
        tolerance=tolerance,
        degree=degree,
        gap=gap,
        time_limit=time_limit,
    )
    loaded = load(call, graph, reading_options(options), needs_nodes=True)
    scores = json.loads(call.score(loaded.handle))["scores"]
    return [Bracket(lower=one["lower"], upper=one["upper"]) for one in scores]


def plan(
    *,
    nodes: int | None = None,
    degree: float,
    epsilon: float | None = None,
    target_error: float | None = None,
    confidence: float | None = None,
    model: Model = "any",
    spread: float | None = None,
    corruption: float | None = None,
    cap: int | None = None,
    groups: Path | None = None,
    group_sizes: Sequence[int] | None = None,
    secret_groups: Sequence[object] | None = None,
    max_degree: int | None = None,
    **options: "Unpack[RosterForm]",
) -> Plan:
    """Forecasts the error at `epsilon`, or finds the epsilon for `target_error`. Reads no graph.

    With `group_sizes`, or a roster's file as `groups`, it forecasts a table, and needs no `nodes`.
    """
    if nodes is not None and groups is not None:
        raise refusal("`groups` gives the node count, so leave out `nodes`", "option", "nodes")
    call = make_call(
        options,
        "plan",
        groups=None if groups is None else path_bytes(groups),
        group_sizes=group_sizes,
        secret_groups=secret_groups,
        max_degree=max_degree,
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
    fields["interval"] = Reach(**fields["interval"])
    return Plan(
        lower_bounds=tuple(LowerBound(**one) for one in fields.pop("lower_bounds")), **fields
    )


def convert(
    path: Path,
    output: Path,
    *,
    groups: Path | None = None,
    groups_out: Path | None = None,
    secret_groups: Sequence[object] | None = None,
    **options: "Unpack[RosterFormOptions]",
) -> Conversion:
    """Writes what `inspect` reads as strict CSV, for `estimate(strict=True)`. NOT private."""
    roster_form(options, groups, secret_groups)
    call = make_call(
        options,
        "convert",
        output=output,
        groups_out=groups_out,
        groups=None if groups is None else path_bytes(groups),
        secret_groups=secret_groups,
    )
    fields = json.loads(call.convert(path_bytes(path)))
    del fields["private"]
    return Conversion(warnings=tuple(fields.pop("warnings")), **fields)


Attack = Literal[
    "hubs", "cut-off", "clique", "near-clique", "block", "island", "cliques", "log-normal", "aimed"
]


def generate(
    *,
    nodes: int,
    degree: float,
    seed: int,
    model: Literal["erdos-renyi", "power-law", "blocks"] = "erdos-renyi",
    exponent: float | None = None,
    blocks: int | None = None,
    ratio: float | None = None,
    attack: Attack | None = None,
    corruption: float | None = None,
    hub_degree: int | None = None,
    attack_shape: float | None = None,
) -> Graph:
    """Draws a random graph, with a share `corruption` of its nodes forged by any `attack`."""
    call = make_call(
        {},
        "generate",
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
        attack_shape=attack_shape,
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
    return as_ledger(make_call({}, "ledger_create", budget=budget).create_ledger(os.fsencode(path)))


def read_ledger(path: Path) -> Ledger:
    """Lists the budget, and each release that was charged to it."""
    return as_ledger(make_call({}).read_ledger(os.fsencode(path)))
