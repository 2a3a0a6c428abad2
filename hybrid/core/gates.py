"""A formula with constants, whose gates are simplified and shared."""

from collections.abc import Hashable, Iterable
from typing import Any

from hybrid.encodings import small_bounds
from hybrid.encodings.cnf import CNF
from hybrid.limits import check_limit

# The constants are literals beyond every variable. They never reach a solver.
TRUE = 2**30 - 1
FALSE = -TRUE

MOST_UNARY_CLAUSES = 300_000
MOST_PAIRWISE = 12


def at_most_one(formula: CNF, literals: list[int], bound: int = 1) -> None:
    """Or none, with a `bound` of 0. A clause for each pair while they are few, else a ladder."""
    few = not bound or len(literals) <= MOST_PAIRWISE
    (small_bounds.pairwise if few else small_bounds.ladder)(formula, literals, bound)


class Gates(CNF):
    """No constraint may spend more than `unary_clauses` on unary encodings.

    An integer is unary if it has at most `unary_values` values, which by default follows from that.
    """

    def __init__(
        self,
        variable_count: int = 0,
        unary_clauses: int = MOST_UNARY_CLAUSES,
        unary_values: int = 0,
    ) -> None:
        super().__init__(variable_count)
        self._unary_clauses = unary_clauses
        self.unary_values = max(unary_values, self.allowance() // 4)
        self.shared: dict[Hashable, Any] = {}  # What has been built, by its description.

    def allowance(self, operands: int = 0) -> int:
        """The clauses that a constraint may cost in unary: more, the more there is to search."""
        return min(self._unary_clauses, max(10_000, 500 * operands**2))

    def add(self, clause: Iterable[int]) -> None:
        """Add a clause, unchecked, since millions pass through here."""
        literals = [literal for literal in clause if literal != FALSE]
        if TRUE not in literals:
            literals.append(0)
            self._literals.fromlist(literals)
            self._count += 1
            if not self._count & 0xFFF:
                check_limit("clauses", self._count, "the formula needs at least")

    def all_of(self, literals: Iterable[int]) -> int:
        """A literal that is true exactly when all of these are."""
        inputs = frozenset(literals) - {TRUE}
        if FALSE in inputs or any(-literal in inputs for literal in inputs):
            return FALSE
        if len(inputs) <= 1:
            return next(iter(inputs), TRUE)
        if inputs not in self.shared:
            gate = self.shared[inputs] = self.new_variable()
            self.extend([-gate, literal] for literal in inputs)
            self.add([gate, *(-literal for literal in inputs)])
        return self.shared[inputs]

    def any_of(self, literals: Iterable[int]) -> int:
        return -self.all_of(-literal for literal in literals)

    def differ(self, a: int, b: int) -> int:
        return self.any_of([self.all_of([a, -b]), self.all_of([-a, b])])

    def majority(self, a: int, b: int, c: int) -> int:
        a, b, c = sorted((a, b, c), key=abs, reverse=True)
        if abs(a) == TRUE:
            return self.any_of([b, c]) if a == TRUE else self.all_of([b, c])
        gate = self.new_variable()
        for x, y in (a, b), (a, c), (b, c):
            self.extend([[-x, -y, gate], [x, y, -gate]])
        return gate

    def no_greater(self, left: list[int], right: list[int]) -> int:
        """Whether one binary number is at most another. Bits come lowest first."""
        width, so_far = max(len(left), len(right)), TRUE
        for a, b in zip(padded(left, width), padded(right, width), strict=True):
            so_far = self.majority(-a, b, so_far)
        return so_far

    def equate(self, a: int, b: int, when: int = TRUE) -> None:
        if a != b:
            self.extend([[-when, -a, b], [-when, a, -b]])


def constant_bits(value: int, width: int = 0) -> list[int]:
    places = range(max(width, value.bit_length()))
    return [TRUE if value >> place & 1 else FALSE for place in places]


def padded(bits: list[int], width: int) -> list[int]:
    return bits + [FALSE] * (width - len(bits))
