"""Amounts that are narrow, huge or very fine."""

import math
import random
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction
from itertools import combinations, product

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import hybrid
from hybrid.clique.constraints.weights import Weights
from hybrid.clique.native.weights import common_factor, machine_weights

PAIR = [(0, 1)]


@pytest.mark.parametrize("dtype", ["float16", "float32", "Float32", "category", "longdouble"])
def test_a_float_in_a_frame_is_the_decimal_that_it_prints_as(dtype):
    costs = pd.Series([0.1, 0.2, None], dtype="float32" if dtype == "category" else float)
    people = pd.DataFrame({"user": [0, 1, 2], "cost": costs.astype(dtype)})
    assert hybrid.find_clique(PAIR, 2, people=people, budget={"cost": 0.3}).status == "found"
    assert hybrid.find_clique(PAIR, 2, people=people, budget={"cost": 0.29999}).status == "none"
    assert hybrid.max_clique(PAIR, people=people, weight="cost").weight == 0.3
    assert hybrid.max_clique(PAIR, weight=people["cost"]).weight == 0.3
    assert hybrid.max_clique(PAIR, people=people, at_most={"cost": {0.1: 0}}).members == [1]


@pytest.mark.parametrize("narrow", [np.float16, np.float32])
def test_a_narrow_scalar_is_the_decimal_that_it_prints_as(narrow):
    costs, graph = {0: narrow(0.1), 1: narrow(0.2)}, nx.Graph(PAIR)
    nx.set_node_attributes(graph, costs, "weight")
    assert hybrid.max_clique(PAIR, weight=costs).weight == 0.3
    for given in (graph, hybrid.as_graph(graph)):
        assert hybrid.max_clique(given, weight=True).weight == 0.3
        assert hybrid.find_clique(given, 2, budget={"weight": 0.3}).status == "found"
    people = {0: {"cost": 0.4}, 1: {"cost": 0.5}}
    assert hybrid.find_clique(PAIR, 2, people=people, budget={"cost": narrow(0.9)})


@pytest.mark.parametrize(
    ("huge", "on_executor"),
    [({0: 10**21}, False), ({0: 10**40, 5: 10**25}, False), ({0: 10**40, 5: 10**21}, True)],
)
def test_a_huge_weight_does_not_stall_the_default(huge, on_executor):
    graph = nx.gnp_random_graph(70, 0.9, 1)
    small = {user: user * 37 % 100 + 1 for user in graph} | dict.fromkeys(huge, 0)
    rest = hybrid.max_clique(graph, weight=small, include=huge, backend="native").weight
    with ThreadPoolExecutor(1) as executor:
        how = {"executor": executor} if on_executor else {}
        result = hybrid.max_clique(graph, weight=small | huge, timeout=120, **how)
    assert (result.status, result.weight) == ("optimal", sum(huge.values()) + rest)


@pytest.mark.parametrize("backend", ["native", "hybrid"])
def test_a_huge_weight_does_not_stall_a_search_for_one_size(backend):
    graph, small = nx.gnp_random_graph(100, 0.9, 1), {user: user % 50 for user in range(100)}
    rest = hybrid.find_clique(graph, 12, weight=small, include=[0]).weight
    result = hybrid.find_clique(graph, 12, weight=small | {0: 10**21}, backend=backend, timeout=120)
    assert (result.status, result.weight) == ("optimal", 10**21 + rest)


def test_machine_weights_lose_no_better_group_and_beside_giants_are_exact():
    rng, exact = random.Random(1), 0
    for _ in range(100):
        giant = rng.randrange(10**18, 10**21)
        weights = np.array(
            [rng.choice([0, 0, 1, 2]) * giant + rng.randrange(9) for _ in range(6)], object
        )
        machine, groups = machine_weights(weights, 3), [*map(list, combinations(range(6), 3))]
        exact += machine.giant > 1
        for group, other in product(groups, groups[:5]):
            value, rough = weights[group].sum(), int(machine.multiples[group].sum())
            cutoff = weights[other].sum() + rng.choice([-1, 0, 1000, -1000])
            assert machine.bound(rough) >= value
            if value > cutoff or machine.giant > 1:
                assert (rough > machine.cutoff(cutoff)) == (value > cutoff)
    assert exact > 30


def test_many_different_fractions_are_added_exactly():
    graph = nx.gnm_random_graph(10_000, 50_000, 1)
    weights = {user: Fraction(1, user + 1) for user in graph}
    best = max(sum(map(weights.get, group)) for group in nx.find_cliques(graph))
    assert hybrid.max_clique(graph, weight=weights).weight == best


def test_a_total_is_a_decimal_just_when_it_ends():
    for twos, fives, rest in np.ndindex(40, 40, 2):
        scale = 2**twos * 5**fives * 3**rest * 10
        units = 10**400 * 3 + 1
        shown = Weights(np.zeros(0), scale).shown(units)
        assert Fraction(shown) == Fraction(units, scale)
        assert type(shown) is (Fraction if rest else Decimal)


def test_a_common_factor_is_found_whenever_it_makes_the_numbers_short():
    rng = random.Random(1)
    for _ in range(200):
        factor = rng.randrange(1, 10 ** rng.randint(1, 50))
        numbers = [factor * rng.randint(-(2**61), 2**61) for _ in range(rng.randrange(4))]
        assert common_factor(np.array(numbers, object)) == (math.gcd(*numbers) or 1)
