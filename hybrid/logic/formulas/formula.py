"""Formulas built with Python's operators.

A formula may be a chain a million deep, or share so many parts that as a tree it would never end.
So nothing here recurses, and nothing visits a part twice.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice
from typing import Any, NoReturn

from hybrid.deadline import Deadline
from hybrid.errors import InputError, note
from hybrid.logic.formulas.circuit import Circuit
from hybrid.logic.formulas.gates import AND, FALSE, INPUT, NOT, OR, XOR

_SYMBOLS = {AND: " & ", OR: " | ", XOR: " ^ "}
_PIECES_IN_REPR = 80

_OPERATOR = re.compile(
    r"[|&~^!\u00ac\u2227\u2228\u2192\u2194\u2295]|[-=>]>|/\\|\\/|(^|[\s)])(and|or|xor|not|implies|iff)[\s(]",
    re.I,
)


class Formula:
    """A propositional formula. `Formula("x")` is a variable, and `Formula(True)` a constant.

    Combine formulas, or a formula and a bool, with `~`, `&`, `|`, `^`, `>>` (implies) and `iff`.
    Python binds `>>` tighter than the other binary operators, so write `(a & b) >> c`.
    Variables with the same name are the same variable.
    """

    __slots__ = ("_kind", "_name", "_operands")
    _kind: int
    _name: str
    _operands: tuple["Formula", ...]

    def __init__(self, name: str | bool) -> None:
        if isinstance(name, bool):
            self._kind, self._operands = (NOT, (Formula(False),)) if name else (FALSE, ())
        elif isinstance(name, str) and name:
            self._kind, self._operands, self._name = INPUT, (), name
            if _OPERATOR.search(name):
                cause = f"{name!r} is taken as the name of one variable, and is not parsed"
                note(f"{cause}; use `read_formula`, or build it from `variables` with & | ~ ^ >>")
        else:
            raise InputError(f"a variable's name must be some text, not {name!r}")

    def __invert__(self) -> "Formula":
        return _gate(NOT, self)

    def __and__(self, other: "Formula | bool") -> "Formula":
        return _binary(AND, self, other)

    def __or__(self, other: "Formula | bool") -> "Formula":
        return _binary(OR, self, other)

    def __xor__(self, other: "Formula | bool") -> "Formula":
        return _binary(XOR, self, other)

    def __rshift__(self, other: "Formula | bool") -> "Formula":
        return _binary(OR, ~self, other)

    def __rrshift__(self, other: bool) -> "Formula":
        return _binary(OR, not other, self) if isinstance(other, bool) else NotImplemented

    __rand__, __ror__, __rxor__ = __and__, __or__, __xor__

    def iff(self, other: "Formula | bool") -> "Formula":
        """True where both have the same value."""
        return ~(self ^ other)

    def evaluate(self, values: Mapping[str, bool]) -> bool:
        """The formula's value, given each variable's by name."""
        circuit = to_circuit([(None, self)], Deadline())
        for name in circuit.inputs:
            if name not in values:
                raise InputError(f"no value is given for {name!r}")
        return circuit.evaluate(values)[0]

    def __bool__(self) -> NoReturn:
        raise TypeError("a formula has no truth value: use & | ~ in place of and, or, not")

    def __str__(self) -> str:
        """The formula in Python's syntax, with a part that recurs named once by `:=`."""
        return "".join(_pieces(self))

    def __repr__(self) -> str:
        pieces = list(islice(_pieces(self), _PIECES_IN_REPR + 1))
        return "".join(pieces[:_PIECES_IN_REPR]) + "..." * (len(pieces) > _PIECES_IN_REPR)

    def __reduce__(self) -> tuple[Any, ...]:
        circuit = to_circuit([(None, self)], Deadline())
        return from_circuit, (circuit, circuit.outputs[0][1])


def variables(names: str | Iterable[str]) -> list[Formula]:
    """A variable for each name: `a, b, c = variables("a b c")`."""
    words = names.replace(",", " ").split() if isinstance(names, str) else names
    return [Formula(name) for name in words]


def to_circuit(outputs: Sequence[tuple[str | None, Formula]], deadline: Deadline) -> Circuit:
    """Flatten some formulas, with the inputs in order of first appearance."""
    circuit = Circuit()
    nodes: dict[Formula, int] = {}
    for part in _bottom_up([formula for _, formula in outputs]):
        if part._kind == INPUT:
            nodes[part] = circuit.input(part._name)
        else:
            nodes[part] = circuit.add(part._kind, *[nodes[each] for each in part._operands])
        if not len(nodes) & 0xFFF:
            deadline.check()
    circuit.outputs = [(name, nodes[formula]) for name, formula in outputs]
    return circuit


def _variable(name: str) -> Formula:
    """A name from a file or a pickle, which needs no note however it looks."""
    variable = Formula("_")
    variable._name = name
    return variable


def from_circuit(circuit: Circuit, root: int) -> Formula:
    parts = {node: _variable(name) for name, node in circuit.inputs.items()}
    for node, kind, left, right in circuit.gates():
        parts[node] = _gate(kind, *[parts[operand] for operand in (left, right) if operand])
    return parts[root]


def _gate(kind: int, *operands: Formula) -> Formula:
    formula = object.__new__(Formula)
    formula._kind, formula._operands = kind, operands
    return formula


def _binary(kind: int, left: object, right: object) -> Any:
    left = Formula(left) if isinstance(left, bool) else left
    right = Formula(right) if isinstance(right, bool) else right
    if isinstance(left, Formula) and isinstance(right, Formula):
        return _gate(kind, left, right)
    return NotImplemented


def _bottom_up(roots: Sequence[Formula]) -> Iterator[Formula]:
    """Each distinct part once, after its operands, from left to right."""
    done: dict[Formula, bool] = {}
    pending = list(reversed(roots))
    while pending:
        part = pending[-1]
        if part not in done:
            done[part] = False
            pending += part._operands[::-1]
        elif not done[pending.pop()]:
            done[part] = True
            yield part


def _pieces(root: Formula) -> Iterator[str]:
    uses = Counter(operand for part in _bottom_up([root]) for operand in part._operands)
    aliases: dict[Formula, str] = {}
    pending: list[Formula | str] = [root]
    while pending:
        part = pending.pop()
        if isinstance(part, str):
            yield part
        elif part in aliases:
            yield aliases[part]
        elif text := _short_text(part):
            yield text
        else:
            first, last = part._operands[0], part._operands[-1]
            body: list[Formula | str]
            body = ["~", first] if part._kind == NOT else [first, _SYMBOLS[part._kind], last]
            if uses[part] > 1:
                aliases[part] = f"_{len(aliases) + 1}"
                body = [f"({aliases[part]} := ", *body, ")"]
            elif part._kind != NOT and part is not root:
                body = ["(", *body, ")"]
            pending += reversed(body)


def _short_text(part: Formula) -> str | None:
    """The text of a constant, a variable or a negated variable."""
    negated = part._kind == NOT
    atom = part._operands[0] if negated else part
    if atom._kind == FALSE:
        return f"Formula({negated})"
    if atom._kind == INPUT:
        name = atom._name
        return "~" * negated + (name if name.isidentifier() else f"Formula({name!r})")
    return None
