"""Frames, groups and ledgers, and the files that other libraries write."""

import igraph
import networkx as nx
import nodeveil
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

NET = nx.relabel_nodes(nx.gnp_random_graph(30, 0.2, seed=2), lambda node: f"n{node}")
COUNTS = (30, NET.number_of_edges())
EXACT = {"epsilon": 1e6, "cap": 29}


@pytest.mark.parametrize("make", [pd.DataFrame, pl.DataFrame, pa.table])
@pytest.mark.parametrize(
    "ids", [[0, 1, 2], [-5, 2**62 + 1, 2**62], ["a", "b", "c"], [0.5, 1.5, 2.5]]
)
def test_a_frame_takes_ids_of_any_type(make, ids):
    a, b, c = ids
    for lone in ([], [None]):
        columns = {
            "when": [1, 2, 3] + lone,
            "x": [a, b, b] + [a] * len(lone),
            "y": [b, c, a] + lone,
        }
        frame = (
            pd.DataFrame(columns, dtype=object) if lone and make is pd.DataFrame else make(columns)
        )
        graph = nodeveil.Graph(frame, columns=("x", "y"))
        assert (graph.nodes, graph.edges) == (3, 2)
        release = nodeveil.estimate(graph, **EXACT, groups={a: "p", b: "p", c: "q", 77: "q"})
        assert ([cell.edges for cell in release.cells], release.nodes) == ([1, 1, 0], 4)
    with pytest.raises(ValueError, match="when"):
        nodeveil.estimate(frame, 1)


def test_two_sides_of_a_frame_stay_apart():
    assert nodeveil.Graph(pd.DataFrame({"user": [1, 2], "item": [1, 1]}), two_sided=True).edges == 2


def test_a_table_becomes_a_frame_and_is_charged(tmp_path):
    ledger = tmp_path / "ledger"
    nodeveil.create_ledger(ledger, 1.5)
    teams = pd.DataFrame({"id": list(NET), "group": ["a", "b", "c"] * 10})
    release = nodeveil.estimate(NET, 1, groups=teams, secret_groups=["b", "a"], ledger=ledger)
    assert release.nodes is None
    assert list(release.to_frame()["from"]) == ["b", "b", "a"]
    assert release.to_frame("polars")["edges"].sum() == release.edges
    assert nodeveil.read_ledger(ledger).releases[0].result == release
    with pytest.raises(ValueError, match="0.5 remains"):
        nodeveil.estimate(NET, 1, ledger=ledger)
    with pytest.raises(ValueError, match="at least one name"):
        nodeveil.estimate(NET, 1, groups=teams, secret_groups=[])


def test_a_generated_graph_is_written_and_inspected(tmp_path):
    graph = nodeveil.generate(nodes=50, degree=6, seed=1)
    graph.write(tmp_path / "g.csv")
    found = nodeveil.inspect(tmp_path / "g.csv")
    assert (found.edges, found.warnings, found.column_names) == (
        graph.edges,
        (),
        ("source", "target"),
    )
    assert nodeveil.estimate(graph, 1).nodes == 50
    assert nodeveil.estimate(np.array([[0, 1]]), 1).density is None
    with pytest.raises(ValueError, match="when the Graph is made"):
        nodeveil.estimate(graph, 1, nodes="secret")


def by_igraph(format_):
    def write(_, path):
        graph = igraph.Graph.TupleList(NET.edges)
        graph.es["weight"] = 1.5
        graph.write(str(path), format_)

    return write


def by_pandas(method, **options):
    return lambda net, path: getattr(nx.to_pandas_edgelist(net), method)(path, **options)


def by_numbers(write):
    return lambda net, path: write(nx.convert_node_labels_to_integers(net), path)


WRITERS = [
    ("g.edgelist", nx.write_edgelist, None),
    ("g.txt", nx.write_weighted_edgelist, None),
    ("g.adjlist", nx.write_adjlist, None),
    ("g.gml", nx.write_gml, None),
    ("g.graphml", nx.write_graphml, None),
    ("g.gexf", nx.write_gexf, None),
    ("g.net", nx.write_pajek, None),
    ("multi.adjlist", nx.write_multiline_adjlist, "multiline"),
    ("g.g6", by_numbers(nx.write_graph6), "graph6"),
    ("g.s6", by_numbers(nx.write_sparse6), "sparse6"),
    *[
        (f"i.{kind}", by_igraph(kind), None)
        for kind in ("edgelist", "ncol", "lgl", "gml", "graphml", "graphmlz", "net")
    ],
    ("i.dot", by_igraph("dot"), "DOT"),
    ("i.gw", by_igraph("gw"), "LEDA"),
    ("i.adj", by_igraph("adjacency"), "adjacency matrix"),
    ("p.csv", by_pandas("to_csv"), None),
    ("p.csv.gz", by_pandas("to_csv", index=False, sep=";"), None),
    ("p.tsv", by_pandas("to_csv", sep="\t"), None),
    ("p.txt", by_pandas("to_csv", sep=" ", index=False, header=False), None),
    ("plain.txt", by_pandas("to_string", index=False), None),
    ("indexed.txt", by_pandas("to_string"), None),
    ("p.json", by_pandas("to_json", orient="records"), "JSON"),
    ("p.html", by_pandas("to_html"), "HTML"),
    ("p.xml", by_pandas("to_xml", parser="etree"), "GraphML"),
    ("p.parquet", by_pandas("to_parquet"), "Parquet"),
]


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(("name", "write", "cause"), WRITERS, ids=[one[0] for one in WRITERS])
def test_other_writers_files_are_read_or_refused_by_name(tmp_path, name, write, cause):
    write(NET, tmp_path / name)
    if cause:
        with pytest.raises(ValueError, match=cause):
            nodeveil.inspect(tmp_path / name)
    else:
        found = nodeveil.inspect(tmp_path / name)
        assert (found.nodes, found.edges) == COUNTS
        assert len(found.warnings) == found.guessed


@pytest.mark.parametrize("key", [int, float, str])
def test_one_nodes_id_never_changes_how_a_frames_others_find_their_groups(tmp_path, key):
    roster = tmp_path / "groups.csv"
    roster.write_text("1,p\n2,p\n")
    for other in (3, -3, 2**40, None):
        frame = pd.DataFrame({"source": [1, 1], "target": [2, other]})
        groups = {key(1): "p", key(2): "p"}
        assert nodeveil.estimate(frame, **EXACT, groups=groups, secret_groups=["p"]).edges == 1
        with pytest.raises(ValueError, match="mapping or a frame"):
            nodeveil.estimate(frame, 1, groups=roster, secret_groups=["p"])


def test_a_table_gives_its_totals_and_measurements():
    release = nodeveil.estimate(NET, **EXACT, groups={node: len(node) for node in NET})
    within = sum(len(u) == len(v) for u, v in NET.edges)
    assert (release.within.edges, release.between.edges) == (within, COUNTS[1] - within)
    assert release.mostly_noise is False
    assert [cell.measured for cell in release.cells] == [cell.edges for cell in release.cells]
    assert release.cells[0].noise_scale < 1e-3


def test_a_table_is_forecast_from_sizes_or_a_roster(tmp_path):
    roster = tmp_path / "roster.csv"
    roster.write_text("id,group\n" + "".join(f"{node},g{node % 2}\n" for node in range(200)))
    forecast = nodeveil.plan(group_sizes=[100, 100], degree=20, epsilon=1)
    assert forecast == nodeveil.plan(groups=roster, degree=20, epsilon=1)
    assert forecast.table_error > nodeveil.plan(groups=roster, degree=20, epsilon=8).table_error
    assert nodeveil.plan(nodes=200, degree=20, epsilon=1).table_error is None
