"""The default backend: shrink, split, then close in on each part from both sides.

Local search lowers the cover and the linear relaxation raises the bound, in short turns in this
process. Only a question that outlasts a head start pays for a worker, where SAT raises it further.
"""

import contextlib
import math
from collections.abc import Iterator
from itertools import islice

import numpy as np

from hybrid.cover.backends import cores
from hybrid.cover.backends.local_search import LocalSearch, greedy
from hybrid.cover.backends.relaxation import relaxation_bounds
from hybrid.cover.family import Family, Members
from hybrid.cover.shrinking.kernel import Kernel, prepare, split
from hybrid.cover.state import CoverState, Settings
from hybrid.deadline import Deadline
from hybrid.engines import workers

_HEAD_START_SECONDS = 0.05
# A part's turns grow from the first to the longest, in memory accesses: about 10 ms.
_FIRST_TURN = 20_000
_LONGEST_TURN = 4_000_000
_NUMPY_OVERHEAD = 10_000


class _Part:
    """An independent piece of the kernel, with its own best cover and bound."""

    def __init__(self, family: Family, elements: np.ndarray, deadline: Deadline) -> None:
        self.family, self.elements = family, elements
        transposed = family.transposed(deadline)
        start = greedy(family, transposed, deadline)
        self.state = CoverState(None)
        self.state.offer(np.array(start), "greedy")
        self.state.prove(1, "greedy")
        self.search = LocalSearch(family, transposed, start, seed=1)
        self._bounds = relaxation_bounds(family, transposed)
        self._turn = _FIRST_TURN

    def take_turn(self, deadline: Deadline) -> None:
        step_cost = len(self.family.items) + _NUMPY_OVERHEAD
        if (members := self.search.run(max(self._turn, step_cost))) is not None:
            self.state.offer(members, "local search")
        deadline.check()
        for bound in islice(self._bounds, max(1, self._turn // step_cost)):
            self.state.prove(bound, "linear relaxation")
        self._turn = min(2 * self._turn, _LONGEST_TURN)

    @property
    def members(self) -> Members:
        assert self.state.best is not None
        return self.state.best


class _SatWorker(contextlib.ExitStack):
    """The SAT worker. It visits the open parts in turn: alongside us, or on one core between."""

    def __init__(self, parts: list[_Part], settings: Settings) -> None:
        super().__init__()
        self._parts, self._settings = parts, settings
        self._keys = _open_keys(parts)
        self._key = 0
        self._job: workers.Job | None = None
        self._pause = Deadline(_HEAD_START_SECONDS)

    def consult(self, deadline: Deadline) -> _Part | None:
        """Keep the worker going. Returns the part that it has just reported on, if any."""
        if self._pause.remaining():
            return None
        job = self._job = self._job or self._start(deadline)
        if not job.busy:
            self._key = next(self._keys)
            job.resume(self._key)
        if self._settings.jobs > 1 and not workers.first_ready([job], deadline, patience=0):
            return None
        waiting = Deadline()
        report = job.receive(deadline)
        if self._settings.jobs == 1:
            self._pause = Deadline(waiting.elapsed())
        return report and self._record(self._parts[self._key], report)

    def _start(self, deadline: Deadline) -> workers.Job:
        parts = enumerate(self._parts)
        families = {key: part.family for key, part in parts if not part.state.settled}
        job = workers.Job(
            "sat", cores.take_turns, families, self._settings.solver, deadline=deadline
        )
        return self.enter_context(job)

    @staticmethod
    def _record(part: _Part, report: cores.Bounds) -> _Part:
        part.state.stats = report.effort
        if report.members is not None:
            part.state.offer(report.members, "sat")
        part.state.prove(report.bound, "sat")
        return part


def search(family: Family, settings: Settings, state: CoverState, deadline: Deadline) -> None:
    # Greedy comes first, so that even a short timeout has a cover to return.
    transposed = family.transposed(deadline)
    state.offer(greedy(family, transposed, deadline), "greedy")
    if not state.settled:
        # No element hits more sets than the commonest does.
        state.prove(math.ceil(len(family) / transposed.sizes.max()), "counting")
    if state.settled:
        return
    kernel = prepare(family, settings.shrink, state, deadline)
    if state.settled:
        return
    parts = [_Part(piece, elements, deadline) for piece, elements in split(kernel.family, deadline)]
    clock = Deadline()
    try:
        _close_in(kernel, parts, settings, state, deadline)
    finally:
        state.add_effort({"parts": len(parts), "search_seconds": clock.elapsed()})
        for part in parts:
            state.add_effort({"swaps": part.search.swaps, **part.state.stats})


def _close_in(
    kernel: Kernel, parts: list[_Part], settings: Settings, state: CoverState, deadline: Deadline
) -> None:
    _publish(kernel, parts, parts[0], state)
    with _SatWorker(parts, settings) as worker:
        for key in _open_keys(parts):
            if not state.settled:
                parts[key].take_turn(deadline)
                _publish(kernel, parts, parts[key], state)
            if state.settled:
                return
            if reported := worker.consult(deadline):
                _publish(kernel, parts, reported, state)


def _publish(kernel: Kernel, parts: list[_Part], latest: _Part, state: CoverState) -> None:
    """Add up the parts. Any step forward is to the credit of the `latest` to have had a turn."""
    source, forced = str(latest.state.source), len(kernel.forced)
    size = forced + sum(len(part.members) for part in parts)
    if state.best is None or size < len(state.best):
        members = np.concatenate([part.elements[part.members] for part in parts])
        state.offer(kernel.lift(members), source)
    state.prove(forced + sum(part.state.bound for part in parts), source)


def _open_keys(parts: list[_Part]) -> Iterator[int]:
    """Round and round the positions of the parts that are not settled, while there are any."""
    while not all(part.state.settled for part in parts):
        yield from (key for key, part in enumerate(parts) if not part.state.settled)
