"""The three kinds of satisfiability that take linear time, and the SAT solver for the rest.

Each method returns the true variables of a model, or None when there is none.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from hybrid.deadline import Deadline
from hybrid.engines.sat import Solver
from hybrid.logic.clauses import Clause, Clauses


def is_horn(clause: Clause) -> bool:
    return len({literal for literal in clause if literal > 0}) <= 1


def is_binary(clause: Clause) -> bool:
    return len(set(clause)) <= 2


def horn(clauses: Sequence[Clause]) -> set[int] | None:
    """Propagate positive units and leave the rest false, which gives the least model."""
    needed_by = defaultdict(list)
    missing = [0] * len(clauses)
    for index, clause in enumerate(clauses):
        for literal in clause:
            if literal < 0:
                needed_by[-literal].append(index)
                missing[index] += 1
    true = set()
    firing = [index for index, count in enumerate(missing) if not count]
    while firing:
        head = max(clauses[firing.pop()], default=0)
        if head <= 0:
            return None
        true.add(head)
        for index in needed_by.pop(head, ()):
            missing[index] -= 1
            if not missing[index]:
                firing.append(index)
    return true


def two_sat(clauses: Sequence[Clause]) -> set[int] | None:
    """Kosaraju's strong components of the implication graph.

    A variable that shares a component with its negation refutes the clauses. Otherwise, of each
    two opposite literals the one further downstream can be true.
    """
    implies = defaultdict(list)
    for clause in clauses:
        if not clause:
            return None
        a, b = min(clause), max(clause)
        implies[-a].append(b)
        implies[-b].append(a)
    literals = [sign * literal for literal in implies for sign in (1, -1)]
    component: dict[int, int] = {}
    for rank, start in enumerate(reversed(_finishing_order(implies, literals))):
        pending = [start]
        while pending:
            literal = pending.pop()
            if literal not in component:
                component[literal] = rank
                # By contraposition, x implies this literal when its negation implies not x.
                pending += [-x for x in implies.get(-literal, ())]
    if any(rank == component[-literal] for literal, rank in component.items()):
        return None
    return {x for x, rank in component.items() if x > 0 and rank > component[-x]}


def dnf(terms: Sequence[Clause]) -> set[int] | None:
    """Any term that holds no two opposite literals is a model."""
    for term in terms:
        true = {literal for literal in term if literal > 0}
        if true.isdisjoint(-literal for literal in term):
            return true
    return None


class LinearCase(NamedTuple):
    admits: Callable[[Clause], bool]
    decide: Callable[[Sequence[Clause]], set[int] | None]
    misfit: str


LINEAR = {
    "horn": LinearCase(is_horn, horn, "more than one positive literal"),
    "2-sat": LinearCase(is_binary, two_sat, "more than two literals"),
}


def decide(given: Clauses, method: str, solver: str) -> tuple[set[int] | None, dict[str, Any]]:
    """The worker's job: one method's answer, and its effort."""
    clock = Deadline()
    if method != "cdcl":
        true = (dnf if method == "dnf" else LINEAR[method].decide)(given.clauses)
        return true, {"search_seconds": clock.elapsed()}
    with Solver(solver) as engine:
        engine.add(given.clauses)
        true = engine.true_variables() if engine.solve() else None
        return true, {"search_seconds": clock.elapsed(), **engine.effort()}


def _finishing_order(successors: Mapping[int, list[int]], starts: Iterable[int]) -> list[int]:
    order, seen = [], set()
    path = [(0, iter(starts))]
    while path:
        for node in path[-1][1]:
            if node not in seen:
                seen.add(node)
                path.append((node, iter(successors.get(node, ()))))
                break
        else:
            order.append(path.pop()[0])
    return order[:-1]
