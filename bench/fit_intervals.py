"""fit_intervals.py DRAWS: chooses the constants of the default count's interval.

DRAWS is the output of `calibrate_count draws`. The formula is that of src/publish/reach.cpp, at a
confidence of 90%. The constants make intervals narrow, while each graph is covered at each epsilon.
"""

import sys

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.optimize import differential_evolution

NAMES = ["below", "noise_above", "tail_above", "tail_growth", "sparse_above", "assumed_degree"]
BOUNDS = [(2, 10), (0, 10), (0, 10), (1, 20), (0, 2000), (2, 100)]
WANTED_COVERAGE = 0.91
WIDEST = 9.3  # Over the median error.


def summary(draws: pd.DataFrame, constants: NDArray[np.float64]) -> pd.DataFrame:
    below, noise_above, tail_above, tail_growth, sparse_above, assumed_degree = constants
    edges = np.maximum(draws.edges, 1)
    nodes = np.where(draws.nodes > 0, draws.nodes, 2 * edges / np.minimum(assumed_degree, draws.cap))
    heaviness = np.log(np.maximum(draws.cap * nodes / (2 * edges), 1)) / np.log(
        draws.epsilon * nodes + np.e
    )
    evidence = draws.epsilon * edges / draws.cap
    above = noise_above + tail_above * np.expm1(tail_growth * np.minimum(heaviness, 0.7))
    scale = draws.cap / draws.epsilon
    low = np.maximum(draws.edges - below * scale, 0)
    high = draws.edges + (above + sparse_above / (evidence + 5) ** 1.5) * scale
    pairs = np.where(draws.nodes > 0, draws.nodes * (draws.nodes - 1) / 2, np.inf)
    found = draws[["graph", "nodes", "epsilon"]].assign(
        covered=(low <= draws.truth) & (draws.truth <= high),
        width=np.minimum(high, pairs) - low,
        error=np.abs(draws.edges - draws.truth),
    )
    cases = found.groupby(["graph", "nodes", "epsilon"]).agg(
        covered=("covered", "mean"), width=("width", "median"), error=("error", "median")
    )
    return cases.assign(ratio=cases.width / np.maximum(cases.error, 1))


def cost(constants: NDArray[np.float64], draws: pd.DataFrame) -> float:
    cases = summary(draws, constants)
    uncovered = np.maximum(WANTED_COVERAGE - cases.covered, 0)
    too_wide = np.maximum(np.log(cases.ratio / WIDEST), 0)
    return float(np.mean(0.3 * np.log(cases.ratio) + 15 * uncovered + 3 * too_wide))


def main() -> None:
    draws = pd.read_csv(sys.argv[1])
    best = differential_evolution(cost, BOUNDS, (draws,), seed=1, maxiter=40, popsize=8).x
    for name, value in zip(NAMES, best, strict=True):
        print(f"{name} {value:.3g}")
    print(summary(draws, best).describe(percentiles=[0.05, 0.5, 0.95]).round(2))


if __name__ == "__main__":
    main()
