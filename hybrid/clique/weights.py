"""Users' weights as exact whole numbers, so that no comparison is ever rounded."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from numbers import Real
from typing import Any

import numpy as np

from hybrid.errors import InputError
from hybrid.formats.table import parse_number
from hybrid.graph import Graph
from hybrid.query.people import People


@dataclass(frozen=True)
class Weights:
    """User i weighs `units[i] / scale`."""

    units: list[int]
    scale: int

    def shown(self, units: int) -> float:
        return units if self.scale == 1 else units / self.scale

    def rounded_up(self, users: np.ndarray) -> tuple[np.ndarray, int]:
        """The users' weights in steps large enough for machine integers, and that step."""
        step = (max(self.units, default=0) >> 31) + 1
        return np.array([-(-self.units[user] // step) for user in users.tolist()], np.int64), step


def read_weights(weight: Any, graph: Graph, people: People, needed: np.ndarray) -> Weights:
    """`weight` is a column's name, a mapping, or True for the graph's own weights."""
    values = _values(weight, graph, people)
    exact: list[int | Fraction] = [0] * len(graph)
    for user in needed.tolist():
        value, place = values.get(user), (people.file, people.lines.get(user))
        if isinstance(value, str):
            value = parse_number(value, *place)
        if not isinstance(value, Real) or not 0 <= float(value) < math.inf:
            has = "no weight" if value is None else f"the weight {value!r}"
            raise InputError(
                f"{graph._named([user])[0]!r} has {has}; weights are numbers, 0 or more", *place
            )
        exact[user] = int(value) if isinstance(value, int) else Fraction(str(value))
    scale = math.lcm(*{value.denominator for value in exact})
    return Weights([int(value * scale) for value in exact], scale)


def _values(weight: Any, graph: Graph, people: People) -> Mapping[int, Any]:
    if isinstance(weight, Mapping):
        return {graph._number(user): value for user, value in weight.items() if user in graph}
    if weight is True or (weight == "weight" and not people and graph._weights is not None):
        if graph._weights is None:
            raise InputError("the graph carries no weights; name a column of the people instead")
        return dict(enumerate(graph._weights.tolist()))
    if not isinstance(weight, str):
        raise InputError(f"weight must be a column's name, a mapping or True, not {weight!r}")
    return people.column(weight)
