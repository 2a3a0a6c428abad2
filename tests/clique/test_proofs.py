import json
from pathlib import Path

import dratify
import networkx as nx
import pytest
from graphs import clique_number, hard_graph
from pysat.formula import CNF
from pysat.solvers import Solver
from support import DATA, call_hybrid

import hybrid
from hybrid.clique.backends.colour_formula import ColourFormula
from hybrid.clique.scheduling.pieces import Row
from hybrid.engines.sat import SOLVERS


def texts(result):
    return [Path(result.stats["proof"][part]).read_text() for part in ("formula", "refutation")]


def accepted(formula, refutation):
    return dratify.check_proof(dratify.parse_dimacs(formula), refutation).ok


@pytest.mark.parametrize("shrink", [False, True])
@pytest.mark.parametrize("seed", range(4))
def test_an_outside_checker_accepts_the_proof_of_optimal_and_of_none(tmp_path, shrink, seed):
    graph = nx.gnp_random_graph(12 + 8 * seed, 0.6, seed=seed)
    larger = clique_number(graph) + 1
    for result in (
        hybrid.max_clique(graph, proof=tmp_path / "a", shrink=shrink),
        hybrid.find_clique(
            graph, larger, proof=tmp_path / "b", shrink=shrink, backend="interleaved"
        ),
    ):
        assert accepted(*texts(result))
        assert result.stats["proof"]["claim"].startswith(f"no {larger} mutual friends")
        assert shrink or result.stats["proof"]["not_covered"] == []


@pytest.mark.parametrize("solver", sorted(set(SOLVERS) - {"minisat"}))
def test_the_checker_accepts_each_solvers_proof_and_rejects_a_damaged_one(tmp_path, solver):
    graph = nx.gnp_random_graph(40, 0.7, seed=1)
    formula, refutation = texts(
        hybrid.max_clique(graph, proof=tmp_path, shrink=False, solver=solver)
    )
    assert accepted(formula, refutation)
    lines = refutation.splitlines()
    assert not accepted(formula, "\n".join(lines[len(lines) * 9 // 10 :]))


def test_a_solver_that_cannot_prove_is_refused(tmp_path):
    with pytest.raises(hybrid.InputError, match="cannot write proofs"):
        hybrid.max_clique([(0, 1)], proof=tmp_path, solver="minisat")


def test_a_sparse_graph_is_proved_whole_without_listing_its_strangers(tmp_path):
    graph = nx.fast_gnp_random_graph(1500, 0.002, seed=1)
    formula, refutation = texts(hybrid.max_clique(graph, proof=tmp_path, shrink=False))
    assert formula.count("\n") < 30 * len(graph)
    assert accepted(formula, refutation)


def test_the_formula_is_satisfiable_when_a_group_does_exist():
    """Otherwise a refutation of it would show nothing."""

    for graph in (
        nx.fast_gnp_random_graph(200, 0.03, seed=2),
        nx.gnp_random_graph(30, 0.7, seed=2),
    ):
        friends = [set(), *({friend + 1 for friend in graph[user]} for user in graph)]
        for clique in nx.find_cliques(graph):
            if len(clique) == clique_number(graph):
                with Solver(bootstrap_with=ColourFormula(friends, len(clique) - 1).cnf) as solver:
                    assert solver.solve([user + 1 for user in clique])


@pytest.mark.parametrize(
    "options",
    [
        {"weight": "hours"},
        {"at_most": {"city": 1}},
        {"at_least": {"city": 3}},
        {"budget": {"hours": 12.5}},
        {"include": ["ada", "mo"]},
        {"rules": DATA / "rules.pl", "weight": "hours"},
    ],
)
def test_proofs_cover_constraints(tmp_path, options):
    result = hybrid.max_clique(
        DATA / "friends.pl", people=DATA / "people.csv", proof=tmp_path, **options
    )
    assert accepted(*texts(result))


def test_the_formula_allows_just_the_groups_that_meet_a_requirement():

    graph, costs = nx.gnp_random_graph(9, 0.7, seed=3), [5, -3, 12, -7, 1, 6, -1, 9, 2]
    friends = [set(), *({friend + 1 for friend in graph[user]} for user in graph)]
    for limit in (-4, 0, 11):
        cnf = ColourFormula(friends, 0, None, [Row(list(range(1, 10)), costs, limit)]).cnf
        with Solver(bootstrap_with=cnf) as solver:
            for group in nx.enumerate_all_cliques(graph):
                exactly = [user + 1 if user in group else -user - 1 for user in graph]
                assert solver.solve(exactly) == (sum(costs[user] for user in group) <= limit)


def test_the_command_says_what_the_proof_leaves_out(tmp_path):
    out = call_hybrid("clique", DATA / "friends.pl", "--size", 6, "--proof", tmp_path).stdout
    assert "no 6 mutual friends among" in out
    assert "not covered: core pruning" in out


def test_no_answer_means_no_proof(tmp_path):
    assert hybrid.max_clique(hard_graph(), proof=tmp_path, timeout=0.3).status == "unknown"
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("backend", ["sat-subset", "sat-slots"])
def test_encode_writes_the_formula_that_the_backend_solves(backend):
    graph = hybrid.read_graph(DATA / "friends.pl")
    for size in (5, 6):
        text = call_hybrid(
            "encode", DATA / "friends.pl", "--size", size, "--backend", backend
        ).stdout
        cnf, result = CNF(from_string=text), hybrid.find_clique(graph, size, backend=backend)
        assert len(cnf.clauses) == result.stats["clauses"]
        with Solver(bootstrap_with=cnf) as solver:
            assert solver.solve() == (size == 5)
            true = {f"{literal}:" for literal in solver.get_model() or ()}
        rows = [line.split() for line in cnf.comments if line.startswith("c variable")]
        members = [json.loads(row[4]) for row in rows if row[2] in true]
        assert len(members) == result.size
        assert all(graph.are_friends(a, b) for a in members for b in members if a != b)
