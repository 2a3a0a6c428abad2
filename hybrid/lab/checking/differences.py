"""Finding a solution that one encoding admits and another forbids, without listing any.

SAT looks for a model of the one under which the other's Skolem functions break a constraint. If
other values of the auxiliary atoms would have done, those refine the functions. Runs in a worker.
"""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

from hybrid.core.gates import FALSE, TRUE, Gates
from hybrid.core.minimising import Objective, least
from hybrid.core.session import Session, Steps, finish
from hybrid.lab.checking.skolem import Circuit, components, pieces_of
from hybrid.modelling.constraints import Constraints, Formula, Truth
from hybrid.modelling.lowering import Lowering

_CORE_CONFLICTS = 1000
_LONG_SUM = 16


class Difference(NamedTuple):
    """The `true` atoms of a solution, the `names` that forbid it, and the literals `to_blame`."""

    lost: bool
    true: list[str]
    names: list[str]
    to_blame: list[str]


class _Side:
    """An encoding in a solver. An atom that it never mentions is false or, with `free`, free."""

    def __init__(self, data: Constraints, atoms: Sequence[str], free: bool, named: bool) -> None:
        self.data, self.gates = data, Gates()
        self.session, self.lowering = Session(self.gates), Lowering(self.gates, sign=-1)
        self.selectors = list(self.gates.new_variables(len(data.names) * named))
        finish(self.lowering.add(data, self.selectors if named else TRUE))
        self.variables = self.lowering.variables
        self.literals = {
            atom: self.variables[data.atoms[atom]]
            if atom in data.atoms
            else (-self.gates.new_variable() if free else FALSE)
            for atom in atoms
        }

    def truth(self) -> Truth:
        return self.lowering.verified_truth(self.data, self.session.model)


def difference(
    own: Constraints, reference: Constraints, atoms: Sequence[str], free: bool, both_ways: bool
) -> Difference | None:
    """How they differ on `atoms`. The two directions take turns, since either may be hard."""
    searches = [_admitted(own, reference, atoms, free, lost=False)]
    searches += [_admitted(reference, own, atoms, free, lost=True)] * both_ways
    while searches:
        for search in searches[:]:
            try:
                next(search)
            except StopIteration as stop:
                if stop.value:
                    return stop.value
                searches.remove(search)
    return None


def least_cost(data: Constraints, atoms: Sequence[str]) -> tuple[int, list[str]] | None:
    """The optimum, and those of `atoms` that are true in a model that has it."""
    side = _Side(data, atoms, False, False)
    with side.session as session:
        costs = [(weight, -side.lowering.literal(x)) for weight, x in data.soft]
        objective = Objective.total(side.gates, costs)
        if not finish(session.solve()):
            return None
        finish(least(session, objective))
        true = [atom for atom, x in side.literals.items() if session.model.holds(x)]
        return data.cost(side.truth()), true


def _admitted(
    lax: Constraints, strict: Constraints, atoms: Sequence[str], free: bool, lost: bool
) -> Steps[Difference | None]:
    """A solution of `lax` that `strict` forbids."""
    side, judge = _Side(lax, atoms, free, False), None
    session, gates = side.session, side.gates

    def solution() -> dict[str, bool]:
        side.truth()
        return {atom: session.model.holds(x) for atom, x in side.literals.items()}

    with session:
        for atom in () if free else (each for each in atoms if each not in strict.atoms):
            if (yield from session.solve([side.literals[atom]])):
                return Difference(lost, [a for a, true in solution().items() if true], [], [atom])
        given = {strict.atoms[a]: x for a, x in side.literals.items() if a in strict.atoms}
        stated = {_key(piece, side.variables, lax) for piece in pieces_of(lax)} - {None}
        # Stated again as counters, long sums share their gates with the other's Skolem functions.
        counters = Circuit(gates, lax, side.variables)
        for piece in lax.formulas.values() if len(given) < len(strict.atoms) else ():
            if len(piece.weights) >= _LONG_SUM:
                gates.add([counters.holds(piece)])
        first, refined = (Circuit(gates, strict, dict(given)) for _ in range(2))
        for pieces, choices in components(strict, given):
            first.choose(choices, lambda _: False)
            failures: list[int] = []  # One for each refinement: that it too breaks a piece.
            for piece in pieces:
                if _key(piece, first.values, strict) in stated:
                    continue
                is_clause = piece.kind == "or"
                ways = map(first.literal, piece.literals) if is_clause else [first.holds(piece)]
                broken = [-x for x in ways]
                while (yield from session.solve(broken + failures)):
                    judge = judge or _Side(
                        strict, [a for a in atoms if a in strict.atoms], free, True
                    )
                    if found := (yield from _verdict(judge, solution(), lost)):
                        return found
                    refined.choose(choices, judge.truth().__getitem__)
                    failures.append(-gates.all_of([refined.holds(each) for each in pieces]))
                    yield
    return None


def _verdict(judge: _Side, solution: dict[str, bool], lost: bool) -> Steps[Difference | None]:
    """Why the judge forbids it. If it does not, its model has values for its auxiliary atoms."""
    fixed = {x if solution[atom] else -x: atom for atom, x in judge.literals.items()}
    if (yield from judge.session.solve([*fixed, *judge.selectors])):
        return None
    core = set((yield from judge.session.minimal_core(_CORE_CONFLICTS)))
    names = [name for name, x in zip(judge.data.names, judge.selectors, strict=True) if x in core]
    to_blame = ["-" * (not solution[atom]) + atom for x, atom in fixed.items() if x in core]
    return Difference(lost, [atom for atom, true in solution.items() if true], names, to_blame)


def _key(piece: Formula, values: dict[int, int], data: Constraints) -> Hashable:
    """Equal for a constraint that both encodings state, which needs no proof. None if nested."""
    if any(abs(x) in data.nested for x in piece.literals):
        return None
    literals = [values[x] if x > 0 else -values[-x] for x in piece.literals]
    terms = zip(literals, piece.weights or [1] * len(literals), strict=True)
    return piece.kind, piece.bound, *sorted(terms)
