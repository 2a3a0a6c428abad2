"""The Prolog behind a command, where a program may do what it could under `swipl`."""

import os
from collections.abc import Sequence
from typing import Any, NoReturn

from hybrid.deadline import Deadline
from hybrid.engines import process, prolog, worker
from hybrid.errors import OutOfTime, note
from hybrid.labeling import effort
from hybrid.query.database import Database, Program
from hybrid.query.session import Prolog
from hybrid.query.solving import Halted


class ScriptHost(Prolog):
    """`halt` raises `Halted`, and what the program's subprocesses print is passed on."""

    def load(
        self,
        programs: Sequence[Program],
        goal: str | None,
        deadline: Deadline,
        argv: Sequence[str] = (),
    ) -> tuple[str, dict[str, Any]]:
        """Get ready for `goal`, and return the goal to ask, with its values.

        With no goal, the first of `programs` is a script, and loading it is part of the run.
        """
        self._worker.call(_host, list(argv), deadline=deadline)
        if goal is None:
            files = [(program.path, program.text) for program in programs]
            self._worker.call(_name, programs, deadline=deadline)
            return "hybrid_scripts:run_script(Files)", {"Files": files}
        if len(programs) > 1:
            self._worker.call(_defer, programs[0].path, deadline=deadline)
            last = Program(":- hybrid_scripts:run_deferred.", os.path.abspath("-"), "<start>")
            programs = [*programs, last]
        for program in programs:
            self._worker.consult(program, deadline)
        return goal, {}

    def name_backend(self, backend: str) -> None:
        """For a host that was started with none, since its program labels nothing."""
        database = self._worker.database
        database.labeling = database.labeling._replace(backend=backend)

    def solved_course(self) -> bool:
        """Whether the script was a course file, and was solved in place of being run."""
        return self._worker.running and self._worker.call(_solved_course, deadline=Deadline())

    def run_at_halt(self, deadline: Deadline) -> int | None:
        """Run the `at_halt` goals, and flush open files. Gives the status if one of those halts."""
        if self._worker.running and deadline.remaining():
            try:
                self._worker.call(_run_at_halt, deadline=deadline)
            except Halted as halted:
                return halted.status
            except OutOfTime:
                note("the time ran out in a goal given to at_halt/1")
        return None


class ConsoleHost(ScriptHost):
    """The program also reads this process's standard input."""

    _owner = process.CONSOLE


def halt(status: int) -> NoReturn:
    """For prolog/bridge/scripts.pl. The parent answers by ending this worker."""
    worker.interrupt_parent(Halted(status, effort.standing()))


def _host(database: Database, argv: list[str]) -> None:
    worker.forward_descriptors()
    prolog.load("bridge/scripts")
    prolog.must("hybrid_scripts:host_script(Argv)", Argv=argv)


def _name(database: Database, programs: Sequence[Program]) -> None:
    database.programs += programs  # For their names in messages.


def _defer(database: Database, path: str) -> None:
    prolog.must("hybrid_scripts:defer_initialization(Path)", Path=path)


def _solved_course(database: Database) -> bool:
    return prolog.once("hybrid_scripts:course_solved") is not None


def _run_at_halt(database: Database) -> None:
    prolog.once("hybrid_scripts:run_at_halt")
