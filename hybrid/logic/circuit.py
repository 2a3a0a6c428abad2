"""Formulas as flat arrays of gates, the form on which every algorithm here works."""

from array import array
from collections.abc import Iterator, Mapping, Sequence
from itertools import compress
from typing import NamedTuple

from hybrid.logic.clauses import Clause

INPUT, FALSE, NOT, AND, OR, XOR = range(6)  # Only INPUT is falsy, which `gates` relies on.


class Operator(NamedTuple):
    """An operator as a chain of one kind of gate, perhaps negated. `arity` None means any."""

    gate: int | None
    negated: bool = False
    arity: int | None = None


OPERATORS = {
    "and": Operator(AND),
    "or": Operator(OR),
    "xor": Operator(XOR),
    "not": Operator(None, True, 1),
    "nand": Operator(AND, True),
    "nor": Operator(OR, True),
    "xnor": Operator(XOR, True),
    "iff": Operator(XOR, True, 2),
    "implies": Operator(OR, False, 2),
    "buf": Operator(None, False, 1),
    "buff": Operator(None, False, 1),
    "false": Operator(FALSE, False, 0),
    "true": Operator(FALSE, True, 0),
}


class Circuit:
    """Nodes numbered from 1, each after its operands, so that no walk needs recursion.

    An operand is a literal: a node, or its negative for the node's complement.
    """

    def __init__(self, name: str = "the formula") -> None:
        self.name = name
        self.inputs: dict[str, int] = {}
        self.outputs: list[tuple[str | None, int]] = []
        self.kinds, self.left, self.right = bytearray(1), array("i", [0]), array("i", [0])

    def __len__(self) -> int:
        return len(self.kinds) - 1

    def add(self, kind: int, left: int = 0, right: int = 0) -> int:
        self.kinds.append(kind)
        self.left.append(left)
        self.right.append(right)
        return len(self.kinds) - 1

    def input(self, name: str) -> int:
        if name not in self.inputs:
            self.inputs[name] = self.add(INPUT)
        return self.inputs[name]

    def apply(self, operator: str, operands: Sequence[int]) -> int:
        """Add the gates for one of `OPERATORS`, and return the last."""
        gate, negated, _ = OPERATORS[operator]
        node = operands[0] if operands else self.add(FALSE)
        if operator == "implies":
            node = self.add(NOT, node)
        if gate is not None:
            for operand in operands[1:]:
                node = self.add(gate, node, operand)
        return self.add(NOT, node) if negated else node

    def include(self, other: "Circuit", renamed: Mapping[str, str]) -> list[int]:
        """Copy in `other`'s gates over shared inputs, and return its outputs' nodes."""
        copies = [0] * (len(other) + 1)
        for name, node in other.inputs.items():
            copies[node] = self.input(renamed.get(name, name))
        for node, kind, left, right in other.gates():
            copies[node] = self.add(kind, copies[left], copies[right])
        return [copies[node] for _, node in other.outputs]

    def gates(self) -> Iterator[tuple[int, int, int, int]]:
        """Each node but the inputs, with its kind and its operands (0 where it has none)."""
        rows = zip(range(len(self.kinds)), self.kinds, self.left, self.right, strict=True)
        return compress(rows, self.kinds)

    def clauses(self, node: int) -> Sequence[Clause]:
        """Tseitin's clauses for a node: its variable equals its gate's value."""
        kind, z, x, y = self.kinds[node], node, self.left[node], self.right[node]
        if kind == AND:
            return (-z, x), (-z, y), (z, -x, -y)
        if kind == OR:
            return (z, -x), (z, -y), (-z, x, y)
        if kind == XOR:
            return (-z, x, y), (-z, -x, -y), (z, -x, y), (z, x, -y)
        if kind == NOT:
            return (z, x), (-z, -x)
        return [(-z,)] if kind == FALSE else []

    def simulate(self, inputs: Mapping[str, int]) -> list[int]:
        """Every node's value, for as many assignments at once as the integers have bits."""
        values = [0] * len(self.kinds)
        for name, node in self.inputs.items():
            values[node] = inputs[name]
        for node, kind, left, right in self.gates():
            x = values[left] if left >= 0 else ~values[-left]
            y = values[right] if right >= 0 else ~values[-right]
            values[node] = gate_value(kind, x, y)
        return values

    def evaluate(self, inputs: Mapping[str, bool]) -> list[bool]:
        """The outputs' values under one assignment."""
        values = self.simulate({name: int(inputs[name]) for name in self.inputs})
        return [bool(value_of(values, node) & 1) for _, node in self.outputs]


def value_of(values: Sequence[int], literal: int) -> int:
    return values[literal] if literal >= 0 else ~values[-literal]


def gate_value(kind: int, x: int, y: int) -> int:
    if kind == AND:
        return x & y
    if kind == OR:
        return x | y
    if kind == XOR:
        return x ^ y
    return ~x if kind == NOT else 0
