"""Users' amounts, such as hours or costs, as whole numbers, so that no comparison is rounded."""

import math
import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from hybrid.csr import CSRGraph, python_value
from hybrid.deadline import Deadline
from hybrid.errors import InputError
from hybrid.files.column import AMBIGUOUS_NUMBER
from hybrid.files.table import parse_exact
from hybrid.people import Column, People

_RATIO = re.compile(r"-?[0-9]{1,4000}(/[1-9][0-9]{0,3999})?")  # As a `Fraction` prints.
_SHORT = 10**15  # A float holds every decimal of 15 digits.
_SMALL = 2**36  # Sums of many million such numbers still fit a machine integer.


class Amounts(NamedTuple):
    """The i-th amount is `units[i] / scale`. `rounded` says that some float was itself inexact."""

    units: np.ndarray
    scale: int
    rounded: bool = False


def read_amounts(
    column: Column,
    noun: str,
    graph: CSRGraph,
    people: People,
    excluded: list[int],
    deadline: Deadline,
    *,
    signed: bool = False,
) -> Amounts:
    """An amount for each user of the graph. Only the excluded may lack one."""
    values: list[Any] = [*column.distinct, None, 0]
    codes = np.full(len(graph), len(values) - 2)
    codes[column.users] = column.codes
    codes[excluded] = len(values) - 1
    owners = np.full(len(values), -1)
    owners[codes[::-1]] = np.arange(len(graph))[::-1]

    def checked(value: Any, user: int) -> Any:
        try:
            amount = number(value)
            if amount is not None and (signed or amount >= 0):
                return amount
            has = f"no {noun}" if value is None else f"the {noun} {value!r}"
            cause = f"{graph.named([user])[0]!r} has {has}; it must be a number"
            cause += "" if signed else ", 0 or more"
        except InputError as error:
            cause = error.cause
        raise InputError(cause, people.file, people.lines.get(user))

    for code, user in deadline.watch(enumerate(owners.tolist())):
        if user < 0:
            values[code] = 0
        elif type(values[code]) not in (int, float) or not 0 <= values[code] < math.inf:
            values[code] = checked(values[code], user)
    amounts = in_units(values, deadline)
    return amounts._replace(units=amounts.units[codes])


def in_units(values: Sequence[Any], deadline: Deadline) -> Amounts:
    """A float counts as the decimal that it prints as, so 0.1 and 0.2 make what 0.3 does."""
    if short := _short_decimals(values):
        return short
    ratios = [exact(value).as_integer_ratio() for value in deadline.watch(values)]
    scale = 1
    for denominator in {denominator for _, denominator in ratios}:
        deadline.check()
        scale = math.lcm(scale, denominator)
    units = [above * (scale // below) for above, below in deadline.watch(ratios)]
    rounded = any(type(v) is float and float(f"{v:.15g}") != v for v in deadline.watch(values))
    return Amounts(integers(units), scale, rounded)


def integers(values: Iterable[int]) -> np.ndarray:
    """An array whose sums cannot overflow: of machine integers if they are small enough."""
    array = values if isinstance(values, np.ndarray) else np.array(values, object)
    small = array.min(initial=0) > -_SMALL and array.max(initial=0) < _SMALL
    return array.astype(np.int64 if small else object)


def exact(value: Any) -> Any:
    return Decimal(repr(value)) if isinstance(value, float) else value


def number(value: Any) -> int | float | Decimal | Fraction | None:
    """The finite number that `value` is or spells, or None if it is of another kind."""
    if isinstance(value, str) and AMBIGUOUS_NUMBER.fullmatch(value):
        raise InputError(
            f"the comma in {value!r} could mark decimals or thousands; use a point, or nothing"
        )
    if isinstance(value, str):
        return Fraction(value) if _RATIO.fullmatch(value) else parse_exact(value)
    value = python_value(value)
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if isinstance(value, Decimal):
        return value if value.is_finite() else None
    return value if isinstance(value, int | Fraction) else None


def _short_decimals(values: Sequence[Any]) -> Amounts | None:
    """The usual case, without a loop over the values."""
    if not set(map(type, values)) <= {int, float} or max(map(abs, values), default=0) >= _SHORT:
        return None
    floats = np.array(values, float)
    for scale in (10**places for places in range(10)):
        units = np.round(floats * scale)
        if np.abs(units).max(initial=0) < _SHORT and (units / scale == floats).all():
            return Amounts(integers(units.astype(np.int64)), scale)
    return None
