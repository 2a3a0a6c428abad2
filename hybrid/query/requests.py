"""Requests to prolog/bridge/queries.pl: making them, sending them, and serving them."""

import itertools
import math
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from hybrid.deadline import Deadline
from hybrid.engines import prolog
from hybrid.errors import InputError, OutOfTime
from hybrid.limits import limit
from hybrid.query.database import Database
from hybrid.query.marshal import marshal_all
from hybrid.query.prolog_worker import PrologWorker

# How long Prolog gets to stop a query by itself, before its process is killed.
_GRACE_SECONDS = 0.4
_ROWS_A_REQUEST = 10_000


class _Never(Deadline):
    def remaining(self) -> float:
        return math.inf  # Without reading the clock, twice a round trip.


_NEVER = _Never()


def query(goal: str, values: Mapping[str, Any], text: bool = False) -> list[Any]:
    if not isinstance(goal, str) or not goal.strip():
        raise InputError(f"a goal is Prolog text, not {goal!r}")
    form = "text" if text else limit("nesting")
    return [goal, list(values), marshal_all(list(values.values())), form]


def queries_by_row(
    goal: str, rows: Any, most: int | None, values: dict[str, Any], deadline: Deadline
) -> Iterator[list[Any]]:
    """A query for each run of rows that bind the same variables."""
    _, shared_names, shared_items, form = query(goal, values)
    if hasattr(rows, "columns") and hasattr(rows, "to_dict"):
        rows = rows.to_dict("records")
    if not isinstance(rows, Iterable) or isinstance(rows, str | Mapping):
        raise InputError(f"rows must be a list of dicts, such as [{{'X': 1}}], not {rows!r}")
    rows = itertools.islice(rows, most)
    if deadline.remaining() < math.inf:
        rows = itertools.takewhile(lambda _: deadline.remaining(), rows)  # They may come slowly.
    for keys, run in itertools.groupby(rows, _keys):
        names = list(keys)
        if not all(isinstance(name, str) and name not in values for name in names):
            raise InputError(f"a row's keys must name variables that no keyword binds, not {names}")
        while part := list(itertools.islice(run, _ROWS_A_REQUEST)):
            columns = [marshal_all([row[name] for row in part]) for name in names]
            yield [goal, shared_names + names, [len(part), shared_items, columns], form]
    deadline.check()


def ask(worker: PrologWorker, request: list[Any], seconds: float) -> tuple[list[str], list[Any]]:
    """The names of the goal's variables, and the answers as rows."""
    if seconds == math.inf:
        return worker.call(_serve, request, seconds, deadline=_NEVER)
    with worker.lock:
        if seconds <= 0:
            raise OutOfTime("the query ran out of time")
        if not worker.running:  # Loading everything again is not the query's time.
            worker.call(prepare, deadline=_NEVER)
        try:
            return worker.call(_serve, request, seconds, deadline=with_grace(seconds))
        except OutOfTime:
            if worker.running:
                raise
            raise OutOfTime(
                "the query ran out of time and would not stop, so Prolog restarts with the graph "
                "and what was consulted; facts asserted by queries are gone"
            ) from None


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
