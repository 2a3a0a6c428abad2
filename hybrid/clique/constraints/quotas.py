"""Quotas, on how many members share each value of a column; and budgets, on a column's sum."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from hybrid.clique.constraints.amounts import in_units, number, read_amounts
from hybrid.clique.constraints.requirements import Requirement, at_most
from hybrid.csr import CSRGraph, python_value
from hybrid.deadline import Deadline
from hybrid.errors import InputError, note
from hybrid.options import whole_number
from hybrid.people import Column, People

_FEW, _MANY = 2, 10  # Counts that are surely a quota, and that are rarely one.


def read_quotas(
    at_least: Any, at_most: Any, people: People, user_count: int, deadline: Deadline
) -> Iterator[Requirement]:
    """Each argument maps a column to a count for every value, or to `{value: count}`.

    There, the value None stands for all that are not named.
    """
    demands: dict[str, dict[str, Any]] = {}
    for side, counts in {"at_least": at_least, "at_most": at_most}.items():
        if not isinstance(counts or {}, Mapping):
            raise InputError(f"{side} maps columns to counts, as in {{'city': 2}}, not {counts!r}")
        for name, count in (counts or {}).items():
            demands.setdefault(name, {})[side] = count
    for name, sides in demands.items():
        cells = _Cells(name, people, user_count, deadline)
        for side, counts in sides.items():
            yield from cells.quotas(side, counts if isinstance(counts, Mapping) else {None: counts})


def read_budgets(
    budget: Any, graph: CSRGraph, people: People, excluded: list[int], deadline: Deadline
) -> Iterator[Requirement]:
    if not isinstance(budget or {}, Mapping):
        raise InputError(f"budget maps columns to amounts, as in {{'cost': 300}}, not {budget!r}")
    for name, amount in (budget or {}).items():
        if (limit := None if isinstance(amount, bool) else number(amount)) is None:
            raise InputError(f"the budget for {name!r} must be a number, not {amount!r}")
        column = people.column(name)
        costs = read_amounts(column, name, graph, people, excluded, deadline, signed=True)
        deadline.check()
        (units,), scale, _ = in_units([limit], deadline)
        users, most = np.arange(len(graph)), int(units) * costs.scale // scale
        yield at_most(f"a budget of {amount!s} for {name}", users, costs.units, most)


class _Cells:
    """The users of a column, in one cell for each value."""

    def __init__(self, name: str, people: People, user_count: int, deadline: Deadline) -> None:
        self._name, self._file, self._column = name, people.file, people.column(name)
        self._deadline = deadline
        if blank := user_count - len(self._column):
            note(f"no quota on {name!r} counts the {blank:,} users who have no value for it")
        numbers: dict[str, int] = {}
        spellings = map(_spelling, deadline.watch(self._column.distinct))
        cells = [numbers.setdefault(spelling, len(numbers)) for spelling in spellings]
        if len({spelling.casefold() for spelling in deadline.watch(numbers)}) < len(numbers):
            note(f"some values of {name!r} differ only in case, and count as different")
        self._numbers, self._cells = numbers, np.array(cells, np.int64)[self._column.codes]

    def quotas(self, side: str, counts: Mapping[Any, Any]) -> Iterator[Requirement]:
        name, named = self._name, {value: self._cell(value) for value in counts.keys() - {None}}
        for value, count in counts.items():
            if value is None and side == "at_most" and _looks_like_budget(self._column, count):
                note(
                    f"this quota allows {count} members with each value of {name!r}; "
                    f"to limit their total, use --budget {name}={count} (budget=)"
                )
            self._deadline.check()
            count = whole_number(count, side)
            cells, whom = [named.get(value, 0)], f"with {name} {value}"
            if value is None:
                cells = np.delete(np.arange(len(self._numbers)), list(named.values())).tolist()
                whom = f"of each {'other ' * bool(named)}{name}"
            quota = self._quota(f"{side.replace('_', ' ')} {count} {whom}", cells, count)
            yield quota if side == "at_most" else quota.opposite()

    def _cell(self, value: Any) -> int:
        if _spelling(value) not in self._numbers:
            raise InputError(f"nobody's {self._name} is {value!r}", self._file)
        return self._numbers[_spelling(value)]

    def _quota(self, name: str, cells: list[int], count: int) -> Requirement:
        """A row for each of `cells`."""
        row_of_cell = np.full(len(self._numbers), -1)
        row_of_cell[cells] = np.arange(len(cells))
        rows = row_of_cell[self._cells]
        users, rows = self._column.users[rows >= 0], rows[rows >= 0]
        limits = np.full(len(cells), min(count, len(users) + 1))
        return Requirement(name, users, rows, np.ones(len(users), np.int64), limits)


def _looks_like_budget(column: Column, count: Any) -> bool:
    """Whether the values are amounts, and `count` makes more sense as their total."""
    kinds = set(map(type, column.distinct))
    if not (kinds and kinds <= {int, float} and isinstance(count, int | float)):
        return False
    idle = count > _FEW and count >= np.bincount(column.codes).max()
    fractional = any(value % 1 for value in column.distinct)
    return count >= min(column.distinct) and bool(idle or fractional or count >= _MANY)


def _spelling(value: Any) -> str:
    value = python_value(value)
    return str(int(value) if isinstance(value, float) and value.is_integer() else value)
