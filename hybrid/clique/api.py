"""Finding a group of a given size, or a largest one."""

import contextlib
import os
from collections.abc import Hashable, Iterable, Iterator, Mapping
from concurrent.futures import Executor
from functools import partial
from typing import Any, Unpack

import numpy as np

from hybrid.clique.backends.catalogue import Backend, Task
from hybrid.clique.backends.user.api import choose_backend
from hybrid.clique.conflict import smallest_conflict
from hybrid.clique.proof import prepare_folder, write_proof
from hybrid.clique.question import Question, pose
from hybrid.clique.shrinking import steps as shrinking
from hybrid.clique.shrinking.lagrangian import user_bounds
from hybrid.clique.state import CliqueState
from hybrid.core.incumbent import stopping_early
from hybrid.csr import CSRGraph
from hybrid.deadline import Deadline
from hybrid.encodings import ENCODINGS
from hybrid.engines import prolog
from hybrid.engines.sat import DEFAULT_SOLVER, checked_solver
from hybrid.engines.workers import job_count
from hybrid.errors import EngineError, InputError, LimitError, note
from hybrid.formats.api import as_csr
from hybrid.options import SearchOptions, check_keywords, choose, refuse_unused, whole_number
from hybrid.progress import BEST_AND_BOUND, shown_in_notebooks
from hybrid.result import Result, unanswered


class Options(SearchOptions, total=False):
    """The keywords of `find_clique` and `max_clique`."""

    executor: Executor | None
    proof: str | os.PathLike[str] | None
    include: Iterable[Hashable]
    exclude: Iterable[Hashable]
    people: Any
    at_least: Mapping[str, Any] | None
    at_most: Mapping[str, Any] | None
    budget: Mapping[str, Any] | None
    weight: str | bool | Mapping[Any, float] | None
    rules: str | os.PathLike[str] | None


_CONSTRAINTS = ("include", "exclude", "people", "at_least", "at_most", "budget", "weight", "rules")
_CONFLICT_SECONDS = 2


@shown_in_notebooks(BEST_AND_BOUND)
def find_clique(graph: Any, size: int, **options: Unpack[Options]) -> Result:
    """Find exactly `size` users who are all friends: `found`, `none` or `unknown`.

    It takes the same keywords as `max_clique`. With a `weight` it finds the heaviest such group.
    """
    return _answer(graph, whole_number(size, "size"), options)


@shown_in_notebooks(BEST_AND_BOUND)
def max_clique(graph: Any, **options: Unpack[Options]) -> Result:
    """Find a largest group of mutual friends: `optimal`, or `unknown` with the best so far.

    Args:
        graph: a `Graph`, or anything that `as_graph` takes.
        backend: `hybrid` (the default), `native`, `prolog`, `sat`, or a textbook one:
            `generate-and-test`, `interleaved`, `sat-subset`, `sat-slots`. Or your own: `FILE.pl`,
            `FILE.pl:NAME`, `FILE.py:NAME`, or what `sat_backend` or `python_backend` gives.
        timeout: seconds for the whole call. Reading files counts.
        shrink: whether to shrink the graph first. The textbook backends do so only if asked.
        jobs: cores to use. By default `hybrid` and `native` use all, and the others one.
        encoding: the cardinality encoding of `sat-subset`, or at-most-one of `sat-slots`.
        solver: the SAT solver.
        executor: a `concurrent.futures` executor to search the pieces on.
        progress: called with the best value so far and the bound, as they move.
        proof: a folder for a formula and a DRAT refutation that back `optimal` or `none`.
        include: users who must be members.
        exclude: users who must not be.
        people: a CSV file, a data frame, or `{user: {column: value}}`.
        at_least: `{column: count}` for each value of a column, or `{column: {value: count}}`.
        at_most: likewise.
        budget: `{column: amount}`, the most that the members' values may add up to.
        weight: find the heaviest group: by a column, a mapping, or True for the graph's weights.
        rules: a Prolog file with `requirement/1`, `eligible/1`, `compatible/2`, `admissible/1` or
            `acceptable/1`.

    Raises:
        Interrupted: on Ctrl-C. It is a `KeyboardInterrupt` whose `result` is the best so far.
        LimitError: if memory or threads run out, with the same `result`.
    """
    return _answer(graph, None, options)


def _answer(source: Any, size: int | None, options: Options) -> Result:
    deadline = Deadline(options.get("timeout"))
    given = options.get("backend", "hybrid")
    name, backend = getattr(given, "__name__", str(given)), choose_backend(given, deadline)
    _check_options(name, backend, options)
    constraints: Any = {key: value for key, value in options.items() if key in _CONSTRAINTS}
    state = None
    with stopping_early(partial(unanswered, name, deadline)):
        graph = as_csr(source, deadline, bare=not constraints)
        question = pose(graph, size, deadline, original=source, **constraints)
        state = CliqueState(question, deadline, options.get("progress"))
    if state is None:
        return unanswered(name, deadline)
    try:
        with stopping_early(partial(state.result, name), state):
            _settle(state, backend, options)
            _explain(state, backend, options)
    except EngineError as error:
        error.result = error.result if state.best else None  # The empty group is no news.
        raise
    finally:
        if question.rules:
            question.rules.close()
    if question.rules and not state.settled:
        question.rules.note_if_slow(deadline)
    return state.result(name)


def _check_options(name: str, backend: Backend, options: Options) -> None:
    check_keywords(options, Options)
    takes = backend.options
    if options.get("proof") is not None:
        takes += ("solver",)
        if options.get("solver") == "minisat":
            raise InputError("minisat cannot write proofs; choose another solver")
    refuse_unused(
        name, takes, **{key: options.get(key) for key in ("encoding", "executor", "solver")}
    )
    if encoding := options.get("encoding"):
        choose(ENCODINGS, encoding, "encoding")
    if solver := options.get("solver"):
        options["solver"] = checked_solver(
            solver, backend.textbook and options.get("proof") is None
        )
    job_count(options.get("jobs"))
    if backend.engines == ("prolog",):
        prolog.require()


def _settle(state: CliqueState, backend: Backend, options: Options) -> None:
    question, deadline = state.question, state.deadline
    if backend.textbook and not question.plain:
        raise InputError(
            f"the {options['backend']} backend cannot honour quotas, budgets, weights, "
            "requirement/1, admissible/1 or acceptable/1; use prolog, sat or hybrid"
        )
    backend.check(question)
    folder = None if (proof := options.get("proof")) is None else prepare_folder(proof)
    shrink = not backend.textbook if options.get("shrink") is None else bool(options["shrink"])
    graph = question.filtered(deadline)
    if _too_many_included(question):
        graph = None
    if graph is None:
        state.rule_out("counting")
    else:
        _search(graph, state, backend, shrink, options)
    if folder and not (question.decision and state.found):
        try:
            solver = options.get("solver") or DEFAULT_SOLVER
            state.stats["proof"] = write_proof(folder, graph, state, shrink, solver)
        except LimitError as error:
            note(f"no proof was written: {error}")


def _explain(state: CliqueState, backend: Backend, options: Options) -> None:
    """If there is no group, say which conditions are to blame, unless that takes long."""
    question, deadline = state.question, state.deadline
    if state.settled and not state.found and (question.stated or question.included):
        patience = Deadline(min(deadline.remaining(), max(_CONFLICT_SECONDS, deadline.elapsed())))
        search = partial(_settle, backend=backend, options={**options, "proof": None})
        if conflict := smallest_conflict(question, search, patience):
            state.stats["conflict"] = conflict


def _too_many_included(question: Question) -> bool:
    return question.size is not None and len(question.included) > question.size


def _search(
    graph: CSRGraph, state: CliqueState, backend: Backend, shrink: bool, options: Options
) -> None:
    question, stats = state.question, state.stats
    if question.rules:
        question.rules.probe(graph, question.size, state.deadline)
    state.start(graph)
    kernel = None
    if shrink and not state.settled:
        with _timed(stats, "shrink_seconds"):
            # For a textbook backend to find the group is the point of asking it.
            guessing = not (backend.textbook and question.decision)
            kernel = shrinking.shrink(graph, state, guessing=guessing)
            graph = kernel.graph
    elif question.linear and not state.settled:
        # With everyone in a colour class of their own, the friendships play no part.
        user_bounds(np.asarray(graph.labels), np.arange(len(graph)), state, "counting")
    if not state.settled:
        task = Task(
            graph,
            kernel,
            state,
            encoding=options.get("encoding"),
            solver=options.get("solver"),
            jobs=options.get("jobs"),
            executor=options.get("executor"),
        )
        with _timed(stats, "search_seconds"):
            backend.search(task)


@contextlib.contextmanager
def _timed(stats: dict[str, Any], key: str) -> Iterator[None]:
    """Record the time of a block, less what the engines spent on loading or encoding."""
    clock = Deadline()
    try:
        yield
    finally:
        stats[key] = max(0.0, clock.elapsed() - stats.setdefault("load_seconds", 0.0))
