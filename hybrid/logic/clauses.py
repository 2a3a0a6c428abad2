"""Clause sets as plain data, and the checks of a model that do no search."""

import operator
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any

from hybrid.errors import InputError
from hybrid.limits import check_limit
from hybrid.options import whole_number

Clause = tuple[int, ...]


@dataclass(frozen=True)
class Clauses:
    """A conjunction of clauses or, with `dnf`, a disjunction of terms."""

    variable_count: int
    clauses: list[Clause]
    dnf: bool = False

    def satisfied_by(self, model: Iterable[int]) -> bool:
        literals = set(model)
        if self.dnf:
            return any(map(literals.issuperset, self.clauses))
        return not any(map(literals.isdisjoint, self.clauses))


@dataclass(frozen=True)
class WeightedClauses:
    """Clauses that must hold, and clauses that each cost a weight when they do not."""

    variable_count: int
    hard: list[Clause]
    soft: list[Clause]
    weights: list[int]

    def cost(self, model: Iterable[int]) -> int | None:
        """The weight that `model` falsifies, or None if it falsifies a hard clause."""
        falsified = set(model).isdisjoint
        if any(map(falsified, self.hard)):
            return None
        return sum(weight for clause, weight in self.weighted() if falsified(clause))

    def weighted(self) -> Iterator[tuple[Clause, int]]:
        return zip(self.soft, self.weights, strict=True)


def full_model(true: set[int], variable_count: int) -> list[int]:
    """A literal for each variable: positive for those in `true`."""
    return [x if x in true else -x for x in range(1, variable_count + 1)]


def highest_variable(clauses: Iterable[Sequence[int]]) -> int:
    return max(map(abs, chain.from_iterable(clauses)), default=0)


def clauses_from(given: Any, dnf: bool = False) -> Clauses:
    """Check a user's own clauses: a `CNF`, or any iterable of iterables of literals."""
    if not isinstance(given, Iterable):
        raise InputError(f"expected a file, a CNF or a list of clauses, not {type(given).__name__}")
    clauses = [_clause(each, number) for number, each in enumerate(given, 1)]
    count = max(highest_variable(clauses), getattr(given, "variable_count", 0))
    check_limit("variables", count, "the clauses name")
    return Clauses(count, clauses, dnf)


def weighted_from(soft: Any, weights: Iterable[int] | None, hard: Any) -> WeightedClauses:
    """Check a user's own soft clauses, their weights (1 each by default) and hard clauses."""
    wanted, required = clauses_from(soft), clauses_from(() if hard is None else hard)
    count = len(wanted.clauses)
    prices = [1] * count if weights is None else [whole_number(w, "a weight") for w in weights]
    if len(prices) != count:
        raise InputError(f"there are {count} soft clauses but {len(prices)} weights")
    variable_count = max(wanted.variable_count, required.variable_count)
    return WeightedClauses(variable_count, required.clauses, wanted.clauses, prices)


def _clause(given: Any, number: int) -> Clause:
    try:
        clause = tuple(map(operator.index, given))
    except TypeError:
        raise InputError(f"clause {number} is not a list of whole numbers: {given!r}") from None
    if 0 in clause:
        raise InputError(f"clause {number} holds a 0; variables are numbered from 1")
    return clause
