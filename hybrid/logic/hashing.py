"""Structural hashing: rebuild a circuit so that gates of the same shape become one.

Only AND and XOR remain, over signed operands. Double negations, De Morgan's laws, the order of
operands and constants then make no difference.
"""

from collections.abc import Iterable

from hybrid.logic.circuit import AND, FALSE, INPUT, NOT, OR, XOR, Circuit

NEVER = 1  # The node that is always false.


class Hashed(Circuit):
    """A circuit that never holds the same gate twice."""

    def __init__(self, inputs: Iterable[str]) -> None:
        super().__init__()
        self._known: dict[tuple[int, int, int], int] = {}
        self.add(FALSE)
        for name in inputs:
            self.input(name)

    def copy_of(self, circuit: Circuit, root: int) -> int:
        """Rebuild what `root` depends on, and return its literal here."""
        copies = [0] * (2 * len(circuit) + 1)  # Indexed by literal: negative ones from the end.
        for name, node in circuit.inputs.items():
            copies[node], copies[-node] = self.inputs[name], -self.inputs[name]
        for node in _shallowest_first(circuit, root):
            x, y = copies[circuit.left[node]], copies[circuit.right[node]]
            copy = self._gate(circuit.kinds[node], x, y)
            copies[node], copies[-node] = copy, -copy
        return copies[root]

    def stand_in(self, node: int) -> int:
        """The literal to use for a gate that was just added."""
        return node

    def _gate(self, kind: int, x: int, y: int) -> int:
        if kind == AND:
            return self._and(x, y)
        if kind == OR:
            return -self._and(-x, -y)
        if kind == XOR:
            return self._xor(abs(x), abs(y)) * (1 if (x < 0) == (y < 0) else -1)
        return -x if kind == NOT else NEVER

    def _and(self, x: int, y: int) -> int:
        if NEVER in (x, y) or x == -y:
            return NEVER
        if x in (y, -NEVER):
            return y
        return x if y == -NEVER else self._shared(AND, x, y)

    def _xor(self, x: int, y: int) -> int:
        if x == y:
            return NEVER
        return max(x, y) if NEVER in (x, y) else self._shared(XOR, x, y)

    def _shared(self, kind: int, x: int, y: int) -> int:
        shape = (kind, x, y) if x < y else (kind, y, x)
        if (literal := self._known.get(shape)) is None:
            literal = self._known[shape] = self.stand_in(self.add(*shape))
        return literal


def _shallowest_first(circuit: Circuit, root: int) -> list[int]:
    """The gates under `root` by depth, which takes a miter's two halves forward together."""
    depths = [0] * (len(circuit) + 1)
    for node, _, left, right in circuit.gates():
        depths[node] = 1 + max(depths[abs(left)], depths[abs(right)])
    needed = bytearray(len(depths))
    needed[abs(root)] = True
    gates = []
    for node in range(abs(root), 0, -1):
        if needed[node] and circuit.kinds[node] != INPUT:
            needed[abs(circuit.left[node])] = needed[abs(circuit.right[node])] = True
            gates.append(node)
    return sorted(gates, key=depths.__getitem__)
