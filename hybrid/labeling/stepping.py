"""How a solver works for Prolog: in short steps, and not on the main thread."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

STEP_SECONDS = 0.02  # Between steps, Prolog handles its signals.

_threads = ThreadPoolExecutor()


def off_main_thread(step: Callable[[], Any]) -> Any:
    """On the main thread PySAT would take Ctrl-C away from a Prolog top level, and for good."""
    return _threads.submit(step).result()
