"""From a problem and the caller's choices to a checked result."""

from collections.abc import Callable, Hashable, Sequence

import numpy as np

from hybrid.core.incumbent import stopping_early
from hybrid.cover.backends.catalogue import BACKENDS
from hybrid.cover.inputs.columns import Reading
from hybrid.cover.problem import Problem
from hybrid.cover.state import CoverState, Settings
from hybrid.deadline import Deadline
from hybrid.encodings.cardinality import DEFAULT_ENCODING, ENCODINGS, require_general
from hybrid.engines import sat, workers
from hybrid.errors import EngineError, note
from hybrid.options import Progress, choose, refuse_unused
from hybrid.progress import BEST_AND_BOUND, shown_in_notebooks
from hybrid.result import Result

_NAMED_IN_WARNING = 10


@shown_in_notebooks(BEST_AND_BOUND)
def solve(
    load: Callable[[Reading, Deadline], Problem],
    size: int | None,
    *,
    backend: str = "hybrid",
    timeout: float | None = None,
    shrink: bool | None = None,
    jobs: int | None = None,
    encoding: str | None = None,
    solver: str | None = None,
    progress: Progress | None = None,
    columns: Sequence[str | int] | None = None,
    header: bool | None = None,
    charset: str | None = None,
) -> Result:
    deadline = Deadline(timeout)
    method = choose(BACKENDS, backend, "backend")
    settings = checked_settings(backend, shrink, jobs, encoding, solver)
    state = CoverState(size, progress)
    problem = None
    with stopping_early(lambda: _result(problem, state, backend, deadline), state):
        problem = load(Reading(columns, header, charset), deadline)
        if empty := problem.uncoverable():
            _warn_of(empty)
            stats = {"uncoverable": empty}
            return Result("none", [], 0, None, backend, "counting", deadline.elapsed(), stats)
        family = problem.family(deadline)
        state.add_effort({"sets": len(family), "elements": family.width})
        if len(family):
            method.search(family, settings, state, deadline)
        else:
            state.offer([], "counting")
    return _result(problem, state, backend, deadline)


def checked_settings(
    backend: str, shrink: bool | None, jobs: int | None, encoding: str | None, solver: str | None
) -> Settings:
    method = BACKENDS[backend]
    settings = Settings(
        shrink=method.shrinks if shrink is None else shrink,
        jobs=workers.job_count(jobs),
        encoding=(method.encoding or DEFAULT_ENCODING) if encoding is None else encoding,
        solver=sat.DEFAULT_SOLVER
        if solver is None
        else sat.checked_solver(solver, method.textbook),
    )
    # Checked here, so that a wrong name fails even when no worker turns out to be needed.
    choose(ENCODINGS, settings.encoding, "encoding")
    if method.counts:
        require_general(settings.encoding)
    refuse_unused(backend, method.options, encoding=encoding, solver=solver)
    return settings


def _warn_of(products: list[Hashable]) -> None:
    names = ", ".join(map(repr, products[:_NAMED_IN_WARNING]))
    if len(products) > _NAMED_IN_WARNING:
        names += f" and {len(products) - _NAMED_IN_WARNING:,} more"
    note(f"nobody bought {names}, so there is no cover")


def _result(problem: Problem | None, state: CoverState, backend: str, deadline: Deadline) -> Result:
    labels: list[Hashable] = []
    if problem is not None and state.best is not None:
        members = np.flatnonzero(np.bincount(np.asarray(state.best, np.int64)))
        if len(members) < state.bound or not problem.is_covered_by(members):
            raise EngineError(f"the {backend} backend gave an answer that does not verify")
        labels = [] if state.status == "none" else problem.named(members)
    return Result(
        status=state.status,
        members=labels,
        size=len(labels),
        bound=state.bound,
        backend=backend,
        settled_by=state.settled_by,
        seconds=deadline.elapsed(),
        stats=state.stats,
    )
