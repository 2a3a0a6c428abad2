"""The incumbent, on random true reports about a set of values, against the plain facts."""

import math
import os
import random
import sys

import networkx
import pytest
from processes import PATIENCE, kill, once_true, searching

from hybrid import EngineError, Interrupted, min_dominating_set
from hybrid.core.incumbent import Incumbent, stopping_early
from hybrid.engines import workers
from hybrid.errors import OutOfTime
from hybrid.logic import solve_maxsat


@pytest.mark.parametrize("sign", [1, -1])
def test_it_settles_just_when_the_reports_decide_the_question(sign):
    for seed in range(300):
        chance, seen, offered, bounds = random.Random(seed), [], [], [-math.inf]
        costs = chance.sample(range(-5, 9), chance.randint(0, 4))
        optimum, target = min(costs, default=math.inf), chance.choice([None, chance.randint(-6, 9)])
        incumbent = Incumbent(
            int,
            maximise=sign < 0,
            target=target and sign * target,
            progress=lambda *pair, to=seen: to.append(pair),
        )
        while not incumbent.settled:
            if costs and chance.random() < 0.5:
                cost = chance.choice(costs)
                better = cost < min(offered, default=math.inf)
                assert incumbent.offer(str(sign * cost), source := "offer") == better
                offered.append(cost)
            else:
                bounds.append(optimum - chance.randint(0, 4))
                incumbent.prove(sign * bounds[-1], source := "bound")
            best, bound = min(offered, default=math.inf), max(bounds)
            decided = best == bound if target is None else not bound <= target < best
            assert (incumbent.settled, incumbent.bound) == (decided, sign * bound)
            assert incumbent.settled_by == (source if decided else None)
        if target is None:
            assert incumbent.status == ("optimal" if costs else "none")
        else:
            assert incumbent.status == ("found" if optimum <= target else "none")
        assert incumbent.best == (str(sign * best) if offered else None)
        assert seen[-1:] == [(sign * best, sign * bound)] * bool(offered)
        assert len(set(seen)) == len(seen)


def test_a_refutation_makes_the_best_optimal_or_shows_that_there_is_none():
    for target, status, bound in (None, "optimal", 5), (3, "none", 4):
        incumbent = Incumbent(int, target=target)
        incumbent.offer(5, "guess")
        incumbent.refute("sat")
        assert (incumbent.status, incumbent.bound, incumbent.settled_by) == (status, bound, "sat")
    incumbent = Incumbent(int)
    incumbent.refute("sat")
    assert incumbent.status == "none"


def test_a_late_refutation_does_not_make_a_solution_within_the_target_the_best():
    incumbent = Incumbent(int, bound=0, target=5)
    incumbent.offer(4, "guess")
    incumbent.refute("sat")
    assert (incumbent.status, incumbent.bound, incumbent.settled_by) == ("found", 0, "guess")


def test_a_solution_that_beats_a_bound_is_an_error_in_either_order():
    incumbent = Incumbent(int, bound=3)
    incumbent.offer(5, "guess")
    for step, value in (incumbent.offer, 2), (incumbent.prove, 6):
        with pytest.raises(EngineError, match="beats the claimed bound"):
            step(value, "sat")
    assert (incumbent.best, incumbent.bound) == (5, 3)


@pytest.mark.parametrize(
    ("stop", "raised"), [(KeyboardInterrupt, Interrupted), (EngineError, EngineError)]
)
def test_the_best_so_far_outlives_the_search(stop, raised):
    incumbent = Incumbent(int)
    with stopping_early(lambda: incumbent.best, incumbent):
        incumbent.offer(5, "guess")
        raise OutOfTime
    with pytest.raises(raised) as caught, stopping_early(lambda: incumbent.best, incumbent):
        raise stop
    assert caught.value.result == 5


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.parametrize("question", ["cover", "maxsat"])
def test_a_killed_worker_leaves_the_best_so_far_on_its_error(question):
    graph, seen = networkx.random_regular_graph(8, 400, seed=1), []
    cut = [clause for a, b in graph.edges for clause in ([a + 1, b + 1], [-a - 1, -b - 1])]
    solve, problem = (min_dominating_set, graph) if question == "cover" else (solve_maxsat, cut)
    workers.shut_down()
    others = searching(os.getpid(), "pysolvers")

    def solvers():
        return [pid for pid in searching(os.getpid(), "pysolvers") if pid not in others]

    with (
        once_true(lambda: seen and solvers(), lambda: kill(solvers())),
        pytest.raises(EngineError, match="worker died") as caught,
    ):
        solve(problem, jobs=1, timeout=PATIENCE, progress=lambda *pair: seen.append(pair))
    result = caught.value.result
    assert (result.status, result.objective, result.bound) == ("unknown", *seen[-1])
