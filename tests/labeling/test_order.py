"""Under `hybrid`, a labeling whose options fix its order gives Prolog's answers in that order."""

import random
import warnings

import pytest
from random_models import random_model

import hybrid

# Prolog stalls in a race with this chance, until a solver has interrupted it.
HANDICAP = """
:- use_module(library(clpfd)).
:- dynamic stalling/1.
:- set_random(seed(1)).
:- wrap_predicate(hybrid_race:head_start(Seconds), handicap, _, Seconds = 0.001).
:- wrap_predicate(hybrid_prolog_labeling:prolog_labeling(_, _), handicap, Own, (user:stall, Own)).
stall :- hybrid_race:racing(_), stalling(Chance), maybe(Chance), repeat, sleep(0.0005), fail.
stall.
"""
RULER = """
ruler(N, Length) :-
    length(Marks, N), Top is N*N, Marks ins 0..Top, Marks = [0|_], chain(Marks, #<),
    last(Marks, Length), gaps(Marks, Gaps), all_different(Gaps), label([Length|Marks]).
gaps([], []).
gaps([M|Ms], Gaps) :- maplist(gap(M), Ms, Own), append(Own, Rest, Gaps), gaps(Ms, Rest).
gap(A, B, D) :- D #= B - A.
"""


def handicapped(**options):
    prolog = hybrid.Prolog(backend="hybrid", **options)
    prolog.consult(text=HANDICAP + RULER)
    return prolog


@pytest.fixture(scope="module")
def slow():
    with handicapped() as prolog:
        yield prolog


def answers(prolog, goal, template, stalling=1):
    setup = "retractall(stalling(_)), assertz(stalling(Chance))"
    found = f"findall({template}, limit(25, ({goal})), Found)"
    return prolog.once(f"{setup}, {found}", Chance=stalling, timeout=60)["Found"]


@pytest.mark.parametrize("stalling", [1, 0.5])
def test_random_models_give_prologs_sequence(prologs, slow, stalling):
    before, answered = slow.stats, 0
    for seed in range(60):
        rng = random.Random(f"{seed} {stalling}")
        names = rng.sample("ABCD", rng.choice([1, 2, 3, 4, 4]))
        options = [rng.choice(["up", "down"]), rng.choice(["step", "enum", "bisect"])]
        options += [rng.choice(["ff", "max"]) if len(names) == 1 else "leftmost"]
        variables = f"[{', '.join(names)}]"
        goal = f"{random_model(300 + seed)}, labeling([{', '.join(options)}], {variables})"
        expected = answers(prologs[None], goal, variables)
        assert answers(slow, goal, variables, stalling) == expected, goal
        answered += bool(expected)
    counts = {name: count - before[name] for name, count in slow.stats.items()}
    assert answered > 35 and not counts["reordered_labelings"]
    assert counts["sat_labelings"] >= counts["labelings"] * stalling**2


@pytest.mark.parametrize(
    "goal",
    [
        "X in 1..4060, 4060 mod X #= 0, 5180 mod X #= 0, labeling([down], [X]), Y = 0",
        "ruler(5, X), Y = 0",
        "[X, Z] ins 1..2, freeze(X, member(T, [a, b])), label([X, Z]), Y = T-Z",
        "[X, Y] ins 1..4, dif(X, Y), freeze(Y, Y mod 2 =:= 0), labeling([down], [X, Y])",
        "[X, Y] ins 0..1, L = [A, B, C], L ins 0..2, all_different(L), A+X #< 3, B+X #< 3, "
        "C+X #< 3, label([X, Y])",
        "[X, Y] ins 0..3, X #= 1 #==> 3 rdiv Y #= 3, label([X, Y])",
        "[X, Y] ins 0..3, X #= 1 #==> 3 rdiv Y #= 3, label([Y, X])",
        "[X, Y] ins -1..3, X #= 1 #==> 2^Y #= 4, label([X, Y])",
        "[X, Y] ins -1..3, X #= 1 #==> 2^Y #= 4, label([Y, X])",
        "[X, Y] ins 0..3, X #> 0 #==> msb(Y + X) #= 1, label([X, Y])",
    ],
)
def test_idioms_give_prologs_sequence(prologs, slow, goal):
    if "ruler" in goal:
        prologs[None].consult(text=RULER)
    assert answers(slow, goal, "X-Y") == answers(prologs[None], goal, "X-Y") != []


def test_the_result_says_when_the_order_may_differ(slow):
    goal = "retractall(stalling(_)), assertz(stalling(1)), [X, Y] ins 1..3, labeling([{}], [X, Y])"
    assert slow.solve(goal.format("down")).ordered
    assert not slow.solve(goal.format("ff")).ordered
    with handicapped(any_order=True) as prolog:
        solution = prolog.solve(goal.format("down"), limit=None)
    assert not solution.ordered and len(solution.answers) == 9


def test_a_note_names_the_option_when_the_order_is_costly():
    """With Crowded at 0, sixteen pigeons need fifteen holes, which no engine refutes."""
    goal = "Crowded in 0..1, length(_Xs, 16), _Xs ins 1..16, apart(Crowded, _Xs)"
    with hybrid.Prolog(backend="hybrid") as prolog:
        prolog.consult(
            text="""
            :- use_module(library(clpfd)).
            apart(_, []).
            apart(C, [X|Xs]) :- X #=< 15 + C, maplist(#\\=(X), Xs), apart(C, Xs).
            """
        )
        noted = pytest.raises(hybrid.HybridWarning, match="--any-order")
        with noted, warnings.catch_warnings(action="error"):
            prolog.once(f"{goal}, label([Crowded|_Xs])", timeout=60)
