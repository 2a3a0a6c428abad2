"""MaxSAT: run a strategy in a worker, and keep the best checked model and the best bound."""

import contextlib
import math
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any

from hybrid.core.incumbent import Incumbent, stopping_early
from hybrid.deadline import Deadline
from hybrid.encodings.cardinality import require_general
from hybrid.engines import workers
from hybrid.engines.sat import pysat_name
from hybrid.errors import EngineError, InputError, LimitError, OutOfTime, note
from hybrid.files.lines import as_source
from hybrid.logic.clauses import WeightedClauses, full_model, weighted_from
from hybrid.logic.dimacs import read_weighted
from hybrid.logic.maxsat import core_guided, local_search, strategies
from hybrid.logic.maxsat.strategies import Strategy, Task
from hybrid.logic.results import MaxSatResult
from hybrid.options import choose, refuse_unused, whole_number

BACKENDS: dict[str, Strategy] = {
    "rc2": core_guided.rc2,
    "ascending": strategies.ascending,
    "descending": strategies.descending,
    "binary": strategies.binary,
}

# RC2 meets no good model before the best one, so a long run gets a second worker that seeks them.
_SECONDS_ALONE = 1.0


def options_of(backend: str) -> tuple[str, ...]:
    """Which of `encoding` and `solver` a backend takes. RC2 has counters of its own."""
    return ("solver",) if backend == "rc2" else ("encoding", "solver")


def solve_maxsat(
    problem: Any,
    *,
    weights: Iterable[int] | None = None,
    hard: Any = None,
    at_least: int | None = None,
    backend: str = "rc2",
    timeout: float | None = None,
    jobs: int | None = None,
    encoding: str | None = None,
    solver: str | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> MaxSatResult:
    """Satisfy every hard clause, and soft clauses of the greatest total weight.

    Args:
        problem: a WCNF or CNF file, PySAT's `WCNF`, or the soft clauses as a `CNF` or a list.
        weights: a whole number for each soft clause of a `CNF` or list; 1 each by default.
        hard: the hard clauses that go with a `CNF` or list.
        at_least: ask only for this much satisfied weight: unweighted, this many soft clauses.
        backend: `rc2`, or the textbook `ascending`, `descending` or `binary`.
        timeout: seconds after which the status is `unknown`, with the best model so far.
        jobs: with 1, `rc2` starts no second worker to look for good models.
        encoding: the textbook strategies' cardinality encoding, for equal weights.
        solver: the SAT solver's name.
        progress: called with the best cost and the lower bound, whenever either improves.
    """
    deadline = Deadline(timeout)
    strategy = choose(BACKENDS, backend, "backend")
    helped = workers.job_count(jobs) > 1 and backend == "rc2"
    if solver is not None:
        pysat_name(solver)
    if encoding is not None:
        require_general(encoding)
    refuse_unused(backend, options_of(backend), encoding=encoding)
    if at_least is not None:
        at_least = whole_number(at_least, "at_least")
    clauses = None
    incumbent: Incumbent[set[int]] = Incumbent(len, bound=0)

    def result() -> MaxSatResult:
        return _result(incumbent, clauses, backend, deadline)

    with stopping_early(result):
        clauses = _load(problem, weights, hard, deadline)
    if clauses:
        budget = None if at_least is None else sum(clauses.weights) - at_least
        incumbent = Incumbent(partial(_cost, clauses), bound=0, target=budget, progress=progress)
        incumbent.stats["load_seconds"] = deadline.elapsed()
        with stopping_early(result, incumbent):
            _search(strategy, Task(clauses, budget, encoding, solver), incumbent, helped, deadline)
    return result()


def _cost(clauses: WeightedClauses, true: set[int]) -> int:
    if (cost := clauses.cost(true)) is None:
        raise EngineError("the solver gave an assignment that falsifies a hard clause")
    return cost


def _result(
    incumbent: Incumbent, clauses: WeightedClauses | None, backend: str, deadline: Deadline
) -> MaxSatResult:
    cost = satisfied = model = None
    if clauses and incumbent.best is not None and incumbent.status != "none":
        model = full_model(incumbent.best, clauses.variable_count - clauses.auxiliaries)
        cost, satisfied = incumbent.value, sum(clauses.weights) - (incumbent.value or 0)
    bound = None if incumbent.bound == math.inf else incumbent.bound
    seconds, stats = deadline.elapsed(), dict(incumbent.stats)
    stats["search_seconds"] = seconds - stats.get("load_seconds", seconds)
    return MaxSatResult(incumbent.status, cost, satisfied, model, bound, backend, seconds, stats)


def _load(problem: Any, weights: Any, hard: Any, deadline: Deadline) -> WeightedClauses:
    source = as_source(problem, deadline)
    if (source or hasattr(problem, "wght")) and (weights is not None or hard is not None):
        raise InputError("a file or a WCNF brings its own weights and hard clauses")
    if source is None:
        return weighted_from(problem, weights, hard, deadline)
    return read_weighted(source, deadline)


def _search(
    strategy: Strategy, task: Task, incumbent: Incumbent, helped: bool, deadline: Deadline
) -> None:
    alone = Deadline(min(_SECONDS_ALONE, deadline.remaining() / 4))
    with contextlib.ExitStack() as stack:
        main = stack.enter_context(workers.Job("sat", strategy, task, deadline=deadline))
        running = [main]
        while True:
            if helped and not alone.remaining():
                helped = False
                with _dispensable(True):
                    helper = workers.Job("sat", local_search.improve, task, deadline=deadline)
                    running.append(stack.enter_context(helper))
            job = workers.first_ready(running, deadline, alone.remaining() if helped else 1e9)
            if job is None:
                continue
            running.remove(job)
            step = None
            with _dispensable(job is not main):
                step = job.receive(deadline)
            if job.finished and job is main:
                raise EngineError("the search ended with its model and its bound apart")
            if step is None or job.finished:
                continue
            incumbent.stats.update(step.effort)
            incumbent.prove(math.inf if step.bound is None else step.bound, "sat")
            if step.true is not None:
                incumbent.offer(step.true, "sat")
            if incumbent.settled:
                return
            deadline.check()
            with _dispensable(job is not main):
                job.resume()
                running.append(job)  # Last in line, so that neither worker crowds out the other.


@contextlib.contextmanager
def _dispensable(is_helper: bool) -> Iterator[None]:
    """RC2 reaches the optimum without the helper, so losing that is worth only a note."""
    try:
        yield
    except (EngineError, LimitError) as error:
        if not is_helper or isinstance(error, OutOfTime):
            raise
        note(f"{error}; going on with rc2 alone")
