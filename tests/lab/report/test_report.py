import dataclasses
import shutil

import pytest
from support import ROOT, run_hybrid, svg_texts

import hybrid
from hybrid.lab.report.page import PLOTS

AWKWARD = ["<script>document.title='run'</script>", "$x_1$", r"$\nonsense{$", "bell\a"]
BACKENDS = ["interleaved", "sat-subset"]


@pytest.fixture(scope="module")
def comparison():
    """A sweep with something for every plot, under awkward names."""
    sweep = hybrid.compare(None, BACKENDS, users=[8, 12], densities=[0.3, 0.7], sizes=[3, 5])
    names = dict(zip(dict.fromkeys(run.instance for run in sweep.runs), AWKWARD, strict=True))
    runs = [dataclasses.replace(run, instance=names[run.instance]) for run in sweep.runs]
    runs[0] = dataclasses.replace(runs[0], improvements=((0.001, 2), (0.002, 3)))
    return dataclasses.replace(sweep, runs=runs)


def test_every_plot_has_labelled_axes_and_a_backend_keeps_its_colour(comparison):
    figures = comparison.plots()
    assert list(figures) == list(PLOTS)
    assert all(each.axes[0].get_xlabel() and each.axes[0].get_ylabel() for each in figures.values())
    alone = dataclasses.replace(comparison, runs=comparison.runs[1::2]).plots()
    colours = {
        line.get_color()
        for figure in (figures["time"], figures["cactus"], alone["time"])
        for line in figure.axes[0].lines
        if line.get_label() == "sat-subset"
    }
    assert len(colours) == 1
    assert figures["time"].axes[0].get_yscale() == "log"
    assert "prolog-against-sat" not in alone


def test_a_timeout_is_a_cross_above_the_limit_and_no_part_of_the_line():
    saved = hybrid.Comparison.load(ROOT / "tests/lab/results/results-v1.jsonl")
    lines = saved.plots()["time"].axes[0].lines
    marks = [point for line in lines if line.get_marker() == "x" for point in line.get_xydata()]
    assert [(size, time > saved.settings.timeout) for size, time in marks] == [(9, True)]
    (line,) = (line for line in lines if line.get_label() == "generate-and-test")
    assert [time > 0 for time in line.get_ydata()] == [True, False]


def test_a_backend_that_solved_nothing_leaves_the_axes_and_has_no_time(comparison):
    unloaded = dataclasses.replace(comparison.runs[0], backend="x.pl", status="failed", seconds=0)
    failing = dataclasses.replace(comparison, runs=[*comparison.runs, unloaded])
    axes = PLOTS["time"](failing.runs, 5).figure.axes[0]
    assert axes.yaxis.get_major_formatter()(1, 0) == "1 s"
    assert 7 < axes.get_xlim()[0] <= 8
    row = next(line for line in str(failing).splitlines() if line.startswith("x.pl"))
    assert "0.0 ms" not in row


def test_the_size_of_one_formula_is_shown_before_a_sum_of_several():
    sweep = hybrid.compare(backends="sat-subset", users=12, sizes=[None, 3], timeout=60)
    (bar,) = sweep.plots()["cnf-size"].axes[0].patches
    assert bar.get_width() == sweep.runs[1].clauses < sweep.runs[0].clauses


@pytest.mark.parametrize(("columns", "lettered"), [(2, True), (9, False)])
def test_a_caption_speaks_of_text_in_the_cells_only_if_there_is_some(comparison, columns, lettered):
    runs = [dataclasses.replace(comparison.runs[0], density=n / 10) for n in range(columns)]
    plot = PLOTS["hard-region"](runs, 5)
    assert bool(plot.figure.axes[0].texts) == ("gives" in plot.caption) == lettered


def test_a_folder_that_cannot_be_made_is_named(comparison, tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(hybrid.InputError, match="file/plots: cannot make a folder"):
        comparison.write_plots(tmp_path / "file/plots")


@pytest.mark.parametrize("kept", [0, 1])
def test_a_sweep_with_next_to_nothing_solved_still_has_a_report(comparison, kept, tmp_path):
    runs = [dataclasses.replace(run, status="timeout") for run in comparison.runs[:kept]]
    dataclasses.replace(comparison, runs=runs).write_report(tmp_path / "report.html")
    assert ("<img" in (tmp_path / "report.html").read_text()) == bool(kept)


def test_the_command_writes_png_and_svg_and_ends_with_the_report(tmp_path):
    sweep = ["--users", 6, "--backend", "interleaved", "--plots", "plots", "--report", "r.html"]
    assert run_hybrid("compare", *sweep, cwd=tmp_path).stdout.endswith("report: r.html\n")
    assert (tmp_path / "plots/cactus.png").read_bytes().startswith(b"\x89PNG")
    assert (tmp_path / "plots/cactus.pdf").read_bytes().startswith(b"%PDF")
    assert "interleaved" in svg_texts(tmp_path / "plots/cactus.svg")


def test_the_report_works_in_a_browser_at_desktop_and_phone_width(comparison, tmp_path):
    browsers = pytest.importorskip("playwright.sync_api")
    chromium = shutil.which("chromium") or pytest.skip("chromium is not on the PATH")
    comparison.write_report(tmp_path / "report.html")
    with browsers.sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium).new_page()
        fetched = []
        page.on("request", lambda request: fetched.append(request.url))
        page.goto((tmp_path / "report.html").as_uri())
        page.click("summary")
        for width in (1280, 360):
            page.set_viewport_size({"width": width, "height": 800})
            assert page.evaluate("document.documentElement.scrollWidth") <= width
            drawn = page.evaluate("[...document.images].map(i => i.naturalWidth && i.width)")
            assert len(drawn) == len(PLOTS)
            assert min(drawn) > 300
        assert [url for url in fetched if not url.startswith("data:")] == [page.url]
        assert page.locator("script").count() == 0
        assert all(name in page.inner_text("#runs") for name in AWKWARD[:3])
        assert all(name in page.inner_text("#summary") for name in BACKENDS)


def test_names_stay_text_in_a_notebook_and_a_terminal(comparison):
    assert "<script" not in comparison._repr_html_()
    assert r"bell\x07" in str(comparison)
