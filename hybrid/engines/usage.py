"""The processor time and the memory that one call uses. Measuring its workers needs Linux."""

import contextlib
import os
import re
import sys
import time
from collections.abc import Iterator
from contextvars import ContextVar
from pathlib import Path


class Usage:
    """What this process, and the workers of the jobs that it starts, use from now on."""

    def __init__(self) -> None:
        self.peaks: dict[int, int] = {}  # Resident bytes, by process id.
        self.running: dict[int, float] = {}  # Each worker's processor time when its job began.
        self.restart_clock()

    def restart_clock(self) -> None:
        self.running = {pid: _cpu_seconds(pid) for pid in self.running}
        self.in_workers, self._start = 0.0, time.process_time()

    def cpu_seconds(self) -> float | None:
        """That of this process and of the jobs that have ended."""
        own = time.process_time() - self._start
        return own + self.in_workers if sys.platform == "linux" else None


_usage: ContextVar[Usage | None] = ContextVar("usage", default=None)


@contextlib.contextmanager
def measuring() -> Iterator[Usage]:
    token = _usage.set(usage := Usage())
    try:
        yield usage
    finally:
        _usage.reset(token)


def restart_clock() -> None:
    """Leave the processor time so far, such as that of starting an engine, out of the measure."""
    if usage := _usage.get():
        usage.restart_clock()


def job_started(pid: int) -> None:
    if usage := _usage.get():
        with contextlib.suppress(OSError):
            Path(f"/proc/{pid}/clear_refs").write_text("5")  # Resets the high-water mark.
        usage.running[pid] = _cpu_seconds(pid)


def job_ended(pid: int) -> None:
    if usage := _usage.get():
        if pid in usage.running:
            usage.in_workers += max(0.0, _cpu_seconds(pid) - usage.running.pop(pid))
        with contextlib.suppress(OSError):
            if match := re.search(r"VmHWM:\s*(\d+) kB", Path(f"/proc/{pid}/status").read_text()):
                usage.peaks[pid] = max(usage.peaks.get(pid, 0), int(match[1]) * 1024)


def _cpu_seconds(pid: int) -> float:
    """That of all a process's threads, and of the programs that it has run or is running."""
    seconds = 0.0
    with contextlib.suppress(OSError):
        seconds += time.clock_gettime(~pid << 3 | 2)  # The id that clock_getcpuclockid(3) gives.
        fields = Path(f"/proc/{pid}/stat").read_bytes().rpartition(b")")[2].split()
        seconds += (int(fields[13]) + int(fields[14])) / os.sysconf("SC_CLK_TCK")  # Ended children.
        for children in Path(f"/proc/{pid}/task").glob("*/children"):
            seconds += sum(_cpu_seconds(int(child)) for child in children.read_text().split())
    return seconds
