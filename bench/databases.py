"""databases.py FOLDER ROWS... [--alone]: releases from Parquet, beside DuckDB's own query.

That query finds the distinct edges and their degrees, with the same settings. `--alone` leaves it
out. Each run has a process of its own, so that its peak memory is its own.
"""

import contextlib
import multiprocessing
import resource
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import nodeveil
from nodeveil import _cores, _engines
from parquet_graphs import write_graph

DEGREES = """
    SELECT sum(degree) // 2, max(degree) FROM (
        SELECT count(*) AS degree FROM (
            SELECT unnest([low, high]) AS node FROM (
                SELECT DISTINCT least(source, target) AS low, greatest(source, target) AS high
                FROM edges WHERE source <> target))
        GROUP BY node)
"""


def query(path: str) -> tuple[int, int]:
    with contextlib.ExitStack() as cleanup:
        edges = _engines.Parquet(path, cleanup).native
        return edges.query("edges", DEGREES).fetchall()[0][0], 0


def release(path: str) -> tuple[int, int]:
    """The released count, and the rows that reached Python."""
    fetch, fetched = _cores.fetch, []

    def counted(frame: Any, *names: str) -> Any:
        rows = fetch(frame, *names)
        fetched.append(len(rows))
        return rows

    _cores.fetch = counted
    return nodeveil.estimate(path, 1).edges, sum(fetched)


def timed(work: Callable[[str], tuple[int, int]], path: str) -> tuple[float, float, int, int]:
    start = time.perf_counter()
    found = work(path)
    seconds = time.perf_counter() - start
    return seconds, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 1e9, *found


def main() -> None:
    words = [word for word in sys.argv[1:] if word != "--alone"]
    if len(words) < 2:
        sys.exit(__doc__)
    print("| Rows | Released | Seconds | Peak GB | Rows fetched | Edges | Over the query |")
    print("|--:|--:|--:|--:|--:|--:|--:|")
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        for rows in (int(float(word)) for word in words[1:]):
            path = Path(words[0]) / f"{rows}.parquet"
            if not path.exists():
                pool.apply(write_graph, (str(path), rows))
            seconds, memory, released, fetched = pool.apply(timed, (release, str(path)))
            line = f"| {rows:,} | {released:,} | {seconds:.1f} | {memory:.2f} | {fetched:,} |"
            if "--alone" not in sys.argv:
                peer, _, edges, _ = pool.apply(timed, (query, str(path)))
                line += f" {edges:,} | {seconds / peer:.2f} |"
            print(line, flush=True)


if __name__ == "__main__":
    main()
