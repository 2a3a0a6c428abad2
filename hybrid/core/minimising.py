"""Minimising over a session's models."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple, Self

from hybrid.core.gates import Gates
from hybrid.core.integers import MOST_BITS, Integer
from hybrid.core.linear import linear_literal, over_literals, require_linear
from hybrid.core.session import Model, Session, Steps
from hybrid.core.unary_sums import extremes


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


def least(session: Session, objective: Objective, assumed: Sequence[int] = ()) -> Steps[int]:
    """The least cost under `assumed`, which the session's model meets, and is then a best one."""
    bound, best = objective.lower_bound, objective.value(session.model)
    while bound < best:
        middle = (bound + best) // 2
        if (yield from session.solve([*assumed, objective.at_most(middle)])):
            best = objective.value(session.model)
        else:
            bound = middle + 1
        yield
    return best
