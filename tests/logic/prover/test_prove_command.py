"""`hybrid prove`"""

import dataclasses
import json

from support import call_hybrid, run_hybrid

from hybrid.logic import ProofResult


def test_the_proof_is_numbered_and_gives_reasons():
    lines = run_hybrid("prove", "data/messi.p").stdout.splitlines()
    assert lines[0] == "% SZS status Theorem for messi.p"
    assert lines[2].split()[0] == "1." and lines[2].endswith("[axiom politicians_lie]")
    assert lines[-2].split()[:3] == ["13.", "$false", "[resolution"]


def test_json_mirrors_the_result():
    answer = json.loads(call_hybrid("prove", "data/messi.p", "--json").stdout)
    assert list(answer) == [field.name for field in dataclasses.fields(ProofResult)]
    assert (answer["status"], answer["proof"][-1]["formula"]) == ("Theorem", "$false")


def test_a_model_is_an_answer_and_giving_up_is_not():
    problem = "fof(a, axiom, p). fof(g, conjecture, q)."
    assert "CounterSatisfiable" in run_hybrid("prove", "-", input=problem).stdout
    done = run_hybrid("prove", "-", "--backend", "set-of-support", input=problem, status=3)
    assert "GaveUp" in done.stdout


def test_a_timeout_exits_with_3():
    done = run_hybrid("prove", "data/messi.p", "--timeout", 0, "--json", status=3)
    assert json.loads(done.stdout)["status"] == "Timeout"


def test_bad_input_exits_with_2():
    done = run_hybrid("prove", "-", input="\nfof(a, axiom, p &).", status=2)
    assert "standard input, line 2: expected a formula" in done.stderr
