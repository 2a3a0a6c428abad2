"""The incumbent: the best solution so far, and the best bound, from whichever engine has them.

It lives in the calling process, so it outlives a timeout, Ctrl-C, and a worker that is killed.
"""

import contextlib
import math
from collections.abc import Callable, Iterator, Mapping
from typing import Any, Generic, TypeVar

from hybrid.errors import EngineError, Interrupted, OutOfTime, keeping_at_limits
from hybrid.options import Progress
from hybrid.result import Status

S = TypeVar("S")


class Incumbent(Generic[S]):
    """`evaluate` gives a solution's value, or raises `EngineError` if it is no solution.

    With a `target`, the question is only whether any solution is as good as that.

    Attributes:
        best: the best solution so far, or None; `value` is its value.
        bound: no solution is better than this. It is infinite until something is proven, and
            infinite the other way if there is no solution at all.
        cutoff: only solutions that are better than this are still of interest.
        source: what made the latest step towards settling the question.
    """

    def __init__(
        self,
        evaluate: Callable[[S], int],
        *,
        maximise: bool = False,
        bound: float | None = None,
        target: int | None = None,
        progress: Progress | None = None,
    ) -> None:
        self._evaluate, self._progress, self.target = evaluate, progress, target
        self.sign = sign = -1 if maximise else 1
        self.best: S | None = None
        self.value: int | None = None
        self.bound: Any = -sign * math.inf if bound is None else bound
        self.cutoff: Any = sign * math.inf if target is None else target + sign
        self.source: str | None = None
        self.stats: dict[str, Any] = {}

    @property
    def found(self) -> bool:
        """Whether there is a solution, and one that reaches the target if there is one."""
        if self.value is None:
            return False
        return self.target is None or not self._beats(self.target, self.value)

    @property
    def settled(self) -> bool:
        return not self._beats(self.bound, self.cutoff) or (self.target is not None and self.found)

    @property
    def settled_by(self) -> str | None:
        return self.source if self.settled else None

    @property
    def status(self) -> Status:
        if not self.settled:
            return "unknown"
        return "none" if not self.found else "optimal" if self.target is None else "found"

    def offer(self, solution: S, source: str) -> bool:
        """Check a solution, and keep it if it is the best so far. Says whether it was."""
        value = self._evaluate(solution)
        if self.value is not None and not self._beats(value, self.value):
            return False
        self._credit(value, self.bound, source)
        cutoff = value if self._beats(value, self.cutoff) else self.cutoff
        self.best, self.value, self.cutoff = solution, value, cutoff
        self._report()
        return True

    def prove(self, bound: float, source: str) -> None:
        """Learn that no solution is better than `bound`."""
        if self._beats(self.bound, bound):
            self._credit(self.value, bound, source)
            self.bound = bound
            self._report()

    def refute(self, source: str) -> None:
        """Learn that no solution is better than the cutoff, which settles the question."""
        if not self.settled:
            self.prove(self.cutoff, source)

    def add_effort(self, effort: Mapping[str, float]) -> None:
        for name, amount in effort.items():
            self.stats[name] = self.stats.get(name, 0) + amount

    def _beats(self, one: float, other: float) -> bool:
        return self.sign * one < self.sign * other

    def _credit(self, value: int | None, bound: float, source: str) -> None:
        if value is not None and self._beats(value, bound):
            raise EngineError(
                f"the answer of {source} does not verify: a solution of value {value} "
                f"beats the claimed bound of {bound}"
            )
        if not self.settled:
            self.source = source

    def _report(self) -> None:
        if self._progress and self.value is not None:
            self._progress(self.value, self.bound)


@contextlib.contextmanager
def stopping_early(so_far: Callable[[], Any], incumbent: Incumbent | None = None) -> Iterator[None]:
    """Leave the block quietly when time runs out, and with the result so far on Ctrl-C.

    A `LimitError` carries that result too, and so does an `EngineError` if `incumbent` has a best.
    """
    try:
        with keeping_at_limits(so_far):
            yield
    except OutOfTime:
        pass
    except KeyboardInterrupt:
        raise Interrupted(so_far()) from None
    except EngineError as error:
        error.result = so_far() if incumbent and incumbent.best is not None else None
        raise
