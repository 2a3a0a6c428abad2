import math
import random

import pytest
from scipy import stats

from hybrid.lab.records import Run
from hybrid.lab.results.estimates import growth, ratio, student
from hybrid.lab.results.parameters import USERS
from hybrid.lab.results.transition import crossing


def run(seconds, instance="g", status="none", users=9, **fields):
    blank = {"fingerprint": "", "backend": "a", "engine": "sat"}
    return Run(seconds=seconds, instance=instance, status=status, users=users, **blank, **fields)


def test_students_t_agrees_with_scipy():
    for freedom in [*range(1, 40), 1000]:
        assert student(freedom) == pytest.approx(stats.t.ppf(0.975, freedom), rel=0.002)


@pytest.mark.parametrize("count", [3, 20])
def test_the_interval_holds_the_true_ratio_about_19_times_in_20(count):
    chance, held = random.Random(0), 0
    for _ in range(300):
        hardness = [chance.lognormvariate(0, 0.7) for _ in range(count)]
        slower, faster = (
            [run(times * h * chance.lognormvariate(0, 0.4), str(i)) for i, h in enumerate(hardness)]
            for times in (3, 1)
        )
        found = ratio(slower, faster, 100)
        held += found.low <= 3 <= found.high
    assert 0.9 <= held / 300 <= 0.985


def test_the_sizes_of_one_graph_are_one_instance():
    assert ratio(*([run(t, size=k) for k in range(9)] for t in (2, 1)), 5) is None


@pytest.mark.parametrize("exponential", [True, False])
def test_growth_is_the_fit_of_scipy_to_processor_time_before_the_first_timeout(exponential):
    chance, scale = random.Random(0), float if exponential else math.log
    sizes = [users for users in (10, 20, 40, 80, 160) for _ in range(3)]
    logs = [(0.05 if exponential else 3) * scale(n) + chance.gauss(0, 0.05) for n in sizes]
    runs = [run(1, users=n, cpu_seconds=math.exp(y)) for n, y in zip(sizes, logs, strict=True)]
    fit = growth([*runs, run(1, users=320), run(5, users=320, status="timeout")], USERS)
    line = stats.linregress(list(map(scale, sizes[6:])), logs[6:])
    margin = stats.t.ppf(0.975, 7) * line.stderr
    assert (fit.exponential, fit.first, fit.last) == (exponential, 40, 160)
    assert fit.rate == pytest.approx((line.slope, line.slope - margin, line.slope + margin), 1e-3)
    assert growth(runs[:6], USERS) is None


@pytest.mark.parametrize(
    ("shares", "places"),
    [
        ([0, 0, 0.5, 1], [2]),
        ([0, 0.2, 0.6, 1], [2]),
        ([1, 1, 0, 0], [1, 2]),
        ([0, 0.6, 0, 0, 1, 1], [3, 4]),
        ([0, 0.5], [1]),
        ([0, 0.2, 0.4], []),
        ([0.5, 0.5], []),
        ([], []),
    ],
)
def test_the_crossing_is_the_split_that_fits_best(shares, places):
    assert crossing(dict(enumerate(shares))) == places
