"""An id or a group in memory is a function of its own value, whatever the other rows hold."""

import datetime as dt
import io
import random
import uuid
from decimal import Decimal

import igraph
import networkx as nx
import nodeveil
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.csv
import pytest

EXACT = {"epsilon": 1e6, "cap": 40}
PEOPLE = 12
# Each pair comes both ways, so that a person who is split in two doubles the count.
PAIRS = [(one, (one + step) % PEOPLE) for one in range(PEOPLE) for step in (1, 2, -1, -2)]
EDGES = len(PAIRS) // 2
READERS = [pd.read_csv, pl.read_csv, pyarrow.csv.read_csv]


def csv(header, rows):
    lines = [header, *(",".join(map(str, row)) for row in rows)]
    return io.BytesIO("\n".join([*lines, ""]).encode())


def edges_of(ids):
    return [(ids[one], ids[other]) for one, other in PAIRS]


def cells(graph, **options):
    release = nodeveil.estimate(graph, **EXACT, **options)
    return {(cell.from_, cell.to): cell.edges for cell in release.cells}


@pytest.mark.parametrize("read", READERS)
@pytest.mark.parametrize("names", [[1], ["1"], [1.0], ["01"], "1"])
def test_a_blank_secret_group_leaves_the_others_theirs(read, names):
    roster = read(csv("id,group", [*((person, 1) for person in range(PEOPLE)), (99, "")]))
    shown = str(names[0])
    assert cells(PAIRS, groups=roster, secret_groups=names) == {(shown, shown): EDGES}


@pytest.mark.parametrize("read", READERS)
def test_one_id_of_letters_among_numbers_adds_one_edge(read):
    frame = read(csv("source,target", [*PAIRS, (0, "gus")]))
    assert nodeveil.estimate(frame, **EXACT).edges == EDGES + 1


def test_a_blank_end_beside_long_ids_is_refused_with_the_way_to_read_them():
    ids = [10**18 + person for person in range(PEOPLE)]
    rows = [*edges_of(ids), (ids[0], "")]
    with pytest.raises(ValueError, match="dtype=str") as refusal:
        nodeveil.estimate(pd.read_csv(csv("a,b", rows)), 1)
    assert not any(letter.isdigit() for letter in str(refusal.value))
    for frame in (
        pd.read_csv(csv("a,b", rows), dtype=str),
        pd.read_csv(csv("a,b", rows), dtype="Int64"),
        pl.read_csv(csv("a,b", rows), infer_schema=False),
        pl.read_csv(csv("a,b", rows)),
    ):
        assert nodeveil.estimate(frame, **EXACT).edges == EDGES


@pytest.mark.parametrize(
    ("ids", "kind"),
    [
        ([uuid.UUID(int=person).bytes for person in range(PEOPLE)], pa.uuid()),
        (range(PEOPLE), pa.timestamp("ns")),
        (range(PEOPLE), pa.timestamp("us", "Asia/Tokyo")),
        (range(PEOPLE), pa.duration("ns")),
        (range(PEOPLE), pa.date32()),
        (range(PEOPLE), pa.decimal128(9, 2)),
        (range(2**62, 2**62 + PEOPLE), pa.int64()),
    ],
)
def test_a_null_in_one_typed_column_changes_no_id(ids, kind):
    ends = zip(*edges_of(ids), (ids[0], None), strict=True)
    table = pa.table([pa.array(column, kind) for column in ends], ["a", "b"])
    for frame in (
        table,
        table.to_batches()[0],
        pl.from_arrow(table),
        table.to_pandas(types_mapper=pd.ArrowDtype),
    ):
        assert nodeveil.estimate(frame, **EXACT).edges == EDGES


@pytest.mark.parametrize(("width", "bits"), [(np.float16, 11), (np.float32, 24), (np.float64, 53)])
@pytest.mark.parametrize("make", [pd.DataFrame, pa.table])
def test_a_float_is_refused_from_where_its_width_skips_whole_numbers(make, width, bits):
    def graph(id_):
        return nodeveil.Graph(make({"a": np.array([id_], width), "b": [2**bits - 1]}))

    assert graph(2**bits - 1).edges == 0
    for id_ in (2**bits, -(2**bits), np.inf):
        with pytest.raises(ValueError, match="too large to be exact"):
            graph(id_)


@pytest.mark.parametrize(
    "values",
    [
        [7, 7.0, "7", "007", " 7", "+7.", "0.7e1", b"7", Decimal("7.00"), np.float32(7)],
        [0, -0.0, "-0", "00", False, "FALSE"],
        [0.1, ".10", "0.10000000000000000001", Decimal("0.1")],
        [10**30, "1e30", f"0{10**30}", Decimal("1e30")],
        [10**5000, "1" + "0" * 5000, "1e5000"],
        [uuid.UUID(int=5), str(uuid.UUID(int=5))],
        [dt.date(2020, 1, 2), pd.Timestamp("2020-01-02 09:00+09:00"), "2020-01-01T23:00-01:00"],
        [dt.date(2020, 1, 2), " 2020-01-02 "],
        [dt.time(10, 2), "10:02", " 10:02", "10:02:00", "10:02:00.000"],
        [dt.time(10, 2, 30, 500000), "10:02:30.5"],
        [dt.timedelta(seconds=1), pd.Timedelta(1, "s"), np.timedelta64(1000, "ms")],
    ],
    ids=lambda values: type(values[0]).__name__,
)
def test_spellings_of_one_value_are_one_id(values):
    frame = pd.DataFrame({"a": values, "b": "hub"}, dtype=object)
    assert nodeveil.Graph(frame).edges == 1


def test_other_values_stay_apart_and_blanks_are_no_ends():
    apart = [2**64, 2**64 + 1, "1_0", 10, "١٠", "a", " a", "A", "Nan", "inf", (1, 2), {1: 2}]
    apart += ["2020-13-01", "1e" + "9" * 30]
    blanks = [None, "", " ", "NaN", np.nan, pd.NA, pd.NaT, Decimal("NaN"), np.datetime64("NaT")]
    frame = pd.DataFrame({"a": apart + blanks, "b": "hub"}, dtype=object)
    assert nodeveil.Graph(frame).edges == len(apart)


def test_text_can_be_kept_exact():
    frame = pd.DataFrame({"a": ["7", "007", "7.0", 7, ""], "b": "hub"})
    graph = nodeveil.Graph(frame, numeric_ids=False)
    assert graph.edges == 3
    groups = {7: "1.1", "007": "1.10", "7.0": "1.10", "hub": "1.1"}
    found = cells(graph, groups=groups, secret_groups=["1.1", "1.10"])
    assert list(found.values()) == [1, 2, 0]
    with pytest.raises(ValueError, match="numeric_ids=False"):
        cells(frame, groups=groups, secret_groups=["1.1", "1.10"])


def test_a_public_roster_shows_its_text_and_counts_no_blank():
    ids = [0, 1, 2, 3, np.nan, np.nan, None, "", 9]
    names = ["01", "1.50", 2.0, "2", "01", "01", "01", "01", ""]
    roster = pd.DataFrame({"id": ids, "group": names})
    for graph in ([(0, 1)], pd.DataFrame({"a": ["0"], "b": ["1"]}), nx.Graph([(0, 1)])):
        release = nodeveil.estimate(graph, 1, groups=roster)
        assert [(one.name, one.size) for one in release.groups] == [
            ("01", 1),
            ("1.50", 1),
            ("2", 2),
        ]
        assert release.nodes == 4


def test_nodes_that_share_a_name_are_one_beside_a_roster():
    named = igraph.Graph([(0, 3), (1, 3), (2, 3)], vertex_attrs={"name": ["a", "a", None, "b"]})
    groups = {"a": "p", "b": "p", "absent": "q"}
    graph = nodeveil.Graph(named)
    assert list(cells(graph, groups=groups).values()) == [1, 0, 0]
    assert nodeveil.estimate(graph, **EXACT).edges == 3
    split = nx.Graph([(one, str(other)) for one, other in PAIRS])
    assert cells(split, groups=dict.fromkeys(range(PEOPLE), "p")) == {("p", "p"): EDGES}


@pytest.mark.parametrize("kind", [pl.Int128, pl.UInt128])
def test_ids_of_128_bits(kind):
    ids = [2**100 + person for person in range(PEOPLE)]
    frame = pl.DataFrame(edges_of(ids), {"a": kind, "b": kind}, orient="row")
    roster = pl.DataFrame({"id": pl.Series(ids, dtype=kind), "group": "p"})
    assert cells(frame, groups=roster) == {("p", "p"): EDGES}


@pytest.mark.parametrize(
    ("written", "ids", "numeric_ids"),
    [
        (["7", "8"], [7.0, "8"], None),
        (["007", "true"], ["007", "true"], None),
        (["1.5", "2020-01-02"], [1.5, dt.date(2020, 1, 2)], None),
        (["007", "-1.50"], ["07", -1.5], True),
        (["-0", "1e50"], ["-0.0", 10**50], True),
        (["100", "true"], [100, "true"], True),
    ],
)
def test_a_roster_meets_a_files_ids_as_the_file_was_read(tmp_path, written, ids, numeric_ids):
    (tmp_path / "g.csv").write_bytes(csv("source,target", [written]).read())
    graph = nodeveil.Graph(tmp_path / "g.csv", numeric_ids=numeric_ids)
    groups = dict.fromkeys(ids, "01") | {written[0] + "\0": 2, "\ud800": 2}
    assert cells(graph, groups=groups, secret_groups=[1]) == {("1", "1"): 1}


@pytest.mark.parametrize("read", READERS)
@pytest.mark.parametrize("rows", [[], [("", "")], [(1, "")]])
def test_a_frame_or_a_secret_roster_may_hold_no_one(read, rows):
    empty = read(csv("id,group", rows))
    for graph in (empty, PAIRS):
        assert cells(graph, groups=empty, secret_groups=["p"]) == {("p", "p"): 0}


def test_a_frame_may_repeat_a_columns_name():
    for frame in (pd.DataFrame([[1, 2]], columns=["a", "a"]), pa.table([[1], [2]], ["a", "a"])):
        assert nodeveil.Graph(frame).edges == 1


@pytest.mark.parametrize("graph", [PAIRS, nx.Graph(PAIRS), pd.DataFrame(PAIRS)])
def test_an_option_for_files_is_refused_in_memory(graph):
    with pytest.raises(ValueError, match="skip= is for files"):
        nodeveil.estimate(graph, 1, skip=1)
    with pytest.raises(ValueError, match="group_header= is for files"):
        nodeveil.estimate(graph, 1, groups={0: "p"}, group_header=True)
    with pytest.raises(ValueError, match="group_columns= is for files and frames"):
        nodeveil.estimate(graph, 1, groups={0: "p"}, group_columns=(1, 2))
    with pytest.raises(ValueError, match="two_sided= is for files and frames"):
        nodeveil.estimate(PAIRS, 1, two_sided=True)


ID_SPELLINGS = ["{}", "{:03}", " {}", "{}.0", "{}.10", "-1{}", "{}e2", "n{}", "2020-01-1{:x}"]
GROUP_SPELLINGS = [("1", "2"), ("01", "02"), ("1.50", "2"), ("TRUE", "false"), ("p", "q")]
STRANGE_FIELDS = ["", " ", "gus", "0.25", "-77", "NaN", "true", "1e7", "2021-05-05", "9999999999"]
STRANGE_VALUES = [
    *STRANGE_FIELDS,
    *(None, np.nan, pd.NA, 0.25, -77, 2**70, b"\xff", "\ud800", (1, 2), [3], Decimal("77.5")),
    *(uuid.UUID(int=1), pd.Timestamp(5), dt.timedelta(1), np.float32(0.75), object()),
]


def read_with_row(chance, header, rows):
    """The frame without and with one more row, from a reader or from joining two frames."""
    read = chance.choice(READERS)
    before = read(csv(header, rows))
    if chance.random() < 0.5:
        row = chance.sample(["777", chance.choice(STRANGE_FIELDS)], 2)
        place = chance.randrange(len(rows) + 1)
        return before, read(csv(header, [*rows[:place], row, *rows[place:]]))
    before = pd.read_csv(csv(header, rows), dtype=chance.choice([None, None, "category"]))
    row = chance.sample([777, chance.choice(STRANGE_VALUES)], 2)
    try:
        added = pd.DataFrame([row], columns=before.columns)
    except UnicodeEncodeError:
        added = pd.DataFrame([row], columns=before.columns, dtype=object)
    return before, pd.concat([before, added])


@pytest.mark.parametrize("seed", range(4))
def test_one_more_row_of_any_type_changes_no_other_id_or_group(seed):
    chance = random.Random(seed)
    for _ in range(25):
        ids = list(map(chance.choice(ID_SPELLINGS).format, range(2, 2 + PEOPLE)))
        names = chance.choice(GROUP_SPELLINGS)
        sides = [chance.randrange(2) for _ in ids]
        pairs = chance.sample(PAIRS, 30)
        truth = [0, 0, 0]
        for one, other in {tuple(sorted(pair)) for pair in pairs}:
            truth[sides[one] + sides[other]] += 1
        frames = read_with_row(chance, "a,b", [(ids[one], ids[other]) for one, other in pairs])
        members = [(id_, names[side]) for id_, side in zip(ids, sides, strict=True)]
        rosters = read_with_row(chance, "id,group", members)
        for frame, roster in (
            (frames[0], rosters[0]),
            (frames[1], rosters[0]),
            (frames[0], rosters[1]),
        ):
            found = cells(frame, groups=roster, secret_groups=names)
            assert list(found.values()) == truth, (frame, roster)
        assert nodeveil.Graph(frames[1]).edges - sum(truth) in (0, 1)


def test_one_secret_row_never_unmatches_a_files_padded_ids(tmp_path):
    path = tmp_path / "edges.csv"
    path.write_bytes(csv("from,to", [(f"{a:03}", f"{b:03}") for a, b in PAIRS]).read())
    members = [(f"{one:03}", "x") for one in range(PEOPLE)]
    for more in ([], [("guest", "x")]):
        roster = pd.read_csv(csv("id,group", members + more))
        assert nodeveil.estimate(path, groups=roster, secret_groups=["x"], **EXACT).edges == EDGES


def test_a_rosters_file_is_read_as_its_graph_was(tmp_path):
    path, roster = tmp_path / "g.csv", tmp_path / "r.csv"
    path.write_text("source,target\n# a,7\n8,7\n")
    roster.write_text("id,group\n# a,x\n7,x\n8,x\n")
    secret = {"groups": roster, "secret_groups": ["x"]}
    assert cells(nodeveil.Graph(path, strict=True), **secret) == {("x", "x"): 2}
    roster.write_text("id,group\n007,x\n8.0,x\n")
    assert cells(nodeveil.Graph(path, numeric_ids=True), **secret) == {("x", "x"): 1}


@pytest.mark.parametrize("more", [[], [(0, "gus")]])
def test_labels_that_share_an_id_are_one_node_with_no_roster(more):
    frame = pd.read_csv(csv("source,target", PAIRS + more))
    for graph in (nx.from_pandas_edgelist(frame), igraph.Graph.TupleList(frame.to_numpy(object))):
        release = nodeveil.estimate(graph, **EXACT, nodes=PEOPLE + 1)
        assert release.edges == EDGES + len(more)


def test_which_labels_stay_apart():
    padded = nx.Graph([("7", "hub"), ("007", "hub"), (7, "hub"), (np.nan, "hub")])
    assert nodeveil.Graph(padded).edges == 1
    assert nodeveil.Graph(padded, numeric_ids=False).edges == 2
    star = igraph.Graph.Star(8)
    star.vs["name"] = ["hub", 2, "2", "2", "a", "a", "", ""]
    assert nodeveil.Graph(star).edges == 6
    assert nodeveil.Graph(nx.empty_graph(3)).edges == 0
    assert nodeveil.Graph(igraph.Graph(1, vertex_attrs={"name": ["a"]})).edges == 0


def test_robust_names_a_suspect_past_merged_nodes():
    edges = [("0", 1), *nx.gnp_random_graph(200, 0.04, seed=1).edges()]
    edges += [("hub", node) for node in range(200)]
    for graph in (nx.Graph(edges), igraph.Graph.TupleList(edges)):
        found = nodeveil.robust(graph, nodes=201, model="erdos-renyi", corruption=0.02)
        assert found.suspects[0].name == "hub"


@pytest.mark.parametrize("spelling", ["10:{:02}", " 10:{:02}", "10:00:{:02}", " 2020-01-{:02}"])
def test_arrows_times_are_the_ids_that_their_text_is(spelling):
    ids = [spelling.format(person + 1) for person in range(PEOPLE)]
    table = pyarrow.csv.read_csv(csv("a,b", [*edges_of(ids), (ids[0], "gus")]))
    assert nodeveil.estimate(table, **EXACT).edges == EDGES + 1


def test_a_strict_file_takes_a_secret_roster_only_as_text(tmp_path):
    path = tmp_path / "edges.csv"
    path.write_bytes(csv("from,to", [(f"{a:03}", f"{b:03}") for a, b in PAIRS]).read())
    members = [*((f"{one:03}", "x") for one in range(PEOPLE)), ("", "x")]
    for graph, options in ((path, {"strict": True}), (nodeveil.Graph(path, strict=True), {})):
        options["secret_groups"] = ["x"]
        for roster in (pd.read_csv(csv("id,group", members)), {"000": "x", 1: "x"}):
            with pytest.raises(nodeveil.InputError, match="dtype=str"):
                cells(graph, groups=roster, **options)
        roster = pd.read_csv(csv("id,group", members), dtype=str)
        assert cells(graph, groups=roster, **options) == {("x", "x"): EDGES}


def test_two_spellings_in_two_groups_are_refused_with_the_way_to_keep_them_apart(tmp_path):
    path = tmp_path / "edges.csv"
    path.write_text("from,to\n7,007\n")
    secret = {"groups": {"7": "x", "007": "y"}, "secret_groups": ["x", "y"]}
    for graph in (path, pd.read_csv(path, dtype=str), nx.Graph([("7", "007")])):
        with pytest.raises(nodeveil.InputError, match="two groups.*numeric_ids=False"):
            cells(graph, **secret)
        assert list(cells(graph, **secret, numeric_ids=False).values()) == [0, 1, 0]
