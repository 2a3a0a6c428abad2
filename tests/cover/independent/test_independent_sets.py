import json

import networkx as nx
import pytest
from graphs import clique_number, small_graphs
from hypothesis import given
from support import DATA, Countdown, call_hybrid, run_hybrid

import hybrid


def assert_strangers(graph, result):
    assert len(set(result.members)) == result.size
    assert not graph.subgraph(result.members).edges


def assert_largest(graph, result):
    assert_strangers(graph, result)
    size = clique_number(nx.complement(graph))
    assert (result.status, result.size, result.bound) == ("optimal", size, size)


@given(small_graphs(most=14))
def test_small_graphs_agree_with_networkx(graph):
    assert_largest(graph, hybrid.max_independent_set(graph))


@pytest.mark.parametrize("seed", range(30))
def test_sparse_graphs_where_the_reductions_have_most_to_do(seed):
    graph = nx.gnm_random_graph(30, 35 + 2 * seed, seed=seed)
    assert_largest(graph, hybrid.max_independent_set(graph))


@pytest.mark.parametrize("shrink", [False, True])
@pytest.mark.parametrize("backend", ["hybrid", "sat-subset", "sat-slots", "interleaved"])
def test_every_covering_backend_answers(backend, shrink):
    graph = nx.petersen_graph()
    graph.update(edges=[("a", "b")], nodes=["c"])
    assert_largest(graph, hybrid.max_independent_set(graph, backend=backend, shrink=shrink))


def test_a_large_clustered_graph_needs_no_search():
    graph = nx.connected_caveman_graph(2000, 6)
    result = hybrid.max_independent_set(graph)
    assert_strangers(graph, result)
    assert (result.status, result.settled_by) == ("optimal", "shrinking")


def test_a_timeout_gives_a_set_and_a_bound(monkeypatch):
    graph = nx.gnm_random_graph(600, 6000, seed=1)
    countdown = Countdown(monkeypatch, lambda best, bound: best and bound < 300, seconds=0.3)
    result = hybrid.max_independent_set(hybrid.as_graph(graph), **countdown.options)
    assert_strangers(graph, result)
    assert result.status == "unknown"
    assert 0 < result.size < result.bound < 300
    assert countdown.reports[-1] == (result.size, result.bound)


def test_ctrl_c_keeps_the_best_so_far():
    def interrupt(size, bound):
        raise KeyboardInterrupt

    graph = nx.gnm_random_graph(200, 2000, seed=1)
    with pytest.raises(hybrid.Interrupted) as stop:
        hybrid.max_independent_set(graph, progress=interrupt)
    assert stop.value.result.size > 0
    assert_strangers(graph, stop.value.result)


def test_the_command_gives_either_side():
    file = DATA / "friends.pl"
    graph = hybrid.read_graph(file).to_networkx()
    size = clique_number(nx.complement(graph))
    assert call_hybrid("independent", file).stdout.startswith(f"optimal: {size} mutual strangers")
    cover = json.loads(call_hybrid("independent", file, "--vertex-cover", "--json").stdout)
    assert cover["size"] == cover["bound"] == len(graph) - size
    assert all(a in cover["members"] or b in cover["members"] for a, b in graph.edges)
    assert run_hybrid("independent", file, "--timeout", 0, status=3).stdout.startswith("unknown")


@pytest.mark.parametrize("failure", [MemoryError, hybrid.EngineError])
def test_a_failed_search_still_prints_the_side_that_was_asked_for(failure, monkeypatch, tmp_path):
    def fail(*_):
        raise failure

    monkeypatch.setattr("hybrid.cover.independent.shrinking.clique_cover_sizes", fail)
    graph, file = nx.petersen_graph(), tmp_path / "petersen.txt"
    nx.write_edgelist(graph, file, data=False)
    status = 3 if failure is MemoryError else 1
    printed = call_hybrid("independent", file, "--vertex-cover", "--json", status=status)
    cover = json.loads(printed.stdout)["members"]
    assert all(a in cover or b in cover for a, b in graph.edges)
