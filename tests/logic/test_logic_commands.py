import json
import random
import signal
import subprocess

import pytest
from processes import started
from support import HYBRID, call_hybrid, run_hybrid


def test_sat_prints_the_competition_lines_and_names_a_linear_case():
    lines = run_hybrid("sat", "data/rules.cnf", status=10).stdout.splitlines()
    assert lines[0].startswith("c Horn clauses: decided in linear time")
    assert lines[1:] == ["s SATISFIABLE", "v 1 -2 3 -4 -5 0"]


def test_sat_reads_standard_input_as_cnf_or_dnf():
    text = "p cnf 1 2\n1 0\n-1 0\n"
    assert "s UNSATISFIABLE" in run_hybrid("sat", "-", input=text, status=20).stdout
    answer = json.loads(run_hybrid("sat", "-", "--dnf", "--json", input=text, status=10).stdout)
    assert (answer["status"], answer["model"]) == ("sat", [1])


def test_sat_gives_a_formulas_model_by_name():
    assert "v a -b 0" in run_hybrid("sat", "-", input="0=and(a,1)\n1=not(b)", status=10).stdout


def test_sat_out_of_time_is_unknown():
    assert run_hybrid("sat", "data/rules.cnf", "--timeout", 0).stdout == "s UNKNOWN\n"


def test_maxsat_prints_the_evaluations_lines():
    lines = run_hybrid("maxsat", "data/wishes.wcnf", status=30).stdout.splitlines()
    assert [line for line in lines if line[0] != "c"][-3:] == ["o 6", "s OPTIMUM FOUND", "v 0111"]


@pytest.mark.parametrize(("k", "status", "code"), [(13, "found", 10), (14, "none", 20)])
def test_maxsat_answers_at_least(k, status, code):
    done = call_hybrid("maxsat", "data/wishes.wcnf", "--at-least", k, "--json", status=code)
    assert json.loads(done.stdout)["status"] == status


@pytest.mark.parametrize(("stop", "code"), [(signal.SIGINT, 130), (signal.SIGTERM, 10)])
def test_a_stopped_maxsat_prints_its_best_model(tmp_path, stop, code):
    chance = random.Random(1)
    literals = [x for x in range(-150, 151) if x]
    clauses = [chance.sample(literals, 2) for _ in range(1500)]
    path = tmp_path / "hard.wcnf"
    path.write_text("".join(f"1 {a} {b} 0\n" for a, b in clauses))
    with started(
        [*HYBRID, "maxsat", path, "--timeout", "60"], stdout=subprocess.PIPE, text=True
    ) as process:
        lines = [process.stdout.readline()]
        process.send_signal(stop)
        lines += process.stdout.readlines()
    last = {line[0]: line[2:].strip() for line in lines}
    model = {x if bit == "1" else -x for x, bit in enumerate(last["v"], 1)}
    assert (process.returncode, last["s"]) == (code, "SATISFIABLE")
    assert int(last["o"]) == sum(map(model.isdisjoint, clauses))


def test_equiv_answers_each_of_its_questions():
    strong, weak = "data/formula.txt", "data/formula_weaker.txt"
    answer = json.loads(call_hybrid("equiv", strong, weak, "--json").stdout)
    assert (answer["status"], answer["counterexample"]["x1"]) == ("different", False)
    assert call_hybrid("equiv", strong, weak, "--entails").stdout.startswith("valid")
    assert "x2=0 x3=0" in call_hybrid("equiv", weak, "--tautology").stdout
    assert run_hybrid("equiv", weak, weak, "--timeout", 0, status=3).stdout.startswith("unknown")


def test_bad_input_is_a_message_and_status_two():
    done = run_hybrid("equiv", "-", "data/formula.txt", input="0=not(0)", status=2)
    assert "standard input, line 1: the definitions form a cycle" in done.stderr
    assert "two files" in call_hybrid("equiv", "data/formula.txt", status=2).stderr


def test_a_named_charset_decodes_the_file(tmp_path):
    path = tmp_path / "formula.txt"
    path.write_bytes("0=not(дождь)".encode("cp1251"))
    done = call_hybrid("sat", path, "--charset", "cp1251", "--json", status=10)
    assert json.loads(done.stdout)["model"] == {"дождь": False}
