"""Finding the meant columns of a table that comes from a file or from pandas."""

import os
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from hybrid.errors import InputError
from hybrid.files.headings import words
from hybrid.files.table import Table


@dataclass(frozen=True)
class Reading:
    """What the caller says about a table."""

    columns: Sequence[str | int] | None = None
    header: bool | None = None
    charset: str | None = None
    names: str | int | None = None  # For places, the column of their names.

    def chosen_columns(self, table: Table, meaning: str) -> list[int]:
        """The indices of `columns`, or an empty list if none were given."""
        if self.columns is None:
            return []
        if not isinstance(self.columns, list | tuple) or len(self.columns) != 2:
            raise InputError(f"columns must name {meaning}, not {self.columns!r}")
        chosen = [table.column(column) for column in self.columns]
        if len(set(chosen)) < len(chosen):
            raise InputError("the same column is given twice", table.name)
        return chosen


class ListCell(str):
    """The text of a frame's cell that holds a list, an array or the like, and so is no label."""


def is_file(value: Any) -> bool:
    return isinstance(value, str | os.PathLike) or (not is_frame(value) and hasattr(value, "read"))


def is_frame(value: Any) -> bool:
    return hasattr(value, "itertuples")


def frame_table(frame: Any) -> Table:
    """A data frame as a table whose cells keep their types. A missing value becomes ""."""
    rows = frame.astype(object).where(frame.notna(), "").to_numpy().tolist()
    for column, dtype in enumerate(frame.dtypes):
        for row in rows if dtype.kind == "O" else ():
            if row[column].__hash__ is None:
                row[column] = ListCell(row[column])
    header = [str(column) for column in frame.columns]
    return Table("the data frame", header, rows, list(range(1, len(rows) + 1)))


def columns_called(table: Table, pattern: str) -> list[int]:
    """The columns whose name is a word of `pattern` or, if there are none, contains one."""
    names = [words(_without_accents(name)) for name in table.header or []]
    matches = [[bool(re.fullmatch(pattern, word)) for word in name] for name in names]
    exact = [column for column, found in enumerate(matches) if found == [True]]
    return exact or [column for column, found in enumerate(matches) if any(found)]


def _without_accents(text: str) -> str:
    return "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
