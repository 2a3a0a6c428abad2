"""`hybrid dominate`"""

import sys
from functools import partial
from typing import Any

import click

from hybrid.cli import options
from hybrid.cli.cover import search_options, show_cover
from hybrid.cli.output import conclude, exit_status
from hybrid.cli.progress import status_line
from hybrid.cli.timeouts import while_reading
from hybrid.cover.api import find_dominating_set, min_dominating_set
from hybrid.cover.inputs.columns import Reading
from hybrid.cover.inputs.places import Places, as_places, read_network
from hybrid.deadline import Deadline
from hybrid.formats.api import writable_format, write_graph
from hybrid.pictures.canvas import check_picture_path
from hybrid.pictures.shop_map import plot_shops
from hybrid.result import Result, unanswered


@click.command("dominate")
@click.argument("file")
@click.option(
    "--radius",
    type=click.FloatRange(min=0),
    metavar="KM",
    help="Read FILE as places; a shop serves those less than KM away.",
)
@search_options
@click.option("--plot", metavar="PICTURE", help="With --radius, map the shops as .png or .svg.")
@click.option("--names", metavar="COLUMN", help="With --radius, the column of the places' names.")
@options.marked_graph
@options.reading
def command(
    file: str,
    radius: float | None,
    size: int | None,
    timeout: float | None,
    plot: str | None,
    names: str | None,
    output: str | None,
    reading: dict[str, Any],
    as_json: bool,
    **chosen: Any,
) -> None:
    """Find the fewest sites that cover a graph or a table of places.

    Every vertex of the graph FILE must be a site or next to one. With --radius, FILE is a table
    with latitude and longitude; if their columns are called something else, give them in that
    order with --columns.

    \b
    Example:
      hybrid dominate data/shops.csv --radius 50
    """
    deadline = Deadline(timeout)
    if radius is None and (plot or names):
        raise click.UsageError("--plot and --names are for places, and need --radius")
    if radius is not None and output:
        raise click.UsageError("--output is for graphs, and does not go with --radius")
    if output:
        writable_format(output, attributes=True)
    if plot:
        check_picture_path(plot)

    def show(result: Result) -> None:
        show_cover(result, size, "site" if radius is None else "shop")

    unknown = partial(unanswered, chosen["backend"], deadline, bound=0)
    sites: Any
    with while_reading(lambda: conclude(unknown, show, as_json)):
        if radius is None:
            sites = read_network(file, timeout=deadline.remaining(), **reading)
        else:
            sites = _places(file, names, reading, deadline)

    def solve() -> Result:
        with status_line() as progress:
            chosen.update(radius=radius, timeout=deadline.remaining(), progress=progress)
            if size is None:
                return min_dominating_set(sites, **chosen)
            return find_dominating_set(sites, size, **chosen)

    result, interrupted = conclude(solve, show, as_json)
    if plot and radius is not None:
        plot_shops(sites, result.members, radius, plot)
    if output and not interrupted:
        write_graph(sites, output, group=result)
    sys.exit(exit_status(result, interrupted))


def _places(file: str, names: str | None, reading: dict[str, Any], deadline: Deadline) -> Places:
    of_tables = {name: reading.pop(name) for name in ("columns", "header", "charset")}
    for name, value in reading.items():
        if value is not None and value is not False:
            option = name.replace("_", "-")
            raise click.UsageError(f"--{option} is for graphs, and does not go with --radius")
    return as_places(file, Reading(**of_tables, names=names), deadline)
