"""A labeling by the SAT solver: any solutions, solutions in order, or ever better ones."""

import math
from collections.abc import Iterator
from itertools import chain
from typing import Any

from hybrid.core.gates import TRUE
from hybrid.core.minimising import Minimiser, Objective, least
from hybrid.core.session import Model, Session, Steps
from hybrid.engines.sat import NIMBLE_SOLVER
from hybrid.labeling import effort
from hybrid.labeling.budget import LEAST_EACH, SCHEDULING
from hybrid.labeling.encoder import Encoder
from hybrid.labeling.neighbourhoods import neighbourhoods
from hybrid.labeling.optimum import Optimum
from hybrid.labeling.problem import Problem
from hybrid.labeling.task import Engine, Task, Values

# A new formula is worth making if the best solution, or a guess, cuts the domains to this part.
_REENCODE_AT, _GUESS_AT = 0.6, 0.85
_CLAUSES_A_STEP = 2000
_ADOPTING_CONFLICTS, _GUESSING_CONFLICTS = 1000, 3000


def sat_search(task: Task, solver: str | None) -> Engine:
    if not (optimum := task.optimum):
        yield from _Formula(task, task.problem, solver).run()
        return
    # CaDiCaL is better at long sums, and Glucose at chains of order literals.
    if not any(len(xs) > 4 for _, xs in _equations(task.problem, task.shown[-1])):
        solver = solver or NIMBLE_SOLVER
    if any(constraint[0] in SCHEDULING for constraint in task.problem.constraints):
        if not optimum.leader:
            yield from _Formula(task, task.problem, solver, quick=True).run()
        for most in _guesses(task, optimum):
            if problem := task.remaining(most):
                yield from _Formula(task, problem, solver, most).run()
    while problem := task.remaining():
        yield from _Formula(task, problem, solver).run()
    optimum.refute("sat")


def _equations(problem: Problem, operand: Any) -> Iterator[tuple[list[int], list[Any]]]:
    """The factors and operands of each linear equation that this operand is in."""
    for constraint in problem.constraints:
        match constraint:
            case ["linear", factors, xs, "=", _] if operand in xs:
                yield factors, xs


def _guesses(task: Task, optimum: Optimum) -> Iterator[float]:
    """Costs that the optimum may be under, for as long as they make the formula much smaller.

    A schedule's horizon is often many times too long, and so would its formula be.
    """
    ends = (task.remaining() or task.problem).bounds(task.shown[-1])
    low, high = sorted(optimum.sign * end for end in ends)

    def shrinks(cost: int) -> bool:
        guessed, whole = task.remaining(cost), task.remaining()
        return whole is not None and (not guessed or guessed.size < _GUESS_AT * whole.size)

    if not shrinks(low + (high - low) // 4):
        return
    while low < high:
        middle = (low + high) // 2
        low, high = (low, middle) if task.remaining(middle) else (middle + 1, high)
    optimum.prove_cost(low, "sat")
    guess = low + abs(low) // 5 + 1
    while guess < optimum.cost_to_beat and shrinks(guess) and not optimum.settled:
        yield guess
        guess += abs(guess) // 3 + 1


class _Formula:
    """With a `guess`, the problem leaves out the solutions that cost more.

    A `quick` formula is the smallest that there is, and serves only for a first solution.
    """

    def __init__(
        self,
        task: Task,
        problem: Problem,
        solver: str | None,
        guess: float = math.inf,
        quick: bool = False,
    ) -> None:
        self._task, self._problem, self._guess = task, problem, guess
        self._quick, self._encoder = quick, Encoder(problem, LEAST_EACH if quick else None)
        self._gates = self._encoder.gates
        self._session = Session(self._gates, solver, self._encoder.refine)
        self._readers: dict[Any, Any] = {}
        self._nogoods = 0
        self._reported: dict[str, int] = {}

    def run(self) -> Engine:
        task = self._task
        if task.optimum:
            search = self._improving(task.optimum)
        else:
            search = self._in_order() if task.order else self._in_any_order()
        try:
            for step in chain(self._encode(), search):
                yield step
                self._catch_up()
        finally:
            self._catch_up()
            self._session.close()

    def _in_any_order(self) -> Engine:
        while (yield from self._session.solve()):
            yield self._values(self._session.model)  # A nogood then rules it out.

    def _in_order(self) -> Engine:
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

    def _improving(self, optimum: Optimum) -> Engine:
        """Ends when it is time for a smaller formula, or to give up a guess."""
        task, sign = self._task, optimum.sign
        cost = Objective.of(self._encoder.integer(task.shown[-1]), sign)
        cost = cost._replace(preferred=tuple(self._cheap_terms(task.shown[-1], sign)))
        nearby = neighbourhoods(self._encoder, self._problem, task.labelled, task.shown[-1])
        minimiser = Minimiser(self._session, cost, neighbourhoods=nearby)
        checked, adopted = optimum.value, None
        for model in minimiser.run():
            optimum.prove_cost(min(minimiser.bound, self._guess + 1), "sat")
            yield None if model is None else self._values(model)
            spent = self._reported["conflicts"] > _GUESSING_CONFLICTS
            if self._quick and (optimum.leader or spent):
                return
            if self._guess < optimum.cost_to_beat:
                if spent or minimiser.bound > self._guess:
                    return
            elif optimum.cost_to_beat < minimiser.model_cost and optimum.leader is not adopted:
                adopted = optimum.leader
                if adopted and (yield from self._solve_as(adopted[0])):
                    minimiser.move_to(self._session.model)
            if optimum.value != checked:
                checked, smaller = optimum.value, task.remaining()
                if not smaller or smaller.size < _REENCODE_AT * self._problem.size:
                    return
                self._gates.add([cost.at_most(sign * optimum.cutoff)])
            within = optimum.cost_to_beat <= self._guess
            minimiser.cutoff = optimum.cost_to_beat if within else math.inf
            minimiser.bound = max(minimiser.bound, sign * optimum.bound)

    def _cheap_terms(self, objective: Any, sign: int) -> list[int]:
        """If the objective is a sum, the literals that put each term at its best."""
        literals: list[int] = []
        for factors, xs in _equations(self._problem, objective):
            own = sign * factors[xs.index(objective)]
            for factor, x in zip(factors, xs, strict=True):
                if x != objective:
                    literals += self._encoder.integer(x).leaning(up=factor * own > 0)
        return literals

    def _catch_up(self) -> None:
        """Take in the new nogoods, and report the effort."""
        for nogood in self._task.nogoods[self._nogoods :]:
            pairs = [(self._encoder.integer(x), value) for x, value in nogood.items()]
            if all(value in x for x, value in pairs):
                self._gates.add(literal for x, value in pairs for literal in x.avoiding(value))
            self._nogoods += 1
        effort.count_since(self._reported, self._session.effort())

    def _encode(self) -> Steps[None]:
        pause = 0
        for _ in self._encoder.encode():
            if len(self._gates) >= pause:
                pause = len(self._gates) + _CLAUSES_A_STEP
                self._session.flush()
                yield
        self._readers = {x: self._encoder.integer(x).reader() for x in self._task.watched}
        yield

    def _solve_as(self, solution: list[int]) -> Steps[bool | None]:
        pairs = zip(self._task.shown, solution, strict=True)
        same = [literal for x, value in pairs for literal in self._encoder.integer(x).fixing(value)]
        return self._session.solve(same, _ADOPTING_CONFLICTS)

    def _values(self, model: Model) -> Values:
        return {operand: read(model.holds) for operand, read in self._readers.items()}
