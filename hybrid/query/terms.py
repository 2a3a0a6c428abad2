"""Prolog terms as Python values, and writing them as SWI-Prolog's top level does."""

import datetime
import math
import re
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from hybrid.query.dates import date_parts

# SWI-Prolog's own operators, and those of library(clpfd).
_OPERATORS = {
    (1200, "xfx"): ":- --> =>",
    (1200, "fx"): ":- ?-",
    (1150, "fx"): "dynamic discontiguous initialization meta_predicate module_transparent "
    "multifile public volatile thread_local thread_initialization table",
    (1105, "xfy"): "|",
    (1100, "xfy"): ";",
    (1050, "xfy"): "-> *->",
    (1000, "xfy"): ",",
    (900, "fy"): "\\+",
    (800, "xfx"): ":=",
    (760, "yfx"): "#<==>",
    (750, "xfy"): "#==>",
    (750, "yfx"): "#<==",
    (740, "yfx"): "#\\/",
    (730, "yfx"): "#\\",
    (720, "yfx"): "#/\\",
    (710, "fy"): "#\\",
    (700, "xfx"): r"< = =.. =@= \=@= =:= =< == =\= > >= @< @=< @> @>= \= \== as is >:< :< "
    r"#> #< #>= #=< #= #\= in ins",
    (600, "xfy"): ":",
    (500, "yfx"): r"+ - /\ \/",
    (450, "xfx"): "..",
    (400, "yfx"): "* / // mod rdiv << >> rem div xor divmod tdiv",
    (200, "xfx"): "**",
    (200, "xfy"): "^",
    (200, "fy"): "- + \\",
}
_BY_NAME_AND_ARITY = {
    (name, len(kind) - 1): (priority, kind)
    for (priority, kind), names in _OPERATORS.items()
    for name in names.split()
}
_SYMBOLS = frozenset("#$&*+-./:<=>?@^~\\")
_ESCAPES = dict(zip("\\'\a\b\t\n\v\f\r", "\\'abtnvfr", strict=True))
_IN_STRINGS = {'"': '\\"', "'": "'"}


@dataclass(frozen=True, init=False, repr=False)
class Term:
    """A compound term: `Term("point", 1, 2)` is `point(1, 2)`."""

    name: str
    args: tuple[Any, ...]

    def __init__(self, name: str, *args: Any) -> None:
        object.__setattr__(self, "name", name)
        object.__setattr__(self, "args", args)

    def __repr__(self) -> str:
        return f"Term({', '.join(map(repr, (self.name, *self.args)))})"

    def __str__(self) -> str:
        return prolog_text(self)


class String(str):
    """Text that is a string in Prolog, where a plain `str` is an atom."""

    __slots__ = ()

    def __repr__(self) -> str:
        return f"String({super().__repr__()})"


@dataclass(frozen=True)
class Variable:
    """A variable that an answer leaves unbound. Within one answer, equal ones are the same."""

    name: str

    def __str__(self) -> str:
        return self.name


def prolog_text(value: Any, priority: int = 1200) -> str:
    """A value as Prolog writes it, in brackets if it binds more loosely than `priority`."""
    match value:
        case String():
            return '"' + "".join(_IN_STRINGS.get(char) or _escaped(char) for char in value) + '"'
        case str():
            return _atom(value)
        case None | bool():
            return f"@({str(value).lower()})"
        case float():
            return _float(value)
        case Fraction() if value.denominator != 1:
            return f"{value.numerator}r{value.denominator}"
        case datetime.date() | datetime.time():
            return prolog_text(Term(*date_parts(value)))
        case list():
            return f"[{_arguments(value)}]"
        case dict():
            pairs = (f"{prolog_text(key)}:{prolog_text(item, 599)}" for key, item in value.items())
            return f"_{{{', '.join(pairs)}}}"
        case tuple():
            return prolog_text(Term("-", *value), priority)
        case Term("[|]", (_, _)):
            return _partial_list(value)
        case Term("{}", (inside,)):
            return f"{{{prolog_text(inside)}}}"
        case Term(name, args) if (name, len(args)) in _BY_NAME_AND_ARITY:
            own, kind = _BY_NAME_AND_ARITY[name, len(args)]
            limits = [own - (side == "x") for side in kind.replace("f", "")]
            text = (_prefix if len(args) == 1 else _infix)(name, *map(_operand, args, limits))
            return f"({text})" if own > priority else text
        case Term(name, args):
            return f"{prolog_text(name)}({_arguments(args)})"
    return str(value)


def _arguments(values: Any) -> str:
    return ", ".join(prolog_text(value, 999) for value in values)


def _partial_list(rest: Any) -> str:
    items = []
    while isinstance(rest, Term) and rest.name == "[|]" and len(rest.args) == 2:
        item, rest = rest.args
        items.append(item)
    if isinstance(rest, list):
        return prolog_text(items + rest)
    return f"[{_arguments(items)}|{prolog_text(rest, 999)}]"


def _operand(value: Any, priority: int) -> str:
    if type(value) is str and {(value, 1), (value, 2)} & _BY_NAME_AND_ARITY.keys():
        return f"({_atom(value)})"
    return prolog_text(value, priority)


def _prefix(name: str, operand: str) -> str:
    if name == "-" and operand[0].isdigit():
        return f"{name} {operand}"  # Or it would be a sign.
    return name + " " * (operand[0] in "({" or _would_join(name, operand)) + operand


def _infix(name: str, left: str, right: str) -> str:
    if name in (",", "|"):
        return f"{left}{name} {right}"
    if _would_join(left, name):
        return f"{left} {name} {right}"
    return left + name + " " * _would_join(name, right) + right


def _would_join(before: str, after: str) -> bool:
    """Whether the two would read as one token without a space between them."""
    meeting = before[-1] + after[0]
    return _SYMBOLS.issuperset(meeting) or bool(re.fullmatch(r"\w\w", meeting))


def _atom(name: str) -> str:
    word = name[:1].isalpha() and name[0].islower() and name.isidentifier()
    symbol = _SYMBOLS.issuperset(name) and name not in ("", ".") and not name.startswith("/*")
    if (word and all(map(_is_word_character, name))) or symbol or name in ("!", ";", "{}"):
        return name
    return "'" + "".join(map(_escaped, name)) + "'"


def _is_word_character(char: str) -> bool:
    """Python knows newer letters than some Prologs do, so only the oldest blocks go unquoted."""
    return char == "_" or (char.isalnum() and ord(char) < 0x500)


def _escaped(char: str) -> str:
    if char in _ESCAPES:
        return "\\" + _ESCAPES[char]
    return char if char.isprintable() or ord(char) > 0xFFFF else f"\\x{ord(char):X}\\"


def _float(number: float) -> str:
    if not math.isfinite(number):
        return "1.5NaN" if math.isnan(number) else f"{math.copysign(1, number)}Inf"
    if number and not 1e-4 <= abs(number) < 1e15:
        return np.format_float_scientific(number, trim="0", exp_digits=1)
    return repr(float(number))
