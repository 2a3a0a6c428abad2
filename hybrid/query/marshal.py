"""The passage of values through prolog/bridge/marshal.pl."""

import dataclasses
import datetime as dt
import enum
import math
import re
import uuid
from collections.abc import Mapping, Set
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from hybrid.csr import is_missing, python_value
from hybrid.errors import InputError
from hybrid.limits import check_limit
from hybrid.query.dates import DATE_SHAPES, date_in, date_parts
from hybrid.query.terms import String, Term, Variable

PLAIN = frozenset({int, float, str, bool, type(None)})
_MOST_DIGITS = 100_000
_WORD_START = re.compile(r"(?<=[a-z0-9])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])")


def marshal_all(values: list[Any], depth: int = 0) -> list[Any]:
    if PLAIN.issuperset(map(type, values)):
        return values
    return [marshal(value, depth) for value in values]


def marshal(value: Any, depth: int = 0) -> Any:
    if type(value) in PLAIN:
        return value
    if isinstance(value, String):
        return {"string": str.__str__(value)}
    if isinstance(value, np.generic | np.ndarray):
        return marshal(_from_numpy(value), depth)
    if isinstance(value, str):  # A subclass, such as an enum, which the worker cannot import.
        return str.__str__(value)
    if isinstance(value, int | float):
        return int(value) if isinstance(value, int) else float(value)
    if isinstance(value, Fraction):
        return value.numerator if value.denominator == 1 else value
    if not isinstance(value, Term | Mapping | list | tuple | range | Set):
        return marshal(_simplified(value), depth)
    check_limit("nesting", depth + 1, "a value for Prolog has")
    if isinstance(value, Term):
        if isinstance(value.name, str):
            args = marshal_all(list(value.args), depth + 1)
            return {"name": str.__str__(value.name), "args": args} if args else marshal(value.name)
    elif isinstance(value, Mapping):
        if all(isinstance(key, int | str) for key in value):
            keys = [str.__str__(key) if isinstance(key, str) else marshal(key) for key in value]
            return {"keys": keys, "values": marshal_all(list(value.values()), depth + 1)}
    else:
        items = marshal_all(list(value), depth + 1)
        return tuple(items) if isinstance(value, tuple) else items
    raise _refusal(value)


def _simplified(value: Any) -> Any:
    """An everyday value as a number, text, a term or None."""
    if is_missing(value):
        return None
    if isinstance(value, dt.date | dt.time):
        return Term(*date_parts(value))
    if isinstance(value, dt.timedelta):
        return value.total_seconds()  # As the difference of two of Prolog's time stamps is.
    if isinstance(value, Decimal):
        if value.is_infinite():
            return float(value)
        if abs(value.adjusted()) > _MOST_DIGITS:
            raise InputError(f"{value:.3} has too many digits to give Prolog exactly")
        return Fraction(value)
    if isinstance(value, enum.Enum):
        return value.value
    if isinstance(value, uuid.UUID):
        return str(value)
    if dataclasses.is_dataclass(value) and not isinstance(value, type | Variable):
        fields = (getattr(value, field.name) for field in dataclasses.fields(value))
        return Term(_WORD_START.sub("_", type(value).__name__).lower(), *fields)
    raise _refusal(value)


def _from_numpy(value: Any) -> Any:
    kind = value.dtype.kind
    if isinstance(value, np.ndarray):
        if kind in "mM" or (kind == "f" and value.dtype != float):
            return list(value) if value.ndim else value[()]
        return value.tolist()
    if kind == "m":
        try:
            return None if np.isnat(value) else float(value / np.timedelta64(1, "s"))
        except TypeError:  # Months and years have no fixed length.
            raise _refusal(value) from None
    if kind == "M" and isinstance(value.item(), int):  # Finer than Python's own.
        if isinstance(coarse := value.astype("M8[us]").item(), int):
            raise _refusal(value)
        return coarse
    return math.nan if kind == "f" and value != value else python_value(value)


def _refusal(value: Any) -> InputError:
    return InputError(f"Prolog has no value for {value!r}, a {type(value).__name__}")


def unmarshal(data: Any, typed: bool = False) -> Any:
    """With `typed`, strings and dates come as such, and otherwise as `str` and `Term`."""
    if type(data) is list:
        return [item if type(item) in PLAIN else unmarshal(item, typed) for item in data]
    if type(data) is not dict:
        return data
    if "args" in data:
        args = data["args"]
        if not PLAIN.issuperset(map(type, args)):
            args = unmarshal(args, typed)
        return _compound(data["name"], args, typed)
    if "columns" in data:
        name, rows = data["name"], zip(*unmarshal(data["columns"], typed), strict=True)
        return list(rows) if name == "-" else [_compound(name, args, typed) for args in rows]
    if "string" in data:
        return String(data["string"]) if typed else data["string"]
    if "variable" in data:
        return Variable(data["variable"])
    return dict(zip(data["keys"], unmarshal(data["values"], typed), strict=True))


def _compound(name: str, args: Any, typed: bool) -> Any:
    if name == "-":
        return tuple(args)
    date = typed and (name, len(args)) in DATE_SHAPES and date_in(name, *args)
    return date or Term(name, *args)
