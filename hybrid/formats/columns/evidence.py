"""The evidence that two columns hold the two ends of ties, in points that are roughly bits.

User columns share their values, and their rows read as a graph: nobody is paired with themselves,
and no pair comes twice. Any sign may be absent by chance, or present, so none decides alone.
"""

import math
from bisect import bisect_left
from functools import cached_property
from typing import Any

from hybrid.files.headings import Role, are_ends, are_twins
from hybrid.formats.columns.profile import Kind, Profile

DECLARED = 14  # Points for headings that name the two ends, from which on they are believed.
_PEOPLE = (Role.USER, Role.FRIEND)
_MOST_FOR_A_PATTERN = 3.0


class Pair:
    """Two columns as the users. `complete` is whether the sample is the whole table."""

    def __init__(self, first: Profile, second: Profile, complete: bool) -> None:
        if are_ends(second.heading, first.heading):
            first, second = second, first
        self.first, self.second, self.complete = first, second, complete
        self.places = frozenset([first.place, second.place])
        self.numeric = first.kind is second.kind is Kind.WHOLE
        self.shared = first.values & second.values

    @cached_property
    def points(self) -> float:
        return self.first_look + self.as_graph()

    @cached_property
    def first_look(self) -> float:
        """The points that need no pass over the rows."""
        alone = _alone(self.first) + _alone(self.second)
        return alone + self.headed + self.sharing - 4 * self.is_mixed

    @cached_property
    def headed(self) -> float:
        first, second = self.first.heading, self.second.heading
        if are_ends(first, second):
            return DECLARED if first.marker in ("from", "origin") or first.stem else DECLARED + 10
        if are_twins(first, second) or are_twins(second, first):
            return 6 + 4 * (first.role in _PEOPLE) - 4 * ("start" in (first.marker, second.marker))
        if first.role in _PEOPLE and second.role in _PEOPLE:
            return 5 + 3 * (first.role is not second.role)
        if first.text.lower() == "id" and second.role is Role.FRIEND:
            return 5
        return 3 if {first.role, second.role} == {Role.USER, Role.THING} else 0

    @cached_property
    def sharing(self) -> float:
        """Small numbers meet by chance, so they count by their ranges, and names by themselves."""
        if self.is_mixed or Kind.EMPTY in (self.first.kind, self.second.kind):
            return 0
        if self.numeric:
            rows = len(self.first.cells)
            return 8 * self.overlap * rows / (rows + 3) + 6 * self.coincidence
        if self.shared:
            return 5 + 3 * min(1, 3 * self._fraction(len(self.shared))) + 6 * self.coincidence
        # A sample of a very large graph may not meet anyone twice.
        return 2.5 if not self.complete and self.first.spelling == self.second.spelling else 0

    @cached_property
    def overlap(self) -> float:
        """How far two columns of whole numbers span the same range, from 0 to 1."""
        return min(self.first.fraction_within(self.second), self.second.fraction_within(self.first))

    @cached_property
    def coincidence(self) -> float:
        """How much they share beyond chance, from 0 to 1. Chance is what n + 1 and n - 1 share."""
        excess: float = len(self.shared)
        if self.numeric:
            beside = (n + step for n in self.first.numbers for step in (-1, 1))
            chance = sum(map(self.second.values.__contains__, beside)) / 2
            excess = max(0, excess - chance - 1 - math.sqrt(chance))
        return min(1, 2 * self._fraction(excess)) * excess / (excess + 3)

    @cached_property
    def is_mixed(self) -> bool:
        """Whether one holds numbers, and the other names."""
        kinds = {self.first.kind, self.second.kind} - {Kind.EMPTY}
        return len(kinds) > 1 and not (
            Kind.NAMES in kinds and self.shared and self._fraction(len(self.shared)) > 0.4
        )

    @cached_property
    def ties(self) -> list[tuple[Any, Any]]:
        rows = zip(self.first.cells, self.second.cells, strict=True)
        return [row for row in rows if None not in row]

    @cached_property
    def loops(self) -> int:
        return sum(first == second for first, second in self.ties)

    @cached_property
    def repeats(self) -> int:
        return len(self.ties) - len(set(self.ties))

    @property
    def is_flawless(self) -> bool:
        """Whether nothing speaks against it, however little may speak for it."""
        odd = _alone(self.first) + _alone(self.second) < 0
        return not (odd or self.is_mixed or self.loops or self.repeats)

    @property
    def may_be_spans(self) -> bool:
        """Whether the second is always just after the first, as a contact's end is its start."""
        if not self.numeric or len(self.ties) < 5 or self.headed > 4:
            return False
        lengths = sorted(end - start for start, end in self.ties)
        whole = self.second.numbers[-1] - self.first.numbers[0]
        return lengths[0] >= 0 and 5 * lengths[len(lengths) // 2] <= whole

    @property
    def numbers_its_users(self) -> bool:
        """Whether the two hold every number from 0 or 1 up to their highest."""
        users = {*self.first.numbers, *self.second.numbers}
        return self.numeric and min(users) in (0, 1) and max(users) - min(users) < len(users)

    def describes(self, other: "Pair") -> bool:
        """Whether these are something about the other's users, such as their classes or names."""
        if self.places & other.places or not (self.shared and other.shared):
            return False
        users = other.first.cells + other.second.cells
        for first, second in (self.first, self.second), (self.second, self.first):
            rows = zip(users, first.cells + second.cells, strict=True)
            known = {row for row in rows if None not in row}
            if len(known) == len(dict(known)):
                return True
        return False

    def _fraction(self, count: float) -> float:
        return count / min(len(self.first.values), len(self.second.values))

    def as_graph(self) -> float:
        """Points for each pattern of a list of ties, by how unlikely it was to come by chance."""
        rows, first, second = len(self.ties), self.first, self.second
        if not rows:
            return 0
        meeting = sum(first.counts[value] * second.counts[value] for value in self.shared)
        loops_by_chance = rows * meeting / (first.filled * second.filled)
        repeats_by_chance = rows * (rows - 1) / 2 * _collision(first) * _collision(second)
        points = _rarity(self.loops, loops_by_chance) - 8 * self.loops / rows
        points += _rarity(self.repeats, repeats_by_chance)
        points -= 8 * (self.repeats == rows - 1 > 1)  # The same tie throughout.
        if self.numeric and not self.loops:
            points += min(_MOST_FOR_A_PATTERN, self._ordering())
        distinct = set(self.ties)
        if rows > 5 and not self.loops and all(tie[::-1] in distinct for tie in distinct):
            points += _MOST_FOR_A_PATTERN
        return points

    def _ordering(self) -> float:
        """The bits in the smaller number always coming on the same side."""
        lows, highs = zip(*self.ties, strict=True)
        if lows[0] > highs[0]:
            lows, highs = highs, lows
        if any(low > high for low, high in zip(lows, highs, strict=True)):
            return 0
        # From the lowest up, each high number could have gone with any lower one still free.
        ascending, rows = sorted(lows), len(lows)
        return sum(
            math.log2((rows - taken) / (bisect_left(ascending, high) - taken))
            for taken, high in enumerate(sorted(highs))
        )


def _alone(column: Profile) -> float:
    if column.is_measure or column.is_index:
        return -10
    if column.kind is Kind.NAMES:
        return -3 * (column.heading.role is Role.TRAIT and not column.heading.marker)
    serial = len(column.cells) > 4 and column.counts_rows
    return -5 * column.is_time - 2 * (column.numbers[0] < 0) - 1 * serial


def _collision(column: Profile) -> float:
    """The chance that two of its rows hold the same value."""
    same = sum(count * (count - 1) for count in column.counts.values())
    return same / max(1, column.filled * (column.filled - 1))


def _rarity(seen: int, by_chance: float) -> float:
    """Points for a flaw that is absent or rare, where unrelated columns would often show it."""
    if not seen:
        return min(_MOST_FOR_A_PATTERN, by_chance)
    return 1 if 5 * seen < by_chance else -1.5
