"""`all` and `each`, and what an answer carries."""

import itertools
import os
import pickle
import signal
import time
from fractions import Fraction

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from processes import PATIENCE, once_true

import hybrid
from hybrid import Term, Variable
from hybrid.query.terms import prolog_text


@pytest.fixture(scope="module")
def prolog():
    with hybrid.Prolog([("ada", "bram")]) as prolog:
        prolog.consult(
            text="""
            :- use_module(library(clpfd)).
            :- table shaves/2, reach/1.
            shaves(barber, P) :- member(P, [barber, mayor]), tnot(shaves(P, P)).
            :- dynamic place/1.
            reach(X) :- place(X).
            """
        )
        yield prolog


def every_way(prolog, goal):
    """The first answer from each of the four calls."""
    first = [prolog.once(goal), next(prolog.query(goal)), prolog.all(goal)[0]]
    return [*first, prolog.each(goal, [{}])[0]]


# Janus gives some of these names a meaning of its own.
names = st.sampled_from(
    ["f", "a b", "'", "name", "eval", "prolog", "py_set", "#", "string", "{}", "@", ":"]
)
terms = st.recursive(
    st.none()
    | st.booleans()
    | st.integers()
    | st.floats(allow_nan=False)
    | st.just(Fraction(-1, 3))
    | st.text(st.characters(exclude_categories=["Cs"]), max_size=4),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.tuples(inner, inner)
        | st.builds(Term, names, inner)
        | st.builds(Term, names, inner, inner)
        | st.dictionaries(st.sampled_from(["name", "args", "variable"]), inner, max_size=2)
    ),
    max_leaves=6,
)


@given(st.lists(terms, max_size=12) | st.lists(st.integers() | st.text("ab"), min_size=10))
def test_random_terms_come_back_as_they_went_in_by_every_call(prolog, values):
    assert prolog.once("Out = In", In=values) == {"Out": values}
    expected = [{"X": value} for value in values]
    assert prolog.all("member(X, Values)", Values=values) == expected
    assert list(prolog.query("member(X, Values)", Values=values)) == expected
    assert prolog.each("X = Value", [{"Value": value} for value in values]) == expected


prefix = st.sampled_from(["-", "+", "\\+", "\\", "f", "{}", "dynamic", ":-"])
infix = st.sampled_from(
    ["+", "-", "*", "^", "**", "=", ",", ";", "->", ":-", ":", "is", "mod", "..", "in", "#=", "g"]
)
leaves = st.sampled_from([1, -2, 2.5, 1e15, "a", "B", "a b", "it's\n", "", "*", "!", []])
expressions = st.recursive(
    leaves,
    lambda inner: (
        st.builds(Term, prefix, inner)
        | st.builds(Term, infix, inner, inner)
        | st.builds(Term, st.just("[|]"), inner, inner)
        | st.lists(inner, min_size=1, max_size=2)
    ),
    max_leaves=6,
)


@settings(max_examples=200)
@given(expressions)
def test_terms_print_as_prolog_prints_them(prolog, term):
    goal = "format(string(Text), '~W', [Term, [quoted(true), spacing(next_argument)]])"
    theirs = prolog.once(goal, Term=term)["Text"]
    ours = prolog_text(term)
    # Version 10.1 runs an operator into an accented atom.
    if not ours.isascii() and prolog.once("current_prolog_flag(version, _V), _V >= 100000"):
        ours, theirs = ours.replace(" ", ""), theirs.replace(" ", "")
    assert ours == theirs.replace("e-0", "e-")  # Version 10 pads an exponent.


def test_an_answer_is_true_and_equals_its_dict(prolog):
    for answer in every_way(prolog, "friend(ada, bram)"):
        assert answer
        assert answer == {}
        assert (answer.constraints, answer.undefined, repr(answer)) == ([], False, "{}")
    assert prolog.all("friend(ada, ada)") == []


def test_an_answer_carries_its_constraints(prolog):
    for answer in every_way(prolog, "X #> 3, X #< 9, dif(Y, f(_))"):
        assert answer == {"X": Variable("X"), "Y": Variable("Y")}
        assert Term("in", Variable("X"), Term("..", 4, 8)) in answer.constraints
        assert list(map(str, answer.constraints)) == ["X in 4..8", "dif(Y, f(_1))"]
        assert pickle.loads(pickle.dumps(answer)).constraints == answer.constraints


def test_an_undefined_answer_says_so_and_the_next_does_not(prolog):
    assert all(answer.undefined for answer in every_way(prolog, "undefined"))
    assert not any(answer.undefined for answer in every_way(prolog, "true"))
    expected = {"barber": True, "mayor": False}
    for call in (prolog.all, prolog.query):
        assert {each["P"]: each.undefined for each in call("shaves(barber, P)")} == expected
    answers = prolog.each("shaves(barber, P)", [{"P": name} for name in expected])
    assert [answer.undefined for answer in answers] == [True, False]


def test_a_table_does_not_hide_later_facts(prolog):
    assert prolog.all("reach(X)") == []
    prolog.once("assertz(place(here))")
    assert every_way(prolog, "reach(X)") == [{"X": "here"}] * 4


def test_a_cut_or_a_variable_can_be_the_goal(prolog):
    assert prolog.all("member(X, [1, 2]), !") == [{"X": 1}]
    assert prolog.each("!, X > 1", [{"X": 1}, {"X": 2}]) == [None, {}]
    assert prolog.each("Goal", [{"Goal": "fail"}, {"Goal": Term("<", 1, 2)}]) == [None, {}]


def test_a_repeated_goal_is_read_under_the_flags_of_the_moment(prolog):
    assert prolog.once('X = "a"') == {"X": "a"}
    prolog.once("set_prolog_flag(double_quotes, codes)")
    assert prolog.once('X = "a"') == {"X": [97]}
    prolog.once("set_prolog_flag(double_quotes, string)")


def test_an_open_query_outlasts_many_other_goals(prolog):
    counting = prolog.query("between(1, 2, N)")
    assert next(counting) == {"N": 1}
    assert [prolog.once(f"N = {n}")["N"] for n in range(600)] == list(range(600))
    assert list(counting) == [{"N": 2}]


def test_query_computes_nothing_ahead(prolog):
    answers = prolog.query("between(1, 9, N), flag(reached, _, N)")
    next(answers), next(answers)
    assert prolog.once("get_flag(reached, N)") == {"N": 2}


def test_each_takes_any_rows(prolog):
    rows = [{"X": 1, "Y": 2}, {"Y": 5, "X": 3}, {"X": 1}, {"Z": 9, "X": 4, "Y": 4}]
    assert prolog.each("plus(X, 1, Y), Z = Y", rows) == [{"Z": 2}, None, {"Y": 2, "Z": 2}, None]
    frame = pd.DataFrame({"X": [1, 2]})
    assert prolog.each("Y is X + Step", frame, Step=10) == [{"Y": 11}, {"Y": 12}]
    endless = ({"X": x} for x in itertools.count())
    assert prolog.each("Y is -X", endless, limit=25_000) == [{"Y": -x} for x in range(25_000)]
    assert prolog.each("true", []) == []
    for rows in ({"X": 1}, [1], 3, [{1: 1}], [{"Typo": 1}], [{"X": object()}]):
        with pytest.raises(hybrid.InputError):
            prolog.each("X = 1", rows)


def test_calls_honour_limits_and_keep_the_facts_at_a_timeout(prolog, long_grace):
    assert prolog.all("between(1, inf, N)", limit=3) == [{"N": 1}, {"N": 2}, {"N": 3}]
    assert prolog.all("throw(unreached)", limit=0) == []
    prolog.once("assertz(kept)")
    for call in (
        lambda: prolog.once("repeat, fail", timeout=0.2),
        lambda: prolog.all("between(1, inf, N), N < 3", timeout=0.2),
        lambda: prolog.each("sleep(S)", [{"S": 0.05}] * 1000, timeout=0.2),
        lambda: prolog.each("true", ({} for _ in iter(lambda: time.sleep(0.01), 0)), timeout=0.2),
        lambda: list(prolog.query("repeat, sleep(0.05)", timeout=0.2)),
    ):
        with pytest.raises(hybrid.OutOfTime):
            call()
    assert prolog.once("kept")
    with pytest.raises(hybrid.LimitError, match="cyclic"):
        prolog.all("X = [X]")


@pytest.mark.parametrize("rows", [None, [{}]])
def test_ctrl_c_stops_a_bulk_call(tmp_path, rows):
    begun = tmp_path / "begun"
    goal, values = "make_directory(Begun), repeat, fail", {"Begun": str(begun)}
    with hybrid.Prolog([(1, 2)]) as prolog:
        ctrl_c = once_true(begun.exists, lambda: os.kill(os.getpid(), signal.SIGINT))
        with pytest.raises(KeyboardInterrupt), ctrl_c:
            prolog.each(goal, rows, **values) if rows else prolog.all(goal, **values)
        assert prolog.all("friend(1, X)", timeout=PATIENCE) == [{"X": 2}]


@pytest.mark.parametrize("goal", ["true.", "true. ", "true. % Done.", "X = 'a. b', X = X"])
def test_a_goal_may_end_in_a_full_stop(prolog, goal):
    assert prolog.once(goal)


def test_a_syntax_error_shows_its_place(prolog):
    with pytest.raises(hybrid.PrologError, match=r"line 2, column \d+ of the goal") as caught:
        prolog.once("true,\n  friend(ada bram), true")
    _, line, caret = str(caught.value).split("\n")
    assert line[caret.index("^") :].strip().startswith("bram)")
