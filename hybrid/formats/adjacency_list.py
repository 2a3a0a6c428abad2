"""Adjacency lists: a user, perhaps a colon or an arrow, then all their friends."""

import itertools
import re
import sys
from typing import IO

from hybrid.csr import CSRGraph
from hybrid.errors import InputError
from hybrid.files.cells import MISSING, tidy
from hybrid.files.headers import Row, has_header, names_columns
from hybrid.files.records import BLANKS, split_blanks, split_record
from hybrid.files.source import Source
from hybrid.formats.common.friend_lists import FriendLists
from hybrid.formats.common.labels import friend_lists, note_quotes, spell_labels
from hybrid.formats.common.parsed_graph import Choices, ParsedGraph
from hybrid.formats.common.sample import Sample, is_marked, rows_from, take_sample, to_cell

_BANNER = "# adjacency list\n"
_COLON = re.compile(r'\s*+("[^"]*"|[^:,;\t"{]++) *:(?:\s+|$)(.*)')
_ARROW = re.compile(r'\s*+("[^"]*"|[^,;\t"]+?) +-+>(?:\s+|$)([^;]*)$')
_TAB = re.compile(r"(\d+)(?:\t|$)((?:-?\d++[, ]*+)*+)\s*$")  # As MapReduce jobs write them.
_WEIGHED = re.compile(r"\d+[,:][\d.]+")
_CONTENT = re.compile(r"\s*+[^#%]")
_FRIENDS = slice(1, None)


def matches(source: Source) -> bool:
    """Whether each row begins with a new user, and the rest of it reads as their friends."""
    if source.head.startswith(_BANNER) or _row_pattern(source):
        return True
    sample = take_sample(source)
    above = _rows_above(sample)
    rows = [[cell for cell in row if cell and cell not in MISSING] for row in sample.rows[above:]]
    rows = list(filter(None, rows))
    heads, widths = {row[0] for row in rows}, {len(row) for row in rows}
    header = sample.rows[above - 1] if above and names_columns(sample.rows[above - 1]) else []
    if above and len(header) > 2:  # Its columns may hold more than friends.
        return False
    if len(heads) < len(rows) or max(widths, default=0) <= max(len(header), 1) or widths == {2}:
        return False
    if _friends_within(rows) != _FRIENDS:
        return True
    if any(len(set(row)) < len(row) for row in rows) and len(widths) < 4:
        return False
    if not sample.complete:
        return len(widths) > 3
    arcs = {(row[0], friend) for row in rows for friend in row[1:]}
    # These could as well be pairs with weights, or pairs cut off, so they need more evidence.
    if len(widths) == 1 or (max(widths) == 2 and not source.ends_line):
        return all((friend, user) in arcs for user, friend in arcs)
    return all(friend in heads for _, friend in arcs)


def read(source: Source, choices: Choices) -> ParsedGraph:
    if pattern := _row_pattern(source):
        return _read_by_pattern(source, pattern)
    sample = take_sample(source)
    above = _rows_above(sample) if choices.header is None else int(choices.header)
    if source.head.startswith(_BANNER) or not sample.rows:
        above = 0
    elif above and choices.header is None:
        cause = "taken as a title or a header; if it names users, use --no-header"
        source.note(cause, sample.offsets[0])
    start, part = sample.offsets[above], _FRIENDS
    if not source.head.startswith(_BANNER):
        part = _friends_within(sample.rows[above:])
    if not choices.told:
        _refuse_weights(source, sample.without(above))
    lists, shape = FriendLists(source), {"first": 0, "second": -1, "least": 2, "most": sys.maxsize}
    arcs = lists.arcs if part == _FRIENDS else None
    for offset, row in rows_from(source, start, sample.separator, arcs, **shape):
        if not is_marked(source, offset):
            if not row[0]:
                raise source.error("the row does not begin with a user", offset)
            lists.take([row[0], *row[part]], source.line_at(offset)[0].decode())
    return lists.parsed()._replace(detail=_described(part))


def write(graph: CSRGraph, out: IO[str]) -> None:
    names = spell_labels(graph, lambda name: to_cell(name, BLANKS))
    note_quotes(names)
    out.write(_BANNER)
    out.writelines(
        " ".join([user, *friends]) + "\n" for user, friends in friend_lists(graph, names)
    )


def _rows_above(sample: Sample) -> int:
    """The rows of a title or a header, such as "user friends"."""
    titles = sample.title_rows
    if any(len(row) == 1 for row in sample.rows[:titles]):
        titles = 0  # One field is a friendless user.
    rows = sample.rows[titles:]
    return titles + bool(rows and names_columns(rows[0]) and has_header(rows))


def _friends_within(rows: list[Row]) -> slice:
    """Where each row's friends are: there may be their count before them, or -1 after them."""
    if len(rows) < 5 or len(set(map(len, rows))) < 2:
        return _FRIENDS
    ended = all(row[-1] == "-1" for row in rows)
    counted = all(row[1:2] == [str(len(row) - 2 - ended)] for row in rows)
    return slice(1 + counted, -1 if ended else None)


def _described(part: slice) -> str:
    extras = ["a count before"] * (part.start > 1) + ["-1 after"] * (part.stop is not None)
    return f"with {' and '.join(extras)} each list" if extras else ""


def _refuse_weights(source: Source, sample: Sample) -> None:
    friends = [cell for row in sample.rows for cell in row[1:]]
    numbered = all(row[0].isdigit() for row in sample.rows)
    if friends and numbered and all(map(_WEIGHED.fullmatch, friends)):
        cause = f"{friends[0]!r} looks like a friend with a weight; give each friendship a row"
        raise source.error(f"{cause}, or if it is a name use --format adjlist", sample.offsets[0])


def _row_pattern(source: Source) -> re.Pattern[str] | None:
    """What matches a user and then their list, if a mark of its own parts the two."""
    lines = [line for line in source.head.split("\n", 100)[:100] if _CONTENT.match(line)][:30]
    if 2 * sum(bool(_COLON.match(line)) for line in lines[:10]) > len(lines[:10]):
        return _COLON
    for pattern in (_ARROW, _TAB):
        rows = list(itertools.takewhile(bool, map(pattern.match, lines)))
        lists = {row[1]: row[2] for row in rows if row}
        # Rows of a table, as "1 -> 2, 0.5" may be, repeat their users or have one length.
        lengths = {text.count("," if "," in text else " ") for text in lists.values()}
        if len(lists) == len(lines) and len(lengths) > 2:
            return pattern
    return None


def _read_by_pattern(source: Source, pattern: re.Pattern[str]) -> ParsedGraph:
    lines = source.deadline.watch(enumerate(source.text.split("\n"), 1))
    found = [(number, pattern.match(line)) for number, line in lines if _CONTENT.match(line)]
    commas = any("," in row[2] or " " in row[1].strip('" ') for _, row in found if row)

    def cells(number: int, row: re.Match[str] | None) -> tuple[Row, str]:
        if row is None or not (user := tidy(row[1].strip('"'))):
            wanted = "a colon" if pattern is _COLON else "their friends, as in the rows above"
            raise InputError(f"expected a user and {wanted}", source.name, number)
        source.passed(len(row[0]))
        try:
            return [user, *_friends(row[2], commas)], row[0]
        except InputError as error:
            raise InputError(error.cause, source.name, number) from None

    lists, part = FriendLists(source), _friends_within([cells(*each)[0] for each in found[:100]])
    for row, line in itertools.starmap(cells, found):
        lists.take([row[0], *row[part]], line)
    return lists.parsed()._replace(detail=_described(part))


def _friends(text: str, commas: bool) -> Row:
    if text.startswith("[") and text.rstrip().endswith("]"):
        text = text.rstrip()[1:-1]
    return split_record(text.encode(), 0, ",")[0] if commas else split_blanks(text)
