"""A column of values about users, kept as codes over its distinct values."""

import contextlib
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from hybrid.csr import is_missing, python_value
from hybrid.errors import InputError, note
from hybrid.files.cells import MISSING, parse_label
from hybrid.files.records import Cells
from hybrid.files.table import parse_exact

# "1,200" is a decimal in some countries and a thousand in others.
AMBIGUOUS_NUMBER = re.compile(r"[1-9]\d{0,2},\d{3}")

_SHORT_DECIMALS = re.compile(r"(?:(?=.{1,15}\n)(?:0|-?[1-9][0-9]*)(?:\.[0-9]+)?\n)*+")


@dataclass(frozen=True, eq=False)
class Column(Mapping[int, Any]):
    """Values by user number: `users[i]` has `distinct[codes[i]]`. Blank cells are absent.

    For speed, work out what you need once for each of `distinct`, and index that by `codes`.
    Values that were spelt differently, such as 2 and 2.0, are listed apart.
    """

    users: np.ndarray
    codes: np.ndarray
    distinct: list[Any]

    def values(self) -> list[Any]:  # type: ignore[override]
        return list(map(self.distinct.__getitem__, self.codes.tolist()))

    def items(self) -> Iterable[tuple[int, Any]]:  # type: ignore[override]
        return zip(self, self.values(), strict=True)

    @cached_property
    def _by_user(self) -> dict[int, Any]:
        return dict(self.items())

    def __getitem__(self, user: int) -> Any:
        return self._by_user[user]

    def __iter__(self) -> Iterator[int]:
        return iter(self.users.tolist())

    def __len__(self) -> int:
        return len(self.users)


def coded_column(users: np.ndarray, codes: np.ndarray, values: list[Any]) -> Column:
    """The column less strangers (-1), blanks (None), and the values that nobody then has."""
    kept = np.array([value is not None for value in values], bool)[codes] & (users >= 0)
    used, codes = _renumbered(codes[kept], len(values))
    return Column(users[kept], codes, [values[code] for code in used])


def _renumbered(codes: np.ndarray, count: int) -> tuple[list[int], np.ndarray]:
    """The codes that occur, and each code's place among those."""
    occurs = np.bincount(codes, minlength=count) > 0
    return np.flatnonzero(occurs).tolist(), (np.cumsum(occurs, dtype=np.int32) - 1)[codes]


def column_of(users: np.ndarray, values: Iterable[Any]) -> Column:
    numbering: dict[tuple[type, Any], int] = {}
    plain = (value if type(value) in (int, str) else plain_value(value) for value in values)
    codes = [numbering.setdefault((type(value), value), len(numbering)) for value in plain]
    return coded_column(users, np.array(codes, np.int32), [value for _, value in numbering])


def plain_value(value: Any) -> int | float | Fraction | str | None:
    """What Prolog can take, with no number rounded."""
    value = python_value(value)
    if is_missing(value):
        return None
    if isinstance(value, Decimal):
        return Fraction(value) if value.is_finite() else float(value)
    return value if isinstance(value, int | float | Fraction | str) else str(value)


def typed_column(users: np.ndarray, cells: Cells, name: str, file: str) -> Column:
    used, codes = _renumbered(cells.codes, len(cells.spellings))
    spellings = [cells.spellings[code] for code in used]
    filled = [cell for cell in spellings if cell and cell not in MISSING]
    values = dict(zip(filled, _typed(filled), strict=True))
    if (marks := MISSING.intersection(spellings)) and str in map(type, values.values()):
        # North America among regions, or a diet of None.
        codelike = all(len(cell) < 6 and cell.isupper() for cell in filled)
        for mark in sorted(marks):
            if mark == "None" or (mark == "NA" and codelike):
                values[mark] = mark
                note(f"{mark} counts as a value of {name!r}; empty the cell if it is none", file)
            else:
                note(f"{mark} in {name!r} is taken as a missing value", file)
    return coded_column(users, codes, list(map(values.get, spellings)))


def _typed(cells: list[str]) -> list[Any]:
    """Numbers if the whole column is clearly numeric. A code such as 007 stays text."""
    text = "\n".join([*cells, ""])
    if text.count("\n") == len(cells) and _SHORT_DECIMALS.fullmatch(text):
        return [float(cell) if "." in cell else int(cell) for cell in cells]
    commas = [cell for cell in cells if "," in cell]
    unclear = commas and all(map(AMBIGUOUS_NUMBER.fullmatch, commas))
    thousands = re.search(r",\d{3}[.,]", text) and any(map(AMBIGUOUS_NUMBER.fullmatch, commas))
    if not (unclear or thousands or re.search(r"(?m)^0\d", text)):
        with contextlib.suppress(InputError):
            return [plain_value(parse_exact(cell)) for cell in cells]
    return list(map(parse_label, cells))
