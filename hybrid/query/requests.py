"""Requests to prolog/bridge/queries.pl: making them, sending them, and serving them."""

import itertools
import math
import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from hybrid.deadline import Deadline
from hybrid.engines import prolog
from hybrid.errors import InputError, OutOfTime, note
from hybrid.limits import limit
from hybrid.query.columns import Table, cells_of, frame_columns, marshal_cells
from hybrid.query.database import Database
from hybrid.query.marshal import marshal_all
from hybrid.query.prolog_worker import PrologWorker
from hybrid.query.relations import Action, aligned, change_of, checked_name

# How long Prolog gets to stop a query by itself, before its process is killed.
_GRACE_SECONDS = 0.4
_ROWS_A_REQUEST = 10_000


class _Never(Deadline):
    def remaining(self) -> float:
        return math.inf  # Without reading the clock, twice a round trip.


_NEVER = _Never()


def query(
    goal: str, values: Mapping[str, Any], text: bool = False, typed: bool = False
) -> list[Any]:
    if not isinstance(goal, str) or not goal.strip():
        raise InputError(f"a goal is Prolog text, not {goal!r}")
    form = "text" if text else (limit("nesting"), typed)
    return [goal, list(values), marshal_all(list(values.values())), form]


def queries_by_row(
    shared: list[Any], rows: Any, most: int | None, deadline: Deadline
) -> Iterator[list[Any]]:
    """The `shared` query for each run of rows that bind the same variables."""
    if not isinstance(rows, Iterable) or isinstance(rows, str | Mapping):
        raise InputError(f"rows must be a list of dicts, such as [{{'X': 1}}], not {rows!r}")
    rows = itertools.islice(rows, most)
    if deadline.remaining() < math.inf:
        rows = itertools.takewhile(lambda _: deadline.remaining(), rows)  # They may come slowly.
    for keys, run in itertools.groupby(rows, _keys):
        names = list(keys)
        while part := list(itertools.islice(run, _ROWS_A_REQUEST)):
            columns = [marshal_all([row[name] for row in part]) for name in names]
            yield _for_each(shared, len(part), names, columns)
    deadline.check()


def queries_by_frame(
    shared: list[Any], frame: Any, most: int | None, variables: list[str], typed: bool
) -> Iterator[list[Any]]:
    """The same for a data frame, of whose columns only those named as `variables` count.

    Unless `typed`, a NaN stays a float, as in a dict: goals such as `X > 1` rely on that.
    """
    columns = frame_columns(frame if most is None else frame.head(most), index=False)
    used = {name: cells_of(column) for name, column in columns if name in variables}
    free = [name for name in variables if name not in shared[1] and name not in used]
    _explain_unused([name for name, _ in columns if name not in used], free, bool(used))
    if len(used) < sum(name in used for name, _ in columns):
        raise InputError("two columns of the data frame have the name of the same variable")
    given = [list(column) for name, column in columns if name in used and not typed]
    count = len(frame) if most is None else min(most, len(frame))
    for start in range(0, count, _ROWS_A_REQUEST):
        end = min(start + _ROWS_A_REQUEST, count)
        part = [marshal_cells(cells[start:end], name, start + 1)[0] for name, cells in used.items()]
        for items, cells in zip(part, given, strict=False):
            if None in items:
                pairs = zip(items, cells[start:end], strict=True)
                items[:] = [math.nan if _is_nan(cell) else item for item, cell in pairs]
        yield _for_each(shared, end - start, list(used), part)


def _is_nan(cell: Any) -> bool:
    return isinstance(cell, float | np.floating) and math.isnan(cell)


def _explain_unused(columns: list[Any], variables: list[str], some_used: bool) -> None:
    """A column that was meant to bind a variable would give every row the same answer."""
    spelt = {re.sub(r"[\W_]", "", name).lower(): name for name in variables}
    for column in columns:
        if variable := spelt.get(re.sub(r"[\W_]", "", str(column)).lower()):
            cause = f"the column {column!r} is no variable's name; to bind {variable}, rename it so"
            if not some_used:
                raise InputError(cause)
            note(cause)
    if columns and not some_used:
        raise InputError(
            f"none of the columns ({', '.join(map(repr, columns))}) is the name of a variable "
            f"in the goal ({', '.join(variables) or 'it has none'}); rename those that bind one"
        )


def _for_each(shared: list[Any], count: int, names: list[Any], columns: list[Any]) -> list[Any]:
    goal, bound, items, form = shared
    if not all(isinstance(name, str) and name not in bound for name in names):
        raise InputError(f"a row's keys must name variables that no keyword binds, not {names}")
    return [goal, bound + names, [count, items, columns], form]


def ask(worker: PrologWorker, request: list[Any], seconds: float) -> tuple[list[str], list[Any]]:
    """The names of the goal's variables, and the answers as rows."""
    if seconds == math.inf:
        return worker.call(_serve, request, seconds, deadline=_NEVER)
    with worker.turn(seconds) as seconds:
        _get_ready(worker, seconds)
        try:
            return worker.call(_serve, request, seconds, deadline=with_grace(seconds))
        except OutOfTime:
            if worker.running:
                raise
            raise OutOfTime(
                "the query ran out of time and would not stop, so Prolog restarts with the graph, "
                "the relations and what was consulted; facts asserted by queries are gone"
            ) from None


def change(
    worker: PrologWorker, action: Action, name: str, table: Table, deadline: Deadline
) -> None:
    name = checked_name(name)
    if action != "replace":
        table = aligned(table, worker.database.relations.get(name))
    rows = change_of(action, table, deadline)
    with worker.turn(deadline.remaining()) as seconds:
        _get_ready(worker, seconds)
        worker.change(name, rows, table.headings, with_grace(seconds))


def _get_ready(worker: PrologWorker, seconds: float) -> None:
    if seconds <= 0:
        raise OutOfTime("the query ran out of time")
    if not worker.running:  # Loading everything again is not the call's time.
        worker.call(prepare, deadline=_NEVER)


def posts(
    worker: PrologWorker, request: list[Any], seconds: float, deadline: Deadline | None = None
) -> Iterator[list[Any]]:
    """Prolog stops itself after `seconds`, and is killed at `deadline`, by default soon after."""
    return worker.posts(_serve, request, seconds, deadline=deadline or with_grace(seconds))


def prepare(database: Database) -> None:
    prolog.load("bridge/queries")


def _serve(database: Database, request: list[Any], seconds: float) -> tuple[list[str], list[Any]]:
    prepare(database)
    problem, names, rows = prolog.apply("hybrid_queries", "reply", request, seconds)
    if problem:
        raise database.error(problem)
    return names, rows


def with_grace(seconds: float) -> Deadline:
    return Deadline(seconds + _GRACE_SECONDS)


def _keys(row: Any) -> Any:
    try:
        return row.keys()
    except AttributeError:
        raise InputError(f"a row is a dict, such as {{'X': 1}}, not {row!r}") from None
