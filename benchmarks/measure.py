"""Timing calls and commands, and finding the inputs."""

import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

Table = list[list[str]]


class Skipped(Exception):
    """An input or a peer is missing."""


def corpus() -> Path:
    if not os.environ.get("HYBRID_CORPUS"):
        raise Skipped("HYBRID_CORPUS is not set")
    return Path(os.environ["HYBRID_CORPUS"])


def timed(call: Callable[[], Any], repeats: int = 1) -> tuple[float, Any]:
    """The median seconds of a call, and its last value."""
    seconds = []
    for _ in range(repeats):
        start = time.perf_counter()
        value = call()
        seconds.append(time.perf_counter() - start)
    return statistics.median(seconds), value


def run_hybrid(*args: Any) -> tuple[str, float]:
    """The output of a whole command, and the peak megabytes of its largest process."""
    command = [sys.executable, "-m", "hybrid", *map(str, args)]
    # A forked child starts with its parent's peak, so a small process goes in between.
    meter = (
        "import resource, subprocess, sys; subprocess.run(sys.argv[1:]); "
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    done = subprocess.run(
        [sys.executable, "-IS", "-c", meter, *command], capture_output=True, text=True
    )
    output, _, kilobytes = done.stdout.rstrip().rpartition("\n")
    return output or done.stderr, int(kilobytes) / 1024


def shown(seconds: float | None) -> str:
    return "-" if seconds is None else f"{seconds:.3f}" if seconds < 0.1 else f"{seconds:.2f}"
