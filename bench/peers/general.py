"""`solve` beside CSDP, SDPA, SCS and Clarabel at an accuracy of 1e-4, each on one thread.

A cell has the seconds, and the objective's relative distance from the published optimum. The times
of the two Python peers leave out reading the file, and the others include it. A run
is repeated up to 5 times within 3 seconds, and the median is taken.
"""

import argparse
import os
import re
import resource
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median_high
from time import perf_counter

import clarabel
import numpy as np
import scipy.sparse as sp
import scs
from compare import BUILD, print_row, table_rows
from conic import packed_index, read_sdpa

CSDP_SETTINGS = "axtol=1e-4\natytol=1e-4\nobjtol=1e-4\n"
SDPA_SETTINGS = (
    "100\n1e-4\n100\n2\n-1e9\n1e9\n0.1\n0.2\n0.9\n1e-4\nNOPRINT\nNOPRINT\nNOPRINT\n%+10.16e\n"
)


def solve_in_python(peer: str, path: Path) -> None:
    problem, _ = read_sdpa(path)
    matrix, offset, cones = sp.csc_matrix(-problem.matrix), problem.offset, problem.cones
    start = perf_counter()
    if peer == "scs":
        data = {"A": matrix, "b": offset, "c": problem.cost}
        value = scs.solve(data, cones, verbose=False, eps_abs=1e-4, eps_rel=1e-4)["info"]["pobj"]
    else:
        # Clarabel stores a triangle row by row.
        rows = [np.arange(cones["l"])]
        for order in cones["s"]:
            rows.append(sum(map(len, rows)) + packed_index(order, *np.tril_indices(order)))
        places = np.concatenate(rows)
        settings = clarabel.DefaultSettings()
        settings.verbose, settings.max_threads = False, 1
        settings.tol_gap_abs = settings.tol_gap_rel = settings.tol_feas = 1e-4
        kinds = [clarabel.NonnegativeConeT(cones["l"]), *map(clarabel.PSDTriangleConeT, cones["s"])]
        none = sp.csc_matrix((len(problem.cost),) * 2)
        value = (
            clarabel.DefaultSolver(
                none, problem.cost, matrix[places], offset[places], kinds, settings
            )
            .solve()
            .obj_val
        )
    print(f"objective {value} seconds {perf_counter() - start}")


def run_once(words: list[object], limit: float, folder: str) -> tuple[float, str]:
    start = perf_counter()
    said = subprocess.run(
        list(map(str, words)), capture_output=True, text=True, timeout=limit, cwd=folder
    ).stdout
    seconds, own = perf_counter() - start, re.search(r"seconds (\S+)", said)
    return float(own[1]) if own else seconds, said


def timed(words: list[object], pattern: str, optimum: float, limit: float, folder: str) -> str:
    runs: list[tuple[float, str]] = []
    try:
        while len(runs) < 5 and sum(seconds for seconds, _ in runs) < 3:
            runs.append(run_once(words, limit, folder))
    except subprocess.TimeoutExpired:
        return f"over {limit:g}"
    seconds, said = median_high(runs)
    value = re.search(pattern + r"\s*(\S+)", said)
    return f"{seconds:.3g} ({abs(float(value[1]) / optimum - 1):.0e})" if value else "failed"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", type=Path, nargs="+", help="each beside an optima.tsv")
    parser.add_argument("--limit", type=float, default=600, help="seconds for one run")
    parser.add_argument("--peer", choices=["scs", "clarabel"], help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.peer:
        return solve_in_python(options.peer, options.files[0])
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1")
    # A peer that needs more memory fails, and leaves the machine alone.
    resource.setrlimit(resource.RLIMIT_AS, (12 << 30, 12 << 30))
    print_row("Problem", "nodeveil", "CSDP", "SDPA", "SCS", "Clarabel")
    print("|---|--:|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "param.csdp").write_text(CSDP_SETTINGS)
        Path(folder, "settings").write_text(SDPA_SETTINGS)
        for path in map(Path.resolve, options.files):
            optima = {
                row["name"]: row["published_optimum"]
                for row in table_rows(path.with_name("optima.tsv"))
            }
            here = [sys.executable, Path(__file__).resolve(), path, "--peer"]
            runs: list[tuple[list[object], str]] = [
                (
                    [BUILD / "nodeveil", "solve", path, "--threads", 1, "--device", "cpu"],
                    "objective",
                ),
                (["csdp", path], "Dual objective value:"),
                (
                    ["sdpa", "-ds", path, "-o", "out", "-p", "settings", "-numThreads", 1],
                    "objValPrimal =",
                ),
                ([*here, "scs"], "objective"),
                ([*here, "clarabel"], "objective"),
            ]
            print_row(
                path.stem,
                *(timed(*run, float(optima[path.stem]), options.limit, folder) for run in runs),
            )


if __name__ == "__main__":
    main()
