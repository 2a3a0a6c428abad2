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
    """With a `sign`, the cost is that times `objective`, and must be under `cutoff`."""

    problem: Problem
    watched: list[Any]
    nogoods: list[Values]
    objective: Any
    sign: int
    cutoff: float
    once: bool  # One solution is enough.
    cores: int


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
        while problem := task.remaining():
            sign = optimum.sign if optimum else 0
            cutoff = sign * optimum.cutoff if optimum else math.inf
            once = not optimum or bool(task.groups)
            known = task.watched, task.nogoods, task.shown[-1], sign, cutoff, once, self._cores
            if not (yield from self._solve(_Request(problem, *known))):
                break
            if task.order:  # Which solution comes first is for the other engines to say.
                raise LimitError("it keeps no order")
            while optimum and optimum.leader is not optimum.best:
                yield None  # Until Prolog has judged it.
        if optimum:
            optimum.refute("cp-sat")

    def _solve(self, request: _Request) -> Generator[Values | None, None, bool]:
        """Returns whether there was a solution."""
        task, never, found = self._task, Deadline(), False
        with Job("sat", _solve, request, owner="cp-sat") as job:
            self._job = job
            try:
                while job.busy:
                    news = job.receive(never) if first_ready([job], never, 0) else []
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


def _solve(request: _Request) -> list[_News]:
    """Posts its news as it comes."""
    from ortools.sat.python import cp_model

    from hybrid.labeling.cp_sat_model import Translation

    translation, solver = Translation(request.problem), cp_model.CpSolver()
    model = translation.model
    watched = {x: translation.integer(x) for x in request.watched}
    for nogood in request.nogoods:
        model.add_bool_or([~translation.equals(x, value) for x, value in nogood.items()])
    if request.sign:
        cost = request.sign * watched[request.objective]
        model.minimize(cost)
        if request.cutoff < math.inf:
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
    solver.parameters.stop_after_first_solution = request.once
    if request.sign:
        solver.best_bound_callback = lambda bound: worker.post((None, _whole(bound), 0))
    status = solver.solve(model, None if request.once else Reporter())
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE, cp_model.INFEASIBLE):
        raise LimitError(f"it stopped with the status {solver.status_name(status)}")
    return [news(solver, status != cp_model.INFEASIBLE)]


def _whole(bound: float) -> float:
    return math.ceil(bound - 0.01) if math.isfinite(bound) else -math.inf
