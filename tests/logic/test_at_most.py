"""PySAT's at-most constraints, against brute force."""

import itertools
import random

import pytest
from pysat.formula import CNFPlus, WCNFPlus
from pysat.solvers import Solver

import hybrid
from hybrid.clique.backends.colour_formula import ColourFormula
from hybrid.clique.scheduling.pieces import Row
from hybrid.core.gates import Gates
from hybrid.core.linear import require_sum
from hybrid.core.minimising import Objective
from hybrid.deadline import Deadline
from hybrid.logic import Formula, solve_maxsat, solve_sat
from hybrid.logic.clauses import WeightedClauses, clauses_from, weighted_from
from hybrid.logic.maxsat.strategies import with_selectors

MODELS = [set(model) for model in itertools.product(*((x, -x) for x in range(1, 6)))]


def literals(rng, count):
    return [rng.choice([1, -1]) * rng.randint(1, 5) for _ in range(count)]


def constraint(rng):
    weights = [[rng.randint(-2, 4) for _ in range(4)]] * (rng.random() < 0.4)
    return [literals(rng, 4), rng.randint(-1, 3), *weights]


def allows(constraints, model):
    return all(
        sum(w for x, w in zip(xs, (*weights, [1] * 4)[0], strict=True) if x in model) <= bound
        for xs, bound, *weights in constraints
    )


@pytest.mark.parametrize("seed", range(25))
def test_the_constraints_are_kept_and_their_variables_hidden(seed):
    rng, plain, weighted = random.Random(seed), CNFPlus(), WCNFPlus()
    clauses = [*(literals(rng, 2) for _ in range(5)), [5, -5]]
    constraints = [constraint(rng), constraint(rng)]
    for each in constraints:
        plain.append(each, is_atmost=True)
        weighted.append(each, is_atmost=True)
    for clause in clauses:
        plain.append(clause)
        weighted.append(clause, weight=2)
    allowed = [model for model in MODELS if allows(constraints, model)]
    cost = min((2 * sum(map(model.isdisjoint, clauses)) for model in allowed), default=None)
    best, decided = solve_maxsat(weighted, jobs=1), solve_sat(plain)
    assert (best.cost, decided.status) == (cost, "sat" if cost == 0 else "unsat")
    assert all(set(result.model) in allowed for result in (best, decided) if result.model)


def test_five_true_of_thirty_doubled_literals_propagate_the_other_twenty_five():
    """2 * (x1 + ... + x30) =< 10, however it is stated."""
    users, plus, by_hand = list(range(1, 31)), CNFPlus(), Gates(30)
    plus.append([users, 10, [2] * 30], is_atmost=True)
    require_sum(by_hand, [(2, x) for x in users], "=<", 10)
    friends = [set(), *(set(users) - {user} for user in users)]
    wishes = WeightedClauses(30, [], [(-x,) for x in users], [2] * 30)
    selectors, weights = with_selectors(wishes)
    cost = Objective.total(selectors, [(weight, -x) for x, weight in weights.items()])
    selectors.add([cost.at_most(10)])
    for clauses in (
        by_hand,
        clauses_from(plus, Deadline()).clauses,
        weighted_from([], None, plus).hard,
        ColourFormula(friends, -1, None, [Row(users, [2] * 30, 10)]).cnf,
        selectors,
    ):
        with Solver(bootstrap_with=clauses) as solver:
            for seed in range(20):
                true = random.Random(seed).sample(users, 5)
                consistent, implied = solver.propagate(true)
                assert consistent
                assert {-x for x in users if x not in true} <= set(implied)


def test_many_weighted_constraints_split_the_allowance_of_clauses(monkeypatch):
    monkeypatch.setenv("HYBRID_MAX_CLAUSES", "400000")
    rng, plus = random.Random(0), CNFPlus()
    for _ in range(12):
        plus.append([list(range(1, 61)), 1500, rng.choices(range(1, 100), k=60)], is_atmost=True)
    assert len(clauses_from(plus, Deadline()).clauses) < 400_000


def test_text_is_not_taken_for_one_variable_in_silence():
    for text in ("p | ~p", "a -> b", "not p"):
        with pytest.warns(hybrid.HybridWarning, match="name of one variable"):
            Formula(text)
