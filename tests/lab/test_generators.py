import itertools
import math

import networkx as nx
import numpy as np
import pytest
from support import call_hybrid

import hybrid
from hybrid.lab.generators import MODELS, _unrank, planted_group

every_model = pytest.mark.parametrize("model", MODELS)


@every_model
def test_a_seed_fixes_the_graph(model):
    first, again, other = (list(hybrid.generate(model, 60, seed=s).edges()) for s in (1, 1, 2))
    assert first == again != other


@every_model
@pytest.mark.parametrize("density", [0.02, 0.3, 0.9])
def test_a_density_means_the_same_in_every_model(model, density):
    graph = hybrid.generate(model, 400, density=density)
    assert graph.edge_count / math.comb(400, 2) == pytest.approx(density, rel=0.08)


@every_model
@pytest.mark.parametrize("users", [0, 1, 2, 3, 9])
def test_the_extreme_densities_give_no_edges_and_all_edges(model, users):
    assert hybrid.generate(model, users, density=0).edge_count == 0
    assert hybrid.generate(model, users, density=1e-30).edge_count == 0
    full = hybrid.generate(model, users, density=1)
    assert (full.users, full.edge_count) == (list(range(1, users + 1)), math.comb(users, 2))


@every_model
def test_planting_adds_a_group_and_changes_nothing_else(model):
    plain, planted = (set(hybrid.generate(model, 80, planted=k, seed=3).edges()) for k in (0, 12))
    assert planted == plain | set(itertools.combinations(planted_group(80, 12, 3).tolist(), 2))


@every_model
def test_a_sparse_graph_never_visits_all_pairs(model):
    graph = hybrid.generate(model, 500_000, friends=1)
    assert graph.edge_count == pytest.approx(250_000, rel=0.02)


def test_every_pair_of_a_uniform_graph_is_as_likely_as_any_other():
    counts = np.zeros((7, 7))
    for seed in range(1000):
        for pair in hybrid.generate("uniform", 6, density=0.3, seed=seed).edges():
            counts[pair] += 1
    assert all(240 < counts[pair] < 360 for pair in itertools.combinations(range(1, 7), 2))


def test_each_model_has_its_shape():
    uniform, tailed, split = (hybrid.generate(model, 1000).to_networkx() for model in MODELS)
    assert max(dict(tailed.degree).values()) > 3 * max(dict(uniform.degree).values())
    assert nx.average_clustering(tailed) > 5 * nx.average_clustering(uniform)
    assert nx.community.modularity(split, nx.community.louvain_communities(split, seed=0)) > 0.7


def test_pairs_are_numbered_exactly_where_floats_run_out_of_digits():
    larger = np.array([2, 20_000_000, 300_000_000])
    last_of_row = larger * (larger + 1) // 2 - 1
    assert np.array_equal(_unrank(last_of_row), [larger - 1, larger])
    assert np.array_equal(_unrank(last_of_row + 1), [0 * larger, larger + 1])


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"model": "ring"}, "choose from uniform"),
        ({"users": -1}, "users must be"),
        ({"density": 1.5}, "from 0 to 1"),
        ({"density": math.nan}, "from 0 to 1"),
        ({"friends": 100}, "from 0 to 99"),
        ({"density": 0.1, "friends": 3}, "not both"),
        ({"planted": 101}, "cannot plant"),
        ({"seed": -1}, "seed must be"),
    ],
)
def test_a_wrong_argument_is_named(arguments, cause):
    with pytest.raises(hybrid.InputError, match=cause):
        hybrid.generate(**arguments)


def test_an_absurd_size_is_refused():
    with pytest.raises(hybrid.LimitError, match="edges"):
        hybrid.generate(users=500_000, density=0.5)


def test_the_command_writes_the_graph_and_names_the_planted_group(tmp_path):
    done = call_hybrid("generate", "--users", 30, "--planted", 6, "-o", tmp_path / "g.pl")
    graph = hybrid.read_graph(tmp_path / "g.pl")
    expected = hybrid.generate(users=30, planted=6)
    assert set(map(frozenset, graph.edges())) == set(map(frozenset, expected.edges()))
    group = [int(word) for word in done.stderr.removeprefix("planted:").split()]
    assert len(group) == 6
    assert all(graph.are_friends(*pair) for pair in itertools.combinations(group, 2))
