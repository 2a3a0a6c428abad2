"""Running jobs in reusable worker processes.

Neither engine can be stopped reliably from inside its process, so every search runs in a worker
that can be killed. A job is a module-level function of plain data. If it is a generator, it
runs one step for each request, which lets it report progress, keep a solver between steps, and
take new input as the value of its `yield`.
"""

import atexit
import errno
import math
import os
import select
import signal
import sys
import threading
import time
import weakref
from collections.abc import Callable, Generator, Sequence
from typing import Any, Literal, Self

from hybrid.deadline import Deadline
from hybrid.engines import usage
from hybrid.engines.process import Process
from hybrid.errors import EngineError, note
from hybrid.options import whole_number

Engine = Literal["prolog", "sat", "native", "python"]

_lock = threading.RLock()
_idle: list[Process] = []
_everyone: weakref.WeakSet[Process] = weakref.WeakSet()


class Job:
    """`function(*args)`, started at once in a worker. Closing a job in mid-step kills the worker.

    Jobs that run the user's own code pass `reuse=False`, so that nothing of theirs lingers, or
    name that code as the `owner`, and then share a worker only with jobs of the same owner.
    Arguments that are large take time to send, and `deadline` limits that.
    """

    def __init__(
        self,
        engine: Engine,
        function: Callable[..., Any],
        *args: Any,
        reuse: bool = True,
        owner: str = "",
        deadline: Deadline | None = None,
    ) -> None:
        self.busy = False
        self.finished = False
        self.paused = False
        self.on_ask: Callable[..., Any] | None = None
        self._reuse = reuse
        self._process = _hire(engine, owner)
        self._closed = False
        usage.job_started(self._process.pid)
        limits = {name: text for name, text in os.environ.items() if name.startswith("HYBRID_")}
        try:
            self._send(("start", (function, args, limits)), deadline)
        except BaseException:
            self.close()
            raise

    def resume(self, value: Any = None) -> None:
        """Start the next step, with `value` as the result of the job's `yield`."""
        self._send(("resume", value))

    def receive(self, deadline: Deadline) -> Any:
        """What the running step yields or, once `finished`, what the job returns.

        If the job is still `busy` after this, the value is a list of items that it posted.
        """
        while True:
            if deadline.remaining() < math.inf:
                first_ready([self], deadline)
            try:
                kind, value = self._process.channel.receive()
            except (EOFError, OSError):
                raise self._process.exit_error() from None
            if kind == "print":
                _print(*value)
            elif kind == "note":
                note(value)
            elif kind == "ask" and self.on_ask:
                self._send(self.on_ask(*value, deadline), deadline)
            else:
                break
            deadline.check()
        if kind == "post":
            return value
        self.busy, self.finished = False, kind != "yield"
        if kind == "raise":
            self._reuse = False
            raise value
        return value

    def ask(self, value: Any, deadline: Deadline) -> Any:
        """Run one more step and wait for it."""
        self._send(("resume", value), deadline)
        return self.receive(deadline)

    def pause(self, paused: bool) -> None:
        """Suspend the running step to free its core, or let it go on."""
        if paused != self.paused:
            self.paused = paused
            self._process.signal(signal.SIGSTOP if paused else signal.SIGCONT)

    def abort(self) -> None:
        """Kill a worker that will not be reused. Unlike `close`, this is safe from any thread."""
        if not self._process.channel.closed:
            usage.job_ended(self._process.pid)
            self._process.signal(signal.SIGKILL)

    def close(self) -> None:
        if self._closed or self._process.channel.closed:
            return
        self._closed = True
        usage.job_ended(self._process.pid)
        if self.busy or not self._reuse:
            self._process.kill()
            return
        try:
            self._process.channel.send(("close", None))
        except OSError:
            self._process.kill()
        else:
            _release(self._process)

    def _send(self, message: Any, deadline: Deadline | None = None) -> None:
        if self._closed or self._process.channel.closed:
            raise EngineError("this worker is closed, or belongs to the process before a fork")
        self.busy = True
        try:
            if deadline and deadline.remaining() < math.inf:
                self._process.channel.send_by(message, deadline)
            else:
                self._process.channel.send(message)
        except OSError:
            raise self._process.exit_error() from None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def first_ready(jobs: Sequence[Job], deadline: Deadline, patience: float = 1e9) -> Job | None:
    """A job with something to receive, or None after `patience` seconds. Raises `OutOfTime`."""
    until, poll, by_descriptor = time.monotonic() + patience, select.poll(), {}
    for job in jobs:
        channel = job._process.channel
        if channel.unread or (len(jobs) == 1 and patience and channel.spin()):
            return job
        by_descriptor[channel.fileno()] = job
        poll.register(channel, select.POLLIN)
    while True:
        seconds = min(deadline.remaining(), max(until - time.monotonic(), 0), 60)
        if ready := poll.poll(1000 * seconds):
            return by_descriptor[ready[0][0]]
        deadline.check()
        if time.monotonic() >= until:
            return None


def stream(
    engine: Engine, function: Callable[..., Any], *args: Any, deadline: Deadline, owner: str = ""
) -> Generator[Any, None, Any]:
    """Yield what the job yields, and return what it returns."""
    with Job(engine, function, *args, owner=owner, deadline=deadline) as job:
        value = job.receive(deadline)
        while not job.finished:
            yield value
            deadline.check()
            value = job.ask(None, deadline)
        return value


def call(
    engine: Engine,
    function: Callable[..., Any],
    *args: Any,
    deadline: Deadline,
    reuse: bool = True,
    owner: str = "",
) -> Any:
    """The value of a plain function, computed in a worker."""
    with Job(engine, function, *args, reuse=reuse, owner=owner, deadline=deadline) as job:
        return job.receive(deadline)


def job_count(jobs: int | None) -> int:
    """How many workers may run at once: `jobs`, or by default one for each core."""
    if jobs is None:
        if hasattr(os, "sched_getaffinity"):
            return len(os.sched_getaffinity(0))
        return os.cpu_count() or 1
    return whole_number(jobs, "jobs", least=1)


@atexit.register
def shut_down() -> None:
    """End the idle workers. Busy ones die with this process."""
    with _lock:
        while _idle:
            _idle.pop().kill()


def _print(name: str, text: str) -> None:
    """Pass on what a job printed, unless this process has closed that stream."""
    stream = getattr(sys, name)
    if stream is not None and not getattr(stream, "closed", False):
        try:
            stream.write(text)
        except OSError as error:
            if error.errno != errno.EBADF:
                raise


def _hire(engine: Engine, owner: str) -> Process:
    with _lock:
        for process in reversed([p for p in _idle if (p.engine, p.owner) == (engine, owner)]):
            _idle.remove(process)
            if process.alive():
                return process
            process.kill()
        process = Process(engine, owner)
        _everyone.add(process)
        return process


def _release(process: Process) -> None:
    with _lock:
        _idle.append(process)
        alike = [each for each in _idle if bool(each.owner) == bool(process.owner)]
        if len(alike) > 2 * job_count(None):
            _idle.remove(alike[0])
            alike[0].kill()


def _forget_after_fork() -> None:
    """A forked child must neither talk to its parent's workers nor keep them alive."""
    global _lock
    _lock = threading.RLock()
    _idle.clear()
    for process in list(_everyone):
        process.disown()


os.register_at_fork(
    before=lambda: _lock.acquire(),
    after_in_parent=lambda: _lock.release(),
    after_in_child=_forget_after_fork,
)
