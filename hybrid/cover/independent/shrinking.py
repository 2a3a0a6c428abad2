"""Shrinking a graph for its independent sets, and bounding them from both sides.

The rules for any family of sets see only users with one friend. These see triangles and cliques,
of which a social graph is largely made.
"""

from collections.abc import Iterator

import numpy as np

from hybrid.cover.independent import loops
from hybrid.csr import CSRGraph
from hybrid.deadline import Deadline

_WORTH_REPEATING = 0.999  # Go on while a round leaves under this fraction of the users.
_MOST_ROUNDS = 100
_EDGES_TO_VISIT = 20_000_000


def greedy_set(graph: CSRGraph) -> np.ndarray:
    """Whether each user is in a set that cannot be added to, which favours the least connected."""
    return loops.greedy_strangers(graph.indptr, graph.indices, _by_degree(graph))


def shrink(graph: CSRGraph, deadline: Deadline) -> tuple[np.ndarray, CSRGraph]:
    """Users to take, and the graph in which a largest set makes them up to one of the whole.

    The labels must be numbers, and the users are given by them.
    """
    taken = []
    while True:
        before, order = len(graph), _by_degree(graph)[::-1].copy()
        kept = loops.confined(graph.indptr, graph.indices, order, deadline)
        graph = graph.induced(np.flatnonzero(kept), deadline)
        alone = graph.degrees == 0
        taken.append(np.asarray(graph.labels)[alone])
        graph = graph.induced(np.flatnonzero(~alone), deadline)
        if len(graph) >= _WORTH_REPEATING * before:
            return np.concatenate(taken), graph


def clique_cover_sizes(graph: CSRGraph, deadline: Deadline) -> Iterator[int]:
    """Ever fewer cliques that hold everyone. An independent set has one member of each at most.

    Taking the users clique by clique never makes more cliques, and often fewer (Culberson).
    """
    order, random = _by_degree(graph), np.random.default_rng(1)
    for _ in range(min(_MOST_ROUNDS, 1 + _EDGES_TO_VISIT // (graph.edge_count + 1))):
        deadline.check()
        cliques = loops.clique_cover(graph.indptr, graph.indices, order)
        yield (count := int(cliques.max(initial=0)))
        order = np.argsort(random.permutation(count)[cliques - 1], kind="stable").astype(np.int32)


def _by_degree(graph: CSRGraph) -> np.ndarray:
    return np.argsort(graph.degrees, kind="stable").astype(np.int32)
