"""Combinatorial constraints. CLP(FD) itself takes `cumulative` and `automaton` to pieces."""

from collections import defaultdict
from itertools import chain, combinations, pairwise, product

from hybrid.core.gates import TRUE, Gates
from hybrid.core.integers import Integer
from hybrid.core.linear import linear_literal, require_linear
from hybrid.encodings import small_bounds

_MOST_PAIRWISE = 12


def all_different(gates: Gates, xs: list[Integer]) -> None:
    unary, binary = [x for x in xs if x.unary], [x for x in xs if not x.unary]
    for x, y in chain(combinations(binary, 2), product(binary, unary)):
        require_linear(gates, [(1, x), (-1, y)], "\\=", 0)
    takers = defaultdict(list)
    for x in unary:
        for value in x.values:
            takers[value].append(x.equals(value))
    if len(takers) < len(unary):  # Resolution would take exponential time to see it.
        gates.add([])
    for literals in takers.values():
        few = len(literals) <= _MOST_PAIRWISE
        (small_bounds.pairwise if few else small_bounds.ladder)(gates, literals, 1)
        if len(takers) == len(unary):
            gates.add(literals)


def element(gates: Gates, index: Integer, items: list[Integer], x: Integer) -> None:
    chosen = [(index.equals(place), item) for place, item in enumerate(items, 1) if place in index]
    for literal, item in chosen:
        require_linear(gates, [(1, item), (-1, x)], "=", 0, literal)
    if x.unary and x.size * len(chosen) <= gates.allowance(len(chosen)):
        for value in x.values:
            gates.add([-x.equals(value), *(literal for literal, item in chosen if value in item)])


def table(gates: Gates, xs: list[Integer], rows: list[list[int]]) -> None:
    rows = [row for row in rows if len(row) == len(xs) and all(map(Integer.__contains__, xs, row))]
    selectors = gates.new_variables(len(rows))
    gates.add(selectors)
    for column, x in enumerate(xs):
        supports = defaultdict(list)
        for selector, row in zip(selectors, rows, strict=True):
            supports[row[column]].append(selector)
            gates.add([-selector, x.equals(row[column])])
        for value in x.values if x.unary else supports:
            gates.add([-x.equals(value), *supports.get(value, ())])


def global_cardinality(
    gates: Gates, xs: list[Integer], keys: list[int], counts: list[Integer]
) -> None:
    for key, count in zip(keys, counts, strict=True):
        takers = [(1, Integer.truth_of(gates, x.equals(key))) for x in xs]
        require_linear(gates, [*takers, (-1, count)], "=", 0)
    require_linear(gates, [(1, count) for count in counts], "=", len(xs))  # Implied, and a help.


def serialized(gates: Gates, starts: list[Integer], durations: list[int]) -> None:
    for (x, x_takes), (y, y_takes) in combinations(zip(starts, durations, strict=True), 2):
        x_first = gates.new_variable()
        require_linear(gates, [(1, x), (-1, y)], "=<", -x_takes, x_first)
        require_linear(gates, [(1, y), (-1, x)], "=<", -y_takes, -x_first)


def lex_chain(gates: Gates, rows: list[list[Integer]]) -> None:
    for earlier, later in pairwise(rows):
        tied = TRUE
        for x, y in zip(earlier, later, strict=False):
            require_linear(gates, [(1, x), (-1, y)], "=<", 0, tied)
            tied = gates.all_of([tied, linear_literal(gates, [(1, y), (-1, x)], "=<", 0)])
