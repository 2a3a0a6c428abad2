"""Adjacency lists: a user, perhaps a colon, then all their friends."""

import re
import sys
from collections.abc import Hashable
from typing import IO

from hybrid.errors import InputError
from hybrid.formats.files import Source
from hybrid.formats.headers import Row, names_columns, words
from hybrid.formats.labels import friend_lists, spell_labels
from hybrid.formats.layout import count_titles
from hybrid.formats.lines import (
    BLANKS,
    Sample,
    cell_label,
    is_marked,
    row_at,
    split_blanks,
    take_sample,
    to_cell,
)
from hybrid.formats.listing import Choices, Direction, Listing, new_arcs, to_listing
from hybrid.formats.table import split_record
from hybrid.graph import Graph

_BANNER = "# adjacency list\n"
_COLON = re.compile(r'\s*("[^"]*"|[^:,;\t"]+?)\s*:(?:\s+|$)(.*)')


def matches(source: Source) -> bool:
    """Whether each row begins with a new user, and the rest of it reads as their friends."""
    if source.head.startswith(_BANNER) or _has_colons(source):
        return True
    sample = take_sample(source)
    rows = [[cell for cell in row if cell] for row in sample.rows[_rows_above(sample) :]]
    heads, widths = {row[0] for row in rows}, {len(row) for row in rows}
    if len(heads) < len(rows) or max(widths, default=0) < 2 or widths == {2}:
        return False
    if any(len(set(row)) < len(row) for row in rows) and len(widths) < 4:
        return False
    if not sample.complete:
        return len(widths) > 3 and not names_columns(sample.rows[0])
    arcs = {(row[0], friend) for row in rows for friend in row[1:]}
    if len(widths) == 1 or (max(widths) == 2 and not source.ends_line):
        return all((friend, user) in arcs for user, friend in arcs)
    return all(friend in heads for _, friend in arcs)


def read(source: Source, choices: Choices) -> Listing:
    if _has_colons(source):
        return _read_with_colons(source)
    sample = take_sample(source)
    above = _rows_above(sample) if choices.header is None else int(choices.header)
    offset = sample.offsets[min(above, len(sample.rows))]
    data, separator = source.utf8, ord(sample.separator or "\0")
    arcs = new_arcs(len(data), _label_of)
    while offset < len(data):
        offset = arcs.scan_rows(
            data, offset, first=0, second=-1, least=2, most=sys.maxsize, separator=separator
        )
        row, after = row_at(source, offset, sample.separator)
        if row and not is_marked(source, offset):
            if not row[0]:
                raise source.error("the row does not begin with a user", offset)
            arcs.add_user(cell_label(row[0]))
            for friend in filter(None, row[1:]):
                arcs.add(cell_label(row[0]), cell_label(friend))
        offset = after
    return to_listing(arcs, Direction.UNSTATED)


def write(graph: Graph, out: IO[str]) -> None:
    names = spell_labels(graph, lambda name: to_cell(name, BLANKS))
    out.write(_BANNER)
    out.writelines(
        " ".join([user, *friends]) + "\n" for user, friends in friend_lists(graph, names)
    )


def _label_of(text: str) -> Hashable:
    return cell_label(text.strip()) if text.strip() else None


def _rows_above(sample: Sample) -> int:
    """The rows of a title or a header, such as "user friends"."""
    titles = count_titles(sample) if sample.separator == BLANKS else 0
    rows = sample.rows[titles:]
    if len(rows) > 1 and names_columns(rows[0]) and words(rows[0][0]) != words(rows[1][0]):
        return titles + all(rows[0][0] not in row for row in rows[1:])
    return titles


def _content(text: str) -> list[tuple[int, str]]:
    lines = enumerate(text.split("\n"), 1)
    return [(number, line) for number, line in lines if line.strip()[:1] not in ("", "#", "%")]


def _has_colons(source: Source) -> bool:
    lines = _content(source.head[:4000])[:10]
    return 2 * sum(bool(_COLON.match(line)) for _, line in lines) > len(lines)


def _read_with_colons(source: Source) -> Listing:
    lines = _content(source.text)
    rows = [(number, _COLON.match(line)) for number, line in lines]
    commas = any("," in row[2] or " " in row[1].strip('"') for _, row in rows if row)
    arcs = new_arcs(len(source.utf8), _label_of)
    for number, row in rows:
        user = _label_of(row[1].strip('"')) if row else None
        if row is None or user is None:
            raise InputError("expected a user and a colon", source.name, number)
        arcs.add_user(user)
        try:
            for friend in filter(None, _friends(row[2], commas)):
                arcs.add(user, cell_label(friend))
        except InputError as error:
            raise InputError(error.cause, source.name, number) from None
    return to_listing(arcs, Direction.UNSTATED)


def _friends(text: str, commas: bool) -> Row:
    if text.startswith("[") and text.rstrip().endswith("]"):
        text = text.rstrip()[1:-1]
    return split_record([text], ",") if commas else split_blanks(text)
