"""What each rule of inference allows, with no regard to orderings or strategy.

A rule takes premises that share no variable, and yields each conclusion that it could draw,
with its unifier.
"""

import itertools
from collections.abc import Callable, Iterator

from hybrid.logic.prover.syntax import Formula, Term, subterms
from hybrid.logic.prover.unification import Bindings, Clause, instance, mirrors, substitute, unify

Conclusions = Iterator[tuple[Clause, Bindings]]


def _resolution(first: Clause, second: Clause) -> Conclusions:
    for literal, other in itertools.product(first, _either_way(second)):
        if (unifier := unify(literal, negate(other))) is not None:
            yield instance([*_without(first, literal), *_without(second, other)], unifier), unifier


def _factoring(clause: Clause) -> Conclusions:
    for literal, other in itertools.product(clause, _either_way(clause)):
        if literal != other and (unifier := unify(literal, other)) is not None:
            yield instance(clause, unifier), unifier


def _condensation(clause: Clause) -> Conclusions:
    """Every step may be an instance of its conclusion, and a condensed clause is just that."""
    yield clause, {}


def _equality_resolution(clause: Clause) -> Conclusions:
    for literal in clause:
        if negate(literal)[0] == "=" and (unifier := unify(*literal[1][1:])) is not None:
            yield instance(_without(clause, literal), unifier), unifier


def _equality_factoring(clause: Clause) -> Conclusions:
    for left, right, rest in _equations(clause):
        for other_left, other_right, _ in _equations(rest):
            if (unifier := unify(left, other_left)) is not None:
                yield instance([("~", ("=", right, other_right)), *rest], unifier), unifier


def _paramodulation(clause: Clause, equations: Clause) -> Conclusions:
    arguments = [argument for literal in clause for argument in _atom(literal)[1:]]
    terms = dict.fromkeys(term for argument in arguments for term in subterms(argument))
    for (left, right, rest), term in itertools.product(_equations(equations), terms):
        if isinstance(term, tuple) and (unifier := unify(term, left)) is not None:
            old, new = substitute(left, unifier), substitute(right, unifier)
            changed = [_replace(literal, old, new) for literal in instance(clause, unifier)]
            yield [*changed, *instance(rest, unifier)], unifier


def _either_way(clause: Clause) -> Clause:
    return [mirror for literal in clause for mirror in mirrors(literal)]


def _without(clause: Clause, literal: Formula) -> Clause:
    same = mirrors(literal)
    return [other for other in clause if other not in same]


def _equations(clause: Clause) -> Iterator[tuple[Term, Term, Clause]]:
    """The sides of each equation, either way round, and the rest of the clause."""
    for literal in _either_way(clause):
        if literal[0] == "=":
            yield literal[1], literal[2], _without(clause, literal)


def negate(literal: Formula) -> Formula:
    return literal[1] if literal[0] == "~" else ("~", literal)


def _atom(literal: Formula) -> Formula:
    return literal[1] if literal[0] == "~" else literal


def _replace(literal: Formula, old: Term, new: Term) -> Formula:
    """Only arguments are replaced: a predicate may have the same name as a function."""

    def within(term: Formula) -> Formula:
        parts = [new if p == old else p if isinstance(p, str) else within(p) for p in term[1:]]
        return (term[0], *parts)

    return ("~", within(literal[1])) if literal[0] == "~" else within(literal)


# Each rule's function, and how many premises it takes.
RULES: dict[str, tuple[Callable[..., Conclusions], int]] = {
    "resolution": (_resolution, 2),
    "factoring": (_factoring, 1),
    "condensation": (_condensation, 1),
    "equality_resolution": (_equality_resolution, 1),
    "equality_factoring": (_equality_factoring, 1),
    "paramodulation": (_paramodulation, 2),
    "rewriting": (_paramodulation, 2),
}
