import csv
import itertools
import json
import os
import pty
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import networkx as nx
import pytest
from support import DATA, HYBRID, call_hybrid, run_hybrid

import hybrid
from hybrid.lab.questions import QUESTIONS
from hybrid.lab.running.trial import WARM_UP_GRAPH

PAIR = ["interleaved", "sat"]
SMALL = {"users": 10, "timeout": 60}


def smallest(elements, works):
    subsets = (itertools.combinations(elements, k) for k in range(len(elements) + 1))
    return next(len(each) for each in itertools.chain(*subsets) if works(set(each)))


def optimum(question, graph):
    if question == "clique":
        return max(map(len, nx.find_cliques(graph)))
    if question == "cover":
        return smallest(graph, lambda chosen: all(map(chosen.intersection, graph.edges)))
    if question == "dominate":
        return smallest(graph, lambda chosen: nx.is_dominating_set(graph, chosen))
    sides = (side for k in range(len(graph)) for side in itertools.combinations(graph, k))
    return len(graph.edges) - max(nx.cut_size(graph, side) for side in sides)


@pytest.mark.parametrize("question", [name for name in QUESTIONS if name != "solve"])
def test_every_backend_of_every_question_records_the_true_optimum(question):
    comparison = hybrid.compare(question=question, seeds=[4], **SMALL)
    expected = optimum(question, hybrid.generate(users=10, density=0.5, seed=4).to_networkx())
    assert [(run.backend, run.status, run.best) for run in comparison.runs] == [
        (backend, "optimal", expected) for backend in QUESTIONS[question].backends
    ]


def test_each_run_records_its_times_effort_and_memory():
    comparison = hybrid.compare([nx.petersen_graph()], ["interleaved", "sat-subset"], sizes=[2, 3])
    assert [run.status for run in comparison.runs] == ["found", "found", "none", "none"]
    for run in comparison.runs:
        assert 0 < run.load_seconds + run.search_seconds <= run.seconds
        assert run.inferences if run.engine == "prolog" else run.clauses and run.variables
        assert sys.platform != "linux" or run.peak_bytes > 1e6
        assert {"python-sat", "swi-prolog"} <= set(comparison.environments[run.environment])
    assert "shrinking off" in str(comparison)
    assert "<td>" in comparison._repr_html_()


def test_the_first_run_is_not_charged_for_loading_code(tmp_path):
    """K is beyond the warm-up graph's users, and a new process has loaded nothing yet."""
    for name in ("first.pl", "second.pl"):
        hybrid.write_graph(nx.complete_graph(15), tmp_path / name)
    sweep = "first.pl second.pl --size 14 --backend interleaved --timeout 60 --json"
    first, second = json.loads(call_hybrid("compare", *sweep.split(), cwd=tmp_path).stdout)["runs"]
    assert first["inferences"] == second["inferences"]


@pytest.mark.parametrize("question", ["clique", "cover", "dominate"])
def test_the_warm_up_reaches_an_engine_on_every_backend(question):
    instance = QUESTIONS[question].pose(WARM_UP_GRAPH)
    runs = hybrid.compare([instance], question=question, timeout=60).runs
    assert {run.settled_by for run in runs} - {"native"} == {"prolog", "sat"}


def test_options_multiply_only_the_backends_that_take_them():
    comparison = hybrid.compare(
        backends=["interleaved", "sat-subset"],
        encodings=["totalizer", "sorting-network"],
        solvers="glucose",
        sizes=3,
        **SMALL,
    )
    assert [str(run.contender) for run in comparison.runs] == [
        "interleaved",
        "sat-subset/totalizer/glucose",
        "sat-subset/sorting-network/glucose",
    ]
    assert comparison.runs[1].clauses != comparison.runs[2].clauses


def test_shrinking_is_off_unless_asked_for():
    def searched(**options):
        comparison = hybrid.compare(nx.path_graph(30), "sat-subset", sizes=3, **options)
        return comparison.runs[0].settled_by, str(comparison)

    (plain, plain_text), (shrunk, shrunk_text) = searched(), searched(shrink=True)
    assert (plain, shrunk) == ("sat", "shrinking")
    assert "shrinking off" in plain_text
    assert "shrinking on" in shrunk_text
    assert "settled by shrinking" in shrunk_text


def test_without_prolog_sat_runs_alone_and_the_set_up_command_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "janus_swi", None)  # As Python marks a missing module.
    with pytest.raises(hybrid.EngineError, match="hybrid setup"):
        hybrid.compare(backends=PAIR)
    with pytest.warns(hybrid.HybridWarning, match="leaves out .*interleaved.*hybrid setup"):
        runs = hybrid.compare(nx.complete_graph(4), timeout=60).runs
    left = ["sat-subset", "sat-slots", "sat", "native"]
    assert {run.backend: run.best for run in runs} == dict.fromkeys(left, 4)


def test_a_timeout_is_shown_as_one_and_never_as_no():
    comparison = hybrid.compare(backends="generate-and-test", users=90, sizes=14, timeout=0.1)
    assert comparison.runs[0].status == "timeout"
    assert (comparison.summary()[0].par2, comparison.summary()[0].median) == (0.2, None)
    assert "1 timed out" in str(comparison)


def test_an_encoding_that_is_too_large_is_refused_with_the_reason():
    (run,) = hybrid.compare(backends="sat-subset", users=20_000, friends=2, sizes=3).runs
    assert run.status == "refused"
    assert "over the limit" in run.note


def test_files_of_every_question_are_read():
    shops = DATA / "shops.csv"
    for question, file, options, expected in [
        ("cover", DATA / "survey.csv", {}, hybrid.min_cover(DATA / "survey.csv").size),
        ("dominate", shops, {"radius": 50}, hybrid.min_dominating_set(shops, radius=50).size),
    ]:
        (run,) = hybrid.compare([file], "hybrid", question=question, timeout=60, **options).runs
        assert (run.instance.startswith(file.name), run.best) == (True, expected)


@pytest.mark.parametrize(
    ("text", "arguments", "best"),
    [
        ("shop;kto;co\na;Łucja;tea\nb;Łucja;jam\n", "cover --columns kto co", 1),
        (
            "miasto;a;b\nŁódź;52;19\nZgierz;52;19.1\nHel;54;18\n",
            "dominate --radius 20 --columns a b",
            2,
        ),
    ],
)
def test_the_options_for_reading_reach_every_kind_of_table(text, arguments, best, tmp_path):
    (tmp_path / "t.csv").write_text(text, encoding="cp1250")
    sweep = f"t.csv --backend hybrid --charset cp1250 --json --question {arguments}"
    done = call_hybrid("compare", *sweep.split(), cwd=tmp_path)
    assert [run["best"] for run in json.loads(done.stdout)["runs"]] == [best]


def test_a_table_of_places_is_not_taken_for_a_graph():
    with pytest.raises(hybrid.InputError, match="radius"):
        hybrid.compare(DATA / "shops.csv", question="dominate")


@pytest.mark.parametrize(
    "convert", [nx.to_numpy_array, nx.to_pandas_edgelist, nx.to_scipy_sparse_array, hybrid.as_graph]
)
def test_one_input_needs_no_list(convert):
    assert [run.best for run in hybrid.compare(convert(nx.complete_graph(5)), "sat").runs] == [5]


def test_densities_that_differ_only_far_down_stay_apart():
    runs = hybrid.compare(backends="sat", densities=[0.1234561, 0.1234562], **SMALL).runs
    assert [run.density for run in runs] == [0.1234561, 0.1234562]


def test_maxsat_files_keep_their_weights_and_hard_clauses(tmp_path):
    (tmp_path / "a.wcnf").write_text("h 1 2 0\n3 -1 0\n5 -2 0\n")
    runs = hybrid.compare([tmp_path / "a.wcnf"], question="maxsat", timeout=60).runs
    assert {run.best for run in runs} == {3}


def test_files_with_the_same_name_stay_apart(tmp_path):
    files = [tmp_path / "a/g.txt", tmp_path / "b/g.txt"]
    for file, text in zip(files, ["1 2\n", "1 2\n2 3\n1 3\n"], strict=True):
        file.parent.mkdir()
        file.write_text(text)
    runs = hybrid.compare(files, "sat").runs
    assert [(run.instance, run.best) for run in runs] == [(str(files[0]), 2), (str(files[1]), 3)]


@pytest.mark.parametrize(
    "pool", [lambda: ThreadPoolExecutor(2), lambda: ProcessPoolExecutor(1, get_context("spawn"))]
)
def test_any_executor_gives_the_same_rows_in_the_same_order(pool):
    def rows(**options):
        runs = hybrid.compare(None, PAIR, sizes=[3, 6], seeds=range(2), **SMALL, **options).runs
        return [(run.key, run.status) for run in runs]

    with pool() as executor:
        assert rows(executor=executor) == rows()


def test_ctrl_c_keeps_the_rows_so_far():
    def press(done, total):
        if (done, total) == (3, 4):
            raise KeyboardInterrupt

    with pytest.raises(hybrid.Interrupted) as stop:
        hybrid.compare(None, PAIR, seeds=[0, 1], progress=press, **SMALL)
    assert len(stop.value.result.runs) == 3
    assert "2 cases, but not every backend ran every case" in str(stop.value.result)


def test_exports_hold_every_row_and_no_formula(tmp_path):
    names = ["=1+1", "-2", "@x", "Åsa, b"]
    comparison = hybrid.compare(dict.fromkeys(names, nx.path_graph(3)), "sat")
    comparison.write_csv(tmp_path / "rows.csv")
    with open(tmp_path / "rows.csv", encoding="utf-8-sig", newline="") as stream:
        rows = list(csv.DictReader(stream))
    assert [row["instance"] for row in rows] == ["'=1+1", "'-2", "'@x", "Åsa, b"]
    assert {(row["best"], row["shrink"]) for row in rows} == {("2", "False")}
    frame = comparison.to_frame()
    assert (list(frame.instance), list(frame.columns)) == (names, list(rows[0]))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"backends": ["quantum"]}, "unknown backend"),
        ({"backends": []}, "backends is empty"),
        ({"encodings": ["morse"]}, "unknown encoding"),
        ({"backends": "prolog", "solvers": "glucose"}, "choice of solver"),
        ({"timeout": 0}, "more than 0"),
        ({"timeout": None}, "more than 0"),
        ({"sizes": [-1]}, "size must be"),
        ({"densities": [0.5, 2]}, "from 0 to 1"),
        ({"inputs": [nx.path_graph(2), 7]}, "input 2: "),
        ({"inputs": []}, "nothing to compare"),
        ({"inputs": [nx.path_graph(2)], "users": 5}, "for generated graphs"),
        ({"question": "maxsat", "sizes": 2}, "takes no size"),
        ({"question": "maxsat", "shrink": True}, "no shrinking"),
        ({"radius": 50}, "dominate"),
    ],
)
def test_a_wrong_argument_is_named_before_anything_is_saved(arguments, cause, tmp_path):
    with pytest.raises(hybrid.InputError, match=cause):
        hybrid.compare(results=tmp_path / "rows.jsonl", **arguments)
    assert not list(tmp_path.iterdir())


def test_the_command_expands_lists_and_is_quiet_in_a_pipe():
    sweep = "--users 6 --density 0.1..0.3:0.1 --size 2,3 --size 3..4 --backend sat --json"
    done = run_hybrid("compare", *sweep.split())
    printed = json.loads(done.stdout)
    cases = [(run["density"], run["size"]) for run in printed["runs"]]
    assert cases == list(itertools.product([0.1, 0.2, 0.3], [2, 3, 4]))
    assert (printed["summary"][0]["solved"], done.stderr) == (9, "")


def test_the_command_shows_a_progress_bar_on_a_terminal():
    ours, theirs = pty.openpty()
    command = [*HYBRID, "compare", "--users", "6,7", "--backend", "sat"]
    terminal = {**os.environ, "TERM": "xterm"}
    subprocess.run(command, stdout=subprocess.DEVNULL, stderr=theirs, env=terminal, check=True)
    os.set_blocking(ours, False)
    assert b"2/2" in os.read(ours, 1 << 16)
    os.close(ours)
    os.close(theirs)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("--users 9..3", "expected values such as"),
        ("--report no/such/folder.html", "in a folder that exists"),
        ("--results same.txt --csv same.txt", "named twice"),
        ("--load saved.jsonl --users 5", "runs nothing"),
        ("--results -", "saved in a file"),
        ("--csv - --json", "only one of"),
        ("--no-header", "does not apply to generated graphs"),
        ("a.cnf --question maxsat --mutual", "--mutual does not apply"),
        ("missing.txt", "missing.txt"),
    ],
)
def test_the_command_fails_before_the_sweep(arguments, cause, tmp_path):
    done = call_hybrid("compare", *arguments.split(), status=2, cwd=tmp_path)
    assert cause in done.stderr
    assert done.stdout == ""
