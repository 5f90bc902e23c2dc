"""It runs after program.cpp, whose files it reads."""

import shutil
from pathlib import Path

import nodeveil
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa

EXACT = {"epsilon": 1e6, "cap": 3}
CELLS = [("care", "care", 3), ("care", "desk", 1), ("desk", "desk", 2)]


def cells_of(release):
    return [(cell.from_, cell.to, cell.edges) for cell in release.cells]


def is_refused(call, *arguments, **options):
    try:
        call(*arguments, **options)
    except (ValueError, OSError):
        return True
    return False


table = nodeveil.estimate(
    Path("contacts.csv"),
    **EXACT,
    confidence=0.8,
    groups="teams.csv",
    group_columns=("id", "group"),
    group_header=True,
    group_separator="comma",
)
assert cells_of(table) == CELLS and (table.nodes, table.edges, table.cap) == (7, 6, 3)
assert [(group.name, group.size) for group in table.groups] == [("care", 3), ("desk", 4)]
assert table.interval.low <= 6 <= table.interval.high and table.interval.confidence == 0.8
assert {"from", "to", "edges", "low", "high", "density"} <= set(table.to_frame().columns)
assert table.to_frame("polars")["edges"].to_list() == [3, 1, 2]

contacts, teams = (pd.read_csv(name).to_dict("list") for name in ("contacts.csv", "teams.csv"))
for frame in (pd.DataFrame, pl.DataFrame, pa.table):
    graph = nodeveil.Graph(frame({"day": [1] * 6, **contacts}), columns=("source", "target"))
    assert (graph.nodes, graph.edges, graph.max_degree) == (6, 6, 3)
    assert cells_of(nodeveil.estimate(graph, **EXACT, groups=frame(teams))) == CELLS
    assert nodeveil.Graph(frame({"user": [1, 2], "item": [1, 1]}), two_sided=True).edges == 2
    assert nodeveil.Graph(frame({"source": ["a", "c"], "target": ["b", None]})).edges == 1

path = np.array([[0, 1], [1, 2], [2, 3]])
secret = nodeveil.estimate(path, **EXACT, groups={0: "a", 1: "a", 2: "b"}, secret_groups=["b", "a"])
assert cells_of(secret) == [("b", "b", 0), ("b", "a", 1), ("a", "a", 1)]
assert secret.nodes is secret.density is secret.groups[0].size is secret.cells[0].density is None

visits = nodeveil.Graph(
    "visits.txt",
    format="csv",
    separator="bar",
    header=True,
    compression="none",
    encoding="utf-8",
    quote="double",
    comment="percent",
    two_sided=True,
    numeric_ids=True,
    missing="NA",
)
assert (visits.nodes, visits.edges) == (5, 3)
assert nodeveil.estimate("written.mtx.gz", 1, nodes="secret").nodes is None

found = nodeveil.inspect("contacts.csv")
assert (found.edges, found.format, found.header, found.warnings) == (6, "csv", True, ())
assert found.first_edges[0] == ("ann", "bob") and found.busiest_nodes[0] == ("cy", 3)
generated = nodeveil.generate(nodes=40, degree=5, seed=1, model="power-law", exponent=3)
generated.write("python.csv")
assert nodeveil.inspect("python.csv").edges == generated.edges
assert nodeveil.plan(nodes=1000, degree=9, epsilon=1, cap=30).error > 0

ledger = shutil.copy("written.ledger", "python.ledger")
plain, by_team, interrupted = nodeveil.read_ledger(ledger).releases
assert plain.epsilon == 0.1 and plain.result.nodes == 7 and plain.options["model"] == "any"
assert len(by_team.result.cells) == 3 and interrupted.result is None
last = nodeveil.estimate("contacts.csv", nodeveil.read_ledger(ledger).remaining, ledger=ledger)
assert nodeveil.read_ledger(ledger).releases[3].result == last
assert is_refused(nodeveil.estimate, "contacts.csv", 0.1, ledger=ledger)
assert is_refused(nodeveil.create_ledger, ledger, 9) and nodeveil.read_ledger(ledger).spent == 2
assert nodeveil.create_ledger("fresh.ledger", 3).releases == ()

problem = nodeveil.Problem(
    [[1, 1], [-1, 0], [0, -1]], [1, 0, 0], [1, 2], equalities=1, non_negative=2
)
assert np.allclose(problem.solve(accuracy=1e-7).variables, [1, 0], atol=1e-3)
problem.update(costs=[3, 2], constants=[5, 0, 0])
assert np.allclose(problem.solve(accuracy=1e-7, warm_start=False).variables, [0, 5], atol=1e-3)
# The least x for which [[x, 1], [1, x]] is PSD.
block = nodeveil.Problem([[-1], [0], [-1]], [0, 2**0.5, 0], [1], psd=[2]).solve(accuracy=1e-7)
assert block.status == "optimal" and np.allclose(block.blocks[0].slack, 1, atol=1e-3)
