"""The textbook MaxSAT strategies.

Each soft clause gets a selector that implies it, and "can k selectors be true?" goes to the SAT
solver. The strategies differ only in which k they ask next. They are written here in terms of
cost, the weight left unsatisfied, so that demanding more is allowing less.
"""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from hybrid.core.gates import Gates
from hybrid.core.linear import require_sum
from hybrid.core.minimising import Objective
from hybrid.core.session import Session, finish
from hybrid.errors import InputError
from hybrid.logic.clauses import WeightedClauses

_UNARY_CLAUSES = 2_000_000  # The sum is the only one, and the whole search is about it.


class Task(NamedTuple):
    """What a strategy is given. With a `budget`, any model that costs no more will do."""

    clauses: WeightedClauses
    budget: int | None
    encoding: str | None
    solver: str | None


class Step(NamedTuple):
    """A step of a search: a lower bound (None if the hard clauses fail), and perhaps a model."""

    bound: int | None
    true: set[int] | None
    effort: Mapping[str, int]


Strategy = Callable[[Task], Iterator[Step]]


def ascending(task: Task) -> Iterator[Step]:
    """After each model, demand more than it reached."""
    return _narrow(task, lambda bound, best: best - 1)


def descending(task: Task) -> Iterator[Step]:
    """Demand all the clauses, and then less and less."""
    return _narrow(task, lambda bound, best: bound)


def binary(task: Task) -> Iterator[Step]:
    """Halve the gap between the bound and the best model."""
    return _narrow(task, lambda bound, best: (bound + best - 1) // 2)


def with_selectors(clauses: WeightedClauses) -> tuple[Gates, dict[int, int]]:
    """All the clauses, each soft one implied by a new selector, and each selector's weight."""
    gates = Gates(clauses.variable_count, _UNARY_CLAUSES)
    gates.extend(clauses.hard)
    weights = {}
    for clause, weight in clauses.weighted():
        if weight:
            selector = gates.new_variable()
            gates.add([-selector, *clause])
            weights[selector] = weight
    return gates, weights


def _narrow(task: Task, next_cost: Callable[[int, int], int]) -> Iterator[Step]:
    """Close the gap between the bound and the best cost, in units of the weights' divisor.

    One incremental solver and one sum serve every bound. A named encoding has its bound built in,
    so it is made anew, with a new solver, for each.
    """
    clauses, unit = task.clauses, math.gcd(*task.clauses.weights) or 1
    gates, weights = with_selectors(clauses)
    costs = [(weight // unit, -selector) for selector, weight in weights.items()]
    if task.encoding and any(weight > 1 for weight, _ in costs):
        raise InputError(
            f"the {task.encoding} encoding counts clauses, and these have unequal weights; "
            "name no encoding, and the weights are added up"
        )
    session, spent = Session(gates, task.solver), Counter[str]()
    bound, best, cost, objective = 0, None, 0, None
    assumed: list[int] = []
    try:
        while True:
            true = None
            if finish(session.solve(assumed)):
                true = set(session.model.true_variables(clauses.variable_count))
                best = (clauses.cost(true) or 0) // unit
            else:
                bound = cost + 1
            spent["calls"] += 1
            effort = {**session.effort(), "calls": spent["calls"]}
            effort["conflicts"] += spent["conflicts"]
            yield Step(None if best is None else bound * unit, true, effort)
            if best is None or bound >= best:
                return
            cost = next_cost(bound, best) if task.budget is None else task.budget // unit
            if task.encoding:
                gates, spent["conflicts"] = with_selectors(clauses)[0], effort["conflicts"]
                require_sum(gates, costs, "=<", cost, encoding=task.encoding)
                session.close()
                session = Session(gates, task.solver)
            else:
                objective = objective or Objective.total(gates, costs, most=best)
                assumed = [objective.at_most(cost)]
    finally:
        session.close()
