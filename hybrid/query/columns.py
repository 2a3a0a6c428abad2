"""The user's tables as columns of values for Prolog, and answers as a data frame."""

import contextlib
import math
import os
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import fields, is_dataclass
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np

from hybrid.csr import is_missing
from hybrid.deadline import Deadline
from hybrid.errors import InputError
from hybrid.files.source import Source, read_source
from hybrid.notebooks import require_pandas
from hybrid.people import as_printed
from hybrid.query.answers import Answer
from hybrid.query.cells import read_values
from hybrid.query.marshal import PLAIN, marshal
from hybrid.query.terms import String, Term

_SURROGATE = re.compile("[\ud800-\udfff]")


class Table(NamedTuple):
    """Columns of equal length. An empty list of rows has none."""

    columns: list[list[Any]]
    headings: list[Any] | None = None


def is_frame(table: Any) -> bool:
    return hasattr(table, "columns") and hasattr(table, "to_dict")


def read_table(table: Any, header: bool | None, deadline: Deadline) -> Table:
    """A data frame, a file, or rows."""
    if is_frame(table):
        named = frame_columns(table)
        return Table([cells_of(column) for _, column in named], [name for name, _ in named])
    if isinstance(table, str | os.PathLike | Source) or hasattr(table, "read"):
        return Table(*read_values(read_source(table, deadline=deadline), header))
    if not isinstance(table, Iterable) or isinstance(table, Mapping | bytes):
        kind = type(table).__name__
        raise InputError(f"a table is a data frame, a file or a list of rows, not a {kind}")
    if isinstance(table, np.ndarray) and table.ndim == 2:
        return Table([cells_of(column) for column in table.T])
    return _from_rows(table if type(table) is list else list(deadline.watch(table)))


def frame_columns(frame: Any, index: bool = True) -> list[tuple[Any, Any]]:
    """Each column with its name, after the levels of the `index` that have a name."""
    if not hasattr(frame, "items"):
        return [(name, frame[name]) for name in frame.columns]
    names = enumerate(frame.index.names if index else [])
    levels = [(at, name) for at, name in names if name is not None and name not in frame.columns]
    first = [(name, frame.index.get_level_values(at).to_series()) for at, name in levels]
    return [*first, *frame.items()]


def cells_of(column: Any) -> list[Any]:
    if isinstance(column, np.ndarray):
        return column.tolist() if column.dtype.kind in "biuU" else list(column)
    if not hasattr(column, "iloc"):
        return list(column)
    if column.dtype == "category":
        values = [*cells_of(column.cat.categories.to_series()), None]
        return [values[code] for code in column.cat.codes.tolist()]
    if column.dtype.kind == "f":
        return as_printed(column).tolist()
    return column.to_numpy(object).tolist()


def marshal_cells(cells: list[Any], column: Any, first_row: int = 1) -> tuple[list[Any], bool]:
    """The marshalled cells, with None for any missing value, and whether Janus carries them whole.

    `column` and `first_row` place the cells in a message.
    """
    kinds = set(map(type, cells))
    if kinds <= PLAIN:
        if float in kinds and (len(kinds) > 1 or math.isnan(sum(cells))):
            cells = [cell if cell == cell else None for cell in cells]
        with contextlib.suppress(UnicodeError):
            if str in kinds:  # Half a surrogate pair would stop Janus in mid-table.
                "".join(cells if len(kinds) == 1 else filter(str.__instancecheck__, cells)).encode()
            return cells, True
    items: list[Any] = []
    try:
        for cell in cells:
            if isinstance(cell, str) and _SURROGATE.search(cell):
                raise InputError(f"{cell!r} is not valid Unicode")
            items.append(None if is_missing(cell) else marshal(cell))
    except InputError as error:
        place = f"row {first_row + len(items)}, column {column!r}"
        raise InputError(f"{place}: {error.cause}") from None
    return items, PLAIN.issuperset(map(type, items))


def _from_rows(rows: list[Any]) -> Table:
    headings = None
    if not rows:
        return Table([])
    if isinstance(rows[0], Mapping):
        headings = list(rows[0])
    elif is_dataclass(rows[0]) and not isinstance(rows[0], Term):
        headings = [field.name for field in fields(rows[0])]
    if not {tuple, list}.issuperset(map(type, rows)):
        rows = [_cells(row, number, headings) for number, row in enumerate(rows, 1)]
    width = len(rows[0])
    if set(map(len, rows)) != {width}:
        number, row = next(each for each in enumerate(rows, 1) if len(each[1]) != width)
        raise InputError(f"row {number} has a length of {len(row)}, and row 1 of {width}")
    if not width:
        raise InputError("a row needs at least one value")
    return Table([list(map(itemgetter(place), rows)) for place in range(width)], headings)


def _cells(row: Any, number: int, headings: list[Any] | None) -> Sequence[Any]:
    if is_dataclass(row) and not isinstance(row, type | Term):
        row = {field.name: getattr(row, field.name) for field in fields(row)}
    if isinstance(row, Mapping):
        if headings is None or row.keys() != set(headings):
            raise InputError(f"row {number} has the keys {list(row)}, unlike row 1")
        return [row[name] for name in headings]
    if isinstance(row, Sequence | np.ndarray | np.void) and not isinstance(row, str | bytes):
        return list(row)  # type: ignore[arg-type]
    if hasattr(row, "keys") and hasattr(row, "__len__"):  # As a database's cursor gives it.
        return [row[name] for name in row.keys()]  # noqa: SIM118
    raise InputError(f"row {number} is {row!r}; a row is a tuple, such as ({row!r},), or a dict")


def frame_of(names: list[str], answers: list[Answer]) -> Any:
    """A column for each variable, and one for each kind of condition that some answer has."""
    pandas = require_pandas()
    columns = {name: list(map(itemgetter(name), answers)) for name in names}
    for condition in ("constraints", "undefined"):
        if any(cells := [getattr(answer, condition) for answer in answers]):
            columns[condition] = cells
    series = {name: pandas.Series(cells, dtype=_dtype(cells)) for name, cells in columns.items()}
    return pandas.DataFrame(series, index=pandas.RangeIndex(len(answers)))


def _dtype(cells: list[Any]) -> Any:
    """One that changes no value, as pandas would by making 1 into 1.0. None leaves it to pandas."""
    kinds = set(map(type, cells))
    gaps, kinds = type(None) in kinds, kinds - {type(None)}
    if len(kinds) != 1 or String in kinds:
        return object
    if kinds == {int}:
        if max(abs(cell or 0) for cell in cells) >= 2**63:
            return object
        return "Int64" if gaps else None
    nullable = {bool: "boolean", float: "Float64", str: "string"}  # A gap is no NaN in these.
    return nullable.get(kinds.pop()) if gaps else None
