import json
import os
import pty
import subprocess

import networkx as nx
import pytest
from graphs import triples
from processes import started
from support import DATA, HYBRID, call_hybrid, run_hybrid, with_enough_time

import hybrid

FRIENDS, PEOPLE = DATA / "friends.pl", DATA / "people.csv"


def clique(*args, **options):
    return json.loads(call_hybrid("clique", *args, "--json", **options).stdout)


def test_json_mirrors_the_result():
    answer = clique(FRIENDS, "--size", 6)
    assert answer.keys() == vars(hybrid.find_clique(FRIENDS, 6)).keys()
    assert (answer["status"], answer["members"], answer["bound"]) == ("none", [], 5)


def test_constraints_reach_the_search():
    answer = clique(FRIENDS, "--include", "gus,hana", "--exclude", "ivo")
    assert sorted(answer["members"]) == ["gus", "hana", "juno"]
    quotas = ["--at-most", "city=1", "--at-most", "city:Southby=2", "--at-least", "role:driver=1"]
    answer = clique(FRIENDS, "--people", PEOPLE, *quotas, "--weight", "hours")
    assert (sorted(answer["members"]), answer["weight"]) == (["gus", "hana", "ivo", "juno"], 24)


@pytest.mark.parametrize(
    ("args", "message"),
    [
        (["clique", "missing.pl"], "missing.pl"),
        (["clique", FRIENDS, "--include", "zed"], "no user 'zed'"),
        (["clique", FRIENDS, "--at-most", "city"], "not like city=2"),
        (["clique", FRIENDS, "--at-most", "city=2"], "--people"),
        (["clique", FRIENDS, "--weighted"], "carries no weights"),
        (["query", FRIENDS, "friend(ada"], "Syntax error"),
        (["query", FRIENDS, "enemy(ada, X)"], "Unknown procedure: enemy/2"),
    ],
)
def test_bad_input_exits_with_2(args, message):
    assert message in call_hybrid(*args, status=2).stderr


def test_a_timeout_exits_with_3_and_gives_the_best_and_the_bound(hard_file):
    answer = with_enough_time(
        lambda seconds: clique(hard_file, "--timeout", seconds, status=3),
        seconds=1,
        enough=lambda answer: answer["size"] > 30 and answer["bound"] < 300,
    )
    assert answer["status"] == "unknown"
    assert 30 < answer["size"] < answer["bound"] < 300


def test_a_terminal_shows_the_best_and_the_bound_as_they_move(hard_file):
    screen, terminal = pty.openpty()
    command = [*HYBRID, "clique", hard_file, "--timeout", "60"]
    with started(command, stderr=terminal, env={**os.environ, "TERM": "xterm"}):
        os.close(terminal)
        shown = b""
        while b", bound " not in shown:
            shown += os.read(screen, 4096)
    os.close(screen)
    assert b"best so far" in shown


def test_names_cannot_drive_the_terminal(tmp_path):
    hybrid.write_graph(nx.complete_graph(["a b", "\x1b[2J"]), tmp_path / "odd.json")
    out = run_hybrid("clique", tmp_path / "odd.json").stdout
    assert '"a b"' in out
    assert "\x1b" not in out


def test_cliques_lists_counts_and_streams_json():
    assert len(call_hybrid("cliques", FRIENDS, "--largest").stdout.splitlines()) == 2
    count = len(list(nx.find_cliques(hybrid.read_graph(FRIENDS).to_networkx())))
    assert json.loads(call_hybrid("cliques", FRIENDS, "--count", "--json").stdout)["count"] == count
    listed = json.loads(call_hybrid("cliques", FRIENDS, "--include", "mo", "--json").stdout)
    assert listed == {"cliques": [["mo"]], "count": 1, "status": "complete"}


def test_a_closed_pipe_is_quiet(tmp_path):
    hybrid.write_graph(triples(20), tmp_path / "many.txt")
    command = [*HYBRID, "cliques", tmp_path / "many.txt"]
    with started(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert len(process.stdout.readline().split()) == 20
        process.stdout.close()
        assert [line[:5] for line in process.stderr] == [b"read "]


def test_query_keeps_printed_text_out_of_its_json():
    goal = "friend(Who, Friend), writeln(noise)"
    done = run_hybrid("query", FRIENDS, goal, "--bind", "Who=lior", "--json")
    assert json.loads(done.stdout)["answers"] == [{"Friend": "hana"}, {"Friend": "kit"}]
    assert "noise" in done.stderr


def test_the_interleaved_search_finds_44_in_a_real_graph(corpus):
    answer = clique(corpus / "social/CA-GrQc.txt", "--size", 44, "--backend", "interleaved")
    assert (answer["status"], answer["size"], answer["settled_by"]) == ("found", 44, "prolog")
