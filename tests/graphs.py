"""Graphs for tests, and the brute-force oracle."""

from itertools import combinations

import networkx as nx
from hypothesis import strategies as st


@st.composite
def small_graphs(draw, most=9):
    users = draw(st.integers(0, most))
    density = draw(st.sampled_from([0.1, 0.4, 0.6, 0.8, 1.0]))
    return nx.gnp_random_graph(users, density, seed=draw(st.integers(0, 10**6)))


def is_clique(graph, members):
    return (
        len(set(members)) == len(members)
        and all(member in graph for member in members)
        and all(graph.has_edge(a, b) for a, b in combinations(members, 2))
    )


def all_cliques(graph):
    """Every clique, the empty one too, by trying every subset."""
    subsets = (part for size in range(len(graph) + 1) for part in combinations(graph, size))
    return [part for part in subsets if is_clique(graph, part)]


def clique_number(graph):
    return nx.max_weight_clique(graph, weight=None)[1]


def hard_graph():
    """No backend finishes this one in minutes."""
    return nx.gnp_random_graph(300, 0.9, seed=1)


def triples(count):
    """Triples of strangers, with all other pairs friends: 3 ** count maximal cliques."""
    return nx.complete_multipartite_graph(*[3] * count)
