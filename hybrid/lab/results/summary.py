"""Summaries in which an unsolved run counts as slower than every solved one, never as missing."""

import math
import statistics
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from hybrid.lab.records import Contender, Run, grouped
from hybrid.lab.results.winners import cases, comparable, fastest, par2


@dataclass(frozen=True)
class Summary:
    """How one contender did. Times are in seconds.

    Attributes:
        fastest: on how many cases its engine was the first to answer, by more than the noise.
        tied: on how many it shared the first place.
        median: None when it falls among the unsolved runs, and likewise each quartile.
        par2: the mean time, with each unsolved run charged twice the timeout.
    """

    contender: str
    runs: int
    solved: int
    timeouts: int
    refused: int
    failed: int
    fastest: int
    lower_quartile: float | None
    median: float | None
    upper_quartile: float | None
    par2: float
    wrong: int = 0
    tied: int = 0


def summarise(runs: Sequence[Run], timeout: float) -> list[Summary]:
    """One summary for each contender, the best PAR-2 first."""
    firsts = [fastest(case, timeout) for case in cases(comparable(runs))]
    wins = Counter(first[0] for first in firsts if len(first) == 1)
    ties = Counter(contender for first in firsts if len(first) > 1 for contender in first)
    summaries = []
    for contender, own in grouped(runs, lambda run: run.contender).items():
        statuses = Counter(run.status for run in own)
        summaries.append(
            Summary(
                contender=str(contender),
                runs=len(own),
                solved=sum(run.solved for run in own),
                timeouts=statuses["timeout"],
                refused=statuses["refused"],
                failed=statuses["failed"],
                fastest=wins[contender],
                lower_quartile=quantile(own, 0.25),
                median=quantile(own, 0.5),
                upper_quartile=quantile(own, 0.75),
                par2=par2(own, timeout),
                wrong=statuses["wrong"],
                tied=ties[contender],
            )
        )
    return sorted(summaries, key=lambda summary: summary.par2)


def quantile(runs: Sequence[Run], fraction: float) -> float | None:
    """The time within which `fraction` of the runs ended, or None if an unsolved run decides it."""
    times = sorted(run.seconds for run in runs if run.solved)
    place = fraction * (len(runs) - 1)
    if math.ceil(place) >= len(times):
        return None
    below, above = times[math.floor(place)], times[math.ceil(place)]
    return below + (above - below) * (place % 1)


class TimeSplit(NamedTuple):
    """Mean seconds. The rest of `total` is shrinking, checking the answer, and messages."""

    load: float
    search: float
    total: float


def time_split(runs: Sequence[Run]) -> TimeSplit:
    load = statistics.fmean(run.load_seconds or 0 for run in runs)
    search = statistics.fmean(run.search_seconds or 0 for run in runs)
    return TimeSplit(
        load, search, max(statistics.fmean(run.seconds for run in runs), load + search)
    )


def timed_searches(runs: Sequence[Run]) -> dict[Contender, list[Run]]:
    """The solved runs of each contender that times its search apart from its loading."""
    groups = grouped((run for run in runs if run.solved), lambda run: run.contender)
    return {name: own for name, own in groups.items() if any(run.search_seconds for run in own)}
