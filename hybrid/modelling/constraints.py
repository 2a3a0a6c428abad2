"""An encoding as data, and its truth in a model. Nothing here encodes or searches.

prolog/modelling/pieces.pl numbers the atoms and the nested formulas from 1, in one series.
A literal is such a number, or its negative.
"""

from array import array
from collections.abc import Sequence
from itertools import compress, pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hybrid.errors import EngineError
from hybrid.limits import check_limit

Truth = NDArray[np.bool_]  # By number. The first entry is not used.


class Formula(NamedTuple):
    """`kind` is a connective, or `at_most`, `at_least` or `exactly` of the weights and `bound`."""

    kind: str
    literals: list[int]
    weights: list[int]
    bound: int

    def holds(self, truth: Sequence[bool]) -> bool:
        values = [truth[x] if x > 0 else not truth[-x] for x in self.literals]
        match self.kind:
            case "and":
                return all(values)
            case "or":
                return any(values)
            case "iff":
                return values[0] == values[1]
        total = sum(compress(self.weights, values))
        if self.kind == "exactly":
            return total == self.bound
        return total <= self.bound if self.kind == "at_most" else total >= self.bound

    def uses(self, sign: int) -> list[int]:
        """The literals that may have to be true, to make the formula true (1) or false (-1)."""
        if self.kind in ("and", "or"):
            return [sign * x for x in self.literals]
        if self.kind in ("iff", "exactly"):
            return [way * x for x in self.literals for way in (1, -1)]
        sign = sign if self.kind == "at_least" else -sign
        terms = zip(self.weights, self.literals, strict=True)
        return [sign * x if weight > 0 else -sign * x for weight, x in terms]


class Constraints:
    """The constraints of an encoding, in pieces. A piece's place is its rank in the order given.

    Attributes:
        size: the greatest number of an atom or a nested formula.
        clauses: their literals, with a zero after each clause.
        formulas: the other hard constraints, by place.
        nested: the formula that each number stands for, parts before wholes.
        soft: a weight, and the literal whose falsity costs that much.
        atoms: each atom's number, by its quoted text. Empty until `describe`.
        names: the quoted text of each name. Empty until `describe`.
        named: by place, which of the names a piece has. Empty until `describe`.
    """

    def __init__(self) -> None:
        self.size = 0
        self.clauses = array("i")
        self.formulas: dict[int, Formula] = {}
        self.nested: dict[int, Formula] = {}
        self.soft: list[tuple[int, int]] = []
        self.atoms: dict[str, int] = {}
        self.names: list[str] = []
        self.named: list[int] = []
        self._pieces = 0
        self._not_clauses: list[int] = []

    def extend(self, items: list[Any], size: int) -> None:
        """Take pieces from Prolog, each ended by a zero: literals, or else one tuple."""
        self.size = size
        try:
            literals = array("i", items)
        except TypeError:
            literals = array("i")
            for before, item in pairwise([0, *items]):
                if isinstance(item, tuple):
                    self._keep(self._pieces, *item)
                elif not isinstance(before, tuple):
                    literals.append(item)
                self._pieces += item == 0
        else:
            self._pieces += len(literals) - int(np.count_nonzero(literals))
        check_limit("clauses", self._pieces, "the encoding has at least")
        self.clauses += literals

    def _keep(self, place: int, role: int | str, *rest: Any) -> None:
        self._not_clauses.append(place)
        if role == "soft":
            self.soft.append(rest)
        elif isinstance(role, int):
            self.nested[role] = Formula(*rest)
        else:
            self.formulas[place] = Formula(*rest)

    def describe(self, atoms: list[tuple[str, int]], names: list[str], named: list[int]) -> None:
        self.atoms, self.names, self.named = dict(atoms), names, named

    def clear(self) -> None:
        vars(self).clear()

    def numbers(self) -> NDArray[np.intp]:
        """Those that the hard constraints mention."""
        mentioned = np.zeros(self.size + 1, bool)
        mentioned[np.abs(np.frombuffer(self.clauses, np.intc))] = True
        mentioned[[abs(x) for formula in self.formulas.values() for x in formula.literals]] = True
        return np.flatnonzero(mentioned[1:]) + 1

    def clause_places(self) -> NDArray[np.int_]:
        return np.delete(np.arange(self._pieces), self._not_clauses)

    def truth(self, atoms: Truth) -> Truth:
        """The truth of every number, given that of the atoms."""
        truth = atoms[: self.size + 1].copy()
        if not self.nested:
            return truth
        values = truth.tolist()
        for number, formula in self.nested.items():
            values[number] = formula.holds(values)
        return np.array(values)

    def broken(self, truth: Truth) -> list[int]:
        """The places of the hard constraints that do not hold."""
        literals = np.frombuffer(self.clauses, np.intc)
        # Negative indices count from the end. A zero, which ends a clause, is false.
        true = np.concatenate([[False], truth[1:], ~truth[:0:-1]])[literals]
        starts = np.append(0, np.flatnonzero(literals == 0) + 1)[:-1]
        false = ~np.logical_or.reduceat(true, starts)
        places = self.clause_places()[false].tolist() if false.any() else []
        values = truth.tolist()
        return sorted(places + [at for at, each in self.formulas.items() if not each.holds(values)])

    def cost(self, truth: Truth) -> int:
        return sum(weight for weight, x in self.soft if truth[abs(x)] != (x > 0))

    def verify(self, truth: Truth) -> None:
        if broken := self.broken(truth):
            raise EngineError(f"the solver's model does not verify: it breaks piece {broken[0]}")
