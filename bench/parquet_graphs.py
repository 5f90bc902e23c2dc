"""Large heavy-tailed graphs, written straight to Parquet."""

import duckdb

AVERAGE_DEGREE = 20


def write_graph(path: str, rows: int) -> None:
    """Each end is n u^3 for a uniform u, which gives degrees a tail of exponent 2.5."""
    nodes = 2 * rows // AVERAGE_DEGREE
    source, target = (
        f"floor({nodes} * (hash(2 * range + {end})::DOUBLE / 2^64) ^ 3)::BIGINT" for end in (0, 1)
    )
    duckdb.execute("SET enable_progress_bar = false")
    edges = duckdb.sql(f"SELECT {source} AS source, {target} AS target FROM range({rows})")
    edges.write_parquet(path)
