"""From whatever a user passes as a formula to a circuit."""

import re
from collections.abc import Mapping
from typing import Any

from hybrid.deadline import Deadline
from hybrid.encodings import CNF
from hybrid.errors import InputError
from hybrid.files.lines import as_source
from hybrid.files.source import File, Source
from hybrid.logic.clauses import Clauses, clauses_from
from hybrid.logic.dimacs import read_clauses
from hybrid.logic.formulas.circuit import Circuit
from hybrid.logic.formulas.formula import Formula, from_circuit, to_circuit
from hybrid.logic.formulas.gates import NOT
from hybrid.logic.formulas.netlist import read_bench, read_nodes
from hybrid.logic.formulas.typed import Typed, formula_source, holds_typed, read_typed
from hybrid.options import choose

# The first line that belongs to one of the formats tells which. Comments belong to none.
_TELLING_LINE = re.compile(
    r"""^[^\S\n]*
    (?: (?P<bench> (?:INPUT|OUTPUT) \s* \( )
      | (?P<nodes> \d+ \s* = )
      | p \s+ (?: \w+ \s+ \d | w?[cd]nf\b ) | [-+]?\d  # A DIMACS header, or a clause.
    )""",
    re.IGNORECASE | re.MULTILINE | re.VERBOSE,
)
_GATE_LINE = re.compile(r"^[^\S\n]*[^\s#%=c][^\s=]*[^\S\n]*=(?![=>])", re.I | re.M)
_READERS = {"bench": read_bench, "nodes": read_nodes, "typed": read_typed}


def read_formula(file: File, output: str | None = None) -> Formula:
    """Read a node-per-line, `.bench` or DIMACS file, or a typed formula such as `p -> q | ~r`.

    `output` picks one of a circuit's several.
    """
    circuit = as_circuit(formula_source(file), Deadline())
    named = {name: node for name, node in circuit.outputs if name is not None}
    if output is not None and named:
        return from_circuit(circuit, choose(named, output, "output"))
    if output is not None:
        raise InputError("only a .bench file names its outputs", circuit.name)
    if len(named) > 1:
        cause = f"there are {len(named)} outputs; pick one, such as output={next(iter(named))!r}"
        raise InputError(cause, circuit.name)
    return from_circuit(circuit, circuit.outputs[0][1])


def holds_gates(source: Source) -> bool:
    """Whether a file is a formula or a circuit, and not DIMACS."""
    return _gate_format(source) is not None


def as_circuit(given: Any, deadline: Deadline) -> Circuit:
    """A file, a formula, a bool, a `CNF`, or several formulas in a list or by name."""
    if isinstance(given, str):
        given = formula_source(given, deadline=deadline)
    if source := as_source(given, deadline):
        if name := _gate_format(source):
            return _READERS[name](source, deadline)
        return _from_clauses(read_clauses(source, deadline), source.name, deadline)
    if isinstance(given, CNF):
        return _from_clauses(clauses_from(given, deadline), "the CNF", deadline)
    outputs: list[tuple[str | None, Any]] = [(None, given)]
    if isinstance(given, Mapping | list | tuple) and given:
        pairs = given.items() if isinstance(given, Mapping) else enumerate(given)
        outputs = [(str(name), each) for name, each in pairs]
    return to_circuit([(name, _formula(each)) for name, each in outputs], deadline)


def _gate_format(source: Source) -> str | None:
    if isinstance(source, Typed):
        return "typed"
    if source.suffix == ".bench":
        return "bench"
    line = _TELLING_LINE.search(source.text)
    if line is not None:
        return line.lastgroup
    if _GATE_LINE.search(source.text):
        return "nodes"
    return "typed" if holds_typed(source) else None


def _formula(given: Any) -> Formula:
    if not isinstance(given, Formula | bool):
        raise InputError(f"expected a formula or a file, not {type(given).__name__}")
    return Formula(given) if isinstance(given, bool) else given


def _from_clauses(given: Clauses, name: str, deadline: Deadline) -> Circuit:
    """Variable 7 becomes the input x7."""
    circuit = Circuit(name)
    nodes = {x: circuit.input(f"x{x}") for x in range(1, given.variable_count + 1)}
    nodes.update({-x: circuit.add(NOT, node) for x, node in list(nodes.items())})

    def join(conjoin: bool, parts: list[int]) -> int:
        deadline.check()
        operator, if_empty = ("and", "true") if conjoin else ("or", "false")
        return circuit.join(operator if parts else if_empty, parts)

    parts = [join(given.dnf, [nodes[literal] for literal in clause]) for clause in given.clauses]
    circuit.outputs = [(None, join(not given.dnf, parts))]
    return circuit
