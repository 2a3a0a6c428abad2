"""Searching the pieces on any `concurrent.futures` executor, such as a Dask cluster."""

import contextlib
from collections import Counter
from concurrent.futures import Executor

from hybrid.clique.scheduling.agenda import Agenda, Batch
from hybrid.clique.scheduling.pieces import Piece, Request, Searcher, Setting, Update, search_pieces
from hybrid.clique.state import CliqueState
from hybrid.engines.executors import Lease, Tasks
from hybrid.engines.workers import Engine, Job, first_ready
from hybrid.errors import OutOfTime

_TASK_SECONDS = 0.5
_IN_FLIGHT = 16
# Where a lease cannot be renewed, a batch starts again with a longer one, so that it does end.
_FIRST_LEASE_SECONDS = 1.0
_LEASE_GROWTH = 4


def search_on_executor(
    agenda: Agenda,
    state: CliqueState,
    setting: Setting,
    engine: Engine,
    searcher: type[Searcher],
    executor: Executor,
    jobs: int | None,
) -> None:
    """Keep `jobs` batches in flight, each sent with the best value known at the time."""
    queue, batch_size = agenda.queue(), 1
    tasks: Tasks[tuple[Batch, float]] = Tasks(executor)

    def send(batch: Batch, lease: float) -> None:
        task = engine, searcher, setting, batch.pieces, state.cutoff, state.question.decision
        tasks.submit((batch, lease), _search, *task, seconds=min(lease, state.deadline.remaining()))

    with tasks:
        while not state.settled:
            state.deadline.check()
            if len(tasks) < (jobs or _IN_FLIGHT) and (batch := agenda.batch(queue, batch_size)):
                send(batch, _FIRST_LEASE_SECONDS)
                continue
            for (batch, lease), (report, seconds) in tasks.ended():
                agenda.source = engine
                state.add_effort(report.effort)
                if report.group is not None:
                    state.offer(report.group, engine)
                if report.finished:
                    agenda.close(batch.roots)
                if state.settled:
                    return
                if not report.finished:
                    send(batch, lease * _LEASE_GROWTH if seconds >= lease else lease)
                batch_size = min(2 * len(batch.roots), 1024) if seconds < _TASK_SECONDS else 1


def _search(
    lease: Lease,
    engine: Engine,
    searcher: type[Searcher],
    setting: Setting,
    pieces: list[Piece],
    cutoff: int,
    first: bool,
) -> tuple[Update, float]:
    """On the executor: search in a worker of that machine, and sum up its reports.

    A better group does not wait long for the pieces to be finished: the other tasks need its
    value, and the caller may stop at any time.
    """
    best, finished = None, False
    effort: Counter[str] = Counter()
    units = {
        u: w for piece in pieces for u, w in zip(piece.users, piece.weights or (), strict=False)
    }
    arguments = searcher, setting, Request(cutoff, pieces)
    with (
        Job(engine, search_pieces, *arguments, reuse=setting.database is None) as job,
        contextlib.suppress(OutOfTime),
    ):
        while best is None or first_ready([job], lease, max(0, _TASK_SECONDS - lease.elapsed())):
            group, finished, more = job.receive(lease)
            effort.update(more)
            if group is not None:
                best, cutoff = group, sum(units.get(user, 1) for user in group)
            if finished or (best is not None and (first or lease.elapsed() > _TASK_SECONDS)):
                break
            lease.check()
            job.resume(Request(cutoff))
    return Update(best, finished, dict(effort)), lease.elapsed()
