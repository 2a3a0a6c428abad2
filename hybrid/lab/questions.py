"""What the lab must know of each problem, by its name in `--question`. A new one is an entry."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from hybrid.clique.api import find_clique, max_clique
from hybrid.clique.backends.catalogue import BACKENDS as CLIQUE_BACKENDS
from hybrid.clique.backends.textbook_cnf import SLOTS, SUBSET
from hybrid.cover import api as cover
from hybrid.cover.backends.catalogue import BACKENDS as COVER_BACKENDS
from hybrid.cover.inputs.places import read_network
from hybrid.engines.sat import DEFAULT_SOLVER, NIMBLE_SOLVER
from hybrid.engines.workers import Engine
from hybrid.files.source import read_source
from hybrid.formats.api import as_graph, read_graph
from hybrid.graph import Graph
from hybrid.lab import instances
from hybrid.lab.goals import CORES, run_goal
from hybrid.labeling.backends import BACKENDS as LABELING_BACKENDS
from hybrid.logic.maxsat import api as maxsat
from hybrid.programs.program import UserProgram

MAXIMISE, MINIMISE = 1, -1
_TABLE_OPTIONS = ("columns", "header", "charset")
_GRAPH_OPTIONS = ("format", "mutual", "min_weight", "predicate", *_TABLE_OPTIONS)


class Backend(NamedTuple):
    """What a sweep must know of a backend.

    Attributes:
        warm_up: if starting its engines is not enough, prepares it for a number of jobs.
        encoding, solver: those that it uses unless told otherwise.
        method: how it searches, in a line for the report.
        one_solve: whether it solves each formula only once, so that any solver will do.
    """

    engines: Collection[Engine]
    options: Collection[str] = ()
    warm_up: Callable[[int], object] | None = None
    program: UserProgram | None = None
    encoding: str | None = None
    solver: str | None = DEFAULT_SOLVER
    one_solve: bool = False
    method: str | None = None

    @property
    def fingerprint(self) -> str | None:
        return self.program.fingerprint if self.program else None


class Reader(NamedTuple):
    """How a kind of file is opened, and which options for reading `open` takes."""

    open: Callable[..., Any]
    options: Collection[str]


_GRAPHS = Reader(read_graph, _GRAPH_OPTIONS)


@dataclass(frozen=True)
class Problem:
    """A kind of problem, whose instances the backends are compared on.

    Attributes:
        optimise, decide: the calls for the best answer and for a size K. They verify it.
        sense: if K bounds the objective, its direction. With 0, K may mean anything.
        wording: those two questions in words, with `{k}` for K and `{goal}` for the instance.
        files, places: open its files, without a radius and with one.
        content: makes an instance of an opened file or of a user's object.
        pose: turns a generated graph into something that `content` takes.
        planted: whether a group that is planted in such a graph is a solution.
        takes_programs: whether users can bring backends of their own.
        takes_goal: whether the user brings the problem, as a Prolog program.
        shares_workers: whether runs reuse workers, so that they are warmed up and cheap to repeat.
        cores: how many a run takes, if `jobs` does not decide it.
        on_request: the backends that run only if they are named.
    """

    backends: Mapping[str, Backend]
    optimise: Callable[..., Any]
    decide: Callable[..., Any] | None
    sense: int
    wording: tuple[str, str]
    files: Reader = _GRAPHS
    places: Reader | None = None
    content: Callable[[Any], instances.Content] = instances.graph_content
    pose: Callable[[Graph], Any] = as_graph
    planted: bool = False
    shrinks: bool = True
    takes_programs: bool = False
    takes_goal: bool = False
    shares_workers: bool = True
    cores: int | None = None
    on_request: Collection[str] = ()


def problem_of(question: str) -> Problem:
    """For saved results. An unknown question counts as a goal, of which we assume nothing."""
    return QUESTIONS.get(question) or replace(_GOAL, backends={})


def _solve_maxsat(data: Any, **options: Any) -> Any:
    soft, weights, hard = data
    return maxsat.solve_maxsat(soft, weights=weights, hard=hard, **options)


def _covering(items: str, aim: str) -> tuple[str, str]:
    rest = f"be chosen so that {aim}?"
    return f"How few {items} can {rest}", f"Can {{k}} {items} {rest}"


_CLIQUE_METHODS = {
    "generate-and-test": "Prolog lists every set of K users, and only then tests it.",
    "interleaved": "Prolog adds one user at a time, always a friend of all chosen so far.",
    "sat-subset": "SAT, with a variable for each user: no two strangers, and exactly K.",
    "sat-slots": "SAT, with a variable for each user in each of K slots.",
    "prolog": "Branch and bound in Prolog, on bit sets, with a colouring as the bound.",
    "sat": "SAT on one neighbourhood at a time, counting colours instead of users.",
    "native": "Branch and bound in compiled code, with no Prolog or SAT.",
    "hybrid": "The default: the engines side by side, sharing what they find.",
}
_COVER_METHODS = {
    "sat-subset": "SAT, with a variable for each candidate, and a count of those chosen.",
    "sat-slots": "SAT, with a variable for each candidate in each of K slots.",
    "interleaved": "Prolog takes something not yet covered, and tries each way to cover it.",
    "hybrid": "Local search for good answers, beside a linear relaxation and SAT for the bound.",
}
_MAXSAT_METHODS = {
    "rc2": "Finds sets of clauses that conflict, and relaxes them one by one.",
    "ascending": "After each model, demands a better one.",
    "descending": "Demands all the clauses, and then fewer and fewer.",
    "binary": "Halves the gap between the best model and the bound.",
}
_GOAL_METHODS = {
    "prolog": "CLP(FD) labels the variables: propagation and backtracking.",
    "sat": "The pending constraints become clauses, and Prolog checks the solver's model.",
    "hybrid": "Both at once, on two threads. The first to answer wins.",
    "cp-sat": "OR-Tools' CP-SAT solves the pending constraints, and Prolog checks its solution.",
}

_ENCODINGS = {each.name: each.default_encoding for each in (SUBSET, SLOTS)}
_CLIQUE = {
    name: Backend(
        each.engines,
        each.options,
        each.warm_up,
        encoding=_ENCODINGS.get(name),
        one_solve=each.textbook,
        method=_CLIQUE_METHODS.get(name),
    )
    for name, each in CLIQUE_BACKENDS.items()
}
_COVER = {
    name: Backend(
        each.engines,
        each.options,
        encoding=each.encoding,
        one_solve=each.textbook,
        method=_COVER_METHODS.get(name),
    )
    for name, each in COVER_BACKENDS.items()
}
_MAXSAT = {
    name: Backend(
        ["sat"],
        maxsat.options_of(name),
        encoding="totalizer, or adders for heavy weights",
        method=_MAXSAT_METHODS.get(name),
    )
    for name in maxsat.BACKENDS
}
_MAXSAT["rc2"] = _MAXSAT["rc2"]._replace(encoding=None, solver=NIMBLE_SOLVER)
_LABELING = {
    name: Backend(engines, method=_GOAL_METHODS.get(name))
    for name, engines in LABELING_BACKENDS.items()
}
_LABELING["cp-sat"] = _LABELING["cp-sat"]._replace(solver=None)
_GOAL = Problem(
    _LABELING,
    run_goal,
    run_goal,
    sense=0,
    wording=("Which engine answers {goal} first?",) * 2,
    shrinks=False,
    takes_goal=True,
    shares_workers=False,
    cores=CORES,
    on_request=("cp-sat",),
)
QUESTIONS = {
    "clique": Problem(
        _CLIQUE,
        max_clique,
        find_clique,
        MAXIMISE,
        wording=(
            "What is the largest group of users who are all friends?",
            "Are there {k} users who are all friends?",
        ),
        planted=True,
        takes_programs=True,
    ),
    "cover": Problem(
        _COVER,
        cover.min_cover,
        cover.find_cover,
        MINIMISE,
        _covering("elements", "every set holds one"),
        Reader(instances.open_survey, _TABLE_OPTIONS),
        content=instances.sets_content,
        pose=Graph.edges,
    ),
    "dominate": Problem(
        _COVER,
        cover.min_dominating_set,
        cover.find_dominating_set,
        MINIMISE,
        _covering("sites", "every place has one, or is next to one"),
        Reader(read_network, _GRAPH_OPTIONS),
        places=Reader(instances.open_places, _TABLE_OPTIONS),
    ),
    "maxsat": Problem(
        _MAXSAT,
        _solve_maxsat,
        None,
        MINIMISE,
        ("Which assignment breaks the least weight of soft clauses?", ""),
        Reader(read_source, ("charset",)),
        content=instances.clauses_content,
        pose=instances.max_cut,
        shrinks=False,
    ),
    "solve": _GOAL,
}
