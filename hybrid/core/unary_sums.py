"""Sums in the order encoding, cut into additions of two integers each."""

from bisect import bisect_right
from collections import deque
from collections.abc import Iterable, Sequence
from math import prod
from typing import NamedTuple

from hybrid.core.gates import FALSE, Gates
from hybrid.core.integers import MOST_BITS, Integer

_ROUNDED_STEPS, _LEAST_UNIT = 64, 4

Term = tuple[int, Integer]


class _Part(NamedTuple):
    """A term, or a partial sum that is planned: the values that matter, and what it adds up."""

    values: list[int]
    term: Term | None = None
    halves: tuple["_Part", ...] = ()


def extremes(terms: Iterable[Term]) -> tuple[int, int]:
    """The least and the greatest value of a sum."""
    ends = [(a * x.low, a * x.high) if a > 0 else (a * x.high, a * x.low) for a, x in terms]
    return sum(low for low, _ in ends), sum(high for _, high in ends)


def negated(terms: Iterable[Term]) -> tuple[Term, ...]:
    return tuple((-factor, x) for factor, x in terms)


def require(gates: Gates, terms: Sequence[Term], bound: int, exactly: bool, when: int) -> bool:
    """Make the sum at most, or `exactly`, `bound`. False if that would exceed the allowance."""
    least, most = extremes(terms)
    if not all(x.unary for _, x in terms) or (most - least).bit_length() > MOST_BITS:
        return False
    leaves = [_Part(_values(term), term) for term in sorted(terms, key=lambda term: abs(term[0]))]
    allowance = gates.allowance(len(terms)) // (1 + exactly)
    # A balanced tree is a totalizer. A chain is smaller where the factors differ much.
    for chain in False, True:
        parts = _plan(leaves[::-1] if chain else leaves, bound, exactly, chain, allowance)
        if parts is not None:
            _add(
                gates, [_build(gates, part, exactly, when) for part in parts], bound, exactly, when
            )
            return True
    return False


def require_rounded(
    gates: Gates, terms: Sequence[Term], bound: int, exactly: bool, when: int
) -> None:
    """Add what follows for the terms rounded down to a coarse unit, as adders hardly propagate."""
    least, most = extremes(terms)
    if exactly and most - bound < bound - least:  # Of an equation, the half that says more.
        terms, bound, least = negated(terms), -bound, -most
    unit = (bound - least) // _ROUNDED_STEPS
    if unit < _LEAST_UNIT or not 4 <= len(terms) <= _ROUNDED_STEPS // 2:
        return
    steps, rounded = (bound - least) // unit, []
    for factor, x in terms:
        reaching = {}  # Each literal, and the most units that it means.
        for units in range(steps + 2):
            distance = -(-units * unit // abs(factor))
            literal = x.at_least(x.low + distance) if factor > 0 else x.at_most(x.high - distance)
            reaching[literal] = units
        reaching.pop(FALSE, None)
        rounded.append((1, Integer.of_order(gates, reaching)))
    require(gates, rounded, steps, False, when)


def _plan(
    leaves: list[_Part], bound: int, exactly: bool, chain: bool, allowance: int
) -> list[_Part] | None:
    """Three parts or fewer with the same sum, or None if they take too many clauses."""
    parts = deque(leaves)
    least, most = (sum(part.values[end] for part in parts) for end in (0, -1))
    while len(parts) > 3:
        a, b = parts.popleft(), parts.popleft()
        allowance -= len(a.values) * len(b.values)
        if allowance < 0:
            return None
        least -= a.values[0] + b.values[0]
        most -= a.values[-1] + b.values[-1]
        # Above `high` the others cannot make up for it, and below `low` they need not.
        low, high = bound - most, bound - least
        sums = {u + v for u in a.values for v in b.values}
        values = sorted({max(low, s) for s in sums if s <= high and (low <= s or not exactly)})
        merged = _Part(values or [high], halves=(a, b))
        least, most = least + merged.values[0], most + merged.values[-1]
        (parts.appendleft if chain else parts.append)(merged)
    clauses = prod(sorted(len(part.values) for part in parts)[:-1])
    return list(parts) if len(parts) < 3 or clauses <= allowance else None


def _build(gates: Gates, part: _Part, exactly: bool, when: int) -> Term:
    if part.term:
        return part.term
    # A chain can be too long for recursion.
    ordered, built = [part], dict[int, Term]()
    for each in ordered:
        ordered.extend(half for half in each.halves if half.halves)
    for each in reversed(ordered):
        total = Integer.among(gates, each.values)
        halves = [half.term or built[id(half)] for half in each.halves]
        _add(gates, [*halves, (-1, total)], 0, exactly, when)
        built[id(each)] = 1, total
    return built[id(part)]


def _add(gates: Gates, terms: Sequence[Term], bound: int, exactly: bool, when: int) -> None:
    terms = sorted(terms, key=lambda term: term[1].size)
    _at_most(gates, [_steps(term) for term in terms], bound, [-when])
    if exactly:
        _at_most(gates, [_steps(term) for term in negated(terms)], -bound, [-when])


def _at_most(
    gates: Gates, terms: list[tuple[list[int], list[int]]], bound: int, unless: list[int]
) -> None:
    """For each value that the first terms reach, forbid the last one to reach too far."""
    first, *rest = terms
    if len(rest) > 1:
        least = sum(values[0] for values, _ in rest)
        for value, reached in zip(*first, strict=True):
            _at_most(gates, rest, bound - value, [*unless, -reached])
            if value + least > bound:
                return
        return
    [(values, literals)] = rest
    forbidden = len(values)
    for value, reached in zip(*first, strict=True):
        if (index := bisect_right(values, bound - value)) < forbidden:
            forbidden = index
            gates.add([*unless, -reached, -literals[index]])


def _values(term: Term) -> list[int]:
    factor, x = term
    return [factor * value for value in (x.values if factor > 0 else reversed(x.values))]


def _steps(term: Term) -> tuple[list[int], list[int]]:
    """The term's values, ascending, and for each whether the term reaches it."""
    factor, x = term
    literals = x.order if factor > 0 else [x.order[0], *(-above for above in x.order[:0:-1])]
    return _values(term), literals
