"""A proof as its reader sees it."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from hybrid.logic.prover.checker import check_proof
from hybrid.logic.prover.syntax import Formula, Input, Line, show, symbols

_WORDING = {
    "negation": "negation of",
    "naming": "definitions put into",
    "clause_form": "clause form of",
    "unfolding": "clause form of",
}


@dataclass(frozen=True)
class Step:
    """One checked line of a proof.

    Attributes:
        number: its place in the proof, from 1.
        formula: what it says, in TPTP's notation. The empty clause is `$false`.
        rule: the rule of inference or, for a formula of the problem, its role.
        parents: the numbers of the steps that it follows from.
        name: the name that the problem gives the formula, if it is one of the problem's.
        unifier: what the parents' variables became. A prime marks the second parent's variable
            where the first has one of the same name.
        symbols: the Skolem functions or the defined predicate that it brings in.
    """

    number: int
    formula: str
    rule: str
    parents: list[int]
    name: str | None = None
    unifier: dict[str, str] = field(default_factory=dict)
    symbols: list[str] = field(default_factory=list)

    @property
    def reason(self) -> str:
        """Why the step stands, in a few words."""
        words = [_WORDING.get(self.rule, self.rule.replace("_", " ")), self.name]
        parents = self.parents[:1] if self.rule == "naming" else self.parents
        words.append(", ".join(map(str, parents)))
        if self.unifier:
            words.append("with " + ", ".join(map(" = ".join, sorted(self.unifier.items()))))
        if self.symbols:
            kind = "of" if self.rule == "definition" else "with Skolem"
            words.append(f"{kind} {', '.join(self.symbols)}")
        return " ".join(filter(None, words))

    def __str__(self) -> str:
        return f"{self.number}. {self.formula}  [{self.reason}]"


def checked_steps(inputs: Sequence[Input], raw_lines: Sequence[tuple[Any, ...]]) -> list[Step]:
    """The steps of a proof from Prolog, once the checker has passed them."""
    lines = to_lines(inputs, raw_lines)
    unifiers = check_proof(inputs, lines)
    return [
        Step(
            number,
            show(line.formula),
            line.source.role if line.source else line.rule,
            list(line.parents),
            line.source.name if line.source else None,
            {variable: show(term) for variable, term in unifier.items()},
            [symbol for symbol in line.symbols if symbol in symbols(line.formula)],
        )
        for number, (line, unifier) in enumerate(zip(lines, unifiers, strict=True), 1)
    ]


def to_lines(inputs: Sequence[Input], raw_lines: Sequence[tuple[Any, ...]]) -> list[Line]:
    """Prolog's lines as they will be shown, so that what is checked is what is read."""
    return [
        Line(inputs[details[0]].formula, rule, source=inputs[details[0]])
        if rule == "input"
        else Line(_readable(formula, rule), rule, tuple(parents), tuple(details))
        for formula, rule, parents, details in raw_lines
    ]


def _readable(formula: Formula, rule: str) -> Formula:
    """A clause with its negative literals first, and names for its numbered variables."""
    if formula[0] != "|" or rule == "naming":
        return formula
    names: dict[int, str] = {}
    supply = _variable_names()

    def named(term: Any) -> Any:
        if isinstance(term, tuple):
            return (term[0], *map(named, term[1:]))
        if term not in names:
            names[term] = next(supply)
        return names[term]

    literals = [named(each) for each in sorted(formula[1:], key=lambda each: each[0] != "~")]
    return literals[0] if len(literals) == 1 else ("|", *literals)


def _variable_names() -> Iterator[str]:
    return itertools.chain("XYZUVW", map("X{}".format, itertools.count(1)))
