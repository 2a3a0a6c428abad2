"""The `sat` backend's searcher: one incremental solver for each piece, run in short slices."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from hybrid.clique.backends.colour_formula import ColourFormula
from hybrid.clique.constraints.rules import refusal
from hybrid.clique.scheduling.pieces import Piece, Request, Row, Setting, members
from hybrid.core.gates import TRUE
from hybrid.core.session import Session
from hybrid.deadline import Deadline
from hybrid.encodings import CNF
from hybrid.query.database import Database

_SURROGATE_BITS = 8
_EFFORT = ("variables", "clauses", "conflicts", "load_seconds")


class SatSearcher:
    def __init__(self, setting: Setting) -> None:
        self._setting = setting
        self._effort: Counter[str] = Counter()

    def improve(self, piece: Piece, request: Request) -> Iterator[list[int] | None]:
        clock, cutoff, users = Deadline(), request.cutoff, piece.users
        friends = [set(), *(set(members(row)) for row in piece.rows)]
        rows = piece.requirements or []
        formula = ColourFormula(friends, cutoff, piece.weights, rows, piece.least)
        surrogate = _surrogate_row(piece, cutoff) if any(row.multiplier for row in rows) else None
        if surrogate:
            formula.require(surrogate)
        if piece.rooted:
            formula.cnf.add([1])
        refine = judging(formula.cnf, self._setting.database, users, friends)
        with Session(formula.cnf, self._setting.solver, refine) as session:
            session.flush()
            if surrogate:
                costs = zip(surrogate.users, surrogate.coefficients, strict=True)
                session.prefer(user if cost < 0 else -user for user, cost in costs)
            self._effort.update({"load_seconds": clock.elapsed()})
            counted = Counter[str]()
            # A model needs no clause against it, since the cutoff rises to its value.
            for model in session.models(lambda _: [TRUE]):
                self._count(session, counted)
                yield model and [users[user - 1] for user in model.true_variables(len(users))]
                if request.cutoff > cutoff:
                    formula.demand(cutoff := request.cutoff)
                while request.done:
                    if (root := request.done.pop()) in users:
                        # A finished root can only be in a better group with an earlier friend.
                        user = users.index(root) + 1
                        formula.cnf.add([-user, *(each for each in friends[user] if each < user)])
            self._count(session, counted)

    def take_effort(self) -> dict[str, float]:
        return {name: self._effort.pop(name, 0) for name in _EFFORT}

    def _count(self, session: Session, counted: Counter[str]) -> None:
        """Add the session's effort beyond what is `counted` already."""
        more = Counter(session.effort()) - counted
        self._effort += more
        counted += more


def _surrogate_row(piece: Piece, cutoff: int) -> Row:
    """The sum of "worth more than `cutoff`" and each row times its multiplier.

    A solver cannot add rows up by itself. In this sum of reduced costs, few are negative.
    """
    scale, multipliers = piece.whole_multipliers()
    costs = [-scale * weight for weight in piece.weights or [1] * len(piece.users)]
    limit = -scale * (cutoff + 1)
    for row, multiplier in zip(piece.requirements or (), multipliers, strict=True):
        limit += multiplier * row.limit
        for user, coefficient in zip(row.users, row.coefficients, strict=True):
            costs[user - 1] += multiplier * coefficient
    # Rounding down keeps it true, and its encoding small.
    unit = (max(map(abs, costs)) >> _SURROGATE_BITS) + 1
    return Row(list(range(1, len(costs) + 1)), [cost // unit for cost in costs], limit // unit)


def judging(
    cnf: CNF, database: Database | None, users: list[Any], friends: Sequence[set[int]]
) -> Callable[[Callable[[int], bool]], bool] | None:
    """The rules as lazy constraints: a refusal adds a clause that every accepted group meets."""
    if not database:
        return None

    def refuses(holds: Callable[[int], bool]) -> bool:
        chosen = list(filter(holds, range(1, len(friends))))
        if not (verdict := refusal(database, [users[variable - 1] for variable in chosen])):
            return False
        rule, culprits = verdict
        clause = [-variable for variable in chosen if users[variable - 1] in culprits]
        if rule == "acceptable":  # That says nothing of larger groups.
            clause += set(range(1, len(friends))).intersection(*(friends[each] for each in chosen))
        cnf.add(clause)
        return True

    return refuses
