"""The checker's own account of which clauses a formula has."""

import itertools
from collections.abc import Iterator, Sequence

from hybrid.logic.prover.syntax import (
    CONNECTIVES,
    QUANTIFIERS,
    Formula,
    Term,
    free_variables,
    subterms,
)
from hybrid.logic.prover.unification import Bindings, Clause, instance, substitute


def as_clause(formula: Formula) -> Clause | None:
    """The literals of `formula`, if it is a clause as it stands."""
    literals = formula[1:] if formula[0] == "|" else (formula,)
    atoms = [literal[1] if literal[0] == "~" else literal for literal in literals]
    return None if any(atom[0] in CONNECTIVES for atom in atoms) else literals


def clauses_of(formula: Formula, skolems: Sequence[str]) -> list[Clause] | None:
    """The clauses of `formula`, given its Skolem symbols in order; None if they are too few."""
    try:
        return _Clausifier(skolems).clauses(("!", formula, *free_variables(formula)), True, {})
    except StopIteration:
        return None


class _Clausifier:
    def __init__(self, skolems: Sequence[str]) -> None:
        self._skolems = iter(skolems)
        self._variables = map("V{}".format, itertools.count())

    def clauses(self, formula: Formula, positive: bool, scope: Bindings) -> list[Clause]:
        match formula:
            case ("~", inner):
                return self.clauses(inner, not positive, scope)
            case ("=>", f, g):
                return self.clauses(("|", ("~", f), g), positive, scope)
            case ("<=>", f, g) if positive:
                return self.clauses(("&", ("=>", f, g), ("=>", g, f)), True, scope)
            case ("<=>", f, g):
                return self.clauses(("&", ("|", f, g), ("~", ("&", f, g))), True, scope)
            case ("&" | "|", *members):
                parts = [self.clauses(member, positive, scope) for member in members]
                if (formula[0] == "&") == positive:
                    return list(itertools.chain(*parts))
                return [list(itertools.chain(*picks)) for picks in itertools.product(*parts)]
            case (quantifier, body, *_) if quantifier in QUANTIFIERS:
                return self.clauses(body, positive, scope | self._bind(formula, positive, scope))
        return [instance([formula if positive else ("~", formula)], scope)]

    def _bind(self, formula: Formula, positive: bool, scope: Bindings) -> Bindings:
        if (formula[0] == "!") == positive:
            return {variable: next(self._variables) for variable in formula[2:]}
        arguments = dict.fromkeys(_dependencies(formula, scope))
        return {variable: (next(self._skolems), *arguments) for variable in formula[2:]}


def _dependencies(formula: Formula, scope: Bindings) -> Iterator[Term]:
    for variable in sorted(free_variables(formula)):
        yield from (part for part in subterms(substitute(variable, scope)) if isinstance(part, str))
