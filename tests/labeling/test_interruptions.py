"""A solver or a time limit may interrupt Prolog anywhere, and leaves it whole."""

import math

import pytest
from processes import PATIENCE

import hybrid

# The first call of a predicate that is held stays in the autoloader until a signal has come.
# The solvers wait for that call.
PROGRAM = """
:- use_module(library(clpfd)).
:- dynamic held/2.
:- multifile user:exception/3.
user:exception(undefined_predicate, Missing, _) :-
    retract(held(Missing, Cause)), sig_atomic(( Cause, signalled )), fail.
:- wrap_predicate(hybrid_search:search_step(_, State), test, Own,
                  ( user:held(_, _) -> State = searching ; Own )).
signalled :- repeat, ( sig_pending([_|_]) -> ! ; sleep(0.001), fail ).
for_ever :- repeat, sleep(0.001), fail.
first_time(Goal) :- ( flag(called, 0, 1) -> call(Goal) ; true ).
"""
LIBRARY_CALL = "transpose_pairs([a-1], [1-a])"


@pytest.fixture
def prolog(long_grace):
    with hybrid.Prolog(backend="hybrid") as prolog:
        prolog.consult(text=PROGRAM)
        yield prolog


def test_a_solver_leaves_the_autoloader_to_finish(prolog):
    prolog.once("assertz(held(transpose_pairs/2, true))")
    goal = f"X in 1..3, freeze(X, first_time(({LIBRARY_CALL}, for_ever))), label([X])"
    assert [answer["X"] for answer in prolog.all(goal, timeout=PATIENCE)] == [1, 2, 3]
    assert prolog.once(f"\\+ held(_, _), {LIBRARY_CALL}") == {}


def test_a_solver_leaves_a_frozen_goal_to_recover(prolog):
    """The recovery handles a further signal, as when the rival has sent several."""
    prolog.once("assertz(held(solvers, none))")
    wait = "retract(held(_, _)), for_ever"
    recovery = "Ball = overtaken(Race), hybrid_race:overtake(Race), assertz(recovered), throw(Ball)"
    goal = f"X in 1..3, freeze(X, first_time(catch(({wait}), Ball, ({recovery})))), label([X])"
    assert len(prolog.all(goal, timeout=PATIENCE)) == 3
    assert prolog.once("recovered") == {}


@pytest.mark.parametrize("call", ["once", "all", "query"])
def test_a_timeout_leaves_the_autoloader_to_finish(prolog, call):
    prolog.once("assertz(held(transpose_pairs/2, hybrid_time_limits:prolong(0)))")
    with pytest.raises(hybrid.OutOfTime):
        list(getattr(prolog, call)(f"{LIBRARY_CALL}, for_ever", timeout=PATIENCE))
    assert prolog.once(f"\\+ held(_, _), {LIBRARY_CALL}") == {}


def test_a_timeout_that_meets_an_error_ends_with_its_query(prolog):
    goal = "sig_atomic(( hybrid_time_limits:prolong(0), signalled, throw(oops) ))"
    with pytest.raises((hybrid.OutOfTime, hybrid.PrologError)):
        prolog.once(goal, timeout=PATIENCE)
    assert prolog.once("hybrid_time_limits:seconds_left(Left)") == {"Left": math.inf}


def test_the_programs_own_signal_leaves_our_predicates_defined(prolog):
    prolog.consult(
        text="""
        user:prolog_load_file(_:File, _) :-
            atom(File), file_base_name(File, 'sat_labeling.pl'),
            first_time(sig_atomic(( thread_self(Me), thread_signal(Me, throw(stop)) ))), fail.
        """
    )
    goal = "X in 1..1, catch(sat_label([X]), stop, Stopped = yes)"
    assert prolog.once(goal) == {"X": 1, "Stopped": "yes"}
    assert prolog.once("X in 1..2, X #> 1, sat_label([X])") == {"X": 2}
