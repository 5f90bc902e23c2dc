"""Takes edges from pandas and Polars frames and Arrow tables, and never imports any of them."""

import sys
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

KNOWN_ENDS = [("source", "target"), ("from", "to"), ("src", "dst"), ("id", "group")]


def is_a(value: object, module: str, kind: str) -> bool:
    return module in sys.modules and isinstance(value, getattr(sys.modules[module], kind))


def is_missing(value: Any) -> bool:
    """None, NaN, and pandas' own NA and NaT."""
    return (
        value is None
        or value is getattr(sys.modules.get("pandas"), "NA", None)
        or bool(value != value)
    )


def column_names(frame: Any) -> list[Any] | None:
    """None if it is no frame."""
    if is_a(frame, "pandas", "DataFrame") or is_a(frame, "polars", "DataFrame"):
        return list(frame.columns)
    if is_a(frame, "pyarrow", "Table") or is_a(frame, "pyarrow", "RecordBatch"):
        return list(frame.column_names)
    return None


def column_values(frame: Any, place: int) -> NDArray[Any]:
    """A column with gaps stays objects, since floats would round large whole numbers."""
    if is_a(frame, "pandas", "DataFrame"):
        column = frame.iloc[:, place]
        gaps = column.dtype.kind != "f" and column.hasnans
        return np.asarray(column.astype(object) if gaps else column)
    is_polars = is_a(frame, "polars", "DataFrame")
    column = frame.to_series(place) if is_polars else frame.column(place)
    if column.null_count() if is_polars else column.null_count:
        return np.array(column.to_list() if is_polars else column.to_pylist(), object)
    return np.asarray(column.to_numpy() if is_polars else column.to_numpy(zero_copy_only=False))


def columns_of(frame: Any, wanted: Sequence[Any] | None, keyword: str) -> list[NDArray[Any]]:
    """The two columns, by name or by number from 1."""
    names = column_names(frame) or []
    lowered = [str(name).lower() for name in names]
    if wanted is None:
        known = [
            [lowered.index(end) for end in ends] for ends in KNOWN_ENDS if set(ends) <= set(lowered)
        ]
        places = known[0] if known else list(range(len(names)))
    elif all(column in names for column in wanted):
        places = [names.index(column) for column in wanted]
    else:
        places = [
            column - 1 for column in wanted if isinstance(column, int) and 1 <= column <= len(names)
        ]
    if len(places) != 2 or places[0] == places[1] or (wanted is not None and len(wanted) != 2):
        raise ValueError(f"give {keyword}= two different columns of {names}")
    return [column_values(frame, place) for place in places]


def numbered_edges(
    first: NDArray[Any], second: NDArray[Any], limit: int, two_sided: bool
) -> tuple[NDArray[np.uint32], list[Any] | None]:
    """Edges between node numbers, and each number's id. Small whole ids are their own numbers."""
    whole = first.dtype.kind in "iu" and second.dtype.kind in "iu" and not two_sided
    ends = np.empty((len(first), 2), np.uint32)
    # Read as unsigned, a negative number is too large.
    if whole and all(
        ids.view(f"u{ids.itemsize}").max(initial=0) < min(limit, np.iinfo(ids.dtype).max)
        for ids in (first, second)
    ):
        for start in range(0, len(ends), 2**15):
            rows = slice(start, start + 2**15)
            ends[rows, 0], ends[rows, 1] = first[rows], second[rows]
        return ends, None
    if whole and first.dtype == second.dtype:
        ids, numbers = np.unique(np.concatenate([first, second]), return_inverse=True)
        ends[:] = numbers.reshape(2, -1).T
        return ends, ids.tolist()
    seen: dict[Any, int] = {}

    def number(id_: Any, side: int) -> int:
        if is_missing(id_):
            return -1
        return seen.setdefault(("right", id_) if side and two_sided else id_, len(seen))

    # A blank end marks a lone node, as in a file.
    sides = [
        [number(id_, side) for id_ in ids.tolist()] for side, ids in enumerate((first, second))
    ]
    numbers = np.array(sides, np.int64).T
    return np.ascontiguousarray(numbers[(numbers >= 0).all(axis=1)], np.uint32), list(seen)
