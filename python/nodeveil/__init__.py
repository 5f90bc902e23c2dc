"""Publishes how dense a graph is, under pure node differential privacy.

Only `estimate` is private. A graph is a path, an (m, 2) array of node numbers from 0, a SciPy
sparse matrix, or a networkx or igraph graph. Direction, weights, loops and repeats are dropped.
Every call releases the GIL and stops on Ctrl-C. Bad input raises ValueError, TypeError or OSError.
"""

from . import _core
from ._calls import estimate, plan, robust, score, solve
from ._results import Block, Bracket, LowerBound, Plan, Release, RobustEstimate, Solution, Suspect

__version__ = _core.version
__all__ = [
    "Block",
    "Bracket",
    "LowerBound",
    "Plan",
    "Release",
    "RobustEstimate",
    "Solution",
    "Suspect",
    "estimate",
    "plan",
    "robust",
    "score",
    "solve",
]
