"""Starting, watching and ending real processes, through /proc."""

import contextlib
import os
import signal
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

PATIENCE = 60  # Seconds. It tells a stop from a hang, and a passing test never waits it out.


def _read(path):
    """Empty if the process or thread has just ended."""
    try:
        return Path(path).read_text()
    except (FileNotFoundError, ProcessLookupError):
        return ""


def _stat(pid):
    return _read(f"/proc/{pid}/stat").rpartition(")")[2].split()


def children(pid):
    try:
        threads = os.listdir(f"/proc/{pid}/task")
    except (FileNotFoundError, ProcessLookupError):
        return []
    lists = (_read(f"/proc/{pid}/task/{thread}/children") for thread in threads)
    return [int(child) for each in lists for child in each.split()]


def descendants(pid):
    return [each for child in children(pid) for each in (child, *descendants(child))]


def state(pid):
    return (_stat(pid) or ["X"])[0]


def running(pid):
    return state(pid) not in "ZX"


def has_loaded(pid, library):
    return library in _read(f"/proc/{pid}/maps")


def searching(parent, library):
    """The workers of `parent` that have an engine's library loaded.

    Between fork and exec a child is not yet a worker, and has all of its parent's libraries.
    """
    workers = (pid for pid in children(parent) if "engines.worker" in _read(f"/proc/{pid}/cmdline"))
    return [pid for pid in workers if has_loaded(pid, library)]


def kill(pids):
    for pid in pids:
        with contextlib.suppress(ProcessLookupError):
            os.kill(pid, signal.SIGKILL)


@contextlib.contextmanager
def started(command, **options):
    """A `Popen` that is killed at the end, with all that it started. A plain one would wait."""
    with subprocess.Popen(command, **options) as process:
        try:
            yield process
        finally:
            if process.poll() is None:
                kill([process.pid, *descendants(process.pid)])


def eventually(condition):
    end = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < end, "it never happened"
        time.sleep(0.02)
    return value


@contextlib.contextmanager
def once_true(condition, action):
    """While the block runs, another thread waits for `condition`, and then calls `action`.

    It calls it after a vain wait too, since the block may have no other way to end.
    """
    over = []

    def watch():
        try:
            eventually(lambda: over or condition())
        finally:
            if not over:
                action()

    with ThreadPoolExecutor(1) as thread:
        watching = thread.submit(watch)
        try:
            yield
        finally:
            over.append(True)
        watching.result()


def let_work(pid, seconds):
    """Wait until `pid` and its workers have used so much more processor time, or it has ended."""

    def used():
        ticks = (int(n) for each in (pid, *descendants(pid)) for n in _stat(each)[11:15])
        return sum(ticks) / os.sysconf("SC_CLK_TCK")

    enough = used() + seconds
    eventually(lambda: used() >= enough or not running(pid))
