"""The `solve` question: a goal of a constraint program, whose variable K takes the sizes."""

import contextlib
import dataclasses
import importlib
import re
import sys
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from hybrid.deadline import Deadline
from hybrid.engines import prolog as engine
from hybrid.engines import usage
from hybrid.errors import EngineError, InputError, PrologError
from hybrid.graph import Graph
from hybrid.labeling.backends import Settings
from hybrid.programs.program import UserProgram
from hybrid.query.database import Database, Program
from hybrid.query.prolog_worker import PrologWorker
from hybrid.query.relations import Relation, read_relations
from hybrid.query.scripts import ScriptHost
from hybrid.query.solving import Solution, solve

CORES = 2  # For the hybrid backend's engines.
_LOADING_SECONDS = 60
_SEARCH = r"\b(?:(?:sat_)?label(?:ing)?|sat_model|sat_conflict)\b"


class Goal(NamedTuple):
    """Plain data, which can travel to another machine."""

    program: Program
    text: str
    script: bool = False  # The program runs by itself, and `text` only names it.
    relations: Mapping[str, Relation] = {}
    consulted: tuple[Program, ...] = ()

    @property
    def source(self) -> str:
        """The text of the program, and of the files that are loaded with it."""
        return "\n".join(each.text for each in (self.program, *self.consulted))


@dataclasses.dataclass(frozen=True)
class RivalProgram(UserProgram):
    """One of several programs for the same goal, with the backend that is to label for it."""

    source: Program
    backend: str

    def load(self) -> Sequence[str]:
        return []  # Each run loads it afresh.


@dataclasses.dataclass(frozen=True)
class TimedSolution(Solution):
    """`improvements` are as in a `Run`."""

    improvements: tuple[tuple[float, float], ...] = ()


def read_goal(
    programs: Sequence[Program], text: str | None, facts: Any, consulted: tuple[Program, ...]
) -> Goal:
    """Several programs are contenders, and no part of the goal, so that one can be added later."""
    if not isinstance(facts, Mapping | None):
        raise InputError("facts must map each relation's name to its table")
    program = programs[0] if len(programs) == 1 else Program("", "", "the script")
    relations = read_relations(facts or {}, Deadline())
    return Goal(program, program.name if text is None else text, text is None, relations, consulted)


def searches_of(goal: Goal, sized: bool) -> list[str]:
    """How the program searches: by `labeling`, `sat_labeling` or `sat_model`, or as a `course`.

    Raises now what every run would: a program that does not load, or a goal without its K.
    """
    if goal.script and sized:
        raise InputError("sizes need a goal with the variable K")
    if goal.script and "writeClauses" in goal.source:
        return ["course"]
    if goal.script or not engine.installed():  # To load a script is to run it.
        names = re.findall(_SEARCH, goal.source)
    else:
        with _loaded(goal, None, Settings(), 0 if sized else None) as (prolog, text, values):
            prolog.all(text, limit=0, **values)
            names = prolog._worker.call(_searches, goal, deadline=Deadline(_LOADING_SECONDS))
    kinds = {"label": "labeling", "sat_label": "sat_labeling", "sat_conflict": "sat_model"}
    return [kinds.get(name, name) for name in names]


def run_goal(
    data: tuple[Goal, Graph],
    size: int | None = None,
    *,
    backend: str | RivalProgram,
    timeout: float,
    solver: str | None = None,
    encoding: str | None = None,
    **_: Any,
) -> Solution:
    """The first answer. Each run loads the program afresh, so none profits from another's facts."""
    goal, graph = data
    in_race = isinstance(backend, RivalProgram)
    if isinstance(backend, RivalProgram):
        goal, backend = goal._replace(program=backend.source), backend.backend
    settings = Settings(backend, solver, False, CORES, encoding)
    improvements: dict[float, float] = {}
    try:
        with _loaded(goal, graph, settings, size) as (prolog, text, values):
            worker = prolog._worker
            if not goal.script and (in_race or "sat_model" in goal.source + goal.text):
                worker.call(_preload, goal, deadline=Deadline(_LOADING_SECONDS))
            before = worker.call(_inferences, deadline=Deadline())
            usage.restart_clock()
            deadline = Deadline(timeout)

            def improved(best: float, _: object) -> None:
                improvements.setdefault(best, deadline.elapsed())

            solution = solve(worker, text, values, 1, deadline, lambda _: None, improved)
            if in_race and backend == "prolog" and not solution.stats.get("sat_labelings"):
                solution = _by_prolog_alone(solution, worker, before)
            prolog.run_at_halt(Deadline(timeout))
    except PrologError as error:
        raise EngineError(str(error)) from None
    if solution.exit_status:
        raise EngineError(f"the program halted with status {solution.exit_status}")
    if solution.objective is not None:
        improvements.setdefault(solution.objective, solution.seconds)
    status = "found" if solution.status == "halted" else solution.status
    stats = {name: count for name, count in solution.stats.items() if count}
    fields: Any = vars(solution) | {"status": status, "stats": stats}
    steps = tuple((round(seconds, 6), best) for best, seconds in improvements.items())
    return TimedSolution(**fields, improvements=steps)


def _by_prolog_alone(solution: Solution, worker: PrologWorker, before: int) -> Solution:
    """Beside programs that have no labeling, all of the goal's inferences are its effort."""
    spent = worker.call(_inferences, deadline=Deadline()) - before if worker.running else 0
    settled_by = solution.settled_by and "prolog"
    return dataclasses.replace(solution, settled_by=settled_by, stats={"inferences": spent})


@contextlib.contextmanager
def _loaded(
    goal: Goal, graph: Graph | None, settings: Settings, size: int | None
) -> Iterator[tuple[ScriptHost, str, dict[str, Any]]]:
    """What the program prints goes to standard error, clear of the tables."""
    with (
        contextlib.redirect_stdout(sys.stderr),
        ScriptHost(graph, backend=settings.backend, solver=settings.solver, jobs=CORES) as prolog,
    ):
        worker, deadline = prolog._worker, Deadline(_LOADING_SECONDS)
        if settings.encoding:
            worker.label_with(settings, deadline)
        worker.add_relations(goal.relations, deadline)
        programs = [goal.program, *goal.consulted]
        text, values = prolog.load(programs, None if goal.script else goal.text, deadline)
        yield prolog, text, values if size is None else {"K": size}


def _searches(database: Database, goal: Goal) -> list[str]:
    engine.load("lab/checking")
    posing = "hybrid_checking:(pose(File, Text, [], _), searches(Result))"
    return database.result(posing, File=goal.program.path, Text=goal.text)


def _preload(database: Database, goal: Goal) -> None:
    """Libraries load at their first call, which would count as search."""
    engine.load("lab/effort")
    loading = "term_string(_Goal, Text, [module(user)]), hybrid_effort:preload(user:_Goal)"
    engine.once(f"catch(({loading}), error(_, _), true)", Text=goal.text)
    if "sat_model" in goal.source + goal.text:
        engine.load("modelling/sat_model")
        importlib.import_module("hybrid.modelling.tasks")


def _inferences(database: Database) -> int:
    return engine.inferences()
