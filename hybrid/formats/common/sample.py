"""Rows of users: splitting one, and sampling the first few hundred of a file."""

import contextlib
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from hybrid.errors import InputError
from hybrid.files.cells import parse_label, tidy, whole_number_in
from hybrid.files.headers import Row, count_title_rows, is_totals
from hybrid.files.records import BLANKS, find_separator, is_decoration, split_blanks, split_record
from hybrid.files.source import Source
from hybrid.formats.common.missing import MARKS
from hybrid.formats.common.scan import Arcs

# A line on which every quote is closed, at the end of a cell.
_SIMPLY_QUOTED = re.compile(rb'(?:[^"]*+(?:"[^"]*+")++ *(?:[,;|\t]|$))*+[^"]*+')
_GUARDED_FORMULA = re.compile(r"'+[-+=@]")
_SAMPLE_ROWS = 300
_STRETCHES, _STRETCH_ROWS = 100, 6


class Sample(NamedTuple):
    """The first rows, their offsets, the comments above them, and whether that is every row."""

    separator: str
    rows: list[Row]
    offsets: list[int]
    comments: list[Row]
    complete: bool

    @property
    def has_comment_header(self) -> bool:
        return self.comments[-1:] == [["source", "target"]]

    @property
    def title_rows(self) -> int:
        return 0 if self.has_comment_header else count_title_rows(self.rows, not self.separator)

    def without(self, count: int) -> "Sample":
        """The sample less its first rows."""
        return self._replace(rows=self.rows[count:], offsets=self.offsets[count:])


def take_sample(source: Source, separator: str | None = None) -> Sample:
    """The same is asked for by each format that tries the file, so it is kept with the source."""
    if separator not in source.samples:
        chosen = find_separator(source.head) if separator is None else separator
        source.samples[separator] = _first_rows(source, chosen)
    return source.samples[separator]


def spread_rows(source: Source, sample: Sample) -> tuple[list[Row], bool]:
    """The sample's rows, then short stretches from all over the rest; and whether that is all.

    The top of a sorted list shows only its first few users.
    """
    rows, start = list(sample.rows), sample.offsets[-1]
    size, offset, complete = len(source.utf8), start, True
    for stretch in range(_STRETCHES):
        if (ahead := start + (size - start) * stretch // _STRETCHES) > offset:
            offset, complete = source.line_at(ahead)[1], False
        for _ in range(_STRETCH_ROWS):
            line, after = source.line_at(offset)
            if line.strip()[:1] not in (b"", b"#", b"%") and not (
                line.count(b'"') % 2 or is_decoration(line)
            ):
                with contextlib.suppress(InputError):  # It may be the middle of a quoted cell.
                    rows.append(row_at(source, offset, sample.separator)[0])
            offset = after
    return rows, complete and offset >= size


def _first_rows(source: Source, separator: str) -> Sample:
    rows: list[Row] = []
    offsets, comments, end = [], [], len(source.utf8)
    for offset, row in rows_from(source, 0, separator):
        if len(rows) == _SAMPLE_ROWS:
            end = offset
            break
        if is_decoration(source.line_at(offset)[0]):
            continue
        like_cell = separator != BLANKS and row[1:] and row[0][1:2] not in ("", " ", "#", "%")
        if like_cell or not is_marked(source, offset):
            rows.append(row)
            offsets.append(offset)
        elif not rows:
            comments.append([cell for cell in [row[0].lstrip("#% "), *row[1:]] if cell])
    return Sample(separator, rows, [*offsets, end], comments, end == len(source.utf8))


def rows_from(
    source: Source, offset: int, separator: str, arcs: Arcs | None = None, **shape: Any
) -> Iterator[tuple[int, Row]]:
    """Each row that is not empty, and its offset. Those of the `shape` go to `arcs` instead."""
    while offset < len(source.utf8):
        if arcs is not None:
            offset = arcs.scan_rows(source.utf8, offset, separator=ord(separator or "\0"), **shape)
        row, after = row_at(source, offset, separator)
        if row:
            yield offset, row
        offset = after


def row_at(source: Source, offset: int, separator: str) -> tuple[Row, int]:
    """The cells of the row at an offset, without empty ones at its end, and the next offset."""
    line, after = source.line_at(offset)
    if separator == BLANKS:
        row = split_blanks(line.decode())
    elif b'"' not in line or (is_marked(source, offset) and not _SIMPLY_QUOTED.fullmatch(line)):
        row = [tidy(cell) for cell in line.decode().split(separator)]
    else:
        row, after = source.at(offset, split_record, source.utf8, offset, separator)
    while row and not row[-1]:
        row.pop()
    return row, after


def is_marked(source: Source, offset: int) -> bool:
    """Whether the line begins as a comment does."""
    return source.line_at(offset)[0].lstrip()[:1] in (b"#", b"%")


def cell_label(cell: str) -> int | str:
    """A cell's user. An apostrophe that only keeps a spreadsheet from a formula is dropped."""
    return cell[1:] if cell[0] == "'" and _GUARDED_FORMULA.match(cell) else parse_label(cell)


def to_cell(name: str, separator: str) -> str:
    """A name as `row_at` and `cell_label` will read it back."""
    if name != name.strip() or not name or re.search("[\0\r\x1a\ufeff]", name):
        raise InputError(f"this format cannot hold the name {name!r}; facts and JSON can")
    if separator == BLANKS and "\n" in name:
        raise InputError(f"this format cannot hold the name {name!r}; CSV, facts and JSON can")
    name = tidy(name)
    formula = separator != BLANKS and name[0] in "-+=@" and isinstance(parse_label(name), str)
    if formula or _GUARDED_FORMULA.match(name):
        name = f"'{name}"
    # Besides separators: what would begin a comment or another format, or repeat the header.
    misleads = name in MARKS or is_totals([name]) or whole_number_in(name) is not None
    if misleads or re.search(r'^[#%{[<*]|[\s,;|":(]|^source$|---|===', name):
        return '"{}"'.format(name.replace('"', '""'))
    return name
