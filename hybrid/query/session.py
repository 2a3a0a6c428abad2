"""Prolog from Python."""

import itertools
import math
import os
import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, Self

from hybrid.csr import CSRGraph
from hybrid.deadline import Deadline
from hybrid.errors import EngineError, InputError
from hybrid.formats.api import as_csr
from hybrid.graph import graph_of
from hybrid.labeling import effort
from hybrid.labeling.backends import Settings
from hybrid.notebooks import require_pandas
from hybrid.options import Progress, whole_number
from hybrid.people import read_people
from hybrid.query import requests, solving
from hybrid.query.answers import Answer, answer_of, answers_of
from hybrid.query.columns import frame_of, is_frame, read_table
from hybrid.query.database import Database, Program
from hybrid.query.functions import clauses
from hybrid.query.prolog_worker import PrologWorker, read_program
from hybrid.query.relations import Action


class Prolog:
    """A Prolog of your own, which knows `friends/2`, `friend/2`, `clique/2` and `attribute/3`.

    It lives in a separate process until it is closed. `people` is a table for `attribute/3`,
    and `timeout` limits the loading. `backend` answers CLP(FD)'s `label/1` and `labeling/2`:
    `prolog`, as by default, `sat`, `cp-sat`, or `hybrid` for all of them on `jobs` cores. With
    `any_order`, `hybrid` need not keep Prolog's order of answers. `solver` is the SAT solver.
    With `typed`, a string comes back as `String`, and a date or a time as Python's own.
    """

    _owner = ""  # Passed to the worker's `Job`.

    def __init__(
        self,
        graph: Any = None,
        *,
        people: Any = None,
        backend: str | None = None,
        solver: str | None = None,
        any_order: bool = False,
        jobs: int | None = None,
        typed: bool = False,
        timeout: float | None = None,
    ) -> None:
        deadline = Deadline(timeout)
        labeling = Settings(backend, solver, any_order, jobs).checked()
        known = _read_graph([] if graph is None else graph, deadline)
        self._typed = bool(typed)
        database = Database(known, {}, labeling=labeling, typed=self._typed)
        self._worker = PrologWorker(database, self._owner)
        self._numbers = itertools.count(1)
        self._abandoned: list[int] = []
        try:
            self._worker.start(deadline)  # It loads the graph while the table is read.
            attributes = dict(read_people(people, known, graph, deadline))
            self._worker.call(Database.add_attributes, attributes, deadline=deadline)
            self._worker.database.attributes = attributes
            self._worker.call(requests.prepare, deadline=deadline)
        except BaseException:
            self.close()
            raise

    def consult(
        self,
        file: str | os.PathLike[str] | None = None,
        *,
        text: str | None = None,
        timeout: float | None = None,
    ) -> None:
        """Load a Prolog `file`, or Prolog `text`. It is a program: load only what you trust."""
        if file is not None and text is None:
            program = read_program(file)
        elif file is None and isinstance(text, str):
            program = Program(text, os.path.abspath(f"text-{next(self._numbers)}"), "<text>")
        else:
            raise InputError("consult takes either a file or text=")
        self._worker.consult(program, Deadline(timeout))

    def define(self, name: str, function: Callable[..., Any]) -> None:
        """Make `name(+Arguments..., -Result)` call `function`, in the thread that asks the query.

        An exception that Prolog does not catch is raised by that query.
        """
        text = clauses(name, function)
        program = Program(text, os.path.abspath(f"function-{name.encode().hex()}"), "<define>")
        with self._worker.lock:
            self._worker.consult(program, Deadline())
            self._worker.functions[name] = function

    def facts(
        self, name: str, table: Any, *, header: bool | None = None, timeout: float | None = None
    ) -> None:
        """Make `table` the whole relation `name`, with a fact for each row, or change nothing.

        It is a data frame, a CSV or Excel file, or rows: tuples, dicts or dataclasses. `header`
        says whether a file's first row is one. The relation outlasts a restart.
        """
        self._change("replace", name, table, header, timeout)

    def add_facts(
        self, name: str, table: Any, *, header: bool | None = None, timeout: float | None = None
    ) -> None:
        """Add the rows of `table` at the end of the relation: all of them, or none."""
        self._change("add", name, table, header, timeout)

    def remove_facts(
        self, name: str, table: Any, *, header: bool | None = None, timeout: float | None = None
    ) -> None:
        """Remove every copy of each row of `table` from the relation, or change nothing."""
        self._change("remove", name, table, header, timeout)

    def query(
        self, goal: str, /, *, limit: int | None = None, timeout: float | None = None, **values: Any
    ) -> Iterator[Answer]:
        """Each answer to `goal`, computed when it is asked for, as a dict of its variables.

        Keywords bind the goal's variables to Python values. `limit` caps the answers. `timeout`
        caps the time spent computing them or waiting for other threads, and raises `OutOfTime`.
        """
        query = requests.query(goal, values, typed=self._typed)
        return self._answers(query, _checked(limit), _seconds(timeout))

    def once(self, goal: str, /, *, timeout: float | None = None, **values: Any) -> Answer | None:
        """The first answer to `goal`, or None if it fails."""
        query = requests.query(goal, values, False, self._typed)
        names, rows = self._ask(["all", query, 1], _seconds(timeout))
        return answer_of(names, rows[0], self._typed) if rows else None

    def all(
        self, goal: str, /, *, limit: int | None = None, timeout: float | None = None, **values: Any
    ) -> list[Answer]:
        """The answers of `query` as a list, computed and fetched all at once."""
        request = ["all", requests.query(goal, values, typed=self._typed), _checked(limit)]
        return answers_of(*self._ask(request, _seconds(timeout)), self._typed)

    def frame(
        self, goal: str, /, *, limit: int | None = None, timeout: float | None = None, **values: Any
    ) -> Any:
        """The answers of `all` as a pandas data frame, with values as under `typed`."""
        require_pandas()
        request = ["all", requests.query(goal, values, typed=True), _checked(limit)]
        names, rows = self._ask(request, _seconds(timeout))
        return frame_of(names, answers_of(names, rows, typed=True))

    def each(
        self,
        goal: str,
        rows: Iterable[Mapping[str, Any]],
        /,
        *,
        limit: int | None = None,
        timeout: float | None = None,
        **values: Any,
    ) -> list[Answer | None]:
        """What `once` gives for each of `rows`: dicts of values by variable, or a data frame.

        A frame's columns that name no variable are left out, and under `typed` its NaNs are None.
        Keywords bind variables in every row. `limit` caps the rows, and `timeout` is for them all.
        """
        deadline, answers = Deadline(timeout), []
        shared, most = requests.query(goal, values, typed=self._typed), _checked(limit)
        if is_frame(rows):
            variables, _ = self._ask(["variables", goal], deadline.remaining())
            queries = requests.queries_by_frame(shared, rows, most, variables, self._typed)
        else:
            queries = requests.queries_by_row(shared, rows, most, deadline)
        for query in queries:
            answers += answers_of(*self._ask(["each", query], deadline.remaining()), self._typed)
        return answers

    def solve(
        self,
        goal: str,
        /,
        *,
        limit: int | None = 1,
        timeout: float | None = None,
        progress: Progress | None = None,
        **values: Any,
    ) -> solving.Solution:
        """The first `limit` answers to `goal`, with a status, as `hybrid solve` gives them.

        At the `timeout` an optimisation gives its best so far, and the status is `unknown`.
        `progress` is called with the best objective and the bound, whenever either improves.
        """
        most = None if limit is None else whole_number(limit, "limit", least=1)
        return solving.solve(self._worker, goal, values, most, Deadline(timeout), progress=progress)

    @property
    def stats(self) -> dict[str, int]:
        """Each engine's effort so far, in `sat_labeling/2` and under a chosen `backend`."""
        return self._worker.call(_effort, deadline=Deadline())

    def close(self) -> None:
        """End the process, which frees its facts."""
        self._worker.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"Prolog({graph_of(self._worker.database.graph)!r})"

    def _change(
        self, action: Action, name: str, table: Any, header: bool | None, timeout: float | None
    ) -> None:
        deadline = Deadline(timeout)
        requests.change(self._worker, action, name, read_table(table, header, deadline), deadline)

    def _ask(self, request: list[Any], seconds: float) -> tuple[list[str], list[Any]]:
        if self._abandoned:
            with self._worker.turn(seconds) as seconds:
                self._worker.functions.refuse_inside()
                stale = [self._abandoned.pop() for _ in range(len(self._abandoned))]
                requests.ask(self._worker, ["close", stale], seconds)
        return requests.ask(self._worker, request, seconds)

    def _answers(self, query: list[Any], limit: int | None, seconds: float) -> Iterator[Answer]:
        if limit == 0:
            self._ask(["all", query, 0], math.inf)  # A wrong goal is still an error.
            return
        worker, number, ended = self._worker, next(self._numbers), False
        try:
            started = time.monotonic()
            with worker.turn(seconds) as left:
                names, rows = self._ask(["open", number, query, limit == 1], left)
                generation = worker.generation
            for count in itertools.count(1):
                seconds -= time.monotonic() - started
                ended = not rows or count == limit
                if rows:
                    yield answer_of(names, rows[0], self._typed)
                if ended:
                    return
                started = time.monotonic()
                with worker.turn(seconds) as left:
                    if worker.generation != generation:
                        raise EngineError("this query's Prolog was closed or had to be restarted")
                    _, rows = requests.ask(worker, ["next", number, count + 1 == limit], left)
        finally:
            if not ended:  # The collector may get here in mid-call, so the next call closes it.
                self._abandoned.append(number)


def batches(
    prolog: Prolog, goal: str, values: dict[str, Any], limit: int | None, seconds: float, text: bool
) -> Iterator[list[Any]]:
    """The answers in batches, each as soon as it is full or has waited a moment.

    With `text`, an answer is a line as the top level would print it.
    """
    query, names = requests.query(goal, values, text), None
    for rows in requests.posts(prolog._worker, ["post", query, limit], seconds):
        if names is None:
            names, *rows = rows
        yield rows if text else answers_of(names, rows)


def _read_graph(graph: Any, deadline: Deadline) -> CSRGraph:
    """As `as_csr`, with advice for someone who has given a program instead."""
    advice = "; the argument of Prolog() is a graph, and a program is loaded with .consult(file)"
    try:
        return as_csr(graph, deadline)
    except InputError as error:
        if (error.file or "").lower().endswith((".pl", ".pro", ".prolog")):
            raise InputError(error.cause + advice, error.file, error.line) from None
        raise


def _effort(database: Database) -> dict[str, int]:
    return effort.counts()


def _checked(limit: int | None) -> int | None:
    return None if limit is None else whole_number(limit, "limit")


def _seconds(timeout: float | None) -> float:
    return math.inf if timeout is None else Deadline(timeout).remaining()
