"""Running a constraint program's goal, and saying which engine answered it at what cost."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

from hybrid.deadline import Deadline
from hybrid.engines import prolog as engine
from hybrid.errors import HybridError, Interrupted, OutOfTime
from hybrid.files.output import write_whole
from hybrid.files.source import File
from hybrid.labeling import effort
from hybrid.labeling.dimacs import dimacs_lines
from hybrid.query.database import Database
from hybrid.query.session import Prolog, batches
from hybrid.result import BaseResult, Status

_VIEWER = "hybrid_write_dimacs"


class Halted(HybridError):
    """The program of a `ScriptHost` called `halt`, which ended its worker."""

    def __init__(self, status: int, stats: dict[str, int]) -> None:
        super().__init__(status, stats)
        self.status, self.stats = status, stats

    def __str__(self) -> str:
        return f"the program halted with status {self.status}"


@dataclass(frozen=True)
class Solution(BaseResult):
    """What a goal came to.

    Attributes:
        status: `found`, `none`, or `unknown` if it was stopped. It is `optimal` if the answers
            are those of one labeling with `min` or `max`; then `objective` is the first one's.
            It is `halted` if the program called `halt`, with `exit_status`.
        settled_by: who labelled: `prolog`, `sat` or `prolog+sat`; `propagation` if nobody had to.
        stats: as `Prolog.stats`.
    """

    status: Status | Literal["halted"]
    answers: list[Any]
    objective: int | None
    backend: str
    settled_by: str | None
    seconds: float
    stats: dict[str, int]
    exit_status: int | None = None
    bound = None  # Not a field: labeling reports none.


def solve(
    prolog: Prolog,
    goal: str,
    values: dict[str, Any],
    limit: int | None,
    deadline: Deadline,
    show: Callable[[list[str]], object] | None = None,
) -> Solution:
    """The first `limit` answers, from a Prolog that has not labelled yet.

    With `show`, they are lines of text, which it gets as they come.
    """
    worker, clock = prolog._worker, Deadline()
    answers: list[Any] = []
    backend = str(worker.database.backend)
    try:
        for batch in batches(prolog, goal, values, limit, deadline.remaining(), text=bool(show)):
            answers += batch
            if show and batch:
                show(batch)
    except Halted as halt:
        seconds, stats = clock.elapsed(), halt.stats
        if not deadline.remaining():  # It may have caught the time limit, and halted for that.
            return Solution("unknown", answers, None, backend, None, seconds, stats)
        settled_by = _settled_by(stats)
        return Solution("halted", answers, None, backend, settled_by, seconds, stats, halt.status)
    except (OutOfTime, KeyboardInterrupt) as stop:
        stats = prolog.stats if worker.running else {}
        so_far = Solution("unknown", answers, None, backend, None, clock.elapsed(), stats)
        if isinstance(stop, OutOfTime):
            return so_far
        raise Interrupted(so_far) from None
    seconds, stats = clock.elapsed(), prolog.stats
    objective = worker.call(_optimum, len(answers), deadline=Deadline())
    status: Status = "optimal" if objective is not None else "found" if answers else "none"
    return Solution(status, answers, objective, backend, _settled_by(stats), seconds, stats)


def write_next_formula(prolog: Prolog, file: File, deadline: Deadline) -> list[File]:
    """Have the next labeling write its CNF before it searches. The list then gains `file`."""
    written: list[File] = []

    def write(constraints: list[Any], labelled: list[Any], objectives: list[Any]) -> None:
        lines = dimacs_lines(constraints, labelled, objectives, deadline)
        with write_whole(file) as stream:
            stream.writelines(lines)
        written.append(file)

    prolog.define(_VIEWER, write)
    prolog._worker.call(_show_next_problem, deadline=deadline)
    return written


def _settled_by(stats: dict[str, int]) -> str:
    shares = {"prolog": stats["labelings"] - stats["sat_labelings"], "sat": stats["sat_labelings"]}
    return "+".join(name for name, share in shares.items() if share) or "propagation"


def _optimum(database: Database, answers: int) -> int | None:
    return effort.optimum(answers)


def _show_next_problem(database: Database) -> None:
    engine.must("hybrid_backend:show_next_problem(Viewer)", Viewer=_VIEWER)
