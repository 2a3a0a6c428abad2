"""The relations given to `Prolog.facts`, as the changes that rebuild them after a restart."""

import datetime as dt
import pickle
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from hybrid.csr import is_missing
from hybrid.deadline import Deadline
from hybrid.engines import prolog
from hybrid.errors import InputError
from hybrid.query.columns import Table, marshal_cells, read_table
from hybrid.query.dates import date_parts
from hybrid.query.marshal import PLAIN, unmarshal
from hybrid.query.terms import Term, prolog_text

Action = Literal["replace", "add", "remove"]

_ROWS_A_BATCH = 2000
_MOST_COLUMNS = 1024  # Prolog's limit on a predicate's arity.
_STEP_ROWS = 10  # What a change costs to keep and to replay, in rows.


class Change(NamedTuple):
    """Rows in pickled batches, which are small, and which the caller cannot alter later."""

    action: Action
    width: int  # 0 for an empty list of rows.
    rows: int
    batches: list[bytes]


@dataclass
class Relation:
    """`positions` count the programs that came before its first change and its latest replacement.

    Unless the first of `changes` is a replacement, they build on a program's own facts.
    """

    positions: tuple[int, int]
    width: int = 0
    headings: list[Any] | None = None
    changes: list[Change] = field(default_factory=list)
    _slack: int = _ROWS_A_BATCH  # How much more to record before compacting, in rows.

    def record(self, change: Change, headings: list[Any] | None, position: int) -> None:
        if change.width and (change.action == "replace" or not self.width):
            self.width, self.headings = change.width, headings
        if change.action == "replace":
            self.positions = self.positions[0], position
            self.changes, self._slack = [change], change.rows + _ROWS_A_BATCH
        else:
            self.changes.append(change)
            self._slack += (
                change.rows if change.action == "add" else -2 * change.rows
            ) - _STEP_ROWS

    def compact(self) -> None:
        """Fold the changes together, once that would save about half."""
        if self._slack >= 0:
            return
        kept: list[tuple] = []
        removed: dict[tuple, tuple] = {}
        for change in reversed(self.changes):
            rows = [row for batch in change.batches for row in _rows(batch)]
            if change.action == "remove":
                removed.update(zip(map(_key, rows), rows, strict=True))
            else:
                kept += [row for row in reversed(rows) if not removed or _key(row) not in removed]
        if self.changes[0].action == "replace":
            self.changes = [self._change("replace", kept[::-1])]
        else:
            gone = list(removed.values())
            self.changes = [self._change("remove", gone), self._change("add", kept[::-1])]
        self._slack = sum(change.rows for change in self.changes) + _ROWS_A_BATCH

    def _change(self, action: Action, rows: list[tuple]) -> Change:
        batches = []
        for start in range(0, len(rows), _ROWS_A_BATCH):
            columns = map(list, zip(*rows[start : start + _ROWS_A_BATCH], strict=True))
            batches.append(_batch([(each, PLAIN.issuperset(map(type, each))) for each in columns]))
        return Change(action, self.width, len(rows), batches)


def aligned(table: Table, relation: Relation | None) -> Table:
    """The columns in the relation's order, if they have the same names."""
    known, given = relation and relation.headings, table.headings
    if not known or not given or len(set(given)) != len(known) or set(given) != set(known):
        return table
    return Table([table.columns[given.index(name)] for name in known], known)


def change_of(action: Action, table: Table, deadline: Deadline) -> Change:
    """Check every value, so that nothing can go wrong with the change half made."""
    width, batches = len(table.columns), []
    if width > _MOST_COLUMNS:
        raise InputError(f"a relation has at most {_MOST_COLUMNS} columns, not {width}")
    count = len(table.columns[0]) if width else 0
    named = list(zip(table.headings or range(1, width + 1), table.columns, strict=True))
    for start in range(0, count, _ROWS_A_BATCH):
        deadline.check()
        end = start + _ROWS_A_BATCH
        batches.append(
            _batch([_packed(cells[start:end], name, start + 1) for name, cells in named])
        )
    return Change(action, width, count, batches)


def read_relations(tables: Mapping[str, Any], deadline: Deadline) -> dict[str, Relation]:
    """Relations to load before any program."""
    relations = {}
    for name, given in tables.items():
        table, relation = read_table(given, None, deadline), Relation((0, 0))
        relation.record(change_of("replace", table, deadline), table.headings, 0)
        relations[checked_name(name)] = relation
    return relations


def checked_name(name: Any) -> str:
    if not isinstance(name, str) or not re.fullmatch(r"[^/\ud800-\udfff]+", name):
        raise InputError(f"a relation's name is text, such as 'staff', not {name!r}")
    return str.__str__(name)


def make_change(name: str, change: Change) -> tuple[str, bool]:
    """Change the Prolog of this process.

    Gives the reason, if it is refused, and whether the predicate had no facts.
    """
    prolog.load("bridge/relations")
    refusal, empty = prolog.apply("hybrid_relations", "begin", change.action, name, change.width)
    if not refusal:
        for batch in change.batches:
            prolog.apply("hybrid_relations", "change", change.action, name, pickle.loads(batch))
        prolog.apply("hybrid_relations", "end")
    return refusal, empty


def restore(relations: dict[str, Relation], position: int) -> None:
    """Load the relations that belong after so many programs."""
    for name, relation in relations.items():
        if position in relation.positions:
            for change in relation.changes:
                if refusal := make_change(name, change)[0]:
                    raise InputError(refusal)


def _packed(cells: list[Any], name: Any, first_row: int) -> tuple[list[Any], bool | str]:
    """As `marshal_cells`. For speed, a column of dates has only their arguments.

    A column of whole days is quicker still as numbers, such as 20240131.
    """
    if isinstance(next((cell for cell in cells if not is_missing(cell)), None), dt.date):
        if set(map(type, cells)) <= {dt.date, type(None)}:
            return [day and 10_000 * day.year + 100 * day.month + day.day for day in cells], "day"
        if all(isinstance(cell, dt.date) or is_missing(cell) for cell in cells):
            return [None if is_missing(cell) else date_parts(cell)[1:] for cell in cells], "date"
    return marshal_cells(cells, name, first_row)


def _batch(columns: list[tuple[list[Any], bool | str]]) -> bytes:
    return pickle.dumps(columns, pickle.HIGHEST_PROTOCOL)


def _rows(batch: bytes) -> Iterator[tuple]:
    return zip(*(_unpacked(cells, how) for cells, how in pickle.loads(batch)), strict=True)


def _unpacked(cells: list[Any], how: bool | str) -> list[Any]:
    """What `_packed` gave, as marshalled cells."""
    if how == "day":
        cells = [day and (day // 10_000, day // 100 % 100, day % 100) for day in cells]
    if how in ("day", "date"):
        return [args and {"name": "date", "args": list(args)} for args in cells]
    return cells


def _key(row: tuple) -> tuple:
    """Equal where Prolog's terms are. Python's own equality takes 1, 1.0 and True for the same."""
    return tuple(cell if type(cell) in (int, str) else (prolog_text(_term(cell)),) for cell in row)


def _term(data: Any) -> Any:
    if isinstance(data, list | tuple):
        return type(data)(map(_term, data))
    if isinstance(data, dict) and "args" in data:
        return Term(data["name"], *_term(data["args"]))
    if isinstance(data, dict) and "keys" in data:
        return dict(sorted(zip(data["keys"], _term(data["values"]), strict=True), key=repr))
    return unmarshal(data, typed=True)
