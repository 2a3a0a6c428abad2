import networkx as nx
import pytest
from graphs import is_clique, small_graphs, triples
from hypothesis import given
from hypothesis import strategies as st
from support import corpus_answers

import hybrid
from hybrid.clique.listing.api import LISTERS

pytestmark = pytest.mark.filterwarnings("ignore::hybrid.HybridWarning")


@pytest.mark.parametrize("backend", LISTERS)
@given(small_graphs(16), st.integers(0, 5), st.booleans(), st.data())
def test_lists_what_networkx_lists(backend, graph, min_size, largest, data):
    some = st.lists(st.sampled_from(list(graph)), max_size=2) if len(graph) else st.just([])
    include, exclude = data.draw(some), data.draw(some)
    left = graph.subgraph(set(graph) - set(exclude))
    expected = [sorted(group) for group in nx.find_cliques(left) if set(include) <= set(group)]
    least = max([min_size, *(map(len, expected) if largest else ())])
    expected = sorted(group for group in expected if len(group) >= least)
    how = {"min_size": min_size, "largest": largest, "include": include, "exclude": exclude}
    assert sorted(map(sorted, hybrid.cliques(graph, backend=backend, **how))) == expected
    counted = hybrid.count_cliques(graph, backend=backend, **how)
    assert (counted.status, counted.count) == ("complete", len(expected))


@pytest.mark.parametrize("backend", LISTERS)
def test_three_of_three_billion_cliques_come_without_the_rest(backend):
    graph = triples(20)
    groups = list(hybrid.cliques(graph, limit=3, backend=backend, timeout=60))
    assert len({frozenset(group) for group in groups}) == 3
    assert all(len(group) == 20 and is_clique(graph, group) for group in groups)
    assert hybrid.max_clique(graph, backend=backend, timeout=60).status == "optimal"


@pytest.mark.parametrize("min_size", [1, 140])
def test_lists_pieces_of_several_words(instructions, min_size):
    graph = nx.complement(nx.gnm_random_graph(150, 11, seed=1))
    graph.add_edges_from(nx.gnm_random_graph(300, 900, seed=2).edges)
    expected = sorted(sorted(group) for group in nx.find_cliques(graph) if len(group) >= min_size)
    assert (
        sorted(hybrid.cliques(hybrid.Graph(graph.edges, range(300)), min_size=min_size)) == expected
    )
    assert expected


def test_a_count_that_is_cut_short_says_so():
    assert hybrid.count_cliques(triples(20), timeout=0.5).status == "unknown"
    assert hybrid.count_cliques(triples(3), limit=5).status == "unknown"
    assert hybrid.count_cliques(triples(3), limit=27).status == "complete"
    with pytest.raises(hybrid.OutOfTime):
        list(hybrid.cliques(triples(20), timeout=0.5))


def test_two_listings_can_be_read_in_turn():
    pairs = list(zip(hybrid.cliques(triples(3)), hybrid.cliques(triples(3)), strict=True))
    assert len(pairs) == 27


@pytest.mark.parametrize(("file", "answer"), corpus_answers("maximal-cliques"))
def test_counts_the_corpus(corpus, file, answer):
    assert hybrid.count_cliques(corpus / file).count == int(answer)
