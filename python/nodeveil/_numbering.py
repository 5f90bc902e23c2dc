"""Turns the ids of a graph in memory into node numbers."""

from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._frames import Column, values_of
from ._ids import canonical_id, plain_form

BLANK_END = -1
ROWS_IN_CACHE = 2**15


class Numbering:
    """Numbers ids from 0 as they come. An id's label is the first value that had it."""

    def __init__(self, numeric: bool) -> None:
        self.labels: list[Any] = []
        self._numeric = numeric
        self._by_id: dict[Hashable, int] = {}

    def numbers(self, values: Iterable[Any], right_side: bool = False) -> NDArray[np.int64]:
        # Each type is remembered apart, since a float may be refused where an equal int is not.
        known: dict[type, dict[Any, int]] = {str: {}, int: {}, float: {}}

        def number(value: Any) -> int:
            if (by_value := known.get(type(value))) is None:
                return self._number(value, right_side)
            if (found := by_value.get(value)) is None:
                found = by_value[value] = self._number(value, right_side)
            return found

        return np.fromiter(map(number, values), np.int64)

    def vertex_numbers(self, names: Iterable[Any]) -> NDArray[np.int64]:
        """igraph's names need not be ids, so a vertex with a blank or repeated one stays apart."""
        seen: set[tuple[bool, Hashable]] = set()

        def number(name: Any) -> int:
            spelling = isinstance(name, str), plain_form(name)
            found = BLANK_END if spelling in seen else self._number(name, False)
            seen.add(spelling)
            if found != BLANK_END:
                return found
            self.labels.append(name)
            return len(self.labels) - 1

        return np.fromiter(map(number, names), np.int64)

    def _number(self, value: Any, right_side: bool) -> int:
        if (id_ := canonical_id(value, self._numeric)) is None:
            return BLANK_END
        number = self._by_id.setdefault(("right", id_) if right_side else id_, len(self.labels))
        if number == len(self.labels):
            self.labels.append(("right", value) if right_side else value)
        return number


def without_blank_ends(ends: NDArray[np.int64]) -> NDArray[np.uint32]:
    """A blank end marks a lone node, as in a file."""
    return np.ascontiguousarray(ends[(ends != BLANK_END).all(axis=1)], np.uint32)


def are_below(ids: NDArray[Any], limit: int) -> bool:
    # Read as unsigned, a negative number is too large.
    return bool(ids.view(f"u{ids.itemsize}").max(initial=0) < min(limit, np.iinfo(ids.dtype).max))


def numbered_edges(
    first: Column, second: Column, limit: int, two_sided: bool, numeric: bool
) -> tuple[NDArray[np.uint32], list[Any] | None]:
    """Edges between node numbers, and their labels. Small whole ids are their own numbers."""
    if isinstance(first, np.ndarray) and isinstance(second, np.ndarray) and not two_sided:
        ends = np.empty((len(first), 2), np.uint32)
        if are_below(first, limit) and are_below(second, limit):
            for start in range(0, len(ends), ROWS_IN_CACHE):
                rows = slice(start, start + ROWS_IN_CACHE)
                ends[rows, 0], ends[rows, 1] = first[rows], second[rows]
            return ends, None
        if first.dtype == second.dtype:
            ids, numbers = np.unique(np.concatenate([first, second]), return_inverse=True)
            ends[:] = numbers.reshape(2, -1).T
            return ends, ids.tolist()
    numbering = Numbering(numeric)
    sides = numbering.numbers(values_of(first)), numbering.numbers(values_of(second), two_sided)
    return without_blank_ends(np.column_stack(sides)), numbering.labels
