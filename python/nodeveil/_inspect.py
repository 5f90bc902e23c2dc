"""Shows what a file or a graph in memory is read as."""

import json
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from ._frames import as_frame
from ._graphs import Loaded, is_path, load
from ._groups import give_groups, roster_form
from ._options import RosterFormOptions, make_call, path_bytes, reading_options, require_keywords
from ._results import Group, Inspection
from ._surveys import survey_warnings

if TYPE_CHECKING:
    from typing_extensions import Unpack


def with_labels(fields: dict[str, Any], graph: Loaded) -> None:
    """The engine knows a graph in memory by its node numbers."""
    if (labels := graph.labels) is None:
        return
    fields["first_edges"] = [
        [str(labels[int(end)]) for end in edge] for edge in fields["first_edges"]
    ]
    for node in fields["busiest_nodes"]:
        node["name"] = str(labels[int(node["name"])])


def fields_in_memory(
    graph: object,
    groups: object,
    secret_groups: Sequence[object] | None,
    options: Mapping[str, Any],
) -> dict[str, Any]:
    layout = roster_form(options, groups, secret_groups, graph)
    call = make_call(
        {name: value for name, value in options.items() if name not in layout},
        "inspect",
        secret_groups=secret_groups,
    )
    loaded = load(call, graph, reading_options(options), counts_ids=True)
    loaded = give_groups(call, loaded, groups, layout, secret_groups, shows_unlisted=True)
    fields: dict[str, Any] = json.loads(call.inspect_graph(loaded.handle))
    with_labels(fields, loaded)
    if loaded.id_count is not None and not options.get("drop_ungrouped"):
        fields["nodes"] = loaded.public_nodes or loaded.id_count
    if frame := as_frame(graph):
        fields["column_names"] = [*map(str, frame.names)]
        fields["warnings"] += survey_warnings(frame, options)
    return fields


def inspect(
    path: object,
    *,
    groups: object = None,
    secret_groups: Sequence[object] | None = None,
    **options: "Unpack[RosterFormOptions]",
) -> Inspection:
    """Shows what a graph is read as, with warnings about what looks wrong. NOT private.

    `path` and `groups` are anything that `estimate` takes.
    """
    require_keywords(options, "inspect")
    if is_path(path) and (groups is None or is_path(groups)):
        roster_form(options, groups, secret_groups)
        roster = None if groups is None else path_bytes(groups)
        call = make_call(options, "inspect", groups=roster, secret_groups=secret_groups)
        fields = json.loads(call.inspect(path_bytes(path)))
    else:
        fields = fields_in_memory(path, groups, secret_groups, options)
    del fields["private"]
    fields["first_edges"] = [*map(tuple, fields["first_edges"])]
    fields["busiest_nodes"] = [(one["name"], one["degree"]) for one in fields["busiest_nodes"]]
    fields["groups"] = [Group(**one) for one in fields.get("groups", ())]
    frozen: dict[str, Any] = {
        key: tuple(value) if isinstance(value, list) else value for key, value in fields.items()
    }
    return Inspection(**frozen)
