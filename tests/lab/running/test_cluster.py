import contextlib
import json
import os
import signal
import socket
import subprocess

import networkx as nx
import pytest
from graphs import hard_graph
from processes import PATIENCE, eventually, started
from support import HYBRID, run_hybrid

import hybrid
from hybrid.lab.running import cluster
from hybrid.lab.running.cluster import dask_executor

distributed = pytest.importorskip("distributed")


def local_cluster(workers):
    """A real cluster of worker processes, on loopback."""
    return distributed.LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
        silence_logs="CRITICAL",
    )


@pytest.fixture(scope="module")
def dask():
    with local_cluster(2) as local:
        yield local


@pytest.fixture(scope="module")
def hard_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("cluster") / "hard.txt"
    hybrid.write_graph(hard_graph(), path)
    return path


@contextlib.contextmanager
def start(dask, *args):
    """The command, once the scheduler has work from it."""
    before = set(dask.scheduler.tasks)
    command = [*HYBRID, *args, "--json", "--scheduler", dask.scheduler_address]
    with started(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        eventually(lambda: dask.scheduler.tasks.keys() - before)
        yield process


def executing(dask):
    with distributed.Client(dask, set_as_default=False) as client:
        return sum(client.run(lambda dask_worker: len(dask_worker.active_keys)).values())


def kill_a_worker(dask):
    """Kill one that is alive: Dask may still be restarting another."""
    os.kill(next(nanny.pid for nanny in dask.workers.values() if nanny.pid), signal.SIGKILL)


def test_killing_a_worker_loses_no_row_and_doubles_none(dask, tmp_path):
    sweep = {"backends": ["prolog", "sat"], "users": 20, "seeds": range(12), "timeout": 60}
    with dask_executor(dask.scheduler_address) as executor:
        spread = hybrid.compare(
            results=tmp_path / "rows.jsonl",
            executor=executor,
            progress=lambda done, _: done == 4 and kill_a_worker(dask),
            **sweep,
        )
    here = hybrid.compare(**sweep)
    assert [(run.key, run.best) for run in spread.runs] == [(r.key, r.best) for r in here.runs]
    assert (tmp_path / "rows.jsonl").read_text().count('{"run"') == 24


def test_the_pieces_of_one_search_survive_a_killed_worker(dask):
    graph = hybrid.generate(users=90, density=0.6)
    before, killed = dask.scheduler.n_tasks, []

    def kill_once(best, bound):
        if dask.scheduler.n_tasks > before and not killed:
            killed.append(kill_a_worker(dask))

    with dask_executor(dask.scheduler_address) as executor:
        options = {"backend": "prolog", "shrink": False, "progress": kill_once}
        result = hybrid.max_clique(graph, executor=executor, **options)
    assert killed
    assert result.status == "optimal"
    assert result.size == nx.max_weight_clique(graph.to_networkx(), None)[1]
    assert dask.scheduler.n_tasks > before + 1


def test_the_command_takes_a_scheduler(dask):
    before = dask.scheduler.n_tasks
    sweep = ["--users", "8,9", "--backend", "sat", "--timeout", 60, "--json"]
    done = run_hybrid("compare", "--scheduler", dask.scheduler_address, *sweep)
    assert [run["status"] for run in json.loads(done.stdout)["runs"]] == ["optimal"] * 2
    assert dask.scheduler.n_tasks == before + 2


@pytest.mark.parametrize(
    ("question", "ending"),
    [("clique", signal.SIGINT), ("clique", signal.SIGKILL), ("compare", signal.SIGINT)],
)
def test_tasks_end_with_the_command(dask, hard_file, question, ending):
    how = ["--size", "48", "--backend", "prolog", "--timeout", "600"]
    with start(dask, question, hard_file, *how) as process:
        eventually(lambda: executing(dask))
        process.send_signal(ending)
        assert "Traceback" not in process.communicate(timeout=PATIENCE)[1]
    eventually(lambda: not executing(dask))


def test_a_lost_cluster_is_an_error_that_keeps_the_best_so_far(hard_file):
    question = ["clique", hard_file, "--backend", "prolog"]
    with local_cluster(0) as doomed, start(doomed, *question) as process:
        doomed.close()
        answer, complaint = process.communicate(timeout=PATIENCE)
    assert (process.returncode, json.loads(answer)["size"] > 30) == (1, True)
    assert "hybrid: the executor lost a task" in complaint
    assert "Traceback" not in complaint


def test_a_scheduler_that_does_not_answer_is_named(monkeypatch):
    monkeypatch.setattr(cluster, "_CONNECT_SECONDS", 0.2)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        with pytest.raises(hybrid.InputError, match=address), dask_executor(address):
            pass
