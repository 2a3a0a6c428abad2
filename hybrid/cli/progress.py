"""A status line for long searches, on a terminal only."""

import contextlib
import sys
import threading
from collections.abc import Callable, Iterator

_QUIET_SECONDS = 0.7


@contextlib.contextmanager
def status_line() -> Iterator[Callable[[float, float], None] | None]:
    """A `progress` callback that shows the best so far and the bound, or None in a pipe."""
    if not sys.stderr.isatty():
        yield None
        return
    text = "searching"
    done = threading.Event()

    def update(best: float, bound: float) -> None:
        nonlocal text
        text = f"best so far {best}, bound {bound}"

    def draw() -> None:
        if done.wait(_QUIET_SECONDS):
            return
        from rich.console import Console

        with Console(stderr=True).status(text) as status:
            while not done.wait(0.1):
                status.update(text)

    painter = threading.Thread(target=draw, daemon=True)
    painter.start()
    try:
        yield update
    finally:
        done.set()
        painter.join()
