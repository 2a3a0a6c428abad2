import json
from itertools import combinations

import networkx as nx
import pytest
from backend_programs import ENCODING, GENERATE, INTERLEAVE, SEARCH, write
from processes import PATIENCE
from support import DATA, run_hybrid

import hybrid
from hybrid.lab.checking import examiner
from hybrid.lab.checking.cases import graphs

MISSED = "a missed group"
FROM_ONE = ("findall(U, friends(U, _), Users)", "numlist(1, 500000, Users)")
AS_PRINTED = (f"{FROM_ONE[0]}, pick(K", f"{FROM_ONE[1]}, pick(200")

# The program, the slip, the fault, the users and friendships of the smallest graph, a remark.
SLIPS = {
    "recurses-on-k": (GENERATE, ("pick(K1, Us", "pick(K, Us"), MISSED, 1, 0, "recurse on K - 1"),
    "own-friend": (GENERATE, ("subset(Others,", "subset(Group,"), MISSED, 1, 0, "their own list"),
    "misspelt": (INTERLEAVE, ("(U, Friends)", "(U, Frends)"), "not a clique", 3, 2, "Frends"),
    "users-fixed": (GENERATE, FROM_ONE, "no end", 1, 0, "numbers 1..N"),
    "k-fixed": (GENERATE, ("pick(K, Users", "pick(200, Users"), MISSED, 1, 0, "K to be 200"),
    "both-fixed": (GENERATE, AS_PRINTED, "no end", 1, 0, "asked for, and the users to be numbers"),
    "one-more": (INTERLEAVE, ("K1 is K - 1, grow(K1, U, Fs", "grow(K, U, Fs"), MISSED, 1, 0, ""),
    "cut": (INTERLEAVE, ("Last @< U,", "Last @< U, !,"), MISSED, 4, 4, "but not all"),
    "arithmetic": (INTERLEAVE, ("@<", "<"), "an exception", 2, 1, "numbers 1..N"),
    "loops": (GENERATE, ("[_|Us], Group) :-", "Us, Group) :-"), "no end", 2, 0, "or more"),
    "no-sign": (ENCODING, ("[-member[a],", "[member[a],"), "not a clique", 2, 0, ""),
    "at-most": (ENCODING, ("    exactly(", "    at_most("), "wrong size", 1, 0, ""),
    "at-least": (ENCODING, ("    exactly(", "    at_least("), "wrong size", 2, 1, ""),
    "last-pair": (ENCODING, ("(graph.users, 2)", "(graph.users[:4], 2)"), "not a clique", 5, 0, ""),
    "no-return": (ENCODING, ("return member", "pass"), "not a group", 1, 0, ""),
    "user-zero": (SEARCH, ("if all(", "if all(group) and all("), MISSED, 1, 0, "numbers 1..N"),
    "exits": (SEARCH, ("return group", "__import__('os')._exit(7)"), "a crash", 1, 0, ""),
}  # fmt: skip
# Running up to the real limit is slow, so only "users-fixed" does.
SOONER = {"both-fixed": 1_500_000, "loops": 100_000}


@pytest.fixture(autouse=True)
def no_hurry(monkeypatch):
    """Inferences and processor time decide, and not the last resort of a limit on the clock."""
    monkeypatch.setattr(examiner, "_SECONDS", PATIENCE)


@pytest.mark.parametrize("slip", SLIPS)
def test_each_slip_is_named_with_a_smallest_graph(slip, tmp_path, monkeypatch):
    program, change, fault, users, edges, remark = SLIPS[slip]
    if slip in SOONER:
        monkeypatch.setattr(examiner, "_INFERENCES", SOONER[slip])
    check = hybrid.check_backend(write(tmp_path, program, change))
    case = check.counterexample
    assert (check.status, check.fault, bool(check)) == ("wrong", fault, False)
    assert (len(case.users), len(case.edges)) == (users, edges)
    causes = [each for each in check.remarks if "Singleton" not in each or remark == "Frends"]
    assert remark in causes[0] if remark else not causes


@pytest.mark.parametrize("program", [GENERATE, ENCODING, SEARCH], ids=["prolog", "sat", "python"])
def test_a_right_program_passes(program, tmp_path):
    check = hybrid.check_backend(write(tmp_path, program))
    assert (check.status, check.counterexample, check.remarks) == ("correct", None, [])


def test_finding_each_group_many_times_is_only_a_remark(tmp_path):
    check = hybrid.check_backend(write(tmp_path, INTERLEAVE, ("Last @< U", "Last \\== U")))
    assert check.status == "correct"
    assert ["many times" in remark and "K!" in remark for remark in check.remarks] == [True]


def test_a_function_that_never_ends_is_wrong_but_running_out_of_time_is_not(tmp_path, monkeypatch):
    endless = write(
        tmp_path, SEARCH, ("return group", "while k == 2: pass\n            return group")
    )
    assert hybrid.check_backend(endless, timeout=0.1).status == "unknown"
    monkeypatch.setattr(examiner, "_PROCESSOR_SECONDS", 0.3)
    check = hybrid.check_backend(endless)
    assert (check.status, check.fault, check.counterexample.size) == ("wrong", "no end", 2)


def test_the_graphs_include_every_shape_of_up_to_six_users():
    seen = {}
    for case in graphs():
        graph = case.graph.to_networkx()
        seen.setdefault(tuple(sorted(dict(graph.degree).values())), []).append(graph)
    for shape in nx.graph_atlas_g()[1:209]:
        alike = seen[tuple(sorted(dict(shape.degree).values()))]
        assert any(nx.is_isomorphic(shape, graph) for graph in alike)


def test_the_printed_facts_reproduce_the_fault(tmp_path):
    hasty = DATA / "backends/hasty.pl"
    printed = str(hybrid.check_backend(hasty))
    (tmp_path / "graph.pl").write_text(printed[printed.index("%") :])
    with pytest.raises(hybrid.EngineError, match="not a clique"):
        hybrid.find_clique(tmp_path / "graph.pl", 3, backend=hasty)
    found = json.loads(run_hybrid("check", hasty, "--json", status=1).stdout)["counterexample"]
    assert found["size"] == len(found["users"]) == 3
    assert len(found["edges"]) < len(list(combinations(found["users"], 2)))


def test_a_folder_gets_a_row_for_each_file_whatever_is_in_it(tmp_path):
    write(tmp_path, GENERATE, ("K > 0, K1", "K > 0 K1"), name="a")
    write(tmp_path, GENERATE, ("mutual(Group).", "writeln(chatter), halt."), name="b")
    (tmp_path / "c.pl").write_text("clique(_, []).")
    write(tmp_path, SEARCH, ("return group", "return group[1:] * 2 + group"), name="d")
    (tmp_path / "e.pl").write_text(":- initialization(atom_length(_, _)).")
    write(tmp_path, GENERATE, ("subset(Others,", "subset(Group,"), name="f")
    (tmp_path / "._a.pl").write_bytes(b"\0")
    rows = run_hybrid("check", ".", "g.pl", cwd=tmp_path, status=1).stdout.splitlines()
    assert [row.split()[:2] for row in rows[1:] if row[0] != " "] == [
        [name, "unknown" if name == "c.pl" else "wrong"]
        for name in ("a.pl", "b.pl", "c.pl", "d.py", "e.pl", "f.pl", "g.pl")
    ]
    text = " ".join(" ".join(rows).split())
    assert all(each in text for each in ("a.pl, line 4", "an exception", "c.pl:NAME, from clique"))
    assert all(each in text for each in ("more than once", "line 1: atom_length", "own list"))
    assert "chatter" not in text
    assert max(map(len, rows)) <= 80
