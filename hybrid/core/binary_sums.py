"""Sums in binary: add up the two sides, and compare them."""

from collections.abc import Sequence

from hybrid.core.gates import FALSE, TRUE, Gates, constant_bits, padded
from hybrid.core.unary_sums import Term
from hybrid.encodings.weighted import binary_sum


def require(gates: Gates, terms: Sequence[Term], bound: int, exactly: bool, when: int) -> None:
    """Make the sum at most, or `exactly`, `bound`."""
    if exactly:
        left, right = _sides(gates, terms, bound)
        width = max(len(left), len(right))
        for a, b in zip(padded(left, width), padded(right, width), strict=True):
            gates.equate(a, b, when)
    else:
        gates.add([-when, at_most(gates, terms, bound)])


def at_most(gates: Gates, terms: Sequence[Term], bound: int) -> int:
    """A literal that is true exactly when the sum is at most `bound`."""
    return gates.no_greater(*_sides(gates, terms, bound))


def _sides(gates: Gates, terms: Sequence[Term], bound: int) -> tuple[list[int], list[int]]:
    bound -= sum(factor * x.offset for factor, x in terms)
    left = _total(gates, tuple((a, x) for a, x in terms if a > 0), max(0, -bound))
    right = _total(gates, tuple((-a, x) for a, x in terms if a < 0), max(0, bound))
    return left, right


def _total(gates: Gates, terms: tuple[Term, ...], constant: int) -> list[int]:
    if not terms:
        return constant_bits(constant)
    if (terms, constant) not in gates.shared:
        weighted = [
            (factor << place, bit)
            for factor, x in terms
            for place, bit in enumerate(x.bits)
            if bit != FALSE
        ]
        gates.shared[terms, constant] = binary_sum(gates, [(constant, TRUE), *weighted])
    return gates.shared[terms, constant]
