"""`hybrid solve`"""

import json
import re
import signal
import subprocess

import pytest
from processes import PATIENCE, let_work, started
from pysat.formula import CNF
from pysat.solvers import Solver
from support import DATA, HYBRID, ROOT, call_hybrid, run_hybrid

import hybrid

QUEENS, SCHUR = "data/models/queens.pl", "data/models/schur.pl"


def test_an_optimum_as_json_with_the_effort():
    goal = "writeln(aside), shops(Count, Shops)"
    arguments = "data/models/shops.pl", goal, "--graph", "data/friends.pl", "--backend", "sat"
    result = json.loads(run_hybrid("solve", *arguments, "--json").stdout)
    assert (result["status"], result["settled_by"], result["count"]) == ("optimal", "sat", 1)
    assert (
        result["objective"]
        == len(result["answers"][0]["Shops"])
        == hybrid.min_dominating_set(DATA / "friends.pl").size
    )
    assert result["stats"]["clauses"] > 0 == result["stats"]["inferences"]


@pytest.mark.parametrize(
    ("goal", "status"),
    [
        ("labeling([min(X)], [X]), member(Y, [a, b])", "optimal"),
        ("labeling([min(X)], [X]), X > 1, member(Y, [a, b])", "found"),
        ("labeling([min(X)], [X]), fail ; member(Y, [a, b])", "found"),
    ],
)
def test_only_answers_that_rest_on_the_best_solution_are_optimal(goal, status):
    done = run_hybrid("solve", QUEENS, f"X in 1..2, ({goal})", "--all", "--json")
    assert json.loads(done.stdout)["status"] == status


def test_the_dimacs_file_has_the_same_answers(tmp_path):
    file = tmp_path / "queens.cnf"
    arguments = QUEENS, "queens(6, Rows)", "--all", "--backend", "prolog", "--dimacs", file
    lines = run_hybrid("solve", *arguments).stdout.splitlines()
    assert lines[4] == "found: 4 answers" and lines[6].startswith("Prolog: ")
    key = re.findall(r"c x\d = (\d) is literal (-?\d+)", file.read_text())
    with Solver(bootstrap_with=CNF(from_file=str(file)).clauses) as solver:
        decoded = {
            ",".join(value for value, literal in key if int(literal) in model)
            for model in solver.enum_models()
        }
    assert decoded == {re.sub(r"[^\d,]", "", line) for line in lines[:4]}


def test_the_dimacs_file_allows_no_subtour(tmp_path):
    file = tmp_path / "tours.cnf"
    goal = "length(L, 6), circuit(L), label(L)"
    run_hybrid("solve", QUEENS, goal, "--dimacs", file)
    with Solver(bootstrap_with=CNF(from_file=str(file)).clauses) as solver:
        assert len(list(solver.enum_models())) == 120


def test_a_timeout_is_unknown():
    done = run_hybrid("solve", SCHUR, "schur(45, 4, _)", "--timeout", "0.1", "--json", status=3)
    assert json.loads(done.stdout)["status"] == "unknown"


def test_ctrl_c_stops_the_solver():
    goal = "(true ; schur(45, 4, _))"
    command = [*HYBRID, "solve", SCHUR, goal, "--backend", "sat", "--all"]
    with started(command, cwd=ROOT, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout.readline() == "true\n"
        let_work(process.pid, 0.5)
        process.send_signal(signal.SIGINT)
        assert process.wait(PATIENCE) == 130
        assert process.stdout.readline() == "unknown: 1 answer\n"


def test_a_program_is_not_overwritten_by_its_formula():
    done = run_hybrid("solve", QUEENS, "queens(4, _)", "--dimacs", QUEENS, status=2)
    assert "would be overwritten" in done.stderr


def test_a_formula_too_large_to_write_is_a_limit(tmp_path):
    goal, file = "Top is 10^30, X in 1..Top, label([X])", tmp_path / "large.cnf"
    done = run_hybrid("solve", QUEENS, goal, "--dimacs", file, status=3)
    assert "2^64" in done.stderr and not file.exists()


def test_the_dimacs_file_of_sat_label_has_a_cardinality_with_options(tmp_path):
    counted = "global_cardinality(L, [1-1, 2-1, 3-1], [consistency(value)])"
    goal, file = f"length(L, 3), {counted}, sat_label(L)", tmp_path / "orders.cnf"
    call_hybrid("solve", QUEENS, goal, "--dimacs", file)
    with Solver(bootstrap_with=CNF(from_file=str(file)).clauses) as solver:
        key = re.findall(r"is literal (-?\d+)", file.read_text())
        assert len({tuple(int(x) in model for x in key) for model in solver.enum_models()}) == 6
