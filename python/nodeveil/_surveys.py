"""Turns a frame's rows into pairs of ends. Each pair depends on its own row alone."""

import csv
import json
import os
import re
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from . import _core
from ._frames import Column, Frame, column_at, places_in, values_of
from ._ids import NUMBER, canonical_id, plain_form
from ._options import as_text, make_call, refusal

SURVEY_OPTIONS = {"missing", "list_separator", "nonzero", "end_groups"}
# A tuple is an id, as it is in networkx.
LISTS = (list, set, np.ndarray)
TIES = {"t": True, "y": True, "yes": True, "f": False, "n": False, "no": False}
ROWS_INSPECTED = 4000
SURVEY_ADVICE = re.compile(r"give --(columns|list-separator|nonzero|missing|two-sided)\b(?!,)")


class Ends(NamedTuple):
    first: Column
    second: Column
    members: list[tuple[Any, Any]] | None = None  # Each end with the group that its row gives.


class Items:
    """Splits a field into its ids, without the missing ones."""

    def __init__(self, options: Mapping[str, Any], numeric: bool) -> None:
        codes = options.get("missing")
        if isinstance(codes, str | bytes) or not isinstance(codes, Iterable):
            codes = [codes]
        self._blanks = {None, *(canonical_id(code, numeric) for code in codes)}
        self._numeric = numeric
        marks = options.get("list_separator")
        self._marks = re.compile(f"[{re.escape(marks)}]") if marks else None

    def is_blank(self, value: Any) -> bool:
        return canonical_id(value, self._numeric) in self._blanks

    def of(self, field: Any) -> list[Any]:
        if isinstance(field, LISTS):
            return [item for part in field for item in self.of(part)]
        if self.is_blank(field):
            return []
        if self._marks is None or not isinstance(field, str):
            return [field]
        items = map(str.strip, self._marks.split(field))
        return [item for item in items if not self.is_blank(item)]

    def is_tied(self, value: Any) -> bool:
        if self.is_blank(value) or (text := canonical_id(value, True)) is None:
            return False
        if NUMBER.fullmatch(str(text)):
            return float(str(text)) != 0
        if (tie := TIES.get(str(text).strip().lower())) is None:
            message = (
                "the column of `nonzero` must hold a number, true or false, or a `missing` code"
            )
            raise refusal(message, "data", "nonzero", "missing")
        return tie


def holds_lists(column: Column) -> bool:
    return isinstance(column, list) and any(
        issubclass(kind, LISTS) for kind in {*map(type, column)}
    )


def ends_of(frame: Frame, options: Mapping[str, Any], numeric: bool) -> Ends:
    places = places_in(frame.names, options.get("columns"), "columns", most=len(frame.names))
    columns = [column_at(frame, place) for place in places]
    is_survey = any(options.get(name) is not None for name in SURVEY_OPTIONS)
    if len(columns) == 2 and not is_survey and not any(map(holds_lists, columns)):
        return Ends(columns[0], columns[1])

    def further(keyword: str, wanted: Any, count: int) -> list[list[Any]]:
        found = places_in(frame.names, wanted, keyword, least=count, most=count)
        if set(found) & set(places):
            raise ValueError(f"{keyword}= names a column that holds an end")
        return [values_of(column_at(frame, place)) for place in found]

    ties = groups = None
    if options.get("nonzero") is not None:
        [ties] = further("nonzero", [options["nonzero"]], 1)
    if options.get("end_groups") is not None:
        if len(columns) > 2 or options.get("list_separator") or options.get("two_sided"):
            raise ValueError("end_groups= needs a frame of one kind of node, with two ends a row")
        groups = further("end_groups", options["end_groups"], 2)
    items = Items(options, numeric)
    pairs: list[tuple[Any, Any]] = []
    members: list[tuple[Any, Any]] = []
    for row, (source, *others) in enumerate(zip(*map(values_of, columns), strict=True)):
        sides = items.of(source), items.of(others)
        if groups is not None:
            members += [(end, groups[side][row]) for side in (0, 1) for end in sides[side]]
        if all(sides) and (ties is None or items.is_tied(ties[row])):
            pairs += [(one, other) for one in sides[0] for other in sides[1]]
        else:
            pairs += [(one, None) for one in sides[0]] + [(None, other) for other in sides[1]]
    first, second = [one for one, _ in pairs], [other for _, other in pairs]
    return Ends(first, second, None if groups is None else agreed(members, numeric))


def agreed(members: list[tuple[Any, Any]], numeric: bool) -> list[tuple[Any, Any]]:
    """A group that only some rows gave would vanish with them, so a blank must agree too."""
    found: dict[Any, tuple[Any, Any]] = {}
    for end, group in members:
        _, earlier = found.setdefault(canonical_id(end, numeric), (end, group))
        if canonical_id(earlier, numeric) != canonical_id(group, numeric):
            message = "with `end_groups`, every row of an id must give it the same group, or none"
            raise refusal(message, "data", "end_groups")
    return list(found.values())


def cell_text(value: Any) -> object:
    """A list is already read as several ids, and so must draw no warning."""
    try:
        return None if isinstance(value, LISTS) else plain_form(value)
    except ValueError:
        return value


def survey_warnings(frame: Frame, options: Mapping[str, Any]) -> list[str]:
    """What the engine says of the first rows as a file. That file is in memory alone."""

    def numbers(wanted: Any, least: int) -> list[int]:
        return [1 + place for place in places_in(frame.names, wanted, "", least, len(frame.names))]

    form = {name: options.get(name) for name in ("missing", "list_separator", "two_sided")}
    form["columns"] = numbers(options.get("columns"), 2)
    if options.get("nonzero") is not None:
        form["nonzero"] = numbers([options["nonzero"]], 1)
    head = frame._replace(table=frame.table.head(ROWS_INSPECTED))
    columns = [values_of(column_at(head, place)) for place in range(len(frame.names))]
    call = make_call(form, "inspect", format="csv", header=True, quote="multiline", comment="none")
    with open(os.memfd_create("rows"), "w", encoding="utf-8", errors="replace", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(map(as_text, frame.names))
        writer.writerows(map(cell_text, row) for row in zip(*columns, strict=True))
        file.flush()
        try:
            warnings = json.loads(call.inspect(b"/proc/self/fd/%d" % file.fileno()))["warnings"]
        except _core.InputError:  # The frame itself has been read, so this is about its text.
            return []
    return [warning for warning in warnings if SURVEY_ADVICE.search(warning)]
