"""Random sequences of calls on one session, against the list of all assignments."""

import itertools
import math
import operator
import random

import pytest

from hybrid.core.gates import FALSE, TRUE, Gates
from hybrid.core.linear import require_sum
from hybrid.core.minimising import Minimiser, Objective, least
from hybrid.core.session import Session, finish
from hybrid.encodings import ENCODINGS
from hybrid.engines.sat import SOLVERS

N = 7
RELATIONS = {"=<": operator.le, "=": operator.eq, "\\=": operator.ne}
GENERAL = [name for name, each in ENCODINGS.items() if each.largest_k is None]


class Trial:
    """Each method makes one call, and checks it. A row is the set of its true literals."""

    def __init__(self, rng, session):
        self.rng, self.session, self.gates = rng, session, session.formula
        self.rows = [{TRUE, *row} for row in itertools.product(*((v, -v) for v in range(1, N + 1)))]

    def literals(self, count):
        choices = [*range(-N, 0), *range(1, N + 1)] * 3 + [TRUE, FALSE]
        return self.rng.choices(choices, k=count)

    def terms(self):
        weights = self.rng.choice([[1], [2], [1, -1], [1, 2, 3, -5], [7, 1000, -(10**21)]])
        return [(self.rng.choice(weights), x) for x in self.literals(self.rng.randint(0, 7))]

    def meeting(self, assumptions):
        return [row for row in self.rows if row.issuperset(assumptions)]

    def row(self, model):
        return {TRUE, *(v if model.holds(v) else -v for v in range(1, N + 1))}

    def clause(self):
        clause = self.literals(3)
        self.gates.add(clause)
        self.rows = [row for row in self.rows if row.intersection(clause)]

    def constraint(self):
        terms, relation = self.terms(), self.rng.choice(list(RELATIONS))
        bound = sum(weight for weight, _ in terms if self.rng.random() < 0.6)
        [when] = self.literals(1)
        require_sum(self.gates, terms, relation, bound, when, self.rng.choice([None, *GENERAL]))
        holds = RELATIONS[relation]
        self.rows = [r for r in self.rows if when not in r or holds(total(terms, r), bound)]

    def solve(self):
        assumptions = self.literals(self.rng.randint(0, 6))
        if finish(self.session.solve(assumptions)):
            assert self.row(self.session.model) in self.meeting(assumptions)
            return
        core = set(finish(self.session.minimal_core()))
        assert core <= set(assumptions) and not self.meeting(core)
        assert all(self.meeting(core - {literal}) for literal in core)

    def enumerate(self):
        assumptions, shown = self.literals(3), self.rng.sample(range(1, N + 1), 3)
        projections = {tuple(v in row for v in shown) for row in self.meeting(assumptions)}
        guard = self.gates.new_variable()
        models = self.session.models(
            lambda model: [-guard, *(-v if model.holds(v) else v for v in shown)],
            [guard, *assumptions],
        )
        found = [tuple(map(model.holds, shown)) for model in models if model is not None]
        assert sorted(found) == sorted(projections)

    def minimise(self):
        terms, assumptions = self.terms(), self.literals(1)
        objective = Objective.total(self.gates, terms)
        if finish(self.session.solve(assumptions)):
            best = finish(least(self.session, objective, assumptions))
            assert best == min(total(terms, row) for row in self.meeting(assumptions))
            assert best == total(terms, self.row(self.session.model))


def total(terms, row):
    return sum(weight for weight, literal in terms if literal in row)


@pytest.mark.parametrize("solver", SOLVERS)
def test_random_calls_agree_with_brute_force(solver):
    calls = [Trial.clause, Trial.constraint, Trial.solve, Trial.enumerate, Trial.minimise]
    for seed in range(8):
        rng = random.Random(f"{solver}{seed}")
        with Session(Gates(N, rng.choice([8, 30, 100_000])), solver) as session:
            trial = Trial(rng, session)
            for call in rng.choices(calls, [1, 3, 3, 1, 1], k=20):
                call(trial)


def test_a_budget_of_conflicts_runs_out_and_the_session_goes_on():
    gates = Gates()
    pigeons = [gates.new_variables(6) for _ in range(7)]
    gates.extend(pigeons)
    for hole in zip(*pigeons, strict=True):
        require_sum(gates, [(1, x) for x in hole], "=<", 1, encoding="pairwise")
    with Session(gates) as session:
        assert finish(session.solve(conflicts=10)) is None
        assert finish(session.solve()) is False


def test_a_minimisers_caller_may_refuse_every_model():
    gates, refused = Gates(11), 0
    cost = Objective.total(gates, [(1, variable) for variable in range(1, 12)])
    with Session(gates) as session:
        minimiser = Minimiser(session, cost, neighbourhoods=[lambda *_: []])
        for model in minimiser.run():
            if model:
                refused += 1
                gates.add(-literal for literal in model[:11])
                minimiser.cutoff = math.inf
            elif minimiser.bound == math.inf:
                break
    assert refused == 2**11
