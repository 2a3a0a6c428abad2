"""Users' attributes and weights: gathering them into columns, and spelling them for a writer."""

import datetime
import itertools
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from hybrid.csr import CSRGraph, is_missing, python_value
from hybrid.deadline import Deadline
from hybrid.errors import note
from hybrid.files.table import number_or_text, parse_exact
from hybrid.formats.common.parsed_graph import ParsedGraph

COMPOUND = ()  # What a reader gives for a value that is made of further values.
_NUMBERS = (int, float, Decimal, Fraction)
_SINGLE = (str, type(None), *_NUMBERS)
_TYPE_NAMES = {bool: "boolean", int: "long", str: "string"}


class Typed(NamedTuple):
    """An attribute's values of one type, by the name that GraphML and GEXF give it."""

    name: str
    type: str
    values: list[Any]


def with_attributes(
    parsed: ParsedGraph,
    rows: Iterable[Mapping[Any, Any]],
    of_ties: Iterable[Any],
    deadline: Deadline,
) -> ParsedGraph:
    """Add a row of attributes for each user. Lists and other compound values are left out."""
    rows = list(deadline.watch(rows))
    columns, left_out = {}, []
    for key in dict.fromkeys(itertools.chain.from_iterable(deadline.watch(rows))):
        values: list[Any] = [row.get(key) for row in deadline.watch(rows)]
        kinds = set(map(type, values))
        if not (kinds <= {int, str} or (kinds == {float} and not any(map(math.isnan, values)))):
            values = list(map(_single, deadline.watch(values)))
            if not all(isinstance(value, _SINGLE) for value in values):
                left_out.append(f"the users' {str(key)!r}")
                values = [value if isinstance(value, _SINGLE) else None for value in values]
        if values.count(None) < len(values):
            columns[str(key)] = values
    left_out += [f"the ties' {name!r}" for name in sorted(map(str, of_ties))]
    name = _weight_name(columns)
    weights = weight_array(list(map(_number, columns[name]))) if name else None
    return parsed._replace(weights=weights, attributes=columns, left_out=tuple(left_out))


def weight_array(weights: Sequence[Any]) -> np.ndarray | None:
    """The users' weights, unrounded, with 1 for each None; or None if no user has one."""
    if all(weight is None for weight in weights):
        return None
    weights = [1 if weight is None else weight for weight in weights]
    kinds = set(map(type, weights))
    if not kinds <= set(_NUMBERS) or math.inf in map(abs, weights):
        note("the users' weights are not all plain numbers, so they are left out")
        return None
    whole = max((abs(weight) for weight in weights if type(weight) is int), default=0)
    if kinds == {int} and whole < 2**63:
        return np.array(weights, np.int64)
    return np.array(weights, np.float64 if kinds <= {int, float} and whole <= 2**53 else object)


def columns_to_write(graph: CSRGraph) -> dict[str, list[Any]]:
    """The attributes, with the weights among them."""
    if graph.weights is None or _weight_name(graph.attributes):
        return graph.attributes
    return graph.attributes | {"weight": graph.weights.tolist()}


def by_type(columns: Mapping[str, list[Any]]) -> Iterator[Typed]:
    """Each column as one type if that changes no value, and else split, as networkx does it."""
    for name, values in columns.items():
        types = [_TYPE_NAMES.get(type(value), "double") for value in values if value is not None]
        if {*types} == {"long", "double"} and all(abs(value or 0) <= 2**53 for value in values):
            yield Typed(name, "double", values)
            continue
        for kind in dict.fromkeys(types):
            own = [v if _TYPE_NAMES.get(type(v), "double") == kind else None for v in values]
            yield Typed(name, kind, own)


def spell_numbers(values: Iterable[Any], name: str) -> list[Any]:
    """The values with each fraction as a decimal, which is rounded, with a note, if it must be."""
    values = list(values)
    spelt = [_decimal(value) if isinstance(value, Fraction) else value for value in values]
    if spelt != values:
        note(f"rounded the fractions in {name!r}; this format holds only decimals")
    return spelt


def _decimal(value: Fraction) -> Any:
    places = value.denominator.bit_length()
    if 10**places % value.denominator == 0:
        return parse_exact(f"{value.numerator * 10**places // value.denominator}e-{places}")
    return Decimal(value.numerator) / value.denominator


def _weight_name(columns: Mapping[str, Any]) -> str | None:
    names = sorted(name for name in columns if name.lower() == "weight")
    return names[-1] if names else None  # The one in lower case comes last.


def _single(value: Any) -> Any:
    if value is None or value is COMPOUND or type(value) in (int, str):
        return value
    value = python_value(value)
    if is_missing(value):
        return None
    return value.isoformat() if isinstance(value, datetime.date) else value


def _number(weight: Any) -> Any:
    return number_or_text(weight) if isinstance(weight, str) else weight
