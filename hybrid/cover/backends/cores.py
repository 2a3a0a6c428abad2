"""Lower bounds from unsatisfiable cores (the OLL algorithm). Runs inside a SAT worker.

Assume that no element is chosen. Each core is a group of assumptions of which one must fail, so
it raises the bound by one; it is then replaced by the weaker assumption that only one fails.
Once the assumptions can all hold, the model is a cover whose size is the bound.

PySAT's RC2 is the same algorithm, but it cannot pause, and is slower on these problems.
"""

import contextlib
from collections.abc import Generator, Mapping
from typing import NamedTuple

from hybrid.core.gates import TRUE, Gates
from hybrid.core.minimising import Objective
from hybrid.core.session import Session, Steps
from hybrid.cover.family import Family
from hybrid.deadline import Deadline

_TURN_SECONDS = 0.2
_CONFLICTS_PER_TRY = 500  # For the calls that only sharpen a core, and may be given up.
_SETS_PER_STEP = 2000


class Bounds(NamedTuple):
    """A part's lower bound and best cover after a turn. `effort` covers all of its turns."""

    bound: int
    members: list[int] | None
    effort: dict[str, float]


def take_turns(parts: Mapping[int, Family], solver: str) -> Generator[Bounds | None, int, None]:
    """A job that is sent the key of a part, works on it briefly, and yields its bounds."""
    searches: dict[int, _CoreSearch] = {}
    bounds = None
    with contextlib.ExitStack() as stack:
        while True:
            key = yield bounds
            if key not in searches:
                searches[key] = stack.enter_context(_CoreSearch(parts[key], solver))
            bounds = searches[key].work(Deadline(_TURN_SECONDS))


class _CoreSearch(Session):
    def __init__(self, family: Family, solver: str) -> None:
        self._gates = Gates(family.width)
        super().__init__(self._gates, solver)
        self._bound = 0
        self._members: list[int] | None = None
        # Each assumption, and for "at most k of a core fail", that core's counter and k.
        self._assumed: dict[int, tuple[Objective, int] | None] = {}
        self._steps = self._search(family)

    def work(self, turn: Deadline) -> Bounds:
        for _ in self._steps:
            if not turn.remaining():
                break
        return Bounds(self._bound, self._members, {**self.effort(), "cores": self._bound})

    def _search(self, family: Family) -> Steps[None]:
        for first in range(0, len(family), _SETS_PER_STEP):
            self._gates.extend(family.clauses(first, first + _SETS_PER_STEP))
            self.flush()
            yield
        self._assumed = dict.fromkeys(range(-1, -family.width - 1, -1))
        while True:
            # Withdraw cores until the rest can hold. Weakening them only later keeps cores small.
            cores = []
            while not (yield from self.solve(list(self._assumed))):
                core = yield from self.minimal_core(_CONFLICTS_PER_TRY)
                cores.append({literal: self._assumed.pop(literal) for literal in core})
                self._bound += 1
            chosen = [x - 1 for x in self.model.true_variables(family.width)]
            self._members = min(self._members or chosen, chosen, key=len)
            if not cores:
                return
            for withdrawn in cores:
                yield from self._weaken(withdrawn)

    def _weaken(self, core: dict[int, tuple[Objective, int] | None]) -> Steps[None]:
        for counter, most in filter(None, core.values()):
            self._assume(counter, most + 1)
        counter, most = Objective.total(self._gates, [(1, -literal) for literal in core]), 1
        # Often more than one must fail, and that is cheap to see with no other assumption.
        while (yield from self.solve([counter.at_most(most)], _CONFLICTS_PER_TRY)) is False:
            self._bound += 1
            most += 1
            yield
        self._assume(counter, most)
        yield

    def _assume(self, counter: Objective, most: int) -> None:
        if (literal := counter.at_most(most)) != TRUE:
            self._assumed[literal] = counter, most
