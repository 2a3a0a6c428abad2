"""A largest independent set, as the complement of a smallest vertex cover."""

from typing import Any, Unpack

import numpy as np

from hybrid.core.incumbent import stopping_early
from hybrid.cover.backends.catalogue import BACKENDS
from hybrid.cover.family import Family
from hybrid.cover.independent import shrinking
from hybrid.cover.solving import checked_settings
from hybrid.cover.state import CoverState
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
    search = _Search(options)
    with stopping_early(search.result, search.state):
        search.run(graph)
    return search.result()


class _Search:
    """The engines cover the friendships that shrinking leaves. This keeps the whole set."""

    def __init__(self, options: SearchOptions) -> None:
        self._deadline = Deadline(options.get("timeout"))
        self._backend, self._progress = options.get("backend", "hybrid"), options.get("progress")
        self._method = choose(BACKENDS, self._backend, "backend")
        chosen: list[Any] = [options.get(name) for name in ("shrink", "jobs", "encoding", "solver")]
        self._settings = checked_settings(self._backend, *chosen)
        self._graph: CSRGraph | None = None
        self.state = CoverState(None, self._note)
        self._taken = self._left = self._best = np.empty(0, np.int64)
        self._bound: int | None = None

    def run(self, value: Any) -> None:
        state, deadline = self.state, self._deadline
        whole = self._graph = as_csr(value, deadline)
        graph = whole.by_number()
        self._bound = len(graph)
        if self._settings.shrink:
            self._best = np.flatnonzero(shrinking.greedy_set(graph))
            self._taken, graph = shrinking.shrink(graph, deadline)
        self._left = np.asarray(graph.labels)
        state.add_effort({"users_left": len(graph), "friendships_left": graph.edge_count})
        if not graph.edge_count:
            state.offer([], "shrinking" if whole.edge_count else "counting")
        elif self._settings.shrink:
            state.offer(np.flatnonzero(~shrinking.greedy_set(graph)), "greedy")
            for cliques in shrinking.clique_cover_sizes(graph, deadline):
                state.prove(len(graph) - cliques, "clique cover")
                if state.settled:
                    break
        if not state.settled:
            deadline.check()
            self._method.search(_friendships(graph), self._settings, state, deadline)

    def result(self) -> Result:
        state, members = self.state, []
        if (graph := self._graph) is not None:
            self._update()
            inside = np.zeros(len(graph), bool)
            inside[self._best] = True
            friends_inside = Family(graph.indptr, graph.indices, len(graph)).hits(self._best)
            if friends_inside[inside].any() or len(self._best) > (self._bound or 0):
                raise EngineError(f"the {self._backend} backend's answer does not verify")
            members = graph.named(np.flatnonzero(inside))
        settled = len(members) == self._bound
        return Result(
            status="optimal" if settled else "unknown",
            members=members,
            size=len(members),
            bound=self._bound,
            backend=self._backend,
            settled_by=(state.source or "greedy") if settled else None,
            seconds=self._deadline.elapsed(),
            stats=state.stats,
        )

    def _update(self) -> None:
        """Turn the state's cover and lower bound into a set and an upper bound."""
        cover, most = self.state.best, len(self._taken) + len(self._left)
        if cover is not None:
            self._bound = most - self.state.bound
            if most - len(cover) > len(self._best):
                self._best = np.concatenate([self._taken, np.delete(self._left, cover)])

    def _note(self, *_: int) -> None:
        if self._progress:
            self._update()
            self._progress(len(self._best), self._bound)


def _friendships(graph: CSRGraph) -> Family:
    ends = np.column_stack(graph.pairs()).ravel()
    return Family(np.arange(0, len(ends) + 1, 2), ends, len(graph))
