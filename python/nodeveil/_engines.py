"""The little that each query engine needs beyond Narwhals. None is imported unless it is used."""

import contextlib
import glob
import importlib
import os
import sys
import tempfile
import uuid
from collections.abc import Callable
from typing import Any

import narwhals.stable.v2 as nw

from ._frames import is_a
from ._options import refusal

Lazy = nw.LazyFrame[Any]
Columns = dict[str, list[str]]
# With this much, and the rest spilled to disk, the whole process stays under 4 GB.
PARQUET_MEMORY = "2560MiB"
# With fewer, DuckDB lets each thread's hash table grow, and a billion edges ran it out of memory.
LEAST_THREADS = 3


def imported(module: str, extra: str) -> Any:
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise ImportError(f"this needs {module}: pip install 'nodeveil[{extra}]'") from error


def unique_name() -> str:
    return f"nodeveil_{uuid.uuid4().hex}"


def lazy(native: Any) -> Lazy:
    frame: Lazy = nw.from_native(native)
    return frame


class Engine:
    """All that it makes is gone when `cleanup` ends."""

    name: str

    def __init__(self, native: Any, cleanup: contextlib.ExitStack) -> None:
        self.native = native
        self._cleanup = cleanup

    def at_end(self, drop: Callable[..., object], *arguments: object) -> None:
        """After a failure, a second one in `drop` must not hide the cause."""

        def run(failure: object, *_: object) -> None:
            with contextlib.suppress(Exception) if failure else contextlib.nullcontext():
                drop(*arguments)

        self._cleanup.push(run)

    def holds(self, source: Any) -> bool:
        """Whether one query can join this to the graph."""
        return engine_of(source) is type(self)

    def declared_type(self, native: Any, column: str) -> str:
        raise NotImplementedError

    def keep(self, frame: Lazy) -> Lazy:
        """Runs the query once. No later query on the result reads its input again."""
        raise NotImplementedError

    def upload(self, columns: Columns) -> Lazy:
        raise NotImplementedError


class DuckDb(Engine):
    name = "DuckDB"

    def __init__(self, native: Any, cleanup: contextlib.ExitStack) -> None:
        super().__init__(native, cleanup)
        # It stands for the connection, even once the user's own tables are gone. From DuckDB 2 a
        # SELECT would still refer to them, and before that a CALL returns nothing.
        called = self._run(native, "CALL range(1)")
        self._one_row = self._run(native if called is None else called, "SELECT 1")

    def declared_type(self, native: Any, column: str) -> str:
        return str(native.types[native.columns.index(column)])

    def holds(self, source: Any) -> bool:
        if engine_of(source) is not DuckDb:
            return False
        try:
            self._one_row.cross(source.set_alias(unique_name()))
        except sys.modules["duckdb"].Error:  # It is of another connection.
            return False
        return True

    @staticmethod
    def _run(relation: Any, statement: str) -> Any:
        """A relation's connection is reached only through a view of it, which is {0}."""
        view = unique_name()
        try:
            return relation.query(view, statement.format(view))
        finally:
            with contextlib.suppress(sys.modules["duckdb"].Error):
                relation.query(view, f"DROP VIEW {view}")

    def keep(self, frame: Lazy) -> Lazy:
        table = unique_name()
        self._run(frame.to_native(), f"CREATE TEMP TABLE {table} AS FROM {{0}}")
        self.at_end(self._run, self._one_row, f"DROP TABLE {table}")
        return lazy(self._run(self._one_row, f"FROM {table}"))

    def upload(self, columns: Columns) -> Lazy:
        duckdb = sys.modules["duckdb"]
        lists = (
            duckdb.FunctionExpression(
                "unnest", duckdb.ConstantExpression(values).cast("VARCHAR[]")
            ).alias(name)
            for name, values in columns.items()
        )
        return lazy(self._one_row.select(*lists))


class Spark(Engine):
    name = "Spark"

    def holds(self, source: Any) -> bool:
        return super().holds(source) and source.sparkSession is self.native.sparkSession

    def declared_type(self, native: Any, column: str) -> str:
        return str(dict(native.dtypes)[column])

    def keep(self, frame: Lazy) -> Lazy:
        # A cache would read the input again after a loss. Two copies outlive any one worker.
        level = imported("pyspark.storagelevel", "spark").StorageLevel.MEMORY_AND_DISK_2
        kept = frame.to_native().localCheckpoint(eager=True, storageLevel=level)
        # Spark Connect frees a checkpoint once nothing refers to it.
        if frame.implementation.is_pyspark():
            self.at_end(kept._jdf.queryExecution().logical().rdd().unpersist, True)
        return lazy(kept)

    def upload(self, columns: Columns) -> Lazy:
        return lazy(self.native.sparkSession.createDataFrame(arrow_table(columns)))


class Polars(Engine):
    name = "Polars"

    def declared_type(self, native: Any, column: str) -> str:
        return str(native.collect_schema()[column])

    def keep(self, frame: Lazy) -> Lazy:
        return frame.collect().lazy()

    def upload(self, columns: Columns) -> Lazy:
        return nw.from_dict(columns, dict.fromkeys(columns, nw.String()), backend="polars").lazy()


class Ibis(Engine):
    name = "Ibis"

    def holds(self, source: Any) -> bool:
        return super().holds(source) and source.get_backend() is self.native.get_backend()

    def declared_type(self, native: Any, column: str) -> str:
        return str(native.schema()[column].copy(nullable=True))

    def keep(self, frame: Lazy) -> Lazy:
        name = unique_name()
        kept = self.native.get_backend().create_table(name, frame.to_native(), temp=True)
        self.at_end(self._drop, "TABLE", name)
        return lazy(kept)

    def upload(self, columns: Columns) -> Lazy:
        table = sys.modules["ibis"].memtable(arrow_table(columns))
        # DuckDB holds a table from memory as a view.
        kind = "VIEW" if self.native.get_backend().name == "duckdb" else "TABLE"
        self.at_end(self._drop, kind, table.get_name())
        return lazy(table)

    def _drop(self, kind: str, name: str) -> None:
        backend = self.native.get_backend()
        if not hasattr(backend, "raw_sql"):
            backend.drop_table(name, force=True)
            return
        # With some versions of SQLGlot, Ibis's own statement lacks the name.
        quoted = sys.modules["sqlglot"].to_identifier(name, quoted=True).sql(backend.dialect)
        backend.raw_sql(f"DROP {kind} IF EXISTS {quoted}")


class Parquet(DuckDb):
    """Files, in a DuckDB of their own, which spills to a folder that only this user can read."""

    def __init__(self, path: Any, cleanup: contextlib.ExitStack, threads: Any = None) -> None:
        settings = {
            "memory_limit": PARQUET_MEMORY,
            "preserve_insertion_order": False,
            "temp_directory": cleanup.enter_context(
                tempfile.TemporaryDirectory(prefix="nodeveil-")
            ),
        }
        if threads or len(os.sched_getaffinity(0)) < LEAST_THREADS:
            settings["threads"] = int(threads or LEAST_THREADS)
        duckdb = imported("duckdb", "duckdb")
        self._connection = cleanup.enter_context(duckdb.connect(config=settings))
        self._connection.execute("SET enable_progress_bar = false")
        self._mixed: dict[int, set[str]] = {}
        super().__init__(self.open(path), cleanup)

    def holds(self, source: Any) -> bool:
        return is_parquet(source)

    def open(self, path: Any) -> Any:
        patterns = patterns_of(os.fsdecode(path))
        relation = self._connection.read_parquet(patterns)
        mixed = self._connection.execute(
            "SELECT lower(name) FROM parquet_schema(?) GROUP BY ALL "
            "HAVING count(DISTINCT duckdb_type) > 1",
            [patterns],
        )
        self._mixed[id(relation)] = {name for (name,) in mixed.fetchall()}
        return relation

    def declared_type(self, native: Any, column: str) -> str:
        # DuckDB would cast every file to the first one's type, and so join "007" with 7.
        if column.lower() in self._mixed[id(native)]:
            raise refusal(f"the files give the column {column!r} different types", "data")
        return super().declared_type(native, column)


def patterns_of(path: str) -> list[str]:
    """A folder gives all its files, but for those that Spark and Hive hide with _ or a dot."""
    if not os.path.isdir(path):
        if not os.path.exists(path) and (glob.has_magic(path) or "://" in path):
            return [path]
        os.stat(path)  # Raises the usual error for a missing file.
        return [glob.escape(path)]
    files = []
    for folder, inside, names in os.walk(path, followlinks=True):
        inside[:] = [name for name in inside if not name.startswith(("_", "."))]
        files += [os.path.join(folder, name) for name in names if not name.startswith(("_", "."))]
    if not files:
        raise refusal(f"the folder {path} holds no Parquet files", "file")
    return [*map(glob.escape, sorted(files))]


def arrow_table(columns: Columns) -> Any:
    pyarrow = importlib.import_module("pyarrow")
    return pyarrow.table(
        {name: pyarrow.array(values, "string") for name, values in columns.items()}
    )


def is_parquet(source: object) -> bool:
    """By its name alone. A pattern that names no file is for Parquet too."""
    if not isinstance(source, str | os.PathLike):
        return False
    name = os.fsdecode(source).rstrip("/")
    if name.lower().endswith((".parquet", ".pq")) or os.path.isdir(name):
        return True
    return "*" in name and not os.path.exists(name)


def engine_of(source: object) -> type[Engine] | None:
    """None for a graph that is in memory, or in any other file."""
    if is_parquet(source):
        return Parquet
    for module, kind, engine in (
        ("duckdb", "DuckDBPyRelation", DuckDb),
        ("polars", "LazyFrame", Polars),
        ("ibis", "Table", Ibis),
        ("pyspark.sql", "DataFrame", Spark),
    ):
        if is_a(source, module, kind):
            return engine
    return None
