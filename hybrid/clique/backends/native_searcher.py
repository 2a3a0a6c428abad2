"""The compiled search as a searcher of pieces, for an executor's workers."""

from collections.abc import Callable, Iterator
from functools import partial

from hybrid.clique.native.small import SmallSearch
from hybrid.clique.question import Question
from hybrid.clique.scheduling.pieces import Piece, Request, Setting

_SLICE_SECONDS = 0.1


def native_searcher(question: Question) -> Callable[[Setting], "NativeSearcher"]:
    if question.weights:
        return partial(NativeSearcher, question.size, question.included)
    return partial(NativeSearcher, None, [])


class NativeSearcher:
    """`size` and `included` are those of a weighted question. The included know everyone."""

    def __init__(self, size: int | None, included: list[int], setting: Setting) -> None:
        self._size = None if size is None else size - len(included)
        self._included, self._nodes = included, 0

    def improve(self, piece: Piece, request: Request) -> Iterator[list[int] | None]:
        users, weights = piece.users, piece.weights or [1] * len(piece.users)
        others = [place for place, user in enumerate(users) if user not in self._included]
        if len(others) + len(self._included) > len(users):
            return
        base = sum(weights) - sum(weights[place] for place in others)
        if self._size == 0:
            yield from [self._included] * (base > request.cutoff)
            return
        rooted = piece.rooted and others[:1] == [0]
        search = SmallSearch(
            piece.rows, piece.weights, among=others, size=self._size or 0, rooted=rooted
        )
        while not search.finished:
            found = search.run(request.cutoff - base, _SLICE_SECONDS)
            self._nodes += search.take_nodes()
            if found is not None:
                yield [*self._included, *(users[place] for place in found)]
            elif not search.finished:
                yield None

    def take_effort(self) -> dict[str, float]:
        nodes, self._nodes = self._nodes, 0
        return {"nodes": nodes}
