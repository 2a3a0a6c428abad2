"""How a list of pairs is laid out: its title, its header, and how wide its rows may be."""

import sys
from dataclasses import dataclass
from functools import cached_property

from hybrid.errors import InputError
from hybrid.files.cells import as_whole
from hybrid.files.headers import Row, has_header, is_numbered, is_numeric, lacks_corner
from hybrid.files.headings import Role, is_column_name, read_heading
from hybrid.files.records import BLANKS
from hybrid.files.source import Source
from hybrid.files.table import NO_ROWS
from hybrid.formats.columns.profile import Profile, profiles
from hybrid.formats.columns.readings import Doubt, UserColumns, weight_column
from hybrid.formats.columns.sections import count_rows, count_worded_rows
from hybrid.formats.columns.user_columns import chosen_columns, weigh_columns
from hybrid.formats.common.missing import MARKS
from hybrid.formats.common.parsed_graph import Choices
from hybrid.formats.common.sample import Sample, row_at, spread_rows

_KONECT_KINDS = ("sym", "asym", "bip")


@dataclass(frozen=True)
class Layout:
    """From `start`, each row has `least` to `most` fields, among them the `users`."""

    start: int
    users: UserColumns
    weight: int | None
    others: list[Profile]  # The columns that hold no users.
    least: int
    most: int
    header: Row | None
    header_line: bytes | None  # Skipped wherever it comes again, as in files joined together.
    body: Sample
    doubtful: bool  # Whether the first row may yet be a header.

    @cached_property
    def numeric(self) -> bool:
        """Whether the users are all numbers."""
        cells = _user_cells(self.body.rows, self.users)
        return bool(cells) and all(map(is_numeric, cells))

    @cached_property
    def whole(self) -> bool:
        """Whether they are whole numbers, however spelt. A stray word does not make 2.0 a name."""
        cells = _user_cells(self.body.rows, self.users)
        numbers = [as_whole(cell) for cell in cells if is_numeric(cell)]
        return len(numbers) > 0.9 * len(cells) and None not in numbers


def find_layout(source: Source, sample: Sample, choices: Choices) -> Layout:
    short_header = choices.header is not False and _lacks_corner(sample.rows)
    worded = choices.header is not False and count_worded_rows(sample)
    titles = worded or (0 if short_header else sample.title_rows)
    if titles:
        source.note("taken as a title, and skipped", sample.offsets[0])
    if choices.header is None and not (sample.has_comment_header or konect_kind(sample)):
        titles += count_rows(source, sample.without(titles))
    table = sample.without(titles)
    verdict = short_header or _has_header(source, table, choices.header)
    header, header_line, body = None, None, table
    start = table.offsets[0] if titles else 0
    if verdict:
        (header, start), body = row_at(source, table.offsets[0], table.separator), table.without(1)
        header = [""] * short_header + header
        header_line = source.line_at(table.offsets[0])[0]
        if all(map(is_numeric, header)):
            header = header_line = None
    users, columns = _columns(source, header or _comment_header(sample), body, choices)
    weight = weight_column(columns, users, choices.threshold, source.name)
    least = max(_least_width(source, body), max(users.places[:2]) + 1)
    any_width = choices.told or choices.columns is not None
    most = sys.maxsize if any_width else max(least, _most_width(header, body, users))
    others, doubtful = [c for c in columns if c.place not in users.places], verdict is None
    return Layout(start, users, weight, others, least, most, header, header_line, body, doubtful)


def konect_kind(sample: Sample) -> str | None:
    """What KONECT's first line says of the graph: sym, asym or bip."""
    first = " ".join(sample.comments[0]).split()[:1] if sample.comments else []
    return first[0] if first and first[0] in _KONECT_KINDS else None


def _columns(
    source: Source, header: Row | None, body: Sample, choices: Choices
) -> tuple[UserColumns, list[Profile]]:
    """The users' columns, and what each column looks like."""
    wide = max(map(len, [header or [], *body.rows])) > 2
    rows, complete = spread_rows(source, body) if wide else (body.rows, body.complete)
    columns = profiles(header, [row for row in rows if row != header])
    try:
        if choices.columns is not None:
            users = chosen_columns(choices.columns, header, len(columns), source.name)
        elif kind := konect_kind(body):
            users = UserColumns(0, (1,), apart=kind == "bip")
        else:
            users = weigh_columns(columns, complete, only_pairs=choices.told == "edgelist")
    except Doubt as doubt:
        if header and not rows:
            raise InputError(NO_ROWS, source.name) from None
        cause = f"{doubt.cause}; {_advice(doubt, header)}"
        if any(len(reading) > 2 for reading in doubt.readings):
            wider = (at for at, row in zip(body.offsets, body.rows, strict=False) if row[2:])
            raise source.error(cause, next(wider, 0)) from None
        raise InputError(cause, source.name) from None
    return users, columns


def _advice(doubt: Doubt, header: Row | None) -> str:
    options = [
        f"--columns {first + 1} {','.join(str(place + 1) for place in friends)}"
        for first, *friends in doubt.readings
    ]
    if not options:
        return "if two columns do hold users, name them with --columns A B"
    if not header and len(doubt.readings[-1]) > 2:
        options.append("--format adjlist")
    return f"say which with {', or '.join(options)}"


def _comment_header(sample: Sample) -> Row | None:
    """The last comment, if it heads the columns as SNAP's "# SRC DST TIME" does."""
    if not (sample.comments and sample.rows) or len(sample.comments[-1]) != len(sample.rows[0]):
        return None
    headings = list(map(read_heading, sample.comments[-1]))
    known = [each for each in headings if each.marker or each.role is not Role.UNKNOWN]
    worded = not any(map(is_numeric, sample.comments[-1]))
    return sample.comments[-1] if worded and 3 * len(known) > 2 * len(headings) else None


def _lacks_corner(rows: list[Row]) -> bool:
    """Whether the header has no cell over the rows' numbers."""
    if lacks_corner(rows) and all(row[0].isdecimal() for row in rows[1:]):
        return _follow_numbers(rows[1:])
    unnamed = rows[2:] and rows[0][:2] == ["0", "1"] and is_numbered(rows[1:])
    wider = unnamed and {len(row) - 1 for row in rows[1:]} == {len(rows[0])}
    return bool(wider) and not is_numeric(rows[1][1])


def _follow_numbers(rows: list[Row]) -> bool:
    """Whether two users follow a row's number, and not a friend and a weight a user."""
    try:
        return 0 not in weigh_columns(profiles(None, rows), True).places
    except Doubt as doubt:
        return is_numbered(rows) and bool(doubt.readings)


def _has_header(source: Source, table: Sample, told: bool | None) -> bool | None:
    if not table.rows:
        return False
    if told is not None:
        return told
    if table.has_comment_header:
        return False
    verdict = has_header(table.rows)
    first, *rest = table.rows
    if not verdict and table.separator and rest[3:] and first == [*map(str, range(len(first)))]:
        # pandas heads columns so. A list that truly begins with 0 and 1 goes on from there.
        cause = "0 and 1 may be a header or two users; say which with --header or --no-header"
        if {"0", "1", "2"}.isdisjoint(cell for row in rest[:3] for cell in row[:2]):
            raise source.error(cause, table.offsets[0])
        if not any("0" in row[:2] for row in rest):
            source.note(f"{cause} (read as users)", table.offsets[0])
    headings = map(read_heading, table.rows[0])
    if verdict and not any(is_column_name(h.text) or h.role is not Role.UNKNOWN for h in headings):
        source.note("taken as a header; if it names users, use --no-header", table.offsets[0])
    return verdict


def _least_width(source: Source, body: Sample) -> int:
    whole = body.rows[:-1] if body.complete and not source.ends_line else body.rows
    return min(map(len, whole), default=2)


def _most_width(header: Row | None, body: Sample, users: UserColumns) -> int:
    """A row wider than this probably has a separator inside a name, or has lost its line end."""
    widths = [len(row) for row in body.rows] or [2]
    extras = {cell for row in body.rows for cell in row[2:]}
    tails = [cell for row in body.rows for cell in row[min(widths) :] if not is_numeric(cell)]
    if len(tails) > 2 * len({*tails}) and _user_cells(body.rows, users).isdisjoint(tails):
        return sys.maxsize  # Any number of tags.
    if body.separator == BLANKS:
        numeric = extras and all(is_numeric(cell) or cell in MARKS for cell in extras)
        return max(widths[0], 3 if numeric else 0, len(header or ()), max(users.places) + 1)
    if header:
        return max(len(header), sorted(widths)[(len(widths) - 1) // 2])
    return sys.maxsize if extras else 2


def _user_cells(rows: list[Row], users: UserColumns) -> set[str]:
    rows = [row for row in rows if row[0][:1] not in ("#", "%")]
    return {row[place] for row in rows for place in users.places if place < len(row)} - MARKS - {""}
