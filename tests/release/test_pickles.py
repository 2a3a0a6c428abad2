"""What release 1.0 pickled still loads."""

import pickle
from pathlib import Path

import hybrid

PICKLED = Path(__file__).with_name("release-1.0.pickle").read_bytes()


def test_graphs_of_release_1_0_load_whole():
    old = pickle.loads(PICKLED)
    assert old["named"].users == ["dev", "ada", "bram", "cleo"]
    assert old["named"].friends("bram") == ["ada", "cleo"]
    assert hybrid.max_clique(old["numbered"], weight=True).weight == 10


def test_a_result_of_release_1_0_loads():
    result = pickle.loads(PICKLED)["result"]
    assert (result.status, result.members, result.weight) == ("optimal", [3, 4], 10)


def test_a_graph_survives_pickling():
    graph = pickle.loads(pickle.dumps(pickle.loads(PICKLED)["numbered"]))
    assert list(graph.edges()) == [(1, 2), (1, 3), (2, 3), (3, 4)]
    assert graph.to_networkx().nodes[4]["weight"] == 9


def test_a_marked_function_is_found_where_release_1_1_pickled_it():
    name = b"chybrid.clique.backends.user.python_program\nUserFunction\n."
    assert pickle.loads(name) is type(hybrid.python_backend(lambda graph, k: None))
