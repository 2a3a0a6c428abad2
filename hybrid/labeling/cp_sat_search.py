"""A labeling by CP-SAT, in a worker of its own, which can be paused and killed."""

import contextlib
import math
from collections.abc import Generator
from typing import Any, NamedTuple

from hybrid.deadline import Deadline
from hybrid.engines import worker
from hybrid.engines.workers import Job, first_ready
from hybrid.errors import HybridError, LimitError
from hybrid.labeling import effort
from hybrid.labeling.problem import Problem
from hybrid.labeling.task import Engine, Task, Values

_FINISHING_SECONDS = 0.02


class _Request(NamedTuple):
    """With a `sign`, the cost is that times `objective`.

    The best so far is a `hint` to start from. As a constraint it can slow CP-SAT tenfold, so there
    is a `cutoff` only if the search stops at its first solution.
    """

    problem: Problem
    watched: list[Any]
    nogoods: list[Values]
    cores: int
    objective: Any = None
    sign: int = 0
    hint: Values | None = None
    cutoff: float | None = math.inf


class CpSatSearch:
    def __init__(self, task: Task, cores: int) -> None:
        self._task, self._cores = task, cores
        self._job: Job | None = None

    def pause(self, paused: bool) -> None:
        if self._job:
            self._job.pause(paused)

    def run(self) -> Engine:
        """CP-SAT is not incremental, so each candidate that is ruled out means a new solve."""
        task, optimum = self._task, self._task.optimum
        while (yield from self._solve(self._request())):
            if task.order:  # Which solution comes first is for the other engines to say.
                raise LimitError("it keeps no order")
            while optimum and optimum.leader is not optimum.best:
                yield None  # Until Prolog has judged it.
        if optimum:
            optimum.refute("cp-sat")

    def _request(self) -> _Request:
        task, optimum = self._task, self._task.optimum
        known = task.problem, task.watched, task.nogoods, self._cores
        if not optimum:
            return _Request(*known)
        hint = dict(zip(task.shown, optimum.best[0], strict=True)) if optimum.best else None
        # What Prolog may refuse must not become CP-SAT's own best so far.
        cutoff = optimum.sign * optimum.cutoff if task.groups else None
        return _Request(*known, task.shown[-1], optimum.sign, hint, cutoff)

    def _solve(self, request: _Request) -> Generator[Values | None, None, bool]:
        """Returns whether there was a solution."""
        task, never, found = self._task, Deadline(), False
        with Job("sat", _job, request, owner="cp-sat") as job:
            self._job = job
            try:
                while job.busy:
                    news = job.receive(never) if first_ready([job], never, 0) else []
                    if isinstance(news, LimitError):
                        raise news
                    if not job.busy:
                        self.pause(False)
                        self._job = None
                    for values, bound, conflicts in news:
                        effort.count("cp_sat_conflicts", conflicts)
                        if task.optimum:
                            task.optimum.prove_cost(bound, "cp-sat")
                        if values and task.order:
                            task.note_solution()
                        elif values:
                            yield values
                        found |= bool(values)
                    yield None
            finally:
                self._job = None
                _let_finish(job)
        return found


def _let_finish(job: Job) -> None:
    """A worker that is busy gets killed, and the next must load OR-Tools again."""
    with contextlib.suppress(HybridError):
        moment = Deadline(0 if job.paused else _FINISHING_SECONDS)
        while job.busy:
            job.receive(moment)


# A solution if there is a new one, a lower bound on the cost, and the conflicts since the last.
_News = tuple[Values | None, float, int]


def _job(request: _Request) -> list[_News] | LimitError:
    try:
        return _solve(request)
    except LimitError as error:  # Raising it would cost the worker its life.
        return error


def _solve(request: _Request) -> list[_News]:
    """Posts its news as it comes."""
    from ortools.sat.python import cp_model

    from hybrid.labeling.cp_sat_model import Translation

    translation, solver = Translation(request.problem), cp_model.CpSolver()
    model, once = translation.model, request.cutoff is not None
    watched = {x: translation.integer(x) for x in request.watched}
    for nogood in request.nogoods:
        model.add_bool_or([~translation.equals(x, value) for x, value in nogood.items()])
    if request.sign:
        cost = request.sign * watched[request.objective]
        model.minimize(cost)
        for x, value in (request.hint or {}).items():
            model.add_hint(watched[x], value)
        if once and request.cutoff != math.inf:
            model.add(cost < request.cutoff)
    if fault := model.validate():
        raise LimitError(fault.splitlines()[0])
    counted = 0

    def news(source: Any, solved: bool) -> _News:
        nonlocal counted
        before, counted = counted, max(counted, source.num_conflicts)
        values = {x: source.value(each) for x, each in watched.items()} if solved else None
        bound = _whole(source.best_objective_bound) if solved else -math.inf
        return values, bound, counted - before

    class Reporter(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            worker.post(news(self, True))

    solver.parameters.num_workers = request.cores
    solver.parameters.stop_after_first_solution = once
    if request.sign:
        solver.best_bound_callback = lambda bound: worker.post((None, _whole(bound), 0))
    status = solver.solve(model, None if once else Reporter())
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE, cp_model.INFEASIBLE):
        raise LimitError(f"it stopped with the status {solver.status_name(status)}")
    return [news(solver, status != cp_model.INFEASIBLE)]


def _whole(bound: float) -> float:
    return math.ceil(bound - 0.01) if math.isfinite(bound) else -math.inf
