"""The prover's statuses, against oracles that know nothing of resolution."""

import itertools
import random

import pytest
from support import DATA, corpus_answers

from hybrid import InputError
from hybrid.deadline import Deadline
from hybrid.engines import workers
from hybrid.logic import prove, solve_sat
from hybrid.logic.prover.attempt import attempt
from hybrid.logic.prover.problem import read_problem
from hybrid.logic.prover.strategies import BACKENDS, STRATEGIES

CONNECTIVES = {
    "&": lambda a, b: a and b,
    "|": lambda a, b: a or b,
    "=>": lambda a, b: b or not a,
    "<=": lambda a, b: a or not b,
    "<=>": lambda a, b: a == b,
    "<~>": lambda a, b: a != b,
    "~|": lambda a, b: not (a or b),
    "~&": lambda a, b: not (a and b),
}
COMPLETE = [name for name in STRATEGIES if name not in ("set-of-support", "relevant")]
GROUP = """
    cnf(identity, axiom, times(one, X) = X).
    cnf(inverse, axiom, times(inverse(X), X) = one).
    cnf(associative, axiom, times(times(X, Y), Z) = times(X, times(Y, Z))).
    fof(commutative, conjecture, ![X, Y]: times(X, Y) = times(Y, X)).
"""
ENDLESS = """
    cnf(detach, axiom, ~holds(implies(X, Y)) | ~holds(X) | holds(Y)).
    cnf(k, axiom, holds(implies(X, implies(Y, X)))).
    cnf(s, axiom, holds(implies(implies(X, implies(Y, Z)), implies(implies(X, Y), implies(X, Z))))).
    cnf(goal, negated_conjecture, ~holds(anything)).
"""


def ending(problem, strategy, budget=300_000):
    """How one strategy ends. The budget is in inferences, so a loaded machine changes nothing."""
    inputs = read_problem(problem, Deadline())
    options = STRATEGIES[strategy] | {"budget": budget}
    return workers.call("prolog", attempt, inputs, options, deadline=Deadline()).ending


def random_formula(rng, depth, atom, bound=None):
    """Its text, and a function that evaluates it in a world. `bound` allows quantifiers."""
    if depth == 0:
        return atom(bound)
    if bound is not None and rng.random() < 0.45:
        variable, (mark, combine) = rng.choice("XY"), rng.choice([("!", all), ("?", any)])
        text, holds = random_formula(rng, depth - 1, atom, [*bound, variable])
        return f"{mark}[{variable}]: {text}", lambda world: combine(
            holds(world | {variable: element}) for element in world["domain"]
        )
    mark = rng.choice(list(CONNECTIVES))
    (left, f), (right, g) = (random_formula(rng, depth - 1, atom, bound) for _ in "lr")
    return f"({left} {mark} {right})", lambda world: CONNECTIVES[mark](f(world), g(world))


@pytest.mark.parametrize("backend", ["portfolio", "resolution", "ordered", "superposition"])
def test_random_clauses_agree_with_the_sat_solver(backend):
    rng, seen = random.Random(backend), set()
    for _ in range(30):
        clauses = [
            [rng.choice([v, -v]) for v in rng.sample(range(1, 7), 3)]
            for _ in range(rng.randint(15, 40))
        ]
        literals = ([f"~p{-v}" if v < 0 else f"p{v}" for v in clause] for clause in clauses)
        text = "".join(f"cnf(c, axiom, {' | '.join(each)})." for each in literals)
        expected = {"sat": "Satisfiable", "unsat": "Unsatisfiable"}[solve_sat(clauses).status]
        assert prove(text, backend=backend).status == expected, text
        seen.add(expected)
    assert len(seen) == 2


def test_random_formulas_agree_with_their_truth_tables():
    rng, seen = random.Random(1), set()

    def atom(_):
        name = rng.choice(["p", "p", "q", "q", "r", "$true", "$false"])
        return name, lambda world: world[name]

    worlds = [
        {"p": p, "q": q, "r": r, "$true": True, "$false": False}
        for p, q, r in itertools.product([False, True], repeat=3)
    ]
    for _ in range(100):
        (axiom, assumed), (goal, holds) = (random_formula(rng, depth, atom) for depth in (3, 4))
        follows = all(holds(world) for world in worlds if assumed(world))
        text = f"fof(a, axiom, {axiom}). fof(g, conjecture, {goal})."
        assert prove(text).status == ("Theorem" if follows else "CounterSatisfiable"), text
        seen.add(follows)
    assert len(seen) == 2


def small_worlds():
    """Every meaning of p/1, r/2, f/1, a and b in a domain of one or two elements."""
    for domain in (range(1), range(2)):
        pairs = list(itertools.product(domain, repeat=2))
        for p, r, f, (a, b) in itertools.product(
            itertools.product([False, True], repeat=len(domain)),
            itertools.product([False, True], repeat=len(pairs)),
            itertools.product(domain, repeat=len(domain)),
            pairs,
        ):
            relation = dict(zip(pairs, r, strict=True))
            yield {"domain": domain, "p": p, "r": relation, "f": f, "a": a, "b": b}


@pytest.mark.parametrize("strategy", COMPLETE)
def test_first_order_formulas_over_two_elements_agree_with_every_world(strategy):
    rng, worlds, endings = random.Random(strategy), list(small_worlds()), []

    def term(bound):
        name = rng.choice([*bound, *bound, "a", "b"])
        if rng.random() < 0.2:
            return f"f({name})", lambda world: world["f"][world[name]]
        return name, lambda world: world[name]

    def atom(bound):
        (s, left), (t, right) = term(bound), term(bound)
        return rng.choice(
            [
                (f"p({s})", lambda world: world["p"][left(world)]),
                (f"r({s}, {t})", lambda world: world["r"][left(world), right(world)]),
                (f"{s} = {t}", lambda world: left(world) == right(world)),
            ]
        )

    closed = [world for world in worlds if {world["a"], world["b"]} == set(world["domain"])]
    for _ in range(20):
        formulas = [random_formula(rng, 3, atom, []) for _ in range(4)]
        text = "fof(two, axiom, ![X]: (X = a | X = b))." + "".join(
            f"fof(f, axiom, {formula})." for formula, _ in formulas
        )
        has_model = any(all(holds(world) for _, holds in formulas) for world in closed)
        endings.append(ending(text, strategy, 100_000))
        assert endings[-1] in ("saturated" if has_model else "refuted", "over_budget"), text
    assert "refuted" in endings


@pytest.mark.parametrize("backend", BACKENDS)
def test_the_messi_sample_takes_four_resolution_steps(backend):
    result = prove(DATA / "messi.p", backend=backend)
    assert (result.status, result.proof[-1].formula) == ("Theorem", "$false")
    derived = [step.rule for step in result.proof if len(step.parents) == 2]
    assert derived == ["resolution"] * 4


@pytest.mark.parametrize(
    ("text", "status"),
    [
        pytest.param(
            "fof(g, conjecture, (![X]: ?[Y]: r(X, Y)) => ?[Y]: ![X]: r(X, Y)).",
            "CounterSatisfiable",
            id="the occurs check",
        ),
        pytest.param(
            "cnf(a, axiom, p(X) | p(Y)). cnf(b, axiom, ~p(X) | ~p(Y)).",
            "Unsatisfiable",
            id="factoring",
        ),
        pytest.param(
            "fof(a, axiom, p & ~p). fof(g, conjecture, q).", "Theorem", id="contradictory axioms"
        ),
        pytest.param(
            "fof(a, axiom, p). fof(g, conjecture, p). fof(h, conjecture, q).",
            "CounterSatisfiable",
            id="every conjecture must follow",
        ),
        pytest.param(
            "fof(a, axiom, p & q). fof(g, conjecture, p). fof(h, conjecture, q).",
            "Theorem",
            id="two conjectures",
        ),
        pytest.param(
            "cnf(a, axiom, p(a)). cnf(g, conjecture, p(X)).",
            "CounterSatisfiable",
            id="a conjectured clause is universal",
        ),
        pytest.param(
            "fof(a, axiom, ?[X]: p(X)). fof(g, conjecture, p(sk1)).",
            "CounterSatisfiable",
            id="Skolem symbols are new",
        ),
        pytest.param(
            "fof(a, axiom, a = b & a). fof(g, conjecture, b).",
            "CounterSatisfiable",
            id="a predicate is not the function of its name",
        ),
        pytest.param('fof(g, conjecture, "a" != "b" & 1 != 2).', "Theorem", id="distinct objects"),
        pytest.param("fof(g, conjecture, 2 = 4/2 & +2 = 2.0).", "Theorem", id="equal numbers"),
        pytest.param("fof(g, conjecture, 'a' != 'b').", "CounterSatisfiable", id="quoted names"),
        pytest.param("fof(g, conjecture, $false).", "CounterSatisfiable", id="false conjecture"),
        pytest.param("cnf(a, axiom, $false).", "Unsatisfiable", id="false axiom"),
        pytest.param(
            "fof(a, axiom, halt & '$VAR'(true) & ','(none, '[]')). fof(g, conjecture, halt).",
            "Theorem",
            id="Prolog's own names are only data",
        ),
    ],
)
def test_known_traps(text, status):
    assert prove(text).status == status


def test_groups_of_order_two_commute_and_others_need_not():
    assert prove(GROUP + "cnf(two, axiom, times(X, X) = one).").status == "Theorem"
    assert prove(GROUP).status == "CounterSatisfiable"


def test_definitions_keep_a_chain_of_equivalences_small():
    chain = "p0"
    for n in range(1, 40):
        chain = f"(p{n} <=> {chain})"
    result = prove(f"fof(a, axiom, {chain}). fof(g, conjecture, q | ~q).")
    assert result.status == "Theorem"
    assert result.stats["clauses"] < 500


def test_splitting_gives_a_proof_that_the_checker_accepts():
    text = "cnf(a, axiom, p(X) | q(Y)). cnf(b, axiom, ~p(a) | ~p(b)). cnf(c, axiom, ~q(a) | ~q(b))."
    inputs = read_problem(text, Deadline())
    report = workers.call("prolog", attempt, inputs, STRATEGIES["splitting"], deadline=Deadline())
    assert "splitting" in [step.rule for step in report.proof]


def test_a_strategy_that_leaves_something_out_never_claims_a_model():
    text = "fof(a, axiom, p | r). fof(b, axiom, ~p | r). fof(c, axiom, ~r | s). "
    text += "fof(d, axiom, t). fof(g, conjecture, q)."
    assert prove(text, backend="set-of-support").status == "GaveUp"
    assert ending(text, "relevant") == "exhausted"
    assert prove(text).status == "CounterSatisfiable"


def test_an_endless_search_times_out_and_the_next_call_works():
    result = prove(ENDLESS, timeout=1.5, jobs=2)
    assert (result.status, result.proof, bool(result)) == ("Timeout", None, False)
    assert prove(DATA / "messi.p")


def test_too_many_clauses_is_giving_up(monkeypatch):
    monkeypatch.setenv("HYBRID_MAX_CLAUSES", "100")
    assert prove(ENDLESS).status == "GaveUp"


def test_an_unknown_backend_is_refused_with_the_choices():
    with pytest.raises(InputError, match="set-of-support"):
        prove(DATA / "messi.p", backend="tableau")


@pytest.mark.parametrize("strategy", ["superposition", "ordered", "splitting"])
def test_no_corpus_problem_gets_a_wrong_status(corpus, strategy):
    solved = 0
    for file, answer in corpus_answers("prove"):
        right = "saturated" if answer in ("Satisfiable", "CounterSatisfiable") else "refuted"
        ended = ending(corpus / file, strategy)
        assert ended in (right, "over_budget"), file
        solved += ended == right
    assert solved >= 80


def test_a_hash_starts_a_comment_outside_quotes(tmp_path):
    text = "# Owls.\nfof(one, axiom, owl('#1')). # The only one.\nfof(goal, conjecture, owl('#1'))."
    (file := tmp_path / "owls.p").write_text(text)
    assert prove(file, timeout=20).status == "Theorem"
