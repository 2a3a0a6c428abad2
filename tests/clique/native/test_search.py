"""The compiled search beside networkx, with and without vector instructions."""

import random

import networkx as nx
import pytest
from graphs import hard_graph, is_clique

import hybrid
from hybrid.clique.native.search import Search
from hybrid.clique.native.small import best_clique
from hybrid.deadline import Deadline

pytestmark = pytest.mark.usefixtures("instructions")


def rows_of(graph):
    return [sum(2 << friend for friend in graph[user]) for user in range(len(graph))]


def heaviest(graph, weights):
    graph = graph.subgraph(user for user in graph if weights[user] > 0).copy()
    nx.set_node_attributes(graph, dict(enumerate(weights)), "weight")
    return nx.max_weight_clique(graph)[1]


def random_graph(rng):
    users, density = rng.choice([(0, 0), (9, 0.5), (30, 0.9), (45, 0.7), (70, 0.4), (140, 0.15)])
    return nx.gnp_random_graph(users, density, seed=rng.randrange(10**6))


def joined(parts):
    """Everyone knows all of the other parts, shuffled. The clique numbers add up."""
    graph = nx.complement(nx.disjoint_union_all(map(nx.complement, parts)))
    return nx.relabel_nodes(
        graph, dict(enumerate(random.Random(0).sample(list(graph), len(graph))))
    )


@pytest.mark.parametrize(
    "weigh",
    [
        None,
        lambda rng: rng.randint(1, 200),
        lambda rng: rng.randint(-3, 3),
        lambda rng: 10**30 + rng.randint(0, 9),
    ],
    ids=["plain", "weighted", "signed", "huge"],
)
def test_finds_the_best_clique_above_a_cutoff(weigh):
    rng = random.Random(1)
    for _ in range(30):
        graph = random_graph(rng)
        weights = weigh and [weigh(rng) for _ in graph]
        units = weights or [1] * len(graph)
        value = heaviest(graph, units)
        for cutoff in (-1, value - 1):
            best = best_clique(rows_of(graph), weights, cutoff=cutoff, deadline=Deadline())
            assert (best.value, best.finished) == (value, True)
            assert is_clique(graph, best.members)
            assert sum(units[member] for member in best.members) == value
        assert best_clique(rows_of(graph), weights, cutoff=value, deadline=Deadline())[0] is None


@pytest.mark.parametrize("count", [4, 10, 16, 22, 26])
def test_every_width_of_set_and_number_of_classes(count):
    parts = [nx.gnp_random_graph(10, 0.85, seed=seed) for seed in range(count)]
    size = sum(heaviest(part, [1] * 10) for part in parts)
    rows = rows_of(joined(parts))
    assert best_clique(rows, cutoff=size - 1, deadline=Deadline(60)).value == size


@pytest.mark.parametrize(
    ("users", "density", "popular"), [(60, 0.85, 0), (140, 0.6, 0), (280, 0.3, 0), (60, 0.8, 90)]
)
def test_a_search_that_is_split_again_and_again_finds_every_largest_clique(users, density, popular):
    """The cutoff stays just below them, so any unsound bound would lose some."""
    graph = nx.gnp_random_graph(users, density, seed=1)
    graph = nx.full_join(nx.complete_graph(range(users, users + popular)), graph)
    size = hybrid.max_clique(graph).size
    searches, found, splits = [Search()], set(), 0
    searches[0].load_rows(rows_of(graph), [], list(graph))
    while searches:
        search = searches.pop()
        found.add(frozenset(search.run(size - 1, 0) or ()))
        if other := search.split():
            searches.append(other)
            splits += 1
        searches += [search] * (not search.finished)
    assert splits
    assert found - {frozenset()} == set(map(frozenset, hybrid.cliques(graph, min_size=size)))


def test_users_who_know_everyone_cost_little_wherever_they_come():
    graph = nx.full_join(nx.gnp_random_graph(150, 0.45, seed=1), nx.complete_graph(range(150, 210)))
    assert best_clique(rows_of(graph), deadline=Deadline(), nodes=50_000).finished


def test_stops_at_a_node_limit_or_a_deadline():
    rows = rows_of(hard_graph())
    best = best_clique(rows, deadline=Deadline(), nodes=500)
    assert not best.finished
    assert 500 <= best.nodes < 2000
    with pytest.raises(hybrid.OutOfTime):
        best_clique(rows, deadline=Deadline(0.05))
