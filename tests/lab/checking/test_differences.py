"""Telling two encodings apart on the atoms that they share."""

import itertools
import random

import numpy as np
import pytest

from hybrid.lab.checking.differences import difference, least_cost
from hybrid.lab.checking.skolem import components
from hybrid.modelling.constraints import Constraints

SHARED = ["a", "b", "c"]


def encoding(items, size, atoms):
    data = Constraints()
    data.extend([x for piece in items for x in [*piece, 0]], size)
    places = range(len(items))
    data.describe([(a, n) for n, a in enumerate(atoms, 1)], [*map(str, places)], [*places])
    return data


def random_encoding(chance):
    atoms = SHARED + [f"y{chance.random()}" for _ in range(chance.randint(0, 4))]
    items, size = [], len(atoms)

    def literals():
        return [
            chance.choice([1, -1]) * chance.randint(1, size) for _ in range(chance.randint(2, 3))
        ]

    def formula(role):
        kind, parts = chance.choice(["and", "iff", "at_most", "at_least", "exactly"]), literals()
        if kind in ("and", "iff"):
            return [(role, kind, parts[:2], [], 0)]
        return [
            (role, kind, parts, [chance.choice([1, 1, 2, -1]) for _ in parts], chance.randint(0, 2))
        ]

    for _ in range(chance.randint(0, 2)):
        items.append(formula(size + 1))
        size += 1
    items += [
        literals() if chance.random() < 0.7 else formula("hard")
        for _ in range(chance.randint(1, 5))
    ]
    items += [[("soft", chance.randint(1, 4), literals()[0])] for _ in range(2)]
    return encoding(items, size, atoms)


def models(data):
    for bits in itertools.product([False, True], repeat=len(data.atoms)):
        truth = data.truth(np.array([False, *bits] + [False] * data.size))
        if not data.broken(truth):
            yield tuple(itertools.compress(SHARED, bits)), data.cost(truth)


def test_random_encodings_differ_exactly_when_brute_force_says_so():
    chance, equal = random.Random(0), 0
    for _ in range(400):
        own, reference = random_encoding(chance), random_encoding(chance)
        mine, theirs = ({true for true, _ in models(each)} for each in (own, reference))
        both_ways = chance.random() < 0.3
        found = difference(own, reference, SHARED, False, both_ways)
        assert bool(found) == bool(mine ^ theirs if both_ways else mine - theirs)
        if found:
            assert tuple(found.true) in (theirs - mine if found.lost else mine - theirs)
            assert found.names
        equal += not found
        assert not difference(own, own, SHARED, False, True)
        best = least_cost(own, SHARED)
        assert (best and best[0]) == min((cost for _, cost in models(own)), default=None)
    assert 50 < equal < 350


@pytest.mark.parametrize("defined", [False, True])
def test_a_counter_needs_no_guess_in_whatever_order_it_is_written(defined):
    count, most = 12, 4
    cells = list(itertools.product(range(1, count + 1), range(1, most + 2)))
    random.Random(0).shuffle(cells)
    s = {cell: number for number, cell in enumerate(cells, count + 1)}
    clauses = [[-s[count, most + 1]]]
    for i, j in cells:
        same, fewer = [s[i - 1, j]] if i > 1 else [], s.get((i - 1, j - 1))
        clauses += [[-x, s[i, j]] for x in same]
        clauses += [[-i, s[i, j]]] if j == 1 else [[-i, -fewer, s[i, j]]] if fewer else []
        if defined:
            clauses += [[-s[i, j], *same, i]] + [[-s[i, j], *same, *filter(None, [fewer])]] * (
                j > 1
            )
    atoms = [f"x{number}" for number in range(count + len(cells))]
    counter = encoding(clauses, len(atoms), atoms)
    assert all(each.exact for each in components(counter, range(1, count + 1)))
    for bound in most, most + 1:
        piece = "hard", "at_most", [*range(1, count + 1)], [1] * count, bound
        found = difference(
            counter, encoding([[piece]], count, atoms[:count]), atoms[:count], False, True
        )
        assert (found and len(found.true)) == (None if bound == most else bound)
