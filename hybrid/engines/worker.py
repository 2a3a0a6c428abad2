"""The inside of a worker process: run one job at a time, one step for each request.

Requests are `("start", (function, args, limits))`, `("resume", value)` and `("close", None)`.
Each of the first two gets one reply, `yield`, `return` or `raise`. Before it may come any number
of `print`, `note`, `post` and `ask` messages, and each `ask` waits for an answer.
"""

import codecs
import contextlib
import fcntl
import io
import os
import select
import signal
import sys
import threading
import warnings
from collections.abc import Generator
from typing import Any, NoReturn

from hybrid.engines.channel import Channel
from hybrid.errors import EngineError, HybridError, HybridWarning, LimitError

_BATCH_ITEMS, _BATCH_SECONDS = 2000, 0.02
_PIPE_BYTES = 1 << 20  # All that a pipe can hold.

_parent: Channel
_sending = threading.RLock()  # The user's Prolog may print or ask from threads of its own.
_posted: list[Any] = []
_in_step = False
_pipes: dict[int, tuple[str, codecs.IncrementalDecoder]] = {}


class _Forwarder(io.TextIOBase):
    """Stands in for standard output or error, and passes the text to the parent's."""

    def __init__(self, name: str) -> None:
        self._name = name

    def write(self, text: str) -> int:
        _send(("print", (self._name, text)))
        return len(text)


def post(item: Any) -> None:
    """Send `item` to the parent without waiting. Items that come close together go together."""
    with _sending:
        _drain_pipes()
        _posted.append(item)
        if len(_posted) == 1:
            threading.Timer(_BATCH_SECONDS, _send).start()
        elif len(_posted) >= _BATCH_ITEMS:
            _send()


def ask_parent(*question: Any) -> Any:
    """What the job's `on_ask(*question, deadline)` returns in the parent."""
    with _sending:
        if not _in_step:
            raise EngineError("Python can only be called while it waits for an answer")
        _send(("ask", question))
        return _parent.receive()


def interrupt_parent(error: Exception) -> NoReturn:
    """End this process from any depth, with `error` as the reply to the running step."""
    with _sending:
        _send(("raise", error))
        os._exit(0)


def forward_descriptors() -> None:
    """Also pass on what goes straight to descriptors 1 and 2, as a subprocess's output does."""
    for descriptor, name in (1, "stdout"), (2, "stderr"):
        reading, writing = os.pipe()
        os.dup2(writing, descriptor)
        os.close(writing)
        _pipes[reading] = name, codecs.getincrementaldecoder("utf-8")("replace")

    def watch() -> None:
        while _pipes:
            select.select(list(_pipes), [], [])
            _send()

    threading.Thread(target=watch, daemon=True).start()


def _send(message: tuple[str, Any] | None = None) -> None:
    """Send what was posted or is in the pipes, and then `message`."""
    with _sending:
        _send_posted()
        _drain_pipes()
        if message:
            _parent.send(message)


def _send_posted() -> None:
    if _posted:
        _parent.send(("post", _posted))
        _posted.clear()


def _drain_pipes() -> None:
    for pipe in select.select(list(_pipes), [], [], 0)[0] if _pipes else ():
        name, decoder = _pipes[pipe]
        if data := os.read(pipe, _PIPE_BYTES):
            _send_posted()
            _parent.send(("print", (name, decoder.decode(data))))
        else:
            del _pipes[pipe]


def _show_warning(message: Warning | str, category: type[Warning], *_: Any, **__: Any) -> None:
    if category is HybridWarning:
        _send(("note", str(message)))
    else:
        sys.stderr.write(f"{category.__name__}: {message}\n")


def serve(channel: int, lifeline: int) -> None:
    global _parent, _in_step
    _die_with_parent(lifeline)
    _parent = Channel(channel)
    sys.stdout, sys.stderr = _Forwarder("stdout"), _Forwarder("stderr")
    warnings.showwarning = _show_warning
    warnings.simplefilter("always", HybridWarning)
    job: Any = None
    with contextlib.suppress(EOFError, OSError):
        while True:
            request, value = _parent.receive()
            if request == "close":
                job.close()
                continue
            if request == "start":
                job, value = _run(*value), None
            _in_step = True
            reply = _step(job, value)
            with _sending:
                _in_step = False
                _send(reply)
    os._exit(0)


def _run(function: Any, args: tuple, limits: dict[str, str]) -> Generator[Any, Any, Any]:
    for name in [name for name in os.environ if name.startswith("HYBRID_")]:
        del os.environ[name]
    os.environ.update(limits)
    outcome = function(*args)
    return (yield from outcome) if isinstance(outcome, Generator) else outcome


def _step(job: Generator[Any, Any, Any], value: Any) -> tuple[str, Any]:
    try:
        return "yield", job.send(value)
    except StopIteration as stop:
        return "return", stop.value
    except HybridError as error:
        return "raise", error
    except MemoryError:
        return "raise", LimitError("a worker ran out of memory")
    except Exception as error:  # As text: an engine's own exception may not survive pickling.
        return "raise", EngineError(f"a worker failed with {type(error).__name__}: {error}")


def _die_with_parent(lifeline: int) -> None:
    """End this process when the parent's end of `lifeline` closes, however that comes about."""
    if hasattr(fcntl, "F_SETSIG"):
        # The kernel sends the signal, so it works while a solver holds the interpreter's lock.
        fcntl.fcntl(lifeline, fcntl.F_SETOWN, -os.getpid())  # The group, with any outside solver.
        fcntl.fcntl(lifeline, fcntl.F_SETSIG, signal.SIGKILL)
        fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)

    def watch() -> None:
        os.read(lifeline, 1)
        os.killpg(os.getpid(), signal.SIGKILL)

    threading.Thread(target=watch, daemon=True).start()
