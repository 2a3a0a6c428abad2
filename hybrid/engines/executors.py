"""Tasks on a `concurrent.futures` executor that end when their caller stops waiting.

An executor cannot stop a task that has started, so each task runs under a lease, which is renewed
in short slices for as long as it can see its caller waiting. On Dask it sees that from its own
state, and on the caller's machine from a file. Anywhere else it gets a fixed time.
"""

import contextlib
import os
import sys
import tempfile
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, CancelledError, Executor, Future, wait
from typing import Any, Generic, NamedTuple, Self, TypeVar

from hybrid.deadline import Deadline
from hybrid.errors import EngineError, HybridError, note

Key = TypeVar("Key")

_SLICE_SECONDS = 0.1
_POLL_SECONDS = 2  # Between checks that an idle cluster has workers.


class Lease(Deadline):
    """A deadline that is put off while `waiting()`, or without that comes after `seconds`."""

    def __init__(self, waiting: Callable[[], bool] | None, seconds: float | None) -> None:
        super().__init__(seconds)
        self._waiting = waiting

    def remaining(self) -> float:
        if self._waiting is None:
            return super().remaining()
        return _SLICE_SECONDS if self._waiting() else 0.0


class Tasks(Generic[Key]):
    """One call's tasks on an executor. Leaving the block ends those that are left."""

    def __init__(self, executor: Executor) -> None:
        self._executor = executor
        self._pending: dict[Future, tuple[Key, _Task]] = {}
        handle, self._path = tempfile.mkstemp(prefix="hybrid-")
        os.close(handle)
        self._caller: _Caller | None = _Caller(os.getpid(), self._path)
        self._next_poll = Deadline(0)

    def submit(
        self, key: Key, function: Callable[..., Any], *args: Any, seconds: float | None = None
    ) -> None:
        """Start `function(lease, *args)`, with `seconds` for a lease that cannot be renewed."""
        self._start(key, _Task(function, args, seconds))

    def ended(self) -> Iterator[tuple[Key, Any]]:
        """The key and value of each task that has ended, after a short wait for the first."""
        wait(self._pending, _SLICE_SECONDS, FIRST_COMPLETED)
        # `wait` misses those that an executor cancelled as it shut down.
        done = [future for future in self._pending if future.done()]
        if not done and not self._next_poll.remaining():
            self._next_poll = Deadline(_POLL_SECONDS)
            if _lacks_workers(self._executor):  # No error, as a cluster may grow on demand.
                self._next_poll = Deadline()
                note("the Dask cluster has no workers; waiting for one to join (`dask worker`)")
        # Failures last, so that the values which came beside one are still kept.
        for future in sorted(done, key=lambda each: each.cancelled() or bool(each.exception())):
            key, task = self._pending.pop(future)
            try:
                with _own_errors():
                    value = future.result()
            except _CallerUnseen:
                self._caller = None
                self._start(key, task)
            else:
                yield key, value

    def _start(self, key: Key, task: "_Task") -> None:
        with _own_errors():
            self._pending[self._executor.submit(_run, task, self._caller)] = key, task

    def __len__(self) -> int:
        return len(self._pending)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        with contextlib.suppress(FileNotFoundError):
            os.unlink(self._path)
        for future in self._pending:
            future.cancel()


class _Task(NamedTuple):
    function: Callable[..., Any]
    args: tuple
    seconds: float | None


class _Caller(NamedTuple):
    """A process, and the file that it keeps while it waits."""

    pid: int
    path: str

    def waiting(self) -> bool:
        try:
            os.kill(self.pid, 0)  # A killed process leaves its file.
        except OSError:
            return False
        return os.path.exists(self.path)


class _CallerUnseen(HybridError):
    """The caller has left or, if it lives to catch this, is on another machine than the task."""


def _run(task: _Task, caller: _Caller | None) -> Any:
    waiting = _waiting_on_dask()
    if caller and not waiting:
        if not caller.waiting():
            raise _CallerUnseen
        waiting = caller.waiting
    return task.function(Lease(waiting, task.seconds), *task.args)


def _lacks_workers(executor: Executor) -> bool:
    """Whether this is a Dask cluster whose scheduler says that it has none."""
    if not type(executor).__module__.startswith("distributed."):
        return False
    try:
        return not vars(executor)["_client"].nthreads(callback_timeout=5 * _SLICE_SECONDS)
    except Exception:  # A scheduler that has gone shows in the tasks' own errors.
        return False


def _waiting_on_dask() -> Callable[[], bool] | None:
    """Inside a Dask task, a test of whether its client still wants it."""
    if (distributed := sys.modules.get("distributed")) is None:
        return None
    try:
        worker = distributed.get_worker()
    except ValueError:
        return None
    task = worker.state.tasks[worker.get_current_task()]
    return lambda: task.state != "cancelled" and worker.status.name not in ("closing", "closed")


@contextlib.contextmanager
def _own_errors() -> Iterator[None]:
    try:
        yield
    except HybridError:
        raise
    except CancelledError:
        raise EngineError("the executor lost a task: it, or its cluster, has gone down") from None
    except Exception as error:  # Each kind of executor has its own.
        cause = ": ".join(filter(None, [type(error).__name__, str(error).partition("\n")[0]]))
        raise EngineError(f"the executor lost a task ({cause})") from error
