"""What a report makes of its rows."""

import dataclasses
import random
import re

import pytest
from support import ROOT, call_hybrid

import hybrid
from hybrid.lab.questions import QUESTIONS
from hybrid.lab.records import Run, Settings
from hybrid.lab.report.methods import method_lines
from hybrid.lab.report.page import PLOTS
from hybrid.lab.results import export

VERSION_1 = ROOT / "tests/lab/results/results-v1.jsonl"


def run(backend, seconds, seed=0, users=9, density=0.5, **fields):
    graph = {"model": "uniform", "users": users, "density": density, "seed": seed, "planted": 0}
    blank = {"instance": str(graph), "fingerprint": "", "engine": backend, "status": "none"}
    return Run(backend=backend, seconds=seconds, size=3, **graph, **{**blank, **fields})


def of(runs):
    return hybrid.Comparison(Settings("clique", 5, False, 1), list(runs), {})


def said(comparison):
    return " ".join(str(comparison).split())


def page(comparison, folder):
    comparison.write_report(folder / "report.html")
    return (folder / "report.html").read_text()


def test_the_transition_and_the_peak_are_found_whatever_the_clock_says():
    densities = [round(0.5 + 0.03 * step, 2) for step in range(3, 9)]
    grid = {"users": 90, "densities": densities, "sizes": 14, "seeds": range(6), "timeout": 60}
    real = hybrid.compare(None, "prolog", **grid)
    chance = random.Random(0)
    noisy = of(dataclasses.replace(each, seconds=chance.random()) for each in real.runs)
    for comparison in (real, noisy):
        assert "turn from no to yes at density 0.68" in said(comparison)
        assert "Effort peaks at density 0.68 for prolog" in said(comparison)
        cells = PLOTS["hard-region"](comparison.runs, 60).figure.axes[0].patches
        assert (
            densities[round(min(cells, key=lambda c: sum(c.get_facecolor())).get_x() + 0.5)] == 0.68
        )
    shares, efforts = (
        axes.lines[0].get_ydata() for axes in PLOTS["transition"](real.runs, 60).figure.axes
    )
    assert (list(shares), efforts[3]) == ([0, 0, 0, 0.5, 1, 1], 1)
    assert all(each.cpu_seconds > 0 for each in real.runs)


def test_the_conclusion_tells_encoding_from_search():
    runs = [
        run(backend, load + search, seed, load_seconds=load, search_seconds=search)
        for seed in range(3)
        for backend, load, search in [("prolog", 0.01, 0.09), ("sat", 0.21, 0.07)]
    ]
    text = said(of(runs))
    assert "2.8 times as long (95% confidence interval 2.8 to 2.8, over 3 instances)" in text
    assert "sat spent 75% on loading and encoding and 25% on search" in text
    assert re.search("sat was quicker than prolog .*: 70 ms against 90 ms", text)
    assert "cannot tell" not in text


@pytest.mark.parametrize(
    ("times", "words"),
    [
        ([0.2, 4, 0.3], "cannot tell sat and prolog apart"),
        ([1.1] * 3, "small but steady"),
        ([1.03] * 3, "steady: the ratio of their times is 1.03 (95% confidence interval 1.03 to"),
    ],
)
def test_it_says_whether_the_data_tells_two_backends_apart(times, words):
    runs = [
        run(b, t, seed)
        for seed, time in enumerate(times)
        for b, t in [("prolog", 1), ("sat", time)]
    ]
    assert words in said(of(runs))


def test_growth_is_fitted_for_each_density_and_no_figure_pools_in_silence():
    def sweep(densities):
        return of(
            run("sat", 2 ** (users * density / 5) / 1e4, users=users, density=density, conflicts=9)
            for users in range(10, 70, 10)
            for density in densities
        )

    two = sweep([0.25, 0.5])
    assert re.search("density 0.25.* every 20 more .*density 0.5.* every 10 more", said(two))
    for name in ("time", "effort"):
        plot = PLOTS[name](two.runs, 5)
        assert {"density 0.25", "density 0.5"} < {
            t.get_text() for t in plot.figure.legends[0].texts
        }
        assert plot.title.endswith("against users")
        pooled = PLOTS[name](sweep([0.1, 0.2, 0.3, 0.4, 0.5]).runs, 5)
        assert "pooled over density" in pooled.figure.axes[0].get_title()


def test_a_page_has_no_single_bar_or_cell_and_names_its_methods(tmp_path):
    counts = {"engine": "sat", "clauses": 9, "conflicts": 3}
    text = page(of(run("sat-subset", 1, seed, **counts) for seed in range(6)), tmp_path)
    assert re.findall('<img alt="(.*?)"', text) == ["Cases answered"]
    for words in (
        "cadical195",
        "sorting-network",
        "model uniform; users 9; density 0.5; seed 0 to 5",
    ):
        assert words in text


def test_every_backend_is_described_and_cp_sat_is_not_called_cadical():
    assert all(each.method for problem in QUESTIONS.values() for each in problem.backends.values())
    runs = [run("cp-sat", 1, engine="sat"), run("a.pl/cp-sat", 1, engine="sat", program="a")]
    lines = method_lines("solve", runs).values()
    assert [("CP-SAT" in line, "Solver" in line) for line in lines] == [(True, False)] * 2


def test_the_table_the_conclusion_and_the_plot_give_one_tally():
    times = {"prolog": 1, "sat": 2, "native": 0.1}
    cut_short = of([*(run(b, t) for b, t in times.items()), run("prolog", 1, seed=1)])
    assert "Case by case: 1 won by native." in said(cut_short)
    assert {s.contender: s.fastest for s in cut_short.summary() if s.fastest} == {"native": 1}
    legend = PLOTS["prolog-against-sat"](cut_short.runs, 5).figure.legends[0]
    assert "Prolog faster" in [text.get_text() for text in legend.texts]


def test_names_stay_text_in_latex(tmp_path):
    of([run(r"[a]_\input{x}&$#%^~--<", 1)]).write_latex(tmp_path / "t.tex")
    (row,) = (line for line in (tmp_path / "t.tex").read_text().splitlines() if "input" in line)
    assert row.split(" & ")[0] == (
        r"{[}a{]}\_\textbackslash{}input\{x\}\&\$\#\%\textasciicircum{}\textasciitilde{}"
        r"-{}-\textless{}"
    )


def test_a_released_file_gives_latex_and_no_column_moves(tmp_path):
    call_hybrid("compare", "--load", VERSION_1, "--latex", tmp_path / "t.tex")
    assert "sat-subset & 2/2" in (tmp_path / "t.tex").read_text()
    assert export.COLUMNS[-6:] == ["spread", "question", "timeout", "shrink", "jobs", "cpu_seconds"]


def test_a_run_that_was_pickled_without_cpu_seconds_is_exported(tmp_path):
    del vars(old := run("sat", 1))["cpu_seconds"]
    of([old]).write_csv(tmp_path / "rows.csv")
    assert (tmp_path / "rows.csv").read_text().endswith('"clique",5,False,1,""\n')


def test_only_a_missing_size_is_called_the_optimum():
    sizes = (11, 21, 41)
    by_density = [run("sat", n / 100, users=n) for n in sizes]
    by_friends = [
        run("sat", n / 100, users=n, density=4 / (n - 1), instance=f"{n}, 4 friends each, seed 0")
        for n in sizes
    ]
    text = said(of(by_density + by_friends))
    assert re.findall("growth of time with (.*?), with", text) == ["density 0.5", "4 friends each"]


def test_files_with_equally_many_users_each_get_a_bar():
    files = [run("sat", 1, density=None, instance=f"{n}.csv", clauses=n) for n in (50, 20)]
    plot = PLOTS["cnf-size"]([dataclasses.replace(each, model=None) for each in files], 5)
    assert [bar.get_width() for bar in plot.figure.axes[0].patches] == [50, 20]


def test_a_sweep_of_timeouts_has_no_empty_figure(tmp_path):
    runs = [run(b, 5, users=n, status="timeout") for b in ("prolog", "sat") for n in (9, 10)]
    assert re.findall('<img alt="(.*?)"', page(of(runs), tmp_path)) == ["Time against users"]


@pytest.mark.parametrize(("conflicts", "trivial"), [(3, True), (4, False)])
def test_effort_is_left_out_if_every_bar_is_full(conflicts, trivial):
    runs = [run("prolog", 1, inferences=9), run("sat", 1, conflicts=3)]
    runs.append(run("sat-subset", 1, engine="sat", conflicts=conflicts))
    assert PLOTS["effort"](runs, 5).trivial == trivial


@pytest.mark.parametrize("name", ["winners", "hard-region"])
def test_the_labels_of_a_map_of_one_row_fit(name):
    runs = [run("generate-and-test", 1, users=n, engine="prolog", inferences=n) for n in (9, 99)]
    figure = PLOTS[name](runs, 5).figure
    figure.draw_without_rendering()
    for axes in figure.axes:
        box = axes.yaxis.label.get_window_extent()
        assert 0 <= box.y0 < box.y1 <= figure.bbox.height


def test_no_ratio_is_given_that_says_nothing():
    quick = [run("prolog", time, seed) for seed, time in enumerate([0.001, 0.1])]
    text = said(of([*quick, *(run("sat", 5, seed, status="timeout") for seed in (0, 1))]))
    assert "Next came sat, answering 0. Case by case" in text
    text = said(of([*quick, run("sat", 4, 0), run("sat", 0.2, 1)]))
    assert "42 times as long (2 instances are too few to bound that)" in text


def test_time_that_is_neither_loading_nor_search_is_accounted_for():
    text = said(of([run("sat", 1, load_seconds=0.01, search_seconds=0.03)]))
    assert "3% on search, with 96% on the rest" in text
