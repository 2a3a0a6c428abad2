"""All four backends against labeling/2 as it comes, on random models."""

import random

import pytest
from processes import descendants, has_loaded
from random_models import GLOBALS, random_expression, random_model

import hybrid

BACKENDS = ["prolog", "sat", "cp-sat", "hybrid"]
VARS = "[A, B, C, D]"


def found(prolog, goal, template=VARS):
    return prolog.once(f"findall({template}, ({goal}), Found)", timeout=60)["Found"]


@pytest.mark.parametrize("backend", BACKENDS)
def test_the_same_solutions_and_optima(prologs, backend):
    prolog, plain, solved = prologs[backend], prologs[None], 0
    before = prolog.stats["refusals"]
    for seed in range(400, 400 + 3 * len(GLOBALS)):
        model = f"{random_model(seed)}, A #< 2, B #> -1, C #\\= D"
        expected = found(plain, f"{model}, label({VARS})")
        if len(expected) < 15:
            assert sorted(found(prolog, f"{model}, labeling([ff], {VARS})")) == expected, model
        wish = f"{'min' if seed % 2 else 'max'}(Cost)"
        best = f"{model}, Cost #= {random_expression(seed)}, limit(2, labeling([{wish}], {VARS}))"
        rows = found(prolog, best, f"[Cost|{VARS}]")
        assert [row[0] for row in rows] == found(plain, best, "Cost"), best
        assert all(row[1:] in expected and rows.count(row) == 1 for row in rows)
        solved += bool(expected)
    assert solved > 25 and prolog.stats["refusals"] == before


def test_the_prolog_backend_breaks_ties_as_labeling_does(prologs):
    for seed in range(500, 515):
        options = f"[ff, down, max({random_expression(seed)}), min(A)]"
        goal = f"{random_model(seed)}, limit(20, labeling({options}, {VARS}))"
        assert found(prologs["prolog"], goal) == found(prologs[None], goal), goal


def random_tasks(rng):
    """Some have a duration or a use that is open, and times are few or many."""
    starts, scale = [f"S{n}" for n in range(4)], rng.choice([1, 1, 7])
    durations = [rng.choice([scale, 2 * scale, 3 * scale, "D"]) for _ in starts]
    uses = [rng.choice([0, 1, 2, 2, 3, "U"]) for _ in starts]
    tasks = [f"task({s}, {d}, _, {u}, _)" for s, d, u in zip(starts, durations, uses, strict=True)]
    times = [rng.sample(range(4 * scale), 2) for _ in starts]
    goals = [f"{s} in {a} \\/ {b}..{b + 1}" for s, (a, b) in zip(starts, times, strict=True)]
    goals += [f"D in {scale}..{scale + 1}, U in 1..2"]
    return f"{', '.join(goals)}, cumulative([{', '.join(tasks)}], [limit({rng.randint(2, 4)})])"


def test_cumulative_prunes_as_in_clpfd_and_has_its_solutions(prologs):
    rng, variables = random.Random(1), "[S0, S1, S2, S3, D, U]"
    for _ in range(25):
        model = random_tasks(rng)
        domains = f"{model}, maplist(fd_dom, {variables}, Domains)"
        assert found(prologs["sat"], domains, "Domains") == found(prologs[None], domains, "Domains")
        expected = found(prologs[None], f"{model}, label({variables})", variables)
        before = prologs["sat"].stats["refusals"]
        assert sorted(found(prologs["sat"], f"{model}, label({variables})", variables)) == expected
        assert prologs["sat"].stats["refusals"] == before
        best = f"{model}, Sum #= S0+S1+S2+S3-D-U, once(labeling([min(Sum)], {variables}))"
        assert found(prologs["cp-sat"], best, "Sum") == found(prologs["prolog"], best, "Sum")


@pytest.mark.parametrize("backend", ["sat", "cp-sat"])
@pytest.mark.parametrize(
    "model",
    [
        "disjoint2([r(A, B, C, 1), r(D, 2, 1, 2), r(0, 1, 0, 3)]), B #< 3",
        "B #> 0, B #< 3, disjoint2([r(A, B, C, 1), r(D, 2, 1, 2), r(0, 1, 0, 3)])",
        "automaton([A, B, C, D], [source(s), sink(t)], [arc(s,0,s), arc(s,0,t), arc(t,1,t)])",
        "automaton([A, B, A, D], [source(s), sink(s)], [arc(s,0,t), arc(t,1,s), arc(t,2,s)])",
        "global_cardinality([A, B, C], [0-D, 1-1, 2-_], [consistency(value)]), A #=< B",
        "dif(A, B), freeze(C, C =:= A), D #= A xor B",
    ],
)
def test_global_constraints_in_their_unusual_forms(prologs, backend, model):
    goal = f"{VARS} ins 0..2, {model}, label({VARS})"
    assert sorted(found(prologs[backend], goal)) == found(prologs[None], goal) != []


@pytest.mark.parametrize(
    "goal",
    ["cumulative([task(_, 2, _, 1, _)])", "cumulative([task(_, 1, _, 1, _)], [size(2)])"],
)
def test_a_caught_constraint_raises_what_it_always_does(prologs, goal):
    caught = f"catch({goal}, error(E, _), true)"
    assert str(prologs["sat"].once(caught)["E"]) == str(prologs[None].once(caught)["E"]) != "_"


@pytest.mark.parametrize(
    "model", ["X in 0..10000000000000000, X #> 7", "[X, Y] ins 0..99999, X xor Y #= 8, Y #< 3"]
)
def test_what_cp_sat_cannot_take_stays_with_sat(prologs, model):
    with pytest.warns(hybrid.HybridWarning, match="SAT labels instead of CP-SAT"):
        solution = prologs["cp-sat"].solve(f"{model}, labeling([min(X)], [X])")
    assert (solution.status, solution.objective, solution.settled_by) == ("optimal", 8, "sat")


def test_a_labeling_that_prolog_answers_at_once_starts_no_other_process():
    with hybrid.Prolog(backend="hybrid") as prolog:
        prolog.consult(text=":- use_module(library(clpfd)).")
        assert prolog.solve("X in 1..3, labeling([max(X)], [X])").settled_by == "prolog"
        worker = prolog.once("current_prolog_flag(pid, Pid)")["Pid"]
        assert not descendants(worker) and not has_loaded(worker, "ortools")


@pytest.mark.parametrize("backend", ["sat", "cp-sat"])
@pytest.mark.parametrize(
    "goal",
    [
        "freeze(X, member(Z, [1, 2])), R #= Z*10 + X*2 + Y, labeling([max(R)], [X, Y])",
        "freeze(X, var(Y)), label([X, Y]), R = 0",
        "cumulative([task(X, 1, _, 1, _), task(Y, 1, _, 1, _)]), copy_term([X, Y], Copy, Goals), "
        "maplist(call, Goals), label(Copy), R = 0",
    ],
)
def test_delayed_and_copied_goals_mean_what_they_do_in_prolog(prologs, backend, goal):
    goal = f"[X, Y, Z] ins 1..2, {goal}"
    assert found(prologs[backend], goal, "R") == found(prologs[None], goal, "R") != []
