"""Weighted sums as a network of adders: weak in propagation, but small whatever the weights."""

from collections import defaultdict, deque
from collections.abc import Iterable
from itertools import combinations, product

from hybrid.encodings.cnf import CNF


def binary_sum(cnf: CNF, terms: Iterable[tuple[int, int]]) -> list[int]:
    """The bits, lowest first, of the total weight of the true literals among (weight, literal)."""
    columns: defaultdict[int, deque[int]] = defaultdict(deque)
    for weight, literal in terms:
        for place in range(weight.bit_length()):
            if weight >> place & 1:
                columns[place].append(literal)
    bits: list[int] = []
    while columns:
        column = columns.pop(len(bits), deque())
        while len(column) > 1:
            total, carry = _adder(cnf, [column.popleft() for _ in range(min(3, len(column)))])
            column.append(total)
            columns[len(bits) + 1].append(carry)
        if not column:
            column.append(cnf.new_variable())
            cnf.add([-column[0]])
        bits.append(column[0])
    return bits


def _adder(cnf: CNF, inputs: list[int]) -> tuple[int, int]:
    total, carry = cnf.new_variable(), cnf.new_variable()
    for signs in product((1, -1), repeat=len(inputs)):
        differs = [-sign * x for sign, x in zip(signs, inputs, strict=True)]
        cnf.add([*differs, total if signs.count(1) % 2 else -total])
    cnf.extend([-a, -b, carry] for a, b in combinations(inputs, 2))
    cnf.extend([*others, -carry] for others in combinations(inputs, len(inputs) - 1))
    return total, carry
