"""Everyday values on their way into Prolog and back."""

import dataclasses
import datetime as dt
import enum
import pickle
import uuid
from decimal import Decimal
from fractions import Fraction
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import hybrid
from hybrid import String, Term, Variable


@pytest.fixture(scope="module")
def prolog():
    with hybrid.Prolog() as prolog:
        yield prolog


@pytest.fixture(scope="module")
def typed():
    with hybrid.Prolog(typed=True) as prolog:
        yield prolog


class Shift(enum.Enum):
    EARLY = "early"


@dataclasses.dataclass
class WorkDay:
    day: dt.date
    shift: Shift


@pytest.mark.parametrize(
    ("value", "written"),
    [
        (dt.date(2024, 2, 29), "date(2024,2,29)"),
        (dt.datetime(2024, 2, 29, 9, 30, 1, 500000), "date(2024,2,29,9,30,1.5,0,-,-)"),
        (pd.Timestamp("2024-02-29", tz="UTC"), "date(2024,2,29,0,0,0.0,0,'UTC',-)"),
        (np.datetime64("2024-02-29T09:30", "ns"), "date(2024,2,29,9,30,0.0,0,-,-)"),
        (np.array(["2024-02-29", "NaT"], "M8[D]"), "[date(2024,2,29),@none]"),
        (dt.time(9, 30), "time(9,30,0)"),
        ([dt.timedelta(minutes=2), np.timedelta64(2, "m")], "[120.0,120.0]"),
        ([Decimal("19.99"), Decimal("2.00")], "[1999r100,2]"),
        (uuid.UUID(int=1), "'00000000-0000-0000-0000-000000000001'"),
        (WorkDay(dt.date(2024, 1, 2), Shift.EARLY), "work_day(date(2024,1,2),early)"),
        ([pd.NA, pd.NaT, Decimal("NaN")], "[@none,@none,@none]"),
        ([np.float32(0.1), np.float16(0.1), np.array([[0.3]], np.float32)], "[0.1,0.1,[[0.3]]]"),
        (Term("f", String('a "b"'), "c"), r'f("a \"b\"",c)'),
    ],
)
def test_a_value_goes_in_as_this_term(prolog, value, written):
    assert prolog.once("format(atom(Text), '~q', [X])", X=value) == {"Text": written}


@pytest.mark.parametrize("value", [Variable("X"), Decimal("1e999999999"), WorkDay, b"bytes"])
def test_what_has_no_term_is_refused(prolog, value):
    with pytest.raises(hybrid.InputError):
        prolog.once("X = X", X=value)


def test_prolog_agrees_on_the_moment(prolog):
    zones = [dt.UTC, ZoneInfo("Asia/Kolkata"), ZoneInfo("America/Lima")]
    for moment in (dt.datetime(2024, 7, 1, 12, tzinfo=zone) for zone in zones):
        assert prolog.once("date_time_stamp(D, S)", D=moment) == {"S": moment.timestamp()}


zones = st.sampled_from([None, dt.UTC, dt.timezone(dt.timedelta(hours=-5))])
clocks = (st.times() | st.datetimes(timezones=zones)).map(lambda clock: clock.replace(fold=0))
leaves = st.dates() | clocks | st.text("a\"'\n").map(String) | st.text("a")


@given(st.recursive(leaves, lambda x: st.lists(x) | st.builds(Term, st.just("f"), x), max_leaves=4))
def test_typed_values_come_back_as_they_went_in_and_print_so(typed, value):
    assert repr(typed.once("Out = In", In=value)["Out"]) == repr(value)
    assert typed.once(f"f(X) == {Term('f', value)}", X=value)


@pytest.mark.parametrize(
    "text",
    ["date(2024,2,30)", "date(a,b,c)", "time(9,30,0.0)", "date(2024,1,1,0,0,0.0,0,'GMT',false)"],
)
def test_a_date_that_python_would_alter_stays_a_term(typed, text):
    value = typed.once(f"X = {text}")["X"]
    assert isinstance(value, Term)
    assert typed.once(f"X == {text}", X=value)


def test_only_typed_changes_what_comes_back(prolog, typed):
    goal = 'S = "a", T = f("b"), D = date(2024, 1, 2)'
    assert (
        repr(prolog.once(goal)) == "{'S': 'a', 'T': Term('f', 'b'), 'D': Term('date', 2024, 1, 2)}"
    )
    expected = {"S": String("a"), "T": Term("f", String("b")), "D": dt.date(2024, 1, 2)}
    answers = [
        typed.all(goal),
        typed.each(goal, [{}]),
        typed.query(goal),
        typed.solve(goal).answers,
    ]
    assert {repr(answer) for (answer,) in answers} == {repr(expected)}
    assert isinstance(typed.once(goal), hybrid.Answer)
    typed.define("year", lambda day: day.year)
    assert typed.once("year(date(2024, 1, 2), Y)") == {"Y": 2024}


def test_a_frame_keeps_every_value_fit_to_be_bound_again(prolog):
    prolog.consult(
        text="""
        row(1, "Lima", 1, date(2024, 1, 2), 0.5, @(true), 1r3).
        row(@(none), "Oslo", 1.0, date(2024, 1, 3), @(none), @(none), 100000000000000000000).
        """
    )
    goal = "row(A, B, C, D, E, F, G)"
    frame = prolog.frame(goal)
    assert list(frame.D) == [dt.date(2024, 1, 2), dt.date(2024, 1, 3)]
    assert list(frame.G) == [Fraction(1, 3), 10**20]
    assert prolog.each(goal, frame) == [{}, {}]
    names = "member(X, [ada, @(none)])"
    assert prolog.each(names, prolog.frame(names)) == [{}, {}]
    assert list(prolog.frame("row(A, B, _, _, _, _, _), fail")) == ["A", "B"]
    assert prolog.frame("member(_, [a, b])").shape == (2, 0)
    assert list(prolog.frame("dif(X, a)").constraints) == [[Term("dif", Variable("X"), "a")]]


def test_each_uses_the_columns_that_name_variables(prolog):
    frame = pd.DataFrame({"X": np.float32([0.1, np.nan]), "Spare": object(), "first name": "a"})
    assert prolog.each("X > 0, Y = X", frame) == [{"Y": 0.1}, None]
    with pytest.raises(hybrid.InputError, match=r"'first name' is no variable's name.*FirstName"):
        prolog.each("atom(FirstName)", frame)
    with pytest.raises(hybrid.InputError, match=r"none of the columns .*\(Z\)"):
        prolog.each("atom(Z)", frame)
    with pytest.warns(hybrid.HybridWarning, match="to bind FirstName"):
        prolog.each("FirstName = X", frame)


@pytest.mark.parametrize(("dtype", "value"), [(float, 1.5), (object, "a"), ("category", "a")])
def test_a_nan_given_to_each_is_missing_only_if_typed(prolog, typed, dtype, value):
    frame = pd.DataFrame({"X": pd.Series([value, np.nan], dtype=dtype)})
    assert prolog.each("float(X), float_class(X, nan)", frame) == [None, {}]
    assert typed.each("X == @(none)", frame) == [None, {}]


def test_an_error_carries_what_was_thrown(prolog):
    def thrown(call, *args, **options):
        with pytest.raises(hybrid.PrologError) as caught:
            call(*args, **options)
        return pickle.loads(pickle.dumps(caught.value)).term

    assert thrown(prolog.once, "throw(full(room, [3]))") == Term("full", "room", [3])
    assert thrown(next, prolog.query("throw(f(_))")) == Term("f", Variable("_1"))
    assert thrown(prolog.all, "atom_length(_, _)").args[0] == "instantiation_error"
    assert thrown(prolog.once, "f(").args[0].name == "syntax_error"
    assert thrown(prolog.consult, text=":- initialization(throw(early)).") == "early"
    assert thrown(prolog.once, "_X = f(_X), throw(_X)") is None


def test_the_worker_keeps_nothing_of_its_answers(prolog):
    def blocks():
        return prolog.once("janus:py_call(sys:getallocatedblocks(), N)")["N"]

    def ask(count):
        for number in range(count):
            prolog.all(f"A is {number} + 1000, B = [key-A], member(C, [a{number}, f(_)])")

    ask(50)
    before = blocks()
    ask(500)
    assert blocks() - before < 250


def test_terms_that_travel_by_column_arrive_in_their_places(typed):
    values = [((n, dt.date(2024, 1, n)), Term("f", [n], String("s"))) for n in range(1, 7)]
    assert typed.once("Out = In", In=values) == {"Out": values}
    rows = [{"In": value} for value in values]
    answers = typed.each("In = (N-_)-_, N =\\= 2, ( N =:= 4 -> true ; Out = In )", rows)
    expected = [*values[:1], None, values[2], Variable("_1"), *values[4:]]
    assert repr([answer and answer["Out"] for answer in answers]) == repr(expected)
