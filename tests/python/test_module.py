import os
import pickle
import signal
import subprocess
import sys
import threading
from pathlib import Path

import igraph
import networkx as nx
import nodeveil
import numpy as np
import pytest

FORMS = Path(__file__).parents[1] / "data/forms"
CLUB = nx.gnp_random_graph(60, 0.2, seed=1)
EDGES = np.array(CLUB.edges())
SLOW = {"nodes": 200, "tolerance": 5, "degree": np.linspace(1, 60, 5000), "gap": 1e-4}


def test_every_kind_of_graph_gives_the_same_release(tmp_path):
    nx.write_graphml(CLUB, tmp_path / "club.graphml")
    kinds = [
        tmp_path / "club.graphml",
        EDGES,
        EDGES.astype(np.uint8)[:, ::-1],
        EDGES.tolist(),
        CLUB,
        nx.MultiDiGraph(CLUB),
        nx.relabel_nodes(CLUB, str),
        igraph.Graph.from_networkx(CLUB),
        nx.to_scipy_sparse_array(CLUB),
    ]
    releases = {nodeveil.estimate(kind, epsilon=4, nodes=60, insecure_seed=3) for kind in kinds}
    assert len(releases) == 1
    release = releases.pop()
    assert release.edges == pytest.approx(len(EDGES), abs=60)
    assert not release.private
    assert nodeveil.estimate([], epsilon=1, nodes=5).private


def test_a_stored_zero_is_no_edge():
    matrix = nx.to_scipy_sparse_array(nx.path_graph(3))
    matrix.data[:] = 0
    assert nodeveil.score(matrix, nodes=3, cap=2, edges=2)[0].lower > 0.9


@pytest.mark.parametrize(
    ("graph", "options", "error", "cause"),
    [
        (CLUB, {"model": "erdos-renyi"}, ValueError, "`nodes=N`"),
        (CLUB, {"nodes": "file"}, ValueError, "nodes=N"),
        (CLUB, {"nodes": 59}, ValueError, "more nodes"),
        (FORMS / "path.txt", {"model": "erdos-renyi"}, ValueError, "node count must be public"),
        (FORMS / "missing", {"nodes": 4}, FileNotFoundError, "missing"),
        ([[0, -1]], {"nodes": 4}, ValueError, "outside"),
        ([[0, 2**32]], {"nodes": 4}, ValueError, "outside"),
        ([[0.5, 1]], {"nodes": 4}, TypeError, "whole"),
        (np.eye(3, dtype=int), {"nodes": 3}, ValueError, "shape"),
        (EDGES, {"nodes": 60, "model": "other"}, ValueError, "model"),
        (EDGES, {"nodes": 60, "time_limit": 5}, TypeError, "time_limit"),
        (FORMS / "path.txt", {"nodes": 4, "guess": True}, TypeError, "guess"),
    ],
)
def test_bad_input_raises(graph, options, error, cause):
    with pytest.raises(error, match=cause):
        nodeveil.estimate(graph, epsilon=1, **options)


@pytest.mark.parametrize(
    ("call", "options", "named"),
    [
        (nodeveil.estimate, {"epsilon": 1, "spread": 2}, ("spread", "model")),
        (nodeveil.estimate, {"epsilon": 1, "secret_groups": ["a"]}, ("secret_groups", "groups")),
        (nodeveil.estimate, {"epsilon": 1, "group_columns": (1, 2)}, ("group_columns", "groups")),
        (nodeveil.estimate, {"epsilon": 1, "budget": 2}, ("budget", "ledger")),
        (nodeveil.inspect, {"group_skip": 1}, ("group_skip", "groups")),
        (nodeveil.score, {"cap": 2, "tolerance": 5, "degree": 1}, ("cap", "edges")),
        (nodeveil.score, {"cap": 2, "edges": 1, "tolerance": 5}, ("cap", "tolerance")),
    ],
)
def test_an_option_given_in_vain_is_refused_by_name(call, options, named):
    with pytest.raises(ValueError) as caught:
        call(FORMS / "path.txt", **options)
    error = pickle.loads(pickle.dumps(caught.value))
    assert isinstance(error, nodeveil.InputError)
    assert (error.kind, error.options) == ("option", named)


def test_a_models_option_needs_that_model():
    with pytest.raises(nodeveil.InputError, match="blocks"):
        nodeveil.generate(nodes=9, degree=2, seed=1, model="power-law", ratio=2)


def test_a_files_name_names_no_option(tmp_path):
    (tmp_path / "my `cap` data.csv").mkdir()
    with pytest.raises(nodeveil.InputError, match="my `cap` data.csv") as caught:
        nodeveil.estimate(tmp_path / "my `cap` data.csv", 1)
    assert caught.value.options == ()


def test_a_converted_file_is_read_strictly(tmp_path):
    edges, roster, teams = tmp_path / "edges.csv", tmp_path / "roster.csv", tmp_path / "teams"
    (tmp_path / "net").write_text("a b\nb c\n")
    teams.write_text("Teams\na,x\nb,x\nc,y\n")
    form = {"groups": teams, "group_skip": 1, "group_header": False}
    written = nodeveil.convert(tmp_path / "net", edges, groups_out=roster, **form)
    assert written.edges == 2 and "--strict" in written.command
    assert nodeveil.inspect(edges, groups=roster).strict
    strict = nodeveil.estimate(edges, 1e6, cap=2, strict=True, groups=roster)
    assert [cell.edges for cell in strict.cells] == [1, 1, 0]
    assert nodeveil.estimate(tmp_path / "net", 1e6, cap=2, **form).edges == 2


def test_a_file_follows_the_tools_rules(tmp_path):
    assert nodeveil.estimate(FORMS / "path.mtx", epsilon=1).nodes == 4
    log = tmp_path / "log.csv"
    log.write_text("5,a,b\n6,b,c\n")
    with pytest.raises(ValueError, match="columns"):
        nodeveil.estimate(log, epsilon=1, nodes="file")
    assert nodeveil.estimate(log, epsilon=1, nodes="file", columns=(2, 3), header=False).nodes == 3


def test_the_other_calls():
    wheel = nx.relabel_nodes(nx.wheel_graph(41), {0: ("the", "hub")})
    found = nodeveil.robust(wheel, nodes=41, model="inhomogeneous", spread=1, corruption=0.02)
    assert [suspect.name for suspect in found.suspects] == [("the", "hub")]
    brackets = nodeveil.score(FORMS / "path.txt", cap=2, edges=[7, 3], gap=0.01)
    assert [bracket.lower for bracket in brackets] == pytest.approx([2, 0], abs=0.01)
    forecast = nodeveil.plan(nodes=5000, degree=12, target_error=0.01)
    assert forecast.error <= 0.01 < forecast.laplace_error
    solution = nodeveil.solve(FORMS / "small.dat-s", accuracy=1e-8)
    assert solution.status == "optimal"
    assert solution.blocks[0].slack == pytest.approx(np.array([[2, 1], [1, 0.5]]), abs=1e-6)
    staged = nodeveil.estimate(
        EDGES,
        2,
        nodes=60,
        model="erdos-renyi",
        algorithm="two-stage",
        constants="paper",
        corruption=0.1,
    )
    assert staged.coarse_epsilon == 1 and staged.warnings


def test_ctrl_c_from_another_thread_stops_a_call():
    # The timer can fire only if the call has let go of the GIL.
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        nodeveil.score(EDGES, **SLOW)
    signal.signal(signal.SIGINT, previous)


def test_a_callbacks_exception_and_a_time_limit_stop_a_call():
    with pytest.raises(ZeroDivisionError):
        nodeveil.score(EDGES, progress=lambda candidates, iterations, gap: iterations / 0, **SLOW)
    with pytest.raises(TimeoutError):
        nodeveil.score(EDGES, time_limit=0.05, **SLOW)


@pytest.mark.parametrize("progress", ["None", "lambda *told: time.sleep(0.001)"])
def test_a_daemon_thread_cannot_abort_the_interpreter_at_shutdown(progress):
    # The sleeper keeps the shutdown going while the thread asks for the GIL.
    script = f"""
import threading, time
import nodeveil

class Sleeper:
    def __del__(self, sleep=time.sleep):
        sleep(0.3)

def work():
    ring = [(node, (node + step) % 300) for node in range(300) for step in (1, 7)]
    while True:
        nodeveil.estimate(ring, 1, nodes=300, model="erdos-renyi", progress={progress})

time.sleeper = Sleeper()
threading.Thread(target=work, daemon=True).start()
time.sleep(0.2)
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=60)
    assert (done.returncode, done.stderr) == (0, b"")
