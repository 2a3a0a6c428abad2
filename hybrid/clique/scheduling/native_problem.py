"""A plain or weighted question in the compiled search's terms, and its answers in the state's."""

import numpy as np

from hybrid.clique.native.search import Search
from hybrid.clique.native.weights import UNWEIGHTED, machine_weights
from hybrid.clique.shrinking import degeneracy
from hybrid.clique.shrinking.kernel import Kernel
from hybrid.clique.state import CliqueState

SOURCE = "native"

# Weighing a group again takes as long as an exact engine does over some nodes.
_MANY_FALSE_POSITIVES, _NODES_A_FALSE_POSITIVE = 500, 20


class TooCoarse(Exception):
    """In machine integers, most of the groups that look better are not."""


class NativeProblem:
    """The included users know everyone, so with weights they are left out, and added afterwards.

    Attributes:
        weights: each user's weight in machine integers, or None.
        size: with weights, how many members are wanted besides the included; otherwise None.
        replaceable: whether to raise `TooCoarse`, as an exact engine can take over.
    """

    def __init__(self, kernel: Kernel, state: CliqueState, shrinking: bool) -> None:
        self.kernel, self.state, self._shrinking = kernel, state, shrinking
        self.weights: np.ndarray | None = None
        self.size: int | None = None
        self.replaceable = False
        self._base, self._machine, self._false_positives = 0, UNWEIGHTED, 0
        question = state.question
        if question.weights:
            if question.included:
                others = np.flatnonzero(~np.isin(kernel.users, question.included))
                graph = kernel.graph.induced(others, state.deadline)
                self.kernel = Kernel(graph, state.deadline, question.weights)
            units = question.weights.units[self.kernel.users]
            most = int(self.kernel.cores.max(initial=0)) + 1
            self._machine = machine_weights(units, most)
            self.weights = self._machine.multiples
            self._base = question.value(question.included)
            if question.size is not None:
                self.size = question.size - len(question.included)

    @property
    def cutoff(self) -> int:
        return self.machine_value(self.state.cutoff)

    @property
    def too_coarse(self) -> bool:
        """Whether most of the weights are lost in rounding, beside a huge one."""
        if self.weights is None or self._machine.unit == 1:
            return False
        units = np.array(self.state.question.weights_of(self.kernel.users.tolist()), object)
        return bool(2 * (units[units > 0] < self._machine.unit).sum() > np.count_nonzero(units))

    def machine_value(self, value: int) -> int:
        return self._machine.cutoff(value - self._base)

    def search(self, kernel: Kernel) -> Search:
        """A search of every piece of `kernel`, which is this one in any order."""
        self.state.deadline.check()
        cutter, bounds = kernel.cutter, self._bounds(kernel)
        self.state.cap(self._base + self._machine.bound(int(bounds.max(initial=0))), SOURCE)
        roots = kernel.order[np.argsort(-bounds[kernel.order], kind="stable")]
        if self.size == 0:
            roots = roots[:0]
        # Pieces are coloured from the end of the kernel's order, or for a size, lightest first.
        order = kernel.order[::-1]
        if self.size and self.weights is not None:
            order = np.argsort(self.weights, kind="stable")
        ranks = np.empty(len(order), np.int32)
        ranks[order] = np.arange(len(order))
        search = Search(self.weights, self.size or 0)
        search.load_pieces(cutter.starts, cutter.later, ranks, roots, bounds)
        return search

    def note(self, search: Search, found: list[int] | None) -> None:
        """Take what a slice of a search gave."""
        self.state.add_effort(search.take_effort())
        if not found:
            return
        cutoff = self.state.cutoff
        self.offer(found)
        self._false_positives += self.state.cutoff == cutoff
        many = max(_MANY_FALSE_POSITIVES, self.state.stats["nodes"] / _NODES_A_FALSE_POSITIVE)
        if self.replaceable and self._machine.unit > 1 and self._false_positives > many:
            raise TooCoarse

    def offer(self, clique: list[int]) -> None:
        """Take a clique of the kernel, if it is large enough."""
        if len(clique) >= (self.size or 0):
            members = self.state.question.part_of(self.kernel.users[clique].tolist())
            self.state.offer(members, SOURCE)

    def _bounds(self, kernel: Kernel) -> np.ndarray:
        """The most that each root's cliques can be worth, in machine integers."""
        if self.weights is None:
            return (kernel.colour_bounds() if self._shrinking else kernel.counting_bounds())[0]
        if self._shrinking:
            graph, deadline = kernel.graph, self.state.deadline
            return degeneracy.colour(
                graph.indptr, graph.indices, kernel.order, self.weights, deadline
            )[1]
        return (kernel.cutter.later_counts + 1) * self.weights.max(initial=0)
