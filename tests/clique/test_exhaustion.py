"""When the system has no more memory, threads or workers to give."""

import json
import subprocess
import sys
import threading

import networkx as nx
import numpy as np
import pytest
from click.testing import CliRunner
from graphs import is_clique
from support import DATA

import hybrid
from hybrid.cli import cliques

POPULAR = """
import resource
import numpy as np
import hybrid

size, count = 600, 300_000
clique, fans = np.transpose(np.triu_indices(size, 1)), np.arange(size, size + count)
# Every member has fans, so that the most popular need not come last in the order.
idols = np.where(fans % 2, 0, fans // 2 % size)
graph = hybrid.as_graph(np.concatenate([clique, np.c_[idols, fans]]))
one = hybrid.as_graph(np.concatenate([clique, np.c_[0 * fans, fans]]))
hybrid.count_cliques([(0, 1)]), hybrid.largest_cliques([(0, 1)], 1)
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 300 * 2**20,) * 2)
for each in (graph, one):
    assert hybrid.count_cliques(each).count == sum(1 for _ in hybrid.cliques(each)) == count + 1
    assert list(map(len, hybrid.largest_cliques(each, 2))) == [size, 2]
"""


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_a_very_popular_member_of_a_large_clique_takes_little_memory():
    subprocess.run([sys.executable, "-c", POPULAR], check=True)


def test_fans_of_several_members_are_listed_as_by_networkx():
    rng, graph = np.random.default_rng(1), nx.complete_graph(60)
    graph.remove_edges_from([(1, 2), (3, 4), (5, 6)])
    for fan in range(60, 3000):
        idols = [*range(rng.integers(1, 4)), *rng.choice(60, 50 * (fan % 300 == 0)).tolist()]
        graph.add_edges_from((fan, idol) for idol in idols)
    assert sorted(map(sorted, hybrid.cliques(graph))) == sorted(map(sorted, nx.find_cliques(graph)))


def allocate_too_much(*_):
    np.empty(2**60, np.uint8)


@pytest.mark.parametrize(
    ("call", "kept"),
    [
        (hybrid.max_clique, lambda result: result.status == "unknown"),
        (hybrid.count_cliques, lambda result: result.status == "unknown" and result.count > 0),
        (hybrid.clique_numbers, lambda result: max(result.values()) > 1),
        (hybrid.clique_size_counts, lambda result: result[1] > 0),
        (hybrid.max_independent_set, lambda result: result.size > 0),
        (hybrid.min_dominating_set, lambda result: result.backend == "hybrid"),
    ],
)
def test_a_failed_allocation_is_a_limit_that_keeps_the_best_so_far(call, kept):
    with pytest.raises(hybrid.LimitError, match="out of memory") as stopped:
        call(nx.gnp_random_graph(30, 0.5, seed=1), progress=allocate_too_much)
    assert kept(stopped.value.result)
    assert isinstance(stopped.value, MemoryError)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems may cap the stack's size")
def test_a_refused_thread_is_a_limit_that_keeps_the_best_so_far():
    graph, usual = nx.gnp_random_graph(300, 0.9, seed=1), threading.stack_size(2**60)
    try:
        with pytest.raises(hybrid.LimitError, match="thread") as stopped:
            hybrid.max_clique(graph)
        with pytest.raises(hybrid.LimitError, match="thread"):
            hybrid.clique_numbers(graph)
    finally:
        threading.stack_size(usual)
    result = stopped.value.result
    assert result.status == "unknown" and result.size > 20 and is_clique(graph, result.members)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems may cap the stack's size")
def test_the_command_prints_what_it_had_when_a_thread_is_refused():
    usual = threading.stack_size(2**60)
    try:
        done = CliRunner().invoke(cliques.command, [f"{DATA}/friends.pl", "--per-user", "--json"])
    finally:
        threading.stack_size(usual)
    assert isinstance(done.exception, hybrid.LimitError)
    assert json.loads(done.stdout)["status"] == "unknown"


@pytest.mark.filterwarnings("error::hybrid.HybridWarning")
def test_a_cluster_with_no_workers_gets_a_note():
    from distributed import Client

    how = {"dashboard_address": "127.0.0.1:0", "scheduler_kwargs": {"dashboard": False}}
    with (
        Client(n_workers=0, host="127.0.0.1", **how) as client,
        pytest.raises(hybrid.HybridWarning, match="no workers"),
    ):
        graph = nx.gnp_random_graph(30, 0.5, seed=1)
        hybrid.max_clique(graph, executor=client.get_executor(), shrink=False, timeout=120)
