"""Each encoding has exactly the models that brute force finds, in unary, in binary and mixed."""

import itertools
import math
import random
from fractions import Fraction

import pytest

from hybrid.core.session import Session, finish
from hybrid.labeling import circuits
from hybrid.labeling.encoder import Encoder
from hybrid.labeling.problem import Problem
from hybrid.labeling.search import EXHAUSTED, SEARCHING, Search

# With the least, every integer of more than two values is binary; with the most, none is.
SHARES = [8, 30, 100_000]
X, Y, Z, B = (1,), (2,), (3,), (9,)

FUNCTIONS = {
    "*": lambda x, y: x * y,
    "min": min,
    "max": max,
    "//": lambda x, y: math.trunc(Fraction(x, y)),
    "rem": lambda x, y: int(math.fmod(x, y)) if y else None,
    "div": lambda x, y: math.floor(Fraction(x, y)),
    "mod": lambda x, y: x % y,
    "rdiv": Fraction,
    "^": lambda x, y: Fraction(x) ** y if x else int(y == 0),
    "<<": lambda x, y: math.floor(x * Fraction(2) ** y),
    ">>": lambda x, y: math.floor(x / Fraction(2) ** y),
    "/\\": lambda x, y: x & y,
    "\\/": lambda x, y: x | y,
    "xor": lambda x, y: x ^ y,
    "abs": abs,
    "msb": lambda x: len(f"{x:b}") - 1 if x > 0 else None,
    "lsb": lambda x: f"{x:b}"[::-1].index("1") if x > 0 else None,
    "popcount": lambda x: f"{x:b}".count("1") if x >= 0 else None,
}


def models(constraints, domains, share):
    """Each solution's values. A domain of None is left for the encoder to infer."""
    declared = [["in", x, ranges(values)] for x, values in domains.items() if values]
    encoder = Encoder(problem := Problem(declared + constraints), share)
    assert problem.unencoded == []
    list(encoder.encode())
    for circuit in encoder.circuits:
        circuit.number_nodes()
    integers = [encoder.integer(x) for x in domains]
    readers = [x.reader() for x in integers]
    found = []
    with Session(encoder.gates) as session:
        while finish(session.solve()):
            found.append(tuple(read(session.model.holds) for read in readers))
            pairs = zip(integers, found[-1], strict=True)
            encoder.gates.add([literal for x, value in pairs for literal in x.avoiding(value)])
    return sorted(found)


def ranges(values):
    runs = itertools.groupby(enumerate(values), lambda pair: pair[1] - pair[0])
    return [[run[0][1], run[-1][1]] for run in (list(pairs) for _, pairs in runs)]


def domain(rng, most=9):
    low = rng.choice([-9, -4, -1, 0, 1, 6])
    return sorted(rng.sample(range(low, low + most + 2), rng.randint(1, most)))


def brute_force(domains, holds):
    return [row for row in itertools.product(*domains.values()) if holds(*row)]


@pytest.mark.parametrize("share", SHARES)
@pytest.mark.parametrize("name", FUNCTIONS)
def test_functions(name, share):
    rng = random.Random(f"{name}{share}")
    operands = [X] if name in ("abs", "msb", "lsb", "popcount") else [X, Y]
    for turn in range(8):
        domains = {x: domain(rng) for x in operands}
        if name in ("^", "<<", ">>"):
            domains[Y] = sorted(rng.sample(range(-2, 4), rng.randint(1, 4)))
        expected = []
        for row in itertools.product(*domains.values()):
            try:
                value = FUNCTIONS[name](*row)
            except ZeroDivisionError:
                continue
            if value is not None and value == int(value):
                expected.append((*row, value))
        results = domain(rng) if turn % 2 else None
        expected = [row for row in expected if not results or row[-1] in results]
        found = models([["function", name, operands, Z]], {**domains, Z: results}, share)
        assert found == expected, (domains, results)


@pytest.mark.parametrize("share", SHARES)
@pytest.mark.parametrize("relation", ["=", "=<", "\\="])
def test_linear_constraints_plain_and_reified(relation, share):
    rng = random.Random(f"{relation}{share}")
    compare = {"=": int.__eq__, "=<": int.__le__, "\\=": int.__ne__}[relation]
    for turn in range(48):
        count = turn // 2 % 6 + 1
        domains = {(n,): domain(rng, [15, 15, 5, 3, 3, 2][count - 1]) for n in range(count)}
        factors = [rng.choice([-7, -2, -1, -1, 1, 1, 2, 3, 100]) for _ in domains]
        bound = sum(map(lambda a, d: a * rng.choice(d), factors, domains.values())) + turn % 5 // 4
        linear = ["linear", factors, list(domains), relation, bound]
        truths = {
            row: compare(sum(map(int.__mul__, factors, row)), bound)
            for row in itertools.product(*domains.values())
        }
        if turn % 2:
            found = models([["iff", linear, ["true", B]]], {**domains, B: None}, share)
            assert found == [(*row, truth) for row, truth in truths.items()], (linear, domains)
        else:
            expected = [row for row, truth in truths.items() if truth]
            assert models([linear], domains, share) == expected, (linear, domains)


@pytest.mark.parametrize("relation", ["=", "=<"])
def test_sums_of_wide_terms_lose_nothing_to_rounding(relation):
    rng = random.Random(relation)
    for turn in range(12):
        domains = {x: sorted(rng.sample(range(-900, 900), 3)) for x in FIVE}
        factors = [rng.choice([-3, -1, 1, 2]) for _ in FIVE]
        values = [[a * v for v in d] for a, d in zip(factors, domains.values(), strict=True)]
        some = sorted(map(sum, rng.sample(list(itertools.product(*values)), 4)))
        # The wide last term keeps the sum from being unary.
        total = range(some[turn % 2], some[turn % 2 + 2] + 3000)
        constraints = [["in", B, [[total[0], total[-1]]]]]
        constraints.append(["linear", [*factors, -1], [*FIVE, B], relation, 0])
        if relation == "=<":
            constraints.append(["linear", [1], [B], "=<", some[2]])
        allowed = total if relation == "=" else range(-(10**6), some[2] + 1)
        rows = itertools.product(*domains.values())
        expected = [row for row in rows if sum(map(int.__mul__, factors, row)) in allowed]
        assert models(constraints, domains, 100_000) == expected


@pytest.mark.parametrize("share", SHARES)
def test_variables_that_differ_by_a_constant(share):
    rng = random.Random(share)
    for _ in range(60):
        domains = {x: sorted(rng.sample(range(-3, 5), 6)) for x in FIVE[:4]}
        shifts = [(*rng.choices(range(4), k=2), rng.randint(-1, 1)) for _ in range(2)]
        constraints = [["linear", [-1, 1], [(i,), (j,)], "=", c] for i, j, c in shifts]
        constraints.append(["linear", [2, -1, 1, -3], FIVE[:4], "=<", 1])
        expected = brute_force(domains, lambda a, b, c, d: 2 * a - b + c - 3 * d <= 1)
        expected = [row for row in expected if all(row[j] - row[i] == c for i, j, c in shifts)]
        assert models(constraints, domains, share) == expected, (shifts, domains)


def is_circuit(*successors):
    node, seen = 1, set()
    for _ in successors:
        seen.add(node := successors[node - 1])
    return node == 1 and len(seen) == len(successors)


FIVE = [(n,) for n in range(5)]
ROWS = [[1, 2, 3], [2, 2, 5], [4, 1, 1], [5, 5, 9], [3, 4, 4]]
GLOBALS = [
    (["all_different", FIVE], lambda *xs: len(set(xs)) == 5),
    (["circuit", FIVE], is_circuit),
    (
        ["element", FIVE[0], [*FIVE[1:4], 2, 7], FIVE[4]],
        lambda i, *v: [*v[:3], 2, 7][i - 1] == v[3],
    ),
    (["table", FIVE[:3], ROWS], lambda *xs: list(xs[:3]) in ROWS),
    (["not", ["table", FIVE[:3], ROWS]], lambda *xs: list(xs[:3]) not in ROWS),
    (["lex_chain", [FIVE[:2], FIVE[2:4], [FIVE[4], 3]]], lambda *v: v[:2] <= v[2:4] <= (v[4], 3)),
    (
        ["serialized", FIVE[:3], [2, 1, 1]],
        lambda a, b, c, *_: len({a, a + 1, b, c}) == 4,
    ),
]


@pytest.mark.parametrize("share", SHARES)
@pytest.mark.parametrize(("constraint", "holds"), GLOBALS, ids=[each[0][0] for each in GLOBALS])
def test_global_constraints(constraint, holds, share):
    rng = random.Random(share)
    for _ in range(2):
        domains = {x: sorted(rng.sample(range(1, 6), rng.randint(2, 4))) for x in FIVE}
        if constraint[0] == "circuit":
            domains = {x: [node for node in range(1, 6) if node != x[0] + 1] for x in FIVE}
        assert models([constraint], domains, share) == brute_force(domains, holds)


@pytest.mark.parametrize("most_cuts", [0, 1000])
def test_the_search_proposes_every_tour_and_no_subtour(monkeypatch, most_cuts):
    monkeypatch.setattr(circuits, "_MOST_CUTS_PER_NODE", most_cuts)
    domains = {(n,): [after for after in range(1, 7) if after != n] for n in range(1, 7)}
    declared = [["in", x, ranges(values)] for x, values in domains.items()]
    search, found = Search([*declared, ["circuit", list(domains)]], list(domains), []), []
    while (state := search.step()) != EXHAUSTED:
        if state != SEARCHING:
            found.append(tuple(state))
            search.accept()
    search.close()
    assert sorted(found) == brute_force(domains, is_circuit)


def test_a_long_sum_needs_no_deep_recursion():
    xs = [(n,) for n in range(3000)]
    constraints = [*(["in", x, [[0, 1]]] for x in xs), ["linear", [1] * 3000, xs, "=", 2]]
    encoder = Encoder(Problem(constraints))
    list(encoder.encode())
    readers = [encoder.integer(x).reader() for x in xs]
    with Session(encoder.gates) as session:
        assert finish(session.solve())
        assert sum(read(session.model.holds) for read in readers) == 2
