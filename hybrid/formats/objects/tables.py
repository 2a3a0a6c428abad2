"""Columns held in memory, from a data frame, an array or rows, weighed as those of a file are."""

from collections.abc import Sequence
from numbers import Real
from typing import Any

import numpy as np

from hybrid.csr import is_missing, number_pairs
from hybrid.deadline import Deadline
from hybrid.errors import InputError
from hybrid.files.cells import parse_label, whole_number_in
from hybrid.files.headers import Row
from hybrid.formats.columns.profile import Profile, profiles
from hybrid.formats.columns.readings import Doubt, UserColumns, weight_column, without_absent_ties
from hybrid.formats.columns.user_columns import weigh_columns
from hybrid.formats.common.missing import unfloated
from hybrid.formats.common.parsed_graph import Direction, ParsedGraph, with_sides_apart
from hybrid.formats.common.ties import Threshold

_TOP_ROWS, _FURTHER_ROWS = 300, 600
_PART = 1 << 20
_FIRST_TWO = UserColumns(0, (1,))


class TableReader:
    def __init__(self, threshold: Threshold, deadline: Deadline) -> None:
        self.threshold, self.deadline = threshold, deadline

    def read(self, header: Row | None, columns: list[np.ndarray]) -> ParsedGraph:
        if header is None and len(columns) == 2:
            return self._ties(columns, _FIRST_TWO, [])
        sample, complete = _sample(header, columns)
        try:
            return self._ties(columns, weigh_columns(sample, complete), sample)
        except Doubt as doubt:
            if not len(columns[0]):
                return ParsedGraph([], [], [], Direction.UNSTATED)
            raise _refusal(doubt) from None

    def read_rows(self, rows: list[Sequence[Any]]) -> ParsedGraph:
        """`(u, v, weight)` is the convention, and holds unless another reading is likelier."""
        columns = self.columns_of(rows)
        sample, complete = _sample(None, columns)
        weighted = len(columns) == 3 and isinstance(rows[0][2], Real)
        try:
            users = weigh_columns(sample, complete)
        except Doubt as doubt:
            if not weighted or (doubt.readings and doubt.readings[0] != _FIRST_TWO.places):
                raise _refusal(doubt) from None
            users = _FIRST_TWO
        first, second = (sample[place].values for place in users.places[:2])
        if not weighted and first.isdisjoint(second):
            raise InputError(f"expected pairs of users, but found {rows[0]!r}")
        return self._ties(columns, users, sample)._replace(default_weight=1)

    def columns_of(self, rows: Sequence[Sequence[Any]]) -> list[np.ndarray]:
        if len(set(map(len, rows))) > 1 or len(rows[0]) < 2:
            raise InputError("expected pairs of users, or rows that are all of one length")
        return [
            np.fromiter((row[place] for row in self.deadline.watch(rows)), object, len(rows))
            for place in range(len(rows[0]))
        ]

    def _ties(
        self, columns: list[np.ndarray], users: UserColumns, sample: list[Profile]
    ) -> ParsedGraph:
        first, *friends = (columns[place] for place in users.places)
        if len(friends) == 1 and first.dtype.kind == friends[0].dtype.kind == "i":
            parsed = self._number_pairs(first, friends[0])
        else:
            lists = (self.deadline.watch(column.tolist()) for column in (first, *friends))
            firsts, *others = _alike([list(map(unfloated, cells)) for cells in lists])
            pairs = (pair for cells in others for pair in zip(firsts, cells, strict=True))
            parsed = ParsedGraph(*number_pairs(self.deadline.watch(pairs)), Direction.UNSTATED)
        place = weight_column(sample, users, self.threshold, None) if sample else None
        if place is not None:
            grades = np.tile(self.threshold.grades(columns[place], self.deadline), len(friends))
            parsed = parsed._replace(grades=grades, default_weight=None)
        if self.threshold.least is None and len(friends) == 1 and len(parsed.sources) == len(first):
            rest = [column for column in sample if column.place not in users.places]
            parsed = without_absent_ties(
                parsed, rest, lambda at: Threshold(1).grades(columns[at], self.deadline), None
            )
        return with_sides_apart(parsed, None, remedy=False) if users.apart else parsed

    def _number_pairs(self, first: np.ndarray, second: np.ndarray) -> ParsedGraph:
        parts = [end[i : i + _PART] for end in (first, second) for i in range(0, len(end), _PART)]
        labels, deadline = np.empty(0, np.int64), self.deadline if parts[2:] else Deadline()
        for part in parts:  # In parts, as one sort of them all could outlast the deadline.
            labels = _sorted_distinct(np.concatenate([labels, part]))
            deadline.check()
        numbers = [np.empty(0, np.int32)]
        for part in parts:
            numbers.append(_places(labels, part))
            deadline.check()
        sources, targets = np.split(np.concatenate(numbers), 2)
        return ParsedGraph(labels, sources, targets, Direction.UNSTATED)


def _sorted_distinct(values: np.ndarray) -> np.ndarray:
    values.sort()
    return values[np.r_[True, values[1:] != values[:-1]]]


def _places(labels: np.ndarray, values: np.ndarray) -> np.ndarray:
    """Where each value is among the ascending labels: by a table, if they are close together."""
    if (span := int(labels[-1]) - int(labels[0])) > 8 * len(values):
        return np.searchsorted(labels, values).astype(np.int32)
    table = np.empty(span + 1, np.int32)
    table[labels - labels[0]] = np.arange(len(labels))
    return table[values - labels[0]]


def _sample(header: Row | None, columns: list[np.ndarray]) -> tuple[list[Profile], bool]:
    count = len(columns[0])
    step = max(1, (count - _TOP_ROWS) // _FURTHER_ROWS)
    chosen = np.r_[: min(count, _TOP_ROWS), _TOP_ROWS:count:step]
    texts = [["" if is_missing(cell) else str(cell) for cell in c[chosen]] for c in columns]
    return profiles(header, list(map(list, zip(*texts, strict=True)))), step == 1


def _refusal(doubt: Doubt) -> InputError:
    return InputError(f"{doubt.cause}; pass only the pairs of users, as in zip(frame[a], frame[b])")


def _alike(columns: list[list[Any]]) -> list[list[Any]]:
    """Where one stray word has made text of a column of numbers, the digits are numbers again."""
    kinds = [set(map(type, cells)) for cells in columns]
    if not (any(int in each for each in kinds) and any(str in each for each in kinds)):
        return columns
    spellings = {cell for cells in columns for cell in cells if type(cell) is str}
    numbers = {text: n for text in spellings if (n := _number(text)) is not None}
    if all(set(numbers.values()).isdisjoint(cells) for cells in columns):
        return columns
    return [[numbers.get(c, c) if type(c) is str else c for c in cells] for cells in columns]


def _number(text: str) -> int | None:
    label = parse_label(text.strip())
    return label if isinstance(label, int) else whole_number_in(text)
