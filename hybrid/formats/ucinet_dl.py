"""UCINET's DL: a header of keywords and labels, then a matrix, an edge list or a node list."""

import itertools
import re
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field

import numpy as np

from hybrid.errors import InputError
from hybrid.files.cells import MISSING, parse_label, tidy
from hybrid.files.source import Source
from hybrid.files.table import parse_exact
from hybrid.formats.common.numbered import Lines
from hybrid.formats.common.parsed_graph import Choices, Direction, ParsedGraph, with_sides_apart

SIGNATURE = re.compile(r"\s*dl[\s,]+(n[rcm]?[\s=]+\d|format\b)", re.IGNORECASE)
_TOKEN = re.compile(r""""([^"]*)"|'([^']*)'(?![^\s,])|([^\s,]+)""")
_KEYWORD = re.compile(
    r"""[\s,]*(?: dl\b
    | (?P<count>n[rcm]?) [\s=]+ (?P<number>\d+)
    | format [\s=]+ (?P<format>\w+)
    | diagonal [\s=]+ (?P<diagonal>present|absent)
    | (?: (?P<side>row|col|matrix|level)\w* \s+ )?
      labels (?: [\s=]+ (?P<embedded>embedded) :? | \s*: )
    | (?P<bare>embedded) | (?P<data>data) \s*: )""",
    re.VERBOSE | re.IGNORECASE,
)
_ABBREVIATIONS = {"fm": "fullmatrix", "uh": "upperhalf", "lh": "lowerhalf"}
_ABBREVIATIONS |= {"el1": "edgelist1", "el2": "edgelist2", "nl1": "nodelist1", "nl2": "nodelist2"}
_FORMATS = (*_ABBREVIATIONS.values(), "nodelist1b")

_Tie = tuple[int, int, str | None]


@dataclass
class _Side:
    """The users along the rows or along the columns, or the relations."""

    count: int = 0
    embedded: bool = False
    names: list[str] = field(default_factory=list)
    numbers: dict[str, int] = field(default_factory=dict)

    def number(self, token: str, lines: Lines) -> int:
        """UCINET takes no notice of case."""
        if not self.embedded:
            return lines.user(token, self.count) - 1
        if not self.numbers:
            self.numbers = {name.casefold(): place for place, name in enumerate(self.names)}
        if self.numbers.setdefault(token.casefold(), len(self.names)) == len(self.names):
            self.names.append(token)
        if len(self.names) > self.count:
            raise lines.error(f"{token!r} is one more than the {self.count:,} users claimed")
        return self.numbers[token.casefold()]

    def labels(self, lines: Lines) -> list[Hashable]:
        if len(self.names) > self.count or len(set(self.names)) < len(self.names):
            raise InputError(f"expected {self.count:,} distinct labels", lines.source.name)
        unnamed = range(len(self.names) + 1, self.count + 1)
        return [*map(parse_label, self.names), *unnamed]


def read(source: Source, choices: Choices) -> ParsedGraph:
    parser = _Parser(Lines(source, "", choices.threshold))
    parser.read_header()
    sources, targets, grades = [], [], []
    for row, column, weight in parser.ties(parser.level(choices.predicate)):
        if weight is None or parser.is_tie(weight):
            sources.append(row)
            targets.append(column)
            grades.append(parser.lines.grade(weight))
    labels = parser.rows.labels(parser.lines)
    halved = parser.format.endswith("half")
    direction = Direction.UNDIRECTED if halved else Direction.UNSTATED
    parsed = ParsedGraph(labels, sources, targets, direction, grades=np.array(grades, np.int8))
    return parsed if parser.rows is parser.columns else _two_mode(parsed, parser)


def _two_mode(parsed: ParsedGraph, parser: "_Parser") -> ParsedGraph:
    """The columns are users of their own, unless their labels show them to be the rows."""
    numbers = {label: number for number, label in enumerate(parsed.labels)}
    others = [
        numbers.setdefault(each, len(numbers)) for each in parser.columns.labels(parser.lines)
    ]
    targets = np.array(others, np.int32)[parsed.targets]
    parsed = parsed._replace(
        labels=list(numbers), sources=np.array(parsed.sources), targets=targets
    )
    if parser.rows.count == parser.columns.count and parser.format == "fullmatrix":
        return parsed
    return with_sides_apart(parsed, parser.lines.source.name, remedy=False)


class _Parser:
    def __init__(self, lines: Lines) -> None:
        self.lines, self.format, self.diagonal = lines, "fullmatrix", True
        self.rows = self.columns = _Side()
        self.levels = _Side(count=1)  # Several relations among the same users.
        self._embedded = False, False
        self._rest = ""  # What follows "data:" on its line.

    def read_header(self) -> None:
        lines, rows, columns = self.lines, self.rows, _Side()
        labelled: list[_Side] | None = None
        while lines.next() is not None:
            text = lines.text
            while keyword := _KEYWORD.match(text):
                if labelled is not None and keyword[0].strip().lower() == "dl":
                    break
                text, labelled = text[keyword.end() :], self._obey(keyword, rows, columns)
                if keyword["data"]:
                    self._rest = text
                    return self._settle(columns)
            if labelled is None and text.strip(" ,\t"):
                raise lines.unexpected("one of DL's keywords")
            for side in labelled or ():
                side.names += _tokens(text)
        raise lines.error("there is no 'data:', so the file seems to be cut off")

    def level(self, wanted: str | None) -> int:
        """Which relation to read, from 0."""
        numbers = map(str, range(1, self.levels.count + 1))
        names = self.levels.names or list(itertools.islice(numbers, 99))
        if wanted is None and self.levels.count == 1:
            return 0
        if wanted is None or wanted.casefold() not in (folded := [*map(str.casefold, names)]):
            cause = f"the relations are {', '.join(names)}; name one with --predicate"
            raise InputError(cause, self.lines.source.name)
        return folded.index(wanted.casefold())

    def ties(self, level: int) -> Iterator[_Tie]:
        if "list" in self.format:
            yield from self._list(level)
            return
        tokens = (token for row in self._rows() for token in row if token != "!")
        for each in range(self.levels.count):
            yield from (tie for tie in self._matrix(tokens) if each == level)
        if next(tokens, None) is not None:
            raise self.lines.error(f"more numbers than {self.rows.count:,} users need")

    def _list(self, level: int) -> Iterator[_Tie]:
        """A line with only "!" ends a relation."""
        parts = (rows for ends, rows in itertools.groupby(self._rows(), ["!"].__eq__) if not ends)
        for place, (first, *rest) in enumerate(next(itertools.islice(parts, level, None), ())):
            if self.format == "nodelist1b":  # How many friends the next user has, and who.
                first, rest = str(place + 1), rest[: self.lines.whole(first)]
            user = self.rows.number(first, self.lines)
            if self.format.startswith("nodelist"):
                yield from ((user, self.columns.number(each, self.lines), None) for each in rest)
            elif rest:
                yield user, self.columns.number(rest[0], self.lines), (*rest, None)[1]

    def is_tie(self, weight: str) -> bool:
        if weight in MISSING or not weight.strip("0."):
            return False
        number = self.lines.source.at(self.lines.offset, parse_exact, weight)
        return 0 != number < 1e37  # UCINET's missing value is 1e38.

    def _obey(self, keyword: re.Match[str], rows: _Side, columns: _Side) -> list[_Side] | None:
        """Returns the sides whose labels follow, if any do."""
        side, count = (keyword["side"] or "").lower(), (keyword["count"] or "").lower()
        sides = {"": [rows, columns], "row": [rows], "col": [columns]}.get(side, [self.levels])
        if count:
            {"nc": columns, "nm": self.levels}.get(count, rows).count = self.lines.claim(
                keyword["number"], "users"
            )
        elif name := (keyword["format"] or "").lower():
            self.format = _ABBREVIATIONS.get(name, name)
            if self.format not in _FORMATS:
                raise self.lines.unexpected(f"one of the formats {', '.join(_FORMATS)}")
        elif keyword["diagonal"]:
            self.diagonal = keyword["diagonal"].lower() == "present"
        elif keyword["embedded"] or keyword["bare"]:
            for each in sides:
                each.embedded = True
        elif "labels" in keyword[0].lower():
            return sides
        return None

    def _settle(self, columns: _Side) -> None:
        if not self.rows.count:
            raise self.lines.error("the header gives no count of users, as in 'n=5'")
        self._embedded = self.rows.embedded, columns.embedded
        if columns.count:
            self.columns = columns
        else:
            self.rows.names = self.rows.names or columns.names
            self.rows.embedded |= columns.embedded

    def _rows(self) -> Iterator[list[str]]:
        text: str | None = self._rest
        while text is not None:
            if tokens := _tokens(text):
                yield tokens
            text = None if self.lines.next() is None else self.lines.text

    def _matrix(self, tokens: Iterator[str]) -> Iterator[_Tie]:
        """A row may run over several lines."""

        def take() -> str:
            if (token := next(tokens, None)) is None:
                raise self.lines.error("the matrix ends early, so the file is cut off")
            return token

        named_rows, named_columns = self._embedded
        width, gap = self.columns.count, not self.diagonal
        columns = [
            self.columns.number(take(), self.lines) if named_columns else place
            for place in range(width)
        ]
        for place in range(self.rows.count):
            row = self.rows.number(take(), self.lines) if named_rows else place
            start = place + gap if self.format == "upperhalf" else 0
            stop = place + 1 - gap if self.format == "lowerhalf" else width
            yield from (
                (row, columns[c], take()) for c in range(start, stop) if c != place or not gap
            )


def _tokens(text: str) -> list[str]:
    return [tidy("".join(parts)) for parts in _TOKEN.findall(text)]
