"""Kissat, and programs that read DIMACS. Debian's cadical stands for those."""

import itertools
import random
import shutil
import sys
from pathlib import Path

import networkx as nx
import pytest
from processes import PATIENCE, eventually, running, started
from support import DATA, HYBRID, call_hybrid

import hybrid
from hybrid.logic import equivalent, solve_maxsat, solve_sat, variables

CADICAL = shutil.which("cadical")
needs_cadical = pytest.mark.skipif(not CADICAL, reason="cadical is not on the PATH")
each_solver = pytest.mark.parametrize(
    "solver", ["kissat", pytest.param(CADICAL, marks=needs_cadical, id="program")]
)
CLAUSES = [[1, 2, 3], [-1, -2, -3], [-1, 2, 3]]


def script(folder, text):
    path = folder / "a solver"
    path.write_text(f"#!/bin/sh\n{text}\n")
    path.chmod(0o755)
    return path


@each_solver
def test_it_agrees_with_brute_force(solver):
    chance = random.Random(0)
    for count in range(0, 40, 3):
        clauses = [
            [chance.choice([v, -v]) for v in chance.sample(range(1, 6), 3)] for _ in range(count)
        ]
        rows = itertools.product(*([v, -v] for v in range(1, 6)))
        possible = any(all(set(row) & set(clause) for clause in clauses) for row in rows)
        assert bool(solve_sat(clauses, backend="cdcl", solver=solver)) == possible
    assert solve_sat([[1], []], backend="cdcl", solver=solver).status == "unsat"


@each_solver
def test_it_serves_wherever_one_solve_is_enough(solver):
    graph = nx.petersen_graph()
    for backend in ("sat-subset", "sat-slots", f"{DATA}/backends/mine.py:pairs"):
        assert hybrid.max_clique(graph, backend=backend, solver=solver).size == 2
    assert hybrid.min_dominating_set(graph, backend="sat-subset", solver=solver).size == 3
    a, b = variables("a b")
    assert equivalent(~(a & b), ~a | ~b, backend="miter", solver=solver)


@pytest.mark.parametrize("solver", ["kissat", sys.executable])
def test_it_is_refused_where_a_solver_must_be_incremental(solver, tmp_path):
    graph = nx.petersen_graph()
    for call in (
        lambda: hybrid.max_clique(graph, solver=solver),
        lambda: hybrid.max_clique(graph, backend="sat-subset", solver=solver, proof=tmp_path),
        lambda: hybrid.count_cliques(graph, backend="sat", solver=solver),
        lambda: hybrid.min_dominating_set(graph, solver=solver),
        lambda: solve_maxsat(CLAUSES, solver=solver),
        lambda: equivalent(True, False, solver=solver),
        lambda: hybrid.compare(graph, "sat", solvers=solver),
    ):
        with pytest.raises(hybrid.InputError, match="needs an incremental solver"):
            call()


@needs_cadical
def test_a_sweep_gives_it_to_the_backends_that_can_take_it():
    with pytest.warns(hybrid.HybridWarning, match="sat needs an incremental solver"):
        race = hybrid.compare(
            None,
            ["sat", "sat-subset"],
            solvers=["kissat", Path(CADICAL)],
            users=30,
            sizes=9,
            timeout=60,
        )
    assert [(run.solver, run.status) for run in race.runs] == [
        (solver, "none") for solver in (None, "kissat", CADICAL)
    ]
    assert race.runs[1].conflicts is None and race.runs[2].conflicts > 0


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("echo s SATISFIABLE; echo v 1 2 3 0", "falsifies clause 2"),
        ("echo s SATISFIABLE", "gives none"),
        ("echo s UNKNOWN", "gave no answer"),
        ("echo no licence >&2; exit 3", "exit status 3.*no licence"),
    ],
)
def test_a_wrong_or_missing_answer_is_an_error(text, cause, tmp_path):
    with pytest.raises(hybrid.EngineError, match=cause):
        solve_sat(CLAUSES, backend="cdcl", solver=script(tmp_path, text))


@pytest.mark.parametrize(
    "text",
    [
        "echo c 1 2 3; echo v -1; echo v 2 0; exit 10",
        'echo SATISFIABLE; [ -z "$2" ] || printf "SAT\\n-1 2 -3 0\\n" > "$2"',
    ],
)
def test_other_forms_of_answer_are_read_and_a_relative_path_is_ours(text, tmp_path, monkeypatch):
    solve_sat(CLAUSES, backend="cdcl")  # Its worker stays in the old folder.
    monkeypatch.chdir(script(tmp_path, text).parent)
    assert solve_sat(CLAUSES, backend="cdcl", solver="./a solver").model == [-1, 2, -3]


def test_a_refuted_program_is_wrong_and_the_sweep_goes_on(tmp_path):
    liar, file = script(tmp_path, "echo s UNSATISFIABLE"), tmp_path / "rows.jsonl"
    for seeds in ([0], [0, 1]):
        race = hybrid.compare(
            None, ["sat-subset"], solvers=[liar, "glucose"], users=8, seeds=seeds, results=file
        )
        assert [run.status for run in race.runs] == ["wrong", "optimal"] * len(seeds)
    assert hybrid.Comparison.load(file).runs == race.runs
    assert "DISAGREE" not in str(race)


def test_a_sweep_gives_a_program_only_its_own_cases(tmp_path):
    """A warm-up run would not be under the sweep's time limit."""
    calls = tmp_path / "calls"
    solver = script(tmp_path, f'echo >> "{calls}"; echo s UNKNOWN')
    with pytest.warns(hybrid.HybridWarning, match="gave no answer"):
        hybrid.compare(None, ["sat-subset"], solvers=solver, users=8, sizes=3, timeout=PATIENCE)
    assert calls.read_text() == "\n"


def test_a_program_that_denies_every_cover_is_not_asked_for_ever(tmp_path):
    liar = script(tmp_path, "echo s UNSATISFIABLE")
    with pytest.raises(hybrid.EngineError, match="no cover has 10 elements, but one does"):
        hybrid.min_dominating_set(
            nx.petersen_graph(), backend="sat-subset", solver=liar, shrink=False, timeout=PATIENCE
        )


def test_explain_does_not_pass_on_a_refuted_answer(tmp_path):
    liar = script(tmp_path, "echo s UNSATISFIABLE")
    done = call_hybrid("explain", "data/friends.pl", "--size", 4, "--solver", liar, status=1)
    assert "says that 4 is impossible, but interleaved found 4" in done.stderr


def test_what_is_no_program_is_named():
    for solver, cause in [("./nothing", "no program here"), ("nothing", "unknown solver")]:
        assert cause in call_hybrid("sat", "data/rules.cnf", "--solver", solver, status=2).stderr


def test_it_ends_at_a_timeout_and_with_the_command(tmp_path):
    told = tmp_path / "pid"
    solver = script(tmp_path, f'(while :; do :; done) & echo $! > "{told}"; wait')
    command = [*HYBRID, "sat", DATA / "rules.cnf", "--backend", "cdcl", "--solver", solver]
    with started(command) as process:
        pid = int(eventually(lambda: told.exists() and told.read_text()))
        process.kill()
        eventually(lambda: not running(pid))
    told.unlink()
    for timeout in (0.3, 3, PATIENCE):  # Until the solver has had the time to start.
        assert (
            solve_sat(CLAUSES, backend="cdcl", solver=solver, timeout=timeout).status == "unknown"
        )
        if told.exists() and told.read_text():
            break
    eventually(lambda: not running(int(told.read_text())))
