"""The `solve` question: a goal of a constraint program, whose variable K takes the sizes."""

import contextlib
import dataclasses
import os
import sys
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from hybrid.deadline import Deadline
from hybrid.engines import usage
from hybrid.errors import EngineError, InputError, PrologError
from hybrid.graph import Graph
from hybrid.query.database import Program
from hybrid.query.prolog_worker import read_program
from hybrid.query.relations import Relation, read_relations
from hybrid.query.scripts import ScriptHost
from hybrid.query.solving import Solution, solve

CORES = 2  # For the hybrid backend's engines.
_LOADING_SECONDS = 60


class Goal(NamedTuple):
    """Plain data, which can travel to another machine."""

    program: Program
    text: str
    script: bool = False  # The program runs by itself, and `text` only names it.
    relations: Mapping[str, Relation] = {}


def read_goal(file: str | os.PathLike[str], text: str | None, facts: Any = None) -> Goal:
    if not isinstance(facts, Mapping | None):
        raise InputError("facts must map each relation's name to its table")
    program, relations = read_program(file), read_relations(facts or {}, Deadline())
    return Goal(program, program.name if text is None else text, text is None, relations)


def check_goal(goal: Goal, sized: bool) -> None:
    """Raise now what every run would: a program that does not load, or a goal without its K."""
    if goal.script and sized:
        raise InputError("sizes need a goal with the variable K")
    with _loaded(goal, None, None, 0 if sized else None) as (prolog, text, values):
        prolog.all(text, limit=0, **values)


def run_goal(
    data: tuple[Goal, Graph], size: int | None = None, *, backend: str, timeout: float, **_: Any
) -> Solution:
    """The first answer. Each run loads the program afresh, so none profits from another's facts."""
    goal, graph = data
    try:
        with _loaded(goal, graph, backend, size) as (prolog, text, values):
            usage.restart_clock()
            solution = solve(prolog._worker, text, values, 1, Deadline(timeout), lambda _: None)
            prolog.wind_up(Deadline(timeout))
    except PrologError as error:
        raise EngineError(str(error)) from None
    if solution.exit_status:
        raise EngineError(f"the program halted with status {solution.exit_status}")
    status = "found" if solution.status == "halted" else solution.status
    stats = {name: count for name, count in solution.stats.items() if count}
    return dataclasses.replace(solution, status=status, stats=stats)


@contextlib.contextmanager
def _loaded(
    goal: Goal, graph: Graph | None, backend: str | None, size: int | None
) -> Iterator[tuple[ScriptHost, str, dict[str, Any]]]:
    """What the program prints goes to standard error, clear of the tables."""
    with (
        contextlib.redirect_stdout(sys.stderr),
        ScriptHost(graph, backend=backend, jobs=CORES) as prolog,
    ):
        prolog._worker.add_relations(goal.relations, Deadline(_LOADING_SECONDS))
        asked = None if goal.script else goal.text
        text, values = prolog.load([goal.program], asked, Deadline(_LOADING_SECONDS))
        yield prolog, text, values if size is None else {"K": size}
