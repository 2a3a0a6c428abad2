"""Shrinking: bound the answer from both sides, and drop the users who cannot improve on it.

A member of a group of K has K-1 friends in it, so lies in the (K-1)-core; and under any proper
colouring those friends show K-1 colours. Dropping users improves the next colouring and the
next guess, so the steps repeat while they pay. Nothing here ever lists pairs of strangers.
"""

from typing import Any

import numpy as np

from hybrid.clique.native.local_search import LocalSearch
from hybrid.clique.shrinking import degeneracy, heuristics
from hybrid.clique.shrinking.growing import grow_groups
from hybrid.clique.shrinking.kernel import Kernel
from hybrid.clique.shrinking.lagrangian import PieceBounds, near_helpers, user_bounds
from hybrid.clique.state import CliqueState
from hybrid.csr import CSRGraph
from hybrid.deadline import Deadline

SOURCE = "shrinking"

Steps = list[dict[str, Any]]

_WORTH_REPEATING = 0.8  # Go on while a round leaves under this fraction of the users.
_SMALL_EDGE_COUNT, _LARGE_EDGE_COUNT = 10_000, 200_000
_DENSE = 0.3
_STEPS_PER_USER = 4  # For each member by which the bound exceeds the best group.
_MOST_STEPS = 30_000


def shrink(graph: CSRGraph, state: CliqueState, *, guessing: bool = True) -> Kernel:
    """Move the state as far as no search can, and return what is left."""
    steps: Steps = state.stats.setdefault("shrinking", [])
    deadline, weights = state.deadline, state.question.weights
    graph = _prune_by_requirements(graph, None, state, steps)
    kernel = _first_kernel(graph, state, guessing, steps)
    improvable, searched_locally = True, not guessing
    grown = not (guessing and state.question.judge)
    while True:
        bounds, unit = kernel.colour_bounds()
        state.cap(int(bounds.max(initial=0)) * unit, SOURCE)
        steps.append({"step": "colouring", "bound": state.shown(state.bound)})
        if guessing and not state.settled:
            _guess(kernel, state, steps)
        if not (grown or state.settled) and (rules := state.question.rules):
            grown = True
            grow_groups(kernel, state, rules, SOURCE)
            steps.append({"step": "growing under the rules", "size": len(state.best or ())})
        if not (improvable or searched_locally or state.settled):
            searched_locally, cutoff = True, state.cutoff
            _offer(state, kernel, "local search", _local_search(kernel, state), steps)
            improvable = state.cutoff > cutoff
        if state.settled or not improvable:
            return kernel
        graph = prune(kernel, state.least_size, deadline, steps)
        graph = _prune_by_requirements(graph, kernel, state, steps)
        if state.settled:
            return kernel
        improvable = len(graph) < _WORTH_REPEATING * len(kernel.graph)
        if len(graph) < len(kernel.graph):
            kernel = Kernel(graph, deadline, weights)


def _first_kernel(graph: CSRGraph, state: CliqueState, guessing: bool, steps: Steps) -> Kernel:
    """Order only the users with enough friends.

    In a large graph, guess first among the most popular: a large clique there rules out the
    others by their degree alone, which is far cheaper than ordering them.
    """
    deadline, degrees = state.deadline, graph.degrees

    def among(least_degree: int) -> Kernel:
        (kept,) = (degrees >= least_degree).nonzero()
        left = graph if len(kept) == len(graph) else graph.induced(kept, deadline)
        return Kernel(left, deadline, state.question.weights)

    kernel = None
    large, unpopular = (_SMALL_EDGE_COUNT, 0.97) if _hasty(state) else (_LARGE_EDGE_COUNT, 0.9)
    if guessing and graph.edge_count > large:
        popular = int(np.searchsorted(np.bincount(degrees).cumsum(), unpopular * len(graph))) + 1
        if popular >= state.least_size:
            kernel = among(popular)
            _guess(kernel, state, steps)
            kernel = kernel if popular < state.least_size else None
    kernel = kernel or among(min(state.least_size - 1, len(graph)))
    left = len(kernel.users)
    steps.append({"step": "degree pruning", "removed": len(graph) - left, "left": left})
    return kernel


def prune(kernel: Kernel, size: int, deadline: Deadline, steps: Steps, small: int = 0) -> CSRGraph:
    """Drop users who are in no clique of `size`. Once only `small` are left, the core will do."""
    graph = kernel.graph
    kept = kernel.cores >= min(size - 1, len(graph))
    left = int(kept.sum())
    steps.append({"step": "core pruning", "removed": len(graph) - left, "left": left})
    if left > small:
        degeneracy.prune_by_colours(
            graph.indptr, graph.indices, kernel.colours, kept.view(np.uint8), size, deadline
        )
        before, left = left, int(kept.sum())
        steps.append({"step": "colour pruning", "removed": before - left, "left": left})
    return graph if left == len(graph) else graph.induced(np.flatnonzero(kept), deadline)


def _prune_by_requirements(
    graph: CSRGraph, coloured: Kernel | None, state: CliqueState, steps: Steps
) -> CSRGraph:
    """Drop who knows no helper; and, given a kernel that holds `graph`, whose bound is too low."""
    if not state.question.linear or not len(graph):
        return graph
    kept, users = near_helpers(graph, state), np.asarray(graph.labels)
    if coloured:
        colours = coloured.colours[np.searchsorted(coloured.users, users)]
        kept &= user_bounds(users, colours, state, SOURCE) > state.cutoff // state.question.step
    left = int(kept.sum())
    steps.append({"step": "requirement pruning", "removed": len(graph) - left, "left": left})
    return graph if left == len(graph) else graph.induced(np.flatnonzero(kept), state.deadline)


def _guess(kernel: Kernel, state: CliqueState, steps: Steps) -> None:
    _offer(state, kernel, "greedy", _greedy(kernel, state), steps)
    if state.question.linear and not state.settled:
        PieceBounds(kernel, state, SOURCE).guess()
        steps.append({"step": "priced guess", "size": len(state.best or ())})


def _offer(state: CliqueState, kernel: Kernel, step: str, group: list[int], steps: Steps) -> None:
    if group:
        state.guess(kernel.users[group].tolist(), SOURCE)
        steps.append({"step": step, "size": len(group)})


def _greedy(kernel: Kernel, state: CliqueState) -> list[int]:
    graph, bounds = kernel.graph, kernel.colour_bounds()[0]
    return heuristics.greedy(
        graph.indptr,
        graph.indices,
        kernel.order,
        (-bounds.astype(np.float32)).argsort(kind="stable").astype(np.int32),
        bounds,
        len(state.best or ()),
        _enough(kernel, state),
        (len(graph.indices) + 25_000) * (1 if _hasty(state) else 4),
        state.deadline,
    )


def _local_search(kernel: Kernel, state: CliqueState) -> list[int]:
    """It pays only on a dense graph, where proving is slow as well."""
    core = kernel.dense_core(_DENSE)
    if not state.question.plain or len(core) < max(1, state.least_size, len(kernel.users) / 2):
        return []
    walk = LocalSearch(kernel.cutter.starts, kernel.cutter.later, core)
    steps = _STEPS_PER_USER * len(core) * (state.bound - len(state.best or ()))
    found = walk.run(min(steps, _MOST_STEPS), _enough(kernel, state))
    return found if len(found) > len(state.best or ()) else []


def _hasty(state: CliqueState) -> bool:
    """Whether a guess that misses costs less than guessing thoroughly would."""
    return state.question.plain and state.question.original.edge_count <= _LARGE_EDGE_COUNT


def _enough(kernel: Kernel, state: CliqueState) -> int:
    return min(state.question.size or state.bound, len(kernel.users))
