"""Ratios and rates of growth, each with its 95% confidence interval."""

import math
import statistics
from collections.abc import Sequence
from typing import NamedTuple

from hybrid.lab.records import Run, grouped
from hybrid.lab.results.parameters import Parameter
from hybrid.lab.results.winners import par2

_SHORTEST = 1e-6  # Seconds, so that every time has a logarithm.
_STUDENT = {1: 12.706, 2: 4.303, 3: 3.182, 4: 2.776}


class Estimate(NamedTuple):
    value: float
    low: float
    high: float


class Growth(NamedTuple):
    """Time goes as exp(rate * x) if `exponential`, and otherwise as x ** rate."""

    exponential: bool
    rate: Estimate
    first: float
    last: float


def ratio(slower: Sequence[Run], faster: Sequence[Run], timeout: float) -> Estimate | None:
    """That of their PAR-2 scores on the same cases, or None with a single instance.

    The interval is the jackknife's, on the logarithm. It leaves out a whole instance at a time,
    since the sizes asked of one graph are not independent.
    """
    by_instance = [grouped(runs, lambda run: run.instance) for runs in (slower, faster)]
    if (count := len(by_instance[0])) < 2:
        return None
    above, below = (
        [max(par2(own[name], timeout) * len(own[name]), _SHORTEST) for name in by_instance[0]]
        for own in by_instance
    )
    top, bottom = sum(above), sum(below)
    without = [math.log((top - a) / (bottom - b)) for a, b in zip(above, below, strict=True)]
    error = math.sqrt((count - 1) * statistics.pvariance(without))
    # An interval wider than this says nothing more, and could overflow.
    factor = math.exp(min(student(count - 1) * error, 20))
    return Estimate(top / bottom, top / bottom / factor, top / bottom * factor)


def growth(runs: Sequence[Run], along: Parameter) -> Growth | None:
    """The better of two least-squares fits to one contender's log times, given three sizes.

    It takes the larger half of the sizes, since fixed costs hide the growth at small ones. It
    stops before the first size with an unsolved run, whose solved runs are only the lucky ones.
    """
    sizes: list[list[Run]] = []
    for size, own in along.split(runs).items():
        if not all(run.solved for run in own):
            break
        sizes += [own] * (size > 0)
    if len(sizes) < 3:
        return None
    fitted = [run for own in sizes[-max(3, (len(sizes) + 1) // 2) :] for run in own]
    measured = all(run.cpu_seconds for run in fitted)
    times = [math.log(max((measured and r.cpu_seconds) or r.seconds, _SHORTEST)) for r in fitted]
    across = [along.of(run) for run in fitted]
    exponential, power = _line(across, times), _line(list(map(math.log, across)), times)
    _, rate = better = min(exponential, power)
    return Growth(better is exponential, rate, across[0], across[-1])


def student(freedom: int) -> float:
    """The 97.5th percentile of Student's t, to within 0.2%."""
    return _STUDENT.get(freedom) or 1.96 + 2.37 / freedom + 3.4 / freedom**2


def _line(across: list[float], up: list[float]) -> tuple[float, Estimate]:
    """The residual variance and the slope."""
    slope, intercept = statistics.linear_regression(across, up)
    residuals = (y - intercept - slope * x for x, y in zip(across, up, strict=True))
    variance = sum(each**2 for each in residuals) / (len(up) - 2)
    margin = student(len(up) - 2) * math.sqrt(variance / len(up) / statistics.pvariance(across))
    return variance, Estimate(slope, slope - margin, slope + margin)
