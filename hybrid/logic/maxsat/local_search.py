"""Ever cheaper MaxSAT models, with no proof, for the runs that will end at their timeout.

Two searches take turns, each turn twice as long as the last. Annealing flips single variables,
which suits loose hard clauses. Swapping soft clauses lets the SAT solver move, which suits
tight ones.
"""

import math
import random
from collections import defaultdict
from collections.abc import Iterator

from hybrid.core.session import Session, finish
from hybrid.deadline import Deadline
from hybrid.engines.sat import NIMBLE_SOLVER
from hybrid.logic.clauses import WeightedClauses, full_model
from hybrid.logic.maxsat.strategies import Step, Task, with_selectors

_CONFLICTS_A_SWAP = 1000
_HOT, _COLD = 0.7, 0.05  # Temperatures, in mean soft weights.


def improve(task: Task) -> Iterator[Step]:
    """Report each model that is cheaper than all before it."""
    clauses, rng = task.clauses, random.Random(0)
    gates, weights = with_selectors(clauses)
    with Session(gates, task.solver or NIMBLE_SOLVER) as session:
        swapper = _Swapper(clauses, weights, session, rng)
        if not weights or not finish(session.solve()):
            return
        annealer = _Annealer(clauses, rng)
        best, least, sweeps = swapper.true_variables(), math.inf, 4

        def turn() -> Iterator[set[int]]:
            clock = Deadline()
            yield best
            yield swapper.repaired(annealer.cooled(best, sweeps))
            yield from swapper.swaps(best, Deadline(clock.elapsed()))

        while True:
            for true in turn():
                cost = clauses.cost(true)
                if cost is not None and cost <= least:
                    if cost < least:
                        yield Step(0, true, {})
                    best, least = true, cost
            sweeps *= 2


class _Annealer:
    """Simulated annealing, with a hard clause as a soft one that outweighs the others."""

    def __init__(self, clauses: WeightedClauses, rng: random.Random) -> None:
        self._clauses, self._rng = clauses, rng
        mean = sum(clauses.weights) / len(clauses.weights)
        self._weights = [weight / mean for weight in clauses.weights]
        self._weights += [2 * max(self._weights)] * len(clauses.hard)
        self._holding: defaultdict[int, list[int]] = defaultdict(list)
        for index, literals in enumerate(map(set, clauses.soft + clauses.hard)):
            if not any(-literal in literals for literal in literals):
                for literal in literals:
                    self._holding[literal].append(index)

    def cooled(self, start: set[int], sweeps: int) -> set[int]:
        """Where the walk ends, which may falsify hard clauses."""
        holding, weights = self._holding, self._weights
        model = full_model(start, self._clauses.variable_count)
        support = [0] * len(weights)
        for literal in model:
            for index in holding[literal]:
                support[index] += 1
        for sweep in range(1, sweeps + 1):
            temperature = _HOT * (_COLD / _HOT) ** (sweep / sweeps)
            for place, literal in enumerate(model):
                losing, gaining = holding[literal], holding[-literal]
                loss = sum([weights[index] for index in losing if support[index] == 1])
                loss -= sum([weights[index] for index in gaining if not support[index]])
                if loss < temperature * self._rng.expovariate(1):
                    model[place] = -literal
                    for index in losing:
                        support[index] -= 1
                    for index in gaining:
                        support[index] += 1
        return {literal for literal in model if literal > 0}


class _Swapper:
    """Demands one more soft clause, and gives up others in its way that weigh no more in all."""

    def __init__(
        self,
        clauses: WeightedClauses,
        weights: dict[int, int],
        session: Session,
        rng: random.Random,
    ) -> None:
        self._count, self._weights = clauses.variable_count, weights
        self._session, self._rng = session, rng
        soft = [clause for clause, weight in clauses.weighted() if weight]
        self._soft = dict(zip(weights, soft, strict=True))
        session.prefer([clause[0] for clause in soft if len(clause) == 1] + list(weights))

    def true_variables(self) -> set[int]:
        return set(self._session.model.true_variables(self._count))

    def repaired(self, true: set[int]) -> set[int]:
        """A model of the hard clauses near an assignment."""
        self._session.prefer(full_model(true, self._count))
        finish(self._session.solve([-selector for selector in self._soft]))
        return self.true_variables()

    def swaps(self, true: set[int], clock: Deadline) -> Iterator[set[int]]:
        while clock.remaining():
            misses = set(full_model(true, self._count)).isdisjoint
            falsified = [selector for selector, clause in self._soft.items() if misses(clause)]
            if not falsified:
                return
            if self._swap(self._rng.choice(falsified), self._soft.keys() - falsified):
                yield (true := self.true_variables())

    def _swap(self, wanted: int, kept: set[int]) -> bool:
        session, gain = self._session, self._weights[wanted]
        while (answer := finish(session.solve([wanted, *kept], _CONFLICTS_A_SWAP))) is False:
            affordable = [s for s in session.core if s in kept and self._weights[s] <= gain]
            if not affordable:
                return False
            given_up = self._rng.choice(affordable)
            kept.remove(given_up)
            gain -= self._weights[given_up]
        return bool(answer)
