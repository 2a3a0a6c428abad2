"""Replaying a proof against the problem as it was read.

The search is in Prolog and this is not, so they share no code. Every line is checked, the
clause form included: it must follow from its parents, or only give meaning to new symbols.
"""

from collections.abc import Iterator, Sequence

from hybrid.errors import EngineError
from hybrid.logic.prover.clause_form import as_clause, clauses_of
from hybrid.logic.prover.rules import RULES, negate
from hybrid.logic.prover.syntax import (
    CONNECTIVES,
    FALSE,
    QUANTIFIERS,
    Formula,
    Input,
    Line,
    free_variables,
    show,
    symbols,
)
from hybrid.logic.prover.unification import Bindings, Clause, instance, subsumes


class _Flaw(Exception):
    """Why a line does not stand."""


def check_proof(inputs: Sequence[Input], lines: Sequence[Line]) -> list[Bindings]:
    """The unifier of each line. Raises `EngineError` unless the lines refute the inputs."""
    checker, unifiers = _Checker(inputs), []
    for number, line in enumerate(lines, 1):
        try:
            unifiers.append(checker.accept(line))
        except _Flaw as flaw:
            step = f"step {number}, {show(line.formula)},"
            raise EngineError(f"the proof did not verify: {step} {flaw}") from None
    if not lines or lines[-1].formula != FALSE or _is_conjecture(lines[-1]):
        raise EngineError("the proof did not verify: it does not end in the empty clause")
    return unifiers


class _Checker:
    def __init__(self, inputs: Sequence[Input]) -> None:
        self._formulas: dict[Input | None, Formula] = {each: each.formula for each in inputs}
        self._conjectures = [each.formula for each in inputs if each.role == "conjecture"]
        self._used = {"=", *CONNECTIVES}.union(*(symbols(each.formula) for each in inputs))
        self._lines: list[Line] = []
        self._clause_forms: dict[tuple[Line, tuple[str, ...]], list[Clause]] = {}

    def accept(self, line: Line) -> Bindings:
        _require(all(0 < n <= len(self._lines) for n in line.parents), "cites no earlier step")
        parents = [self._lines[number - 1] for number in line.parents]
        if line.rule != "negation":
            _require(not any(map(_is_conjecture, parents)), "assumes the conjecture")
        unifier: Bindings = {}
        match line.rule, parents:
            case "input", []:
                _require(self._formulas.get(line.source) == line.formula, "is not in the problem")
            case "negation", [_, *_]:
                self._check_negation(line, parents)
            case "definition", []:
                self._check_definition(line)
            case "naming", [parent, *definitions]:
                meanings = dict(map(_definition, definitions))
                _require(_unfolded(line.formula, meanings) == parent.formula, "changes the formula")
            case "clause_form", [parent]:
                _require_one_of(self._clause_form(parent, line.symbols), line)
            case "unfolding", [definition]:
                _require_one_of(_both_directions(*_named_part(definition)), line)
            case "splitting", [parent, definition]:
                _require_one_of(list(_splits(_clause(parent), *_named_part(definition))), line)
            case _:
                unifier = _check_inference(line, parents)
        self._lines.append(line)
        self._used |= symbols(line.formula)
        return unifier

    def _check_negation(self, line: Line, parents: list[Line]) -> None:
        claims = [parent.formula for parent in parents]
        _require(claims == self._conjectures, "does not cite exactly the conjectures")
        negation = ("~", claims[0] if len(claims) == 1 else ("&", *claims))
        if line.formula != negation:
            _require_one_of([clause] if (clause := as_clause(negation)) else [], line)

    def _check_definition(self, line: Line) -> None:
        head, body = _definition(line)
        self._claim([head[0]])
        arguments = head[1:]
        _require(all(isinstance(each, str) for each in arguments), "defines a special case")
        _require(free_variables(body) <= set(arguments), "leaves a variable undefined")
        _require(head[0] not in symbols(body), "is circular")

    def _clause_form(self, parent: Line, skolems: tuple[str, ...]) -> list[Clause]:
        if (parent, skolems) not in self._clause_forms:
            self._claim(skolems)
            self._clause_forms[parent, skolems] = clauses_of(parent.formula, skolems) or []
        return self._clause_forms[parent, skolems]

    def _claim(self, names: Sequence[str]) -> None:
        for name in names:
            _require(name not in self._used, f"needs a new symbol, which {name} is not")
            self._used.add(name)


def _check_inference(line: Line, parents: list[Line]) -> Bindings:
    _require(line.rule in RULES and RULES[line.rule][1] == len(parents), "follows no known rule")
    first, *others = map(_clause, parents)
    taken = _variables(first)
    apart = [instance(other, _primed(_variables(other), taken)) for other in others]
    claimed = _clause(line)
    for conclusion, unifier in RULES[line.rule][0](first, *apart):
        if subsumes(conclusion, claimed):
            return unifier
    raise _Flaw(f"does not follow by {line.rule}")


def _primed(variables: set[str], taken: set[str]) -> Bindings:
    """New names for those `variables` that are `taken`. No name in a proof has a prime."""
    return {variable: f"{variable}'" for variable in variables & taken}


def _definition(line: Line) -> tuple[Formula, Formula]:
    """The new atom of a definition, and the formula that it stands for."""
    if line.rule == "definition" and line.formula[0] in ("=>", "<=>"):
        for head, body in (line.formula[1:], line.formula[:0:-1]):
            if (head[0],) == line.symbols:
                return head, body
    raise _Flaw("needs a definition")


def _unfolded(formula: Formula, meanings: dict[Formula, Formula]) -> Formula:
    if formula[0] in QUANTIFIERS:
        return (formula[0], _unfolded(formula[1], meanings), *formula[2:])
    if formula[0] in CONNECTIVES:
        return (formula[0], *[_unfolded(part, meanings) for part in formula[1:]])
    return _unfolded(meanings[formula], meanings) if formula in meanings else formula


def _named_part(line: Line) -> tuple[Formula, Clause]:
    """The proposition that a definition makes for a clause, and that clause."""
    head, body = _definition(line)
    clause = as_clause(body[1] if body[0] == "!" else body)
    if clause is None or len(head) > 1:
        raise _Flaw("needs the definition of a clause")
    return head, clause


def _both_directions(name: Formula, named: Clause) -> list[Clause]:
    """The clauses of "`name` is `named`", but for those that would need a Skolem symbol."""
    converse = [[name, negate(literal)] for literal in named if not free_variables(literal)]
    return [[("~", name), *named], *converse]


def _splits(clause: Clause, name: Formula, named: Clause) -> Iterator[Clause]:
    """`clause` with `name` for a part that entails `named` and shares no variable with the rest."""
    for literal in clause:
        part: Clause = [literal]
        for _ in clause:
            variables = _variables(part)
            part = [each for each in clause if each in part or free_variables(each) & variables]
        if subsumes(part, named):
            yield [name, *(each for each in clause if each not in part)]


def _variables(clause: Clause) -> set[str]:
    return free_variables(("|", *clause))


def _is_conjecture(line: Line) -> bool:
    return line.rule == "input" and line.source is not None and line.source.role == "conjecture"


def _clause(line: Line) -> Clause:
    clause = as_clause(line.formula)
    if clause is None:
        raise _Flaw("takes a formula for a clause")
    return clause


def _require_one_of(clauses: Sequence[Clause], line: Line) -> None:
    claimed = _clause(line)
    _require(any(subsumes(each, claimed) for each in clauses), f"does not follow by {line.rule}")


def _require(condition: bool, flaw: str) -> None:
    if not condition:
        raise _Flaw(flaw)
