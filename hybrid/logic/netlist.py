"""Gates defined by name in any order: the node-per-line format, and ISCAS `.bench`."""

import functools
import re
import warnings
from collections.abc import Iterable

from hybrid.deadline import Deadline
from hybrid.errors import HybridWarning, InputError
from hybrid.formats.files import Source
from hybrid.logic.circuit import OPERATORS, Circuit
from hybrid.logic.lines import numbered_lines, quoted

_NAME = r"[^\s(),=#%]+"
_COMMENT = r"(?:[#%]|//).*"
_DEFINITION = re.compile(
    rf"({_NAME})\s*=\s*({_NAME})(?:\s*\(\s*([^()#%]*+)\)\s*[.;]?)?\s*(?:{_COMMENT})?"
)
_PORT = re.compile(rf"(INPUT|OUTPUT)\s*\(\s*({_NAME})\s*\)\s*(?:{_COMMENT})?", re.I)
_VARIABLE = re.compile(r"\w[\w.\[\]']*")
_RAILS = {"vdd": "true", "gnd": "false"}


def read_nodes(source: Source, deadline: Deadline) -> Circuit:
    """Lines like `0=and(x1,1)`: numbers name nodes, other words variables, and 0 is the root."""
    netlist = _Netlist(source.name, "node")
    for number, line in numbered_lines(source, deadline):
        if match := _DEFINITION.fullmatch(line):
            name, word, inside = match.groups()
            if not name.isdecimal():
                raise netlist.error(f"a node is named by a number, not {quoted(name)}", number)
            netlist.define(name.lstrip("0") or "0", word, inside, number)
        else:
            netlist.expect_comment(line, number, "0=and(x1,1)")
    if "0" not in netlist.definitions:
        raise InputError("node 0, the root, is not defined", source.name)
    for word, number in netlist.undefined(deadline).items():
        _resolve(netlist, word, number)
    netlist.build(reversed(netlist.definitions), deadline)
    netlist.circuit.outputs = [(None, netlist.nodes["0"])]
    return netlist.circuit


def read_bench(source: Source, deadline: Deadline) -> Circuit:
    """Lines like `INPUT(a)`, `OUTPUT(z)` and `z = NAND(a, b)`, in either case."""
    netlist = _Netlist(source.name, "signal")
    outputs = []
    for number, line in numbered_lines(source, deadline):
        if match := _DEFINITION.fullmatch(line):
            netlist.define(match[1], match[2], match[3], number)
        elif not (port := _PORT.fullmatch(line)):
            netlist.expect_comment(line, number, "z = NAND(a, b) or INPUT(a)")
        elif port[1].upper() == "INPUT":
            netlist.declare_input(port[2], number)
        else:
            outputs.append((port[2], number))
    if not outputs:
        raise InputError("the circuit declares no OUTPUT", source.name)
    for name, number in netlist.undefined(deadline).items():
        if name.lower() not in _RAILS:
            raise netlist.error(f"signal {quoted(name)} is not defined", number)
        netlist.define(name, _RAILS[name.lower()], "", number)
    netlist.build(netlist.definitions, deadline)
    for name, number in outputs:
        if name not in netlist.nodes:
            raise netlist.error(f"output {quoted(name)} is not defined", number)
        netlist.circuit.outputs.append((name, netlist.nodes[name]))
    return netlist.circuit


class _Netlist:
    """Definitions as they are read, and the circuit that puts them in order."""

    def __init__(self, file: str, noun: str) -> None:
        self.circuit = Circuit(file)
        self.nodes: dict[str, int] = {}
        self.definitions: dict[str, tuple[str, tuple[str, ...], int]] = {}
        self._noun = noun

    def declare_input(self, name: str, number: int) -> None:
        if name in self.definitions or name in self.nodes:
            raise self._twice(name, number)
        self.nodes[name] = self.circuit.input(name)

    def define(self, name: str, word: str, inside: str | None, number: int) -> None:
        """Take `name = word(inside)` or, with nothing inside, `name = word`."""
        if name in self.definitions or name in self.nodes:
            raise self._twice(name, number)
        if inside is None:
            word, inside = "buf", word
        operands = tuple(map(str.strip, inside.split(","))) if inside else ()
        if "" in operands:
            raise self.error("an operand is missing", number)
        try:
            self.definitions[name] = _operator(word, len(operands)), operands, number
        except InputError as error:
            raise self.error(error.cause, number) from None

    def expect_comment(self, line: str, number: int, example: str) -> None:
        if not re.match(_COMMENT, line):
            raise self.error(f"expected one gate, like {example}, not {quoted(line)}", number)

    def undefined(self, deadline: Deadline) -> dict[str, int]:
        """The operands that name nothing so far, in order, each with the line of its first use."""
        lines: dict[str, int] = {}
        for _, operands, number in self.definitions.values():
            if not number & 0xFFF:
                deadline.check()
            for name in operands:
                if name not in self.definitions and name not in self.nodes:
                    lines.setdefault(name, number)
        return lines

    def build(self, names: Iterable[str], deadline: Deadline) -> None:
        """Add each gate after its operands: a depth-first search with a stack of its own.

        It is quickest when `names` already has most gates after their operands.
        """
        nodes, apply = self.nodes, self.circuit.apply
        waiting: set[str] = set()
        pending = list(names)[::-1]
        while pending:
            if (name := pending.pop()) in nodes:
                continue
            operator, operands, number = self.definitions[name]
            if not number & 0xFFF:
                deadline.check()
            try:
                nodes[name] = apply(operator, tuple(map(nodes.__getitem__, operands)))
            except KeyError:
                if name in waiting:
                    raise self._cycle(name) from None
                waiting.add(name)
                pending += name, *operands

    def error(self, cause: str, number: int) -> InputError:
        return InputError(cause, self.circuit.name, number)

    def _twice(self, name: str, number: int) -> InputError:
        return self.error(f"{self._noun} {quoted(name)} is defined twice", number)

    def _cycle(self, name: str) -> InputError:
        """Retrace the search, which takes the last unbuilt operand first."""
        path: dict[str, None] = {}
        while name not in path:
            path[name] = None
            name = [each for each in self.definitions[name][1] if each not in self.nodes][-1]
        names = [*path, name]
        shown = names if len(names) <= 8 else [*names[:4], "...", *names[-3:]]
        cause = f"the definitions form a cycle: {' -> '.join(shown)}"
        return self.error(cause, self.definitions[name][2])


@functools.lru_cache
def _operator(word: str, operands: int) -> str:
    name = word.lower()
    if name == "dff":
        raise InputError("a flip-flop: only combinational circuits can be read")
    if name not in OPERATORS:
        raise InputError(f"unknown gate {quoted(word)}; use {', '.join(OPERATORS)}")
    arity = OPERATORS[name].arity
    if arity is None and not operands:
        raise InputError(f"{word} takes 1 or more operands")
    if arity is not None and operands != arity:
        raise InputError(f"{word} takes {arity} operand{'s' * (arity != 1)}, not {operands}")
    return name


def _resolve(netlist: _Netlist, word: str, number: int) -> None:
    """Give a meaning to an operand that no line of a node file defines."""
    if word.isdecimal():
        if (unpadded := word.lstrip("0") or "0") not in netlist.definitions:
            raise netlist.error(f"node {quoted(word)} is not defined", number)
        netlist.define(word, unpadded, None, number)
        return
    if not _VARIABLE.fullmatch(word):
        raise netlist.error(f"{quoted(word)} is neither a node nor a variable", number)
    if word.lower() in ("true", "false"):
        cause = f"{word} is read as a variable; the constant is a node, like 9={word}()"
        warnings.warn(str(netlist.error(cause, number)), HybridWarning, stacklevel=2)
    netlist.declare_input(word, number)
