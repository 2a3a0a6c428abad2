import json
import math
import shutil
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import networkx as nx
import pytest
from backend_programs import GENERATE, INTERLEAVE, write
from support import DATA, with_enough_time

import hybrid
from hybrid.lab.running import trial

pytestmark = pytest.mark.filterwarnings("ignore::hybrid.HybridWarning")
TRIANGLE = {"g": nx.Graph([(0, 3), (1, 2), (1, 3), (2, 3)])}

NOTEBOOK = """
import hybrid, networkx
def first(cliques, k): return next((c[:k] for c in cliques if len(c) >= k), None)
@hybrid.python_backend
def _nx(graph, k): return first(networkx.find_cliques(graph.to_networkx()), k)
backends = ["backends/grow.pl", "backends/mine.py:pairs", _nx, "interleaved"]
race = hybrid.compare(None, backends, users=12, timeout=60)
print({run.best for run in race.runs})
print(*(text.get_text().strip() for text in race.plots()["cactus"].legends[0].texts[1:]))
"""


def test_a_program_an_encoding_and_a_function_with_no_file_race_ours_into_the_plots():
    printed = subprocess.check_output([sys.executable, "-c", NOTEBOOK], text=True, cwd=DATA)
    largest = max(map(len, nx.find_cliques(hybrid.generate(users=12, density=0.5).to_networkx())))
    assert printed.splitlines() == [str({largest}), "grow.pl mine.py:pairs _nx interleaved"]


def test_a_backend_that_lies_crashes_or_loops_costs_only_its_own_row(tmp_path, monkeypatch):
    def loops(graph, k):
        while True:
            pass

    monkeypatch.setattr(trial, "_PROGRAM_WARM_UP_SECONDS", 0.2)
    backends = [
        lambda graph, k: graph.users[:k],
        lambda graph, k: None,
        lambda graph, k: sys.exit(),
        loops,
        write(tmp_path, GENERATE, (":- K > 0,", ":- K > > 0,")),
        "interleaved",
    ]
    path = tmp_path / "rows.jsonl"

    def sweep(seconds):
        path.unlink(missing_ok=True)
        return hybrid.compare(TRIANGLE, backends, sizes=3, timeout=seconds, results=path)

    race = with_enough_time(
        sweep, 0.4, enough=lambda race: sum(run.status == "timeout" for run in race.runs) <= 1
    )
    assert [(run.backend, run.status) for run in race.runs] == [
        ("lambda", "wrong"),
        ("lambda (2)", "wrong"),
        ("lambda (3)", "failed"),
        ("loops", "timeout"),
        ("mine.pl", "failed"),
        ("interleaved", "found"),
    ]
    assert "not a clique" in race.runs[0].note
    assert "interleaved found 3" in race.runs[1].note
    assert "line 4" in race.runs[4].note
    assert [each.contender for each in race.summary() if each.fastest] == ["interleaved"]
    assert "DISAGREE" not in str(race)
    assert hybrid.Comparison.load(path) == race
    stored = [json.loads(line).get("run") for line in path.read_text().splitlines()]
    assert "wrong" not in {run["status"] for run in stored if run}  # Version 1 has no such status.


def test_an_answer_that_changes_when_the_run_is_repeated_is_wrong(monkeypatch):
    monkeypatch.setattr(trial, "_REPEAT_SECONDS", math.inf)
    turns = [None, [1, 2, 3]]

    def fickle(graph, k):
        if len(graph) == 4:
            turns.reverse()
            return turns[0]

    (run,) = hybrid.compare(TRIANGLE, fickle, sizes=3).runs
    assert (run.status, run.note) == ("wrong", "its answer changed when it was asked again")


def test_only_a_changed_program_runs_again(tmp_path):
    path, backends = tmp_path / "rows.jsonl", [write(tmp_path, INTERLEAVE), "interleaved"]
    first = hybrid.compare(TRIANGLE, backends, sizes=[2, 3], results=path)
    assert hybrid.compare(TRIANGLE, backends, sizes=[2, 3], results=path) == first
    write(tmp_path, GENERATE)
    with pytest.warns(hybrid.HybridWarning, match=r"mine\.pl has changed"):
        mine, ours = hybrid.compare(TRIANGLE, backends, sizes=3, results=path).runs
    assert ours == first.runs[3]
    assert mine.inferences != first.runs[2].inferences
    assert hybrid.Comparison.load(path).runs == [first.runs[1], ours, mine]


def test_a_program_travels_to_an_executor_that_lacks_its_file(tmp_path):
    shutil.copy(DATA / "backends/grow.pl", tmp_path)
    backends = [tmp_path / "grow.pl", lambda graph, k: [1, 2, 3]]

    def remove(done, total):
        backends[0].unlink(missing_ok=True)

    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        race = hybrid.compare(TRIANGLE, backends, sizes=3, executor=pool, progress=remove)
    assert [run.status for run in race.runs] == ["found", "found"]
