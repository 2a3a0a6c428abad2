"""A largest independent set, as the complement of a smallest vertex cover."""

from typing import Any, Unpack

import numpy as np

from hybrid.core.incumbent import Incumbent, stopping_early
from hybrid.cover.backends.catalogue import BACKENDS, Backend
from hybrid.cover.family import Family
from hybrid.cover.independent import shrinking
from hybrid.cover.solving import checked_settings
from hybrid.cover.state import CoverState, Settings
from hybrid.csr import CSRGraph
from hybrid.deadline import Deadline
from hybrid.errors import EngineError
from hybrid.formats.api import as_csr
from hybrid.options import SearchOptions, check_keywords, choose
from hybrid.progress import BEST_AND_BOUND, shown_in_notebooks
from hybrid.result import Result


@shown_in_notebooks(BEST_AND_BOUND)
def max_independent_set(graph: Any, **options: Unpack[SearchOptions]) -> Result:
    """A largest set of mutual strangers. The other users are a smallest vertex cover.

    The status is `optimal`; or `unknown` at a timeout, with the best set and an upper bound.

    Args:
        graph: a `Graph`, or anything that `as_graph` takes.
        options: `backend`, `timeout`, `shrink`, `jobs`, `encoding` and `solver`, as for
            `min_cover`; and `progress`, called with the best size and the upper bound.

    >>> max_independent_set([("ann", "bob"), ("bob", "cy")]).members
    ['ann', 'cy']
    """
    check_keywords(options, SearchOptions)
    deadline, backend = Deadline(options.get("timeout")), options.get("backend", "hybrid")
    method = choose(BACKENDS, backend, "backend")
    chosen: list[Any] = [options.get(name) for name in ("shrink", "jobs", "encoding", "solver")]
    settings = checked_settings(backend, *chosen)
    state = Incumbent[np.ndarray](len, maximise=True, progress=options.get("progress"))
    whole = None
    with stopping_early(lambda: _result(whole, state, backend, deadline), state):
        whole = as_csr(graph, deadline)
        _search(whole.by_number(), method, settings, state, deadline)
    return _result(whole, state, backend, deadline)


def _search(
    graph: CSRGraph, method: Backend, settings: Settings, state: Incumbent, deadline: Deadline
) -> None:
    """The engines cover the friendships that shrinking leaves."""
    state.prove(len(graph), "counting")
    taken, source = np.empty(0, np.int64), "shrinking" if graph.edge_count else "counting"
    if settings.shrink and graph.edge_count:
        state.offer(np.flatnonzero(shrinking.greedy_set(graph)), "greedy")
        taken, graph = shrinking.shrink(graph, deadline)
    left, most = np.asarray(graph.labels), len(taken) + len(graph)

    def take_complement(size: int, bound: int) -> None:
        if state.value is None or most - size > state.value:
            members = np.concatenate([taken, np.delete(left, cover.best)])
            state.offer(members, str(cover.source))
        state.prove(most - bound, str(cover.source))

    cover: Any = CoverState(None, take_complement)
    cover.stats = state.stats = {"users_left": len(graph), "friendships_left": graph.edge_count}
    if not graph.edge_count:
        cover.offer([], source)
    elif settings.shrink:
        cover.offer(np.flatnonzero(~shrinking.greedy_set(graph)), "greedy")
        for cliques in shrinking.clique_cover_sizes(graph, deadline):
            cover.prove(len(graph) - cliques, "clique cover")
            if cover.settled:
                break
    if not cover.settled:
        deadline.check()
        ends = np.column_stack(graph.pairs()).ravel()
        friendships = Family(np.arange(0, len(ends) + 1, 2), ends, len(graph))
        method.search(friendships, settings, cover, deadline)


def _result(graph: CSRGraph | None, state: Incumbent, backend: str, deadline: Deadline) -> Result:
    members = []
    if graph is not None and state.best is not None:
        best = np.flatnonzero(np.bincount(state.best.astype(np.int64)))
        friends_inside = Family(graph.indptr, graph.indices, len(graph)).hits(best)
        if friends_inside[best].any() or len(best) != state.value:
            raise EngineError(f"the {backend} backend's answer does not verify")
        members = graph.named(best)
    bound = None if graph is None else min(state.bound, len(graph))
    how = backend, state.settled_by, deadline.elapsed(), state.stats
    return Result(state.status, members, len(members), bound, *how)
