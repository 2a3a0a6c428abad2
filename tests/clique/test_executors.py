"""Searches on real executors. Waits are generous: they tell a stop from a hang."""

import sys
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import networkx as nx
import pytest
from graphs import clique_number, hard_graph, is_clique
from processes import PATIENCE, eventually
from support import Countdown

import hybrid
from hybrid.clique.scheduling import on_executor
from hybrid.engines import executors

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")

POOLS = {
    "threads": lambda: ThreadPoolExecutor(2),
    "processes": lambda: ProcessPoolExecutor(2, get_context("spawn")),
}


class Elsewhere(ThreadPoolExecutor):
    """As on another machine, its tasks do not see the caller's files."""

    def submit(self, function, task, caller):
        return super().submit(function, task, caller and caller._replace(path="/elsewhere"))


def press_ctrl_c_at(size):
    def progress(best, bound):
        if best >= size:
            raise KeyboardInterrupt

    return progress


def assert_free(executor):
    """Shutting down waits for every task that is still running."""
    closing = threading.Thread(target=executor.shutdown, daemon=True)
    closing.start()
    closing.join(PATIENCE)
    assert not closing.is_alive()


@pytest.mark.parametrize("backend", ["prolog", "sat"])
def test_pieces_run_on_any_executor(backend):
    graph = nx.gnp_random_graph(50, 0.6, seed=2)
    weights = {user: user % 7 for user in graph}
    nx.set_node_attributes(graph, weights, "weight")
    with ThreadPoolExecutor(2) as executor:
        how = {"backend": backend, "executor": executor, "shrink": False}
        assert hybrid.max_clique(graph, **how).size == clique_number(graph)
        assert hybrid.find_clique(graph, clique_number(graph), **how).status == "found"
        assert (
            hybrid.max_clique(graph, weight=weights, **how).weight == nx.max_weight_clique(graph)[1]
        )


@pytest.mark.parametrize("pool", [*POOLS.values(), lambda: Elsewhere(2)], ids=[*POOLS, "elsewhere"])
def test_ctrl_c_frees_the_executor(pool):
    executor = pool()
    how = {"backend": "prolog", "shrink": False, "jobs": 3, "progress": press_ctrl_c_at(20)}
    with pytest.raises(hybrid.Interrupted) as stop:
        hybrid.max_clique(hard_graph(), executor=executor, **how)
    assert is_clique(hard_graph(), stop.value.result.members)
    assert_free(executor)


def test_ctrl_c_ends_the_runs_of_a_sweep():
    def press(done, total):
        if done:
            raise KeyboardInterrupt

    executor = ThreadPoolExecutor(2)
    graphs = [hard_graph(), nx.cycle_graph(5)]
    with pytest.raises(hybrid.Interrupted) as stop:
        hybrid.compare(graphs, ["prolog"], timeout=600, executor=executor, progress=press)
    assert [run.best for run in stop.value.result.runs] == [2]
    assert_free(executor)


def test_a_sweep_that_loses_its_executor_keeps_its_rows():
    def shut(done, total):
        if done:
            executor.shutdown(wait=False, cancel_futures=True)

    executor = ThreadPoolExecutor(1)
    with pytest.raises(hybrid.EngineError, match="lost") as lost:
        hybrid.compare(None, ["sat"], users=8, seeds=range(9), executor=executor, progress=shut)
    assert 0 < len(lost.value.result.runs) < 9


def test_an_answer_ends_the_other_searches(tmp_path):
    (tmp_path / "rules.pl").write_text(
        "acceptable(G) :- memberchk(X, G), X < 3, !, sleep(1000).\nacceptable([_, _, _])."
    )
    graph = nx.disjoint_union(nx.complete_graph(3), nx.complete_graph(3))
    executor = ThreadPoolExecutor(2)
    how = {"backend": "prolog", "shrink": False, "rules": tmp_path / "rules.pl"}
    assert hybrid.find_clique(graph, 3, executor=executor, **how).members == [3, 4, 5]
    assert_free(executor)


def test_a_timeout_keeps_what_unfinished_tasks_found(monkeypatch):
    executor = ThreadPoolExecutor(2)
    countdown = Countdown(monkeypatch, lambda best, bound: best > 20, seconds=0.2)
    how = {"backend": "prolog", "shrink": False, **countdown.options}
    result = hybrid.max_clique(hard_graph(), executor=executor, **how)
    assert (result.status, result.size > 20) == ("unknown", True)
    assert_free(executor)


def test_pieces_that_outlast_their_leases_still_end(monkeypatch):
    monkeypatch.setattr(on_executor, "_FIRST_LEASE_SECONDS", 0.001)
    graph = nx.gnp_random_graph(25, 0.6, seed=3)
    with Elsewhere(1) as executor:
        how = {"backend": "prolog", "shrink": False, "jobs": 1}
        result = hybrid.max_clique(graph, executor=executor, **how)
    assert (result.status, result.size) == ("optimal", clique_number(graph))


def test_a_lease_is_renewed_while_its_caller_waits():
    with ThreadPoolExecutor(1) as executor, executors.Tasks(executor) as tasks:
        tasks.submit("key", lambda lease: lease.remaining() > 0, seconds=0)
        assert eventually(lambda: list(tasks.ended())) == [("key", True)]


def test_a_broken_pool_is_an_engine_error_with_the_best_so_far():
    def kill_the_pool(best, bound):
        for process in list(executor._processes.values()) if best else ():
            process.kill()

    with POOLS["processes"]() as executor, pytest.raises(hybrid.EngineError, match="lost") as lost:
        how = {"backend": "prolog", "shrink": False, "progress": kill_the_pool}
        hybrid.max_clique(hard_graph(), executor=executor, **how)
    assert (lost.value.result.status, lost.value.result.size > 1) == ("unknown", True)
