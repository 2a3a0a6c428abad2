import math
import random
from collections import Counter
from functools import partial

import networkx as nx
import pytest
from graphs import all_cliques, hard_graph, small_graphs, triples
from hypothesis import given
from hypothesis import strategies as st
from support import with_enough_time

import hybrid

CALLS = {
    "sizes": hybrid.clique_size_counts,
    "numbers": hybrid.clique_numbers,
    "largest": partial(hybrid.largest_cliques, count=3),
    "largest apart": partial(hybrid.largest_cliques, count=3, max_shared=2),
}
each_call = pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)


def sizes_by_listing(graph):
    return Counter(map(len, nx.enumerate_all_cliques(graph)))


def assert_largest(graph, count, max_shared, found):
    """Each must be as large as any maximal clique that those before it leave open."""
    left = set(map(frozenset, nx.find_cliques(graph)))
    for clique in map(frozenset, found):
        assert clique in left
        assert len(clique) == max(map(len, left))
        left.remove(clique)
        if max_shared is not None:
            left = {other for other in left if len(other & clique) <= max_shared}
    assert len(found) == count or (len(found) < count and not left)


@given(small_graphs())
def test_small_graphs_agree_with_brute_force(graph):
    cliques = all_cliques(graph)
    assert hybrid.clique_size_counts(graph) == Counter(len(each) for each in cliques if each)
    assert hybrid.clique_numbers(graph) == {
        user: max(len(each) for each in cliques if user in each) for user in graph
    }


@given(small_graphs(most=16), st.integers(0, 12), st.none() | st.integers(0, 5))
def test_the_largest_of_small_graphs_agree_with_networkx(graph, count, max_shared):
    found = hybrid.largest_cliques(graph, count, max_shared=max_shared)
    assert_largest(graph, count, max_shared, found)


@pytest.mark.parametrize(
    "graph",
    [
        nx.gnp_random_graph(24, 0.8, seed=1),
        nx.random_partition_graph([80, 80], 0.03, 0.93, seed=2),  # Its pieces take two words.
        nx.powerlaw_cluster_graph(600, 7, 0.8, seed=3),
        nx.random_geometric_graph(150, 0.16, seed=4),
    ],
    ids=["dense", "wide", "social", "geometric"],
)
def test_larger_graphs_agree_with_networkx(graph, instructions):
    assert hybrid.clique_size_counts(graph, jobs=3) == sizes_by_listing(graph)
    assert hybrid.clique_numbers(graph, jobs=3) == nx.node_clique_number(graph)
    for max_shared in (None, 0, 2, 4):
        found = hybrid.largest_cliques(graph, 12, max_shared=max_shared)
        assert_largest(graph, 12, max_shared, found)


def test_counts_are_exact_beyond_machine_integers():
    counts = hybrid.clique_size_counts(nx.complete_graph(200))
    assert counts == {size: math.comb(200, size) for size in range(1, 201)}


def test_counts_multiply_where_all_of_one_part_know_all_of_another(instructions):
    assert hybrid.clique_size_counts(triples(26)) == {
        size: math.comb(26, size) * 3**size for size in range(1, 27)
    }
    part = nx.gnp_random_graph(18, 0.6, seed=5)
    joined = nx.full_join(part, nx.complete_graph(120), rename=("a", "b"))
    expected = Counter()
    for size, count in {0: 1, **sizes_by_listing(part)}.items():
        expected.update({size + more: count * math.comb(120, more) for more in range(121)})
    del expected[0]
    assert hybrid.clique_size_counts(joined) == expected


def test_a_celebrity_whose_best_group_is_among_their_least_connected_friends():
    graph = nx.caveman_graph(1100, 6)
    graph.add_edges_from(("star", user) for user in range(0, 6600, 6))
    graph.add_edges_from([*nx.complete_graph("abcde").edges, *(("star", user) for user in "abc")])
    expected = nx.node_clique_number(graph)
    assert expected["star"] == 4
    assert hybrid.clique_numbers(graph) == expected


def test_any_hashable_is_a_user():
    users = [("a", 1), "b", 3, ("c",)]
    graph = nx.complete_graph(users)
    assert hybrid.clique_numbers(graph) == dict.fromkeys(users, 4)
    assert hybrid.largest_cliques(graph, 5) == [users]
    assert hybrid.clique_size_counts(graph)[4] == 1


@pytest.mark.parametrize("seed", range(5))
def test_the_largest_with_and_without_some_users(seed):
    graph = nx.gnp_random_graph(30, 0.6, seed=seed)
    wanted, *unwanted = random.Random(seed).sample(range(30), 4)
    found = hybrid.largest_cliques(graph, 6, max_shared=3, include=[wanted], exclude=unwanted)
    assert_largest(graph.subgraph({wanted, *graph[wanted]} - {*unwanted}), 6, 3, found)


@each_call
def test_a_timeout_is_an_error_that_holds_what_is_known(call):
    with pytest.raises(hybrid.OutOfTime) as stop:
        call(hybrid.as_graph(hard_graph()), timeout=0.3)
    assert isinstance(stop.value.result, dict | list)
    with pytest.raises(hybrid.OutOfTime):
        call(nx.path_graph(3), timeout=0)


def test_a_timeout_keeps_the_cliques_found_when_countless_are_wanted():
    def found_in(seconds):
        with pytest.raises(hybrid.OutOfTime) as stop:
            hybrid.largest_cliques(hybrid.as_graph(triples(20)), 10**12, timeout=seconds)
        return stop.value.result

    found = with_enough_time(found_in, 0.25, enough=len)
    assert len(set(map(frozenset, found))) == len(found) > 0
    assert set(map(len, found)) == {20}


@each_call
def test_progress_ends_at_the_total(call):
    reports = []
    call(nx.karate_club_graph(), progress=lambda *report: reports.append(report))
    assert reports == sorted(reports)
    assert reports[-1][0] == reports[-1][1]


def test_what_is_known_at_ctrl_c_is_a_lower_bound():
    def interrupt(done, total):
        if 2 * done > total:
            raise KeyboardInterrupt

    graph = nx.gnp_random_graph(60, 0.4, seed=7)
    for call in (hybrid.clique_size_counts, hybrid.clique_numbers):
        with pytest.raises(hybrid.Interrupted) as stop:
            call(graph, progress=interrupt)
        whole = call(graph)
        assert stop.value.result
        assert all(value <= whole[key] for key, value in stop.value.result.items())


@pytest.mark.parametrize("options", [{"count": -1}, {"count": 2.5}, {"count": 1, "max_shared": -1}])
def test_a_bad_number_is_refused(options):
    with pytest.raises(hybrid.InputError, match="whole number"):
        hybrid.largest_cliques([(1, 2)], **options)
