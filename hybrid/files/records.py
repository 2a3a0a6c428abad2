"""Finding what separates the cells of rows, and splitting one row or whole columns."""

import itertools
import re
from collections import Counter
from typing import Any, NamedTuple

import numpy as np

from hybrid.errors import InputError
from hybrid.files import records_loops
from hybrid.files.cells import MISSING, tidy
from hybrid.files.headers import Row, is_numeric, names_columns
from hybrid.files.source import Source
from hybrid.files.unpack import Bytes

BLANKS = ""  # As a separator: any run of spaces and tabs.
SEPARATOR_LINE = re.compile(r"sep=(.)\n")  # Excel's way of naming the separator.
OWN_HEADER = re.compile(r'source([,\t])target\n[^"]*"')  # Quoted names may hold anything.
_SEPARATORS = "\t;|,"  # Where several fit, the comma is the likeliest to belong to the cells.
_CELL = rb' *+(?:"((?:[^"]++|"")*+)" *|(?!")([^\r\n]*?))(?:(%(mark)s)|\r\n?|\n|\Z)'
_QUOTED = re.compile(r'"[^"]*"')
_TUPLE = r"\((?:[^(),]|\([^()]*\))*+,(?:[^()]|\([^()]*\))*+\)"  # As networkx writes a node (0, 1).
_FIELD = re.compile(rf'"((?:[^"]|"")*)"(?![^ \t])|{_TUPLE}(?![^ \t])|[^ \t]+')
_SPECIAL = re.compile(r'["#({\v\f\x1c-\x1f]')
_TUPLES = re.compile(rf"\s*{_TUPLE} +{_TUPLE}(?!\S)")
# Two fields between blanks, then networkx's attributes or a weight with a decimal comma.
_PAIR_WITH_DATA = re.compile(r"\s*\S+\s+\S+\s+(\{|-?\d+,\d+\s*$)")
# A table's rules and fences, or the count under it, as Markdown and SQL shells have them.
_DECORATION = re.compile(
    rb"(?=.*(?:---|===))[-=+:|,;\s]+|```\w*|sep=."
    rb"|\s*\([0-9]+ rows?(?: affected)?\)[|,;\s]*|[0-9]+ rows? in set.*"
)
_SAMPLE_LINES = 300


class Cells(NamedTuple):
    """One column: its i-th cell is `spellings[codes[i]]`, so each spelling is looked at once."""

    codes: np.ndarray
    spellings: list[str]

    def filled(self) -> np.ndarray:
        return np.fromiter(map(bool, self.spellings), bool, len(self.spellings))[self.codes]

    def texts(self, rows: Any = slice(None)) -> list[str]:
        return [self.spellings[code] for code in self.codes[rows].tolist()]

    def only(self, rows: Any) -> "Cells":
        return Cells(self.codes[rows], self.spellings)


def split_record(data: Bytes, offset: int, separator: str) -> tuple[list[str], int]:
    """The trimmed cells of the record at an offset, which may span lines, and the next offset."""
    pattern, row = re.compile(_CELL % {b"mark": re.escape(separator.encode())}), []
    while cell := pattern.match(data, offset):
        quoted, bare, more = cell.groups()
        text = re.sub(rb"\r\n?", b"\n", quoted.replace(b'""', b'"')) if quoted else bare or b""
        row.append(tidy(text.decode()))
        offset = cell.end()
        if not more:
            return row, offset
    raise InputError(records_loops.BAD_QUOTE)


def split_columns(source: Source, text: str, separator: str) -> tuple[list[Cells], np.ndarray]:
    """Every record's trimmed cells by column, and the line on which each record begins."""
    if not separator.isascii():
        raise InputError(f"{separator!r} cannot separate columns", source.name, 1)
    data = text.encode(errors="replace") + b"\n"
    columns, lines = records_loops.split(data, ord(separator), source.name, source.deadline)
    trim, watch = str.strip if data.isascii() else tidy, source.deadline.watch
    return [Cells(codes, list(map(trim, watch(texts)))) for codes, texts in columns], lines


def find_separator(head: str) -> str:
    """The mark that splits the most lines alike, if any splits half of them; or else `BLANKS`."""
    if declared := SEPARATOR_LINE.match(head) or OWN_HEADER.match(head):
        return declared[1]
    lines = [line for line in head.split("\n", _SAMPLE_LINES)[:_SAMPLE_LINES] if line.strip()]
    lines = [line for line in lines if not is_decoration(line.encode())]
    lines = [line for line in lines if line.lstrip()[0] not in "#%"] or lines
    mark, body = _likeliest_mark(lines), lines[len(lines) // 4 :]
    paired = (_PAIR_WITH_DATA.match(line) for line in body if "," in line)
    if mark == "," and (any(map(_TUPLES.match, body)) or all(paired)):
        return BLANKS
    return BLANKS if mark == "\t" and _tabs_only_pad(lines[0], body) else mark


def split_blanks(text: str) -> Row:
    """Fields between blanks, or in double quotes, up to a comment or networkx's attributes."""
    if text.isascii() and not _SPECIAL.search(text):
        return text.split()
    row: Row = []
    for field in _FIELD.finditer(text):
        if field[1] is not None:
            row.append(tidy(field[1].replace('""', '"')))
        elif _ends_row(field[0], row):
            break
        elif field[0].strip():
            row.append(tidy(field[0]))
    return row


def _ends_row(field: str, before: Row) -> bool:
    if field == "#":
        return bool(before)
    if len(before) < 2:
        return False
    return field[0] == "{" or (
        field[0] == "#" and field not in MISSING and all(map(is_numeric, before))
    )


def is_decoration(line: bytes) -> bool:
    return _DECORATION.fullmatch(line) is not None


def _likeliest_mark(lines: list[str]) -> str:
    bare = [line for line in _QUOTED.sub("_", "\n".join(lines)).split("\n") if line]
    for line, mark in itertools.product(bare[:5], _SEPARATORS):
        if names_columns(line.split(mark)) and mark in bare[-1] + "".join(bare[5:9]):
            return mark
    scores = {}
    for mark in _SEPARATORS:
        counts = Counter(line.count(mark) for line in bare if mark in line)
        if counts and 2 * counts.total() >= len(bare):
            scores[mark] = counts.total() + max(counts.values())
    return next((mark for mark in scores if scores[mark] >= 0.8 * max(scores.values())), BLANKS)


def _tabs_only_pad(top: str, lines: list[str]) -> bool:
    """Whether tabs stand among spaces, or in runs, merely to line the fields up."""
    widths = {len(split_blanks(line)) for line in lines}
    cells = [line.rstrip().split("\t") for line in lines]
    if len(widths) != 1 or widths == {1}:
        return False
    if any(len(row) < 2 or not all(row[:2]) for row in cells):
        uneven = any(line.count("\t") != top.count("\t") for line in lines)
        return uneven or not all(top.split("\t"))
    return any(re.fullmatch(r"\d+ +\d+", row[0]) for row in cells)
