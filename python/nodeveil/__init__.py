"""Publishes how dense a graph is, under pure node differential privacy.

Only `estimate` is private. A graph is a path, a `Graph`, a pandas or Polars frame, an Arrow table,
an (m, 2) array of node numbers from 0, a SciPy sparse matrix, or a networkx or igraph graph.
`estimate` also takes a lazy frame of DuckDB, Spark, Polars or Ibis, or a path to Parquet.
Direction, weights, loops and repeats are dropped.
Every call releases the GIL and stops on Ctrl-C. Bad input raises ValueError, TypeError or OSError.
The engine's own refusals are `InputError`, a ValueError with a `kind` and its `options`.
"""

from . import _core
from ._calls import (
    convert,
    create_ledger,
    estimate,
    generate,
    plan,
    read_ledger,
    robust,
    score,
)
from ._core import InputError
from ._graphs import Graph
from ._inspect import inspect
from ._problems import Problem, solve
from ._results import (
    Block,
    Bracket,
    Cell,
    Charge,
    Conversion,
    Fit,
    Group,
    Inspection,
    Interval,
    Ledger,
    LowerBound,
    Plan,
    Reach,
    Release,
    RobustEstimate,
    Solution,
    Suspect,
    Total,
)

__version__ = _core.version
__all__ = [
    "Block",
    "Bracket",
    "Cell",
    "Charge",
    "Conversion",
    "Fit",
    "Graph",
    "Group",
    "InputError",
    "Inspection",
    "Interval",
    "Ledger",
    "LowerBound",
    "Plan",
    "Problem",
    "Reach",
    "Release",
    "RobustEstimate",
    "Solution",
    "Suspect",
    "Total",
    "convert",
    "create_ledger",
    "estimate",
    "generate",
    "inspect",
    "plan",
    "read_ledger",
    "robust",
    "score",
    "solve",
]
