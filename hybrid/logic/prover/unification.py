"""Unification and subsumption for the proof checker, which shares none of the search's."""

from collections.abc import Iterator, Sequence

from hybrid.logic.prover.syntax import Formula, Term, free_variables, subterms

Bindings = dict[str, Term]
Clause = Sequence[Formula]


def substitute(term: Term, bindings: Bindings) -> Term:
    if isinstance(term, str):
        return bindings.get(term, term)
    return (term[0], *[substitute(part, bindings) for part in term[1:]])


def instance(clause: Clause, bindings: Bindings) -> Clause:
    return [(each[0], *[substitute(part, bindings) for part in each[1:]]) for each in clause]


def unify(left: Term, right: Term) -> Bindings | None:
    """The most general unifier, if there is one."""
    bindings: Bindings = {}
    pairs = [(left, right)]
    while pairs:
        s, t = pairs.pop()
        if isinstance(s, str) or isinstance(t, str):
            s, t = substitute(s, bindings), substitute(t, bindings)
        if s == t:
            continue
        if isinstance(t, str):
            s, t = t, s
        if isinstance(s, str):
            if s in subterms(t):
                return None
            bindings = {name: substitute(term, {s: t}) for name, term in bindings.items()}
            bindings[s] = t
        elif s[0] != t[0] or len(s) != len(t):
            return None
        else:
            pairs += zip(s[1:], t[1:], strict=True)
    return bindings


def mirrors(literal: Formula) -> list[Formula]:
    """A literal and, if it is an equation, the same one the other way round."""
    match literal:
        case ("=", s, t):
            return [literal, ("=", t, s)]
        case ("~", ("=", s, t)):
            return [literal, ("~", ("=", t, s))]
    return [literal]


def subsumes(general: Clause, specific: Clause) -> bool:
    """Whether an instance of `general` lies within `specific`, so that it entails it."""
    targets = {mirror for literal in specific for mirror in mirrors(literal)}
    choices = [
        [bindings for target in targets if (bindings := _match(literal, target)) is not None]
        for literal in general
        if literal not in targets or free_variables(literal)
    ]
    return _compatible(choices)


def _match(pattern: Term, target: Term) -> Bindings | None:
    bindings: Bindings = {}
    pairs = [(pattern, target)]
    while pairs:
        s, t = pairs.pop()
        if isinstance(s, str):
            if bindings.setdefault(s, t) != t:
                return None
        elif isinstance(t, str) or s[0] != t[0] or len(s) != len(t):
            return None
        else:
            pairs += zip(s[1:], t[1:], strict=True)
    return bindings


def _compatible(choices: list[list[Bindings]]) -> bool:
    """Whether one entry can be taken from each list so that no two disagree."""
    choices = sorted((options for options in choices if {} not in options), key=len)
    if not choices:
        return True
    return any(
        _compatible([list(_agreeing(options, taken)) for options in choices[1:]])
        for taken in choices[0]
    )


def _agreeing(options: list[Bindings], taken: Bindings) -> Iterator[Bindings]:
    for option in options:
        if all(taken.get(name, term) == term for name, term in option.items()):
            yield {name: term for name, term in option.items() if name not in taken}
