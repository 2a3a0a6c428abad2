"""The pieces that are still to be searched: one for each root, the most promising first."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from hybrid.clique.scheduling.pieces import Piece, rows_among
from hybrid.clique.shrinking.kernel import Kernel
from hybrid.clique.shrinking.lagrangian import PieceBounds
from hybrid.clique.shrinking.relaxed import Multipliers
from hybrid.clique.state import CliqueState

_CORE_DENSITY = 0.25


class Batch(NamedTuple):
    """Pieces to search, and the roots that are done once they have been."""

    roots: list[int]
    pieces: list[Piece]


class Agenda:
    """Without shrinking, the cutting discards nothing but pieces with too few users."""

    def __init__(self, kernel: Kernel, state: CliqueState, shrinking: bool) -> None:
        self._kernel, self._state, self._shrinking = kernel, state, shrinking
        self._bounds, self._unit = kernel.colour_bounds() if shrinking else kernel.counting_bounds()
        self._lagrangian, order = None, kernel.order
        if shrinking and state.question.linear:
            self._lagrangian = PieceBounds(kernel, state, "shrinking")
            self._bounds = self._lagrangian.root_bounds()
        self._roots = order[np.argsort(-self._bounds[order], kind="stable")]
        self._done = np.zeros(len(order), bool)
        self._first_open = 0
        self.source = "shrinking" if shrinking else "counting"
        self.close([])

    def queue(self, *, backwards: bool = False) -> Iterator[int]:
        """Each root that is still open when its turn comes."""
        roots = self._roots[: np.count_nonzero(self._bounds > self._cutoff())]
        for root in (roots[::-1] if backwards else roots).tolist():
            if not self._done[root] and self._bounds[root] > self._cutoff():
                yield root

    def batch(self, queue: Iterator[int], count: int) -> Batch | None:
        """Up to `count` more pieces, or None when the queue is empty."""
        batch, discarded = Batch([], []), []
        for seen, root in enumerate(queue):
            if not seen & 0x3F:
                self._state.deadline.check()
            if piece := self._cut(root):
                batch.roots.append(root)
                batch.pieces.append(piece)
                if len(batch.roots) >= count:
                    break
            else:
                discarded.append(root)
        self._state.add_effort({"pieces": len(batch.roots), "pieces_discarded": len(discarded)})
        self.close(discarded)
        return batch if batch.roots else None

    def core_batch(self) -> Batch | None:
        """The dense end of the order as one piece, in which a solver can learn across roots."""
        core = self._kernel.dense_core(_CORE_DENSITY)
        still_open = np.count_nonzero(~self._done[core] & (self._bounds[core] > self._cutoff()))
        # Where the relaxation has closed most roots, it will also make the other pieces small.
        if still_open <= (len(core) / 2 if self._lagrangian else 0):
            return None
        self._state.add_effort({"pieces": 1})
        piece = self._piece(core.tolist(), self._kernel.cutter.rows(core), {}, rooted=False)
        return Batch(core.tolist(), [piece] if piece else [])

    def close(self, roots: list[int]) -> None:
        """Note that these roots hold no better group, and lower the bound to match."""
        self._done[roots] = True
        while self._first_open < len(self._roots):
            root = self._roots[self._first_open]
            if not self._done[root]:
                self._state.cap(int(self._bounds[root]) * self._unit, self.source)
                return
            self._first_open += 1
        self._state.refute(self.source)

    def newly_done(self, batch: Batch) -> list[int]:
        """Take from a batch the roots that were finished elsewhere; give their original numbers."""
        done = [root for root in batch.roots if self._done[root]]
        batch.roots[:] = [root for root in batch.roots if not self._done[root]]
        return self._kernel.users[done].tolist()

    def _cutoff(self) -> int:
        """The state's cutoff, in the unit of the bounds."""
        return self._state.cutoff // self._unit

    def _cut(self, root: int) -> Piece | None:
        size, cutter = self._state.least_size, self._kernel.cutter
        if cutter.later_counts[root] + 1 < size:
            return None
        if self._lagrangian:
            reduced = self._lagrangian.cut(root)
            return reduced and self._piece(*reduced)
        cut = cutter.cut(root, size if self._shrinking else 0)
        return cut and self._piece(*cut, {})

    def _piece(
        self, numbers: list[int], rows: list[int], multipliers: Multipliers, rooted: bool = True
    ) -> Piece | None:
        users, state = self._kernel.users[numbers].tolist(), self._state
        question = state.question
        if question.plain:
            return Piece(users, rows, rooted)
        if question.value(users) <= state.cutoff:
            return None
        requirements = rows_among(question.requirements, users, multipliers)
        return Piece(
            users, rows, rooted, question.weights_of(users), requirements, state.least_size
        )
