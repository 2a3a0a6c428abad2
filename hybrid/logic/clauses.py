"""Clause sets as plain data, and the checks of a model that do no search."""

import operator
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any

from hybrid.core.gates import MOST_UNARY_CLAUSES, Gates
from hybrid.deadline import Deadline
from hybrid.errors import InputError
from hybrid.limits import check_limit
from hybrid.logic.at_most import AtMost, constraints_of
from hybrid.options import whole_number

Clause = tuple[int, ...]

_LEAST_UNARY_CLAUSES = 1000  # For each at-most constraint, however many split the allowance.


@dataclass(frozen=True)
class Clauses:
    """A conjunction of clauses or, with `dnf`, a disjunction of terms."""

    variable_count: int
    clauses: list[Clause]
    dnf: bool = False
    at_most: Sequence[AtMost] = ()  # Encoded among the clauses, and kept to check a model by.
    auxiliaries: int = 0  # How many of the last variables belong to that encoding.

    def satisfied_by(self, model: Iterable[int]) -> bool:
        literals = set(model)
        if self.dnf:
            return any(map(literals.issuperset, self.clauses))
        within = all(constraint.holds(literals) for constraint in self.at_most)
        return within and not any(map(literals.isdisjoint, self.clauses))


@dataclass(frozen=True)
class WeightedClauses:
    """Clauses that must hold, and clauses that each cost a weight when they do not."""

    variable_count: int
    hard: list[Clause]
    soft: list[Clause]
    weights: list[int]
    at_most: Sequence[AtMost] = ()  # As in `Clauses`.
    auxiliaries: int = 0

    def cost(self, true: set[int]) -> int | None:
        """The weight falsified if just these variables are true, or None if a hard clause is."""
        literals = set(full_model(true, self.variable_count))
        falsified = literals.isdisjoint
        if any(map(falsified, self.hard)) or not all(c.holds(literals) for c in self.at_most):
            return None
        return sum(weight for clause, weight in self.weighted() if falsified(clause))

    def weighted(self) -> Iterator[tuple[Clause, int]]:
        return zip(self.soft, self.weights, strict=True)


def full_model(true: set[int], variable_count: int) -> list[int]:
    """A literal for each variable: positive for those in `true`."""
    return [x if x in true else -x for x in range(1, variable_count + 1)]


def highest_variable(clauses: Iterable[Sequence[int]]) -> int:
    return max(map(abs, chain.from_iterable(clauses)), default=0)


def clauses_from(given: Any, deadline: Deadline, dnf: bool = False) -> Clauses:
    """Check a user's own clauses: a `CNF`, a `CNFPlus`, or any iterable of lists of literals."""
    count, clauses = _checked(given, deadline)
    if not (constraints := constraints_of(given)):
        return Clauses(count, clauses, dnf)
    if dnf:
        raise InputError("a disjunction of terms cannot have at-most constraints")
    count, auxiliaries, encoding = _encoded(constraints, count, deadline)
    return Clauses(count, clauses + encoding, False, constraints, auxiliaries)


def weighted_from(
    soft: Any, weights: Iterable[int] | None, hard: Any, deadline: Deadline | None = None
) -> WeightedClauses:
    """Check a user's own soft clauses, their weights (1 each by default) and hard clauses.

    `soft` may be a `WCNF` or a `WCNFPlus`, which has all three. At-most constraints are hard.
    """
    deadline = deadline or Deadline()
    constraints = constraints_of(soft) + constraints_of(hard)
    if hasattr(soft, "wght"):
        soft, weights, hard = soft.soft, soft.wght, soft.hard
    soft_count, wanted = _checked(soft, deadline)
    hard_count, required = _checked(() if hard is None else hard, deadline)
    count = len(wanted)
    costs = [1] * count if weights is None else [whole_number(w, "a weight") for w in weights]
    if len(costs) != count:
        raise InputError(f"there are {count} soft clauses but {len(costs)} weights")
    variables, auxiliaries, encoding = _encoded(constraints, max(soft_count, hard_count), deadline)
    return WeightedClauses(variables, required + encoding, wanted, costs, constraints, auxiliaries)


def _checked(given: Any, deadline: Deadline) -> tuple[int, list[Clause]]:
    """The count of variables, and the plain clauses."""
    given = given.clauses if hasattr(given, "atmosts") else given
    if not isinstance(given, Iterable):
        raise InputError(f"expected a file, a CNF or a list of clauses, not {type(given).__name__}")
    clauses = [_clause(each, number) for number, each in enumerate(deadline.watch(given), 1)]
    count = max(highest_variable(clauses), getattr(given, "variable_count", 0))
    check_limit("variables", count, "the clauses name")
    return count, clauses


def _encoded(
    constraints: list[AtMost], count: int, deadline: Deadline
) -> tuple[int, int, list[Clause]]:
    """The count of variables, how many of them are new, and the constraints' clauses."""
    count = max(count, highest_variable(constraint.literals for constraint in constraints))
    check_limit("variables", count, "the constraints name")
    cnf = Gates(count, max(_LEAST_UNARY_CLAUSES, MOST_UNARY_CLAUSES // max(1, len(constraints))))
    for constraint in constraints:
        deadline.check()
        constraint.encode(cnf)
    return cnf.variable_count, cnf.variable_count - count, list(map(tuple, deadline.watch(cnf)))


def _clause(given: Any, number: int) -> Clause:
    try:
        clause = tuple(map(operator.index, given))
    except TypeError:
        raise InputError(f"clause {number} is not a list of whole numbers: {given!r}") from None
    if 0 in clause:
        raise InputError(f"clause {number} holds a 0; variables are numbered from 1")
    return clause
