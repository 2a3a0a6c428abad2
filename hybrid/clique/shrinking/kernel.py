"""The part of the graph that is left to search, in smallest-last order."""

import copy
from functools import cached_property

import numpy as np

from hybrid.clique.constraints.weights import Weights
from hybrid.clique.shrinking import degeneracy
from hybrid.clique.shrinking.cutter import Cutter
from hybrid.csr import CSRGraph
from hybrid.deadline import Deadline

_LARGEST_CORE = 2000


class Kernel:
    """A graph labelled by the users' original numbers.

    Every clique has an earliest member in `order`, its *root*, and lies among that user's later
    friends. Those are few even for a celebrity, because the least connected users come first.
    """

    def __init__(self, graph: CSRGraph, deadline: Deadline, weights: Weights | None = None) -> None:
        self.graph = graph
        self.users = np.asarray(graph.labels)
        self.order, self.cores = degeneracy.smallest_last(graph.indptr, graph.indices, deadline)
        self._deadline, self._weights = deadline, weights

    def reordered(self, order: np.ndarray) -> "Kernel":
        """The same graph with other roots and pieces."""
        kernel = copy.copy(self)
        kernel.order = order
        for name in ("cutter", "_colouring"):
            vars(kernel).pop(name, None)
        return kernel

    @cached_property
    def cutter(self) -> Cutter:
        return Cutter(self.graph.indptr, self.graph.indices, self.order, self._deadline)

    @property
    def colours(self) -> np.ndarray:
        return self._colouring[0]

    def colour_bounds(self) -> tuple[np.ndarray, int]:
        """Bounds on each root's cliques from the colours of its later friends, and their unit."""
        return self._colouring[1:]

    def counting_bounds(self) -> tuple[np.ndarray, int]:
        """The same from merely counting them."""
        return self.cutter.later_counts + 1, self._weights.heaviest if self._weights else 1

    def dense_core(self, density: float, most: int = _LARGEST_CORE) -> np.ndarray:
        """The longest tail of the order in which that fraction of the pairs are friends."""
        tail = self.order[::-1][:most]
        sizes = np.arange(1, len(tail) + 1)
        edges = np.cumsum(self.cutter.later_counts[tail])
        size = sizes[edges >= density * sizes * (sizes - 1) / 2].max(initial=0)
        return self.order[len(self.order) - size :]

    @cached_property
    def _colouring(self) -> tuple[np.ndarray, np.ndarray, int]:
        weights, unit = None, 1
        if self._weights:
            weights, unit = self._weights.coarse[self.users], self._weights.step
        graph = self.graph
        return *degeneracy.colour(
            graph.indptr, graph.indices, self.order, weights, self._deadline
        ), unit
