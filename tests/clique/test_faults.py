"""Real processes and real signals. Waits are generous: they tell a stop from a hang."""

import json
import os
import signal
import subprocess
import sys
import textwrap
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import networkx as nx
import pytest
from graphs import clique_number, hard_graph
from processes import PATIENCE, children, eventually, kill, once_true, running, searching, started
from support import HYBRID, ROOT, with_enough_time

import hybrid
from hybrid.clique.backends.catalogue import BACKENDS
from hybrid.engines import workers

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")


def script(tmp_path, text, **options):
    (tmp_path / "script.py").write_text(textwrap.dedent(text))
    done = subprocess.run(
        [sys.executable, tmp_path / "script.py"],
        capture_output=True,
        text=True,
        timeout=120,
        **options,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


@pytest.mark.parametrize("backend", BACKENDS)
def test_a_timeout_gives_unknown_and_the_next_call_works(backend):
    result = hybrid.find_clique(hybrid.as_graph(hard_graph()), 48, backend=backend, timeout=0.5)
    assert result.status == "unknown"
    assert result.bound >= 48
    assert hybrid.max_clique(nx.cycle_graph(5), backend=backend).size == 2


@pytest.mark.parametrize("backend", BACKENDS)
def test_no_time_at_all_is_unknown_never_none(backend):
    assert hybrid.find_clique(hard_graph(), 5, backend=backend, timeout=0).status == "unknown"


def test_a_timeout_stops_rules_that_never_return(tmp_path):
    rules, begun = tmp_path / "rules.pl", tmp_path / "begun"
    rules.write_text(
        f"acceptable([_|_]) :- make_directory_path('{begun}'),\n"
        "    repeat, catch(sleep(1), _, true), fail."
    )
    result = with_enough_time(
        lambda seconds: hybrid.max_clique([(0, 1)], rules=rules, timeout=seconds),
        seconds=0.5,
        enough=lambda _: begun.exists(),
    )
    assert (result.status, begun.exists()) == ("unknown", True)


@pytest.mark.parametrize(
    ("backend", "library"), [("hybrid", "pysolvers"), ("interleaved", "libswipl")]
)
def test_ctrl_c_prints_the_best_so_far_and_leaves_no_process(hard_file, backend, library):
    command = [*HYBRID, "clique", hard_file, "--backend", backend, "--json"]
    with started(command, stdout=subprocess.PIPE, process_group=0) as process:
        eventually(lambda: searching(process.pid, library))
        helpers = children(process.pid)
        os.killpg(process.pid, signal.SIGINT)
        answer = json.loads(process.communicate(timeout=PATIENCE)[0])
    assert (process.returncode, answer["status"]) == (130, "unknown")
    assert answer["size"] > 30 or backend == "interleaved"
    assert not any(map(running, helpers))


@pytest.mark.parametrize(
    ("backend", "library"), [("sat-subset", "pysolvers"), ("prolog", "libswipl")]
)
def test_workers_die_with_a_parent_that_is_killed(hard_file, backend, library):
    with started([*HYBRID, "clique", hard_file, "--size", "48", "--backend", backend]) as process:
        helpers = eventually(lambda: searching(process.pid, library))
        process.kill()
    eventually(lambda: not any(map(running, helpers)))


def test_ctrl_c_in_python_is_a_keyboard_interrupt_and_the_next_call_works(tmp_path, hard_file):
    assert script(
        tmp_path,
        f"""
        import os, signal, hybrid
        from processes import let_work, once_true
        graph = hybrid.read_graph({str(hard_file)!r})
        sizes = []
        def ctrl_c():
            let_work(os.getpid(), 1)
            os.kill(os.getpid(), signal.SIGINT)
        try:
            with once_true(lambda: max(sizes, default=0) > 30, ctrl_c):
                hybrid.max_clique(graph, progress=lambda best, bound: sizes.append(best))
        except KeyboardInterrupt as interruption:
            print(interruption.result.status)
        print(hybrid.max_clique([(1, 2)], backend="prolog", shrink=False).size)
        """,
        env=os.environ | {"PYTHONPATH": str(ROOT / "tests")},
    ) == ["unknown", "2"]


@pytest.mark.parametrize(
    ("backend", "library"),
    [("prolog", "libswipl"), ("sat", "pysolvers"), ("interleaved", "libswipl")],
)
def test_a_crashed_worker_is_an_error_never_none(backend, library):
    workers.shut_down()
    others = children(os.getpid())

    def victims():
        return [pid for pid in searching(os.getpid(), library) if pid not in others]

    crash = once_true(victims, lambda: kill(victims()[:1]))
    with crash, pytest.raises(hybrid.EngineError, match="worker died"):
        # A second worker might be idle, and its death no error.
        hybrid.find_clique(hard_graph(), 48, backend=backend, jobs=1, timeout=PATIENCE)


def test_hybrid_answers_with_sat_when_prolog_crashes(monkeypatch):
    def start_and_crash(job, engine, *args, start=workers.Job.__init__, **options):
        start(job, engine, *args, **options)
        if engine == "prolog":
            kill([job._process.pid])

    workers.shut_down()
    monkeypatch.setattr(workers.Job, "__init__", start_and_crash)
    graph = nx.gnp_random_graph(60, 0.7, seed=1)
    with pytest.warns(hybrid.HybridWarning, match="going on with sat alone"):
        people = {user: {"team": "all"} for user in graph}  # A quota, so that Prolog leads.
        result = hybrid.max_clique(graph, shrink=False, jobs=1, people=people, at_most={"team": 50})
    assert (result.status, result.size) == ("optimal", clique_number(graph))
    assert result.settled_by == "sat"


def test_a_worker_that_runs_out_of_memory_gives_a_clear_error(tmp_path):
    (outcome,) = script(
        tmp_path,
        """
        import os, resource, hybrid
        from hybrid.clique.backends.catalogue import BACKENDS
        BACKENDS["sat-subset"].warm_up()
        worker = int(open(f"/proc/self/task/{os.getpid()}/children").read())
        size = int(open(f"/proc/{worker}/statm").read().split()[0]) * resource.getpagesize()
        resource.prlimit(worker, resource.RLIMIT_AS, (size + 10_000_000,) * 2)
        try:
            hybrid.find_clique(hybrid.Graph([(0, 1)], range(3000)), 2, backend="sat-subset")
        except hybrid.HybridError as error:
            print("memory" in str(error) or "died" in str(error))
        """,
    )
    assert outcome == "True"


def largest(seed, backend):
    graph = nx.gnp_random_graph(30, 0.6, seed=seed)
    return hybrid.max_clique(graph, backend=backend, shrink=False).size == clique_number(graph)


def test_calls_work_from_threads():
    with ThreadPoolExecutor(3) as threads:
        assert all(threads.map(largest, range(24), ["prolog", "sat", "hybrid", "interleaved"] * 6))


def test_calls_work_on_both_sides_of_a_fork():
    assert largest(0, "prolog")
    with ProcessPoolExecutor(2, get_context("fork")) as children:
        assert all(children.map(largest, range(4), ["prolog", "sat"] * 2))
        assert largest(1, "prolog")


def test_an_unguarded_script_runs_once_and_an_odd_init_file_is_ignored(tmp_path):
    config = tmp_path / ".config/swi-prolog"
    config.mkdir(parents=True)
    (config / "init.pl").write_text(":- set_prolog_flag(double_quotes, codes).\n:- halt(7).\n")
    text = """
        import hybrid
        print("once", hybrid.max_clique([(1, 2)], backend="interleaved").size)
        print(hybrid.Prolog().once('X = "text"')["X"])
    """
    home = {"HOME": str(tmp_path), "XDG_CONFIG_HOME": str(config.parent)}
    assert script(tmp_path, text, env=os.environ | home) == ["once", "2", "text"]


def test_an_easy_question_starts_no_process_and_loads_no_engine(tmp_path):
    text = """
        import os, sys, hybrid
        print(hybrid.max_clique([(1, 2), (2, 3), (1, 3), (3, 4)]).settled_by)
        print(open(f"/proc/self/task/{os.getpid()}/children").read())
        print(*{"janus_swi", "pysat", "matplotlib", "scipy"} & sys.modules.keys())
    """
    assert script(tmp_path, text) == ["shrinking"]
