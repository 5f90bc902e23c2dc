import igraph
import networkx
import nodeveil
import pandas
import polars
import pyarrow
import pytest

FRAMES = [pandas.DataFrame, polars.DataFrame, pyarrow.table]


def table(graph, **options):
    release = nodeveil.estimate(graph, 1e7, cap=20, **options)
    return release.edges, {
        (cell.from_, cell.to): cell.edges for cell in release.cells if cell.edges
    }


@pytest.mark.parametrize("frame", FRAMES)
@pytest.mark.parametrize(
    ("rows", "options", "advice", "edges"),
    [
        ({"from": ["a", "b", "c"], "to": [["b", "c"], [], ["a", "d"]]}, {}, None, 3),
        ({"from": ["a", "b"], "to": ["b; c", "c"]}, {"list_separator": ";"}, "list-separator", 3),
        ({"from": [1, 1, 2], "to": [2, 3, 3], "tie": [1, 0, 0]}, {"nonzero": "tie"}, "nonzero", 1),
        ({"from": [1, 1, 2], "to": [2.0, 999.0, -1.0]}, {"missing": [999, -1]}, "missing", 1),
        ({"id": [1, 2], "f1": [2, 3], "f2": [3, None]}, {"columns": ["id", "f1", "f2"]}, None, 3),
    ],
)
def test_frames_as_surveys_keep_them(frame, rows, options, advice, edges):
    assert table(frame(rows), **options)[0] == edges
    found = nodeveil.inspect(frame(rows), **options)
    assert (found.edges, found.warnings) == (edges, ())
    if advice:
        assert f"--{advice}" in nodeveil.inspect(frame(rows)).warnings[0]


@pytest.mark.parametrize("frame", FRAMES)
def test_groups_in_the_rows_are_secret_and_must_agree(frame):
    rows = {"from": [1, 2], "to": [2, 3], "a": ["[0,5)", "[0,5)"], "b": ["[0,5)", "old"]}
    options = {"end_groups": ["a", "b"], "secret_groups": ["[0,5)", "old"]}
    assert table(frame(rows), **options) == (2, {("[0,5)", "[0,5)"): 1, ("[0,5)", "old"): 1})
    with pytest.raises(ValueError, match="secret_groups"):
        table(frame(rows), end_groups=["a", "b"])
    with pytest.raises(ValueError, match="same group"):
        table(frame({**rows, "a": ["[0,5)", None]}), **options)


def test_attributes_of_graphs_and_files(tmp_path):
    graph = networkx.path_graph(4)
    networkx.set_node_attributes(graph, {0: "x", 1: "x", 2: "y"}, "ward")
    networkx.set_node_attributes(graph, dict(enumerate("abcd")), "who")
    networkx.write_graphml(graph, path := tmp_path / "g.graphml")
    expected = (2, {("x", "x"): 1, ("x", "y"): 1})
    for one in (graph, igraph.Graph.from_networkx(graph), path):
        assert table(one, group_attribute="ward", drop_ungrouped=True) == expected
        assert table(nodeveil.Graph(one, group_attribute="ward"), secret_groups="x, y") == expected
        roster = {"a": "x", "b": "x", "c": "y"}
        assert table(one, id_attribute="who", groups=roster, drop_ungrouped=True) == expected
        found = nodeveil.inspect(one, group_attribute="ward")
        assert [(group.name, group.size) for group in found.groups] == [("x", 2), ("y", 1)]
        assert found.ungrouped == 1
        assert "drop-ungrouped" in found.warnings[0]
        with pytest.raises(ValueError, match="ward"):
            table(one, group_attribute="wing")


def test_inspect_names_the_nodes_and_groups_in_memory():
    frame = pandas.DataFrame({"source": ["ann", "bo"], "target": ["bo", "cy"]})
    found = nodeveil.inspect(frame, groups={"ann": "X", "bo": "x", "cy": "x"}, secret_groups=["x"])
    assert (found.nodes, found.edges, found.ungrouped) == (3, 2, 1)
    assert found.busiest_nodes[0] == ("bo", 2)
    assert ("ann", "bo") in found.first_edges
    assert "differ only in case" in found.warnings[0]


def test_the_engines_repeated_names_are_no_keywords():
    with pytest.raises(TypeError, match="secret_group"):
        nodeveil.estimate([[0, 1]], 1, groups={0: "x", 1: "x"}, secret_group="x")
