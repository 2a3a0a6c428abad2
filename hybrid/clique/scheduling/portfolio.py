"""Searching the pieces with Prolog, with SAT, or with both at once.

Together, Prolog works through the pieces from the most promising, on as many cores as it is
given. SAT takes the dense core whole, and then pieces from the other end, for a fixed fraction of
the time. They share the best group, SAT learns which roots Prolog has finished, and whichever
finishes a piece first finishes it for both. Only one worker starts until the question has
proved to be hard.
"""

import contextlib
import time
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from hybrid.clique.scheduling.agenda import Agenda, Batch
from hybrid.clique.scheduling.pieces import Request, Searcher, Setting, Update, search_pieces
from hybrid.clique.state import CliqueState
from hybrid.engines.workers import Engine, Job, first_ready
from hybrid.errors import EngineError, LimitError, OutOfTime, note

_EASY_SECONDS = 0.4
_SAT_FRACTION = 0.2
_BATCH_SECONDS = 0.05
_TICK_SECONDS = 0.05


@dataclass(eq=False)
class _Worker:
    """An engine's job, and the batch that it is part-way through."""

    engine: Engine
    job: Job | None = None
    batch: Batch | None = None
    batch_size: int = 1
    since: float = 0.0

    @property
    def busy(self) -> bool:
        return self.job is not None and self.job.busy


class Portfolio:
    """The first of `searchers` leads, and searches every piece. A second one helps."""

    def __init__(
        self,
        agenda: Agenda,
        state: CliqueState,
        setting: Setting,
        searchers: Mapping[Engine, type[Searcher]],
        jobs: int,
    ) -> None:
        self._agenda, self._state, self._setting, self._jobs = agenda, state, setting, jobs
        self._searchers, engines = searchers, list(searchers)
        self._start = time.monotonic()
        self._helper = _Worker(engines[1]) if engines[1:] else None
        self._helper_queue = agenda.queue(backwards=True)
        self._helper_seconds = 0.0
        self._loading = False
        self._lead(engines[0])

    def run(self) -> None:
        self._loading = True  # Nothing else is searching while the first worker starts.
        with contextlib.closing(self):
            while not self._state.settled:
                self.step(_TICK_SECONDS)

    def step(self, patience: float) -> None:
        """Deal out work, and wait that long at most for a report."""
        self._state.deadline.check()
        try:
            self._deal()
            self._listen(patience)
        except _Lost as lost:
            self._do_without(*lost.args)

    def suspend(self) -> None:
        """Free the core of a lone worker until the next step."""
        if job := self._workers[-1].job:
            job.pause(job.busy)

    def close(self) -> None:
        self._dismiss([*self._workers, self._helper])

    def _lead(self, engine: Engine) -> None:
        self._workers = [_Worker(engine) for _ in range(self._jobs)]
        self._queue = self._agenda.queue()
        self._core_offered = False

    def _deal(self) -> None:
        """Give work to those who may have it, with at most `jobs` running at a time."""
        elapsed = time.monotonic() - self._start
        hard = elapsed > _EASY_SECONDS
        for worker in self._workers if hard else self._workers[:1]:
            self._employ(worker, self._queue)
        if self._helper and hard:
            core_free = not all(worker.busy for worker in self._workers)
            if core_free or self._helper_seconds < _SAT_FRACTION * elapsed * self._jobs:
                self._employ(self._helper, self._helper_queue)
        if last := self._workers[-1].job:
            crowded = all(worker and worker.busy for worker in [self._helper, *self._workers])
            last.pause(crowded)

    def _employ(self, worker: _Worker, queue: Iterator[int]) -> None:
        if worker.busy or self._state.settled:
            return
        if worker.batch:
            request = Request(self._state.cutoff, done=self._agenda.newly_done(worker.batch))
        elif batch := self._next_batch(worker, queue):
            worker.batch, request = batch, Request(self._state.cutoff, batch.pieces)
        else:
            return
        worker.since = time.monotonic()
        with _blaming(worker):
            if worker.job:
                worker.job.resume(request)
            else:
                arguments = self._searchers[worker.engine], self._setting, request
                reuse, deadline = self._setting.database is None, self._state.deadline
                worker.job = Job(
                    worker.engine, search_pieces, *arguments, reuse=reuse, deadline=deadline
                )

    def _next_batch(self, worker: _Worker, queue: Iterator[int]) -> Batch | None:
        if worker.engine == "sat" and not self._core_offered:
            self._core_offered = True
            if core := self._agenda.core_batch():
                if worker is not self._helper:
                    taken = set(core.roots)
                    self._queue = (root for root in queue if root not in taken)
                return core
        return self._agenda.batch(queue, worker.batch_size)

    def _listen(self, patience: float) -> None:
        workers = [*self._workers, *filter(None, [self._helper])]
        running = {w.job: w for w in workers if w.job and w.busy and not w.job.paused}
        if self._state.settled:
            return
        if job := first_ready(list(running), self._state.deadline, patience):
            with _blaming(running[job]):
                report = job.receive(self._state.deadline)
            self._note(running[job], report)

    def _note(self, worker: _Worker, report: Update) -> None:
        seconds = time.monotonic() - worker.since
        self._helper_seconds += seconds * (worker is self._helper)
        if self._helper or self._jobs > 1:  # Then one worker's loading overlaps another's search.
            report.effort.pop("load_seconds", None)
        if self._loading:
            self._loading, report.effort["load_seconds"] = False, seconds
        self._state.add_effort(report.effort)
        self._agenda.source = worker.engine
        if report.group is not None:
            self._state.offer(report.group, worker.engine)
        if report.finished and worker.batch:
            self._agenda.close(worker.batch.roots)
            worker.batch = None
            quick = seconds < _BATCH_SECONDS
            worker.batch_size = (
                min(2 * worker.batch_size, 1024) if quick else worker.batch_size // 2 or 1
            )

    def _do_without(self, worker: _Worker, error: Exception) -> None:
        """Let the other engine finish alone. What the lost one had not finished is still open."""
        helper, self._helper = self._helper, None
        self._dismiss([helper])
        if helper is None:
            raise error from None
        if worker is not helper:
            self._dismiss(self._workers)
            self._lead(helper.engine)
        note(f"{error}; going on with {self._workers[0].engine} alone")

    @staticmethod
    def _dismiss(workers: Sequence[_Worker | None]) -> None:
        for worker in workers:
            if worker and worker.job:
                worker.job.close()


class _Lost(Exception):
    """A worker crashed or ran out of memory. The arguments are the worker and the error."""


@contextlib.contextmanager
def _blaming(worker: _Worker) -> Iterator[None]:
    try:
        yield
    except OutOfTime:
        raise
    except (EngineError, LimitError) as error:
        raise _Lost(worker, error) from None
