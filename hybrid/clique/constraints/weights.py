"""Users' weights, and their exact way back into an answer."""

import math
import sys
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from hybrid.clique.constraints.amounts import exact, read_amounts
from hybrid.csr import CSRGraph
from hybrid.deadline import Deadline
from hybrid.errors import InputError
from hybrid.people import Column, People, as_printed


@dataclass(frozen=True)
class Weights:
    """User i weighs `units[i] / scale`. The other fields are those of `Amounts`."""

    units: np.ndarray
    scale: int
    rounded: bool = False

    @cached_property
    def heaviest(self) -> int:
        """The most that a member adds; at least 1, so that it can divide."""
        return int(self.units.max(initial=1))

    @property
    def step(self) -> int:
        return (self.heaviest >> 31) + 1

    @cached_property
    def coarse(self) -> np.ndarray:
        """The units in multiples of `step`, rounded up, so that sums fit a machine integer."""
        return (-(-self.units // self.step)).astype(np.int64)

    def shown(self, units: int) -> Any:
        """A float where that loses nothing that was given; else an int, Decimal or Fraction."""
        if self.scale == 1:
            return units
        weight = Fraction(units, self.scale)
        if weight < sys.float_info.max and (self.rounded or exact(float(weight)) == weight):
            return float(weight)
        if weight.denominator == 1:
            return weight.numerator
        twos = (weight.denominator & -weight.denominator).bit_length() - 1
        fives = round(math.log(weight.denominator >> twos, 5))
        if 5**fives << twos != weight.denominator:
            return weight
        places = max(twos, fives)
        return Decimal((0, Decimal(int(weight * 10**places)).as_tuple().digits, -places))


def read_weights(
    weight: Any, graph: CSRGraph, people: People, excluded: list[int], deadline: Deadline
) -> Weights:
    """`weight` is a column's name, a mapping, or True for the graph's own weights."""
    column = _column(weight, graph, people, deadline)
    return Weights(*read_amounts(column, "weight", graph, people, excluded, deadline))


def _column(weight: Any, graph: CSRGraph, people: People, deadline: Deadline) -> Column:
    if hasattr(weight, "items"):
        numbers = graph.numbers
        pairs = (as_printed(weight) if hasattr(weight, "dtype") else weight).items()
        given = {numbers[user]: value for user, value in deadline.watch(pairs) if user in numbers}
        return Column(np.fromiter(given, np.int64), np.arange(len(given)), list(given.values()))
    if not isinstance(weight, str | bool):
        raise InputError(f"weight must be a column's name, a mapping or True, not {weight!r}")
    if isinstance(weight, str) and (people or weight != "weight"):
        return people.column(weight)
    if graph.weights is None:
        raise InputError("the graph carries no weights; name a column of the people (--people)")
    return Column(np.arange(len(graph)), np.arange(len(graph)), graph.weights.tolist())
