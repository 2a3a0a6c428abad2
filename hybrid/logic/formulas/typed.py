"""Formulas as people type them, such as `p & q -> ~r`."""

import os
import re
from typing import Any

from hybrid.deadline import Deadline
from hybrid.errors import InputError
from hybrid.files.lines import quoted
from hybrid.files.source import Source, read_source
from hybrid.logic.formulas.circuit import Circuit

# From the loosest to the tightest. Only `implies` and `implied` care how a chain is grouped.
_BINARY = {
    "iff": "<-> <=> <--> <==> == = iff \u2194 \u21d4 \u2261 \u27f7 \u27fa",
    "implies": "-> => --> ==> >> implies \u2192 \u21d2 \u2283 \u27f6 \u27f9",
    "implied": "<- <= \u2190 \u21d0",
    "or": "| || \\/ + or v \u2228",
    "xor": "^ != <~> xor \u2295 \u22bb",
    "and": "& && /\\ * and \u2227 \u00b7",
}
_OTHERS = {
    "not": "~ ! - \\+ not \u00ac \u223c",
    "true": "true 1 \u22a4",
    "false": "false 0 \u22a5",
    "(": "( [",
    ")": ") ]",
}
_MEANINGS = {word: name for name, words in (_BINARY | _OTHERS).items() for word in words.split()}
_STRENGTHS = {name: place for place, name in enumerate(["(", *_BINARY, "not"])}
_SYMBOLS = sorted((word for word in _MEANINGS if not word.isalnum()), key=len, reverse=True)
_TOKEN = re.compile("|".join([*map(re.escape, _SYMBOLS), r"\w+'*", r"\S"]))
# An ending or a folder: `my-formula.txt`, `data/p`, `C:\p`.
_LIKE_A_PATH = re.compile(r"\w\.\w|(?<!\\)/(?!\\)|(?<!/)\\(?![/+])")
_COMMENT = re.compile(r"^[^\S\n]*[#%].*", re.MULTILINE)
_NO_DIMACS_COMMENT = re.compile(r"^[^\S\n]*[^\sc].*", re.MULTILINE | re.IGNORECASE)


class Typed(Source):
    """The text of a formula that was given in place of a file."""


def formula_source(
    given: Any, charset: str | None = None, deadline: Deadline | None = None
) -> Source:
    """A file's content, or else the text itself if that can only be a formula."""
    if not isinstance(given, str) or given == "-" or os.path.lexists(given):
        return read_source(given, charset, deadline)
    if _LIKE_A_PATH.search(given) or not looks_typed(given):
        return read_source(given, charset, deadline)
    text = given.strip()
    return Typed(text.encode(errors="replace"), quoted(text), "utf-8", deadline)


def holds_typed(source: Source) -> bool:
    """For a file in no other format. In DIMACS, a line that begins with c is a comment."""
    text = _COMMENT.sub("", source.text)
    if lines := _NO_DIMACS_COMMENT.findall(text):
        return any(map(looks_typed, lines))
    try:
        read_typed(source, source.deadline)
    except InputError:
        return False
    return len(_TOKEN.findall(text)) > 1


def looks_typed(text: str) -> bool:
    """Whether it has a connective, or is a constant or a variable of one letter.

    `formula` and `my-formula` are more likely to be files that are missing.
    """
    tokens = _TOKEN.findall(text)
    if len(tokens) == 1:
        return _meaning(tokens[0]) is not None or bool(re.fullmatch(r"[^\W\d_]\d*'*", tokens[0]))
    return not re.fullmatch(r"\w[\w-]*", text) and any(map(_meaning, tokens))


def read_typed(source: Source, deadline: Deadline) -> Circuit:
    """By operator precedence, with no recursion."""
    circuit, text = Circuit(source.name), _COMMENT.sub("", source.text)
    operands: list[int] = []
    waiting: list[tuple[str, int]] = []  # Operators and open brackets, with their offsets.

    def error(cause: str, offset: int) -> InputError:
        column = offset - text.rfind("\n", 0, offset)
        line = None if isinstance(source, Typed) else text.count("\n", 0, offset) + 1
        return InputError(f"{cause}, at column {column}", source.name, line)

    def reduce(strength: int) -> None:
        while waiting and _STRENGTHS[waiting[-1][0]] > strength:
            name, _ = waiting.pop()
            parts = [operands.pop() for _ in range(1 if name == "not" else 2)]
            name, parts = ("implies", parts) if name == "implied" else (name, parts[::-1])
            operands.append(circuit.join(name, parts))

    expecting = True  # An operand, and not an operator.
    for count, token in enumerate(_TOKEN.finditer(text)):
        if not count & 0xFFF:
            deadline.check()
        word, at = token[0], token.start()
        name = None if expecting and word in ("v", "V") else _meaning(word)
        if expecting and name in ("not", "("):
            waiting.append((name, at))
        elif expecting and not name and word.isdecimal():  # Beside it, 1 would pass for one too.
            raise error(f"0 and 1 are constants, so write x{word} for a variable", at)
        elif expecting and (name in ("true", "false") or (not name and re.match(r"\w", word))):
            operands.append(circuit.join(name, []) if name else circuit.input(word))
            expecting = False
        elif not expecting and name in _BINARY:
            reduce(_STRENGTHS[name] - (name != "implies"))
            waiting.append((name, at))
            expecting = True
        elif not expecting and name == ")":
            reduce(0)
            if not waiting:
                raise error(f"{word!r} closes no bracket", at)
            waiting.pop()
        else:
            wanted = "a variable" if expecting else "a connective"
            raise error(f"expected {wanted}, not {quoted(word)}", at)
    if expecting:
        raise error("the formula ends too soon", len(text.rstrip()))
    reduce(0)
    if waiting:
        raise error("a bracket is not closed", waiting[-1][1])
    circuit.outputs = [(None, operands[0])]
    return circuit


def _meaning(word: str) -> str | None:
    return _MEANINGS.get(word.lower())
