"""`hybrid.check_program`"""

import contextlib
import os
from collections.abc import Iterable
from typing import Any

from hybrid.deadline import Deadline
from hybrid.errors import InputError, Interrupted
from hybrid.lab.checking.api import DEFAULT_TIMEOUT, ProgramCheck
from hybrid.lab.checking.exercise import Exercise
from hybrid.options import whole_number
from hybrid.pictures.canvas import FilePath
from hybrid.query.prolog_worker import read_program


def check_program(
    program: FilePath,
    *,
    against: FilePath,
    goal: str | None = None,
    sizes: int | Iterable[int] | None = None,
    consult: FilePath | Iterable[FilePath] = (),
    timeout: float | None = DEFAULT_TIMEOUT,
) -> ProgramCheck:
    """Test a Prolog program against one that is trusted. The result is true if they agree.

    Args:
        against: the reference.
        goal: what both are asked. Two course files need none, nor do files of one encoding.
        sizes: the values of the goal's variable K.
        consult: files of data, which both get.
        timeout: seconds for the whole check.

    Raises:
        InputError: a file cannot be read, or the reference cannot answer the goal.
        Interrupted: on Ctrl-C, with the check so far as its `result`.
    """
    with contextlib.closing(set_exercise(against, goal, sizes, consult)) as exercise:
        return examined(exercise, program, timeout)


def set_exercise(against: FilePath, goal: str | None, sizes: Any, consult: Any) -> Exercise:
    if goal is not None and not (isinstance(goal, str) and goal.strip()):
        raise InputError(f"a goal is Prolog text, not {goal!r}")
    listed = sizes if isinstance(sizes, Iterable) else [] if sizes is None else [sizes]
    wanted = sorted({whole_number(size, "size") for size in listed})
    if sizes is not None and not wanted:
        raise InputError("sizes is empty")
    files = [consult] if isinstance(consult, str | os.PathLike) else consult or ()
    return Exercise(read_program(against), [read_program(file) for file in files], goal, wanted)


def examined_fairly(exercise: Exercise, file: FilePath, timeout: float) -> ProgramCheck:
    """In a class, nobody is left undecided for having been the first to wait for the reference."""
    before = exercise.reference_seconds
    check = examined(exercise, file, timeout)
    waited = exercise.reference_seconds - before > timeout / 10
    if waited and not check.decided and check.seconds >= timeout:
        return examined(exercise, file, timeout)
    return check


def examined(exercise: Exercise, file: FilePath, timeout: float | None) -> ProgramCheck:
    deadline, program = Deadline(timeout), read_program(file)
    check = ProgramCheck(program.name)
    try:
        exercise.examine(program, check, deadline)
    except KeyboardInterrupt:
        check.covered, check.reason = None, "it was interrupted"
        raise Interrupted(check) from None
    finally:
        check.seconds = deadline.elapsed()
    return check
