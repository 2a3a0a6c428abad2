"""The at-most constraints of PySAT's `CNFPlus` and `WCNFPlus`: checking, and encoding, them."""

import operator
from collections.abc import Iterable, Set
from typing import Any, NamedTuple

from hybrid.core.gates import Gates
from hybrid.core.linear import require_sum
from hybrid.errors import InputError


class AtMost(NamedTuple):
    """The weights of the true `literals` add up to at most `bound`."""

    literals: tuple[int, ...]
    weights: tuple[int, ...]
    bound: int

    def holds(self, model: Set[int]) -> bool:
        terms = zip(self.weights, self.literals, strict=True)
        return sum(weight for weight, literal in terms if literal in model) <= self.bound

    def encode(self, gates: Gates) -> None:
        require_sum(gates, zip(self.weights, self.literals, strict=True), "=<", self.bound)


def constraints_of(formula: Any) -> list[AtMost]:
    """Each is `[literals, bound]` or `[literals, bound, weights]`. Other formulas have none."""
    given = getattr(formula, "atmosts", getattr(formula, "atms", ()))
    return [_checked(each, number) for number, each in enumerate(given, 1)]


def _checked(given: Any, number: int) -> AtMost:
    try:
        literals, bound, *rest = given
        literals = _whole(literals)
        weights = _whole(rest[0]) if rest and len(rest[0]) else (1,) * len(literals)
        if 0 not in literals and len(weights) == len(literals):
            return AtMost(literals, weights, operator.index(bound))
    except (TypeError, ValueError):
        pass
    raise InputError(f"at-most constraint {number} is not [literals, bound]: {given!r}")


def _whole(numbers: Iterable[Any]) -> tuple[int, ...]:
    return tuple(map(operator.index, numbers))
