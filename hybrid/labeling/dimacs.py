"""A labeling's formula as DIMACS, with the key to its variables."""

from collections.abc import Iterator
from typing import Any

from hybrid.core.gates import TRUE
from hybrid.core.integers import Integer
from hybrid.deadline import Deadline
from hybrid.labeling.domains import Constraint
from hybrid.labeling.encoder import Encoder
from hybrid.labeling.problem import Problem
from hybrid.text import counted


def dimacs_lines(
    constraints: list[Constraint], labelled: list[Any], objectives: list[Any], deadline: Deadline
) -> Iterator[str]:
    """The arguments are those of a `Search`."""
    encoder = Encoder(problem := Problem(constraints))
    for _ in encoder.encode():
        deadline.check()
    for circuit in encoder.circuits:
        circuit.number_nodes()
    comments = ["x1, x2, ... are the variables that were unbound when labeling began, in order"]
    if left_out := len(problem.unencoded):
        comments.append(f"left for Prolog to judge: {counted(left_out, 'constraint')}")
    named = [(f"x{place}", x) for place, x in enumerate(labelled, 1)] + objectives
    problem.check_finite(operand for _, operand in named)
    for name, operand in named:
        comments += _key(name, encoder.integer(operand))
    return encoder.gates.dimacs_lines(comments)


def _key(name: str, x: Integer) -> list[str]:
    if x.unary:
        return [f"{name} = {value} is literal {_written(x, x.equals(value))}" for value in x.values]
    bits = " ".join(str(_written(x, bit)) for bit in x.bits)
    return [f"{name} is {x.offset} plus the bits, lowest first, {bits}"]


def _written(x: Integer, literal: int) -> int:
    """The literal, or a variable that stands for a constant."""
    if abs(literal) != TRUE:
        return literal
    variable = x.gates.new_variable()
    x.gates.equate(variable, literal)
    return variable
