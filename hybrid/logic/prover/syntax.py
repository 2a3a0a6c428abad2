"""First-order terms and formulas as plain data, and how TPTP writes them.

A variable is its name. Anything else is a tuple of a symbol and its parts: `("f", "X", ("a",))`,
`("=", s, t)`, `("~", f)`, `("&", *fs)`, `("|", *fs)`, `("=>", f, g)`, `("<=>", f, g)`, and
`("!", f, *variables)` or `("?", f, *variables)`. A user's symbol keeps any quotes that TPTP needs
round it, so it is never mistaken for one of these.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

Term = str | tuple[Any, ...]
Formula = tuple[Any, ...]

TRUE: Formula = ("&",)
FALSE: Formula = ("|",)
QUANTIFIERS = ("!", "?")
BINARY = ("&", "|", "=>", "<=>")
CONNECTIVES = ("~", *BINARY, *QUANTIFIERS)


class Input(NamedTuple):
    """One formula of a problem."""

    name: str
    role: str
    formula: Formula


class Line(NamedTuple):
    """One step of a proof. `parents` count from 1, and `symbols` are those that it makes."""

    formula: Formula
    rule: str
    parents: tuple[int, ...] = ()
    symbols: tuple[str, ...] = ()
    source: Input | None = None


def subterms(term: Term) -> Iterator[Term]:
    """`term` and all its parts, from left to right."""
    pending = [term]
    while pending:
        yield (term := pending.pop())
        if isinstance(term, tuple):
            pending += term[:0:-1]


def symbols(term: Term) -> set[str]:
    return {part[0] for part in subterms(term) if isinstance(part, tuple)}


def free_variables(term: Term) -> set[str]:
    if isinstance(term, str):
        return {term}
    if term[0] in QUANTIFIERS:
        return free_variables(term[1]).difference(term[2:])
    return set().union(*map(free_variables, term[1:]))


def show(term: Term) -> str:
    """A term or formula in TPTP's notation."""
    if isinstance(term, str):
        return term
    symbol, *parts = term
    if term in (TRUE, FALSE):
        return "$true" if term == TRUE else "$false"
    if symbol in QUANTIFIERS:
        return f"{symbol}[{', '.join(parts[1:])}]: {_show_tight(parts[0])}"
    if symbol in BINARY:
        return f" {symbol} ".join(map(_show_tight, parts))
    if symbol == "=":
        return " = ".join(map(show, parts))
    if symbol == "~":
        if parts[0][0] == "=":
            return " != ".join(map(show, parts[0][1:]))
        return f"~{_show_tight(parts[0])}"
    return f"{symbol}({', '.join(map(show, parts))})" if parts else symbol


def _show_tight(formula: Formula) -> str:
    return f"({show(formula)})" if formula[0] in BINARY and len(formula) > 2 else show(formula)
