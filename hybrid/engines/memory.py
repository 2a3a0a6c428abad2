"""Measuring the peak memory of the workers that one call uses (Linux only)."""

import contextlib
import re
from collections.abc import Iterator
from contextvars import ContextVar
from pathlib import Path

_peaks: ContextVar[dict[int, int] | None] = ContextVar("peaks", default=None)


@contextlib.contextmanager
def watch_workers() -> Iterator[dict[int, int]]:
    """Collect, by process id, the peak resident bytes of each worker used inside the block."""
    peaks: dict[int, int] = {}
    token = _peaks.set(peaks)
    try:
        yield peaks
    finally:
        _peaks.reset(token)


def job_started(pid: int) -> None:
    if _peaks.get() is not None:
        with contextlib.suppress(OSError):
            Path(f"/proc/{pid}/clear_refs").write_text("5")  # Resets the high-water mark.


def job_ended(pid: int) -> None:
    if (peaks := _peaks.get()) is not None:
        with contextlib.suppress(OSError):
            if match := re.search(r"VmHWM:\s*(\d+) kB", Path(f"/proc/{pid}/status").read_text()):
                peaks[pid] = max(peaks.get(pid, 0), int(match[1]) * 1024)
