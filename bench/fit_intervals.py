"""fit_intervals.py DRAWS: chooses the constants of the default count's interval.

DRAWS is the output of `calibrate_count draws`. The formula is that of src/publish/reach.cpp, at a
confidence of 90%. The constants make intervals narrow, while each graph is covered at each epsilon.
"""

import sys

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.optimize import differential_evolution

Array = NDArray[np.float64]

BOUNDS = {
    "noise_below": (2, 10),
    "noise_above": (2, 10),
    "tail_above": (0, 200),
    "tail_growth": (0.1, 2),
    "tail_decay": (0, 1.5),
    "sparse_above": (0, 10000),
    "sparse_decay": (0.5, 3),
    "headroom_power": (0, 8),
    "assumed_skew": (0, 3),
    "assumed_skew_growth": (0, 0.6),
}
EVIDENCE_OFFSET = 5
WANTED_COVERAGE = 0.88
WIDEST = 9.3  # Over the median error.


def read_draws(path: str) -> dict[str, Array]:
    """Each column, with a row for each graph, node count and epsilon."""
    draws = pd.read_csv(path).sort_values(["graph", "nodes", "epsilon"])
    cases = draws.groupby(["graph", "nodes", "epsilon"]).ngroups
    return {name: draws[name].to_numpy(float).reshape(cases, -1) for name in draws}


def outcomes(constants: Array, draws: dict[str, Array]) -> tuple[Array, Array]:
    """Each case's coverage, and its median width over its median error."""
    named = dict(zip(BOUNDS, constants, strict=True))
    edges, cap, nodes, truth = (draws[name] for name in ("edges", "cap", "nodes", "truth"))
    public = nodes > 0
    scale = cap / draws["epsilon"]
    evidence = edges / scale + EVIDENCE_OFFSET
    skew = np.where(
        public,
        np.maximum(cap * nodes / (2 * np.maximum(edges, scale)) - 1, 0),
        named["assumed_skew"] * cap ** named["assumed_skew_growth"],
    )
    headroom = np.where(public, 1 - cap / np.maximum(nodes - 1, cap), 1)
    lost = headroom ** named["headroom_power"] * (
        named["tail_above"] * skew ** named["tail_growth"] / evidence ** named["tail_decay"]
        + named["sparse_above"] / evidence ** named["sparse_decay"]
    )
    low = np.maximum(edges - named["noise_below"] * scale, 0)
    pairs = np.where(public, nodes * (nodes - 1) / 2, np.inf)
    high = np.minimum(edges + (named["noise_above"] + lost) * scale, pairs)
    error = np.maximum(np.median(abs(edges - truth), axis=1), 1)
    return np.mean((low <= truth) & (truth <= high), axis=1), np.median(high - low, axis=1) / error


def cost(constants: Array, draws: dict[str, Array]) -> float:
    covered, width = outcomes(constants, draws)
    uncovered = np.maximum(WANTED_COVERAGE - covered, 0)
    too_wide = np.maximum(np.log(width / WIDEST), 0)
    return float(np.mean(0.3 * np.log(width) + 40 * uncovered + 3 * too_wide))


def main() -> None:
    draws = read_draws(sys.argv[1])
    best = differential_evolution(cost, list(BOUNDS.values()), (draws,), seed=1, maxiter=120).x
    for name, value in zip(BOUNDS, best, strict=True):
        print(f"{name} {value:.3g}")
    covered, width = outcomes(best, draws)
    cases = pd.DataFrame({"covered": covered, "width": width})
    for public, part in cases.groupby(draws["nodes"][:, 0] > 0):
        print("With a public n:" if public else "With none:")
        print(part.describe(percentiles=[0.05, 0.5, 0.75, 0.95]).round(2))


if __name__ == "__main__":
    main()
