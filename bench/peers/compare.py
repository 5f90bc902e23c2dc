"""Runs our benchmarks beside SCS and igraph, and prints the tables for the docs."""

import argparse
import csv
import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from statistics import geometric_mean
from time import perf_counter
from typing import Any

import igraph
import numpy as np
import scipy.io
import scipy.sparse as sp
import sdplib
import spectral
from conic import Timing
from threadpoolctl import threadpool_info

BUILD = Path(__file__).resolve().parents[2] / "build"


@dataclass
class Case:
    name: str
    ours: float
    peer: Timing
    counts: bool = True


def run_json(*words: object) -> Any:
    return json.loads(
        subprocess.run(list(map(str, words)), check=True, stdout=subprocess.PIPE).stdout
    )


def tool(*words: object) -> Any:
    return run_json(BUILD / "nodeveil", *words, "--json")


def ours(*words: object, threads: int = 1) -> Any:
    """One case of bench/speed, with its time in `seconds`."""
    report = run_json(
        BUILD / "bench/speed", *words, "--threads", threads, "--benchmark_format=json"
    )
    (case,) = report["benchmarks"]
    return {**case, "seconds": case["real_time"] / 1000}


def table_rows(path: Path) -> list[dict[str, str]]:
    return list(csv.DictReader(path.read_text().splitlines(), delimiter="\t"))


def spectral_cases(options: Any, scratch: Path, solver: str = "factors") -> Iterator[Case]:
    for nodes in options.nodes:
        for attack in ([], ["--attack", "hubs", "--corruption", 0.05]):
            path, degree = scratch / "dense.mtx", 0.2 * (nodes - 1)
            tool("generate", "--nodes", nodes, "--degree", degree, "--seed", 1, "-o", path, *attack)
            tolerance = 3 * np.sqrt(degree * (1 - degree / nodes) + 1)
            found = ours("spectral", path, tolerance, degree, "--solver", solver)
            problem = spectral.spectral_program(scipy.io.mmread(path), tolerance, degree)
            peer = spectral.time_scs(problem, found["lower"], found["upper"], options.limit)
            yield Case(f"n = {nodes}, {'5% hubs' if attack else 'clean'}", found["seconds"], peer)


def read_edge_list(path: Path) -> Any:
    is_csv = path.suffix == ".csv"
    rows = np.loadtxt(
        path,
        comments=["#", "%"],
        delimiter="," if is_csv else None,
        skiprows=int(is_csv),
        usecols=(0, 1),
    )
    ids, ends = np.unique(rows.ravel(), return_inverse=True)
    directed = sp.csr_matrix((np.ones(len(rows)), (ends[::2], ends[1::2])), (len(ids), len(ids)))
    return directed + directed.T


def sdplib_cases(options: Any, _: Path) -> Iterator[Case]:
    """A problem that only one side solves counts for that side at the limit."""
    for row in table_rows(options.data / "sdplib/optima.tsv"):
        path = options.data / "sdplib" / f"{row['name']}.dat-s"
        found = ours("solve", path, 1e-4, options.limit)
        peer = sdplib.time_scs(path, 1e-4, options.limit)
        solved = found["label"] != "not_converged"
        seconds = found["seconds"] if solved else options.limit
        yield Case(f"{row['name']} ({found['label']})", seconds, peer, solved or peer.finished)


def reading_cases(_: Any, scratch: Path) -> Iterator[Case]:
    """igraph's time leaves out dropping repeats, which ours includes."""
    source, path = scratch / "large.mtx", scratch / "large.txt"
    tool(
        "generate",
        "--model",
        "power-law",
        "--nodes",
        10**6,
        "--degree",
        20,
        "--seed",
        1,
        "-o",
        source,
    )
    path.write_bytes(source.read_bytes().split(b"\n", 2)[2])
    found = ours("read", path)
    start = perf_counter()
    graph = igraph.Graph.Read_Edgelist(str(path), directed=False)
    peer = Timing(perf_counter() - start, True, "Read_Edgelist")
    if graph.ecount() != found["edges"]:
        raise RuntimeError("igraph read another graph")
    yield Case("10 million edges", found["seconds"], peer)


def own_cases(against: str, threads: int) -> Iterator[Case]:
    """These ratios are small beside a shared machine's drift, so each is the median of 9 pairs."""

    def pair(name: str) -> Case:
        batch = ours(f"--benchmark_filter=^batch/{name}/", threads=threads)
        other = ours(f"--benchmark_filter=^{against}/{name}/")
        return Case(name, batch["seconds"], Timing(other["seconds"], True))

    for name in ("spectral", "spectral_hubs", "cap", "cap_binding"):
        pairs = [pair(name) for _ in range(9)]
        yield sorted(pairs, key=lambda case: case.peer.seconds / case.ours)[4]


# Each part's title and cases.
PARTS: dict[str, tuple[str, Any]] = {
    "spectral": ("Spectral score by the game, against SCS", spectral_cases),
    "admm": ("Spectral score by ADMM, against SCS", partial(spectral_cases, solver="admm")),
    "sdplib": ("SDPLIB at accuracy 1e-4, against SCS", sdplib_cases),
    "reading": ("Reading, against igraph", reading_cases),
    "batch": ("64 nearby candidates, against one by one", lambda *_: own_cases("cold", 1)),
    "threads": ("A batch on two threads, against one", lambda *_: own_cases("batch", 2)),
}


def print_row(*cells: str) -> None:
    print("|", " | ".join(cells), "|", flush=True)


def print_part(title: str, cases: Iterator[Case]) -> None:
    print(f"\n### {title}\n")
    print_row("Case", "Ours, s", "Other, s", "Ratio", "Its best setting")
    print("|---|--:|--:|--:|---|")
    ratios = []
    for case in cases:
        ratio, over = case.peer.seconds / case.ours, "" if case.peer.finished else "> "
        shown = f"{over}{ratio:,.{0 if ratio > 100 else 1}f}" if case.counts else "neither"
        ratios += [ratio] * case.counts
        print_row(
            case.name, f"{case.ours:.2g}", f"{over}{case.peer.seconds:.2g}", shown, case.peer.how
        )
    mean = geometric_mean(ratios)
    print_row("Geometric mean", "", "", f"**{mean:,.{0 if mean > 100 else 2}f}**", "")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, help="the folder that holds sdplib/")
    parser.add_argument("--limit", type=float, default=60, help="seconds for one run of a peer")
    parser.add_argument("--only", nargs="+", choices=PARTS, default=list(PARTS))
    parser.add_argument("--nodes", type=int, nargs="+", default=[200, 400])
    options = parser.parse_args()
    print("Ours:", tool("devices")["blas"])
    # SCS's MKL build links its BLAS statically, so only MKL itself can name its kernel.
    probe = "import conic; conic.project_once()"
    verbose = {**os.environ, "MKL_VERBOSE": "1"}
    said = subprocess.check_output(
        [sys.executable, "-c", probe], cwd=Path(__file__).parent, env=verbose, text=True
    )
    print("SCS with MKL:", said.partition("\n")[0] or "it runs the OpenBLAS below")
    for pool in threadpool_info():
        print(
            "Loaded by the peers:",
            *(pool.get(key) for key in ("prefix", "version", "architecture")),
        )
    with tempfile.TemporaryDirectory() as scratch:
        for name in options.only:
            title, cases = PARTS[name]
            if name == "sdplib" and options.data is None:
                print(f"\n{title}: skipped, as it needs --data")
            else:
                print_part(title, cases(options, Path(scratch)))


if __name__ == "__main__":
    main()
