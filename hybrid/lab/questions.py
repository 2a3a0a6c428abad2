"""The table of questions that a sweep can ask. Another question is another entry."""

import hashlib
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from hybrid.clique.api import find_clique, max_clique
from hybrid.clique.backends import BACKENDS as CLIQUE_BACKENDS
from hybrid.cover import api as cover
from hybrid.cover.backends import BACKENDS as COVER_BACKENDS
from hybrid.cover.catchment import Catchment, checked_radius
from hybrid.cover.places import as_places
from hybrid.cover.survey import as_survey
from hybrid.cover.tables import Reading
from hybrid.deadline import Deadline
from hybrid.engines.warm import warm_up
from hybrid.engines.workers import Engine
from hybrid.formats.api import as_graph
from hybrid.graph import Graph, from_arcs
from hybrid.logic import maxsat
from hybrid.logic.clauses import weighted_from
from hybrid.logic.dimacs import read_weighted
from hybrid.logic.lines import as_source


class Problem(NamedTuple):
    """An input as plain data, which can travel to another machine."""

    data: Any
    users: int
    fingerprint: str


class Entrant(NamedTuple):
    """What a sweep must know of a backend. `warm_up` takes the number of jobs."""

    engines: Collection[Engine]
    options: Collection[str]
    warm_up: Callable[[int], None]


@dataclass(frozen=True)
class Question:
    """One kind of question.

    Attributes:
        read: makes a problem of a user's file or object.
        pose: turns a generated graph into something that `read` takes.
        optimise: the library's call for the best answer.
        decide: its call for a given size, if there is one.
        best: the checked size or cost in a result, if there is one.
    """

    backends: Mapping[str, Entrant]
    read: Callable[[Any], Problem]
    pose: Callable[[Graph], Any]
    optimise: Callable[..., Any]
    decide: Callable[..., Any] | None
    best: Callable[[Any], int | None] = lambda result: (
        result.size if result or result.size else None
    )
    shrinks: bool = True


def near_graph(places: Any, radius: float) -> Graph:
    """The graph that joins places less than `radius` km apart."""
    catchment = Catchment(as_places(places, Reading(), Deadline()), checked_radius(radius))
    near = catchment.family(Deadline())
    numbers = np.arange(len(near))
    return from_arcs(numbers, np.repeat(numbers, near.sizes), near.items)[0]


def _read_graph(given: Any) -> Problem:
    graph = as_graph(given)
    rows = graph._indptr.astype("<i8").tobytes(), graph._indices.astype("<i4").tobytes()
    return Problem(graph, len(graph), _fingerprint(b"".join(rows)))


def _read_sets(given: Any) -> Problem:
    buyers = as_survey(given, Reading(), Deadline()).buyers
    sets = buyers.clauses()
    return Problem(sets, buyers.width, _fingerprint(repr(sets).encode()))


def _read_clauses(given: Any) -> Problem:
    source = as_source(given)
    read = read_weighted(source, Deadline()) if source else weighted_from(given, None, None)
    data = read.soft, read.weights, read.hard
    return Problem(data, read.variable_count, _fingerprint(repr(data).encode()))


def _fingerprint(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


def _max_cut(graph: Graph) -> list[list[Any]]:
    """Two clauses for each friendship, of which one fails unless the friends are kept apart."""
    ends = np.column_stack(graph._pairs()) + 1
    return [*ends.tolist(), *(-ends).tolist()]


def _solve_maxsat(data: Any, **options: Any) -> Any:
    soft, weights, hard = data
    return maxsat.solve_maxsat(soft, weights=weights, hard=hard, **options)


def _entrant(engines: Collection[Engine], takes_encoding: bool) -> Entrant:
    options = ["encoding"] * takes_encoding + ["solver"] * ("sat" in engines)
    return Entrant(engines, options, partial(_warm_up, engines))


def _warm_up(engines: Collection[Engine], jobs: int) -> None:
    for engine in engines:
        warm_up(engine, jobs)


_CLIQUE = {
    name: Entrant(each.engines, each.options, each.warm_up)
    for name, each in CLIQUE_BACKENDS.items()
}
_COVER = {
    name: _entrant(each.engines, name.startswith("sat-")) for name, each in COVER_BACKENDS.items()
}
_MAXSAT = {name: _entrant(["sat"], name != "rc2") for name in maxsat.BACKENDS}

QUESTIONS = {
    "clique": Question(_CLIQUE, _read_graph, as_graph, max_clique, find_clique),
    "cover": Question(_COVER, _read_sets, Graph.edges, cover.min_cover, cover.find_cover),
    "dominate": Question(
        _COVER, _read_graph, as_graph, cover.min_dominating_set, cover.find_dominating_set
    ),
    "maxsat": Question(
        _MAXSAT, _read_clauses, _max_cut, _solve_maxsat, None, lambda r: r.cost, shrinks=False
    ),
}
