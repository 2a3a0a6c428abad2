"""Running a compiled search on all cores, in threads of this process.

The search goes a slice at a time, without the GIL. Everything between slices happens in the
calling thread, so timeouts, Ctrl-C and progress need no lock. When a core is idle, a search that
comes back from its slice is split in two. *Side jobs*, and SAT in its own process, each get a
fixed fraction of the time.
"""

import contextlib
import time
from collections import deque
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass
from functools import partial
from typing import Any

from hybrid.clique.native.search import Search
from hybrid.clique.scheduling.native_problem import SOURCE, NativeProblem
from hybrid.clique.scheduling.portfolio import Portfolio
from hybrid.deadline import Deadline
from hybrid.errors import EngineError, LimitError, OutOfTime, note

# A function of the seconds that it may take, which is run in some thread.
Slice = Callable[[float], Any]
# Yields slices, and is sent what each gave.
Steps = Generator[Slice, Any, None]

_SHORTEST_SLICE, _LONGEST_SLICE = 0.001, 0.04
_SLICES = 16  # A slice is this part of the time so far, so that little is lost at the end.
_SAT_DELAY, _SAT_FRACTION = 0.5, 0.1
_SAT_START_SECONDS, _SAT_START_FRACTION = 0.7, 0.4  # Extra, to start a worker and encode.


@dataclass(eq=False)
class SideJob:
    """Work that gets `fraction` of the cores' time, on one core at most."""

    steps: Steps
    fraction: float
    seconds: float = 0.0
    outcome: Any = None


class ThreadedSearch:
    """Goes on with `search` until the problem's state is settled."""

    def __init__(
        self,
        problem: NativeProblem,
        search: Search,
        side_jobs: Sequence[SideJob],
        sat: Callable[[], Portfolio] | None,
        jobs: int,
    ) -> None:
        self._problem, self._state, self._jobs = problem, problem.state, jobs
        self._searches, self._side_jobs = deque([search]), list(side_jobs)
        self._running: dict[Future, Search | SideJob] = {}
        self._sat = _Sat(sat)
        self._clock = Deadline()

    def run(self) -> None:
        with ThreadPoolExecutor(self._jobs) as threads, contextlib.closing(self._sat):
            while not self._state.settled:
                self._state.deadline.check()
                elapsed = self._clock.elapsed()
                seconds = min(max(elapsed / _SLICES, _SHORTEST_SLICE), _LONGEST_SLICE)
                cores = self._jobs - self._sat.tend(elapsed, self._jobs, seconds)
                while (idle := cores - len(self._running)) > 0 and (work := self._next(idle)):
                    self._running[threads.submit(timed, work[1], seconds)] = work[0]
                for future in wait(self._running, seconds, FIRST_COMPLETED).done:
                    self._note(self._running.pop(future), *future.result())

    def _next(self, idle: int) -> tuple[Search | SideJob, Slice] | None:
        for job in self._side_jobs[:]:
            if job.seconds < job.fraction * self._clock.elapsed() * self._jobs:
                self._side_jobs.remove(job)
                with contextlib.suppress(StopIteration):
                    return job, job.steps.send(job.outcome)
        if not self._searches:
            return None
        search = self._searches.popleft()
        if len(self._searches) < idle - 1 and (other := search.split()):
            self._searches.append(other)
        return search, partial(search.run, self._problem.cutoff)

    def _note(self, work: Search | SideJob, outcome: Any, seconds: float) -> None:
        if isinstance(work, SideJob):
            work.outcome, work.seconds = outcome, work.seconds + seconds
            self._side_jobs.append(work)
            return
        self._problem.note(work, outcome)
        if not work.finished:
            self._searches.append(work)
        elif not self._searches and Search not in map(type, self._running.values()):
            self._state.refute(SOURCE)


def timed(work: Slice, seconds: float) -> tuple[Any, float]:
    start = time.monotonic()
    return work(seconds), time.monotonic() - start


class _Sat:
    """SAT's own search of the same question, started once that has proved to be hard."""

    def __init__(self, start: Callable[[], Portfolio] | None) -> None:
        self._start = start
        self._portfolio: Portfolio | None = None
        self._running, self._seconds, self._tended = False, 0.0, 0.0

    def tend(self, elapsed: float, jobs: int, seconds: float) -> bool:
        """Let it run or suspend it, as its time allows. Says whether it takes a core."""
        self._seconds += (elapsed - self._tended) * self._running
        self._tended = elapsed
        total = (elapsed - _SAT_DELAY) * jobs
        extra = min(_SAT_START_FRACTION * total, _SAT_START_SECONDS)
        self._running = self._seconds < _SAT_FRACTION * total + extra
        if not (self._start and (self._running or self._portfolio)):
            self._running = False
            return False
        self._portfolio = self._portfolio or self._start()
        try:
            if self._running:
                self._portfolio.step(seconds if jobs == 1 else 0)
            else:
                self._portfolio.suspend()
        except OutOfTime:
            raise
        except (EngineError, LimitError) as error:
            self.close()
            note(f"{error}; going on with {SOURCE} alone")
        return self._running

    def close(self) -> None:
        self._start = None
        if self._portfolio:
            self._portfolio.close()
