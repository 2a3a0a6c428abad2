import numpy as np

class Search:
    """A search for cliques worth more than a cutoff. One thread at a time may use it.

    A clique is worth its size, or with `weights` their sum, which must fit 62 bits. With weights,
    `size` may ask for exactly that many members.
    """

    def __init__(self, weights: np.ndarray | None = None, size: int = 0) -> None: ...
    def load_rows(self, rows: list[int], members: list[int], candidates: list[int]) -> None:
        """Search for `members` and some `candidates`, who all know them.

        Both are places in `rows`, from 0, whose bits count from 1. Candidates are coloured in the
        order given, which for a `size` must be lightest first.
        """

    def load_pieces(
        self,
        starts: np.ndarray,
        later: np.ndarray,
        ranks: np.ndarray,
        roots: np.ndarray,
        bounds: np.ndarray,
    ) -> None:
        """Search each root with `later[starts[root]:starts[root + 1]]`, in order of their `ranks`.

        The roots descend by `bounds[root]`, and are searched while that is above the cutoff.
        """

    def run(self, cutoff: int, seconds: float) -> list[int] | None:
        """Go on for about that long, without the GIL, or until a clique beats `cutoff`."""

    def split(self) -> Search | None:
        """Give away about half of what is left: roots if there are any, and otherwise branches."""

    @property
    def finished(self) -> bool: ...
    def take_effort(self) -> dict[str, int]:
        """The `nodes`, `pieces` and `pieces_discarded` since the last call."""
