"""Combinatorial constraints, other than circuits and those for scheduling."""

from collections import defaultdict
from itertools import chain, combinations, pairwise, product

from hybrid.core.gates import TRUE, Gates, at_most_one
from hybrid.core.integers import Integer
from hybrid.core.linear import linear_literal, require_linear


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
        at_most_one(gates, literals)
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


def automaton(
    gates: Gates, xs: list[Integer], source: int, sinks: list[int], steps: list[list[int]]
) -> None:
    """A literal for each state at each place, and for each step that can lead on to a sink."""
    layers, reached = [], {source}
    for x in xs:
        layers.append([step for step in steps if step[0] in reached and step[1] in x])
        reached = {after for _, _, after in layers[-1]}
    reached &= set(sinks)
    for layer in reversed(layers):
        layer[:] = [step for step in layer if step[2] in reached]
        reached = {before for before, _, _ in layer}
    states = {source: TRUE}
    for x, layer in zip(xs, layers, strict=True):
        following = {after: gates.new_variable() for after in sorted({step[2] for step in layer})}
        taken = [gates.all_of([states[before], x.equals(value)]) for before, value, _ in layer]
        gates.extend([-t, following[step[2]]] for t, step in zip(taken, layer, strict=True))
        values = {value: x.equals(value) for value in (x.values if x.unary else ())}
        for column, literals in enumerate([states, values, following]):
            supports = defaultdict(list)
            for literal, step in zip(taken, layer, strict=True):
                supports[step[column]].append(literal)
            gates.extend([-literal, *supports[key]] for key, literal in literals.items())
        states = following


def lex_chain(gates: Gates, rows: list[list[Integer]]) -> None:
    for earlier, later in pairwise(rows):
        tied = TRUE
        for x, y in zip(earlier, later, strict=False):
            require_linear(gates, [(1, x), (-1, y)], "=<", 0, tied)
            tied = gates.all_of([tied, linear_literal(gates, [(1, y), (-1, x)], "=<", 0)])
