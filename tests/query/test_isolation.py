"""What one call leaves behind for the next, whichever way it is made."""

import contextlib

import pytest
from support import with_enough_time

import hybrid

CALLS = {
    "once": lambda prolog, goal, **options: prolog.once(goal, **options),
    "all": lambda prolog, goal, **options: prolog.all(goal, **options)[0],
    "each": lambda prolog, goal, **options: prolog.each(goal, [{}], **options)[0],
    "query": lambda prolog, goal, **options: next(prolog.query(goal, **options)),
}


@pytest.fixture(scope="module")
def prolog():
    with hybrid.Prolog() as prolog:
        prolog.consult(
            text="""
            :- use_module(library(clpfd)).
            :- thread_local seen/1.
            :- set_prolog_flag(prefer_rationals, true).
            """
        )
        yield prolog


@pytest.fixture(params=CALLS)
def call(request, prolog):
    return lambda goal, **options: CALLS[request.param](prolog, goal, **options)


@pytest.mark.parametrize(
    ("change", "unchanged"),
    [
        ("nb_setval(total, 1)", r"\+ nb_current(total, _)"),
        ("assertz(seen(1))", r"\+ seen(_)"),
        ("set_prolog_flag(occurs_check, true)", "_X = f(_X)"),
        ("set_prolog_flag(prefer_rationals, false)", "_X is 1/3, _X == 1r3"),
        (
            "open_null_stream(_S), set_output(_S)",
            "current_output(_S), stream_property(_S, alias(_))",
        ),
    ],
)
def test_a_threads_own_state_lasts_for_one_call(prolog, call, change, unchanged):
    assert call(rf"{change}, \+ ({unchanged})")
    assert call(unchanged)
    with pytest.raises(hybrid.PrologError, match="oops"):
        call(f"{change}, throw(oops)")
    assert call(unchanged)


@pytest.mark.parametrize("call", ["once", "all", "query"], indirect=True)
def test_a_goal_can_catch_its_time_limit(call, long_grace):
    goal = "catch((repeat, fail), time_limit_exceeded, X = caught)"

    def answer(seconds):
        with contextlib.suppress(hybrid.OutOfTime):  # The time ran out before the catch began.
            return call(goal, timeout=seconds)

    assert with_enough_time(answer, 0.05, enough=bool) == {"X": "caught"}


def test_a_constraint_too_deep_for_a_term_comes_as_text(call):
    odd = range(1, 600, 2)
    answer = call(f"list_to_fdset({list(odd)}, _Set), X in_set _Set")
    assert answer.constraints == ["X in " + r"\/".join(map(str, odd))]
    assert "freeze(Y, " in call("_X = f(_X), freeze(Y, g(_X))").constraints[0]


def test_a_modules_flag_stays_with_that_module(prolog):
    prolog.consult(text=':- module(m, [s/1]).  :- set_prolog_flag(double_quotes, codes).  s("a").')
    assert prolog.once('s(X), Y = "a"') == {"X": [97], "Y": "a"}
