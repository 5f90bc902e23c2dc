"""Releases from lazy frames and Parquet files. tests/spark has the same for a cluster."""

import itertools
import os
import signal
import tempfile
import threading

import duckdb
import ibis
import nodeveil
import numpy as np
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from lazy_checks import NAMES, check_core, check_counts, check_tables, heavy_tailed, roster

EXACT = {"epsilon": 1e7, "cap": 50}
OBJECTS = "SELECT table_name FROM information_schema.tables WHERE table_name NOT LIKE 'given%'"


@pytest.fixture(params=["duckdb", "polars", "ibis", "parquet"])
def frame(request, tmp_path, monkeypatch):
    """Afterwards, no table or file may be left."""
    names = (f"given{number}" for number in itertools.count())
    backend = ibis.duckdb.connect()
    (scratch := tmp_path / "scratch").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))

    def make(table):
        name = next(names)
        if request.param == "parquet":
            pq.write_table(table, tmp_path / f"{name}.parquet")
            return tmp_path / f"{name}.parquet"
        backend.con.from_arrow(table).create(name)
        if request.param == "polars":
            return pl.from_arrow(table).lazy()
        return backend.table(name) if request.param == "ibis" else backend.con.table(name)

    yield make
    assert backend.con.sql(OBJECTS).fetchall() == []
    assert not [*scratch.iterdir()]


@pytest.mark.parametrize("check", [check_core, check_counts, check_tables])
def test_an_engine_agrees_with_memory(frame, check):
    check(frame)


def test_a_planned_table_is_near_the_truth(frame):
    table = heavy_tailed()
    truth = nodeveil.estimate(table, 1e7, cap=599, groups=roster())
    release = nodeveil.estimate(frame(table), 200, groups=frame(roster()), insecure_seed=1)
    for cell, true in zip(release.cells, truth.cells, strict=True):
        assert cell.edges == pytest.approx(true.edges, rel=0.1)


def test_ids_are_compared_by_their_type(frame):
    text = pa.table({"from": ["7", "007", "", "a"], "to": ["007", "7", "7", "A"]})
    assert nodeveil.estimate(frame(text), **EXACT).edges == 2
    floats = pa.table({"from": [0.0, np.nan, 1.5], "to": [1.5, 2, -0.0]})
    with pytest.raises(nodeveil.InputError, match="floats"):
        nodeveil.estimate(frame(floats), 1)
    with pytest.raises(nodeveil.InputError, match="compared by their type"):
        nodeveil.estimate(frame(pa.table({"a": [1], "b": ["1"]})), 1)
    with pytest.raises(nodeveil.InputError, match="compared by their type"):
        nodeveil.estimate(frame(text), 1, groups=frame(roster()))


def test_a_refusal_costs_nothing(frame, tmp_path):
    nodeveil.create_ledger(ledger := tmp_path / "ledger", 1)
    edges, twice = frame(heavy_tailed()), pa.table({"id": [1, 1], "group": ["a", "b"]})
    for options, cause in (
        ({"model": "erdos-renyi", "nodes": 600}, "whole graph"),
        ({"groups": frame(roster(500))}, "lacks"),
        ({"groups": frame(twice), "secret_groups": ["a"]}, "two groups"),
        ({"nodes": 100}, "more nodes"),
        ({"two_sided": True}, "not for a lazy graph"),
        ({"columns": ["source", "weight"]}, "two different columns"),
    ):
        with pytest.raises(ValueError, match=cause):
            nodeveil.estimate(edges, 1, ledger=ledger, **options)
    release = nodeveil.estimate(
        edges, 1, ledger=ledger, groups=frame(roster(500)), drop_ungrouped=True
    )
    [charge] = nodeveil.read_ledger(ledger).releases
    assert (charge.result, charge.options["groups"], release.nodes) == (release, NAMES, 500)


def test_a_failed_query_gives_its_cause_and_costs_nothing(tmp_path):
    nodeveil.create_ledger(ledger := tmp_path / "ledger", 1)
    edges = duckdb.sql(
        "SELECT range AS a, if(range < 9, 0, error('disk on fire')) :: BIGINT AS b FROM range(99)"
    )
    with pytest.raises(nodeveil.InputError, match="distinct edges.*disk on fire") as failure:
        nodeveil.estimate(edges, 1, ledger=ledger)
    assert failure.value.kind == "source"
    assert nodeveil.read_ledger(ledger).spent == 0
    assert duckdb.sql(OBJECTS).fetchall() == []


def test_every_query_sees_one_snapshot():
    connection = duckdb.connect()
    connection.sql("CREATE TABLE given AS SELECT range a, (range + 1) % 5000 b FROM range(5000)")
    connection.sql("INSERT INTO given SELECT range, (range + 2) % 5000 FROM range(5000)")
    stages = []

    def change(stage):
        stages.append(stage)
        if stage.startswith("counting"):
            connection.sql("DROP TABLE given")

    assert nodeveil.estimate(connection.table("given"), 1e7, cap=2, on_stage=change).edges == 5000
    assert stages[-3:] == [f"fetching the {size:,} busiest nodes" for size in (1000, 4000, 16000)]
    assert connection.sql(OBJECTS).fetchall() == []


@pytest.mark.parametrize(
    ("query", "edges"),
    [
        ("SELECT 0::BIGINT a, range + 1 b FROM range(50000)", None),
        (
            "SELECT a.range a, (a.range + b.range) % 20000 b FROM range(20000) a, range(1, 4) b",
            60000,
        ),
        ("SELECT range % 3000 a, range + 3000 b FROM range(90000)", 90000),
        ("SELECT range a, range b FROM range(0)", 0),
    ],
)
def test_stars_regular_graphs_equal_hubs_and_an_empty_table_end(query, edges):
    release = nodeveil.estimate(duckdb.sql(query), 1, insecure_seed=1)
    assert release.edges == pytest.approx(edges or 0, abs=40 * release.cap)


def test_parquet_comes_as_a_pattern_or_a_folder_of_one_type(tmp_path):
    (folder := tmp_path / "it's [here]").mkdir()
    pq.write_table(pa.table({"a": [1], "b": [2]}), folder / "1.parquet")
    pq.write_table(pa.table({"a": [2, 3], "b": [1, 4]}), folder / "2.parquet")
    for path in (folder, f"{tmp_path}/*/*.parquet"):
        assert nodeveil.estimate(path, **EXACT).edges == 2
    pq.write_table(pa.table({"a": ["007"], "b": ["7"]}), folder / "3.parquet")
    with pytest.raises(nodeveil.InputError, match="different types"):
        nodeveil.estimate(folder, 1)
    with pytest.raises(FileNotFoundError):
        nodeveil.estimate(tmp_path / "none.parquet", 1)


def test_a_lazy_roster_serves_a_graph_in_memory():
    options = {"groups": pl.from_arrow(roster()).lazy(), **EXACT}
    assert len(nodeveil.estimate(heavy_tailed(), **options).cells) == 6
    with pytest.raises(TypeError, match="only `estimate`"):
        nodeveil.inspect(options["groups"])


def test_a_folder_gives_every_file_but_the_hidden_ones(tmp_path):
    (tmp_path / "_temporary").mkdir()
    (tmp_path / "_SUCCESS").touch()
    for end, name in enumerate(["1.parquet", "2.PQ", "000000_0", "_temporary/3.parquet"]):
        pq.write_table(pa.table({"a": [9], "b": [end]}), tmp_path / name)
    assert nodeveil.estimate(tmp_path, **EXACT).edges == 3
    pq.write_table(pa.table({"A": [7.2], "B": [8.4]}), tmp_path / "4.parquet")
    with pytest.raises(nodeveil.InputError, match="different types"):
        nodeveil.estimate(tmp_path, 1)


@pytest.mark.parametrize("collated", ["a", "b", "id", "name"])
def test_a_collation_is_refused_beside_groups(collated):
    connection = duckdb.connect()
    for table, columns in (("given_edges", ("a", "b")), ("given_groups", ("id", "name"))):
        types = (f"{name} TEXT {'COLLATE NOCASE' * (name == collated)}" for name in columns)
        connection.sql(f"CREATE TABLE {table} ({', '.join(types)})")
    edges, groups = connection.table("given_edges"), connection.table("given_groups")
    with pytest.raises(nodeveil.InputError, match="collation"):
        nodeveil.estimate(edges, 1, groups=groups, secret_groups=["x"])


def test_a_roster_of_another_connection_is_copied():
    first, second = duckdb.connect(), duckdb.connect()
    edges = first.sql("SELECT 1 AS a, 2 AS b")
    for connection in (first, second):
        groups = connection.sql("FROM (VALUES (1, 1), (2, 1), (3, 8), (3, 9)) t(id, ward)")
        assert (
            nodeveil.estimate(edges, groups=groups, secret_groups=iter(["01"]), **EXACT).edges == 1
        )
        assert connection.sql(OBJECTS).fetchall() == []


def test_a_failure_in_a_transaction_keeps_its_cause():
    connection = duckdb.connect()
    connection.sql("BEGIN")
    edges = connection.sql("SELECT range AS a, ('x' || range) :: BIGINT AS b FROM range(9)")
    with pytest.raises(nodeveil.InputError, match="Conversion"):
        nodeveil.estimate(edges, 1, groups={1: "x"})


def test_ctrl_c_in_a_query_is_no_input_error():
    timer = threading.Timer(0.1, os.kill, (os.getpid(), signal.SIGINT))

    def interrupt(stage):
        if "distinct" in stage:
            timer.start()
        if "degrees" in stage:
            timer.join()

    edges = duckdb.connect().sql("SELECT range % 2 AS a, range % 3 AS b FROM range(30000000)")
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        nodeveil.estimate(edges, 1, on_stage=interrupt)
    signal.signal(signal.SIGINT, handler)
