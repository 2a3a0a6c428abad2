"""The `prolog` backend's searcher: it hands pieces to Prolog, and the answers back."""

from collections.abc import Iterator

from hybrid.clique.scheduling.pieces import Piece, Request, Setting
from hybrid.engines import prolog


class PrologSearcher:
    def __init__(self, setting: Setting) -> None:
        prolog.load("branch_and_bound")
        self._database = setting.database
        # The first call of a goal costs a thousand inferences that are no part of a search.
        list(self._plain(Piece([0, 1], [4, 2]), Request(2)))
        self._counted = prolog.inferences()

    def improve(self, piece: Piece, request: Request) -> Iterator[list[int] | None]:
        search = self._plain if piece.requirements is None else self._constrained
        for numbers in search(piece, request):
            yield [piece.users[number - 1] for number in numbers] or None

    def take_effort(self) -> dict[str, float]:
        before, self._counted = self._counted, prolog.inferences()
        return {"inferences": self._counted - before}

    def _plain(self, piece: Piece, request: Request) -> Iterator[list[int]]:
        goal = "hybrid_branch_and_bound:rooted_clique(Rows, Size, Members)"
        while answer := prolog.once(goal, Rows=piece.rows, Size=request.cutoff + 1):
            yield answer["Members"]

    def _constrained(self, piece: Piece, request: Request) -> Iterator[list[int]]:
        """Better groups, and now and then an empty one: a pause, to learn of a higher cutoff."""
        prolog.load("constrained")
        goal = (
            "hybrid_constrained:better_group("
            "Rows, Weights, Requirements, Least, Scale-Multipliers, Rules, Result)"
        )
        scale, multipliers = piece.whole_multipliers()
        inputs = {
            "Rows": piece.rows,
            "Weights": piece.weights or [1] * len(piece.users),
            "Requirements": [[r.users, r.coefficients, r.limit] for r in piece.requirements or ()],
            "Least": piece.least,
            "Scale": scale,
            "Multipliers": multipliers,
        }
        if self._database:
            names = self._database.graph.named(piece.users)
            groups = self._database.results(goal, Rules=names, **inputs)
        else:
            groups = (answer["Result"] for answer in prolog.solutions(goal, Rules="none", **inputs))
        prolog.must("hybrid_constrained:set_cutoff(Cutoff)", Cutoff=request.cutoff)
        for group in groups:
            yield group
            prolog.must("hybrid_constrained:set_cutoff(Cutoff)", Cutoff=request.cutoff)
