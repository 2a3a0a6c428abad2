"""Running a constraint program's goal, and saying which engine answered it at what cost."""

import contextlib
import functools
import os
import signal
import threading
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any, Literal

from hybrid.deadline import Deadline
from hybrid.engines import prolog
from hybrid.engines import worker as inside
from hybrid.errors import EngineError, HybridError, Interrupted, OutOfTime, note
from hybrid.labeling import effort
from hybrid.labeling.effort import Standing
from hybrid.options import Progress
from hybrid.query import requests
from hybrid.query.answers import answers_of
from hybrid.query.database import Database
from hybrid.query.prolog_worker import PrologWorker
from hybrid.result import BaseResult, Status

# A conflict is sought for this many times as long as the goal took, and for this many seconds.
_CONFLICT_PATIENCE = 3
_REPORTING = "current_predicate(hybrid_reporting:refuted/2)"  # Once an encoding has been solved.


class Halted(HybridError):
    """The program of a `ScriptHost` called `halt`, which ended its worker."""

    def __init__(self, status: int, standing: Standing) -> None:
        super().__init__(status, standing)
        self.status, self.standing = status, standing

    def __str__(self) -> str:
        return f"the program halted with status {self.status}"


@dataclass(frozen=True)
class Solution(BaseResult):
    """What a goal came to.

    Attributes:
        status: `found`, `none`, or `unknown` if it was stopped. It is `optimal` if the answers
            are those of one labeling with `min` or `max`, whose search ran to its end. It is
            `halted` if the program called `halt`, with `exit_status`.
        answers: after a stopped optimisation, the best so far.
        objective: the first answer's, if that is optimal or the best so far. If the goal was
            stopped with no answer, it is that of the labeling's best solution.
        bound: no solution of that labeling is better.
        ordered: false if a solver gave answers that Prolog might have given in another order.
        settled_by: who labelled, such as `prolog`, `cp-sat` or `prolog+sat`; `propagation` if
            nobody had to.
        stats: as `Prolog.stats`, for this goal alone.
        conflict: with `none` from one encoding, the names of a minimal set of constraints that
            cannot hold together, if that was cheap to find.
    """

    status: Status | Literal["halted"]
    answers: list[Any]
    objective: int | None
    backend: str
    settled_by: str | None
    seconds: float
    stats: dict[str, int]
    bound: int | None = None
    ordered: bool = True
    exit_status: int | None = None
    conflict: list[str] | None = None


def solve(
    worker: PrologWorker,
    goal: str,
    values: dict[str, Any],
    limit: int | None,
    deadline: Deadline,
    show: Callable[[list[str]], object] | None = None,
    progress: Progress | None = None,
) -> Solution:
    """The first `limit` answers. With `show`, they are lines of text, shown as they come."""
    typed = worker.database.typed
    query = requests.query(goal, values, bool(show), typed)
    with contextlib.ExitStack() as turn:
        try:
            turn.enter_context(worker.turn(deadline.remaining()))
        except OutOfTime:
            backend = worker.database.labeling.backend or "prolog"
            return Solution("unknown", [], None, backend, None, deadline.elapsed(), {})
        if worker.database.labeling.backend is None:
            worker.label_with(worker.database.labeling._replace(backend="prolog"), Deadline())
        worker.call(_begin, deadline=Deadline())
        run = _Run(worker, deadline.remaining(), limit, progress)
        try:
            with run.catching_ctrl_c():
                for rows in run.rows(query):
                    run.answers += rows if show else answers_of(run.names, rows, typed)
                    if show and rows:
                        show(rows)
            # A goal that fails after its time is up may have caught the limit's exception.
            run.finished = bool(run.answers or deadline.remaining())
        except Halted as halt:
            run.standing, run.exit_status = halt.standing, halt.status
            run.finished = bool(deadline.remaining())  # Else it caught the limit, and halted.
        except OutOfTime:
            pass
        except KeyboardInterrupt:
            run.interrupted = True
        except EngineError as error:
            if not run.interrupted:
                error.result = None if run.standing.best is None else run.solution()
                raise
        finally:
            if worker.running:
                run.standing = worker.call(_end, deadline=Deadline())
        solution = run.solution()
        if run.interrupted:
            raise Interrupted(solution)
        if solution.status == "none" and solution.stats["sat_labelings"] == 1:
            return _with_conflict(solution, worker, deadline)
    return solution


def _with_conflict(solution: Solution, worker: PrologWorker, deadline: Deadline) -> Solution:
    seconds = min(_CONFLICT_PATIENCE * max(1, solution.seconds), deadline.remaining())
    try:
        names = worker.call(_conflict, seconds, deadline=requests.with_grace(seconds))
    except HybridError:
        return solution
    except KeyboardInterrupt:
        raise Interrupted(solution) from None
    return replace(solution, conflict=names)


class _Run(Deadline):
    """One goal, as its worker has reported it. As a deadline, it says when to kill that worker."""

    def __init__(
        self, worker: PrologWorker, seconds: float, limit: int | None, progress: Progress | None
    ) -> None:
        super().__init__(seconds)
        self._worker, self._seconds, self._limit, self._progress = worker, seconds, limit, progress
        self._usual = requests.with_grace(seconds)
        self._patient = Deadline(seconds + _time_to_wind_up(seconds))
        self.names: list[str] = []
        self.answers: list[Any] = []
        self.standing = Standing({})
        self.finished = self.interrupted = False
        self.exit_status: int | None = None
        self._taken = 0.0

    def remaining(self) -> float:
        return (self._usual if self.standing.best is None else self._patient).remaining()

    def rows(self, query: list[Any]) -> Iterator[list[Any]]:
        named = False
        request = ["solve", query, self._limit]
        try:
            for items in requests.posts(self._worker, request, self._seconds, self):
                for standing in (item for item in items if isinstance(item, Standing)):
                    self._hear(standing)
                rows = [item for item in items if not isinstance(item, Standing)]
                if rows and not named:
                    named, (self.names, *rows) = True, rows
                yield rows
        finally:
            self._taken = self.elapsed()

    @contextlib.contextmanager
    def catching_ctrl_c(self) -> Iterator[None]:
        """Once there is a best so far, the first Ctrl-C lets the worker make an answer of it."""
        killer = threading.Timer(0, self._worker.signal, [signal.SIGKILL])

        def stop(*_: object) -> None:
            if self.interrupted or self.standing.best is None:
                raise KeyboardInterrupt
            self.interrupted = True
            self._worker.signal(signal.SIGUSR1)
            killer.interval = _time_to_wind_up(self.elapsed())
            killer.start()

        main = threading.current_thread() is threading.main_thread()
        if not main or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
            yield
            return
        signal.signal(signal.SIGINT, stop)
        try:
            yield
        finally:
            signal.signal(signal.SIGINT, signal.default_int_handler)
            killer.cancel()

    def solution(self) -> Solution:
        standing, status = self.standing, self._status()
        objective, bound = standing.objective, standing.bound
        if status == "unknown" and not self.answers:
            objective = standing.best
        if status not in ("optimal", "unknown") and not standing.stop:
            objective = bound = None
        if standing.stop == "program":
            note("the program's own time limit cut an optimisation short")
        if standing.stop == "caught" and self.answers:
            note("the goal caught the timeout's exception and went on, so its answers may be wrong")
        if standing.open_choice and objective is not None and self._limit == len(self.answers):
            note("the optimum may be this labeling's only: a choice was left open before it")
        unsettled = status == "unknown" or (standing.stop and standing.best is None)
        return Solution(
            status,
            self.answers,
            objective,
            str(self._worker.database.labeling.backend),
            None if unsettled else _settled_by(standing.stats),
            self._taken,
            standing.stats,
            bound,
            not standing.stats.get("reordered_labelings"),
            self.exit_status if status == "halted" else None,
        )

    def _status(self) -> Status | Literal["halted"]:
        standing = self.standing
        if self.interrupted or not self.finished or standing.stop in ("run", "caught"):
            return "unknown"
        if self.exit_status is not None:
            return "halted"
        if not self.answers:
            return "unknown" if standing.stop else "none"
        alone = standing.stats["labelings"] == 1 and standing.resting == len(self.answers)
        proven = not standing.stop and standing.objective == standing.best
        return "optimal" if alone and proven else "found"

    def _hear(self, standing: Standing) -> None:
        before, self.standing = self.standing, standing
        moved = (before.best, before.bound) != (standing.best, standing.bound)
        if self._progress and moved and standing.best is not None:
            with self._worker.functions.inside("progress"):
                self._progress(standing.best, standing.bound)


def _time_to_wind_up(searched: float) -> float:
    """How long a stopped optimisation may take to make an answer of its best so far.

    CaDiCaL cannot be stopped while it simplifies, which takes longer the longer it has searched.
    """
    return 10 + searched / 4


def _settled_by(stats: dict[str, int]) -> str:
    solvers = {"sat": stats["sat_labelings"], "cp-sat": stats["cp_sat_labelings"]}
    labelings = {"prolog": stats["labelings"] - sum(solvers.values()), **solvers}
    return "+".join(name for name, count in labelings.items() if count) or "propagation"


def _begin(database: Database) -> None:
    _stop_at_signal()
    prolog.once(f"{_REPORTING}, hybrid_reporting:forget_refuted")
    effort.begin(inside.post)


@functools.cache
def _stop_at_signal() -> None:
    """Python runs no handler during a query, but it writes to this pipe at once."""
    reading, writing = os.pipe()
    os.set_blocking(writing, False)
    signal.signal(signal.SIGUSR1, lambda *_: None)
    signal.set_wakeup_fd(writing)

    def watch() -> None:
        while True:
            if os.read(reading, 1)[0] == signal.SIGUSR1:
                prolog.must("hybrid_time_limits:prolong(0)")

    threading.Thread(target=watch, daemon=True).start()


def _conflict(database: Database, seconds: float) -> list[str] | None:
    goal = f"{_REPORTING}, hybrid_reporting:cheap_conflict(Seconds, Names)"
    return answer["Names"] if (answer := prolog.once(goal, Seconds=seconds)) else None


def _end(database: Database) -> Standing:
    return effort.end()
