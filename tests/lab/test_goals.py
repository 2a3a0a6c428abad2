"""`hybrid compare` on a constraint program."""

import dataclasses
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import pytest
from support import DATA, ROOT, call_hybrid, run_hybrid

import hybrid
from hybrid.lab.goals import Goal, searches_of
from hybrid.query.database import Program

MODELS = DATA / "models"


def test_a_parameter_is_swept_into_a_report_and_a_results_file(tmp_path):
    page, results = tmp_path / "report.html", tmp_path / "results.jsonl"
    goal = "--program", MODELS / "queens.pl", "--goal", "queens(K, Rows)", "--size", "3,6"
    run_hybrid("compare", *goal, "--timeout", 30, "--report", page, "--results", results)
    comparison = hybrid.Comparison.load(results)
    assert [(run.size, run.backend, run.status) for run in comparison.runs] == [
        (size, backend, status)
        for size, status in [(3, "none"), (6, "found")]
        for backend in ("prolog", "sat", "hybrid")
    ]
    prolog, sat, _ = comparison.runs[3:]
    assert prolog.inferences and not prolog.clauses and sat.clauses and not sat.inferences
    assert "queens(K, Rows)" in page.read_text() and "Prolog against SAT" in page.read_text()
    assert "DISAGREE" not in str(comparison)
    denial = dataclasses.replace(sat, status="none")
    assert "DISAGREE" in str(dataclasses.replace(comparison, runs=[prolog, denial]))


def test_optima_over_graphs_are_cross_checked():
    comparison = hybrid.compare(
        {"ring": nx.cycle_graph(7)},
        ["prolog", "sat"],
        program=MODELS / "shops.pl",
        goal="shops(Count, _)",
        timeout=30,
    )
    prolog, sat = comparison.runs
    assert (prolog.status, prolog.best) == (sat.status, sat.best) == ("optimal", 3)
    worse = dataclasses.replace(sat, best=4)
    assert "DISAGREE" in str(dataclasses.replace(comparison, runs=[prolog, worse]))


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        ({"goal": "queens(4, _)"}, "a program and a goal"),
        ({"question": "solve"}, "a program and a goal"),
        ({"question": "cover", "program": MODELS / "queens.pl", "goal": "true"}, "solve question"),
        ({"program": MODELS / "queens.pl", "goal": "queens(N, _)", "sizes": 4}, "K"),
    ],
)
def test_what_cannot_run_is_refused_before_the_sweep(arguments, complaint):
    with pytest.raises(hybrid.InputError, match=complaint):
        hybrid.compare(**arguments)


def test_a_goal_without_a_graph_has_0_users_and_its_file_stays_of_version_1(tmp_path):
    path = tmp_path / "rows.jsonl"
    goal = {"program": MODELS / "queens.pl", "goal": "queens(4, _)", "timeout": 30}
    comparison = hybrid.compare(None, "prolog", results=path, **goal)
    assert [run.users for run in comparison.runs] == [0]
    assert "users" not in comparison.plots()["time"].axes[0].get_xlabel()
    assert '"users": 0' in path.read_text()
    assert hybrid.Comparison.load(path) == comparison


def test_each_program_races_on_what_applies_to_it_and_a_disagreement_is_shown(tmp_path):
    (denier := tmp_path / "denier.pl").write_text("queens(_, _) :- fail.")
    programs = [MODELS / "queens.pl", ROOT / "examples/queens/encoding.pl", denier]
    options = [each for program in programs for each in ("--program", program)]
    options += ["--goal", "queens(6, _)", "--backend", "sat", "--solver", "glucose"]
    options += ["--encoding", "pairwise,totalizer", "--results", tmp_path / "rows.jsonl"]
    printed = run_hybrid("compare", *options, "--timeout", 30, status=1).stdout
    assert "DISAGREE" in printed and "denier.pl says none" in " ".join(printed.split())
    runs = hybrid.Comparison.load(tmp_path / "rows.jsonl").runs
    assert [(str(run.contender), run.status) for run in runs] == [
        ("queens.pl/sat/glucose", "found"),
        ("encoding.pl/pairwise/glucose", "found"),
        ("encoding.pl/totalizer/glucose", "found"),
        ("denier.pl", "none"),
    ]
    assert runs[1].clauses != runs[2].clauses and runs[3].inferences


def test_a_script_that_asks_for_a_conflict_counts_as_an_encoding():
    script = Program(":- sat_conflict(rota, Names), print(model(Names)).", "why.pl", "why.pl")
    assert searches_of(Goal(script, "why.pl", script=True), sized=False) == ["sat_model"]


def test_the_best_objective_over_time_is_kept_and_plotted(tmp_path):
    (program := tmp_path / "loss.pl").write_text(
        ":- use_module(library(clpfd)).\nloss(C) :- X in 1..4, C #= -X, labeling([min(C)], [X])."
    )
    path = tmp_path / "rows.jsonl"
    comparison = hybrid.compare(
        None, "prolog", program=program, goal="loss(C)", results=path, timeout=30
    )
    times, values = zip(*comparison.runs[0].improvements, strict=True)
    assert values == (-1, -2, -3, -4) and list(times) == sorted(times)
    assert hybrid.Comparison.load(path) == comparison
    assert tuple(comparison.plots()["objective"].axes[0].lines[0].get_ydata()[:4]) == values


def test_consulted_files_reach_each_program_and_belong_to_the_saved_instance(tmp_path):
    (data := tmp_path / "data.pl").write_text("stock(2).")
    (first := tmp_path / "first.pl").write_text("enough(K) :- stock(N), K =< N.")
    (second := tmp_path / "second.pl").write_text("enough(K) :- stock(N), between(0, N, K).")
    path = tmp_path / "rows.jsonl"
    options = "--program", first, "--program", second, "--goal", "enough(K)", "--size", "2,3"
    call_hybrid("compare", *options, "--consult", data, "--results", path, "--timeout", 30)
    saved = hybrid.Comparison.load(path).runs
    assert [run.status for run in saved] == ["found", "found", "none", "none"]

    race = {"program": [first, second], "goal": "enough(K)", "sizes": [2, 3], "timeout": 30}
    assert hybrid.compare(**race, consult=data, results=path).runs == saved
    data.write_text("stock(3).")
    with pytest.raises(hybrid.InputError, match="enough"):
        hybrid.compare(**race, consult=data, results=path)
    call_hybrid("compare", *options, "--consult", data, "--csv", data, status=2)
    assert data.read_text() == "stock(3)."


def test_a_consulted_file_travels_as_text(tmp_path):
    (data := tmp_path / "data.pl").write_text("stock(2).")
    (script := tmp_path / "script.pl").write_text(":- initialization(main).\nmain :- stock(2).")

    class Elsewhere(ThreadPoolExecutor):
        def submit(self, *task, **options):
            data.unlink(missing_ok=True)
            return super().submit(*task, **options)

    with Elsewhere(1) as executor:
        race = hybrid.compare(
            None, "prolog", program=script, consult=[data], executor=executor, timeout=30
        )
    assert [run.status for run in race.runs] == ["found"] and not data.exists()
