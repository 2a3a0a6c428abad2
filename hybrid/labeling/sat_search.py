"""A labeling by the SAT solver: any solutions, solutions in order, or ever better ones."""

import contextlib
from typing import Any

from hybrid.core.gates import TRUE
from hybrid.core.minimising import Minimiser, Objective, least
from hybrid.core.session import Model, Session, Steps
from hybrid.labeling import effort
from hybrid.labeling.encoder import Encoder
from hybrid.labeling.neighbourhoods import neighbourhoods
from hybrid.labeling.optimum import Optimum
from hybrid.labeling.problem import Problem
from hybrid.labeling.task import Engine, Task, Values

# The formula is made anew once the best solution has cut the domains to this part of their size.
_REENCODE_AT = 0.6
_ADOPTING_CONFLICTS = 1000


def sat_search(task: Task, solver: str | None) -> Engine:
    optimum = task.optimum
    while problem := task.remaining():
        with contextlib.closing(_Formula(task, problem, solver)) as formula:
            if optimum:
                steps = formula.improving(optimum)
            else:
                steps = formula.in_order() if task.order else formula.in_any_order()
            for step in steps:
                yield step
                formula.catch_up()
        if not optimum:
            return
    if optimum:
        optimum.refute("sat")


class _Formula:
    def __init__(self, task: Task, problem: Problem, solver: str | None) -> None:
        self._task, self._problem = task, problem
        self._encoder = Encoder(problem)
        self._gates = self._encoder.gates
        self._session = Session(self._gates, solver, self._encoder.refine)
        self._readers: dict[Any, Any] = {}
        self._nogoods = 0
        self._reported: dict[str, int] = {}

    def in_any_order(self) -> Engine:
        yield from self._encode()
        while (yield from self._session.solve()):
            yield self._values(self._session.model)  # A nogood then rules it out.

    def in_order(self) -> Engine:
        yield from self._encode()
        integers = [self._encoder.integer(x) for x in self._task.labelled]
        costs = [Objective.of(x, self._task.order) for x in integers]
        self._session.prefer(cost.at_most(cost.lower_bound) for cost in costs)
        after, steps = None, self._each_first(costs)
        while True:
            if self._task.after is not after:
                after, steps = self._task.after, self._each_first(costs)
                self._require_after(costs, [self._task.order * value for value in after])
            try:
                yield next(steps)
            except StopIteration:
                return

    def _require_after(self, costs: list[Objective], last: list[int]) -> None:
        tied = TRUE
        for cost, value in zip(costs, last, strict=False):
            self._gates.add([-tied, -cost.at_most(value - 1)])
            tied = self._gates.all_of([tied, cost.at_most(value)])
        if last:
            self._gates.add([-tied])

    def _each_first(self, costs: list[Objective]) -> Engine:
        """Of the solutions that are left, the least by each cost in turn."""
        while (yield from self._session.solve()):
            self._task.note_solution()
            fixed: list[int] = []
            for cost in costs:
                fixed.append(cost.at_most((yield from least(self._session, cost, fixed))))
            yield self._values(self._session.model)

    def improving(self, optimum: Optimum) -> Engine:
        """Ends when it is time for a smaller formula."""
        yield from self._encode()
        task, sign = self._task, optimum.sign
        cost = Objective.of(self._encoder.integer(task.shown[-1]), sign)
        nearby = neighbourhoods(self._encoder, self._problem, task.labelled, task.shown[-1])
        minimiser = Minimiser(self._session, cost, neighbourhoods=nearby)
        size, checked, adopted = sum(self._problem.sizes().values()), optimum.value, None
        for model in minimiser.run():
            optimum.prove_cost(minimiser.bound, "sat")
            yield None if model is None else self._values(model)
            leader = optimum.leader
            if leader and leader is not adopted and optimum.cost_to_beat < minimiser.model_cost:
                adopted = leader
                if (yield from self._solve_as(leader[0])):
                    minimiser.move_to(self._session.model)
            if optimum.value != checked:
                checked, smaller = optimum.value, task.remaining()
                if not smaller or sum(smaller.sizes().values()) < _REENCODE_AT * size:
                    return
            minimiser.cutoff = optimum.cost_to_beat
            minimiser.bound = max(minimiser.bound, sign * optimum.bound)

    def catch_up(self) -> None:
        """Take in the new nogoods, and report the effort."""
        for nogood in self._task.nogoods[self._nogoods :]:
            pairs = [(self._encoder.integer(x), value) for x, value in nogood.items()]
            if all(value in x for x, value in pairs):
                self._gates.add(literal for x, value in pairs for literal in x.avoiding(value))
            self._nogoods += 1
        now = self._session.effort()
        for name, count in now.items():
            effort.count(name, count - self._reported.get(name, 0))
        self._reported = now

    def close(self) -> None:
        self.catch_up()
        self._session.close()

    def _encode(self) -> Steps[None]:
        for _ in self._encoder.encode():
            self._session.flush()
            yield
        self._readers = {x: self._encoder.integer(x).reader() for x in self._task.watched}

    def _solve_as(self, solution: list[int]) -> Steps[bool | None]:
        pairs = zip(self._task.shown, solution, strict=True)
        same = [literal for x, value in pairs for literal in self._encoder.integer(x).fixing(value)]
        return self._session.solve(same, _ADOPTING_CONFLICTS)

    def _values(self, model: Model) -> Values:
        return {operand: read(model.holds) for operand, read in self._readers.items()}
