import json
import signal
import subprocess

import networkx as nx
import pytest
from processes import PATIENCE, let_work, started
from support import DATA, HYBRID, call_hybrid, run_hybrid

import hybrid

FRIENDS = DATA / "friends.pl"


def test_each_question_as_text_or_json():
    graph = hybrid.read_graph(FRIENDS).to_networkx()
    lines = call_hybrid("cliques", FRIENDS, "--sizes").stdout.splitlines()
    assert lines[:2] == [f"1 {len(graph)}", f"2 {len(graph.edges)}"]
    answer = json.loads(call_hybrid("cliques", FRIENDS, "--per-user", "--json").stdout)
    assert (answer["status"], answer["users"]) == ("complete", nx.node_clique_number(graph))
    top = call_hybrid("cliques", FRIENDS, "--top", 5, "--max-shared", 1, "--include", "kit").stdout
    assert [{*line.split()} for line in top.splitlines()] == [
        {"ada", "juno", "kit"},
        {"kit", "lior"},
    ]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--sizes --per-user", "--per-user does not go with --sizes"),
        ("--top 3 --backend sat", "--backend does not go with --top"),
        ("--max-shared 0", "--max-shared needs --top"),
    ],
)
def test_an_option_that_would_be_ignored_is_refused(options, message):
    assert message in call_hybrid("cliques", FRIENDS, *options.split(), status=2).stderr


@pytest.mark.parametrize("timeout", [0, 0.5])
def test_a_timeout_says_unknown(timeout, hard_file):
    done = run_hybrid("cliques", hard_file, "--sizes", "--json", "--timeout", timeout, status=3)
    assert json.loads(done.stdout)["status"] == "unknown"


@pytest.mark.parametrize("options", ["--sizes", "--per-user", "--top 3"])
def test_ctrl_c_prints_what_is_known(options, hard_file):
    command = [*HYBRID, "cliques", hard_file, "--json", *options.split()]
    with started(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stderr.readline()  # The graph has been read.
        let_work(process.pid, 0.5)
        process.send_signal(signal.SIGINT)
        output, _ = process.communicate(timeout=PATIENCE)
    assert (process.returncode, json.loads(output)["status"]) == (130, "unknown")
