"""The Python functions that Prolog may call, through prolog/bridge/functions.pl.

They run in the caller's process and thread, and never in the worker. So they see the caller's
state as it is at that moment, what they change stays changed, and they need not be picklable.
"""

import contextlib
import inspect
import math
import signal
import threading
from collections.abc import Callable, Iterator
from typing import Any

from hybrid.deadline import Deadline
from hybrid.errors import EngineError, HybridError, InputError, PrologError
from hybrid.query.marshal import marshal, unmarshal
from hybrid.query.terms import prolog_text

_MOST_ARGUMENTS = 16  # For a function that takes any number.


class FunctionFailed(PrologError):
    """A worker's word that a function's exception was not caught in Prolog."""


class _Alarm(BaseException):
    """Not an `Exception`, so that the function's own handlers let it pass."""


class Functions(dict[str, Callable[..., Any]]):
    """One Prolog's functions, by name."""

    def __init__(self, typed: bool = False) -> None:
        self._typed = typed
        self._running: str | None = None
        self._raised: Exception | None = None

    def answer(self, name: str, items: list[Any], seconds: float, deadline: Deadline) -> Any:
        """Call a function for the worker, which has `seconds` left."""
        self._running = name
        try:
            with _alarm_after(min(seconds, deadline.remaining())):
                return "return", marshal(self[name](*unmarshal(items, self._typed)))
        except _Alarm:
            return "timeout", None
        except Exception as error:
            self._raised = error
            return "raise", _described(error)
        finally:
            self._running = None

    @contextlib.contextmanager
    def inside(self, name: str) -> Iterator[None]:
        """Around any other function of the user's that runs in the middle of a call."""
        self._running = name
        try:
            yield
        finally:
            self._running = None

    def refuse_inside(self) -> None:
        if self._running is not None:
            raise EngineError(
                f"{self._running} cannot use the Prolog that is waiting for its result; "
                "use another instance"
            )

    def original(self, failure: HybridError) -> Exception:
        """A function's exception itself, unless Prolog has rethrown one that was not the latest."""
        if not isinstance(failure, FunctionFailed):
            return failure
        error, self._raised = self._raised, None
        if error is not None and ": ".join(_described(error)) == failure.cause:
            return error
        plain = PrologError(failure.cause)
        plain.term = failure.term
        return plain


def clauses(name: str, function: Callable[..., Any]) -> str:
    """The program that defines `name`, for each number of arguments that `function` takes."""
    if not isinstance(name, str) or not name or not callable(function):
        raise InputError(f"define takes a name and a function, not {name!r} and {function!r}")
    atom, text = prolog_text(name), ""
    for count in _argument_counts(name, function):
        inputs = [f"A{place}" for place in range(count)]
        call = f"call_defined_function(({atom}), [{', '.join(inputs)}], Result)"
        text += f"{atom}({', '.join([*inputs, 'Result'])}) :- {call}.\n"
    return text


def _argument_counts(name: str, function: Callable[..., Any]) -> list[int]:
    try:
        signature = inspect.signature(function)
    except (TypeError, ValueError):  # Some built-in functions do not say.
        return list(range(1, _MOST_ARGUMENTS + 1))
    counts = []
    for count in range(max(_MOST_ARGUMENTS, len(signature.parameters)) + 1):
        with contextlib.suppress(TypeError):
            signature.bind(*range(count))
            counts.append(count)
    if not counts:
        raise InputError(f"{name} needs keyword arguments, which Prolog cannot give")
    return counts


def _described(error: Exception) -> list[str]:
    return [type(error).__name__, str(error)]


@contextlib.contextmanager
def _alarm_after(seconds: float) -> Iterator[None]:
    """Raise `_Alarm` in the block after `seconds`. Python can do that in its main thread only."""
    if (
        seconds == math.inf
        or threading.current_thread() is not threading.main_thread()
        or signal.getsignal(signal.SIGALRM) is None  # Set from C, so it could not be put back.
    ):
        yield
        return

    def ring(*_: object) -> None:
        raise _Alarm

    other_seconds, interval = signal.setitimer(signal.ITIMER_REAL, 0)
    other_timer = Deadline(other_seconds)
    other_handler = signal.signal(signal.SIGALRM, ring)
    try:
        try:
            signal.setitimer(signal.ITIMER_REAL, min(max(seconds, 1e-6), 1e8))
            yield
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)
    finally:
        signal.signal(signal.SIGALRM, other_handler)
        if other_seconds:
            signal.setitimer(signal.ITIMER_REAL, max(other_timer.remaining(), 1e-6), interval)
