"""A check's job in the worker. It has a file of its own so that the worker imports little."""

import contextlib
import io
import signal
from collections.abc import Hashable, Iterator

from hybrid.clique.backends.user.answers import NO_END, Fault, WrongAnswer, fault_in
from hybrid.clique.backends.user.jobs import unverified_answers
from hybrid.csr import CSRGraph
from hybrid.errors import InputError, LimitError, OutOfTime
from hybrid.programs.program import UserProgram

Answers = Fault | list[list[Hashable]]


def verified_answers(
    program: UserProgram, graph: CSRGraph, size: int, most: int, inferences: int, seconds: float
) -> Answers:
    """Errors are returned, since a worker that raises one is killed."""
    discarded = io.StringIO()
    try:
        with (
            contextlib.redirect_stdout(discarded),
            contextlib.redirect_stderr(discarded),
            _cpu_limit(seconds),
        ):
            answers = unverified_answers(program, graph, size, most, inferences)
    except WrongAnswer as error:
        return error.fault
    except LimitError as error:
        return Fault(NO_END, str(error))
    except InputError as error:
        return Fault(NO_END if "RecursionError" in error.cause else "an exception", str(error))
    for number, answer in enumerate(answers):
        if fault := fault_in(graph, size, answer):
            when = "on backtracking" if program.engine == "prolog" else "in another model"
            return Fault(fault.kind, f"{when} {fault.reason}") if number else fault
    return [graph.named([graph.number(user) for user in answer]) for answer in answers]


@contextlib.contextmanager
def _cpu_limit(seconds: float) -> Iterator[None]:
    """Raise `OutOfTime` in Python code that takes more processor time than this."""

    def stop(*_: object) -> None:
        raise OutOfTime(f"it was still running after {seconds:g} s")

    signal.signal(signal.SIGVTALRM, stop)
    signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
