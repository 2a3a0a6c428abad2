"""The table of people: each column's value for each user of a graph."""

import os
import re
from collections.abc import Hashable, Mapping, Sequence
from itertools import compress
from typing import Any

import numpy as np

from hybrid.csr import CSRGraph, python_value
from hybrid.deadline import Deadline
from hybrid.errors import InputError, note
from hybrid.files.cells import parse_label, whole_number_in
from hybrid.files.column import Column as Column
from hybrid.files.column import coded_column, column_of, plain_value, typed_column
from hybrid.files.headings import USER_KEYS
from hybrid.files.source import Source, log_read, read_source
from hybrid.files.table import read_columns
from hybrid.text import counted

_WHOLE_NUMBERS = re.compile(r"(?:(?:0|-?[1-9][0-9]{0,17})\n)*+")
_SAMPLE_ROWS = 1000


class People(dict[str, Column]):
    """The columns by name. `lines` has the line of each user's row in the `file`."""

    def __init__(self, file: str | None = None) -> None:
        self.file = file
        self.lines: Mapping[int, int] = {}

    def column(self, name: str) -> Column:
        matches = [each for each in self if each.casefold() == str(name).casefold()]
        if name in self or len(matches) == 1:
            return self[name if name in self else matches[0]]
        if not self:
            raise InputError(f"the column {name!r} needs a table of people (--people)", self.file)
        raise InputError(f"no column {name!r}; the people have {', '.join(self)}", self.file)


def read_people(
    people: Any, graph: CSRGraph, original: Any = None, deadline: Deadline | None = None
) -> People:
    """Read a file, a data frame, or `{user: {column: value}}`, or raise `OutOfTime`.

    With none of these, the graph's own attributes serve, or those of a networkx `original`.
    """
    deadline = deadline or Deadline()
    if isinstance(people, str | os.PathLike | Source):
        return _from_file(read_source(people, deadline=deadline), graph)
    if hasattr(people, "set_index"):
        return _from_frame(people, graph, deadline)
    if people is None and hasattr(original, "nodes") and hasattr(original, "adj"):
        people = dict(original.nodes(data=True))
    if people is None:
        return _from_attributes(graph, deadline)
    return _from_mapping(people, graph, deadline)


def find_user(graph: CSRGraph, text: str) -> Hashable | None:
    """The user whose name is written `text`, be it a number or text."""
    for label in (parse_label(text), text, whole_number_in(text)):
        if label is not None and label in graph:
            return label
    return None


def as_printed(series: Any) -> Any:
    """A series of floats of any width as Python's own. pandas would make 0.1 into 0.10000000149."""
    cells = np.asarray(series)
    if cells.dtype.kind != "f" or cells.dtype == float:
        return series
    distinct, codes = np.unique(cells, return_inverse=True)
    values = np.array([*map(python_value, distinct)])
    return type(series)(values[codes], series.index)


def _from_attributes(graph: CSRGraph, deadline: Deadline) -> People:
    people, columns = People(), dict(graph.attributes)
    if columns and graph.weights is not None:
        columns["weight"] = graph.weights.tolist()
    for name, values in columns.items():
        people[name] = column_of(np.arange(len(graph), dtype=np.int32), deadline.watch(values))
    return people


def _from_mapping(rows: Any, graph: CSRGraph, deadline: Deadline) -> People:
    if not isinstance(rows, Mapping) or not all(isinstance(row, Mapping) for row in rows.values()):
        raise InputError("people must be a CSV file, a data frame, or {user: {column: value}}")
    if rows and not any(user in graph for user in rows):
        raise InputError("none of the people are users of the graph")
    users = np.array([graph.numbers.get(user, -1) for user in rows], np.int32)
    people = People()
    for name in {name: None for row in rows.values() for name in row}:
        deadline.check()
        people[str(name)] = column_of(users, deadline.watch(r.get(name) for r in rows.values()))
    return people


def _from_frame(frame: Any, graph: CSRGraph, deadline: Deadline) -> People:
    if not len(frame):
        raise InputError("the table of people has no rows")
    headings = ["" if frame.index.name is None else frame.index.name, *frame.columns]
    sample = frame.head(_SAMPLE_ROWS)
    columns = [sample.index, *(column for _, column in sample.items())]
    known = [[c for c in column if isinstance(c, Hashable) and c in graph] for column in columns]
    if key := _user_column(list(map(str, headings)), known, None):
        frame = frame.set_index(headings[key])
    if not frame.index.dropna().is_unique:
        raise InputError("the table of people lists a user twice")
    users = np.array([graph.numbers.get(user, -1) for user in frame.index.tolist()], np.int32)
    people = People()
    for name, cells in frame.items():
        deadline.check()
        cells = as_printed(cells)
        if cells.dtype == object:
            people[str(name)] = column_of(users, deadline.watch(cells.tolist()))
        else:
            codes, distinct = cells.factorize()
            people[str(name)] = coded_column(
                users, codes, [*map(plain_value, deadline.watch(distinct.tolist())), None]
            )
    return people


def _from_file(source: Source, graph: CSRGraph) -> People:
    source.of_people = True
    table = read_columns(source, header=True)
    if not table.header:
        raise InputError("the table of people is empty", table.name)
    samples = [cells.texts(slice(_SAMPLE_ROWS)) for cells in table.columns]
    known = [[*compress(cells, _numbers(graph, cells, Deadline()) >= 0)] for cells in samples]
    key = _user_column(table.header, known, table.name)
    names = table.columns[key].texts()
    users = _numbers(graph, names, source.deadline)
    _check_rows(users, names, table.lines, table.name)
    people, rows = People(table.name), np.flatnonzero(users >= 0)
    people.lines = Column(users[rows], rows, table.lines.tolist())
    for place, (name, cells) in enumerate(zip(table.header, table.columns, strict=True)):
        source.deadline.check()
        if name in people:
            raise InputError(f"two columns are called {name!r}", table.name)
        if name and place != key:
            people[name] = typed_column(users[rows], cells.only(rows), name, table.name)
    found = f"{counted(len(rows), 'user')}, {counted(len(people), 'attribute')}"
    log_read(table.name, f"people, by column {table.header[key] or key + 1!r}", found)
    return people


def _numbers(graph: CSRGraph, names: list[str], deadline: Deadline) -> np.ndarray:
    """Each name's user number, or -1."""
    text = "\n".join([*names, ""])
    whole = _WHOLE_NUMBERS.fullmatch(text) and text.count("\n") == len(names)
    if isinstance(graph.labels, np.ndarray) and len(graph):  # Quicker than a dict of them all.
        if whole:
            return _places(graph.labels, np.fromstring(text, np.int64, sep="\n"))
        found = [_small_number(name) for name in deadline.watch(names)]
        places = _places(graph.labels, np.array([number or 0 for number in found], np.int64))
        return np.where([number is None for number in found], np.int32(-1), places)
    labels = deadline.watch(map(int, names) if whole else names)
    numbers = graph.numbers
    users = np.array([numbers.get(label, -1) for label in labels], np.int32)
    for row in deadline.watch(np.flatnonzero(users < 0).tolist()):
        if (user := find_user(graph, names[row])) is not None:
            users[row] = graph.number(user)
    return users


def _small_number(text: str) -> int | None:
    label = parse_label(text)
    return label if isinstance(label, int) and abs(label) < 2**63 else whole_number_in(text)


def _places(labels: np.ndarray, wanted: np.ndarray) -> np.ndarray:
    """Where each of `wanted` is among the labels, or -1."""
    order = np.argsort(labels, kind="stable")
    places = order[np.searchsorted(labels[order], wanted).clip(max=len(labels) - 1)]
    return np.where(labels[places] == wanted, places, -1).astype(np.int32)


def _check_rows(users: np.ndarray, names: list[str], lines: np.ndarray, file: str) -> None:
    if np.bincount(users[users >= 0]).max(initial=0) > 1:
        seen: dict[int, int] = {}
        for user, name, line in zip(users.tolist(), names, lines.tolist(), strict=True):
            if user >= 0 and seen.setdefault(user, line) != line:
                raise InputError(f"{name!r} is already on line {seen[user]}", file, line)
    if len(strangers := np.flatnonzero(users < 0)):
        first = f"{names[strangers[0]]!r} on line {lines[strangers[0]]}"
        note(f"{len(strangers):,} not in the graph, the first being {first}", file)


def _user_column(headings: Sequence[str], known: list[list[Any]], file: str | None) -> int:
    """Which column holds the users, given the cells of each that name one.

    A heading such as "user" tells; failing that it is the first column. A first column with no
    heading may be mere row numbers, so it must be the only one that fits.
    """
    counts = [len(set(cells)) for cells in known]
    fitting = [place for place, count in enumerate(counts) if count]
    if not fitting:
        raise InputError("no column holds users of the graph", file)
    titled = [p for p in fitting if re.sub(r"[\W_]", "", headings[p]).lower() in USER_KEYS]
    if titled:
        return max(titled, key=counts.__getitem__)
    if counts[0] and headings[0]:
        return 0
    best, *rivals = [place for place in fitting if counts[place] == max(counts)]
    if rivals:
        raise InputError("several columns could hold the users; call the right one `user`", file)
    return best
