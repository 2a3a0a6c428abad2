"""The report: one page that needs no other file, no network and no script."""

import base64
from collections.abc import Mapping, Sequence
from typing import Any

from hybrid.lab.environment import Environment
from hybrid.lab.plots import bars, curves, heatmaps, trends
from hybrid.lab.plots.styles import Plot, styles
from hybrid.lab.records import Run, Settings
from hybrid.lab.report.methods import instances_line, method_lines, question_asked
from hybrid.lab.report.table import Table
from hybrid.lab.report.templates import PAGES
from hybrid.pictures.canvas import render

PLOTS = {
    "time": trends.time,
    "cactus": curves.cactus,
    "prolog-against-sat": curves.prolog_against_sat,
    "cnf-size": bars.cnf_size,
    "winners": heatmaps.winner_map,
    "hard-region": heatmaps.hardness_map,
    "transition": trends.transition,
    "effort": trends.effort,
    "phases": bars.phases,
    "objective": curves.objective,
}
_FIRST_ON_THE_PAGE = ("objective", "transition", "effort", "time", "phases")


def draw_plots(runs: Sequence[Run], timeout: float) -> dict[str, Plot]:
    """The plots that these runs have something to show in, by name."""
    return {name: plot for name, draw in PLOTS.items() if runs and (plot := draw(runs, timeout))}


def report_page(
    runs: Sequence[Run],
    settings: Settings,
    environments: Mapping[str, Environment],
    **parts: Any,
) -> str:
    """The page, given `headline`, `paragraphs`, `summary`, `details` and `disagreements`."""
    plots = draw_plots(runs, settings.timeout)
    pictures = [
        (plot, base64.b64encode(render(plot.figure, "svg")).decode())
        for name in dict.fromkeys([*_FIRST_ON_THE_PAGE, *plots])
        if (plot := plots.get(name)) and not plot.trivial
    ]
    return PAGES.get_template("report/report.html").render(
        settings=settings,
        environments=environments,
        question=question_asked(settings.question, runs),
        methods=method_lines(settings.question, runs),
        instances=instances_line(runs),
        pictures=pictures,
        colours={str(contender): style.color for contender, style in styles(runs).items()},
        **parts,
    )


def table_html(table: Table) -> str:
    macros: Any = PAGES.get_template("report/table.html").module
    return str(macros.show(table, {}))
