"""A release from a graph that stays in its query engine: its columns, its roster, one snapshot."""

import contextlib
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, NamedTuple

import narwhals.stable.v2 as nw
from narwhals.stable.v2 import col

from . import _core
from ._cores import ENDS, Source, Stage, count_rows, simple_edges
from ._engines import Engine, Lazy, Parquet, engine_of, lazy
from ._frames import places_in
from ._graphs import is_path, node_count, switch
from ._groups import members_of, require_text, secret_names, shown_names
from ._ids import canonical_id, plain_form
from ._options import RunOptions, refusal

LAZY_OPTIONS = {"nodes", "columns", "group_columns", "drop_ungrouped", *RunOptions.__annotations__}
MOST_GROUPS = 100
OPENING = "reading the schema"
TEXTS = (nw.String, nw.Categorical, nw.Enum)
# Some of these are equal under any collation that ignores case, accents, form or padding.
NEAR_TEXTS = ["a", "A", "a ", "\u00e1", "a\u0301"]
OnStage = Callable[[str], object]


class Roster(NamedTuple):
    members: Lazy  # With the columns id and group, which is a place in `names`.
    names: list[str]
    sizes: list[int]
    has_text_ids: bool  # Whatever the type of the graph's ids.


def show_on_terminal(stage: str) -> None:
    if sys.stderr is not None and sys.stderr.isatty():
        print(f"nodeveil: {stage}", file=sys.stderr)


def first_cause(error: BaseException) -> BaseException:
    """In a transaction, an engine's own clean-up fails too."""
    while "transaction is aborted" in str(error) and error.__context__ is not None:
        error = error.__context__
    return error


def stages_of(engine: type[Engine], on_stage: OnStage | None) -> Stage:
    @contextlib.contextmanager
    def stage(name: str) -> Iterator[None]:
        (on_stage or show_on_terminal)(name)
        try:
            yield
        except (_core.InputError, ImportError, MemoryError):
            raise
        except Exception as error:
            # DuckDB turns Ctrl-C into an error of its own.
            if str(error).endswith(("Query interrupted", "Interrupted!")):
                raise KeyboardInterrupt from error
            # Our own checks of the columns and the roster raise these.
            if type(error) in (ValueError, TypeError, FileNotFoundError) and name == OPENING:
                raise
            raise refusal(
                f"{engine.name} failed while {name}: {first_cause(error)}", "source"
            ) from error

    return stage


def two_columns(frame: Lazy, wanted: Any, keyword: str) -> list[str]:
    names = frame.collect_schema().names()
    return [names[place] for place in places_in(names, wanted, keyword)]


def as_id(frame: Lazy, name: str) -> nw.Expr:
    """Empty text becomes null, which is a blank."""
    kind = frame.collect_schema()[name]
    if kind.is_nested() or kind == nw.Object:
        raise refusal(f"the column {name!r} must hold one plain value in each row", "data")
    # An engine may skip its test for NaN where a file's statistics show none among other rows.
    if kind.is_float():
        raise refusal(f"the column {name!r} holds floats. Cast it to whole numbers or text", "data")
    if kind in TEXTS:
        text = col(name).cast(nw.String)
        return nw.when(text != "").then(text)
    return col(name)


def require_one_type(types: Mapping[str, str]) -> None:
    if len(set(types.values())) > 1:
        listed = " and ".join(f"{name} is {kind}" for name, kind in types.items())
        raise refusal(f"ids are compared by their type, but {listed}. Cast them to one", "data")


def require_exact_text(engine: Engine, frame: Lazy) -> None:
    """A join under two collations would match one row to two nodes. This reads no row."""
    for name, kind in frame.collect_schema().items():
        if kind != nw.String:
            continue
        probe = nw.concat([frame.select(name).head(0), engine.upload({name: NEAR_TEXTS})])
        if count_rows(probe.unique()) < len(NEAR_TEXTS):
            message = "with `groups`, text must be compared exactly, and a column has a collation"
            raise refusal(f"{message}. Make its text alike, and remove that", "data", "groups")


def collected(groups: Any, on_stage: OnStage | None = None) -> Any:
    """A lazy roster as a frame in memory. Any other is left as it is."""
    if (kind := engine_of(groups)) is None:
        return groups
    with contextlib.ExitStack() as cleanup, stages_of(kind, on_stage)("fetching the groups"):
        native = Parquet(groups, cleanup).native if kind is Parquet else groups
        return lazy(native).collect().to_native()


def rows_from_memory(
    groups: Any, columns: Any, ids: nw.dtypes.DType, secret: bool
) -> list[tuple[str, Any]]:
    """Each id as the text that the graph's own would be cast to."""
    if is_path(groups):
        message = "beside a lazy graph, `groups` is a frame, a mapping or a path to Parquet"
        raise refusal(message, "option", "groups")
    if not (ids.is_integer() or ids in TEXTS):
        message = "`groups` from memory needs ids that are whole numbers or text. Give a lazy frame"
        raise refusal(message, "option", "groups")
    members = members_of(groups, columns)
    if secret and not ids.is_integer():
        require_text((id_ for id_, _ in members), "beside a lazy graph whose ids are text")
    forms = (canonical_id(id_, True) if ids.is_integer() else plain_form(id_) for id_, _ in members)
    return [
        (str(id_), name) for id_, (_, name) in zip(forms, members, strict=True) if id_ is not None
    ]


def numbered(
    engine: Engine, rows: Lazy, secret: dict[str, str] | None, has_text_ids: bool
) -> Roster:
    """From the columns id and name. `secret` has the secret groups, each with the name to show."""
    rows = rows.drop_nulls()
    if secret is not None:
        is_named = col("name").is_in([*secret])
        rows = rows.with_columns(name=nw.when(is_named).then(col("name")).otherwise(nw.lit("")))
    rows = engine.keep(rows.unique())
    if count_rows(rows.select("id").unique()) < count_rows(rows):
        raise refusal("`groups` gives an id two groups", "data", "groups")
    by_name = rows.group_by("name").agg(size=nw.len())
    sizes = dict(by_name.head(MOST_GROUPS + 1).collect().rows())
    names = {name: name for name in sorted(sizes, key=str.encode)} if secret is None else secret
    if not 1 <= len(names) <= MOST_GROUPS:
        message = (
            f"`groups` has {'too many' if names else 'no'} groups. A table takes 1 to {MOST_GROUPS}"
        )
        raise refusal(message, "data", "groups")
    places = engine.upload({"name": [*names], "group": [*map(str, range(len(names)))]})
    members = rows.join(places, on="name").select("id", col("group").cast(nw.Int64))
    return Roster(members, [*names.values()], [sizes.get(name, 0) for name in names], has_text_ids)


class Preparation:
    """The steps before the first draw. None of them costs any epsilon."""

    def __init__(self, engine: Engine, options: Mapping[str, Any]) -> None:
        self._engine, self._options = engine, options
        frame = lazy(engine.native)
        ends = two_columns(frame, options.get("columns"), "columns")
        self._types = {repr(end): engine.declared_type(engine.native, end) for end in ends}
        require_one_type(self._types)
        self._id_kind = frame.collect_schema()[ends[0]]
        self._rows = frame.select(one=as_id(frame, ends[0]), other=as_id(frame, ends[1]))

    def roster_rows(
        self, groups: Any, secret: Iterable[object] | None
    ) -> tuple[Lazy, dict[str, str] | None, bool]:
        """Its ids and names, any secret names, and whether the ids are text."""
        engine, columns = self._engine, self._options.get("group_columns")
        require_exact_text(engine, self._rows)
        if not engine.holds(groups):
            rows = rows_from_memory(collected(groups), columns, self._id_kind, secret is not None)
            names = shown_names((name for _, name in rows), secret, True, False)
            table = {"id": [id_ for id_, _ in rows], "name": [name or "" for name in names]}
            shown = (
                None
                if secret is None
                else {name: name for name in secret_names(secret, True).values()}
            )
            return engine.upload(table).filter(col("name") != ""), shown, True
        native = engine.open(groups) if isinstance(engine, Parquet) else groups
        frame = lazy(native)
        id_, name = two_columns(frame, columns, "group_columns")
        engine.declared_type(native, name)
        require_one_type(
            {
                "the graph's id": [*self._types.values()][0],
                "the roster's": engine.declared_type(native, id_),
            }
        )
        kind = frame.collect_schema()[name]
        if not (kind.is_integer() or kind in TEXTS):
            raise refusal(
                f"the groups in {name!r} must be text or whole numbers. Cast them", "data", "groups"
            )
        rows_ = frame.select(id=as_id(frame, id_), name=as_id(frame, name).cast(nw.String))
        require_exact_text(engine, rows_)
        return rows_, None if secret is None else secret_names(secret, kind.is_integer()), False

    def snapshot(self, roster: Roster | None, secret: bool) -> Lazy:
        edges = simple_edges(self._rows.drop_nulls())
        if roster is None:
            return self._engine.keep(edges)
        for end in ENDS:
            key = col(end).cast(nw.String) if roster.has_text_ids else col(end)
            members = roster.members.rename({"group": f"{end}_group"})
            edges = edges.with_columns(id=key).join(members, on="id", how="left").drop("id")
        if secret or switch(self._options, "drop_ungrouped"):
            return self._engine.keep(edges.drop_nulls())
        edges = self._engine.keep(edges)
        if count_rows(edges.filter(col("low_group").is_null() | col("high_group").is_null())):
            raise refusal(
                "the graph has an id that `groups` lacks, and a public roster must list everyone. "
                "Give `drop_ungrouped` or `secret_groups` to leave such people out",
                "data",
                "groups",
                "drop_ungrouped",
                "secret_groups",
            )
        return edges


class OptionsAreValid(Exception):
    pass


class NoSource:
    """Stands in for a source, so that the engine checks every option before any query runs."""

    def busiest(self, nodes: int) -> None:
        raise OptionsAreValid


def estimate_lazily(
    call: _core.Call,
    graph: Any,
    kind: type[Engine],
    options: Mapping[str, Any],
    groups: Any,
    secret_groups: Iterable[object] | None,
    on_stage: OnStage | None,
) -> str:
    for name in sorted(
        {name for name, value in options.items() if value is not None} - LAZY_OPTIONS
    ):
        raise refusal(f"`{name}` is not for a lazy graph. Do its work in the query", "option", name)
    if groups is None and switch(options, "drop_ungrouped"):
        raise refusal("`drop_ungrouped` needs `groups`", "option", "drop_ungrouped", "groups")
    nodes = node_count(options.get("nodes"), False)
    with contextlib.suppress(OptionsAreValid):
        call.estimate_from_source(NoSource(), [], [], False)

    stage, secret = stages_of(kind, on_stage), secret_groups is not None
    with contextlib.ExitStack() as cleanup:
        with stage(OPENING):
            engine = (
                Parquet(graph, cleanup, options.get("threads"))
                if kind is Parquet
                else kind(graph, cleanup)
            )
            steps = Preparation(engine, options)
            rows = None if groups is None else steps.roster_rows(groups, secret_groups)
        roster = None
        if rows is not None:
            with stage("numbering the groups"):
                roster = numbered(engine, *rows)
        with stage("finding the distinct edges"):
            edges = steps.snapshot(roster, secret)
        names, sizes = (roster.names, roster.sizes) if roster else ([], [])
        with stage("counting the degrees"):
            source = Source(engine, edges, len(names), stage)
            if nodes is not None and count_rows(source.degrees) > nodes:
                raise refusal(f"the graph has more nodes than `nodes={nodes}`", "data", "nodes")
        return call.estimate_from_source(source, names, sizes, secret)
