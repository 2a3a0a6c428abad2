import signal
import threading
import time

import pytest
from support import with_enough_time

import hybrid
from hybrid import Term, Variable


@pytest.fixture(scope="module")
def prolog():
    with hybrid.Prolog() as prolog:
        yield prolog


def test_a_function_shares_the_callers_state(prolog):
    seen, rates, lock = [], {"ada": 2}, threading.Lock()  # No pickle could hold the lock.

    def score(user, bonus=0):
        with lock:
            seen.append(user)
        return rates[user] + bonus

    prolog.define("score", score)
    assert prolog.once("score(ada, S)") == {"S": 2}
    rates["ada"] = 5
    assert prolog.all("member(B, [0, 1]), score(ada, B, 6)") == [{"B": 1}]
    assert next(prolog.query("score(ada, S)")) == {"S": 5}
    assert seen == ["ada"] * 4


def test_any_term_goes_to_a_function_and_defining_again_replaces_it(prolog, recwarn):
    prolog.define("it's odd", lambda value: value)
    prolog.define("it's odd", lambda *values: repr(values))
    found = prolog.once("'it''s odd'(f(_), [a-1], Text)")["Text"]
    assert found == repr((Term("f", Variable("_1")), [("a", 1)]))
    prolog.define("pair", lambda: Term("p", 1, [None]))
    assert prolog.once("pair(p(X, Y))") == {"X": 1, "Y": [None]}
    prolog.define("largest", max)
    assert prolog.once("concurrent_maplist(largest, [1, 9, 3], [5, 5, 5], L)") == {"L": [5, 9, 5]}
    assert not recwarn.list


def test_the_exception_itself_comes_back_unless_prolog_catches_it(prolog):
    class Refusal(Exception):
        pass

    error = Refusal("no")

    def refuse():
        raise error

    prolog.define("refuse", refuse)
    for call in (prolog.once, prolog.all, lambda goal: list(prolog.query(goal))):
        with pytest.raises(Refusal) as caught:
            call("refuse(_)")
        assert caught.value is error
    answer = prolog.once("catch(refuse(_), error(python_error(Type, Text), _), true)")
    assert answer == {"Type": "Refusal", "Text": "no"}
    prolog.define("opaque", object)
    with pytest.raises(hybrid.InputError, match="no value for"):
        prolog.once("opaque(_)")


def test_calling_the_same_prolog_from_a_function_is_an_error(prolog):
    prolog.once("assertz(kept)")
    for inside in (lambda: prolog.once("true"), lambda: next(prolog.query("true", timeout=9))):
        prolog.define("again", inside)
        with pytest.raises(hybrid.EngineError, match="again cannot use the Prolog"):
            prolog.once("again(_)")
    assert prolog.once("kept")


def test_a_timeout_stops_a_function_and_leaves_no_alarm(prolog, long_grace):
    handler, naps = signal.getsignal(signal.SIGALRM), []
    prolog.define("nap", lambda: naps.append(1) or time.sleep(600))

    def naps_begun(seconds):
        with pytest.raises(hybrid.OutOfTime):
            prolog.once("assertz(rested), nap(_)", timeout=seconds)
        return naps

    assert with_enough_time(naps_begun, 0.1, enough=len)
    assert signal.getsignal(signal.SIGALRM) == handler
    assert signal.getitimer(signal.ITIMER_REAL) == (0, 0)
    assert prolog.once("rested")


def test_functions_outlive_a_restart():
    with hybrid.Prolog() as prolog:
        prolog.define("double", lambda x: 2 * x)
        prolog.consult(text=":- double(2, X), assertz(four(X)).")
        prolog.define("stop", lambda: signal.raise_signal(signal.SIGINT))
        with pytest.raises(KeyboardInterrupt):
            prolog.once("stop(_)")
        assert prolog.once("four(X), double(X, Y)") == {"X": 4, "Y": 8}


@pytest.mark.parametrize(
    ("name", "function"), [("length", len), ("f", 3), (3, len), ("f", lambda *, key: key)]
)
def test_what_cannot_be_defined_is_refused(prolog, name, function):
    with pytest.raises(hybrid.InputError):
        prolog.define(name, function)
