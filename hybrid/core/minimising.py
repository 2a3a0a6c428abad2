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

_PROBE_CONFLICTS, _MOST_PROBE_CONFLICTS, _MOVE_CONFLICTS = 1000, 30_000, 300
_MOVES, _FEWEST_MOVES = 20, 4  # Between probes: while they pay, and when they do not.


class Objective(NamedTuple):
    """A cost. `at_most` gives a literal that, when true, keeps it within a value."""

    at_most: Callable[[int], int]
    value: Callable[[Model], int]
    lower_bound: int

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
        self._step = math.inf
        self._patience: float = _PROBE_CONFLICTS

    def run(self) -> Iterator[Model | None]:
        """Yields each cheaper model, and None between slices. It waits while there is no gap."""
        moves: float = _MOVES
        while True:
            yield None
            if self.bound < self.cutoff:
                yield from self._probe()
            before = self.cutoff
            for _ in range(int(moves) if self._parts and self._model else 0):
                if self.bound < self.cutoff:
                    yield from self._move()
            moves = _MOVES if self.cutoff < before else max(_FEWEST_MOVES, moves * 0.9)

    def move_to(self, model: Model) -> None:
        self._model, self.model_cost = model, self._objective.value(model)
        self.cutoff = min(self.cutoff, self.model_cost)
        if self._parts:
            self._session.prefer(model)

    def _probe(self) -> Iterator[Model | None]:
        if self.cutoff == math.inf:
            most, conflicts = math.inf, self._patience
        else:
            self._step = min(self._step, (self.cutoff - self.bound - 1) // 2)
            most = self.cutoff - 1 - self._step
            conflicts = _PROBE_CONFLICTS if self._step else self._patience
        found = yield from self._solve([], most, conflicts)
        if found:
            self._step = 2 * self._step + 1
            yield self._model
        elif found is False:
            self.bound = max(self.bound, most + 1)
        elif self._step and most < math.inf:
            self._step //= 4
        else:
            self._patience = min(self._patience * 1.3, _MOST_PROBE_CONFLICTS)

    def _move(self) -> Iterator[Model | None]:
        assert self._model
        neighbourhood = self._rng.choice(list(self._parts))
        part = self._parts[neighbourhood]
        kept = neighbourhood(self._model, self._rng, part)
        found = yield from self._solve(kept, self.cutoff - 1, _MOVE_CONFLICTS)
        if found:
            yield self._model
        else:
            self._parts[neighbourhood] = min(0.95, part * (0.9 if found is None else 1.07))
            yield None

    def _solve(self, kept: list[int], most: float, conflicts: float) -> Steps[bool | None]:
        cheap = [self._objective.at_most(int(most))] if most < math.inf else []
        found = yield from self._session.solve([*self._assumed, *cheap, *kept], conflicts)
        if found:
            self.move_to(self._session.model)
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
