"""What this worker's labelings have cost, and how its run stands. Prolog reports here.

A run is one call of `solve`.
"""

import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from hybrid.core.incumbent import Incumbent
from hybrid.errors import note

_NAMES = (
    *("labelings", "sat_labelings", "inferences", "variables", "clauses", "conflicts", "refusals"),
    *("cp_sat_labelings", "cp_sat_conflicts", "reordered_labelings"),
)
_REPORT_SECONDS = 0.2

_counts = dict.fromkeys(_NAMES, 0)


class Standing(NamedTuple):
    """How a run stands.

    Attributes:
        best, bound: of the optimisation that the first answer rests on or, before there is an
            answer, of the latest.
        objective: the first answer's.
        resting: how many answers rest on an optimisation.
        stop: `program` or `run`, if the time limit of either stopped one; `caught`, if the goal
            caught the run's and went on.
        open_choice: whether the program had other choices before one.
    """

    stats: dict[str, int]
    best: int | None = None
    bound: int | None = None
    objective: int | None = None
    resting: int = 0
    stop: str | None = None
    open_choice: bool = False


@dataclass
class _Run:
    report: Callable[[Standing], object] | None = None
    before: dict[str, int] = field(default_factory=lambda: dict(_counts))
    so_far: Standing = field(default_factory=lambda: Standing({}))
    incumbent: Incumbent | None = None
    reported: float = 0


_run = _Run()


def begin(report: Callable[[Standing], object]) -> None:
    """Start a run, which reports its standing as that changes."""
    global _run
    _run = _Run(report)


def end() -> Standing:
    _run.report = None
    return standing()


def standing() -> Standing:
    now = _run.so_far._replace(stats={name: n - _run.before[name] for name, n in _counts.items()})
    if not (incumbent := _run.incumbent):
        return now
    bound = incumbent.bound if isinstance(incumbent.bound, int) else None
    return now._replace(best=incumbent.value, bound=bound)


def report(*_: object) -> None:
    if _run.report:
        _run.reported = time.monotonic()
        _run.report(standing())


def follow(incumbent: Incumbent) -> None:
    if not _run.so_far.resting and _run.so_far.stop != "run":
        _run.incumbent = incumbent


def count(name: str, amount: int) -> None:
    _counts[name] += amount
    if time.monotonic() > _run.reported + _REPORT_SECONDS:
        report()


def count_since(reported: dict[str, int], totals: dict[str, int]) -> None:
    """Count what a solver's `totals` have beyond those `reported`, and bring those up to date."""
    for name, total in totals.items():
        count(name, total - reported.get(name, 0))
    reported.update(totals)


def counts() -> dict[str, int]:
    return dict(_counts)


def credit(engine: str | None) -> None:
    if engine in ("sat", "cp-sat"):
        count(f"{engine.replace('-', '_')}_labelings", 1)


def record_answer(incumbent: Incumbent, objective: int) -> None:
    if not _run.so_far.resting:
        _run.incumbent, _run.so_far = incumbent, _run.so_far._replace(objective=objective)
    _run.so_far = _run.so_far._replace(resting=_run.so_far.resting + 1)


def note_stop(whose: str) -> None:
    _run.so_far = _run.so_far._replace(stop=whose)


def note_open_choice() -> None:
    _run.so_far = _run.so_far._replace(open_choice=True)


def note_fallback(reason: str) -> None:
    note(f"Prolog labels instead of SAT: {reason}")
