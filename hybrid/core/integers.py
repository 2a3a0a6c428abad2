"""A finite-domain variable in the order, direct and binary encodings.

Each encoding is made when a constraint first asks for it, and tied to those made before.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from itertools import groupby, pairwise
from typing import Self

from hybrid.core.gates import FALSE, MOST_PAIRWISE, TRUE, Gates, constant_bits
from hybrid.encodings import small_bounds
from hybrid.errors import LimitError

MOST_BITS = 64

Ranges = Sequence[Sequence[int]]


class Integer:
    """An integer in `ranges`, which are ascending, disjoint pairs of inclusive bounds."""

    def __init__(self, gates: Gates, ranges: Ranges) -> None:
        self.gates, self.ranges = gates, ranges
        self.low, self.high = ranges[0][0], ranges[-1][1]
        if (self.high - self.low).bit_length() > MOST_BITS:
            raise LimitError(f"a domain spans more than 2^{MOST_BITS} values")
        self.size = sum(high - low + 1 for low, high in ranges)
        self.unary = self.size <= gates.unary_values
        # The bits count from here. Counting from 0 saves an addition, if it costs one bit at most.
        self.offset = 0 if self.size > 2 and 0 <= self.low <= self.high // 2 else self.low
        self._order: list[int] = []
        self._direct: dict[int, int] = {}

    @classmethod
    def between(cls, gates: Gates, low: int, high: int) -> Self:
        return cls(gates, [(low, high)])

    @classmethod
    def among(cls, gates: Gates, values: Iterable[int]) -> Self:
        """An integer that is unary however many values it has."""
        integer = cls(gates, [(value, value) for value in sorted(values)])
        integer.unary = True
        return integer

    @classmethod
    def of_order(cls, gates: Gates, values: dict[int, int]) -> Self:
        """An integer that is at least each of the rising values while its literal holds."""
        integer = cls.among(gates, values.values())
        integer._order = list(values)
        return integer

    @classmethod
    def truth_of(cls, gates: Gates, literal: int) -> Self:
        """1 if `literal` is true, or else 0."""
        if abs(literal) == TRUE:
            return cls.among(gates, [int(literal == TRUE)])
        integer = cls.between(gates, 0, 1)
        integer.identify(literal)
        return integer

    def identify(self, literal: int) -> None:
        """Make this integer, which is 0 or 1, the truth of `literal`."""
        if self.size == 2 and not self._order:
            self._order = [TRUE, literal]
        else:
            self.gates.equate(self.equals(1), literal)

    @cached_property
    def values(self) -> list[int]:
        return [value for low, high in self.ranges for value in range(low, high + 1)]

    def __contains__(self, value: int) -> bool:
        index = bisect_right(self.ranges, value, key=lambda pair: pair[0])
        return index > 0 and value <= self.ranges[index - 1][1]

    @property
    def order(self) -> list[int]:
        """For each of `values`, whether this is at least that."""
        if not self._order:
            self._order = [TRUE, *(self.gates.new_variable() for _ in range(self.size - 1))]
            self.gates.extend([lower, -higher] for lower, higher in pairwise(self._order))
            self._tie_order_to_direct()
        return self._order

    @cached_property
    def bits(self) -> list[int]:
        """The distance from `offset` in binary, lowest bit first."""
        span = self.high - self.offset
        if self.size <= 2:
            return [self.order[-1] if bit == TRUE else FALSE for bit in constant_bits(span)]
        bits = self.gates.new_variables(span.bit_length())
        if self.unary:
            self._tie_to_order(bits)
        else:
            self.gates.add(self._bits_within(bits, low, high) for low, high in self.ranges)
        return bits

    def at_least(self, value: int) -> int:
        if not self.low < value <= self.high:
            return TRUE if value <= self.low else FALSE
        if self.unary:
            return self.order[bisect_left(self.values, value)]
        return self.gates.no_greater(constant_bits(value - self.offset), self.bits)

    def at_most(self, value: int) -> int:
        return -self.at_least(value + 1)

    def within(self, low: int, high: int) -> int:
        if low == high:
            return self.equals(low)
        return self.gates.all_of([self.at_least(low), self.at_most(high)])

    def equals(self, value: int) -> int:
        if value in self._direct:
            return self._direct[value]
        if value not in self:
            return FALSE
        if self.unary and 2 < self.size <= MOST_PAIRWISE:
            self._make_direct()
        else:
            self._direct[value] = self.gates.all_of(-other for other in self.avoiding(value))
        return self._direct[value]

    def avoiding(self, value: int) -> list[int]:
        """A clause that says this is not `value`, which is in the domain."""
        if value in self._direct:
            return [-self._direct[value]]
        if self.unary:
            return [self.at_most(value - 1), self.at_least(value + 1)]
        wanted = value - self.offset
        return [-bit if wanted >> place & 1 else bit for place, bit in enumerate(self.bits)]

    def fixing(self, value: int) -> list[int]:
        """Literals that together say this is `value`."""
        return [-literal for literal in self.avoiding(value)] if value in self else [FALSE]

    def leaning(self, up: bool) -> list[int]:
        """The values of the literals made so far that put this at its greatest, or its least."""
        end = self.high if up else self.low
        literals = self._order if self.unary else self.bits
        direct = (x if value == end else -x for value, x in self._direct.items())
        return [*(x if up else -x for x in literals), *direct]

    def reader(self) -> Callable[[Callable[[int], bool]], int]:
        """A function that finds this integer's value, given which literals hold."""
        if not self.unary:
            places = list(enumerate(self.bits))
            return lambda holds: self.offset + sum(holds(bit) << place for place, bit in places)
        if self._direct and not self._order:
            return lambda holds: next(v for v, literal in self._direct.items() if holds(literal))
        order = self.order
        return lambda holds: self.values[bisect_left(order, True, key=lambda x: not holds(x)) - 1]

    def _make_direct(self) -> None:
        literals = self.gates.new_variables(self.size)
        self._direct = dict(zip(self.values, literals, strict=True))
        self.gates.add(literals)
        small_bounds.pairwise(self.gates, literals, 1)
        self._tie_order_to_direct()

    def _tie_order_to_direct(self) -> None:
        if self._order and self._direct:
            steps = pairwise([*self._order, FALSE])
            for equal, (reached, passed) in zip(self._direct.values(), steps, strict=True):
                self.gates.extend([[-equal, reached], [-equal, -passed], [equal, -reached, passed]])

    def _tie_to_order(self, bits: list[int]) -> None:
        """A clause for each run of values over which a bit stays the same."""
        order = [*self.order, FALSE]
        for place, bit in enumerate(bits):
            start = 0
            for is_set, run in groupby((value - self.offset) >> place & 1 for value in self.values):
                end = start + len(list(run))
                self.gates.add([-order[start], order[end], bit if is_set else -bit])
                start = end

    def _bits_within(self, bits: list[int], low: int, high: int) -> int:
        above = self.gates.no_greater(constant_bits(low - self.offset), bits)
        below = self.gates.no_greater(bits, constant_bits(high - self.offset))
        return self.gates.all_of([above, below])
