"""Tables last from call to call, unless that could change an answer."""

import pytest

import hybrid

PROGRAM = r"""
:- dynamic edge/2, rule/1.
:- table path/2, shortest(_, min), third/1, flagged/1, called/1, asked/1, ruled/1, recalled/1.
:- table everyones/1 as shared.
path(A, B) :- edge(A, B).
path(A, C) :- path(A, B), edge(B, C), maplist([X]>>integer(X), [A, C]).
shortest(A, B) :- aggregate_all(min(C), path(A, C), B).
everyones(B) :- edge(_, B).
third(X) :- X is 1 / 3.
flagged(X) :- get_flag(level, X).
recalled(X) :- G = recorded(key, X), call(G).
called(X) :- findall(Y, flagged(Y), [X]).
asked(X) :- python(X).
ruled(X) :- rule(X).
"""


@pytest.fixture(scope="module")
def prolog():
    with hybrid.Prolog() as prolog:
        prolog.consult(text=PROGRAM)
        yield prolog


@pytest.fixture(autouse=True)
def chain(prolog):
    prolog.facts("edge", [(1, 2), (2, 3)])


def ends(answers):
    return sorted(answer["B"] for answer in answers)


@pytest.mark.parametrize("call", ["all", "query"])
@pytest.mark.parametrize("goal", ["path(1, B)", "shortest(1, B)"])
def test_a_repeated_query_computes_nothing_again(prolog, call, goal):
    def inferences():
        return prolog.once("statistics(inferences, N)")["N"]

    prolog.facts("edge", [(number, number + 1) for number in range(1, 500)])
    first = ends(getattr(prolog, call)(goal))
    assert prolog.once("current_table(path(1, _), _)")
    before = inferences()
    assert prolog.once(goal)["B"] in first
    assert inferences() - before < 1500  # It takes 40,000 to fill the table.


@pytest.mark.parametrize("goal", ["path(1, B)", "everyones(B)"])
def test_no_table_outlasts_a_change_of_its_relation(prolog, goal):
    assert ends(prolog.all(goal)) == [2, 3]
    prolog.add_facts("edge", [(3, 4)])
    assert ends(prolog.all(goal)) == [2, 3, 4]
    prolog.remove_facts("edge", [(2, 3), (3, 4)])
    assert ends(prolog.query(goal)) == [2]
    prolog.facts("edge", [(1, 9)])
    assert ends(prolog.all(goal)) == [9]


def test_nor_does_the_table_of_an_open_query(prolog):
    counts = prolog.query("repeat, aggregate_all(count, path(1, _), N)")
    assert next(counts) == {"N": 2}
    prolog.add_facts("edge", [(3, 4)])
    assert next(counts) == {"N": 3}


def test_a_file_that_a_goal_loads_is_seen_by_that_goal(prolog, tmp_path):
    (tmp_path / "more.pl").write_text(":- multifile colour/1.  colour(blue).")
    prolog.consult(text=":- multifile colour/1.  colour(red).")
    prolog.consult(text=":- table tint/1.  tint(B) :- colour(B).")
    assert ends(prolog.all("tint(B)")) == ["red"]
    assert ends(prolog.all("consult(F), tint(B)", F=str(tmp_path / "more.pl"))) == ["blue", "red"]


def test_a_goals_own_change_is_seen_by_that_goal_and_the_next(prolog):
    assert ends(prolog.all("path(1, B)")) == [2, 3]
    assert ends(prolog.all("assertz(edge(3, 4)), path(1, B)")) == [2, 3, 4]
    assert ends(prolog.all("path(1, B)")) == [2, 3, 4]
    assert next(prolog.query("retract(edge(3, 4))"))
    assert ends(prolog.all("path(1, B)")) == [2, 3]
    assert prolog.once("path(1, 3), retractall(edge(2, _))")
    assert ends(prolog.all("path(1, B)")) == [2]


@pytest.mark.parametrize(
    "supposing",
    ["snapshot(({}))", r"\+ transaction(({}, fail))", r"\+ transaction(({}), fail, mutex)"],
)
def test_no_table_keeps_what_a_transaction_took_back(prolog, supposing):
    for _ in range(2):
        goal = supposing.format("assertz(edge(3, 4)), path(1, _B), _B == 4, nb_setval(end, _B)")
        assert prolog.once(f"{goal}, nb_getval(end, B)") == {"B": 4}
        assert ends(prolog.all("path(1, B)")) == [2, 3]


def test_a_table_that_reads_more_than_clauses_lasts_for_one_call(prolog):
    assert prolog.all("ruled(X)") == []
    prolog.once("assertz((rule(X) :- get_flag(level, X)))")
    for level in (1, 2):
        prolog.once("set_flag(level, L), recorda(key, L)", L=level)
        assert prolog.once("flagged(L), called(L), ruled(L), recalled(L)", L=level)
        assert prolog.all("flagged(L), called(M), ruled(N)") == [dict.fromkeys("LMN", level)]
        assert len(prolog.all("recalled(_)")) == level
    prolog.define("python", iter(range(9)).__next__)
    assert [prolog.once("asked(X)")["X"] for _ in range(2)] == [0, 1]


def test_a_table_follows_the_flags_of_its_call(prolog):
    for _ in range(2):
        assert prolog.once("third(_X), float(_X)")
        assert prolog.once("set_prolog_flag(prefer_rationals, true), third(_X), rational(_X)")
