"""Programs that are not edited, under each backend."""

import itertools

import networkx as nx
import pytest
from support import DATA

import hybrid

BACKENDS = ["prolog", "sat", "hybrid", "cp-sat"]
MODELS = DATA / "models"
# Only an exponential search refutes it, by either engine.
PIGEONS = """
pigeons(Options) :- length(Xs, 16), Xs ins 1..15, apart(Xs), Xs = [X|_],
                    ( Options == best -> labeling([min(X)], Xs) ; label(Xs) ).
apart([]).
apart([X|Xs]) :- maplist(#\\=(X), Xs), apart(Xs).
"""
# With Switch at 0, labeling/2 is lost among the free variables before it meets the contradiction.
TRAP = """
trap(Switch, Xs) :-
    Switch in -1..1, length(Free, 40), Free ins 0..1, Xs = [A, B, C], Xs ins 1..3,
    A #\\= B, B #\\= C, A #\\= C, Switch #= 0 #==> max(A, max(B, C)) #< 3,
    sum(Free, #=, Sum), Switch #\\= 0 #==> Sum #= 0,
    append([Switch|Free], Xs, Vars), label(Vars).
"""


def test_an_unknown_backend_is_refused():
    with pytest.raises(hybrid.InputError, match="choose from prolog, sat, hybrid"):
        hybrid.Prolog(backend="z3")


@pytest.mark.parametrize("backend", BACKENDS)
def test_the_samples_give_the_known_answers(backend):
    graph = nx.gnp_random_graph(8, 0.6, seed=3)

    def sets(k, holds):
        return [list(each) for each in itertools.combinations(graph, k) if holds(set(each))]

    def missed(group):
        return max(len(group - {user, *graph[user]}) for user in group)

    with hybrid.Prolog(graph, backend=backend) as prolog:
        for model in MODELS.glob("*.pl"):
            prolog.consult(model)

        def every(goal):
            return sorted(answer["X"] for answer in prolog.all(goal))

        assert every("group(3, X)") == sets(3, lambda group: missed(group) == 0) != []
        assert every("near_group(5, X)") == sets(5, lambda group: missed(group) <= 1) != []
        fewest = next(k for k in range(8) if sets(k, lambda s: nx.is_dominating_set(graph, s)))
        shops = prolog.once("shops(Count, Shops)")
        assert shops["Count"] == fewest and nx.is_dominating_set(graph, shops["Shops"])
        colours = dict(prolog.once("colouring(5, X)")["X"])
        assert all(colours[a] != colours[b] for a, b in graph.edges)
        assert prolog.once("colouring(2, _)") is None
        assert len(every("queens(6, X)")) == 4
        assert len(every("schur(13, 3, X)")) == 18 and not every("schur(5, 2, X)")
        assert every("langford(3, X)") == [[2, 3, 1], [3, 1, 2]]
        rows = prolog.once("latin(7, 60, X)")["X"]
        assert all(sorted(line) == [*range(1, 8)] for line in [*rows, *zip(*rows, strict=True)])
        stats = prolog.stats
    assert bool(stats["inferences"]) == (backend in ("prolog", "hybrid"))
    if backend != "hybrid":
        assert stats["sat_labelings"] == (stats["labelings"] if backend == "sat" else 0)
        assert bool(stats["clauses"]) == (backend == "sat")


def test_the_choice_reaches_into_modules_and_spares_indomain(prologs, tmp_path):
    prolog, file = prologs["sat"], tmp_path / "mine.pl"
    file.write_text("""
        :- module(mine, [three_ways/0]).
        :- use_module(library(clpfd), [(in)/2, op(_, _, _), label/1 as search]).
        three_ways :- X in 1..2, search([X]), Y in 1..2, clpfd:labeling([], [Y]),
                      Z in 1..2, sat_label([Z]).
    """)
    prolog.consult(file)
    before = prolog.stats["sat_labelings"]
    assert prolog.once("three_ways")
    assert [answer["X"] for answer in prolog.all("X in 1..9, indomain(X)")] == [*range(1, 10)]
    assert prolog.stats["sat_labelings"] == before + 3


@pytest.mark.parametrize("lazily", [False, True])
def test_sat_takes_over_midway_and_repeats_nothing(prologs, capsys, lazily):
    prolog = prologs["hybrid"]
    prolog.consult(text=TRAP.replace("trap", f"trap_{lazily}"))
    goal = f"writeln(before), trap_{lazily}(Switch, Xs), writeln(after)"
    before = prolog.stats["sat_labelings"]
    answers = (prolog.query if lazily else prolog.all)(goal, timeout=30)
    found = sorted((answer["Switch"], *answer["Xs"]) for answer in answers)
    assert found == [(s, *xs) for s in (-1, 1) for xs in itertools.permutations([1, 2, 3])]
    assert capsys.readouterr().out.split() == ["before", *["after"] * 12]
    assert prolog.stats["sat_labelings"] == before + 1


def test_prolog_gets_another_turn_when_sat_is_refused_again_and_again(prologs):
    prolog = prologs["hybrid"]
    prolog.consult(
        text="""
        :- dynamic refused/0.
        :- wrap_predicate(hybrid_judging:culprits(_,_,_,_), seen, G, (assertz(user:refused), G)).
        needle(Xs) :- length(Xs, 40), Xs ins 0..1, when(ground(Xs), wanted(Xs)), label(Xs).
        wanted(_) :- hybrid_race:racing(_), \\+ refused, repeat, sleep(0.001), fail.
        wanted(Xs) :- sum_list(Xs, 7), append(_, [1, 1, 1, 1, 1, 1, 1], Xs).
        """
    )
    assert prolog.once("needle(Xs)", timeout=60)["Xs"] == [0] * 33 + [1] * 7
    assert prolog.stats["refusals"]


def test_no_choice_of_a_frozen_goal_is_lost_to_a_takeover(prologs):
    goal = "[X, Y] ins 1..2, freeze(X, member(T, [a, b]))"
    stall = "[X, Y, T] == [1, 1, b], hybrid_race:racing(_) -> repeat, sleep(0.001), fail ; true"
    goal += f", freeze(Y, ({stall})), labeling([ff], [X, Y])"
    found = sorted((a["X"], a["Y"], a["T"]) for a in prologs["hybrid"].all(goal))
    assert found == list(itertools.product([1, 2], [1, 2], "ab"))


def test_a_goal_that_catches_everything_loses_no_answer(prologs):
    stall = "X =:= 1, hybrid_race:racing(_) -> repeat, sleep(0.001), fail ; true"
    goal = f"X in 1..3, freeze(X, catch(({stall}), _, fail)), label([X])"
    assert sorted(answer["X"] for answer in prologs["hybrid"].all(goal)) == [1, 2, 3]


@pytest.mark.parametrize("backend", BACKENDS[:3])  # CP-SAT can count pigeons.
def test_a_timeout_is_never_taken_for_an_answer(prologs, backend):
    prolog = prologs[backend]
    prolog.consult(text=PIGEONS)
    for options in "any", "best":
        with pytest.raises(hybrid.OutOfTime):
            prolog.once(f"pigeons({options})", timeout=0.2)
    assert prolog.once("X in 1..3, X #> 2, label([X])") == {"X": 3}
