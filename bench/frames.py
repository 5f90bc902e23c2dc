"""Times loading 10 million integer edges from each kind of frame, beside the same array.

It needs the package installed. A figure is the median of 9 runs that take turns.
"""

from statistics import median
from time import perf_counter

import nodeveil
import numpy as np
import pandas
import polars
import pyarrow

NODES = 10**6


def main() -> None:
    array = np.random.default_rng(1).integers(NODES, size=(10**7, 2))
    columns = {"source": array[:, 0].copy(), "target": array[:, 1].copy()}
    sources: dict[str, object] = {
        "array": array,
        "pandas": pandas.DataFrame(columns),
        "Polars": polars.DataFrame(columns),
        "Arrow": pyarrow.table(columns),
    }
    times: dict[str, list[float]] = {name: [] for name in sources}
    for _ in range(9):
        for name, source in sources.items():
            start = perf_counter()
            nodeveil.Graph(source, nodes=NODES)
            times[name].append(perf_counter() - start)
    for name, taken in times.items():
        print(f"{name}: {median(taken):.3f} s, {median(taken) / median(times['array']):.2f} times")


if __name__ == "__main__":
    main()
