"""Minimising over a session's models."""

import math
import random
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple, Self

from hybrid.core.gates import Gates
from hybrid.core.integers import MOST_BITS, Integer
from hybrid.core.linear import linear_literal, over_literals, require_linear
from hybrid.core.session import Model, Session, Steps
from hybrid.core.unary_sums import extremes

# Given a model and the part of it to free, the literals to keep.
Neighbourhood = Callable[[Model, random.Random, float], list[int]]

_PROBE_CONFLICTS, _MOST_PROBE_CONFLICTS, _MOVE_CONFLICTS = 300, 30_000, 150
_MOST_GUIDED_CONFLICTS, _CONFLICTS_A_CALL, _BISECTIONS = 600, 20, 6
# The work of moves for that of a probe: while they pay, and when they have long not.
_MOST_MOVING, _LEAST_MOVING = 6.0, 0.25


class Objective(NamedTuple):
    """A cost. `at_most` gives a literal that, when true, keeps it within a value.

    `preferred` are literals that make its parts cheap, for the solver to try first.
    """

    at_most: Callable[[int], int]
    value: Callable[[Model], int]
    lower_bound: int
    preferred: tuple[int, ...] = ()

    @classmethod
    def of(cls, x: Integer, sign: int = 1) -> Self:
        """The integer or, with a `sign` of -1, its negative."""
        read = x.reader()
        if sign > 0:
            return cls(x.at_most, lambda model: read(model.holds), x.low)
        return cls(lambda cost: x.at_least(-cost), lambda model: -read(model.holds), -x.high)

    @classmethod
    def total(cls, gates: Gates, terms: Sequence[tuple[int, int]], most: int | None = None) -> Self:
        """The sum over (weight, literal) pairs. Models dearer than `most` may be lost."""
        parts = over_literals(gates, terms)
        low, high = extremes(parts)
        high = high if most is None else max(low, min(most, high))

        def value(model: Model) -> int:
            return sum(weight for weight, literal in terms if model.holds(literal))

        if (high - low).bit_length() > MOST_BITS:
            return cls(partial(linear_literal, gates, parts, "=<"), value, low)
        total = Integer.between(gates, low, high)
        require_linear(gates, [*parts, (-1, total)], "=<", 0)
        return cls(total.at_most, value, low)


class Minimiser:
    """Closes the gap between `bound` and `cutoff`, which its caller may move between steps.

    It takes turns at two things. A *probe* asks, within a budget of conflicts, for a model that is
    cheaper by some step: success lengthens the step, and anything else shortens it. A *move* of
    large-neighbourhood search asks for a cheaper model that keeps most of the last one.

    Attributes:
        bound: no model under `assumed` costs less.
        cutoff: only models that cost less are wanted.
        model_cost: the cost of the model that moves start from.
    """

    def __init__(
        self,
        session: Session,
        objective: Objective,
        assumed: Sequence[int] = (),
        neighbourhoods: Sequence[Neighbourhood] = (),
    ) -> None:
        self._session, self._objective, self._assumed = session, objective, assumed
        self.bound: float = objective.lower_bound
        self.cutoff = self.model_cost = math.inf
        self._model: Model | None = None
        self._parts = dict.fromkeys(neighbourhoods, 0.15)  # How much each frees.
        self._rng = random.Random(0)
        self._step, self._calls = math.inf, 0
        self._patience: float = _PROBE_CONFLICTS

    def run(self) -> Iterator[Model | None]:
        """Yields each cheaper model, and None between slices. It waits while there is no gap."""
        ratio, raised = _MOST_MOVING, False
        while True:
            yield None
            before, began = self.cutoff, self._work()
            if self.bound < self.cutoff:
                yield from self._probe()
            if self.cutoff == before < math.inf and self._model and self._parts:
                until = self._work() + ratio * (self._work() - began)
                while self._work() < until and self.bound < self.cutoff < math.inf:
                    yield from self._move()
                ratio = _MOST_MOVING if self.cutoff < before else max(_LEAST_MOVING, ratio * 0.78)
                if self.cutoff == before and not raised:
                    raised = True
                    yield from self._raise_bound()

    def move_to(self, model: Model) -> None:
        self._model, self.model_cost = model, self._objective.value(model)
        self.cutoff = min(self.cutoff, self.model_cost)

    def _probe(self) -> Iterator[Model | None]:
        most, conflicts = math.inf, self._patience
        if self.cutoff < math.inf:
            self._step = min(self._step, (self.cutoff - self.bound - 1) // 2)
            most = self.cutoff - 1 - self._step
            conflicts = _PROBE_CONFLICTS if self._step else self._patience
        # A long probe is after a proof, or a model far from the last.
        if self._parts and conflicts > _MOST_GUIDED_CONFLICTS:
            session = self._session.unguided()
        else:
            session = self._session
            self._guide()
        found = yield from self._solve(session, [], most, conflicts)
        if found:
            self._step, self._patience = 2 * self._step + 1, _PROBE_CONFLICTS
            yield self._model
        elif found is False:
            self.bound = max(self.bound, most + 1)
        elif self._step and most < math.inf:
            self._step //= 4
        else:
            self._patience = min(self._patience * 1.3, _MOST_PROBE_CONFLICTS)

    def _raise_bound(self) -> Iterator[Model | None]:
        """Bisect for what is easy to refute, in case the search is stopped before its proof."""
        hard = self.cutoff
        for _ in range(_BISECTIONS):
            if self.bound >= (hard := min(hard, self.cutoff)):
                return
            most = (self.bound + hard) // 2
            found = yield from self._solve(self._session, [], most, _MOVE_CONFLICTS)
            if found is False:
                self.bound = max(self.bound, most + 1)
            else:
                hard = most
            yield self._model if found else None

    def _move(self) -> Iterator[Model | None]:
        """Where there is one cheaper model there are often more, so it goes on in longer steps."""
        assert self._model
        neighbourhood = self._rng.choice(list(self._parts))
        part, step = self._parts[neighbourhood], 0
        kept = neighbourhood(self._model, self._rng, part)
        self._guide()
        while self.bound < self.cutoff < math.inf:
            most = max(self.bound, self.cutoff - 1 - step)
            found = yield from self._solve(self._session, kept, most, _MOVE_CONFLICTS)
            if not found:
                if not step:
                    self._parts[neighbourhood] = min(0.95, part * (0.9 if found is None else 1.07))
                break
            step = 2 * step + 1
            yield self._model
        yield None

    def _work(self) -> int:
        """In conflicts, so that a search goes the same way on every machine."""
        return self._session.effort()["conflicts"] + _CONFLICTS_A_CALL * self._calls

    def _guide(self) -> None:
        """Solution-guided phases. Half the time, the objective's parts try for their best."""
        if self._parts:
            greedy = not self._model or self._rng.random() < 0.5
            self._session.prefer([*(self._model or ()), *self._objective.preferred * greedy])

    def _solve(
        self, session: Session, kept: list[int], most: float, conflicts: float
    ) -> Steps[bool | None]:
        cheap = [self._objective.at_most(int(most))] if most < math.inf else []
        self._calls += 1
        found = yield from session.solve([*self._assumed, *cheap, *kept], conflicts)
        if found:
            self.move_to(session.model)
        return found


def least(session: Session, objective: Objective, assumed: Sequence[int] = ()) -> Steps[int]:
    """The least cost under `assumed`, which the session's model meets, and is then a best one."""
    minimiser = Minimiser(session, objective, assumed)
    minimiser.move_to(session.model)
    steps = minimiser.run()
    while minimiser.bound < minimiser.cutoff:
        next(steps)
        yield
    return int(minimiser.cutoff)
