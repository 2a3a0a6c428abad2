import json
import signal
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest
from support import call_hybrid, run_hybrid

import hybrid

VERSION_1 = Path(__file__).with_name("results-v1.jsonl")
SWEEP = {"backends": ["interleaved", "sat"], "users": 10, "sizes": [3, 6], "seeds": [0, 1]}

KILLED_PART_WAY = f"""
import os, signal, sys, hybrid
def die(done, total):
    if done == 3:
        os.kill(os.getpid(), signal.SIGKILL)
hybrid.compare(results=sys.argv[1], progress=die, **{SWEEP})
"""


@pytest.fixture
def path(tmp_path):
    return tmp_path / "rows.jsonl"


def saved_rows(path):
    records = map(json.loads, path.read_text().splitlines())
    names = ("instance", "fingerprint", "size", "backend", "status", "best")
    return [[each["run"][name] for name in names] for each in records if "run" in each]


def test_a_killed_sweep_resumes_to_the_rows_of_an_unbroken_one(path, tmp_path):
    assert (
        subprocess.run([sys.executable, "-c", KILLED_PART_WAY, path]).returncode == -signal.SIGKILL
    )
    before = hybrid.Comparison.load(path).runs
    resumed = hybrid.compare(results=path, **SWEEP)
    hybrid.compare(results=tmp_path / "unbroken.jsonl", **SWEEP)
    assert resumed.runs[:3] == before
    assert saved_rows(path) == saved_rows(tmp_path / "unbroken.jsonl")
    assert hybrid.Comparison.load(path) == resumed


@pytest.mark.parametrize("lost", [1, 2, 40])
def test_a_last_line_that_was_cut_short_is_mended(path, lost):
    hybrid.compare(results=path, **{**SWEEP, "seeds": 0})
    path.write_bytes(path.read_bytes()[:-lost])
    assert len(hybrid.Comparison.load(path).runs) == (4 if lost == 1 else 3)
    hybrid.compare(results=path, **SWEEP)
    assert len(saved_rows(path)) == 8


def test_a_narrower_sweep_shows_its_own_rows_and_keeps_the_others(path):
    hybrid.compare(results=path, **SWEEP)
    whole = path.read_bytes()
    assert len(hybrid.compare(results=path, **{**SWEEP, "sizes": 3}).runs) == 4
    assert path.read_bytes() == whole


def test_rows_are_never_mixed_with_other_settings_or_a_changed_graph(path):
    hybrid.compare({"g": nx.path_graph(4)}, "sat", results=path)
    with pytest.raises(hybrid.InputError, match=r"shrinking off.*shrinking on"):
        hybrid.compare({"g": nx.path_graph(4)}, "sat", results=path, shrink=True)
    with pytest.raises(hybrid.InputError, match="g has changed"):
        hybrid.compare({"g": nx.cycle_graph(4)}, "sat", results=path)


@pytest.mark.parametrize("content", [b"1 2\n2 3\n", b"my notes", b"\xff\x00\n", b"[1]\n"])
def test_some_other_file_is_left_as_it_is(path, content):
    path.write_bytes(content)
    with pytest.raises(hybrid.InputError, match="not a results file"):
        hybrid.compare(results=path, **SWEEP)
    assert path.read_bytes() == content


def test_two_sweeps_cannot_share_a_file(path):
    errors = []

    def intrude(done, total):
        if not done:
            errors.append(run_hybrid("compare", "--results", path, status=2).stderr)

    hybrid.compare(results=path, progress=intrude, **SWEEP)
    assert "another sweep" in errors[0]


def test_a_disagreement_stops_the_sweep_and_stays_on_show(path):
    triangle = {"g": nx.complete_graph(3)}
    hybrid.compare(triangle, "sat", sizes=3, results=path)
    text = path.read_text().replace('"found", "best": 3', '"none", "best": null')
    path.write_text(text)
    with pytest.raises(hybrid.EngineError, match="DISAGREE: on g, prolog found 3, but sat says"):
        hybrid.compare(triangle, ["sat", "prolog"], sizes=3, results=path)
    assert "DISAGREE" in call_hybrid("compare", "--load", path, status=1).stdout


def test_a_file_of_version_1_still_opens():
    comparison = hybrid.Comparison.load(VERSION_1)
    assert str(comparison.settings) == "clique, shrinking off, 0.5 s and 1 core a run"
    assert [(run.backend, run.size, run.status) for run in comparison.runs] == [
        ("generate-and-test", 3, "found"),
        ("sat-subset", 3, "found"),
        ("generate-and-test", 9, "timeout"),
        ("sat-subset", 9, "none"),
    ]
    assert comparison.environments[comparison.runs[0].environment]["hybrid"] == "1.0.0"


def test_keys_and_records_from_a_later_release_are_passed_over(path):
    text = VERSION_1.read_text().replace('"status"', '"joules": 4, "status"')
    path.write_text(text + '{"remark": "new"}\n')
    assert hybrid.Comparison.load(path) == hybrid.Comparison.load(VERSION_1)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"version": 1', '"version": 2', "line 1: .* later release"),
        ('"timeout": 0.5', '"timeout": 0', "line 1: .* timeout"),
        ('"users": 40', '"users": "many"', "line 3: .* users cannot be 'many'"),
        ('"users": 40, ', "", "line 3: .* users is missing"),
        ('"found"', '"maybe"', "line 3: .* status"),
        ('{"run"', '{run"', "line 3: damaged"),
    ],
)
def test_damage_is_named_by_line(path, old, new, cause):
    path.write_text(VERSION_1.read_text().replace(old, new, 1))
    with pytest.raises(hybrid.InputError, match=cause):
        hybrid.Comparison.load(path)


def test_a_file_of_version_1_resumes_whole(path):
    before = hybrid.Comparison.load(VERSION_1).runs
    path.write_bytes(VERSION_1.read_bytes())
    backends = ["generate-and-test", "sat-subset", "interleaved"]
    recipe = {"users": 40, "densities": before[0].density, "seeds": before[0].seed}
    resumed = hybrid.compare(None, backends, sizes=[3, 9], timeout=0.5, results=path, **recipe)
    assert [run for run in resumed.runs if run.backend != "interleaved"] == before
    assert path.read_bytes().startswith(VERSION_1.read_bytes())
    assert len(saved_rows(path)) == 6
