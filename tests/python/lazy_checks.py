"""What every query engine must do. `frame` turns an Arrow table into that engine's lazy frame."""

import contextlib

import narwhals.stable.v2 as nw
import nodeveil
import numpy as np
import pyarrow as pa
import pytest
from nodeveil import _cores, _engines

NAMES = ["a'; DROP TABLE x --", "b", "{0}"]


def heavy_tailed(rows=4000, nodes=600):
    """With repeats in both directions, loops and blank ends."""
    ends = (nodes * np.random.default_rng(1).random((rows, 2)) ** 2).astype(np.int64)
    gaps = np.arange(rows) % 97 == 0
    return pa.table({"source": ends[:, 0], "target": pa.array(ends[:, 1], mask=gaps)})


def roster(nodes=600):
    return pa.table({"id": np.arange(nodes), "group": [NAMES[at % 3] for at in range(nodes)]})


def as_text(table):
    return table.cast(pa.schema([(name, pa.string()) for name in table.column_names]))


def core_of(native, nodes):
    with contextlib.ExitStack() as cleanup:
        engine = _engines.engine_of(native)(native, cleanup)
        rows = nw.from_native(engine.native).select(one=nw.nth(0), other=nw.nth(1)).drop_nulls()
        edges = engine.keep(_cores.simple_edges(rows))
        source = _cores.Source(engine, edges, 0, lambda _: contextlib.nullcontext())
        count, degrees, inner, outside = source.busiest(nodes)
    return count, degrees.tolist(), sorted(map(sorted, inner.tolist())), outside


def check_core(frame):
    table = heavy_tailed()
    pairs = zip(*table.to_pydict().values(), strict=True)
    edges = {frozenset(pair) for pair in pairs if None not in pair and pair[0] != pair[1]}
    degrees = np.bincount([end for edge in edges for end in edge])
    ranked = np.argsort(-degrees, kind="stable")
    places = {node: place for place, node in enumerate(ranked[:50])}
    inner = sorted(sorted(map(places.get, edge)) for edge in edges if edge <= places.keys())
    expected = len(edges), degrees[ranked[:50]].tolist(), inner, degrees[ranked[50]]
    assert core_of(frame(table), 50) == expected


def check_counts(frame):
    """A seed gives the same noise, so a release under a public cap is equal only if its flow is."""
    table = as_text(heavy_tailed(12000, 3000))
    for options in ({"cap": 4}, {"cap": 30, "nodes": 3000}):
        options |= {"epsilon": 1, "insecure_seed": 1}
        assert nodeveil.estimate(frame(table), **options) == nodeveil.estimate(table, **options)
    release = nodeveil.estimate(frame(table), 100, insecure_seed=1)
    assert release.edges == pytest.approx(nodeveil.Graph(table).edges, rel=0.01)
    assert nodeveil.estimate(frame(table.slice(0, 0)), 1e6, cap=1).edges == 0


def check_tables(frame):
    table, options = heavy_tailed(), {"epsilon": 1, "insecure_seed": 1, "cap": 5}
    for groups, more in (
        (roster(), {}),
        (roster(500), {"secret_groups": NAMES[:2]}),
    ):
        expected = nodeveil.estimate(table, groups=groups, **options, **more)
        assert nodeveil.estimate(frame(table), groups=frame(groups), **options, **more) == expected
    assert nodeveil.estimate(frame(table), groups=groups, **options, **more) == expected
