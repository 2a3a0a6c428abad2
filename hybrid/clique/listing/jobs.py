"""Listing the maximal cliques of pieces, inside a worker.

A job yields lists of cliques, or counts, and then None to ask for the next pieces.
"""

import time
from collections.abc import Callable, Generator, Iterable, Iterator
from itertools import combinations
from typing import Any

from hybrid.clique.scheduling.pieces import members
from hybrid.core.gates import Gates
from hybrid.core.linear import require_sum
from hybrid.core.session import Session
from hybrid.engines import prolog

# [users, rows, outsiders], as prolog/maximal_cliques.pl describes them.
ListingPiece = list[list[int]]
Lister = Callable[[list[ListingPiece], int, bool, str], Iterable[Any]]

_FLUSH_SECONDS = 0.02


def list_pieces(
    lister: Lister, min_size: int, counting: bool, solver: str
) -> Generator[Any, list[ListingPiece], None]:
    while True:
        pieces = yield None
        for part in lister(pieces, min_size, counting, solver):  # noqa: UP028
            yield part


def in_prolog(pieces: list[ListingPiece], size: int, counting: bool, solver: str) -> Iterable[Any]:
    prolog.load("maximal_cliques")
    predicate = "maximal_clique_tally" if counting else "maximal_clique"
    goal = f"hybrid_maximal_cliques:{predicate}(Pieces, Size, Result)"
    results = (answer["Result"] for answer in prolog.solutions(goal, Pieces=pieces, Size=size))
    return results if counting else _bundled(results)


def in_sat(pieces: list[ListingPiece], size: int, counting: bool, solver: str) -> Iterable[Any]:
    bundles = _bundled(group for piece in pieces for group in _models(piece, size, solver))
    return map(len, bundles) if counting else bundles


def _models(piece: ListingPiece, min_size: int, solver_name: str) -> Iterator[list[int]]:
    users, rows, outsiders = piece
    everyone = (2 << len(users)) - 2
    cnf, variables = Gates(len(users)), range(1, len(users) + 1)
    cnf.add([1])
    cnf.extend([-a, -b] for a, b in combinations(variables, 2) if not rows[a - 1] >> b & 1)
    # Maximal: everyone is a member, or a stranger to one.
    cnf.extend(members(everyone & ~row) for row in rows + outsiders)
    if min_size > 1:
        require_sum(cnf, [(-1, variable) for variable in variables], "=<", -min_size)
    with Session(cnf, solver_name) as session:
        models = session.models(lambda model: [-x for x in model.true_variables(len(users))])
        for model in filter(None, models):
            yield [users[variable - 1] for variable in model.true_variables(len(users))]


def _bundled(groups: Iterable[list[int]]) -> Iterator[list[list[int]]]:
    """Bundles that start at one group and double, so that the first answers come at once."""
    bundle: list[list[int]] = []
    size, sent = 1, time.monotonic()
    for group in groups:
        bundle.append(group)
        if len(bundle) >= size or time.monotonic() - sent > _FLUSH_SECONDS:
            yield bundle
            bundle, size, sent = [], min(2 * size, 4096), time.monotonic()
    if bundle:
        yield bundle
