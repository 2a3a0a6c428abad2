"""The one encoder of linear constraints, over integers or over literals.

A sum is encoded in unary, which propagates well, if the allowance permits; else in binary. Each
constraint takes a guard, `when`, and binds only while that literal is true.
"""

from collections import defaultdict
from collections.abc import Iterable
from math import gcd
from typing import NamedTuple, Self

from hybrid.core import binary_sums, unary_sums
from hybrid.core.gates import FALSE, TRUE, Gates
from hybrid.core.integers import Integer
from hybrid.core.unary_sums import Term, extremes, negated
from hybrid.encodings import CNF, cardinality

# Up to this size, an equation of two integers links their values one by one.
_MOST_LINKED = 40
# Up to this many literals, a count too large for a totalizer gets a sorting network.
_MOST_SORTED = 5000


class Linear(NamedTuple):
    """The sum of `terms` is `=`, `=<` or `\\=` to `bound`."""

    terms: tuple[Term, ...]
    relation: str
    bound: int

    @classmethod
    def of(cls, terms: Iterable[Term], relation: str, bound: int) -> Self:
        """The same constraint with no constants, no integer twice and no common factor."""
        factors: defaultdict[Integer, int] = defaultdict(int)
        for factor, x in terms:
            if x.size == 1:
                bound -= factor * x.low
            else:
                factors[x] += factor
        common = gcd(*factors.values()) or 1
        if bound % common and relation != "=<":
            return cls((), relation, 1)
        reduced = tuple((factor // common, x) for x, factor in factors.items() if factor)
        return cls(reduced, relation, bound // common)

    def negation(self) -> "Linear":
        if self.relation == "=<":
            return Linear(negated(self.terms), "=<", -self.bound - 1)
        return self._replace(relation="=" if self.relation == "\\=" else "\\=")


def require_linear(
    gates: Gates, terms: Iterable[Term], relation: str, bound: int, when: int = TRUE
) -> None:
    if when != FALSE:
        _require(gates, Linear.of(terms, relation, bound), when)


def require_sum(
    gates: Gates,
    terms: Iterable[tuple[int, int]],
    relation: str,
    bound: int,
    when: int = TRUE,
    encoding: str | None = None,
) -> None:
    """A pseudo-Boolean constraint over (coefficient, literal) pairs.

    If it only counts literals, the cardinality `encoding` that is named is used.
    """
    linear = Linear.of(over_literals(gates, terms), relation, bound)
    if encoding and _counts(linear) and not _plain_literal(linear):
        _require_count(gates, linear, when, encoding)
    else:
        _require(gates, linear, when)


def over_literals(gates: Gates, terms: Iterable[tuple[int, int]]) -> list[Term]:
    return [(coefficient, Integer.truth_of(gates, literal)) for coefficient, literal in terms]


def linear_literal(gates: Gates, terms: Iterable[Term], relation: str, bound: int) -> int:
    """A literal that is true exactly when the constraint holds."""
    linear = Linear.of(terms, relation, bound)
    if relation == "\\=":
        return -linear_literal(gates, *linear.negation())
    if literal := _plain_literal(linear):
        return literal
    if linear not in gates.shared:
        gates.shared[linear] = _reified(gates, linear)
    return gates.shared[linear]


def _reified(gates: Gates, linear: Linear) -> int:
    if linear.relation == "=<" and not all(x.unary for _, x in linear.terms):
        return binary_sums.at_most(gates, linear.terms, linear.bound)
    literal = gates.new_variable()
    _require(gates, linear, literal)
    _require(gates, linear.negation(), -literal)
    return literal


def _plain_literal(linear: Linear) -> int | None:
    """The literal of a constraint that its bounds decide, or that is about one integer."""
    terms, relation, bound = linear
    if relation == "\\=":
        literal = _plain_literal(linear.negation())
        return literal and -literal
    least, most = extremes(terms)
    if bound < least or (bound > most and relation == "="):
        return FALSE
    if most <= bound and (relation == "=<" or not terms):
        return TRUE
    if len(terms) > 1:
        return None
    [(sign, x)] = terms
    if relation == "=":
        return x.equals(sign * bound)
    return x.at_most(bound) if sign > 0 else x.at_least(-bound)


def _require(gates: Gates, linear: Linear, when: int) -> None:
    terms, relation, bound = linear
    if literal := _plain_literal(linear):
        gates.add([-when, literal])
    elif relation == "\\=":
        _require_unequal(gates, terms, bound, when)
    elif relation == "=" and len(terms) == 2 and all(x.size <= _MOST_LINKED for _, x in terms):
        _link_values(gates, terms, bound, when)
    elif unary_sums.require(gates, terms, bound, relation == "=", when):
        pass
    elif _counts(linear) and len(terms) <= _MOST_SORTED:
        _require_count(gates, linear, when, cardinality.DEFAULT_ENCODING)
    else:
        binary_sums.require(gates, terms, bound, relation == "=", when)
        unary_sums.require_rounded(gates, terms, bound, relation == "=", when)


def _counts(linear: Linear) -> bool:
    units = all(abs(factor) == 1 == x.high - x.low for factor, x in linear.terms)
    return units and linear.relation != "\\="


def _require_count(gates: Gates, linear: Linear, when: int, encoding: str) -> None:
    literals = [sign * x.at_least(x.high) for sign, x in linear.terms]
    require = cardinality.exactly if linear.relation == "=" else cardinality.at_most
    unguarded = CNF(gates.variable_count)
    require(unguarded, literals, linear.bound - extremes(linear.terms)[0], encoding)
    gates.variable_count = unguarded.variable_count
    gates.extend([-when, *clause] for clause in unguarded)


def _link_values(gates: Gates, terms: tuple[Term, ...], bound: int, when: int) -> None:
    for (a, x), (b, y) in terms, terms[::-1]:
        for value in x.values:
            gates.add([-when, -x.equals(value), _term_equals(b, y, bound - a * value)])
    if when == TRUE:
        unary_sums.require(gates, terms, bound, True, when)


def _require_unequal(gates: Gates, terms: tuple[Term, ...], bound: int, when: int) -> None:
    (a, x), *rest = sorted(terms, key=lambda term: term[1].size)
    if len(rest) == 1 and x.unary:
        for value in x.values:
            gates.add([-when, -x.equals(value), -_term_equals(*rest[0], bound - a * value)])
    elif len(rest) == 2 and x.size * rest[0][1].size <= gates.allowance() and rest[1][1].unary:
        (b, y), last = rest
        for u in x.values:
            for v in y.values:
                equal = _term_equals(*last, bound - a * u - b * v)
                gates.add([-when, -x.equals(u), -y.equals(v), -equal])
    else:
        below, above = gates.new_variables(2)
        gates.add([-when, below, above])
        require_linear(gates, terms, "=<", bound - 1, below)
        require_linear(gates, negated(terms), "=<", -bound - 1, above)


def _term_equals(factor: int, x: Integer, value: int) -> int:
    return FALSE if value % factor else x.equals(value // factor)
