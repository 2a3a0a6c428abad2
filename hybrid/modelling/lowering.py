"""Adding an encoding's constraints to a formula, through the shared encoders."""

from array import array
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from hybrid.core.gates import TRUE, Gates, at_most_one
from hybrid.core.linear import require_sum
from hybrid.core.session import Model, Steps
from hybrid.encodings import ENCODINGS
from hybrid.modelling.constraints import Constraints, Formula, Truth
from hybrid.options import choose

_CLAUSES_A_SLICE = 50_000


class Lowering:
    """`variables` has a literal of `gates` for each number. Those that it lacks get new ones.

    To make two encodings share atoms, fill it in before `add`. `encoding` is for the
    cardinalities that it can express. With a `sign` of -1 an atom is a negated variable, so a
    solver that tries true first leaves most atoms false.
    """

    def __init__(self, gates: Gates, encoding: str | None = None, sign: int = 1) -> None:
        self._sign = sign
        self.gates, self._encoding = gates, encoding
        self._largest = choose(ENCODINGS, encoding, "encoding").largest_k if encoding else None
        self.variables: dict[int, int] = {}
        self._table: NDArray[np.intc] = np.zeros(1, np.intc)

    def add(self, constraints: Constraints, guards: Sequence[int] | int = TRUE) -> Steps[None]:
        """Add the hard constraints, each binding while its guard is true.

        `guards` is one literal for all, or a selector for each of `constraints.names`.
        """
        self._allocate(constraints.size)
        clauses = np.frombuffer(constraints.clauses, np.intc)
        yield from self._add_clauses(constraints, clauses, guards)
        # A nested formula is tied to its variable only in the directions in which it is used.
        used = set(np.unique(clauses).tolist()) if constraints.nested else set()
        used.update(sign * x for _, x in constraints.soft for sign in (1, -1))
        for place, formula in constraints.formulas.items():
            guard = guards if isinstance(guards, int) else guards[constraints.named[place]]
            self._require(formula, True, guard)
            if constraints.nested:
                used.update(formula.uses(1))
            yield
        for number, formula in reversed(constraints.nested.items()):
            for sign in 1, -1:
                if sign * number in used:
                    self._require(formula, sign > 0, self.literal(sign * number))
                    used.update(formula.uses(sign))
            yield

    def literal(self, x: int) -> int:
        return self.variables[x] if x > 0 else -self.variables[-x]

    def verified_truth(self, constraints: Constraints, model: Model) -> Truth:
        """What a model of the formula makes of the atoms, and so of the nested formulas."""
        values = np.zeros(max(self.gates.variable_count, len(model)) + 1, bool)
        values[1 : len(model) + 1] = np.array(model, np.intc) > 0
        truth = constraints.truth(values[np.abs(self._table)] != (self._table < 0))
        constraints.verify(truth)
        return truth

    def _allocate(self, size: int) -> None:
        numbers = range(len(self._table), size + 1)
        new = [number for number in numbers if number not in self.variables]
        literals = (self._sign * x for x in self.gates.new_variables(len(new)))
        self.variables.update(zip(new, literals, strict=True))
        self._table = np.append(self._table, np.array([*map(self.literal, numbers)], np.intc))

    def _add_clauses(
        self, constraints: Constraints, clauses: NDArray[np.intc], guards: Sequence[int] | int
    ) -> Steps[None]:
        literals = np.concatenate([self._table, -self._table[:0:-1]])[clauses]
        if not isinstance(guards, int):
            names = np.array(constraints.named, int)[constraints.clause_places()]
            unless = -np.array(guards, np.intc)[names]
            literals = np.insert(literals, np.flatnonzero(clauses == 0), unless)
        elif guards != TRUE:
            literals = np.insert(literals, np.flatnonzero(clauses == 0), -guards)
        ends = np.flatnonzero(literals == 0)[_CLAUSES_A_SLICE::_CLAUSES_A_SLICE]
        for part in np.split(literals, ends + 1):
            self.gates._extend_flat(array("i", part.tobytes()))
            yield

    def _require(self, formula: Formula, value: bool, when: int) -> None:
        kind, numbers, weights, bound = formula
        literals = [self.literal(x) for x in numbers]
        if kind == "iff":
            self.gates.equate(literals[0], literals[1] if value else -literals[1], when)
        elif kind in ("and", "or"):
            literals = literals if value else [-x for x in literals]
            if (kind == "or") == value:
                self.gates.add([-when, *literals])
            else:
                self.gates.extend([-when, x] for x in literals)
        elif kind == "at_least" and value and bound == 1 and set(weights) == {1}:
            self.gates.add([-when, *literals])
        elif kind == "exactly" and not value:
            below, above = self.gates.new_variables(2)
            self.gates.add([-when, below, above])
            self._require(formula._replace(kind="at_least"), False, below)
            self._require(formula._replace(kind="at_most"), False, above)
        elif kind == "exactly":
            self._sum(weights, literals, "=", bound, when)
        elif (kind == "at_most") == value:
            self._sum(weights, literals, "=<", bound - (not value), when)
        else:
            self._sum([-w for w in weights], literals, "=<", -bound - (not value), when)

    def _sum(
        self, weights: list[int], literals: list[int], relation: str, bound: int, when: int
    ) -> None:
        encoding = self._encoding
        if (bound == 0 or (bound == 1 and not encoding)) and set(weights) == {1}:
            self._at_most_one(literals, bound, when)
            if relation == "=" and bound:
                self.gates.add([-when, *literals])
            return
        if self._largest and not _within(self._largest, weights, relation, bound):
            encoding = None
        terms = zip(weights, literals, strict=True)
        require_sum(self.gates, terms, relation, bound, when, encoding)

    def _at_most_one(self, literals: list[int], bound: int, when: int) -> None:
        """Most cardinalities are of this kind, and the general encoder takes long to plan them."""
        gates = self.gates if when == TRUE else Gates(self.gates.variable_count)
        at_most_one(gates, literals, bound)
        if gates is not self.gates:
            self.gates.variable_count = gates.variable_count
            self.gates.extend([-when, *clause] for clause in gates)


def _within(largest: int, weights: list[int], relation: str, bound: int) -> bool:
    """Whether an encoding that counts no further than `largest` can express this sum."""
    most = bound + weights.count(-1)
    least = most if relation == "=" else 0
    units = all(abs(weight) == 1 for weight in weights)
    return units and most <= largest and (least <= 1 or len(weights) - least <= largest)
