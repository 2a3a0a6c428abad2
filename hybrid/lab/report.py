"""The report: one page that needs no other file, no network and no script."""

import base64
from collections.abc import Mapping, Sequence
from typing import Any

import jinja2

from hybrid.lab import maps, plots
from hybrid.lab.environment import Environment
from hybrid.lab.figures import render
from hybrid.lab.records import Run, Settings
from hybrid.lab.styles import Plot, styles
from hybrid.lab.tables import Table

PLOTS = {
    "time": plots.time_against_size,
    "cactus": plots.cactus,
    "prolog-against-sat": plots.prolog_against_sat,
    "cnf-size": plots.cnf_size,
    "winners": maps.winner_map,
    "hard-region": maps.hardness_map,
}

_PAGES = jinja2.Environment(
    loader=jinja2.PackageLoader("hybrid.lab", "."),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)


def draw_plots(runs: Sequence[Run], timeout: float) -> dict[str, Plot]:
    """The plots that these runs have something to show in, by name."""
    return {name: plot for name, draw in PLOTS.items() if runs and (plot := draw(runs, timeout))}


def report_page(
    runs: Sequence[Run],
    settings: Settings,
    environments: Mapping[str, Environment],
    **parts: Any,
) -> str:
    """The page, given its `headline`, `summary`, `details` and `disagreements` as `parts`."""
    pictures = [
        (plot, base64.b64encode(render(plot.figure, "svg")).decode())
        for plot in draw_plots(runs, settings.timeout).values()
    ]
    return _PAGES.get_template("report.html").render(
        settings=settings,
        environments=environments,
        pictures=pictures,
        colours={str(contender): style.color for contender, style in styles(runs).items()},
        **parts,
    )


def table_html(table: Table) -> str:
    macros: Any = _PAGES.get_template("table.html").module
    return str(macros.show(table, {}))
