"""From a question's exact numbers to the floats of its relaxation, and safely back.

relaxation.pyx explains the bound. In it the heaviest user weighs 1, and so does each row's
largest coefficient.
"""

import math
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from hybrid.clique.shrinking.relaxation import PieceRelaxation, Relaxation
from hybrid.clique.state import CliqueState

Multipliers = dict[int, Fraction]  # By row.

_STEPS = 100
_EFFORT = 10_000_000  # Users to visit in all, for the multipliers of a large graph.
_FINEST = 2**40


class ReducedWeights(NamedTuple):
    """No group is worth more than `constant`, plus `unit` times its members' `multiples`."""

    constant: float
    unit: float
    multiples: np.ndarray

    def cutoff(self, target: float) -> int:
        """To reach `target`, the multiples must add up to more than this."""
        return max(-1, math.ceil((target - self.constant) / self.unit) - 1)


class Relaxed:
    """The relaxation on `users`, by their original numbers, from the given multipliers."""

    def __init__(
        self, state: CliqueState, users: np.ndarray, colours: np.ndarray, multipliers: np.ndarray
    ) -> None:
        arrays = self._prepare(state, users, multipliers)
        self._relaxation = Relaxation(*arrays, colours.astype(np.int64), state.deadline)

    @property
    def target(self) -> float:
        """The least that a better group is worth."""
        return (self._state.cutoff + 1) / self._heaviest

    def bound(self) -> int:
        """Improve the multipliers, and give the most that a better group can be worth."""
        steps = min(_STEPS, 10 + _EFFORT // (len(self._users) + 1))
        bound = self._relaxation.bound(self.target, steps)
        return -1 if bound < 0 else int(Fraction(bound) * self._heaviest)

    def user_bounds(self) -> np.ndarray:
        return self.coarse(self._relaxation.user_bounds())

    def reduced_weights(self) -> ReducedWeights:
        """Rounded up; and far below 0 for those who were dropped, or have joined already."""
        constant, reduced = self._relaxation.reduced_weights()
        unit = reduced.max(initial=1) / _FINEST
        multiples = np.ceil(reduced / unit).clip(-_FINEST << 10).astype(np.int64)
        return ReducedWeights(constant, unit, multiples)

    def coarse(self, bounds: np.ndarray) -> np.ndarray:
        """Bounds in the coarse unit of the question's values."""
        step = self._state.question.step
        scaled = np.nextafter(bounds * math.nextafter(self._heaviest / step, math.inf), np.inf)
        # Values are whole in their own unit only. In a coarser one, a fraction counts.
        whole = np.floor if step == 1 else np.ceil
        return whole(scaled.clip(-1, 2.0**62)).astype(np.int64)

    def _prepare(
        self, state: CliqueState, users: np.ndarray, multipliers: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
        question, requirements = state.question, state.question.requirements
        self._state, self._users, self._heaviest = state, users, question.heaviest
        state.deadline.check()
        among, self._rows = requirements.among(users)
        state.deadline.check()
        self._multipliers = multipliers[self._rows]
        self._largest = requirements.largest_coefficients[self._rows]
        weights = question.weights.units[users] if question.weights else np.ones(len(users))
        return (
            _ratios(weights, self._heaviest),
            among.starts,
            among.rows,
            _ratios(among.coefficients, self._largest[among.rows]),
            _ratios(among.limits, self._largest).clip(-len(users) - 1, len(users)),
            self._multipliers,
        )


class RelaxedPiece(Relaxed):
    """The same for a piece: the places `numbers` in `everyone`, root first, and their `rows`."""

    _relaxation: PieceRelaxation

    def __init__(
        self,
        state: CliqueState,
        everyone: np.ndarray,
        numbers: list[int],
        rows: list[int],
        multipliers: np.ndarray,
    ) -> None:
        self._numbers, self.rows = np.array(numbers, np.int32), rows
        arrays = self._prepare(state, everyone[self._numbers], multipliers)
        self._relaxation = PieceRelaxation(*arrays, rows, state.deadline)

    def kept(self) -> np.ndarray:
        return self._numbers[self._relaxation.kept]

    def probe(self) -> bool:
        """Drop whoever would take the bound too low. False if no better group is left."""
        return self._relaxation.probe(self.target) and self.bound() > self._state.cutoff

    def dive(self) -> list[int]:
        """A guess at a better group, or nothing."""
        return self._users[self._relaxation.dive(self.target, 1 / self._heaviest)].tolist()

    def group_with(self, places: list[int]) -> list[int]:
        """Those at `places`, and those who have joined already."""
        return self._users[[*self._relaxation.members, *places]].tolist()

    def copy_multipliers(self, multipliers: np.ndarray) -> None:
        multipliers[self._rows] = self._multipliers

    def multipliers(self) -> Multipliers:
        """Exact, and in the question's own units."""
        found, sizes = self._multipliers.tolist(), self._largest.tolist()
        rows = zip(self._rows.tolist(), found, sizes, strict=True)
        return {row: Fraction(each) * self._heaviest / size for row, each, size in rows if each}


def _ratios(above: np.ndarray, below: Any) -> np.ndarray:
    return np.asarray(above / below, float)
