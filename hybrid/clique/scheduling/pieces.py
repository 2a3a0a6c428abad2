"""What crosses to a worker and back when a tuned backend searches, and the worker's loop."""

from collections.abc import Generator, Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple, Protocol

if TYPE_CHECKING:  # A worker for plain questions starts sooner without numpy.
    from hybrid.clique.constraints.requirements import Requirements
    from hybrid.query.database import Database

_MULTIPLIER_STEPS = 4096


class Row(NamedTuple):
    """The `coefficients` of those `users` who are members must add up to `limit` at most.

    `multiplier` is the Lagrange multiplier that shrinking found for it, or 0.
    """

    users: list[int]
    coefficients: list[int]
    limit: int
    multiplier: Fraction = Fraction(0)


class Piece(NamedTuple):
    """A small graph to search, whose users count from 1 in all its sets.

    Attributes:
        users: the original numbers, in the order for the search.
        rows: each user's friends, as an integer with those bits set.
        rooted: whether only the groups with the first user in them are wanted.
        weights: each user's weight, if the question has weights.
        requirements: the rows that its users could break; None for a plain question.
        least: no smaller group meets the requirements.
    """

    users: list[int]
    rows: list[int]
    rooted: bool = True
    weights: list[int] | None = None
    requirements: list[Row] | None = None
    least: int = 0

    def whole_multipliers(self) -> tuple[int, list[int]]:
        """A scale for the weights that is fine enough for the multipliers, and them on it."""
        rows = self.requirements or []
        scale = _MULTIPLIER_STEPS * max((abs(c) for r in rows for c in r.coefficients), default=1)
        return scale, [int(row.multiplier * scale) for row in rows]


class Setting(NamedTuple):
    """What stays the same for a whole search. `database` holds the rules that judge groups."""

    solver: str
    database: "Database | None"


@dataclass
class Request:
    """Search `pieces` for groups worth over `cutoff`; skip those rooted in `done`."""

    cutoff: int
    pieces: list[Piece] = field(default_factory=list)
    done: list[int] = field(default_factory=list)


class Update(NamedTuple):
    """A better group if there is one, whether the pieces are finished, and the effort since."""

    group: list[int] | None
    finished: bool
    effort: dict[str, float]


class Searcher(Protocol):
    def __init__(self, setting: Setting) -> None: ...

    def improve(self, piece: Piece, request: Request) -> Iterator[list[int] | None]:
        """Groups worth more than `request.cutoff`, which rises meanwhile; None is just a pause."""

    def take_effort(self) -> dict[str, float]:
        """The effort since the last call."""


def search_pieces(
    kind: type[Searcher], setting: Setting, request: Request
) -> Generator[Update, Request, None]:
    """The job of a worker. After a report that it has finished, it expects more pieces.

    Its first report says that it has loaded.
    """
    if setting.database:
        setting.database.load()
    searcher = kind(setting)
    news = yield Update(None, False, {})
    request.cutoff, request.done = news.cutoff, request.done + news.done
    while True:
        for piece in request.pieces:
            for group in searcher.improve(piece, request):
                news = yield Update(group, False, searcher.take_effort())
                request.cutoff = news.cutoff
                request.done += news.done
        request = yield Update(None, True, searcher.take_effort())


def rows_among(
    requirements: "Requirements", users: list[int], multipliers: Mapping[int, Fraction]
) -> list[Row]:
    """The rows that some of `users` could break, with those numbered from 1."""
    if not requirements:
        return []
    among, numbers = requirements.among(users)
    rows = {
        row: Row([], [], int(among.limits[row]), multipliers.get(numbers[row], Fraction(0)))
        for row in among.breakable().nonzero()[0].tolist()
    }
    entries = among.owners.tolist(), among.rows.tolist(), among.coefficients.tolist()
    for user, row, coefficient in zip(*entries, strict=True):
        if row in rows:
            rows[row].users.append(user + 1)
            rows[row].coefficients.append(coefficient)
    return list(rows.values())


def members(bits: int) -> list[int]:
    """The numbers in a set that is held as an integer."""
    return [number for number, bit in enumerate(reversed(bin(bits))) if bit == "1"]
