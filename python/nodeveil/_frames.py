"""Takes two columns from any frame that Narwhals knows, and never imports a frame's library."""

import sys
from collections.abc import Sequence
from typing import Any, NamedTuple

import narwhals.stable.v2 as nw
import numpy as np
from numpy.typing import NDArray

KNOWN_ENDS = [("source", "target"), ("from", "to"), ("src", "dst"), ("id", "group")]

# An array holds whole numbers with no gaps. Any other column is a list.
Column = NDArray[np.integer[Any]] | list[Any]


class Frame(NamedTuple):
    table: nw.DataFrame[Any]
    names: list[Any]


def is_a(value: object, module: str, kind: str) -> bool:
    return module in sys.modules and isinstance(value, getattr(sys.modules[module], kind))


def as_frame(source: Any) -> Frame | None:
    """None if it is no frame. Narwhals takes neither a batch nor a repeated name as it comes."""
    names = None
    if is_a(source, "pandas", "DataFrame"):
        names = list(source.columns)
        source = source.copy(deep=False)
        source.columns = range(len(names))
    elif is_a(source, "pyarrow", "Table") or is_a(source, "pyarrow", "RecordBatch"):
        names = source.schema.names
        source = sys.modules["pyarrow"].table(source.columns, [*map(str, range(len(names)))])
    table = nw.from_native(source, eager_only=True, pass_through=True)
    return Frame(table, names or table.columns) if isinstance(table, nw.DataFrame) else None


def column_of(series: nw.Series[Any]) -> Column:
    """Its type alone decides how a value is converted, since gaps would make floats of the rest."""
    kind = series.dtype
    if kind.is_integer() and kind not in (nw.Int128, nw.UInt128) and not series.null_count():
        return series.to_numpy()
    if not (kind.is_float() or kind in (nw.Datetime, nw.Duration, nw.Categorical)):
        return series.to_list()
    # Python's own types would lose a float's width and a time's nanoseconds.
    present = series.drop_nulls().to_numpy()
    is_narrow = present.dtype.kind == "f" and present.dtype != np.float64
    values = iter(present if is_narrow or present.dtype.kind in "mM" else present.tolist())
    return [None if gap else next(values) for gap in series.is_null().to_list()]


def values_of(column: Column) -> list[Any]:
    return column if isinstance(column, list) else column.tolist()


def places_in(
    names: list[Any], wanted: Sequence[Any] | None, keyword: str, least: int = 2, most: int = 2
) -> list[int]:
    """Of the columns that are wanted by name or by number from 1, or else of the only two."""
    lowered = [str(name).lower() for name in names]
    if wanted is None:
        known = [
            [lowered.index(end) for end in ends] for ends in KNOWN_ENDS if set(ends) <= set(lowered)
        ]
        places, most = known[0] if known else list(range(len(names))), 2
    elif all(column in names for column in wanted):
        places = [names.index(column) for column in wanted]
    else:
        places = [
            column - 1 for column in wanted if isinstance(column, int) and 1 <= column <= len(names)
        ]
    if not least <= len(set(places)) == len(places if wanted is None else wanted) <= most:
        count = "one" if least == 1 else "two different columns"
        raise ValueError(f"give {keyword}= {count} of {names}")
    return places


def column_at(frame: Frame, place: int) -> Column:
    return column_of(frame.table.get_column(frame.table.columns[place]))
