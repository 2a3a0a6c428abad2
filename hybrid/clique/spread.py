"""Searching the pieces on any `concurrent.futures` executor, such as a Dask cluster."""

from collections import Counter
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait

from hybrid.clique.agenda import Agenda, Batch
from hybrid.clique.pieces import Orders, Piece, Report, Setting, search_pieces
from hybrid.clique.standing import Standing
from hybrid.clique.team import SEARCHERS
from hybrid.deadline import Deadline
from hybrid.engines.workers import Engine, Job
from hybrid.errors import EngineError

_TASK_SECONDS = 0.5
_IN_FLIGHT = 16


def spread(
    agenda: Agenda,
    standing: Standing,
    setting: Setting,
    engine: Engine,
    executor: Executor,
    jobs: int | None,
) -> None:
    """Keep `jobs` batches in flight, each sent with the best value known at the time."""
    queue, batch_size = agenda.queue(), 1
    flying: dict[Future, Batch] = {}
    try:
        while not standing.settled:
            standing.deadline.check()
            if len(flying) < (jobs or _IN_FLIGHT) and (batch := agenda.batch(queue, batch_size)):
                task = engine, setting, batch.pieces, standing.floor, standing.question.decision
                flying[executor.submit(_search, *task, standing.deadline.remaining())] = batch
                continue
            for future in wait(flying, 0.1, FIRST_COMPLETED).done:
                report, seconds = future.result()
                roots, agenda.source = flying.pop(future).roots, engine
                standing.add_effort(report.effort)
                if report.group is not None:
                    standing.offer(report.group, engine)
                if report.finished:
                    agenda.close(roots)
                batch_size = min(2 * len(roots), 1024) if seconds < _TASK_SECONDS else 1
    except BrokenExecutor as error:
        raise EngineError(f"the executor lost a worker: {error}") from None
    finally:
        for future in flying:
            future.cancel()


def _search(
    engine: Engine, setting: Setting, pieces: list[Piece], floor: int, first: bool, seconds: float
) -> tuple[Report, float]:
    """On the executor: search in a worker of that machine, and sum up its reports."""
    deadline, best = Deadline(seconds), None
    effort: Counter[str] = Counter()
    units = {
        u: w for piece in pieces for u, w in zip(piece.users, piece.weights or (), strict=False)
    }
    arguments = SEARCHERS[engine], setting, Orders(floor, pieces)
    with Job(engine, search_pieces, *arguments, reuse=setting.world is None) as job:
        report = job.receive(deadline)
        while True:
            effort.update(report.effort)
            if report.group is not None:
                best, floor = report.group, sum(units.get(user, 1) for user in report.group)
            if report.finished or (first and best is not None):
                return Report(best, report.finished, dict(effort)), deadline.elapsed()
            report = job.ask(Orders(floor), deadline)
