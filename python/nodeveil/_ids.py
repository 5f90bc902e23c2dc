"""Gives each value an id that depends on that value alone.

One person's row can change the type of a whole column, from whole numbers to floats or to text. So
a value has the same id in every type that it may be turned into.
"""

import datetime
import decimal
import numbers
import re
import sys
import uuid
from collections.abc import Hashable
from typing import Any

import numpy as np

NUMBER = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?", re.ASCII)
TIME = re.compile(
    r"(?P<local>\d{4}-\d\d-\d\d([T ]\d\d(:\d\d(:\d\d(\.\d{1,9})?)?)?)?)"
    r"(Z|(?P<sign>[+-])(?P<hours>\d\d):?(?P<minutes>\d\d)?)?",
    re.ASCII,
)
TIME_OF_DAY = re.compile(r"(\d\d:\d\d)(?:(:\d\d)(\.\d{1,9})?)?", re.ASCII)
# Not in every case of letters, since Nan is a name.
BLANK = re.compile(r"([+-]?(nan|NaN|NAN))?")
TRUTHS = {"false": "0", "true": "1"}
UNROUNDED = decimal.Context(
    decimal.MAX_PREC, Emin=decimal.MIN_EMIN, Emax=decimal.MAX_EMAX, traps=[]
)
EXACT_DOUBLES = 2**53
MOST_PLAIN_DIGITS = 100


def float_text(value: Any) -> str | None:
    if value != value:
        return None
    exact = EXACT_DOUBLES if isinstance(value, float) else 2 ** (np.finfo(value).nmant + 1)
    if abs(value) >= exact:
        raise ValueError(
            "an id or a group is a float too large to be exact, so several may have become one. "
            "Read the table as text, with pandas.read_csv(path, dtype=str) or "
            "polars.read_csv(path, infer_schema=False)"
        )
    return str(int(value)) if value == int(value) else repr(float(value))


def number_text(value: str | int | decimal.Decimal) -> str | None:
    """It is rounded as a column of floats would round it, unless that column would be refused."""
    number = UNROUNDED.normalize(UNROUNDED.create_decimal(value))
    if number.is_nan() or abs(float(number)) < EXACT_DOUBLES:
        return float_text(float(number))
    return format(number, "f" if number.adjusted() < MOST_PLAIN_DIGITS else "e")


def time_text(text: str) -> str:
    """One ISO 8601 form of an instant, in UTC, or of a time of day. Other text is left as it is."""
    if clock := TIME_OF_DAY.fullmatch(text.strip()):
        return clock[1] + (clock[2] or ":00") + (clock[3] or "").rstrip(".0")
    if not (parts := TIME.fullmatch(text.strip())):
        return text
    try:
        local = np.datetime64(parts["local"])
    except ValueError:
        return text
    minutes = 60 * int(parts["hours"] or 0) + int(parts["minutes"] or 0)
    offset = np.timedelta64(-minutes if parts["sign"] == "-" else minutes, "m")
    return str(np.datetime_as_string(local - offset, unit="auto"))


def plain_form(value: Any) -> Hashable:
    """Text as it is, other scalars as text, and None for a blank. An object stands for itself."""
    if isinstance(value, str):
        return str.__str__(value) or None
    if isinstance(value, float | np.floating):
        return float_text(value)
    if isinstance(value, bool | np.bool_ | uuid.UUID | datetime.time):
        return str(value)
    if isinstance(value, bytes):
        return value.decode(errors="backslashreplace") or None
    if value is getattr(sys.modules.get("pandas"), "NA", None):
        return None
    if isinstance(value, datetime.date | np.datetime64):
        return time_text(str(value)) if value == value else None
    if isinstance(value, datetime.timedelta | np.timedelta64):
        span = np.timedelta64(getattr(value, "asm8", value))  # pandas keeps nanoseconds there.
        return None if np.isnat(span) else str(span.astype("m8[ns]"))
    if isinstance(value, numbers.Integral):
        return number_text(int(value))
    if isinstance(value, decimal.Decimal):
        return number_text(value)
    if isinstance(value, numbers.Real):
        return float_text(float(value))
    try:
        hash(value)
    except TypeError:
        return repr(value)
    return value  # type: ignore[no-any-return]


def canonical_id(value: Any, numeric: bool) -> Hashable:
    """None for a blank. If `numeric`, text that spells a number, a truth or a time is that."""
    if type(value) is int and abs(value) < EXACT_DOUBLES:
        return str(value)
    if isinstance(value, float):
        return float_text(value)
    if isinstance(value, tuple):
        return tuple(canonical_id(part, numeric) for part in value)
    form = plain_form(value)
    if not numeric or not isinstance(form, str):
        return form
    text = form.strip()
    if text.isascii() and text.isdigit() and len(text) <= MOST_PLAIN_DIGITS:
        return text.lstrip("0") or "0"
    if NUMBER.fullmatch(text):
        return number_text(text)
    if BLANK.fullmatch(text):
        return None
    return TRUTHS.get(text.lower()) or time_text(form)


def id_in_file(value: Any, numeric: bool) -> str | None:
    """The text under which the engine keeps this id of a file, or None for a blank."""
    if (form := plain_form(value)) is None:
        return None
    text = str(form)
    if not (numeric and NUMBER.fullmatch(text.strip())):
        return text
    # As the reader's canonical_number writes it.
    number = UNROUNDED.normalize(UNROUNDED.create_decimal(text.strip()))
    negative, digits, power = number.as_tuple()
    if not number or (isinstance(power, int) and 0 <= power <= 40):
        return format(UNROUNDED.plus(number), "f")
    return f"{'-' * negative}{''.join(map(str, digits))}e{power}"
