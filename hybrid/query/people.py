"""The table of people: each column's value for each user of a graph."""

import os
import warnings
from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np

from hybrid.errors import HybridWarning, InputError
from hybrid.formats.files import read_source
from hybrid.formats.labels import parse_label
from hybrid.formats.table import Table, parse_number, read_table
from hybrid.graph import Graph


class People(dict[str, dict[int, Any]]):
    """Values by column and user number. Blank cells are absent."""

    file: str | None = None

    def __init__(self) -> None:
        self.lines: dict[int, int] = {}

    def column(self, name: str) -> dict[int, Any]:
        matches = [each for each in self if each.casefold() == str(name).casefold()]
        if name in self or len(matches) == 1:
            return self[name if name in self else matches[0]]
        if not self:
            raise InputError(f"the column {name!r} needs a table of people (--people)", self.file)
        raise InputError(f"no column {name!r}; the people have {', '.join(self)}", self.file)


def read_people(people: Any, graph: Graph, original: Any = None) -> People:
    """Read a CSV file, a data frame, or `{user: {column: value}}`.

    With none of these, the node attributes serve, if the `original` graph is networkx's.
    """
    if isinstance(people, str | os.PathLike):
        return _from_table(read_table(read_source(people), header=True), graph)
    if people is None and hasattr(original, "nodes") and hasattr(original, "adj"):
        people = dict(original.nodes(data=True))
    elif hasattr(people, "set_index"):
        if type(people.index).__name__ == "RangeIndex":
            people = people.set_index(people.columns[0])
        if not people.index.is_unique:
            raise InputError("the table of people lists a user twice")
        people = people.astype(object).where(people.notna(), None).to_dict("index")
    return _from_mapping({} if people is None else people, graph)


def find_user(graph: Graph, text: str) -> Hashable | None:
    """The user whose name is written `text`, be it a number or text."""
    return next((label for label in (parse_label(text), text) if label in graph), None)


def _from_mapping(rows: Any, graph: Graph) -> People:
    if not isinstance(rows, Mapping) or not all(isinstance(row, Mapping) for row in rows.values()):
        raise InputError("people must be a CSV file, a data frame, or {user: {column: value}}")
    if rows and not any(user in graph for user in rows):
        raise InputError("none of the people are users of the graph")
    people = People()
    for user, row in rows.items():
        for column, value in row.items():
            values = people.setdefault(str(column), {})
            value = value.item() if isinstance(value, np.generic) else value
            if user in graph and value is not None and value == value:  # NaN is a blank too.
                plain = isinstance(value, int | float | str)
                values[graph._number(user)] = value if plain else str(value)
    return people


def _from_table(table: Table, graph: Graph) -> People:
    if not table.header:
        raise InputError("the table of people is empty", table.name)
    key = _user_column(table, graph)
    people = People()
    people.file = table.name
    rows, strangers = {}, []
    for line, row in zip(table.lines, table.rows, strict=True):
        if (user := find_user(graph, row[key])) is None:
            strangers.append(f"{row[key]!r} on line {line}")
            continue
        number = graph._number(user)
        if people.lines.setdefault(number, line) != line:
            cause = f"{row[key]!r} is already on line {people.lines[number]}"
            raise InputError(cause, table.name, line)
        rows[number] = row
    if strangers:
        note = f"{table.name}: {len(strangers):,} not in the graph, the first being {strangers[0]}"
        warnings.warn(note, HybridWarning, stacklevel=2)
    for place, name in enumerate(table.header):
        if name in people:
            raise InputError(f"two columns are called {name!r}", table.name)
        if name and place != key:
            people[name] = _typed({user: row[place] for user, row in rows.items() if row[place]})
    return people


def _user_column(table: Table, graph: Graph) -> int:
    """The first column or, if that names no user, the one that names the most."""
    sample = table.rows[:1000]
    known = [
        len({find_user(graph, row[place]) for row in sample} - {None})
        for place in range(len(table.header or ()))
    ]
    if not any(known):
        raise InputError("no column holds users of the graph", table.name)
    return 0 if known[0] else known.index(max(known))


def _typed(cells: dict[int, str]) -> dict[int, Any]:
    """Numbers if the whole column is numeric. A code such as 007 stays text."""
    if not any(text[0] == "0" and text[1:2].isdigit() for text in cells.values()):
        try:
            return {user: parse_number(text) for user, text in cells.items()}
        except InputError:
            pass
    return {user: parse_label(text) for user, text in cells.items()}
