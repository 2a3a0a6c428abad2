"""How a list of pairs is laid out: its title, its header, and which columns hold the users."""

import itertools
import re
import sys
from typing import NamedTuple

from hybrid.errors import InputError
from hybrid.formats.files import Source
from hybrid.formats.headers import (
    Row,
    count_title_rows,
    has_header,
    is_column_name,
    is_numeric,
    names_columns,
    words,
)
from hybrid.formats.lines import BLANKS, Sample
from hybrid.formats.listing import Choices, note
from hybrid.formats.table import find_column

_END_NAMES = (
    ({"source", "src", "from", "sender", "origin"}, {"target", "tgt", "dst", "to", "destination"}),
    ({"user", "person", "name", "sender"}, {"friend", "receiver", "recipient"}),
)
_NOT_USERS = re.compile(r"|unnamed|index|row|no|nr|edge( id)?|weight|date|time|timestamp|year|type")
_MOST_TITLE_LINES = 5


class Layout(NamedTuple):
    """From `start`, each row has `least` to `most` fields, with users in `first` and `second`."""

    start: int
    first: int
    second: int
    least: int
    most: int
    header: Row | None
    numeric: bool
    doubtful: bool  # Whether the row at `start` may yet be a header.


def find_layout(source: Source, sample: Sample, choices: Choices) -> Layout:
    titles = count_titles(sample)
    rows, offsets = sample.rows[titles:], sample.offsets[titles:]
    if any(len(row) > 1 for row in sample.rows[:titles]):
        note("taken as a title, and skipped", source.name, source.line_number(sample.offsets[0]))
    verdict = choices.header
    if verdict is None:
        verdict = _has_header(source, sample, rows, offsets[0]) if rows else False
    header = rows[0] if verdict and rows else None
    body = rows[1:] if header else rows
    start = offsets[1] if header else offsets[0] if titles else _top(source)
    first, second = _columns(source, header, body, choices)
    least, most = _widths(source, sample, header, body, choices)
    users = [row[place] for row in body for place in (first, second) if place < len(row)]
    numeric = bool(users) and all(map(is_numeric, users))
    least = max(least, first + 1, second + 1)
    return Layout(start, first, second, least, max(least, most), header, numeric, verdict is None)


def count_titles(sample: Sample) -> int:
    rows = sample.rows
    if sample.separator != BLANKS:
        return count_title_rows(rows)
    # Between blanks a title is several fields, so it shows by its words or by its width.
    for place in range(min(len(rows) - 1, _MOST_TITLE_LINES), 0, -1):
        above, beneath = rows[:place], rows[place:]
        known = {cell for row in beneath for cell in row[:2]}
        if any(
            is_numeric(row[0]) or row[0] in known or known >= {*row[1:2]} > set() for row in above
        ):
            continue
        widths = {len(row) for row in beneath}
        if len(widths) == 1 and len(beneath) > 1 and not widths & {len(row) for row in above}:
            return place
        if all(is_numeric(row[0]) for row in beneath):
            return place - (len(above[-1]) in widths)
    return 0


def pick_columns(header: Row) -> tuple[int, int] | None:
    """The two columns whose names say that they are the ends of an edge."""
    names = [[word for word in words(name) if word not in ("id", "node")] for name in header]
    for sources, targets in _END_NAMES:
        ends = [
            [place for place, name in enumerate(names) if len(name) == 1 and name[0] in end]
            for end in (sources, targets)
        ]
        if all(ends):
            return ends[0][0], ends[1][0]
    for (i, first), (j, second) in itertools.combinations(enumerate(header[:30]), 2):
        twins = first[:-1] == second[:-1] and (first[-1:] + second[-1:]).lower() in ("12", "ab")
        if twins and is_column_name(first):
            return i, j
    return None


def _top(source: Source) -> int:
    return source.line_at(0)[1] if re.match("sep=.\n", source.head) else 0


def _has_header(source: Source, sample: Sample, rows: list[Row], offset: int) -> bool | None:
    verdict = has_header(rows)
    if verdict and not names_columns(rows[0]) and not any(map(is_column_name, rows[0])):
        cause = "taken as a header; if it names users, use --no-header"
        note(cause, source.name, source.line_number(offset))
    if not verdict and sample.comments and names_columns(sample.comments[-1]):
        return False  # The header is that comment.
    return verdict or _gives_counts(source, sample, rows, offset) or verdict


def _gives_counts(source: Source, sample: Sample, rows: list[Row], offset: int) -> bool:
    """Whether the first row is the number of users and the number of rows that follow."""
    if len(rows) < 4 or len(rows[0]) != 2:
        return False
    if not all(re.fullmatch("[0-9]{1,18}", cell) for row in rows for cell in row[:2]):
        return False
    users, edges = map(int, rows[0])
    if any(int(cell) > users for row in rows[1:] for cell in row[:2]) or edges < len(rows) - 1:
        return False
    if edges != (len(rows) if sample.complete else source.text.strip().count("\n") + 1) - 1:
        return False
    if edges <= users:
        cause = "this may be an edge, or count the users and edges; use --no-header or --header"
        raise source.error(cause, offset)
    cause = "taken as counts of users and edges; if it is an edge, use --no-header"
    note(cause, source.name, source.line_number(offset))
    return True


def _columns(
    source: Source, header: Row | None, body: list[Row], choices: Choices
) -> tuple[int, int]:
    width = max(map(len, [header or [], *body]))
    if choices.columns is not None:
        return chosen_columns(choices, header, max(width, 2), source.name)
    if width <= 2:
        return 0, 1
    return usual_columns(header, body, source.name)


def chosen_columns(choices: Choices, header: Row | None, width: int, file: str) -> tuple[int, int]:
    columns = choices.columns
    if not isinstance(columns, list | tuple) or len(columns) != 2:
        raise InputError(f"columns must be two names or numbers, not {columns!r}")
    first, second = (find_column(column, header, width, file) for column in columns)
    if first == second:
        raise InputError("--columns needs two different columns", file)
    return first, second


def usual_columns(header: Row | None, body: list[Row], file: str) -> tuple[int, int]:
    """The columns that the header names as ends, or else the first two that can hold users."""
    if header and (named := pick_columns(header)):
        return named
    width = min(max(map(len, [header or [], *body])), 30)
    values = [{row[place] for row in body if place < len(row)} - {""} for place in range(width)]
    places = [place for place in range(width) if values[place]]
    if len(places) > 2 and values[1] and all(re.fullmatch("<?[-=]+>?", cell) for cell in values[1]):
        places.remove(1)  # An arrow between the two users.
    while header and len(places) > 2 and places[0] < len(header):
        if not _NOT_USERS.fullmatch(" ".join(words(header[places[0]]))):
            break
        places.pop(0)
    if len(places) < 2:
        return 0, 1
    first, second = places[:2]
    numeric = [all(map(is_numeric, column)) for column in values]
    counter = bool(header and words(header[0]) == ["id"]) and len(values[0]) == len(body)
    if counter or not ((numeric[first] and numeric[second]) or values[first] & values[second]):
        for i, j in itertools.combinations(places, 2):
            if ((counter and i > 0) or not numeric[i]) and values[i] & values[j]:
                cause = f"the users seem to be in columns {i + 1} and {j + 1}, not the first two"
                raise InputError(f"{cause}; say which with --columns A B", file)
    return first, second


def _widths(
    source: Source, sample: Sample, header: Row | None, body: list[Row], choices: Choices
) -> tuple[int, int]:
    widths = [len(row) for row in body] or [2]
    whole = widths[:-1] if sample.complete and not source.ends_line else widths
    least = min(whole or [2])
    if choices.columns is not None or choices.told:
        return least, sys.maxsize
    if sample.separator != BLANKS and header:
        return least, max(len(header), min(widths), sorted(widths)[(len(widths) - 1) // 2])
    if sample.separator != BLANKS and all(_is_data(row[2:], body) for row in body):
        return least, sys.maxsize
    if all(is_numeric(cell) for row in body for cell in row[2:]):
        return least, max(widths[0], 3 if len(widths) > 1 else 2)
    return least, widths[0]


def _is_data(cells: Row, body: list[Row]) -> bool:
    """Whether no cell is the name of a user."""
    return not any(cell in row[:2] for cell in cells[:3] if not is_numeric(cell) for row in body)
