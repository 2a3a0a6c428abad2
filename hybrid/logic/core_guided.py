"""The default MaxSAT search: RC2 raises the lower bound, and a local search lowers the cost."""

import contextlib
import random
from collections.abc import Iterator

from hybrid.engines.sat import Solver, rc2_steps
from hybrid.logic.clauses import full_model
from hybrid.logic.strategies import Report, Task, with_selectors

# Both searches make many short calls, for which Glucose has less overhead than CaDiCaL.
_SOLVER = "glucose"
_CONFLICTS_A_MOVE = 1000


def rc2(task: Task) -> Iterator[Report]:
    """PySAT's RC2: relax one unsatisfiable core after another, until the rest can hold."""
    clauses = task.clauses
    soft = [(clause, weight) for clause, weight in clauses.weighted() if clause and weight]
    lost = sum(weight for clause, weight in clauses.weighted() if not clause)
    steps = rc2_steps(clauses.variable_count, clauses.hard, soft, task.solver or _SOLVER)
    with contextlib.closing(steps):
        for bound, true, effort in steps:
            yield Report(None if bound is None else bound + lost, true, effort)


def improve(task: Task) -> Iterator[Report]:
    """Report ever cheaper models, and prove nothing.

    A move demands one falsified clause together with all the satisfied ones, and gives up a light
    clause from each core that stands in the way, for as long as the trade loses nothing.
    """
    cnf, weights = with_selectors(task.clauses)
    soft = [clause for clause, weight in task.clauses.weighted() if weight]
    chance = random.Random(0)
    best = None
    with Solver(task.solver or _SOLVER) as solver:
        solver.add(cnf)
        solver.prefer([clause[0] for clause in soft if len(clause) == 1] + list(weights))
        moved = solver.solve()
        if not moved:
            return
        while True:
            if moved:
                true = solver.true_variables()
                misses = set(full_model(true, task.clauses.variable_count)).isdisjoint
                falsified = [s for s, clause in zip(weights, soft, strict=True) if misses(clause)]
                cost = sum(weights[selector] for selector in falsified)
                if best is None or cost < best:
                    best = cost
                    yield Report(0, true, {})
            if not falsified:
                return
            kept = weights.keys() - falsified
            moved = _trade(solver, chance.choice(falsified), kept, weights, chance)


def _trade(
    solver: Solver, wanted: int, kept: set[int], weights: dict[int, int], chance: random.Random
) -> bool:
    gain = weights[wanted]
    while (answer := solver.solve([wanted, *kept], _CONFLICTS_A_MOVE)) is False:
        affordable = [s for s in solver.core() if s != wanted and weights[s] <= gain]
        if not affordable:
            return False
        given_up = chance.choice(affordable)
        kept.remove(given_up)
        gain -= weights[given_up]
    return bool(answer)
