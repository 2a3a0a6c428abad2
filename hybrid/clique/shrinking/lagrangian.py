"""Shrinking by the requirements: pruning, bounding and guessing by Lagrangian relaxation."""

from typing import NamedTuple

import numpy as np

from hybrid.clique.native.search import Search
from hybrid.clique.native.small import best_clique
from hybrid.clique.shrinking import degeneracy
from hybrid.clique.shrinking.kernel import Kernel
from hybrid.clique.shrinking.relaxed import Multipliers, Relaxed, RelaxedPiece
from hybrid.clique.state import CliqueState
from hybrid.csr import CSRGraph

_GUESSES = 16
_FIRST_PIECES, _ARCS_A_PIECE = 32, 30_000  # Colouring so many arcs costs as much as one piece.
_SIZE_NODES, _EXACT_NODES = 5_000, 200_000
_SCARCEST_ROWS = 8
_SCARCE_REACH = 3  # Helpers with that many friendships for each user know nearly everyone.


class ReducedPiece(NamedTuple):
    """What is left of a piece, in the kernel's numbers, and each row's multiplier."""

    numbers: list[int]
    rows: list[int]
    multipliers: Multipliers


def near_helpers(graph: CSRGraph, state: CliqueState) -> np.ndarray:
    """Who helps, or knows someone who helps, in each of the scarcest short rows."""
    near = np.ones(len(graph), bool)
    if not len(state.question.requirements.short):
        return near
    state.deadline.check()
    among, _ = state.question.requirements.among(graph.labels)
    helping = among.coefficients < 0
    degrees = graph.degrees[among.owners[helping]]
    reach = np.bincount(among.rows[helping], degrees + 1, minlength=len(among))
    scarce = among.short[reach[among.short] < _SCARCE_REACH * len(graph)]
    for _, helpers, _ in among.helpers(scarce[np.argsort(reach[scarce])[:_SCARCEST_ROWS]]):
        reached = np.zeros(len(graph), bool)
        for helper in state.deadline.watch(helpers[near[helpers]].tolist()):
            reached[graph.row(helper)] = reached[helper] = True
        near &= reached
    return near


def user_bounds(
    users: np.ndarray, colours: np.ndarray, state: CliqueState, source: str
) -> np.ndarray:
    """Cap the state, and bound the groups with each of `users` in them, in coarse units."""
    relaxed = Relaxed(state, users, colours, np.zeros(len(state.question.requirements)))
    state.cap(relaxed.bound(), source)
    return np.full(len(users), -1) if state.settled else relaxed.user_bounds()


class PieceBounds:
    """The pieces of a kernel. Each starts from the last one's multipliers."""

    def __init__(self, kernel: Kernel, state: CliqueState, source: str) -> None:
        self._kernel, self._state, self._source = kernel, state, source
        self._multipliers = np.zeros(len(state.question.requirements))
        self._plain_bounds = kernel.colour_bounds()[0]
        self._roots = np.argsort(-self._plain_bounds, kind="stable")
        self._ranks = np.argsort(kernel.order[::-1]).astype(np.int32)
        self._sizes = kernel.counting_bounds()[0]

    def guess(self) -> None:
        """Look for good groups in a few of the pieces with the highest colouring bounds."""
        self._sweep(self._plain_bounds.copy(), self._roots[:_GUESSES])

    def root_bounds(self) -> np.ndarray:
        """Bound each piece and guess there, so that the search can start with the best of them."""
        kernel, state = self._kernel, self._state
        bounds = user_bounds(kernel.users, kernel.colours, state, self._source)
        bounds = np.minimum(bounds, self._plain_bounds)
        if state.question.judge:  # Then few guesses pass, and most of the pieces would stay open.
            return bounds
        roots, count = self._open(bounds, self._roots), _FIRST_PIECES
        while len(roots) and not state.settled:
            self._sweep(bounds, roots[:count])
            bounds = np.minimum(bounds, self._colour_bounds())
            roots = self._open(bounds, roots[count:])
            count = max(2 * count, len(kernel.graph.indices) // _ARCS_A_PIECE)
        return bounds

    def cut(self, root: int) -> ReducedPiece | None:
        """The root's piece, less those in no better group; None if it has no such group."""
        piece = self._examine(root)[1]
        if not (piece and piece.probe() and self._may_hold_reduced_clique(piece)):
            return None
        kept = piece.kept()
        return ReducedPiece(kept.tolist(), self._kernel.cutter.rows(kept), piece.multipliers())

    def _open(self, bounds: np.ndarray, roots: np.ndarray) -> np.ndarray:
        return roots[bounds[roots] > self._state.cutoff // self._state.question.step]

    def _sweep(self, bounds: np.ndarray, roots: np.ndarray) -> None:
        state, step = self._state, self._state.question.step
        for root in roots.tolist():
            if not state.settled and bounds[root] > state.cutoff // step:
                bounds[root] = min(int(bounds[root]), -(-self._examine(root)[0] // step))

    def _colour_bounds(self) -> np.ndarray:
        """Bound all the roots in one pass, at the multipliers that suited the last piece."""
        kernel, graph = self._kernel, self._kernel.graph
        relaxed = Relaxed(self._state, kernel.users, kernel.colours, self._multipliers)
        reduced = relaxed.reduced_weights()
        # Only the friends who add something need colours.
        arcs = np.flatnonzero((reduced.multiples > 0)[graph.indices])
        indptr, weights = np.searchsorted(arcs, graph.indptr), np.maximum(reduced.multiples, 0)
        _, sums = degeneracy.colour(
            indptr, graph.indices[arcs], kernel.order, weights, self._state.deadline
        )
        sums = sums + reduced.multiples - weights
        return relaxed.coarse(reduced.constant + reduced.unit * sums)

    def _examine(self, root: int) -> tuple[int, RelaxedPiece | None]:
        """A bound on the root's piece, after guessing there; and the piece, if it is still open."""
        state, kernel = self._state, self._kernel
        if not (self._may_hold_size(root) and (cut := kernel.cutter.cut(root, state.least_size))):
            return -1, None
        piece = RelaxedPiece(state, kernel.users, *cut, self._multipliers)
        cutoff, bound = None, state.bound
        while cutoff != state.cutoff and bound > state.cutoff:
            cutoff, bound = state.cutoff, min(bound, piece.bound())
            if bound >= 0:  # Multipliers that show a piece to be impossible suit no other.
                piece.copy_multipliers(self._multipliers)
            if bound > cutoff and (group := piece.dive()):
                state.guess(group, self._source)
        return bound, piece if bound > state.cutoff else None

    def _may_hold_size(self, root: int) -> bool:
        """False if a short plain search shows that the piece has no clique that is large enough."""
        state, cutter, search, nodes = self._state, self._kernel.cutter, Search(), 0
        roots = np.array([root], np.int32)
        search.load_pieces(cutter.starts, cutter.later, self._ranks, roots, self._sizes)
        while not search.finished and nodes < _SIZE_NODES:
            state.deadline.check()
            if search.run(min(state.least_size - 1, len(self._sizes)), 0) is not None:
                return True
            nodes += search.take_effort()["nodes"]
        return not search.finished

    def _may_hold_reduced_clique(self, piece: RelaxedPiece) -> bool:
        """The Lagrangian bound again, with an exact clique in place of the colouring."""
        state, reduced = self._state, piece.reduced_weights()
        best = best_clique(
            piece.rows,
            reduced.multiples.tolist(),
            cutoff=reduced.cutoff(piece.target),
            nodes=_EXACT_NODES,
            deadline=state.deadline,
        )
        if best.members is not None:
            state.guess(piece.group_with(best.members), self._source)
        return not best.finished or max(best.value, 0) > reduced.cutoff(piece.target)
