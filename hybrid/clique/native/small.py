"""The best clique of one small graph, in this thread."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hybrid.clique.native.search import Search
from hybrid.clique.native.weights import UNWEIGHTED, machine_weights
from hybrid.deadline import Deadline


class Best(NamedTuple):
    """A clique above the cutoff, if one was found, and its value, or else the cutoff.

    If the search `finished`, no clique is worth more than `value`.
    """

    members: list[int] | None
    value: int
    finished: bool
    nodes: int


class SmallSearch:
    """A search of the users at the places `among` in `rows`, which are as in a `Piece`.

    If `rooted`, the first of them knows the others, and is a member. With weights, `size` may ask
    for exactly that many members.
    """

    def __init__(
        self,
        rows: list[int],
        weights: Sequence[int] | None,
        *,
        among: list[int],
        size: int = 0,
        rooted: bool = False,
    ) -> None:
        self._weights = [1] * len(rows) if weights is None else weights
        multiples, self._machine = None, UNWEIGHTED
        if weights is not None:
            units = np.array([max(0, weight) for weight in weights], object)
            self._machine = machine_weights(units, len(rows))
            multiples = self._machine.multiples
        others = among[rooted:]
        # Those with most friends are coloured first, as they are the costliest to branch on.
        others.sort(key=self._weights.__getitem__ if size else lambda v: -rows[v].bit_count())
        self._search = Search(multiples, size)
        self._search.load_rows(rows, among[:rooted], others)

    @property
    def finished(self) -> bool:
        return self._search.finished

    def run(self, cutoff: int, seconds: float) -> list[int] | None:
        """Go on for about that long, or until a clique is worth more than `cutoff`."""
        found = self._search.run(self._machine.cutoff(cutoff), seconds)
        return found if found is not None and self.value(found) > cutoff else None

    def value(self, members: list[int]) -> int:
        return sum(self._weights[member] for member in members)

    def take_nodes(self) -> int:
        return self._search.take_effort()["nodes"]


def best_clique(
    rows: list[int],
    weights: Sequence[int] | None = None,
    *,
    cutoff: int = -1,
    deadline: Deadline,
    nodes: float = math.inf,
) -> Best:
    """The largest or heaviest clique that is worth more than `cutoff`, in about `nodes` at most.

    `rows` are as in a `Piece`, with bits that count from 1. Members are places in `rows`, from 0.
    Weights are exact at any size, and a user who weighs less than nothing is never a member.
    """
    among = [place for place in range(len(rows)) if weights is None or weights[place] >= 0]
    search, best, spent = SmallSearch(rows, weights, among=among), None, 0
    while not search.finished and spent < nodes:
        deadline.check()
        if (found := search.run(cutoff, 0)) is not None:
            best, cutoff = found, search.value(found)
        spent += search.take_nodes()
    return Best(best, cutoff, search.finished, spent)
