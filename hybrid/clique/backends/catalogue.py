"""The table of clique backends."""

from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from hybrid.clique.backends import textbook
from hybrid.clique.backends.native_search import search_natively
from hybrid.clique.backends.native_searcher import native_searcher
from hybrid.clique.backends.prolog_search import PrologSearcher
from hybrid.clique.backends.sat_search import SatSearcher
from hybrid.clique.backends.textbook_cnf import SLOTS, SUBSET, TextbookEncoding
from hybrid.clique.question import Question
from hybrid.clique.scheduling.agenda import Agenda
from hybrid.clique.scheduling.native_problem import NativeProblem, TooCoarse
from hybrid.clique.scheduling.on_executor import search_on_executor
from hybrid.clique.scheduling.pieces import Searcher, Setting
from hybrid.clique.scheduling.portfolio import Portfolio
from hybrid.clique.shrinking.kernel import Kernel
from hybrid.clique.state import CliqueState
from hybrid.csr import CSRGraph
from hybrid.engines import prolog
from hybrid.engines.sat import DEFAULT_SOLVER
from hybrid.engines.warm import warm_up
from hybrid.engines.workers import Engine, job_count
from hybrid.errors import InputError, note

SEARCHERS: dict[Engine, type[Searcher]] = {"prolog": PrologSearcher, "sat": SatSearcher}


@dataclass(frozen=True)
class Task:
    """What a backend gets: the graph that is left, ordered already if it was shrunk."""

    graph: CSRGraph
    shrunk: Kernel | None
    state: CliqueState
    encoding: str | None
    solver: str | None
    jobs: int | None
    executor: Executor | None


@dataclass(frozen=True)
class Backend:
    """One way to search.

    Attributes:
        search: moves the task's state until it is settled.
        engines: the engines that it runs.
        textbook: whether it is as taught: no shrinking unless asked, and plain questions only.
        options: which of `encoding`, `solver` and `executor` it takes.
        modules: the Prolog modules that it loads.
    """

    search: Callable[[Task], None]
    engines: tuple[Engine, ...]
    textbook: bool
    options: tuple[str, ...] = ()
    modules: tuple[str, ...] = ()

    def check(self, question: Question) -> None:
        """Refuse constraints that its engines know nothing of."""
        if self.engines == ("native",) and not _unconstrained(question):
            raise InputError(
                "the native backend cannot honour quotas, budgets, requirement/1, admissible/1 or "
                "acceptable/1; use prolog, sat or hybrid"
            )

    def warm_up(self, jobs: int | None = None) -> None:
        """Start its engines now, so that a measurement does not count that."""
        count = 1 if self.textbook else _workers(self.engines, jobs)
        for engine in _in_workers(self.engines):
            warm_up(engine, count, self.modules)
            count = 1


def _textbook_prolog(module: str) -> Backend:
    def search(task: Task) -> None:
        textbook.run_textbook(task.graph, task.state, "prolog", textbook.search_in_prolog, module)

    return Backend(search, ("prolog",), textbook=True, modules=(module,))


def _textbook_sat(method: TextbookEncoding) -> Backend:
    def search(task: Task) -> None:
        encoding, solver = task.encoding or method.default_encoding, task.solver or DEFAULT_SOLVER
        method.check_size(task.graph, task.state.cutoff + 1, encoding)
        job = textbook.search_in_sat
        textbook.run_textbook(task.graph, task.state, "sat", job, method, encoding, solver)

    return Backend(search, ("sat",), textbook=True, options=("encoding", "solver"))


def _tuned(*engines: Engine) -> Backend:
    options = ("solver", "executor") if "sat" in engines else ("executor",)
    return Backend(partial(_search, engines), engines, False, options, ("branch_and_bound",))


def _search(engines: tuple[Engine, ...], task: Task) -> None:
    """The compiled search leads if it is among `engines` and can; otherwise Prolog or SAT does."""
    state, question, shrinking = task.state, task.state.question, task.shrunk is not None
    kernel = task.shrunk or Kernel(task.graph, state.deadline, question.weights)
    setting = Setting(task.solver or DEFAULT_SOLVER, question.judge)
    jobs, in_workers = _workers(engines, task.jobs), _in_workers(engines)
    natively = "native" in engines and _unconstrained(question)
    if "prolog" in engines:
        state.add_effort({"inferences": 0})
        if not natively and "prolog" not in in_workers:
            note("Prolog is not set up, so SAT searches alone: run `hybrid setup`")

    def portfolio(engines: tuple[Engine, ...], jobs: int) -> Portfolio:
        searchers = {engine: SEARCHERS[engine] for engine in engines}
        return Portfolio(Agenda(kernel, state, shrinking), state, setting, searchers, jobs)

    if task.executor:
        if natively and in_workers and question.weights:
            natively = not NativeProblem(kernel, state, shrinking).too_coarse
        engine: Engine = "native" if natively else in_workers[0]
        searcher: Any = native_searcher(question) if natively else SEARCHERS[engine]
        agenda = Agenda(kernel, state, shrinking)
        search_on_executor(agenda, state, setting, engine, searcher, task.executor, task.jobs)
    elif natively:
        sat = partial(portfolio, ("sat",), 1) if "sat" in engines else None
        problem = NativeProblem(kernel, state, shrinking)
        problem.replaceable = bool(in_workers)
        try:
            search_natively(problem, jobs, sat)
        except TooCoarse:
            portfolio(in_workers, jobs).run()
    else:
        portfolio(in_workers, jobs).run()


def _unconstrained(question: Question) -> bool:
    """Whether the question is plain but for any weights, as the compiled search needs."""
    return replace(question, weights=None).plain


def _in_workers(engines: tuple[Engine, ...]) -> tuple[Engine, ...]:
    """Those that need a worker, less Prolog if it is not set up and another can stand in."""
    replaced = {"prolog", "sat"}.issubset(engines) and not prolog.installed()
    missing = ("native", "prolog") if replaced else ("native",)
    return tuple(engine for engine in engines if engine not in missing)


def _workers(engines: tuple[Engine, ...], jobs: int | None) -> int:
    """Prolog or SAT alone gets a single core unless told otherwise, to keep comparisons fair."""
    return job_count(jobs if "native" in engines else jobs or 1)


BACKENDS: dict[str, Backend] = {
    "generate-and-test": _textbook_prolog("generate_and_test"),
    "interleaved": _textbook_prolog("interleaved"),
    "sat-subset": _textbook_sat(SUBSET),
    "sat-slots": _textbook_sat(SLOTS),
    "prolog": _tuned("prolog"),
    "sat": _tuned("sat"),
    "native": _tuned("native"),
    "hybrid": _tuned("native", "prolog", "sat"),
}
