"""Which two columns of a table hold the users."""

import itertools
import re
from collections.abc import Sequence

from hybrid.errors import InputError
from hybrid.formats.headers import Row, is_column_name, is_numeric, words
from hybrid.formats.table import find_column

_END_NAMES = (
    ({"source", "src", "from", "sender", "origin"}, {"target", "tgt", "dst", "to", "destination"}),
    ({"user", "person", "name", "sender"}, {"friend", "receiver", "recipient"}),
)
_MEASURES = re.compile("weight|date|time|timestamp|year|type")
_NOT_USERS = re.compile(f"|unnamed|index|row|no|nr|edge( id)?|{_MEASURES.pattern}")
_ARROW = re.compile("<?[-=]+>?")
_MOST_COLUMNS = 30


def chosen_columns(
    columns: Sequence[str | int], header: Row | None, body: list[Row], file: str
) -> tuple[int, int]:
    if not isinstance(columns, list | tuple) or len(columns) != 2:
        raise InputError(f"columns must be two names or numbers, not {columns!r}")
    width = max(2, *map(len, [header or [], *body]))
    first, second = (find_column(column, header, width, file) for column in columns)
    if first == second:
        raise InputError("--columns needs two different columns", file)
    return first, second


def usual_columns(header: Row | None, body: list[Row], file: str) -> tuple[int, int]:
    """The columns that the header names as ends, or else the first two that can hold users."""
    if header and len(header) > 2 and (named := _named_ends(header[:_MOST_COLUMNS])):
        return named
    width = min(max(map(len, body), default=0), _MOST_COLUMNS)
    values = [{row[place] for row in body if place < len(row)} - {""} for place in range(width)]
    places = _candidates(header or [], values)
    if len(places) < 2:
        return 0, 1
    first, second = places[:2]
    if header and any(_MEASURES.fullmatch(name.lower()) for name in header[second : second + 1]):
        raise InputError(f"is {header[second]!r} a column of users? Say so with --columns", file)
    serial = bool(header and words(header[0]) == ["id"]) and len(values[0]) == len(body)
    if serial or not _look_like_ends(values[first], values[second]):
        for i, j in itertools.combinations(places[serial:], 2):
            if values[i] & values[j] and (serial or not all(map(is_numeric, values[i]))):
                cause = f"the users seem to be in columns {i + 1} and {j + 1}, not the first two"
                raise InputError(f"{cause}; say which with --columns A B", file)
    return first, second


def _named_ends(header: Row) -> tuple[int, int] | None:
    names = [
        " ".join(word for word in words(name) if word not in ("id", "node")) for name in header
    ]
    for sources, targets in _END_NAMES:
        firsts = [place for place, name in enumerate(names) if name in sources]
        seconds = [place for place, name in enumerate(names) if name in targets]
        if firsts and seconds:
            return firsts[0], seconds[0]
    for (i, first), (j, second) in itertools.combinations(enumerate(header), 2):
        twins = first[:-1] == second[:-1] and (first[-1:] + second[-1:]).lower() in ("12", "ab")
        if twins and is_column_name(first[:-1]):
            return i, j
    return None


def _candidates(header: Row, values: list[set[str]]) -> list[int]:
    """The columns less any that are empty, an arrow between the users, or a leading index."""
    places = [
        place for place, column in enumerate(values) if column or any(header[place : place + 1])
    ]
    if len(places) > 2 and values[places[1]] and all(map(_ARROW.fullmatch, values[places[1]])):
        del places[1]
    for place in places[:-2]:
        if place >= len(header) or not _NOT_USERS.fullmatch(" ".join(words(header[place]))):
            break
        places.remove(place)
    return places


def _look_like_ends(first: set[str], second: set[str]) -> bool:
    return bool(first & second) or all(map(is_numeric, first | second))
