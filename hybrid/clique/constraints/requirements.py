"""Linear conditions on a group: what quotas, budgets, sizes, `include` and rules all become.

Each is made of *rows*. A user has a coefficient in some rows, and in each the members'
coefficients add up to its *limit* at most. "At least" is "at most" with the signs turned.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np

from hybrid.clique.constraints.amounts import integers
from hybrid.clique.native.weights import common_factor

_MOST_ROWS_COUNTED = 1000


class Requirement(NamedTuple):
    """One condition as it was stated: `users[i]` has `coefficients[i]` in row `rows[i]`."""

    name: str
    users: np.ndarray
    rows: np.ndarray
    coefficients: np.ndarray
    limits: np.ndarray

    def met_by(self, members: list[int]) -> bool:
        inside = np.isin(self.users, members)
        totals = np.zeros(len(self.limits), self.coefficients.dtype)
        np.add.at(totals, self.rows[inside], self.coefficients[inside])
        return bool((totals <= self.limits).all())

    def opposite(self) -> Self:
        return self._replace(coefficients=-self.coefficients, limits=-self.limits)


def at_most(name: str, users: Any, coefficients: np.ndarray, limit: int) -> Requirement:
    """A single row, in lowest terms."""
    nonzero = coefficients != 0
    users, factor = np.asarray(users, np.int64)[nonzero], common_factor(coefficients[nonzero])
    coefficients = integers(coefficients[nonzero] // factor)
    # A limit beyond all reach says no more than one just beyond it, and might not fit a float.
    reach = int(np.abs(coefficients).sum())
    limit = max(-reach - 1, min(limit // factor, reach))
    return Requirement(name, users, np.zeros(len(users), np.int64), coefficients, integers([limit]))


def group_size(user_count: int, size: int) -> list[Requirement]:
    name, users, ones = f"a size of {size}", np.arange(user_count), np.ones(user_count, np.int64)
    return [at_most(name, users, ones, size), at_most(name, users, -ones, -size)]


def inclusion(name: str, user: int) -> Requirement:
    return at_most(name, [user], np.array([-1]), -1)


@dataclass(frozen=True)
class Requirements:
    """A sparse matrix: user i has the `rows` and `coefficients` from `starts[i]` to the next.

    A row's *slack* is its limit less its members' total. It is *short* while that is below 0.
    """

    starts: np.ndarray
    rows: np.ndarray
    coefficients: np.ndarray
    limits: np.ndarray

    @classmethod
    def stack(cls, parts: Sequence[Requirement], user_count: int) -> Self:
        def joined(arrays: Iterable[np.ndarray]) -> np.ndarray:
            return np.concatenate([np.zeros(0, np.int64), *arrays])

        firsts = np.cumsum([0, *(len(part.limits) for part in parts)])
        users = joined(part.users for part in parts)
        order = np.argsort(users, kind="stable")
        return cls(
            joined([np.zeros(1, np.int64), np.bincount(users, minlength=user_count).cumsum()]),
            joined(part.rows + first for part, first in zip(parts, firsts, strict=False))[order],
            joined(part.coefficients for part in parts)[order],
            joined(part.limits for part in parts),
        )

    def __len__(self) -> int:
        return len(self.limits)

    @cached_property
    def owners(self) -> np.ndarray:
        """The user of each coefficient."""
        return np.repeat(np.arange(len(self.starts) - 1), np.diff(self.starts))

    @cached_property
    def short(self) -> np.ndarray:
        """The rows that the empty group does not meet."""
        return np.flatnonzero(self.limits < 0)

    @cached_property
    def largest_coefficients(self) -> np.ndarray:
        """Each row's largest coefficient, whatever its sign; at least 1, to divide by."""
        largest = np.ones(len(self), self.coefficients.dtype)
        np.maximum.at(largest, self.rows, np.abs(self.coefficients))
        return largest

    def slack(self, members: Any) -> np.ndarray:
        places = self._places(members)[1]
        return self.limits - self._sums(self.rows[places], self.coefficients[places])

    def met_by(self, members: list[int]) -> bool:
        return bool((self.slack(members) >= 0).all())

    def among(self, users: Any) -> "tuple[Requirements, np.ndarray]":
        """The rows that matter to `users`, with both renumbered from 0; and the rows' numbers."""
        starts, places = self._places(users)
        rows = self.rows[places]
        kept = np.zeros(len(self), bool)
        kept[rows] = kept[self.short] = True
        numbers = np.flatnonzero(kept)
        local = np.empty(len(self), np.int64)
        local[numbers] = np.arange(len(numbers))
        among = Requirements(starts, local[rows], self.coefficients[places], self.limits[numbers])
        return among, numbers

    def helpers(self, rows: Iterable[int]) -> Iterable[tuple[int, np.ndarray, np.ndarray]]:
        """Each row, with its negative coefficients and their users, who help it."""
        places = np.flatnonzero(self.coefficients < 0)
        places = places[np.argsort(self.rows[places], kind="stable")]
        ends = np.cumsum([0, *np.bincount(self.rows[places], minlength=len(self))])
        for row in rows:
            own = places[ends[row] : ends[row + 1]]
            yield row, self.owners[own], self.coefficients[own]

    def fewest_members(self) -> int:
        """No smaller group meets the short rows. Rows with no helper in common add up."""
        counted = np.zeros(len(self.starts) - 1, bool)
        alone = together = 0
        for row, users, coefficients in self.helpers(self.short[:_MOST_ROWS_COUNTED]):
            needed = -(-int(self.limits[row]) // int(coefficients.min(initial=-1)))
            alone = max(alone, needed)
            if len(users) < len(counted) and not counted[users].any():
                counted[users] = True
                together += needed
        return max(alone, together)

    def breakable(self) -> np.ndarray:
        """Which rows some set of the users would break."""
        return self._sums(self.rows, np.maximum(self.coefficients, 0)) > self.limits

    def _sums(self, rows: np.ndarray, coefficients: np.ndarray) -> np.ndarray:
        sums = np.zeros(len(self), coefficients.dtype)
        np.add.at(sums, rows, coefficients)
        return sums

    def _places(self, users: Any) -> tuple[np.ndarray, np.ndarray]:
        """Where each of `users` starts among their own entries, and where those entries are."""
        users = np.asarray(users, np.int64)
        firsts = self.starts[users]
        counts = self.starts[users + 1] - firsts
        starts = np.zeros(len(users) + 1, np.int64)
        counts.cumsum(out=starts[1:])
        return starts, (firsts - starts[:-1]).repeat(counts) + np.arange(starts[-1])
