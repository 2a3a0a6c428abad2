"""What the library raises and warns of."""

import contextlib
import warnings
from collections.abc import Callable, Iterator
from typing import Any


class HybridError(Exception):
    """The base of every error that this library raises on purpose."""


class InputError(HybridError, ValueError):
    """A file or an argument is wrong. The message gives file and line where there are any."""

    def __init__(self, cause: str, file: str | None = None, line: int | None = None) -> None:
        super().__init__(cause, file, line)
        self.cause, self.file, self.line = cause, file, line

    def __str__(self) -> str:
        place = ", ".join(filter(None, [self.file, f"line {self.line}" if self.line else None]))
        return f"{place}: {self.cause}" if place else self.cause


class PrologError(InputError):
    """The user's own Prolog did not load, or raised an exception.

    `term` is what was thrown, or None if there is no such term, or it is cyclic.
    """

    term: Any = None


class LimitError(HybridError):
    """The work was refused or stopped by a limit on size, memory or time.

    If that cut a search short, `result` holds the best so far.
    """

    result: Any = None


class Exhausted(LimitError, MemoryError, RuntimeError):
    """The system refused memory or a thread. It is also what Python raises for either."""


class OutOfTime(LimitError):
    """The timeout passed. Calls that return a status report `unknown` instead.

    From a call that returns a plain dict or list, `result` holds what was known by then.
    """


class EngineError(HybridError):
    """An engine is missing, crashed, or gave an answer that did not verify.

    If that cut a search or a comparison short, `result` holds the best so far.
    """

    result: Any = None


class HybridWarning(UserWarning):
    """Something about the input or the run that the user should know."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a search. `result` holds the best so far."""

    def __init__(self, result: Any) -> None:
        super().__init__()
        self.result = result


@contextlib.contextmanager
def keeping_at_limits(so_far: Callable[[], Any] = lambda: None) -> Iterator[None]:
    """Make a failed allocation or thread a `LimitError`, and give any such error its `result`."""
    try:
        yield
    except OutOfTime:
        raise
    except LimitError as error:
        error.result = so_far()
        raise
    except (MemoryError, RuntimeError) as error:
        if isinstance(error, MemoryError):
            exhausted = Exhausted("out of memory")
        elif str(error).startswith(("can't start new thread", "can't allocate lock")):
            exhausted = Exhausted("the system refused another thread; try fewer jobs (--jobs)")
        else:
            raise
        with contextlib.suppress(MemoryError):
            exhausted.result = so_far()
        raise exhausted from error


def note(text: str, file: str | None = None, line: int | None = None) -> None:
    warnings.warn(str(InputError(text, file, line)), HybridWarning, stacklevel=2)
