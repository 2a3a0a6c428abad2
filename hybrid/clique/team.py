"""Searching the pieces with Prolog, with SAT, or with both at once.

Together, Prolog works through the pieces from the most promising, on as many cores as it is
given. SAT takes the dense core whole, and then pieces from the other end, for a fixed share of
the time. They share the best group, SAT learns which roots Prolog has finished, and whichever
finishes a piece first finishes it for both. Only one worker starts until the question has
proved to be hard.
"""

import contextlib
import time
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from hybrid.clique.agenda import Agenda, Batch
from hybrid.clique.pieces import Orders, Report, Searcher, Setting, search_pieces
from hybrid.clique.prolog_search import PrologSearcher
from hybrid.clique.sat_search import SatSearcher
from hybrid.clique.standing import Standing
from hybrid.engines.workers import Engine, Job, first_ready
from hybrid.errors import EngineError, HybridWarning, LimitError, OutOfTime

SEARCHERS: dict[Engine, type[Searcher]] = {"prolog": PrologSearcher, "sat": SatSearcher}

_EASY_SECONDS = 0.4
_SAT_SHARE = 0.2
_BATCH_SECONDS = 0.05
_TICK_SECONDS = 0.05


@dataclass(eq=False)
class _Seat:
    """A worker, and the batch that it is part-way through."""

    engine: Engine
    job: Job | None = None
    batch: Batch | None = None
    batch_size: int = 1
    since: float = 0.0

    @property
    def busy(self) -> bool:
        return self.job is not None and self.job.busy


class Team:
    """The first of `engines` leads, and searches every piece. A second one helps."""

    def __init__(
        self,
        agenda: Agenda,
        standing: Standing,
        setting: Setting,
        engines: Sequence[Engine],
        jobs: int,
    ) -> None:
        self._agenda, self._standing, self._setting, self._jobs = agenda, standing, setting, jobs
        self._start = time.monotonic()
        self._helper = _Seat(engines[1]) if engines[1:] else None
        self._helper_queue = agenda.queue(backwards=True)
        self._helper_seconds = 0.0
        self._lead(engines[0])

    def run(self) -> None:
        try:
            while not self._standing.settled:
                self._standing.deadline.check()
                try:
                    self._deal()
                    self._listen()
                except _Lost as lost:
                    self._do_without(*lost.args)
        finally:
            self._dismiss([*self._seats, self._helper])

    def _lead(self, engine: Engine) -> None:
        self._seats = [_Seat(engine) for _ in range(self._jobs)]
        self._queue = self._agenda.queue()
        self._core_offered = False

    def _deal(self) -> None:
        """Give work to those who may have it, with at most `jobs` running at a time."""
        elapsed = time.monotonic() - self._start
        hard = elapsed > _EASY_SECONDS
        for seat in self._seats if hard else self._seats[:1]:
            self._employ(seat, self._queue)
        if self._helper and hard:
            core_free = not all(seat.busy for seat in self._seats)
            if core_free or self._helper_seconds < _SAT_SHARE * elapsed * self._jobs:
                self._employ(self._helper, self._helper_queue)
        if last := self._seats[-1].job:
            crowded = all(seat and seat.busy for seat in [self._helper, *self._seats])
            last.pause(crowded)

    def _employ(self, seat: _Seat, queue: Iterator[int]) -> None:
        if seat.busy or self._standing.settled:
            return
        if seat.batch:
            orders = Orders(self._standing.floor, done=self._agenda.newly_done(seat.batch))
        elif batch := self._next_batch(seat, queue):
            seat.batch, orders = batch, Orders(self._standing.floor, batch.pieces)
        else:
            return
        seat.since = time.monotonic()
        with _blaming(seat):
            if seat.job:
                seat.job.resume(orders)
            else:
                arguments = SEARCHERS[seat.engine], self._setting, orders
                reuse = self._setting.world is None
                seat.job = Job(seat.engine, search_pieces, *arguments, reuse=reuse)

    def _next_batch(self, seat: _Seat, queue: Iterator[int]) -> Batch | None:
        if seat.engine == "sat" and not self._core_offered:
            self._core_offered = True
            if core := self._agenda.core_batch():
                if seat is not self._helper:
                    taken = set(core.roots)
                    self._queue = (root for root in queue if root not in taken)
                return core
        return self._agenda.batch(queue, seat.batch_size)

    def _listen(self) -> None:
        seats = [*self._seats, *filter(None, [self._helper])]
        running = {s.job: s for s in seats if s.job and s.busy and not s.job.paused}
        if self._standing.settled:
            return
        if job := first_ready(list(running), self._standing.deadline, _TICK_SECONDS):
            with _blaming(running[job]):
                report = job.receive(self._standing.deadline)
            self._note(running[job], report)

    def _note(self, seat: _Seat, report: Report) -> None:
        seconds = time.monotonic() - seat.since
        self._helper_seconds += seconds * (seat is self._helper)
        if self._helper or self._jobs > 1:  # Then one worker's loading overlaps another's search.
            report.effort.pop("load_seconds", None)
        self._standing.add_effort(report.effort)
        self._agenda.source = seat.engine
        if report.group is not None:
            self._standing.offer(report.group, seat.engine)
        if report.finished and seat.batch:
            self._agenda.close(seat.batch.roots)
            seat.batch = None
            quick = seconds < _BATCH_SECONDS
            seat.batch_size = min(2 * seat.batch_size, 1024) if quick else seat.batch_size // 2 or 1

    def _do_without(self, seat: _Seat, error: Exception) -> None:
        """Let the other engine finish alone. What the lost one had not finished is still open."""
        helper, self._helper = self._helper, None
        self._dismiss([helper])
        if helper is None:
            raise error from None
        if seat is not helper:
            self._dismiss(self._seats)
            self._lead(helper.engine)
        note = f"{error}; going on with {self._seats[0].engine} alone"
        warnings.warn(note, HybridWarning, stacklevel=2)

    @staticmethod
    def _dismiss(seats: Sequence[_Seat | None]) -> None:
        for seat in seats:
            if seat and seat.job:
                seat.job.close()


class _Lost(Exception):
    """A seat's worker crashed or ran out of memory. The arguments are the seat and the error."""


@contextlib.contextmanager
def _blaming(seat: _Seat) -> Iterator[None]:
    try:
        yield
    except OutOfTime:
        raise
    except (EngineError, LimitError) as error:
        raise _Lost(seat, error) from None
