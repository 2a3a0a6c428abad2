"""A table of any meaning, as columns of numbers, dates, truths and text."""

import contextlib
import datetime as dt
import re
from typing import Any

import numpy as np

from hybrid.errors import InputError, note
from hybrid.files.column import AMBIGUOUS_NUMBER, typed_column
from hybrid.files.headers import has_header, is_numbered, is_numeric
from hybrid.files.records import BLANKS, Cells, find_separator, is_decoration, split_blanks
from hybrid.files.source import Source, log_read
from hybrid.files.table import NO_ROWS, Columns, read_columns, rows_of
from hybrid.text import counted

_SAMPLE_ROWS = 300
_CLOCK = r"\d\d:\d\d(:\d\d(\.\d+)?)?"
_DAY = r"\d{4}-\d\d-\d\d"
_CALENDAR: list[tuple[Any, re.Pattern[str]]] = [
    (dt.date, re.compile(_DAY)),
    (dt.datetime, re.compile(rf"{_DAY}([T ]{_CLOCK}(Z|[-+]\d\d(:?\d\d)?)?)?")),
    (dt.time, re.compile(_CLOCK)),
]
_DAY_FORMATS = ["%Y/%m/%d", "%d.%m.%Y", "%d/%m/%Y", "%m/%d/%Y", "%d-%m-%Y", "%m-%d-%Y"]
_DAY_FORMATS += ["%d %b %Y", "%d %B %Y", "%d-%b-%Y", "%b %d, %Y", "%B %d, %Y"]
_AMOUNT = re.compile(r"-?[$€£¥] ?-?[\d.,]+|-?[\d.,]+ ?[$€£%]")


def read_values(source: Source, header: bool | None = None) -> tuple[list[list[Any]], Any]:
    """The columns, with None for a missing value, and the headings if there are any.

    The first row is the header unless `header` is false, or that row is plainly like the rest.
    """
    separator = _separator(source)
    try:
        table = read_columns(source, header is not False, separator)
    except InputError as error:
        if error.cause != NO_ROWS:
            raise
        table = read_columns(source, False, separator)
        only = [cells.texts()[0] for cells in table.columns]
        if header or not any(map(is_numeric, only)):
            return [[] for _ in only], only
    if not table.columns:
        raise InputError("the table is empty, and has no header", source.name)
    if header is None and table.header and has_header([table.header, *_sample(table)]) is False:
        table = read_columns(source, False, separator)
        note("taken as data, since it looks like no header", source.name, int(table.lines[0]))
    table = _under_headings(_unfenced(table))
    names = table.header or range(1, len(table.columns) + 1)
    columns = []
    for name, cells in zip(names, table.columns, strict=True):
        source.deadline.check()
        columns.append(_values(cells, str(name), table))
    log_read(source.name, f"columns {', '.join(map(str, names))}", counted(len(table.lines), "row"))
    return columns, table.header


def _separator(source: Source) -> str:
    """In a file of one column, blanks belong to the cells."""
    separator, top = find_separator(source.head), source.head.lstrip().partition("\n")[0]
    if source.suffix == ".xlsx":
        return ","
    if separator == BLANKS and (source.suffix in (".csv", ".tsv") or len(split_blanks(top)) == 1):
        return "," if '"' in source.head and source.suffix == ".csv" else "\t"
    return separator


def _sample(table: Columns) -> list[list[str]]:
    return list(rows_of(table.columns, slice(_SAMPLE_ROWS)))


def _unfenced(table: Columns) -> Columns:
    """Without the line that closes a table pasted from Markdown or an SQL shell."""
    first, *others = (cells.texts([-1])[0] for cells in table.columns)
    if any(others) or not is_decoration(first.encode()):
        return table
    columns = [cells.only(slice(-1)) for cells in table.columns]
    return table._replace(columns=columns, lines=table.lines[:-1])


def _under_headings(table: Columns) -> Columns:
    """Without the row numbers that pandas and R write. A stray cell would add a column."""
    if not table.header:
        return table
    if not table.header[-1]:
        line = int(table.lines[table.columns[-1].filled().argmax()])
        cause = "more cells than the header has; quote a cell that holds the separator"
        raise InputError(cause, table.name, line)
    if not table.header[0] and is_numbered(_sample(table)):
        note("the first column only numbers the rows, and is left out", table.name)
        return table._replace(header=table.header[1:], columns=table.columns[1:])
    return table


def _values(cells: Cells, name: str, table: Columns) -> list[Any]:
    column = typed_column(np.arange(len(cells.codes)), cells, name, table.name)
    distinct = _dates_or_truths(column.distinct)
    sample = distinct[:_SAMPLE_ROWS]
    figures = [x for x in sample if type(x) is not str or is_numeric(x) or _AMOUNT.fullmatch(x)]
    if 2 * len(figures) > len(sample) and str in map(type, distinct):
        # Such text would compare with no number or date, and match none.
        texts = [code for code, value in enumerate(distinct) if type(value) is str]
        odd = min(texts, key=lambda code: _may_be_fine(distinct[code]))
        if not re.fullmatch(r"\d+", distinct[odd]):
            line = int(table.lines[column.users[np.argmax(column.codes == odd)]])
            advice = "write numbers as 1234.5, and dates as 2024-01-31"
            cause = f"{distinct[odd]!r} in {name!r} stays text, as does its whole column; {advice}"
            note(cause, table.name, line)
    if str in map(type, distinct):  # 90210 is a code too, beside 01234.
        distinct = list(map(str, distinct))
    values = np.full(len(cells.codes), None, object)
    values[column.users] = np.fromiter(distinct, object, len(distinct))[column.codes]
    return values.tolist()


def _may_be_fine(text: str) -> bool:
    """Whether a cell could be text only because of another in its column."""
    with contextlib.suppress(ValueError):
        return bool(dt.date.fromisoformat(text))
    return bool(re.fullmatch(r"-?\d+([.,]\d+)?", text)) and not AMBIGUOUS_NUMBER.fullmatch(text)


def _dates_or_truths(values: list[Any]) -> list[Any]:
    """The values as those, if the whole column is."""
    if set(map(type, values)) != {str}:
        return values
    if all(value.lower() in ("true", "false") for value in values):
        return [value.lower() == "true" for value in values]
    for kind, pattern in _CALENDAR:
        if all(map(pattern.fullmatch, values)):
            with contextlib.suppress(ValueError):
                return list(map(kind.fromisoformat, values))
    readings = set()
    for form in _DAY_FORMATS:
        with contextlib.suppress(ValueError):
            readings.add(tuple(dt.datetime.strptime(value, form).date() for value in values))
    return list(*readings) if len(readings) == 1 else values  # 01/02/2024 has two.
