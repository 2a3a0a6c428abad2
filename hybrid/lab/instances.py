"""A sweep's inputs as plain data, each with a fingerprint of its content."""

import hashlib
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from hybrid.cover.catchment import Catchment
from hybrid.cover.inputs.columns import Reading
from hybrid.cover.inputs.places import Places, as_places
from hybrid.cover.inputs.survey import Survey, as_survey
from hybrid.csr import from_arcs
from hybrid.deadline import Deadline
from hybrid.files.source import File, Source
from hybrid.formats.api import as_graph
from hybrid.graph import Graph, csr_of, graph_of
from hybrid.lab.goals import Goal
from hybrid.logic.clauses import weighted_from
from hybrid.logic.dimacs import read_weighted


class Content(NamedTuple):
    """An input as plain data, which can travel to another machine."""

    data: Any
    users: int
    fingerprint: str


def near_graph(places: Any, radius: float) -> Graph:
    """The graph that joins places less than `radius` km apart."""
    catchment = Catchment(as_places(places, Reading(), Deadline()), radius)
    near = catchment.family(Deadline())
    numbers = np.arange(len(near))
    return graph_of(from_arcs(numbers, np.repeat(numbers, near.sizes), near.items)[0])


def goal_content(goal: Goal, graph: Callable[[], Content] | None = None) -> Content:
    data, users, fingerprint = graph() if graph else graph_content([])
    parts = [f"{fingerprint}{goal.source!a}".encode()]
    for name, relation in sorted(goal.relations.items()):
        parts += [name.encode(), *(batch for each in relation.changes for batch in each.batches)]
    return Content((goal, data), users, _fingerprint(b"".join(parts)))


def open_survey(file: File, **reading: Any) -> Survey:
    return as_survey(file, Reading(**reading), Deadline())


def open_places(file: File, **reading: Any) -> Places:
    return as_places(file, Reading(**reading), Deadline())


def graph_content(given: Any) -> Content:
    graph = as_graph(given)
    csr = csr_of(graph)
    rows = csr.indptr.astype("<i8").tobytes(), csr.indices.astype("<i4").tobytes()
    return Content(graph, len(graph), _fingerprint(b"".join(rows)))


def sets_content(given: Any) -> Content:
    survey = given if isinstance(given, Survey) else as_survey(given, Reading(), Deadline())
    sets = survey.buyers.clauses()
    return Content(sets, survey.buyers.width, _fingerprint(repr(sets).encode()))


def clauses_content(given: Any) -> Content:
    if isinstance(given, Source):
        read = read_weighted(given, Deadline())
    else:
        read = weighted_from(given, None, None)
    data = read.soft, read.weights, read.hard
    return Content(data, read.variable_count, _fingerprint(repr(data).encode()))


def _fingerprint(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


def max_cut(graph: Graph) -> list[list[Any]]:
    """Two clauses for each friendship, of which one fails unless the friends are kept apart."""
    ends = np.column_stack(csr_of(graph).pairs()) + 1
    return [*ends.tolist(), *(-ends).tolist()]
