"""DIMACS CNF, DNF and WCNF, as they are really published.

A clause ends at its 0, wherever the lines break. Some files lack zeros, or have one too many, so
that they can be read in more than one way. The header's count of clauses then picks the reading,
and if it does not, the file is refused.
"""

import math
import re
from itertools import pairwise
from typing import Any, NamedTuple

from hybrid.deadline import Deadline
from hybrid.errors import InputError, note
from hybrid.files.lines import numbered_lines, quoted
from hybrid.files.source import Source
from hybrid.limits import check_limit
from hybrid.logic.clauses import Clause, Clauses, WeightedClauses, highest_variable

_SUFFIXES = (".cnf", ".dnf", ".wcnf")
_HEADER = re.compile(r"p\s+(cnf|dnf|wcnf)\s+(\d{1,30})\s+(\d{1,30})(?:\s+(\d{1,99}))?", re.I)


class _Header(NamedTuple):
    line: int
    variables: int
    clauses: int
    top: float


def read_clauses(source: Source, deadline: Deadline, dnf: bool = False) -> Clauses:
    """The clauses of a CNF file, or the terms of one that is, or is to be read as, DNF."""
    scan = _Scan(source, deadline, "cnf")
    if scan.kind == "wcnf":
        raise InputError("this is a weighted file, which is a question for maxsat", source.name)
    clauses = scan.clauses()
    return Clauses(scan.variable_count(clauses), clauses, dnf or scan.kind == "dnf")


def read_weighted(source: Source, deadline: Deadline) -> WeightedClauses:
    """A WCNF file of either form, or a CNF file as soft clauses of weight 1."""
    scan = _Scan(source, deadline, "wcnf")
    if scan.kind == "dnf":
        raise InputError("this is a DNF file, and maxsat needs clauses", source.name)
    clauses = scan.clauses()
    if clauses and not (scan.header or source.suffix in _SUFFIXES or math.inf in scan.weights):
        cause = "there is no header, so each clause's first number is read as its weight"
        note(f"{cause}; for plain clauses, begin with 'p cnf VARIABLES CLAUSES'", source.name)
    weights = scan.weights if scan.kind == "wcnf" else [1] * len(clauses)
    top = scan.header.top if scan.header else math.inf
    problem = WeightedClauses(scan.variable_count(clauses), [], [], [])
    for clause, weight in zip(clauses, weights, strict=True):
        if weight >= top:
            problem.hard.append(clause)
        else:
            problem.soft.append(clause)
            problem.weights.append(weight)
    return problem


class _Scan:
    """One pass over a file, ending clauses at zeros and noting where a line ends inside one."""

    def __init__(self, source: Source, deadline: Deadline, usual_kind: str) -> None:
        self.kind = source.suffix[1:] if source.suffix in _SUFFIXES else usual_kind
        self.header: _Header | None = None
        self.weights: list[Any] = []  # Infinite for a hard clause.
        self._name = source.name
        self._clauses: list[Clause] = []
        self._open: list[int] | None = None
        self._breaks: dict[int, list[int]] = {}  # By clause: the offsets at which lines start.
        self._first_break = self._last_line = 0
        self._read(source, deadline)

    def clauses(self) -> list[Clause]:
        """The one reading that the file allows, with a warning for each fault passed over."""
        unended = self._open is not None
        as_written = self._clauses + [tuple(self._open or ())] * unended
        readings = self._readings(as_written)
        declared = self.header.clauses if self.header else None
        fitting = [(clauses, faults) for clauses, faults in readings if len(clauses) == declared]
        if len(fitting) == 1:
            clauses, faults = fitting[0]
        elif len(readings) > 1:
            raise self._ambiguity()
        elif unended and (declared is not None or self.kind == "wcnf"):
            raise self._error("the file ends inside a clause; is it cut short?", self._last_line)
        else:
            clauses, faults = readings[0]
            if self.header:
                cause = f"the header declares {declared:,} clauses, but there are {len(clauses):,}"
                cause += "; is the file cut short?" * (len(clauses) < self.header.clauses)
                faults = [self._error(cause, self.header.line)]
        if unended and not faults:
            faults = [self._error("the last clause lacks its 0", self._last_line)]
        for fault in faults:
            note(str(fault))
        return clauses

    def variable_count(self, clauses: list[Clause]) -> int:
        used = highest_variable(clauses)
        check_limit("variables", used, f"{self._name} names")
        if self.header and used > self.header.variables:
            cause = f"the header declares {self.header.variables:,} variables, but {used:,} is used"
            note(cause, self._name, self.header.line)
        return max(used, self.header.variables if self.header else 0)

    def _read(self, source: Source, deadline: Deadline) -> None:
        trailer = False
        for number, line in numbered_lines(source, deadline):
            if line[0] in "cC#":
                continue
            if line[0] == "%":  # SATLIB ends its files with a line "%" and a line "0".
                trailer = line == "%"
            elif trailer:
                if line != "0":
                    raise self._error("the file goes on after the % that ends it", number)
            elif line[0] in "pP":
                self._read_header(line, number)
            else:
                self._read_numbers(line.split(), number)
        if not self._last_line and not self.header and not source.text.strip():
            raise InputError("the file is empty", self._name)

    def _read_header(self, line: str, number: int) -> None:
        match = _HEADER.fullmatch(line)
        if not match or (match[4] and match[1].lower() != "wcnf"):
            cause = f"expected a header like 'p cnf VARIABLES CLAUSES', not {quoted(line)}"
            raise self._error(cause, number)
        if self.header or self._last_line:
            raise self._error("the header must come once, before the clauses", number)
        self.kind = match[1].lower()
        top = int(match[4]) if match[4] else math.inf
        self.header = _Header(number, int(match[2]), int(match[3]), top)
        check_limit("variables", self.header.variables, f"{self._name}, line {number} claims")
        check_limit("clauses", self.header.clauses, f"{self._name}, line {number} claims")

    def _read_numbers(self, words: list[str], number: int) -> None:
        if self._open and words[0] != "0":
            self._breaks.setdefault(len(self._clauses), []).append(len(self._open))
            self._first_break = self._first_break or self._last_line
        self._last_line = number
        weighted, clause = self.kind == "wcnf", self._open
        for word in words:
            if clause is None:
                clause = []
                if weighted:
                    self.weights.append(self._weight(word))
                    continue
            try:
                literal = int(word)
            except ValueError:
                raise self._not_a_literal(word) from None
            if literal:
                clause.append(literal)
            else:
                self._clauses.append(tuple(clause))
                clause = None
        if weighted and clause == [] and self.weights[-1] == 0:  # A stray 0, and not a weight.
            clause = None
            self.weights.pop()
        self._open = clause

    def _weight(self, word: str) -> float:
        if word == "h":
            return math.inf
        if not word.isdecimal() or len(word) > 99:
            cause = f"a clause starts with h or a weight, a whole number, not {quoted(word)}"
            raise self._error(cause, self._last_line)
        return int(word)

    def _readings(self, as_written: list[Clause]) -> list[tuple[list[Clause], list[InputError]]]:
        """Each way to read the file, with the faults that it takes the file to have."""
        readings: list[tuple[list[Clause], list[InputError]]] = [(as_written, [])]
        if self.kind == "wcnf":
            if self._breaks and not (self.header and self.header.clauses == len(as_written)):
                raise self._ambiguity()
            return readings
        if self._breaks:
            by_line = [
                clause[start:end]
                for index, clause in enumerate(as_written)
                for start, end in pairwise([0, *self._breaks.get(index, ()), len(clause)])
            ]
            cause = "clauses lack their 0; read as one clause a line, which fits the header"
            readings.append((by_line, [self._error(cause, self._first_break)]))
        if as_written and not as_written[-1]:
            stray = self._error("ignored a stray 0 after the last clause", self._last_line)
            readings += [(clauses[:-1], [*faults, stray]) for clauses, faults in readings]
        return readings

    def _ambiguity(self) -> InputError:
        if self._breaks:
            doubt, line = "this clause either lacks its 0 or runs on", self._first_break
        else:
            doubt, line = "this last 0 is either a stray or an empty clause", self._last_line
        return self._error(f"{doubt}, and no header's count of clauses tells which", line)

    def _not_a_literal(self, word: str) -> InputError:
        cause = f"expected a literal, a whole number, not {quoted(word)}"
        if word == "h" and self.kind == "wcnf":
            cause = "a hard clause starts here, but the clause before it lacks its 0"
        elif word == "h":
            cause = "h marks a hard clause of a weighted file, which is a question for maxsat"
        return self._error(cause, self._last_line)

    def _error(self, cause: str, line: int) -> InputError:
        return InputError(cause, self._name, line)
