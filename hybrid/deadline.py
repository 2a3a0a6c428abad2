"""The clock that every step of one call shares."""

import itertools
import math
import time
from collections.abc import Iterable, Iterator
from numbers import Real
from typing import TypeVar

from hybrid.errors import InputError, OutOfTime

T = TypeVar("T")
_NUMBERS = float, int, Real  # The last alone would do, but is slow to check.


class Deadline:
    """The moment `timeout` seconds from now, or never when `timeout` is None."""

    def __init__(self, timeout: float | None = None) -> None:
        if timeout is not None and not (isinstance(timeout, _NUMBERS) and float(timeout) >= 0):
            raise InputError(f"timeout must be a number of seconds, 0 or more, not {timeout!r}")
        self._start = time.monotonic()
        self._timeout = math.inf if timeout is None else float(timeout)

    def elapsed(self) -> float:
        return time.monotonic() - self._start

    def remaining(self) -> float:
        """Seconds left: never negative, and infinite without a timeout."""
        return max(0.0, self._timeout - self.elapsed())

    def check(self) -> None:
        """Raise `OutOfTime` once the moment has passed."""
        if not self.remaining():
            raise OutOfTime("the time ran out")

    def watch(self, items: Iterable[T]) -> Iterator[T]:
        """The items, with a `check` after every thousand."""
        if isinstance(items, list) and len(items) <= 1000:
            return iter(items)
        return itertools.chain.from_iterable(self._batches(iter(items)))

    def _batches(self, items: Iterator[T]) -> Iterator[Iterable[T]]:
        for batch, first in enumerate(items):
            if batch:
                self.check()
            yield (first,)
            yield itertools.islice(items, 999)
