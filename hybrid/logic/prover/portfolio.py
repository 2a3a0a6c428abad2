"""Giving strategies turns, each longer than its last, until one settles the question.

No strategy is best on every problem, and one that suits a problem usually needs little time.
"""

import math
from collections import Counter, deque
from collections.abc import Sequence
from typing import Any, NamedTuple

from hybrid.deadline import Deadline
from hybrid.engines import workers
from hybrid.limits import limit
from hybrid.logic.prover.attempt import Attempt, attempt
from hybrid.logic.prover.strategies import STRATEGIES
from hybrid.logic.prover.syntax import Input

# Budgets are in Prolog inferences, which unlike seconds give the same search every time.
_FIRST_BUDGET = 400_000
_BUDGET_PER_FORMULA = 2_000
_GROWTH = 8
_MOST_CLAUSES = 500_000  # About a gigabyte.
_SECONDS_ALONE = 1.0  # Most problems take less than it would to start a second worker.


class _Turn(NamedTuple):
    strategy: str
    budget: float


class Portfolio:
    """A search by several strategies. `effort` adds up the turns that have ended."""

    def __init__(self, strategies: Sequence[str], jobs: int, deadline: Deadline) -> None:
        self.effort: Counter[str] = Counter()
        self._strategies, self._jobs, self._deadline = strategies, jobs, deadline
        self._waiting: deque[_Turn] = deque()
        self._running: dict[workers.Job, _Turn] = {}

    def settle(self, inputs: Sequence[Input]) -> tuple[str, Attempt] | None:
        """The strategy that refutes or saturates `inputs`, and its outcome. None if all give up."""
        budget = _FIRST_BUDGET + _BUDGET_PER_FORMULA * len(inputs)
        alone = len(self._strategies) == 1
        self._waiting += [_Turn(name, math.inf if alone else budget) for name in self._strategies]
        try:
            while self._waiting or self._running:
                self._deadline.check()
                self._start_turns(inputs)
                job = workers.first_ready(list(self._running), self._deadline, _SECONDS_ALONE)
                if job and (settled := self._end_turn(job)):
                    return settled
            return None
        finally:
            for job in self._running:
                job.close()

    def _start_turns(self, inputs: Sequence[Input]) -> None:
        jobs = self._jobs if self._deadline.elapsed() > _SECONDS_ALONE else 1
        while self._waiting and len(self._running) < jobs:
            turn = self._waiting.popleft()
            bounds = {"budget": turn.budget, "capacity": min(_MOST_CLAUSES, limit("clauses"))}
            options: dict[str, Any] = STRATEGIES[turn.strategy] | bounds
            job = workers.Job("prolog", attempt, inputs, options, deadline=self._deadline)
            self._running[job] = turn

    def _end_turn(self, job: workers.Job) -> tuple[str, Attempt] | None:
        outcome: Attempt = job.receive(self._deadline)
        job.close()
        strategy, budget = self._running.pop(job)
        self.effort.update({"attempts": 1, **outcome.effort})
        if outcome.ending == "over_budget":
            self._waiting.append(_Turn(strategy, budget * _GROWTH))
        return (strategy, outcome) if outcome.ending in ("refuted", "saturated") else None
