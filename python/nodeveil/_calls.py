"""The public functions. Their options are the tool's, with underscores for dashes."""

import json
import os
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal

from ._graphs import Graph, Loaded, is_path, load, switch
from ._groups import set_groups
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
    Inspection,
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


def roster_form(
    options: Mapping[str, Any], groups: object, secret_groups: Sequence[object] | None
) -> dict[str, Any]:
    """The options that say how to read the roster. None of them may be given in vain."""
    form = {name: value for name, value in options.items() if name.startswith("group_")}
    for name, value in {"secret_groups": secret_groups, **form}.items():
        if groups is None and value is not None:
            raise refusal(f"`{name}` needs `groups`", "option", name, "groups")
    names = [] if secret_groups is None or isinstance(secret_groups, str) else secret_groups
    if any("," in str(name) for name in names):
        raise refusal("a name in secret_groups cannot hold a comma", "option", "secret_groups")
    return form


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
    **options: "Unpack[RosterFormOptions]",
) -> Release:
    """Releases the edge count under pure `epsilon` node differential privacy.

    The degree and density need `nodes`, the public node count. Each call spends `epsilon` again,
    from `ledger` if there is one. The model affects accuracy only. `insecure_seed` voids privacy.
    `cap` is a public bound on the degrees. `groups` is a path, a mapping or a frame of id and
    group. It is public, unless `secret_groups` lists the only names that are.
    """
    require_keywords(options, "estimate")
    layout = roster_form(options, groups, secret_groups)
    # One secret row can turn a roster's "007" into 7, and both must match the file's id.
    meets_file = secret_groups is not None and is_path(graph) and not is_path(groups)
    if meets_file and options.get("numeric_ids") is None and not switch(options, "strict"):
        options["numeric_ids"] = True
    call = make_call(
        {name: value for name, value in options.items() if name not in layout},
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
        secret_groups=secret_groups,
        ledger=ledger,
    )
    loaded = load(call, graph, reading_options(options))
    if groups is not None:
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


def roster_file(
    options: Mapping[str, Any], groups: Path | None, secret_groups: Sequence[object] | None
) -> dict[str, object]:
    roster_form(options, groups, secret_groups)
    return {
        "groups": None if groups is None else path_bytes(groups),
        "secret_groups": secret_groups,
    }


def inspect(
    path: Path,
    *,
    groups: Path | None = None,
    secret_groups: Sequence[object] | None = None,
    **options: "Unpack[RosterFormOptions]",
) -> Inspection:
    """Shows what a file is read as, with warnings about what looks wrong. NOT private."""
    call = make_call(options, "inspect", **roster_file(options, groups, secret_groups))
    fields = json.loads(call.inspect(path_bytes(path)))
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
    roster = roster_file(options, groups, secret_groups)
    call = make_call(options, "convert", output=output, groups_out=groups_out, **roster)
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
