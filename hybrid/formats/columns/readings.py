"""The outcome of reading a table's columns: which hold the users and the weights, or a doubt."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from hybrid.errors import InputError, note
from hybrid.files.cells import TRUTHS
from hybrid.files.headers import Row
from hybrid.files.headings import Role
from hybrid.files.table import find_column
from hybrid.formats.columns.profile import Kind, Profile
from hybrid.formats.common.parsed_graph import ParsedGraph
from hybrid.formats.common.ties import STRONG, Threshold


class UserColumns(NamedTuple):
    """The user in column `first` names those in `friends`. `apart`: those are things, not users."""

    first: int
    friends: tuple[int, ...]
    apart: bool = False

    @property
    def places(self) -> tuple[int, ...]:
        return self.first, *self.friends

    def ends(self, row: Row) -> Row:
        return [row[place] if place < len(row) else "" for place in self.places]


class Doubt(Exception):
    """The evidence is not clear. `readings` are the likely lists of user columns, if any."""

    def __init__(self, cause: str, *readings: Sequence[int]) -> None:
        self.cause, self.readings = cause, readings


def weight_column(
    columns: list[Profile], users: UserColumns, threshold: Threshold, file: str | None
) -> int | None:
    """The column that weighs the ties. With a least weight, that must be clear."""
    header = [column.heading.text for column in columns]
    if threshold.column is not None:
        return find_column(threshold.column, header, len(columns), file)
    places = _weight_places(columns, users) if len(users.friends) == 1 else []
    if len(places) > 1 and threshold.least is not None:
        example = f"{header[places[0]] or places[0] + 1}={threshold.least}"
        cause = f"several columns could hold weights; say which, as in --min-weight {example}"
        raise InputError(cause, file)
    return places[0] if places else None


def _weight_places(columns: list[Profile], users: UserColumns) -> list[int]:
    numeric = [
        column
        for column in columns
        if column.kind in (Kind.WHOLE, Kind.DECIMALS) and column.place not in users.places
    ]
    named = [column for column in columns if column.heading.role is Role.WEIGHT and column.filled]
    plain = [c for c in named if c.heading.stem in (("weight",), ("combined", "score"))]
    if named:
        return [column.place for column in plain or named]
    unnamed = [c for c in numeric if not (c.is_time or (c.place == 0 and c.counts_rows))]
    if any(column.heading.text for column in columns):
        unknown = [c for c in unnamed if c.heading.role is Role.UNKNOWN and c.heading.stem]
        return [column.place for column in unknown or unnamed if column.heading.text]
    if users.places == (0, 1) and unnamed[:1] == columns[2:3] and len(columns) < 5:
        unnamed = unnamed[:1]  # Two users, a weight and a time, as KONECT and SNAP have them.
    return [column.place for column in unnamed]


def without_absent_ties(
    parsed: ParsedGraph, others: list[Profile], grades_in: Callable[[int], Any], file: str | None
) -> ParsedGraph:
    """A table of every pair is a matrix by rows, in which a 0 among the `others` is no tie."""
    cells = {c: {TRUTHS.get(str(value), str(value)) for value in c.values} for c in others}
    zeroed = [c for c in others if "0" in cells[c] and c.heading.role is not Role.TRAIT]
    counts = [c for c in zeroed if c.heading.role is Role.WEIGHT and c.numbers[:1] == [0]]
    flags = [c for c in zeroed if cells[c] == {"0", "1"}] or counts
    flags = flags or [c for c in zeroed if cells[c] == {"0"}]  # The sample may have missed the 1.
    sources, targets = np.asarray(parsed.sources), np.asarray(parsed.targets)
    if not flags or not len(sources) or not _lists_every_pair(sources, targets):
        return parsed
    column = flags[0].heading.text or flags[0].place + 1
    if flags[1:]:
        cause = "every pair is listed; say which column tells who is tied"
        raise InputError(f"{cause}, as in --min-weight {column}=1", file)
    if not (kept := grades_in(flags[0].place) == STRONG).any():
        return parsed
    cause = f"every pair is listed, so a 0 in column {column!r} is taken as no tie"
    note(f"{cause}; --min-weight {column}=0 keeps them all", file)
    return parsed._replace(sources=sources[kept], targets=targets[kept], grades=None)


def _lists_every_pair(sources: np.ndarray, targets: np.ndarray) -> bool:
    """Whether each user of the one side is paired with each other of the second, either way."""
    firsts, seconds = (np.flatnonzero(np.bincount(ends)) for ends in (sources, targets))
    both = len(np.intersect1d(firsts, seconds))
    possible = len(firsts) * len(seconds) - both * (both + 1) // 2
    if min(len(firsts), len(seconds)) < 2 or len(sources) < possible:
        return False
    pairs = np.minimum(sources, targets).astype(np.int64) << 32 | np.maximum(sources, targets)
    return len(np.unique(pairs[sources != targets])) == possible
