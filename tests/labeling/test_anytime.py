"""A stopped optimisation gives its best so far, and statuses are true."""

import itertools
import json
import os
import random
import signal
import warnings

import pytest
from processes import PATIENCE, kill
from support import call_hybrid, with_enough_time

import hybrid

BACKENDS = ["prolog", "sat", "cp-sat", "hybrid"]
# The shortest ruler with 15 marks has length 151, which no engine proves in hours.
PROGRAM = """
:- use_module(library(clpfd)).
ruler(N, Length, Gaps) :-
    length(Marks, N), Marks ins 0..5000, Marks = [0|_], chain(Marks, #<),
    last(Marks, Length), distances(Marks, Distances), all_different(Distances),
    labeling([min(Length)], Marks), gaps(Marks, Gaps).
distances([], []).
distances([M|Ms], Ds) :- maplist(gap(M), Ms, Own), append(Own, Rest, Ds), distances(Ms, Rest).
gap(A, B, D) :- D #= B - A.
gaps([_], []).
gaps([A, B|Ms], [G|Gs]) :- G is B - A, gaps([B|Ms], Gs).

price(north, 9).
price(south, 4).
order(Supplier, Cost) :-
    price(Supplier, Each), Boxes in 4..9, Cost #= Boxes*Each, labeling([min(Cost)], [Boxes]).
"""
SHORTEST = {8: 34, 11: 72, 15: 151}


@pytest.fixture(params=BACKENDS)
def prolog(request, prologs, long_grace):
    prolog = prologs[request.param]
    if not prolog.once("current_predicate(price/2)"):
        prolog.consult(text=PROGRAM)
    return prolog


def check(solution, marks):
    """The answer is a ruler of the stated length, and the bound is true."""
    assert solution.bound is None or solution.bound <= SHORTEST[marks]
    for answer in solution.answers:
        places = [0, *itertools.accumulate(answer["Gaps"])]
        distances = [b - a for a, b in itertools.combinations(places, 2)]
        assert len(set(distances)) == marks * (marks - 1) // 2 and min(distances) > 0
        assert answer["Length"] == places[-1] == solution.objective >= SHORTEST[marks]
    assert solution.status == "unknown" or solution.objective == SHORTEST[marks]


def test_a_timeout_gives_the_best_so_far_with_the_rest_of_the_goal_run(prolog):
    reports = []

    def run(seconds):
        reports.clear()
        goal = "ruler(11, Length, Gaps)"
        return prolog.solve(goal, timeout=seconds, progress=lambda *both: reports.append(both))

    solution = with_enough_time(run, 0.5, lambda solution: solution.answers)
    check(solution, 11)
    assert solution.status == "unknown" and solution.stats["labelings"] == 1
    assert reports[-1] == (solution.objective, solution.bound)
    assert reports == sorted(reports, key=lambda report: (-report[0], report[1]))


def test_stopped_at_random_moments(prolog):
    rng = random.Random(2)
    for _ in range(6):
        check(prolog.solve("ruler(8, Length, Gaps)", timeout=rng.uniform(0, 0.5) ** 2), 8)


def test_ctrl_c_gives_the_best_so_far(prolog):
    sent = []

    def interrupt(*_):
        if not sent:
            sent.append(True)
            os.kill(os.getpid(), signal.SIGINT)

    with pytest.raises(hybrid.Interrupted) as stop:
        prolog.solve("ruler(11, Length, Gaps)", progress=interrupt)
    check(stop.value.result, 11)
    assert len(stop.value.result.answers) == 1 and prolog.once("price(south, 4)")


def test_progress_cannot_use_the_prolog_that_is_solving(prolog):
    refused = []

    def meddle(*_):
        with pytest.raises(hybrid.EngineError, match="progress cannot use") as caught:
            prolog.facts("note", [(1,)]) if refused else prolog.once("true")
        refused.append(caught)

    assert prolog.solve("ruler(5, Length, _)", progress=meddle).objective == 11
    assert refused


def test_the_programs_own_limit_gets_the_best_so_far_and_is_not_optimal(prolog):
    def run(seconds):
        goal = "catch(call_with_time_limit(S, ruler(11, Length, Gaps)), time_limit_exceeded, fail)"
        with warnings.catch_warnings(action="ignore"):
            return prolog.solve(goal, S=seconds)

    solution = with_enough_time(run, 0.5, lambda solution: solution.answers)
    assert solution.status == "found" and solution.bound <= 72 <= solution.objective
    assert sum(solution.answers[0]["Gaps"]) == solution.objective
    assert solution.backend in ("hybrid", solution.settled_by)


# At its best value, a delayed goal waits for an interruption, and takes it for failure.
GREEDY_CATCH = """
best(X) :-
    flag(waited, _, 0), X in 1..9,
    freeze(X, catch(( X =:= 1 ; X =:= 3, wait_once ), _, fail)), labeling([max(X)], [X]).
wait_once :- ( flag(waited, 0, 1) -> interrupt, repeat, sleep(0.001), fail ; true ).
interrupt :- ( hybrid_race:racing(_) -> true ; hybrid_time_limits:prolong(0) ).
"""


@pytest.mark.parametrize("backend", ["prolog", "sat", "hybrid"])
def test_a_swallowed_interruption_proves_nothing(backend, long_grace):
    with hybrid.Prolog(backend=backend) as prolog:
        prolog.consult(text=PROGRAM + GREEDY_CATCH)
        solution = prolog.solve("best(X)", timeout=PATIENCE)
    assert solution.status == "unknown" or solution.answers == [{"X": 3}]
    assert solution.bound >= 3


@pytest.mark.parametrize("prolog", ["prolog"], indirect=True)
def test_a_goal_that_takes_the_timeout_for_failure_is_not_refuted(prolog):
    assert prolog.solve("catch((repeat, fail), _, fail)", timeout=0.05).status == "unknown"


@pytest.mark.parametrize("prolog", ["prolog"], indirect=True)
@pytest.mark.parametrize(
    "goal",
    [
        "findall(Y, Each, Ys), max_list(Ys, Top), X in 0..Top, labeling([max(X)], [X])",
        "aggregate_all(count, Each, X)",
        "Each, X = Y, X > 1",
    ],
)
def test_answers_that_a_swallowed_timeout_may_have_changed_are_not_vouched_for(prolog, goal):
    stop = "hybrid_time_limits:prolong(0), repeat, fail"
    each = f"(between(1, 3, Y), catch(( Y < 3 -> true ; {stop} ), _, fail))"
    with pytest.warns(hybrid.HybridWarning, match="caught the timeout"):
        solution = prolog.solve(goal.replace("Each", each), limit=2, timeout=PATIENCE)
    assert (solution.status, solution.answers[0]["X"]) == ("unknown", 2)


@pytest.mark.parametrize("prolog", ["hybrid"], indirect=True)
def test_a_limit_that_an_optimisation_has_caught_is_not_thrown_again(prolog):
    stopped = "current_alarm(_, time:_, Id, _), uninstall_alarm(Id), install_alarm(Id, 0)"
    stopped = f"Y in 1..2, freeze(Y, ({stopped}, repeat, fail)), labeling([min(Y)], [Y])"
    goal = f"X in 1..2, freeze(X, true), label([X]), ( X =:= 1 -> {stopped} ; true )"
    with pytest.warns(hybrid.HybridWarning, match="own time limit"):
        solution = prolog.solve(f"call_with_time_limit(1000, ({goal}))")
    assert solution.answers[0]["X"] == 2 and solution.status == "found"


# A limit goes off in a race, and its exception is dropped, as SWI-Prolog does once in a while.
COLLISION = """
:- dynamic due/1.
:- wrap_predicate(hybrid_prolog_labeling:prolog_labeling(_, _), test, Own, (user:collide, Own)).
collide :-
    forall(( hybrid_race:racing(_), retract(due(Whose)) ),
           catch(( go_off(Whose), repeat, sleep(0.001), fail ), Ball, drop(Ball))).
drop(Ball) :- ( functor(Ball, time_limit_exceeded, _) -> true ; throw(Ball) ).
go_off(run) :- hybrid_time_limits:prolong(0).
go_off(program) :- current_alarm(_, time:_, Id, _), uninstall_alarm(Id), install_alarm(Id, 0).
"""


def test_a_time_limit_is_not_lost_as_a_solver_overtakes_prolog(long_grace):
    with hybrid.Prolog(backend="hybrid") as prolog, warnings.catch_warnings(action="ignore"):
        prolog.consult(text=PROGRAM + COLLISION)
        goal = "assertz(due(Whose)), call_with_time_limit(1000, ruler(11, Length, Gaps))"
        for whose in "program", "run":
            solution = prolog.solve(goal, Whose=whose, timeout=PATIENCE)
            assert solution.status != "optimal" and solution.seconds < PATIENCE


def test_the_objective_and_the_bound_outlive_a_killed_worker():
    with hybrid.Prolog() as prolog:
        prolog.consult(text=PROGRAM)
        pid = prolog.once("current_prolog_flag(pid, Pid)")["Pid"]
        with pytest.raises(hybrid.EngineError) as loss:
            prolog.solve("ruler(15, Length, _)", progress=lambda *_: kill([pid]))
    result = loss.value.result
    assert result.status == "unknown" and result.bound <= 151 <= result.objective


@pytest.mark.parametrize("prolog", ["prolog"], indirect=True)
def test_a_best_so_far_that_the_goal_refuses_is_no_answer(prolog):
    solution = prolog.solve("ruler(15, Length, _), Length < 152", timeout=0.3)
    assert (solution.status, solution.answers) == ("unknown", [])
    assert not prolog.solve("\\+ (once(ruler(15, L, _)), L < 152)", timeout=0.3).answers


@pytest.mark.parametrize("prolog", ["prolog"], indirect=True)
def test_a_later_optimisation_still_runs_after_the_stop(prolog):
    goal = "once(ruler(11, Length, Gaps)), P in 0..3, labeling([max(P)], [P])"
    solution = with_enough_time(lambda s: prolog.solve(goal, timeout=s), 0.3, lambda s: s.answers)
    check(solution, 11)
    assert solution.answers[0]["P"] == 3


def test_the_command_says_when_a_choice_was_left_open(tmp_path):
    (file := tmp_path / "orders.pl").write_text(PROGRAM)
    done = call_hybrid("solve", file, "order(Supplier, Cost)", "--json")
    assert json.loads(done.stdout)["bound"] == 36 and "choice" in done.stderr
    assert not call_hybrid("solve", file, "order(south, Cost)", "--backend", "prolog").stderr
