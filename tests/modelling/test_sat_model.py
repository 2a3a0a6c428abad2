import itertools
import random
import warnings

import pytest

from hybrid import HybridWarning, PrologError
from hybrid.encodings import ENCODINGS
from hybrid.engines.sat import SOLVERS

ATOMS = "abcde"


def random_formula(rng, depth):
    """Its text, the atoms in it, and a function from the set of true atoms to its truth."""
    if not depth or rng.random() < 0.15:
        atom = rng.choice(ATOMS)
        return atom, {atom}, lambda true: atom in true
    kind = rng.choice(["-", "list", "and", "or", "implies", "iff", *["count"] * 4])
    count = {"-": 1, "implies": 2, "iff": 2}.get(kind) or rng.choice([0, 1, 2, 3, 3, 4, 5, 6])
    parts = [random_formula(rng, rng.randrange(depth)) for _ in range(count)]
    texts, atoms = [part[0] for part in parts], set().union(*(part[1] for part in parts))
    listed = ", ".join(texts)
    if kind == "count":
        weights = [rng.randint(-3, 5) for _ in parts] if rng.random() < 0.3 else [1] * count
        items = [
            text if w == 1 else f"({w})*({text})" for w, text in zip(weights, texts, strict=True)
        ]
        name, k = rng.choice(["at_most", "at_least", "exactly"]), rng.randint(-1, count + 1)
        text = f"{name}({k}, [{', '.join(items)}])"

        def judge(values):
            total = sum(itertools.compress(weights, values))
            return {"at_most": total <= k, "at_least": total >= k, "exactly": total == k}[name]
    else:
        text, judge = {
            "-": (f"-({listed})", lambda values: not values[0]),
            "list": (f"[{listed}]", any),
            "or": (f"or([{listed}])", any),
            "and": (f"and([{listed}])", all),
            "implies": (f"implies({listed})", lambda values: values[0] <= values[1]),
            "iff": (f"iff({listed})", lambda values: values[0] == values[1]),
        }[kind]
    return text, atoms, lambda true: judge([part[2](true) for part in parts])


def possible_formula(rng):
    """Seldom one that is false by itself, since that hides all the others."""
    while True:
        formula = random_formula(rng, 3)
        if formula[2](rng.sample(ATOMS, rng.randint(0, 5))) or rng.random() < 0.02:
            return formula


class RandomEncoding:
    def __init__(self, rng, hard, soft=0):
        self.hard = [(f"n{rng.randrange(hard)}", possible_formula(rng)) for _ in range(hard)]
        self.soft = [(rng.randint(-2, 9), random_formula(rng, 2)) for _ in range(soft)]
        pairs = [f"{name}-({formula[0]})" for name, formula in self.hard]
        pairs += [f"wish-soft({weight}, {formula[0]})" for weight, formula in self.soft]
        self.text = f"listed([{', '.join(pairs)}])"
        self.atoms = sorted(set().union(*(formula[1] for _, formula in self.hard + self.soft)))

    def models(self, names=None):
        kept = [formula[2] for name, formula in self.hard if names is None or name in names]
        sizes = range(len(self.atoms) + 1)
        subsets = (each for size in sizes for each in itertools.combinations(self.atoms, size))
        return [true for true in subsets if all(holds(true) for holds in kept)]

    def cost(self, true):
        return sum(weight for weight, formula in self.soft if not formula[2](true))


CHOICES = ["", *(f", encoding('{name}')" for name in ENCODINGS)]
CHOICES += [f", solver({name})" for name in SOLVERS]


@pytest.mark.parametrize("choice", CHOICES)
def test_models_projections_and_optima_match_brute_force(prolog, choice):
    rng = random.Random(choice)
    for _ in range(25):
        encoding = RandomEncoding(rng, rng.randint(0, 2), rng.choice([0, 0, 1, 4]))
        shown = rng.choice([ATOMS, rng.sample(ATOMS, rng.randint(0, 3))])
        expected = {}
        for true in sorted(encoding.models(), key=encoding.cost):
            expected.setdefault(tuple(a for a in true if a in shown), encoding.cost(true))
        options = f"[show([{', '.join(shown)}]), cost(Cost){choice}]"
        answers = prolog.all(f"sat_model({encoding.text}, True, {options})")
        found = [(tuple(answer["True"]), answer["Cost"]) for answer in answers]
        assert sorted(found) == sorted(expected.items()), encoding.text
        assert [cost for _, cost in found] == sorted(expected.values()), encoding.text


@pytest.mark.parametrize("name", ENCODINGS)
def test_every_bound_on_distinct_atoms_has_its_count_of_models(prolog, name):
    counts = [1, 5, 10, 10, 5, 1]
    for k in range(6):
        for kind, expected in ("exactly", counts[k]), ("at_most", sum(counts[: k + 1])):
            for sign, count in ("", expected), ("-", 32 - expected):
                goal = f"sat_model(listed([n-({sign}{kind}({k}, [a,b,c,d,e]))]), _, [encoding(E)])"
                assert len(prolog.all(goal, E=name)) == count


def test_conflicts_are_minimal(prolog):
    rng, conflicts = random.Random(1), 0
    for _ in range(60):
        encoding = RandomEncoding(rng, rng.randint(1, 12), rng.randint(0, 1))
        answers = prolog.all(f"sat_conflict({encoding.text}, Names)")
        assert len(answers) == (not encoding.models()), encoding.text
        for names in (answer["Names"] for answer in answers):
            conflicts += len(names) > 1
            assert names == sorted(set(names)) and not encoding.models(names), encoding.text
            assert all(encoding.models(set(names) - {name}) for name in names), encoding.text
    assert conflicts > 10


@pytest.mark.parametrize(
    ("constraint", "cause"),
    [
        ("[a, -in(_)]", "a variable is unbound in -in(_)"),
        ("_", "a variable is unbound in _"),
        ("at_most(k, [a])", "the bound k is not an integer"),
        ("at_most(3-1, [a])", "the bound 3-1 is not an integer"),
        ("[exactly(1, [w*a])]", "the weight w is not an integer"),
        ("soft(0.5, a)", "the weight 0.5 is not an integer"),
        ("exactly(1, a)", "a is not a list"),
        ("[a|b]", "[a|b] is not a list"),
        ("and([soft(1, a)])", "soft/2 belongs at the top"),
        ("[a, soft(1, a)]", "soft/2 belongs at the top"),
        ("[\\+ a]", "write -a"),
        ("[2*a]", "2*a has a weight outside"),
    ],
)
@pytest.mark.parametrize("predicate", ["sat_model", "sat_conflict"])
def test_a_mistake_names_its_constraint(prolog, predicate, constraint, cause):
    with pytest.raises(PrologError, match=r"constraint rule\(7\): ") as caught:
        prolog.once(f"{predicate}(listed([fine-[a], rule(7)-({constraint})]), _)")
    assert cause in str(caught.value)


@pytest.mark.parametrize(
    ("option", "cause"),
    [("solver(x)", "cadical"), ("encoding(x)", "ladder"), ("shown([])", "sat_model_option")],
)
def test_a_wrong_option_is_refused(prolog, option, cause):
    with pytest.raises(PrologError, match=cause) as caught:
        prolog.once(f"sat_model(listed([]), _, [{option}])")
    assert "Traceback" not in str(caught.value)


def test_any_ground_term_is_an_atom_and_negative_numbers_negate(prolog):
    goal = 'sat_model(listed([n-and([x-1-2, "s", 3, -4, f([a]), 1.5]), m-[4, -3, 5]]), _T)'
    assert prolog.all(goal + ', _T == [1.5, 3, 5, "s", f([a]), x-1-2]') == [{}]


@pytest.mark.parametrize("form", ["not(X)", "or(X, b)", "and(X, b)", "(X ; b)", "-x-X-1"])
def test_an_atom_that_looks_like_a_formula_gets_one_warning(prolog, form):
    one, two = (form.replace("X", name) for name in "pq")
    with pytest.warns(HybridWarning, match="is taken for an atom") as caught:
        assert len(prolog.all(f"sat_model(listed([n-[{one}, {two}]]), _)")) == 3
    assert len(caught) == 1


@pytest.mark.parametrize(
    ("form", "meant"),
    [
        ("exacly(1, [X])", "exactly"),
        ("exact(1, [X])", "exactly"),
        ("exactly([X])", "exactly"),
        ("atmost(1, [X])", "at_most"),
        ("at_most_one([X])", "at_most"),
        ("at_leats([X], 1)", "at_least"),
        ("imply(X, b)", "implies"),
        ("(X -> b)", "implies"),
        ("if(X, b)", "iff"),
        ("adn([X])", "and"),
        ("or(X, b, c)", "or"),
        ("soft([X])", "soft"),
        ("(~(X))", "-F"),
    ],
)
def test_a_misspelt_formula_gets_one_warning_with_the_real_name(prolog, form, meant):
    one, two = (form.replace("X", name) for name in "pq")
    with pytest.warns(HybridWarning, match=rf"constraint n\(1\): .* write {meant}") as caught:
        prolog.once(f"sat_model(listed([m-[a], n(1)-{one}, n(2)-{two}]), _)")
    assert len(caught) == 1


def test_honest_atoms_and_namesakes_get_no_warning(prolog):
    atoms = "path(1, [a]), hand([a]), diff(a, b), sort(1, [a]), at_host(1, a), soft(bed), '1'(a)"
    prolog.consult(
        text=f"""honest(N, [first(T)]) :- sat_model(honest(N), T).
        honest(_, n, [{atoms}]).
        given([a, b]).
        given(n, Clause) :- given(Clause)."""
    )
    with warnings.catch_warnings(action="error"):
        assert prolog.once("honest(1, _), sat_model(given, _)") == {}


def test_a_constraint_without_a_name_gets_a_warning(prolog):
    prolog.consult(text="forgot(N, one, [x(N)]).\nforgot(N, [-x(N)]).")
    with pytest.warns(HybridWarning, match="forgot/2 is no part of the encoding forgot/3"):
        prolog.once("sat_model(forgot(1), _)")


def test_an_encodings_name_needs_no_quotes(prolog):
    encoding = "listed([n-exactly(2, [a, b, c, d])])"
    assert len(prolog.all(f"sat_model({encoding}, _, [encoding(k-modulo-totalizer)])")) == 6


def test_a_formula_may_be_nested_very_deeply(prolog):
    prolog.consult(text="parity(0, a) :- !.\nparity(N, iff(b, F)) :- M is N-1, parity(M, F).")
    assert prolog.all("parity(5000, _F), sat_model(listed([n-_F, m-(-b)]), T)") == [{"T": ["a"]}]


def test_searches_nest(prolog):
    goal = "sat_model(listed([n-[a, b]]), _X), sat_model(listed([n-[c, d]]), _Y)"
    assert len(prolog.all(goal)) == 9


@pytest.mark.parametrize("solver", SOLVERS)
def test_opposite_wishes_cost_the_lesser_weight(prolog, solver):
    encoding = "listed([n-soft(5, a), n-soft(2, -a), n-soft(1, b), n-soft(4, -b)])"
    answer = prolog.once(f"sat_model({encoding}, True, [solver({solver}), cost(Cost)])")
    assert answer == {"True": ["a"], "Cost": 3}
