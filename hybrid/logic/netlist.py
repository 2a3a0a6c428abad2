"""Gates defined by name in any order: the node-per-line format, and ISCAS `.bench`."""

import re
import warnings
from collections.abc import Iterator

from hybrid.deadline import Deadline
from hybrid.errors import HybridWarning, InputError
from hybrid.formats.files import Source
from hybrid.logic.circuit import OPERATORS, Circuit
from hybrid.logic.lines import numbered_lines, quoted

_NAME = r"[^\s(),=]+"
_DEFINITION = re.compile(rf"({_NAME})\s*=\s*({_NAME})\s*(?:\(([^()]*)\)\s*[.;]?)?")
_PORT = re.compile(rf"(INPUT|OUTPUT)\s*\(\s*({_NAME})\s*\)", re.I)
_VARIABLE = re.compile(r"\w[\w.\[\]']*")
_COMMENT = re.compile(r"#|%|//")
_RAILS = {"vdd": "true", "gnd": "false"}


def read_nodes(source: Source, deadline: Deadline) -> Circuit:
    """Lines like `0=and(x1,1)`: numbers name nodes, other words variables, and 0 is the root."""
    netlist = _Netlist(source.name, "node")
    for number, line in _statements(source, deadline):
        name, operator, words = netlist.parse(line, number, "0=and(x1,1)")
        if not name.isdecimal():
            raise InputError(
                f"a node is named by a number, not {quoted(name)}", source.name, number
            )
        operands = tuple([_node_or_variable(netlist, word, number) for word in words])
        netlist.define(name.lstrip("0") or "0", operator, operands, number)
    if "0" not in netlist.definitions:
        raise InputError("node 0, the root, is not defined", source.name)
    netlist.build(deadline)
    netlist.circuit.outputs = [(None, netlist.nodes["0"])]
    return netlist.circuit


def read_bench(source: Source, deadline: Deadline) -> Circuit:
    """Lines like `INPUT(a)`, `OUTPUT(z)` and `z = NAND(a, b)`, in either case."""
    netlist = _Netlist(source.name, "signal")
    outputs = []
    for number, line in _statements(source, deadline):
        if not (port := _PORT.fullmatch(line)):
            name, operator, operands = netlist.parse(line, number, "z = NAND(a, b) or INPUT(a)")
            if operator == "buf" and "(" not in line and operands[0].lower() in _RAILS:
                operator, operands = _RAILS[operands[0].lower()], []
            netlist.define(name, operator, tuple(operands), number)
        elif port[1].upper() == "INPUT":
            netlist.declare_input(port[2], number)
        else:
            outputs.append((port[2], number))
    if not outputs:
        raise InputError("the circuit declares no OUTPUT", source.name)
    netlist.build(deadline)
    for name, number in outputs:
        if name not in netlist.nodes:
            raise InputError(f"output {quoted(name)} is not defined", source.name, number)
        netlist.circuit.outputs.append((name, netlist.nodes[name]))
    return netlist.circuit


class _Netlist:
    """Definitions as they are read, and the circuit that puts them in order."""

    def __init__(self, file: str, noun: str) -> None:
        self.circuit = Circuit(file)
        self.nodes: dict[str, int] = {}
        self.definitions: dict[str, tuple[str, tuple[str, ...], int]] = {}
        self._noun = noun

    def parse(self, line: str, number: int, example: str) -> tuple[str, str, list[str]]:
        """The name, the operator and the operands of a definition."""
        if not (match := _DEFINITION.fullmatch(line)):
            raise self.error(f"expected one gate, like {example}, not {quoted(line)}", number)
        name, word, inside = match.groups()
        if inside is None:
            return name, "buf", [word]
        operator = word.lower()
        if operator == "dff":
            raise self.error("a flip-flop: only combinational circuits can be read", number)
        if operator not in OPERATORS:
            raise self.error(f"unknown gate {quoted(word)}; use {', '.join(OPERATORS)}", number)
        operands = list(map(str.strip, inside.split(","))) if inside.strip() else []
        arity = OPERATORS[operator].arity
        if not operands if arity is None else len(operands) != arity:
            wanted = f"{'1 or more' if arity is None else arity} operand{'s' * (arity != 1)}"
            raise self.error(f"{word} takes {wanted}, not {len(operands)}", number)
        if "" in operands:
            raise self.error("an operand is missing", number)
        return name, operator, operands

    def declare_input(self, name: str, number: int) -> None:
        self._check_new(name, number)
        self.nodes[name] = self.circuit.input(name)

    def define(self, name: str, operator: str, operands: tuple[str, ...], number: int) -> None:
        self._check_new(name, number)
        self.definitions[name] = operator, operands, number

    def build(self, deadline: Deadline) -> None:
        """Add each gate after its operands: a depth-first search with a stack of its own."""
        nodes = self.nodes
        started: set[str] = set()
        pending = list(reversed(self.definitions))
        while pending:
            name = pending[-1]
            if name in nodes:
                pending.pop()
                continue
            operator, operands, number = self.definitions[name]
            if name in started:
                nodes[name] = self.circuit.apply(operator, [nodes[each] for each in operands])
                started.remove(pending.pop())
                continue
            started.add(name)
            if not (len(started) + 2 * len(nodes)) & 0x3FF:
                deadline.check()
            for operand in operands:
                if operand in started:
                    raise self.error(_cycle(operand, pending, started), number)
                if operand not in nodes:
                    if operand not in self.definitions:
                        raise self.error(f"{self._noun} {quoted(operand)} is not defined", number)
                    pending.append(operand)

    def error(self, cause: str, number: int) -> InputError:
        return InputError(cause, self.circuit.name, number)

    def _check_new(self, name: str, number: int) -> None:
        if name in self.definitions or name in self.nodes:
            raise self.error(f"{self._noun} {quoted(name)} is defined twice", number)


def _statements(source: Source, deadline: Deadline) -> Iterator[tuple[int, str]]:
    for number, line in numbered_lines(source, deadline):
        if comment := _COMMENT.search(line):
            line = line[: comment.start()].rstrip()
        if line:
            yield number, line


def _node_or_variable(netlist: _Netlist, word: str, number: int) -> str:
    if word.isdecimal():
        return word.lstrip("0") or "0"
    if word not in netlist.nodes:
        if not _VARIABLE.fullmatch(word):
            raise netlist.error(f"{quoted(word)} is neither a node nor a variable", number)
        if word.lower() in ("true", "false"):
            cause = f"{word} is read as a variable; the constant is a node, like 9={word}()"
            warnings.warn(str(netlist.error(cause, number)), HybridWarning, stacklevel=2)
        netlist.declare_input(word, number)
    return word


def _cycle(start: str, pending: list[str], started: set[str]) -> str:
    # A name may wait in the stack several times. The one that was started is the topmost.
    upward = [name for name in dict.fromkeys(reversed(pending)) if name in started]
    names = [*upward[upward.index(start) :: -1], start]
    shown = names if len(names) <= 8 else [*names[:4], "...", *names[-3:]]
    return f"the definitions form a cycle: {' -> '.join(shown)}"
