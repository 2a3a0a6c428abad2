"""An adjacency matrix saved as a table, with or without the users' names along its sides."""

import re
from array import array
from typing import Any

import numpy as np

from hybrid.errors import note
from hybrid.files.cells import MISSING, TRUTHS
from hybrid.files.headers import Row, is_numeric, is_totals
from hybrid.files.source import Source
from hybrid.files.table import parse_exact
from hybrid.formats.common.parsed_graph import Choices, Direction, ParsedGraph
from hybrid.formats.common.sample import cell_label, rows_from, take_sample

_ZERO = re.compile(r"0([.,]0+)?([eE]\+00)?")
_BITS = {"0", "1", "0.0", "1.0", *TRUTHS}
_GAPS = MISSING | {"-", "."}


def matches(source: Source) -> bool:
    """Whether the names along the top recur down the side, or the numbers make a square."""
    sample = take_sample(source)
    rows = sample.rows
    if len(rows) < 3 or max(map(len, rows)) < 3:
        return False
    if _names(rows):
        cells = [cell for row in rows[1:] for cell in row[1:] if cell]
        return not rows[0][0] or (bool(cells) and all(map(_is_entry, cells)))
    if _is_weighted(rows, sample.complete):
        return True
    body = rows if _is_bits(rows[0]) else rows[1:]
    return all(len(row) == len(rows[0]) and _is_bits(row) for row in body) and (
        len(body) == len(rows[0]) or len(rows[0]) > 4
    )


def read(source: Source, choices: Choices) -> ParsedGraph:
    sample = take_sample(source)
    side = _names(sample.rows) if sample.rows else None
    top = side or (sample.rows[0] if sample.rows and not _is_bits(sample.rows[0]) else None)
    if choices.header is False or (top and not side and all(map(_is_entry, top))):
        top = side = None
    users = len(top or (sample.rows or [[]])[0])
    if top and len({*top} - {""}) != users:
        raise source.error("each column needs a name of its own", sample.offsets[0])
    width = users  # With any column of totals.
    first = source.at(sample.offsets[1], _nonzero, sample.rows[1][1:], 0) if side else {}
    last = float(first.pop(width - 1, 0))
    if side and is_totals(side[-1:]) and np.isclose(last, sum(map(float, first.values())), 0.01):
        note(f"the column {side[-1]!r} is taken as totals, and skipped", source.name)
        users -= 1
    side_names: Row = []
    ties = array("i")  # Each one's user, friend and grade.
    rows = rows_from(source, sample.offsets[bool(top)], sample.separator)
    for user, (offset, row) in enumerate(rows):
        if user == users and is_totals(row):
            source.note("taken as totals, and skipped", offset)
            continue
        cells = row[bool(side) :]
        short = len(cells) < users and not (side and source.ends_line)
        if user >= users or len(cells) > width or short or (side and not _same(side[user], row[0])):
            raise source.error(f"this row does not fit a square matrix of {users}", offset)
        side_names.append(row[0])
        for friend, weight in source.at(offset, _nonzero, cells[:users], user).items():
            ties.extend((user, friend, choices.threshold.grade(weight)))
    if len(side_names) < users:
        cause = f"only {len(side_names)} of {users} rows, so the file is cut off"
        raise source.error(cause, len(source.utf8))
    labels = [cell_label(name) for name in (side_names if side else top)] if top else range(users)
    sources, targets, grades = np.reshape(ties, (-1, 3)).T.copy()
    return ParsedGraph(labels, sources, targets, Direction.UNSTATED, grades=grades.astype(np.int8))


def _names(rows: list[Row]) -> Row | None:
    """The names along the top, if they also begin the rows."""
    (corner, *rest), side = rows[0], [row[0] for row in rows[1:]]
    side = side[:-1] if is_totals(rows[-1]) else side
    if not side:
        return None
    if len(side) <= len(rest) and all(map(_same, rest, side)) and not is_numeric(corner):
        names = rest
    elif (
        len(side) <= len(rows[0])
        and all(map(_same, rows[0], side))
        and len(rows[1]) == len(rows[0]) + 1
    ):
        names = rows[0]
    else:
        return None
    return names if len(set(names)) == len(names) > 2 else None


def _is_weighted(rows: list[Row], complete: bool) -> bool:
    """Whether the rows are a square of numbers, symmetric or with zeros down its diagonal."""
    width, places = len(rows[0]), range(len(rows))
    if width < max(3, len(rows)) or (complete and width > len(rows)):
        return False
    if not all(len(row) == width and all(map(_is_entry, row[: len(rows)])) for row in rows):
        return False
    hollow = all(_ZERO.fullmatch(rows[i][i]) or rows[i][i] in _GAPS for i in places)
    symmetric = all(rows[i][j] == rows[j][i] for i in places for j in range(i))
    return (hollow and symmetric) if width == 3 else (hollow or symmetric)


def _is_bits(row: Row) -> bool:
    return all(cell in _BITS or cell in _GAPS or cell.endswith("00e+00") for cell in row)


def _same(heading: str, name: str) -> bool:
    """R heads the column of 7 with X7, and that of Ann Lee with Ann.Lee."""
    return heading == name or heading in (f"X{name}", re.sub(r"\W", ".", name))


def _is_entry(cell: str) -> bool:
    return is_numeric(cell) or cell in _GAPS or cell in _BITS


def _nonzero(cells: Row, user: int) -> dict[int, Any]:
    """The row's friends, with the weights of the ties. Anything may stand on the diagonal."""
    weights = {
        place: 1 if cell in ("x", "X") else parse_exact(TRUTHS.get(cell, cell))
        for place, cell in enumerate(cells)
        if cell.strip("0") and cell not in _GAPS and (place != user or _is_entry(cell))
    }
    return {place: weight for place, weight in weights.items() if weight}
