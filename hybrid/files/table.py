"""CSV and TSV as people save them: any separator, a title or none, a header or none."""

import csv
import io
import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np

from hybrid.errors import InputError, note
from hybrid.files.headers import Row, count_title_rows, has_header, is_totals, lacks_corner
from hybrid.files.headings import is_column_name
from hybrid.files.lines import numbered_lines
from hybrid.files.records import (
    BLANKS,
    SEPARATOR_LINE,
    Cells,
    find_separator,
    split_blanks,
    split_columns,
)
from hybrid.files.source import Source, log_read
from hybrid.text import counted

NO_ROWS = "the table has a header and no rows"
_SAMPLE_ROWS = 300

_GROUPING_SPACE = re.compile(r"(?<=\d)[ \xa0\u202f'](?=\d{3}(?!\d))")  # 1 234 or 1'234
_GROUPED_BY_COMMAS = re.compile(r"[-+]?\d{1,3}((,\d{3})+\.\d*|(,\d{3}){2,})")  # 1,234.5 1,234,567
_GROUPED_BY_POINTS = re.compile(r"[-+]?\d{1,3}((\.\d{3})+,\d*|(\.\d{3}){2,})")  # 1.234,5 1.234.567
_SHORT = re.compile(r"(?=.{1,15}$)-?[0-9]+(\.[0-9]+)?")
_WHOLE = re.compile(r"[-+]?\d{1,300}")
_DECIMAL = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,9})?")


@dataclass(frozen=True)
class Table:
    """Trimmed cells, without blank rows. `lines[i]` is the line on which `rows[i]` begins."""

    name: str
    header: Row | None
    rows: list[Row]
    lines: list[int]

    def column(self, wanted: str | int) -> int:
        """The index of a column given by name, or by number from 1."""
        width = len(self.header or max(self.rows, key=len, default=[]))
        return find_column(wanted, self.header, width, self.name)

    def log_read(self, kind: str, first: int, second: int) -> None:
        """Say which two columns were read, and as what."""
        how = f"{kind}, {name_columns(self.header, (first, second))}"
        log_read(self.name, how, counted(len(self.rows), "row"))


class Columns(NamedTuple):
    """A `Table` by column, which is far quicker to make and to use when it is long."""

    name: str
    header: Row | None
    columns: list[Cells]
    lines: np.ndarray


def read_table(source: Source, header: bool | None = None) -> Table:
    """Read a table. Every row is padded to the same width."""
    name, names, columns, lines = read_columns(source, header)
    rows = list(source.deadline.watch(rows_of(columns, slice(None))))
    return Table(name, names, rows, lines.tolist())


def read_columns(
    source: Source, header: bool | None = None, separator: str | None = None
) -> Columns:
    separator = find_separator(source.head) if separator is None else separator
    text = _blanks_as_csv(source) if separator == BLANKS else source.text
    columns, lines = split_columns(source, text, separator or ",")
    kept = _with_content(columns)
    if SEPARATOR_LINE.match(source.head):
        kept = kept[lines[kept] > 1]
    sample = [_trimmed(row) for row in rows_of(columns, kept[:_SAMPLE_ROWS])]
    from_r = separator in (BLANKS, "\t") or source.head.startswith('"')
    cornerless = header is not False and from_r and lacks_corner(sample)
    titles = 0 if cornerless else count_title_rows(sample, separator == BLANKS)
    kept = kept[titles:]
    if not len(kept):
        return Columns(source.name, None, [], lines[:0])
    if header is None:
        header = cornerless or has_header(sample[titles:])
    if header is None:
        header = len(kept) > 1 or len(sample[-1]) > 2 or any(map(is_column_name, sample[-1]))
        if len(kept) > 1:
            cause = "taken as a header; if it is not, use --no-header"
            note(cause, source.name, int(lines[kept[0]]))
    if header and len(kept) > 2 and is_totals(*rows_of(columns, kept[-1:])):
        note("taken as totals, and skipped", source.name, int(lines[kept[-1]]))
        kept = kept[:-1]
    while not columns[-1].only(kept).filled().any():
        columns.pop()
    names = next(rows_of(columns, kept[:1])) if header else None
    if names and cornerless:
        note("the header is one short, so the first column is taken to name the rows", source.name)
        names = ["", *names[:-1]]
    if header and len(kept) == 1:
        raise InputError(NO_ROWS, source.name, int(lines[kept[0]]))
    kept = kept[header:]
    return Columns(source.name, names, [cells.only(kept) for cells in columns], lines[kept])


def _blanks_as_csv(source: Source) -> str:
    """Blanks cannot show a gap, so a row of another width would be read askew."""
    lines = numbered_lines(source, source.deadline)
    rows = {at: split_blanks(line.replace('\\"', '""')) for at, line in lines if line[0] != "#"}
    sample = list(rows.values())[:_SAMPLE_ROWS]
    body = list(rows)[lacks_corner(sample) or count_title_rows(sample, blanks=True) :]
    for line in body:
        if len(rows[line]) != len(rows[body[0]]) and not is_totals(rows[line]):
            cause = f"{counted(len(rows[line]), 'field')} between blanks, unlike line {body[0]}"
            raise InputError(f"{cause}; quote a name with a space in it", source.name, line)
    lined = (rows.get(line, []) for line in range(1, max(rows, default=0) + 1))
    csv.writer(text := io.StringIO(), lineterminator="\n").writerows(lined)
    return text.getvalue()


def name_columns(header: Row | None, places: Sequence[int]) -> str:
    """For a message: the columns by their headings, or else by number."""
    names = dict(enumerate(header or []))
    *others, last = (repr(names.get(place) or place + 1) for place in places)
    return f"columns {', '.join(others)} and {last}"


def find_column(wanted: str | int, header: Row | None, width: int, file: str | None) -> int:
    names, text = header or [], str(wanted).strip()
    if isinstance(wanted, str):
        for fold in (str, str.casefold):
            found = [place for place, name in enumerate(names) if fold(name) == fold(text)]
            if len(found) == 1:
                return found[0]
    if re.fullmatch("[0-9]{1,9}", text) and 1 <= int(text) <= width:
        return int(text) - 1
    choices = f"one of {', '.join(filter(None, names))}, or " if names else ""
    raise InputError(f"no single column {wanted!r}; give {choices}a number, 1 to {width}", file)


def parse_number(text: str) -> int | float:
    """A finite number, with a decimal point or a decimal comma."""
    number = parse_exact(text)
    return float(number) if isinstance(number, Decimal) else number


def parse_exact(text: str) -> int | float | Decimal:
    """As `parse_number`, but a `Decimal` where a float would lose some of the digits written."""
    if short := _SHORT.fullmatch(text):
        return float(text) if short[1] else int(text)
    plain = _GROUPING_SPACE.sub("", text.strip()).replace("\u2212", "-")
    if _GROUPED_BY_COMMAS.fullmatch(plain):
        plain = plain.replace(",", "")
    elif _GROUPED_BY_POINTS.fullmatch(plain):
        plain = plain.replace(".", "")
    plain = plain.replace(",", ".")
    if _WHOLE.fullmatch(plain):
        return int(plain)
    if not (_DECIMAL.fullmatch(plain) and math.isfinite(float(plain))):
        raise InputError(f"expected a number, but found {text[:40]!r}")
    rounded, exact = float(plain), Decimal(plain)
    # numpy writes a float to 19 digits, and C often to 17: those stand for the float itself.
    spellings = (repr(rounded), f"{rounded:.16e}", f"{rounded:.18e}")
    return rounded if not rounded or exact in map(Decimal, spellings) else exact


def number_or_text(text: str) -> Any:
    try:
        return parse_exact(text)
    except InputError:
        return text


def rows_of(columns: list[Cells], chosen: Any) -> Iterator[Row]:
    return map(list, zip(*(cells.texts(chosen) for cells in columns), strict=True))


def _trimmed(row: Row) -> Row:
    return row[: max(place for place, cell in enumerate(row, 1) if cell)]


def _with_content(columns: list[Cells]) -> np.ndarray:
    """The rows that are neither blank nor a comment."""
    if not columns:
        return np.empty(0, np.int64)
    first, *others = columns
    kept = np.zeros(len(first.codes), bool)
    for cells in others:
        kept |= cells.filled()
    alone = np.flatnonzero(~kept)
    kept[alone] = [cell[:2] not in ("", "#", "# ") for cell in first.texts(alone)]
    return np.flatnonzero(kept)
