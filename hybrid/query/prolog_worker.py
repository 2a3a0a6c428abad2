"""A worker of its own that holds one `Database`, and runs functions on it."""

import os
import threading
import weakref
from collections.abc import Callable, Generator, Hashable, Iterator, Mapping
from typing import Any

import numpy as np

from hybrid.deadline import Deadline
from hybrid.engines import prolog
from hybrid.engines.workers import Job
from hybrid.errors import EngineError, HybridError, InputError, OutOfTime, note
from hybrid.files.source import read_utf8_source
from hybrid.labeling.backends import Settings
from hybrid.query.database import Database, Program
from hybrid.query.functions import Functions
from hybrid.query.relations import Change, Relation, make_change

_changed = False  # In a worker: whether a goal has asserted or retracted anything.


class PrologWorker:
    """After a worker is lost, the next call starts another and loads the database again."""

    def __init__(self, database: Database, owner: str = "") -> None:
        prolog.require()
        if not isinstance(database.graph.labels, np.ndarray):
            for label in database.graph.labels:
                _check_label(label)
        self.database = database
        self.functions = Functions(database.typed)
        self.lock = threading.RLock()
        self.generation = 0  # How many workers have been lost.
        self._job: Job | None = None
        self._owner = owner
        self._loading = False
        self._latest: Callable[..., Any] | None = None
        self._changed = self._lost = False  # What goals asserted is in this worker, or was in one.
        self._closed = False
        self._pid = os.getpid()

    @property
    def running(self) -> bool:
        return self._job is not None

    def turn(self, seconds: float) -> "_Turn":
        """Hold the lock, or raise `OutOfTime` if other threads keep it for `seconds`."""
        if self._pid != os.getpid():
            self._adopt()
        return _Turn(self.lock, seconds)

    def call(self, function: Callable[..., Any], *args: Any, deadline: Deadline) -> Any:
        """`function(database, *args)`, in the worker. An interruption kills the worker."""
        if self._pid != os.getpid():
            self._adopt()
        with self.lock:
            self.functions.refuse_inside()
            if self._lost:
                self._report_loss()
            try:
                error, value, self._changed = self._ask(function, args, deadline)
            except BaseException:
                self._drop()
                raise
            if error:
                raise self.functions.original(error)
        return value

    def posts(self, function: Callable[..., Any], *args: Any, deadline: Deadline) -> Iterator[Any]:
        """Like `call`, but yield each batch of items that `function` posts."""
        with self.lock:
            if self._lost:
                self._report_loss()
            try:
                job = self._ready_job(deadline)
                reply = self._ask(function, args, deadline)
                while job.busy:
                    yield reply
                    deadline.check()
                    reply = job.receive(deadline)
            except BaseException:
                self._drop()
                raise
            error, _, self._changed = reply
        if error:
            raise self.functions.original(error)

    def start(self, deadline: Deadline) -> Job:
        """Have a worker load the database, if none has, and do not wait for it."""
        if self._closed:
            raise EngineError("this Prolog is closed")
        if self._job is None:
            self._job = Job(
                "prolog",
                _serve,
                self.database,
                reuse=False,
                owner=self._owner,
                deadline=deadline,
            )
            self._job.on_ask = self.functions.answer
            self._finalizer = weakref.finalize(self, self._job.close)
            self._loading = True
        return self._job

    def consult(self, program: Program, deadline: Deadline) -> None:
        with self.turn(deadline.remaining()):
            notes = self.call(Database.consult, program, deadline=deadline)
            self.database.programs.append(program)
        for text in notes:
            note(text)

    def change(
        self, name: str, change: Change, headings: list[Any] | None, deadline: Deadline
    ) -> None:
        """Change a relation in the worker and in the record of it, or in neither."""
        relations, position = self.database.relations, len(self.database.programs)
        relation = relations.get(name) or Relation((position, position))
        if change.action != "replace" and len({0, change.width, relation.width}) == 3:
            raise InputError(f"the rows of {name} have {relation.width} values, not {change.width}")
        self.functions.refuse_inside()
        try:
            refusal, was_empty = self.call(_change, name, change, deadline=deadline)
            if not refusal:
                if was_empty and name not in relations:
                    relation.record(Change("replace", change.width, 0, []), headings, position)
                relation.record(change, headings, position)
                relations[name] = relation
        except BaseException:
            self._drop()
            raise
        if refusal:
            raise InputError(refusal)
        relation.compact()

    def label_with(self, settings: Settings, deadline: Deadline) -> None:
        """Put the settings in force, in this worker and in any that replaces it."""
        self.database.labeling = settings
        self.call(Database.label_with, settings, deadline=deadline)

    def add_relations(self, relations: Mapping[str, Relation], deadline: Deadline) -> None:
        for name, relation in relations.items():
            for change in relation.changes:
                self.change(name, change, relation.headings, deadline)

    def signal(self, number: int) -> None:
        """Safe from any thread, and from a signal handler."""
        if job := self._job:
            job._process.signal(number)

    def close(self) -> None:
        self._closed = True
        if job := self._job:
            job.abort()  # Another thread may be waiting for it, with the lock held.
        with self.lock:
            self._drop()

    def _adopt(self) -> None:
        """After a fork, the worker and the lock are the parent's."""
        self._pid, self.lock = os.getpid(), threading.RLock()
        self._drop()

    def _ask(self, function: Callable[..., Any], args: tuple, deadline: Deadline) -> Any:
        # Pickling a function is a good part of a round trip, so a repeated one goes as None.
        repeated, self._latest = function is self._latest, function
        return self._ready_job(deadline).ask((None if repeated else function, args), deadline)

    def _ready_job(self, deadline: Deadline) -> Job:
        job = self.start(deadline)
        if self._loading:
            self._loading = False
            job.receive(deadline)
        return job

    def _drop(self) -> None:
        if self._job:
            self._finalizer()
        self._job = self._latest = None
        self._changed, self._lost = False, self._lost or self._changed
        self.generation += 1

    def _report_loss(self) -> None:
        self._lost = False
        if not self._closed:  # The number keeps Python from hiding the warning as a repeat.
            note(
                f"Prolog had to restart (restart {self.generation}), so what goals had asserted "
                "or retracted is undone; relations given to facts() are kept"
            )


def note_change() -> None:
    """Called by prolog/bridge/changes.pl."""
    global _changed
    _changed = True


class _Turn:
    """Holds a lock, and gives what is left of `seconds` after the wait for it."""

    def __init__(self, lock: Any, seconds: float) -> None:
        self._lock, self._seconds = lock, seconds

    def __enter__(self) -> float:
        if self._lock.acquire(False):
            return self._seconds
        deadline = Deadline(max(self._seconds, 0))
        if not self._lock.acquire(timeout=min(deadline.remaining(), threading.TIMEOUT_MAX)):
            raise OutOfTime("the time ran out while Prolog was busy with another thread's call")
        return deadline.remaining()

    def __exit__(self, *_: object) -> None:
        self._lock.release()


def _change(database: Database, name: str, change: Change) -> tuple[str, bool]:
    return make_change(name, change)


def read_program(file: str | os.PathLike[str]) -> Program:
    source = read_utf8_source(file)
    return Program(source.text, os.path.abspath(file), source.name)


def _serve(database: Database) -> Generator[tuple[HybridError | None, Any, bool], Any, None]:
    database.load()
    reply: tuple[HybridError | None, Any] = (None, None)
    function: Any = None
    while True:
        named, args = yield (*reply, _changed)
        function = named or function
        try:
            reply = None, function(database, *args)
        except HybridError as error:
            reply = error, None


def _check_label(label: Hashable) -> None:
    if isinstance(label, tuple):
        for part in label:
            _check_label(part)
    elif not isinstance(label, int | float | str):
        raise InputError(f"Prolog knows users by numbers, text or tuples of those, not {label!r}")
