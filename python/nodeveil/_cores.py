"""The queries that answer the engine's questions about a graph, written once for every engine.

Nodes get their places inside the query engine. So no id reaches Python, or is compared here.
"""

from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import Any

import narwhals.stable.v2 as nw
import numpy as np
from narwhals.stable.v2 import col
from numpy.typing import NDArray

from ._engines import Engine, Lazy

Numbers = NDArray[np.uint32]
Stage = Callable[[str], AbstractContextManager[None]]
ENDS = ("low", "high")


def fetch(frame: Lazy, *names: str) -> NDArray[np.int64]:
    table = frame.select(col(*names).cast(nw.Int64)).collect()
    return np.column_stack([table[name].to_numpy() for name in names]).astype(np.int64)


def count_rows(frame: Lazy) -> int:
    return int(fetch(frame.select(rows=nw.len()), "rows")[0, 0])


def as_numbers(values: NDArray[Any]) -> Numbers:
    return np.ascontiguousarray(values, np.uint32)


def simple_edges(rows: Lazy) -> Lazy:
    """From the columns `one` and `other`, with no blanks."""
    one, other = col("one"), col("other")
    return (
        rows.filter(one != other)
        .select(
            low=nw.when(one < other).then(one).otherwise(other),
            high=nw.when(one < other).then(other).otherwise(one),
        )
        .unique()
    )


class Source:
    """Every answer comes from `edges`, which must have been kept.

    For a table they have the columns `low_group` and `high_group`, as numbers below `groups`.
    """

    def __init__(self, engine: Engine, edges: Lazy, groups: int, stage: Stage) -> None:
        self._engine, self._edges, self._groups, self._stage = engine, edges, groups, stage
        self._edge_count = count_rows(edges)
        if groups == 0:
            ends = nw.concat([edges.select(node=col(end)) for end in ENDS])
            self.degrees = engine.keep(ends.group_by("node").agg(degree=nw.len()))
            return
        ends = nw.concat(
            [
                edges.select(node=col(end), own=col(f"{end}_group"), other=col(f"{far}_group"))
                for end, far in (ENDS, ENDS[::-1])
            ]
        )
        self._by_group = engine.keep(ends.group_by("node", "own", "other").agg(degree=nw.len()))
        summed = col("degree").sum().cast(nw.Int64)
        self.degrees = engine.keep(self._by_group.group_by("node").agg(summed))
        by_pair = fetch(
            self._by_group.group_by("own", "other").agg(summed), "own", "other", "degree"
        )
        self._pairs, self._pair_ends = by_pair[:, 0] * groups + by_pair[:, 1], by_pair[:, 2]

    def busiest(self, nodes: int) -> tuple[int, Numbers, Numbers, int]:
        """The edge count, the degrees, the inner edges and the largest degree outside."""
        with self._stage(f"fetching the {nodes:,} busiest nodes"):
            top = (
                self.degrees.with_columns(slack=0 - col("degree").cast(nw.Int64))
                .sort("slack", "node")
                .head(nodes + 1)
                .with_row_index("place", order_by=["slack", "node"])
            )
            degrees = in_order(top, "degree")[:, 0]
            inner = edges_among(self._edges, top.filter(col("place") < nodes))
        outside = int(degrees[nodes]) if len(degrees) > nodes else 0
        return self._edge_count, as_numbers(degrees[:nodes]), inner, outside

    def above_caps(
        self, counts: int, count_of: list[int], caps: list[int]
    ) -> tuple[NDArray[np.uint64], Numbers, Numbers]:
        """The edges of each count, the nodes above their caps, and the edges among those."""
        with self._stage("fetching the nodes above each cell's cap"):
            own, other = np.divmod(np.arange(len(caps)), self._groups)
            columns: dict[str, Any] = {"own": own, "other": other, "part": count_of, "cap": caps}
            plan = self._engine.upload(
                {name: [*map(str, values)] for name, values in columns.items()}
            ).select(nw.all().cast(nw.Int64))
            above = self._engine.keep(
                self._by_group.join(plan, on=["own", "other"])
                .group_by("node", "part", "own", "cap")
                .agg(col("degree").sum().cast(nw.Int64))
                .filter(col("degree") > col("cap"))
                .with_row_index("place", order_by=["part", "node"])
            )
            parts = plan.select(low_group=col("own"), high_group=col("other"), part=col("part"))
            edges = self._edges.join(parts, on=["low_group", "high_group"])
            rows = in_order(above, "part", "own", "degree")
            inner = edges_among(edges, above, "part")
        ends = np.zeros(counts, np.int64)
        np.add.at(ends, np.array(count_of)[self._pairs], self._pair_ends)
        return (ends // 2).astype(np.uint64), as_numbers(rows), inner


def in_order(nodes: Lazy, *names: str) -> NDArray[np.int64]:
    rows = fetch(nodes, "place", *names)
    return rows[np.argsort(rows[:, 0]), 1:]


def edges_among(edges: Lazy, nodes: Lazy, *keys: str) -> Numbers:
    for end in ENDS:
        places = nodes.select(col("node").alias(end), col("place").alias(f"{end}_place"), *keys)
        edges = edges.join(places, on=[end, *keys])
    return as_numbers(fetch(edges, "low_place", "high_place"))
