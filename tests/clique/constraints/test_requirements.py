import operator
import random
from decimal import Decimal
from fractions import Fraction
from itertools import combinations

import networkx as nx
import pytest
from support import DATA, run_hybrid

import hybrid

BACKENDS = ["prolog", "sat", "hybrid"]
WAYS = [(backend, shrink) for backend in BACKENDS for shrink in (False, True)]
COMPARISONS = {
    "=<": operator.le,
    ">=": operator.ge,
    "=:=": operator.eq,
    "<": operator.lt,
    ">": operator.gt,
}
OPAQUE = {
    "admissible(G) :- sum_list(G, S), S =< 30.": lambda group: sum(group) <= 30,
    "acceptable(G) :- sum_list(G, S), S mod 3 =\\= 1.": lambda group: sum(group) % 3 != 1,
}


def groups_of(graph):
    return [(), *map(tuple, nx.enumerate_all_cliques(graph))]


def total(people, column, group):
    return sum(Fraction(str(people[user][column])) for user in group)


def random_people(graph, rng, sparse=False):
    """If `sparse`, few have a share: most cost nothing, have no mood, and live nowhere."""
    people = {
        user: {
            "city": rng.choice("abc"),
            "hours": rng.choice([rng.randrange(20), rng.randrange(99) / 10]),
            "cost": rng.randint(1, 20),
            "mood": rng.randint(-30, 30) / 10,
        }
        for user in graph
    }
    for user in rng.sample(list(graph), len(graph) - rng.randint(1, 3)) if sparse else ():
        people[user] |= {"city": None, "cost": 0, "mood": 0}
    return people


def random_expression(people, rng):
    """Its Prolog text, and its value for a group."""
    city, column = rng.choice("abc"), rng.choice(["cost", "mood"])
    text, value = rng.choice(
        [
            (f"sum(X, U, attribute(U, {column}, X))", lambda g: total(people, column, g)),
            (
                "sum(X / 3 - 2, U, attribute(U, cost, X))",
                lambda g: total(people, "cost", g) / 3 - 2 * len(g),
            ),
            (
                f"count(U, attribute(U, city, {city}))",
                lambda g: sum(people[u]["city"] == city for u in g),
            ),
            (
                f"count(U, \\+ attribute(U, city, {city}))",
                lambda g: sum(people[u]["city"] != city for u in g),
            ),
        ]
    )
    factor = rng.choice(["1", "1", "-2", "0.1"])
    return f"{factor} * {text}", lambda group: Fraction(factor) * value(group)


def random_requirement(people, witness, rng):
    """A condition that is close to binding on `witness`."""
    (left, first), (right, second) = random_expression(people, rng), random_expression(people, rng)
    if rng.random() < 0.5:
        right, second = "0", lambda _: 0
    sign = rng.choice(list(COMPARISONS))
    gap = Fraction(first(witness) - second(witness))
    text = f"requirement({left} {sign} {right} + {gap.numerator} / {gap.denominator})."
    return text, lambda group: COMPARISONS[sign](first(group), second(group) + gap)


def random_options(people, rng):
    """Keywords, each with its test of a group."""

    def counts(group):
        cities = {row["city"] for row in people.values()} - {None}
        return [sum(people[u]["city"] == city for u in group) for city in cities]

    most, cost, mood, user = rng.randint(1, 3), rng.randrange(60), rng.randint(-9, 9) / 2, 0
    budget = rng.choice([{"cost": cost}, {"mood": mood}, {"cost": cost, "mood": mood}])
    choices = {
        "at_most": ({"city": most}, lambda g: max(counts(g)) <= most),
        "at_least": ({"city": 1}, lambda g: min(counts(g)) >= 1),
        "budget": (budget, lambda g: all(total(people, c, g) <= budget[c] for c in budget)),
        "include": ([user], lambda g: user in g),
    }
    return {key: choice for key, choice in choices.items() if rng.random() < 0.35}


def ask(graph, size, **options):
    if size is None:
        return hybrid.max_clique(graph, **options)
    return hybrid.find_clique(graph, size, **options)


def check_mix(seed, users, ways, rules=None, sparse=False):
    rng = random.Random(seed)
    graph = nx.gnp_random_graph(users, rng.uniform(0.5, 0.8), seed=seed)
    people, groups = random_people(graph, rng, sparse), groups_of(graph)
    size, weight = rng.choice([None, None, 3, 4]), rng.choice([None, "hours", "hours"])
    chosen = random_options(people, rng)
    options, tests = {k: v for k, (v, _) in chosen.items()}, [t for _, t in chosen.values()]
    if rules:
        witness = rng.choice(groups)
        clauses = dict(random_requirement(people, witness, rng) for _ in range(rng.randint(1, 2)))
        clauses |= {text: test for text, test in OPAQUE.items() if rng.random() < 0.3}
        rules.write_text("\n".join(clauses))
        tests += clauses.values()

    def value(group):
        return total(people, weight, group) if weight else len(group)

    good = {g for g in groups if size in (None, len(g)) and all(test(g) for test in tests)}
    for backend, shrink in ways:
        how = {"people": people, "weight": weight, "rules": rules, **options}
        result = ask(graph, size, backend=backend, shrink=shrink, **how)
        assert bool(result) == bool(good), (seed, backend, shrink)
        assert result.status != "unknown"
        if good:
            assert tuple(sorted(result.members)) in {tuple(sorted(group)) for group in good}
            assert value(result.members) == max(map(value, good)), (seed, backend, shrink)


def test_random_budgets_and_quotas_agree_with_brute_force():
    for seed in range(40):
        check_mix(seed, 16, WAYS)


@pytest.mark.parametrize("seed", range(8))
def test_random_requirements_and_opaque_rules_agree_with_brute_force(seed, tmp_path):
    check_mix(seed, 13, WAYS[seed % 3 :: 3], tmp_path / "rules.pl")


@pytest.mark.filterwarnings("ignore::hybrid.HybridWarning")
def test_sparse_shares_agree_with_brute_force(tmp_path):
    for seed in range(60):
        check_mix(seed, 14, WAYS[1::2] if seed % 4 else WAYS, sparse=True)
    for seed in range(3):
        check_mix(seed, 13, [("hybrid", True)], tmp_path / "rules.pl", sparse=True)


@pytest.mark.parametrize("seed", range(30))
def test_a_quota_that_only_some_fall_under(seed):
    rng, graph = random.Random(seed), nx.gnp_random_graph(30, 0.4, seed=seed)
    cooks, most = set(rng.sample(list(graph), rng.randint(1, 4))), seed % 2
    people = {u: {"role": "cook" if u in cooks else "guide", "hours": u % 7} for u in graph}
    best = max(total(people, "hours", g) for g in groups_of(graph) if len(cooks & {*g}) <= most)
    quota = {"role": {"cook": most}}
    assert hybrid.max_clique(graph, people=people, at_most=quota, weight="hours").weight == best


def test_a_quota_of_none_leaves_the_others():
    people = {"ann": {"role": "cook"}, "bob": {"role": "guide"}}
    result = hybrid.max_clique([("ann", "bob")], people=people, at_most={"role": {"cook": 0}})
    assert result.members == ["bob"]


def test_a_quota_on_a_blank_column_binds_nobody(tmp_path):
    graph, file = nx.gnp_random_graph(30, 0.5, seed=1), tmp_path / "people.csv"
    file.write_text("user,deck,hours\n" + "".join(f"{user},,{user % 7}\n" for user in graph))
    with pytest.warns(hybrid.HybridWarning, match="30 users who have no value"):
        result = hybrid.max_clique(graph, people=file, at_most={"deck": 1}, weight="hours")
    assert result.weight == max(sum(user % 7 for user in group) for group in groups_of(graph))


def with_rules(tmp_path, text, graph, **options):
    (tmp_path / "rules.pl").write_text(text)
    return hybrid.max_clique(graph, rules=tmp_path / "rules.pl", **options)


def test_each_solution_is_a_condition_and_a_repeated_proof_counts_once(tmp_path):
    people = {user: {"city": user % 3, "cost": 0.1 * (1 + user % 2)} for user in range(12)}
    rules = """
        requirement(sum(C, U, (attribute(U, city, City), attribute(U, cost, C))) =< 0.3) :-
            between(0, 2, City).
        requirement(count(U, (member(U, [1, 1, 3, 99]), between(1, 2, _))) =:= 2).
    """
    result = with_rules(tmp_path, rules, nx.complete_graph(12), people=people)
    assert result.size == 6
    assert {1, 3} <= set(result.members)


def test_a_condition_that_is_stated_for_each_user_is_read_once(tmp_path):
    people = {user: {"city": user % 3} for user in range(12)}
    rules = """
        requirement(count(U, V^(lives(U, City), friend(U, V))) =< 2) :- attribute(_, city, City).
        lives(U, City) :-
            attribute(U, city, City), flag(U, Before, Before + 1), must_be(oneof([0]), Before).
    """
    assert with_rules(tmp_path, rules, nx.complete_graph(12), people=people).size == 6


@pytest.mark.parametrize(
    ("condition", "message"),
    [
        ("count(U, U > 1)", "line 2: .* is no comparison"),
        ("count(U, U > 1) =\\= 2", "is no comparison"),
        ("count(U, U > 1) * count(U, U > 2) =< 3", "line 2: .* is not linear"),
        ("max(U, U, true) =< 3", "line 2: .* is not linear"),
        ("count(U, U > 1) =< _", "line 2: .* not sufficiently instantiated"),
        ("count(1, true) =< 3", "must be a variable"),
        ("sum(high, _, true) =< 3", "line 2: .*high"),
        ("sum(inf, _, true) =< 3", "line 2"),
        ("count(U, driver(U)) >= 1", "line 2: Unknown procedure: driver/1"),
        ("count(U, attribute(U, age, 3)) >= 1", "line 2: nobody has the attribute 'age'"),
    ],
)
def test_a_slip_in_a_requirement_is_named(tmp_path, condition, message):
    with pytest.raises(hybrid.InputError, match=message):
        with_rules(tmp_path, f"\nrequirement({condition}).", nx.complete_graph(4))


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        ("requirement(count(_, true) =< 1) :- fail.", "has no solution"),
        ("requirement(count(U, U > 9) =< 1).", "no user has a share in count"),
    ],
)
def test_a_requirement_that_says_nothing_gets_a_note(tmp_path, rules, message):
    with pytest.warns(hybrid.HybridWarning, match=message):
        assert with_rules(tmp_path, rules, nx.complete_graph(4)).size == 4


@pytest.mark.parametrize(("backend", "shrink"), WAYS)
@pytest.mark.parametrize("unit", [10**400, Decimal("1e-30"), Fraction(1, 3), 2**53], ids=type)
def test_a_budget_tells_apart_what_a_float_cannot(backend, shrink, unit):
    tiny = Fraction(unit) / 2**53 if unit == 2**53 else Fraction(unit) / 10**20
    costs = [Fraction(unit), Fraction(unit), Fraction(unit) + tiny]
    people = {user: {"cost": cost} for user, cost in enumerate(costs)}
    weight = {0: 10**30, 1: 10**30 + 1, 2: 10**30 + 2}
    how = {"people": people, "weight": weight, "backend": backend, "shrink": shrink}
    for budget, members in [(2 * costs[0], [0, 1]), (costs[0] + costs[2], [1, 2])]:
        result = hybrid.max_clique(nx.complete_graph(3), budget={"cost": budget}, **how)
        assert (result.members, result.weight) == (members, sum(map(weight.get, members)))


@pytest.mark.parametrize("shrink", [False, True])
def test_a_budget_in_a_large_clique_takes_prolog_few_steps(shrink):
    rng = random.Random(1)
    people = {u: {"hours": rng.randint(1, 40), "cost": rng.randint(1, 100)} for u in range(60)}
    most = [0] * 301
    for row in people.values():
        for left in range(300, row["cost"] - 1, -1):
            most[left] = max(most[left], most[left - row["cost"]] + row["hours"])
    how = {"people": people, "budget": {"cost": 300}, "weight": "hours", "shrink": shrink}
    result = hybrid.max_clique(nx.complete_graph(60), backend="prolog", **how)
    assert (result.status, result.weight) == ("optimal", most[300])
    assert result.stats.get("inferences", 0) < 10_000_000


@pytest.mark.parametrize(
    ("budget", "message"),
    [
        (300, "maps columns to amounts"),
        ({"hours": "lots"}, "expected a number"),
        ({"hours": float("nan")}, "must be a number"),
        ({"city": 3}, "people.csv, line 2: expected a number, but found 'Northwick'"),
    ],
)
def test_a_wrong_budget_is_named(budget, message):
    with pytest.raises(hybrid.InputError, match=message):
        hybrid.max_clique(DATA / "friends.pl", people=DATA / "people.csv", budget=budget)


def test_a_quota_on_amounts_points_to_the_budget(recwarn):
    how = {"people": DATA / "people.csv"}
    hybrid.max_clique(DATA / "friends.pl", at_most={"hours": 1, "city": 20}, **how)
    assert not recwarn
    with pytest.warns(hybrid.HybridWarning, match="--budget hours=12"):
        hybrid.max_clique(DATA / "friends.pl", at_most={"hours": 12}, **how)


def test_the_conflict_that_is_named_is_a_smallest_one():
    named = 0
    for seed in range(80):
        rng = random.Random(seed)
        graph = nx.gnp_random_graph(8, 0.6, seed=seed)
        people, size = random_people(graph, rng), rng.randint(2, 4)
        included, cost = rng.sample(range(8), 2), rng.randrange(10, 40)
        tests = {
            f"a size of {size}": lambda g, size=size: len(g) == size,
            f"a budget of {cost} for cost": lambda g, c=cost, p=people: total(p, "cost", g) <= c,
            "at most 1 of each city": lambda g, p=people: len({p[u]["city"] for u in g}) == len(g),
            **{f"including {user}": lambda g, user=user: user in g for user in included},
        }
        met = [{name for name in tests if tests[name](group)} for group in groups_of(graph)]
        subsets = (set(some) for count in range(6) for some in combinations(tests, count))
        conflicts = [some for some in subsets if not any(some <= each for each in met)]
        how = {"include": included, "budget": {"cost": cost}, "at_most": {"city": 1}}
        conflict = hybrid.find_clique(graph, size, people=people, **how).stats.get("conflict")
        if conflicts:
            named += 1
            assert set(conflict) in conflicts
            assert len(conflict) == len(conflicts[0])
        else:
            assert conflict is None
    assert named > 40


def test_the_command_takes_a_budget_and_names_a_conflict():
    options = ["--people", DATA / "people.csv", "--budget", "hours=7.5", "--at-most", "city=2"]
    out = run_hybrid("clique", DATA / "friends.pl", *options, "--include", "hana").stdout
    assert "cannot hold together: a budget of 7.5 for hours; including hana" in out


@pytest.mark.parametrize("rule", ["admissible", "acceptable"])
def test_an_opaque_budget_gives_a_good_group_early(tmp_path, rule):
    rng = random.Random(2)
    people = {u: {"hours": rng.randint(1, 40), "cost": rng.randint(1, 100)} for u in range(70)}
    graph, how = nx.complete_graph(70), {"people": people, "weight": "hours"}
    best = hybrid.max_clique(graph, budget={"cost": 300}, **how).weight
    body = "aggregate_all(sum(C), (member(U, G), attribute(U, cost, C)), S), S =< 300"

    def stop_when_good(value, _):
        if value >= 0.85 * best:
            raise KeyboardInterrupt

    with pytest.raises(hybrid.Interrupted) as stopped:
        with_rules(
            tmp_path, f"{rule}(G) :- {body}.", graph, progress=stop_when_good, timeout=60, **how
        )
    assert total(people, "cost", stopped.value.result.members) <= 300


@pytest.mark.filterwarnings("error::hybrid.HybridWarning")
def test_a_slow_opaque_rule_points_to_requirements_while_it_runs(tmp_path, monkeypatch):
    monkeypatch.setattr("hybrid.clique.constraints.rules._SLOW_SECONDS", 0.5)
    with pytest.raises(hybrid.HybridWarning, match="requirement/1"):
        with_rules(tmp_path, "acceptable(_) :- fail.", nx.complete_graph(40), timeout=120)


@pytest.mark.parametrize("seed", range(12))
def test_huge_weights_that_differ_in_their_last_digits_are_told_apart(seed):
    rng, graph = random.Random(seed), nx.gnp_random_graph(40, 0.35, seed=seed)
    hours = {user: rng.choice([0, 10**17]) + rng.randrange(40) for user in graph}
    triangles = (group for group in nx.enumerate_all_cliques(graph) if len(group) == 3)
    best = max(sum(map(hours.get, group)) for group in triangles)
    assert hybrid.find_clique(graph, 3, weight=hours).weight == best
