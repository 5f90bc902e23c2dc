import os
import threading
import time

import duckdb
import nodeveil
import pytest
from lazy_checks import check_core, check_counts, check_tables, core_of
from nodeveil import _cores
from parquet_graphs import write_graph
from pyspark.sql.connect.session import SparkSession as ConnectSession


@pytest.fixture(scope="module")
def parquet(tmp_path_factory):
    path = str(tmp_path_factory.mktemp("graph") / "edges.parquet")
    write_graph(path, int(os.environ.get("NODEVEIL_SPARK_EDGES", "200000")))
    return path


@pytest.mark.parametrize("check", [check_counts, check_tables])
def test_spark_agrees_with_memory_and_keeps_nothing(spark, check):
    check(spark.createDataFrame)
    assert spark.sparkContext._jsc.getPersistentRDDs().size() == 0
    assert spark.catalog.listTables() == []


def test_spark_connect_agrees_with_memory(spark, connect_port):
    session = ConnectSession.builder.remote(f"sc://127.0.0.1:{connect_port}").create()
    check_core(session.createDataFrame)
    edges = session.sql("SELECT id, (id + 1) % 9 AS next FROM range(9)")
    groups = session.sql("SELECT id, id % 3 AS group FROM range(9)")
    assert nodeveil.estimate(edges, 1e7, cap=2, groups=groups).edges == 9
    session.stop()


def test_a_failed_query_gives_sparks_cause(spark):
    edges = spark.sql("SELECT id, if(id < 5, 0, raise_error('disk on fire')) AS b FROM range(9)")
    with pytest.raises(nodeveil.InputError, match="(?s)Spark failed.*disk on fire"):
        nodeveil.estimate(edges.withColumn("b", edges.b.cast("long")), 1)


def test_spark_gives_duckdbs_core(spark, parquet):
    assert core_of(spark.read.parquet(parquet), 1000) == core_of(duckdb.read_parquet(parquet), 1000)


def test_the_core_outlives_a_worker(spark, cluster, parquet, monkeypatch):
    """It comes last. The worker dies while the degrees are counted, with half of the snapshot."""
    count_rows = _cores.count_rows

    def kill_during_a_job():
        while not spark.sparkContext.statusTracker().getActiveJobsIds():
            time.sleep(0.005)
        cluster.kill(cluster.workers[0])

    def count_and_arm(frame):
        rows = count_rows(frame)
        threading.Thread(target=kill_during_a_job, daemon=True).start()
        return rows

    expected = core_of(duckdb.read_parquet(parquet), 1000)
    monkeypatch.setattr(_cores, "count_rows", count_and_arm)
    assert core_of(spark.read.parquet(parquet), 1000) == expected
    assert cluster.workers[0].returncode is not None
