"""The `native` backend and the default, beyond what the conformance suite asks of every backend."""

import _thread
import os
import random
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from graphs import hard_graph, is_clique
from processes import children, eventually, kill, searching

import hybrid
from hybrid.clique.native.local_search import LocalSearch
from hybrid.clique.shrinking.kernel import Kernel
from hybrid.deadline import Deadline
from hybrid.engines import workers
from hybrid.graph import csr_of

WEIGHTS = [
    lambda rng: rng.randint(0, 4),
    lambda rng: rng.randint(1, 200),
    lambda rng: Fraction(rng.randint(1, 9), rng.choice([3, 7])),
    lambda rng: 10**25 + rng.randint(0, 3),
]


def heaviest_by_brute_force(graph, weights, size, include):
    groups = [[], *nx.enumerate_all_cliques(graph)]
    fitting = [g for g in groups if size in (None, len(g)) and set(include) <= set(g)]
    return max((sum(weights[user] for user in group) for group in fitting), default=None)


@pytest.mark.parametrize("on_executor", [False, True])
def test_weights_with_a_size_and_included_users_agree_with_brute_force(on_executor):
    rng = random.Random(0)
    with ThreadPoolExecutor(1) as executor:
        for seed in range(40 if on_executor else 300):
            graph = nx.gnp_random_graph(rng.randint(2, 16), rng.choice([0.3, 0.6, 0.8]), seed=seed)
            weigh, size = rng.choice(WEIGHTS), rng.choice([None, None, 0, 1, 2, 3, 4, 6])
            weights = {user: weigh(rng) for user in graph}
            include = rng.sample(list(graph), rng.choice([0, 0, 1, 2]))
            how = {"weight": weights, "include": include, "shrink": seed % 2 == 0}
            how |= {"backend": "native", "executor": executor if on_executor else None}
            if size is None:
                result = hybrid.max_clique(graph, **how)
            else:
                result = hybrid.find_clique(graph, size, **how)
            expected = heaviest_by_brute_force(graph, weights, size, include)
            assert result.status == ("none" if expected is None else "optimal")
            assert sum(weights[user] for user in result.members) == (expected or 0)


def planted(users, density, size, seed):
    graph = nx.gnp_random_graph(users, density, seed=seed)
    graph.add_edges_from(combinations(random.Random(seed).sample(range(users), size), 2))
    return graph


@pytest.mark.parametrize(("users", "density"), [(90, 0.9), (150, 0.7), (170, 0.97), (330, 0.4)])
def test_agrees_with_prolog_on_dense_graphs(users, density):
    graph = hybrid.as_graph(nx.gnp_random_graph(users, density, seed=users))
    found = hybrid.max_clique(graph, backend="native", shrink=False)
    if density < 0.95:
        assert found.size == hybrid.max_clique(graph, backend="prolog").size
    # The weighted search shares no bound with the plain one.
    ones = dict.fromkeys(range(users), 1)
    assert hybrid.max_clique(graph, backend="native", weight=ones).weight == found.size


@pytest.mark.parametrize("weighted", [False, True])
def test_any_number_of_threads_gives_the_same_value(weighted):
    graph = hybrid.as_graph(nx.gnp_random_graph(190, 0.8, seed=4))
    weight = {user: user % 50 + 1 for user in range(190)} if weighted else None
    before, seen = threading.active_count(), set()

    def progress(best, bound):
        seen.add(threading.current_thread())

    how = {"backend": "native", "shrink": False, "weight": weight, "progress": progress}
    results = [hybrid.max_clique(graph, jobs=jobs, **how) for jobs in (1, 2, 7)]
    assert len({(result.status, result.bound) for result in results}) == 1
    assert (seen, threading.active_count()) == ({threading.current_thread()}, before)


def test_a_hidden_colouring_is_found_and_searched_in_its_order():
    """Forty classes of ten, one clique through them all, and most other pairs friends."""
    rng = np.random.default_rng(1)
    classes = rng.permutation(400) // 10
    friends = (rng.random((400, 400)) < 0.9) & (classes[:, None] != classes)
    group = np.unique(classes, return_index=True)[1]
    friends[np.ix_(group, group)] = True
    graph = hybrid.Graph(np.argwhere(np.triu(friends, 1)).tolist())
    result = hybrid.max_clique(graph, backend="native", timeout=60)
    assert (result.status, result.size) == ("optimal", 40)


class Enough(Exception):
    pass


def test_the_group_and_the_bound_improve_long_before_the_proof_ends():
    def progress(best, bound):
        if best >= 44 and bound <= 75:  # Colouring alone gives over 100.
            raise Enough

    with pytest.raises(Enough):
        hybrid.max_clique(
            hard_graph(), backend="native", shrink=False, progress=progress, timeout=60
        )


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.parametrize("jobs", [1, 2])
def test_sat_runs_beside_the_default_which_outlives_it_until_ctrl_c(recwarn, jobs):
    def kill_and_interrupt():
        try:
            kill(eventually(lambda: {*searching(os.getpid(), "pysolvers")} - others))
            eventually(lambda: len(recwarn))
        finally:
            _thread.interrupt_main()

    workers.shut_down()
    others = set(children(os.getpid()))
    graph, before = hard_graph(), threading.active_count()
    (killer := threading.Thread(target=kill_and_interrupt)).start()
    with pytest.raises(hybrid.Interrupted) as interruption:
        hybrid.max_clique(graph, jobs=jobs)
    killer.join()
    assert "going on with native alone" in str(recwarn.pop(hybrid.HybridWarning).message)
    assert interruption.value.result.size >= 44
    assert threading.active_count() == before


@pytest.mark.parametrize("users", [1, 64, 65, 200])
def test_local_search_finds_a_planted_clique(instructions, users):
    graph = planted(users, 0.5, size := min(users, 15), seed=1)
    kernel = Kernel(csr_of(hybrid.Graph(graph.edges, graph)), Deadline())
    found = LocalSearch(kernel.cutter.starts, kernel.cutter.later, kernel.order).run(50_000, size)
    assert len(found) >= size
    assert is_clique(graph, found)


def test_the_default_leaves_constraints_to_prolog_and_sat_and_native_refuses_them():
    graph = nx.gnp_random_graph(30, 0.6, seed=1)
    plain = hybrid.max_clique(graph, shrink=False)
    assert plain.settled_by == "native"
    released = {"inferences", "pieces", "pieces_discarded", "load_seconds", "search_seconds"}
    assert released <= plain.stats.keys()
    quota = {"people": {user: {"city": user % 3} for user in graph}, "at_most": {"city": 2}}
    assert hybrid.max_clique(graph, shrink=False, **quota).settled_by in ("prolog", "sat")
    for shrink in (False, True):
        with pytest.raises(hybrid.InputError, match="native backend cannot honour"):
            hybrid.max_clique(graph, backend="native", shrink=shrink, **quota)
