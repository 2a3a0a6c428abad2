"""Cutting TPTP text into tokens."""

import re
from typing import NoReturn

from hybrid.errors import InputError

_TOKEN = re.compile(
    r"""
    (?: [\s\xa0\ufeff]+ | [%\#][^\n]* | /\*.*?\*/ )*+
    (?: (?P<word> [a-z]\w* )
      | (?P<variable> [A-Z]\w* )
      | (?P<defined> \$\$?[a-z]\w* )
      | (?P<quoted> ' (?: [^'\\\x00-\x1f] | \\['\\] )++ ' )
      | (?P<object> " (?: [^"\\\x00-\x1f] | \\["\\] )*+ " )
      | (?P<number> [+-]?\d+ (?: /\d+ | (?:\.\d+)? (?:[eE][+-]?\d+)? ) )
      | (?P<mark> <=> | <~> | => | <= | ~\| | ~& | != | /\* | . )
      | (?P<end> \Z )
    )""",
    re.VERBOSE | re.DOTALL | re.ASCII,
)
_UNCLOSED = {
    "/*": "this comment is never closed",
    "'": "this quoted name is empty, is not closed on its line, or has a stray backslash",
    '"': "this quoted object is not closed on its line, or has a stray backslash",
}
# What textbooks and other languages write.
_SPELLINGS = {
    theirs: ours
    for ours, spellings in {
        "=>": "-> → ⇒",
        "<=>": "<-> ↔ ⇔",
        "~": "¬ \\+",
        "&": "\N{LOGICAL AND} /\\",
        "|": "\N{LOGICAL OR} \\/",
        "!=": "≠ \\= <>",
        "![X]:": "∀",
        "?[X]:": "∃",
    }.items()
    for theirs in spellings.split()
}


class Tokens:
    """A cursor over the tokens of a text. `kind` and `text` describe the next one."""

    def __init__(self, content: str, file: str) -> None:
        self.file = file
        self.kind = self.text = ""
        self._content = content
        self._start = self._end = self._counted = 0
        self._line = 1
        self.take()

    @property
    def line(self) -> int:
        self._line += self._content.count("\n", self._counted, self._start)
        self._counted = self._start
        return self._line

    def take(self) -> str:
        """Move past the next token, and return it."""
        taken = self.text
        match = _TOKEN.match(self._content, self._end)
        assert match is not None and match.lastgroup is not None
        self.kind, self.text = match.lastgroup, match[match.lastgroup]
        if self.kind != "end":
            self._start, self._end = match.span(self.kind)
        if self.text in _UNCLOSED:
            self.fail(_UNCLOSED[self.text])
        return taken

    def skip(self, text: str) -> bool:
        """Move past the next token if it is `text`."""
        return self.text == text and bool(self.take())

    def expect(self, text: str) -> None:
        if not self.skip(text):
            self.unexpected(repr(text))

    def unexpected(self, wanted: str) -> NoReturn:
        found = "the end of the text" if self.kind == "end" else repr(self.text[:40])
        self.fail(f"expected {wanted}, found {found}{self._advice()}")

    def fail(self, cause: str) -> NoReturn:
        raise InputError(cause, self.file, self.line)

    def _advice(self) -> str:
        for theirs, ours in _SPELLINGS.items():
            if self._content.startswith(theirs, self._start):
                return f"; for {theirs}, TPTP writes {ours}"
        return ""
