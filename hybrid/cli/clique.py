"""`hybrid clique`"""

import contextlib
import sys
from functools import partial
from typing import Any

import click

import hybrid
from hybrid.cli import constraints, options
from hybrid.cli.output import conclude, exit_status, show_result
from hybrid.cli.progress import status_line
from hybrid.cli.timeouts import while_reading
from hybrid.clique.backends.catalogue import BACKENDS
from hybrid.deadline import Deadline
from hybrid.formats.api import writable_format
from hybrid.result import Result, unanswered
from hybrid.text import printable


@click.command("clique")
@click.argument("file", metavar="GRAPH")
@options.size("Find a group of exactly K.  [default: a largest one]")
@click.option(
    "--backend",
    default="hybrid",
    show_default=True,
    metavar="NAME",
    help=f"How to search: {', '.join(BACKENDS)}, or your own FILE.pl or FILE.py:NAME.",
)
@options.shrink
@options.timeout
@options.jobs
@options.solver
@options.encoding
@constraints.include
@constraints.exclude
@constraints.people
@constraints.quota("--at-most", "At most N members with each value, or with that one.")
@constraints.quota("--at-least", "At least N members with each value, or with that one.")
@constraints.budget
@click.option("--weight", metavar="COLUMN", help="Find the heaviest group, by this column.")
@click.option("--weighted", is_flag=True, help="Find the heaviest, by the graph's own weights.")
@click.option("--rules", metavar="FILE", help="Your own Prolog rules. This is a program.")
@click.option("--proof", metavar="DIR", help="Back `none` or `optimal` with a DRAT refutation.")
@click.option("--plot", metavar="FILE", help="Draw the group among its neighbours: PNG or SVG.")
@click.option("--scheduler", metavar="ADDRESS", help="Search the pieces on this Dask cluster.")
@click.option("--stats", is_flag=True, help="Also show what each step removed, and the effort.")
@options.marked_graph
@options.as_json
@options.reading
def command(
    file: str,
    size: int | None,
    weighted: bool,
    plot: str | None,
    output: str | None,
    scheduler: str | None,
    stats: bool,
    as_json: bool,
    reading: dict[str, Any],
    **keywords: Any,
) -> None:
    """Find a group of mutual friends.

    \b
    Examples:
      hybrid clique data/friends.pl
      hybrid clique data/friends.pl --size 4 --backend interleaved
      hybrid clique data/friends.pl --people data/people.csv --at-most city=2
    """
    if weighted and keywords["weight"]:
        raise click.UsageError("give either --weight or --weighted")
    if plot:
        from hybrid.pictures.canvas import check_picture_path

        check_picture_path(plot)
    if output:
        writable_format(output, attributes=True)
    deadline = Deadline(keywords["timeout"])

    def show(result: Result) -> None:
        _show(result, size, stats)

    unknown = partial(unanswered, keywords["backend"], deadline)
    with while_reading(lambda: conclude(unknown, show, as_json)):
        graph = hybrid.read_graph(file, timeout=deadline.remaining(), **reading)
        keywords["people"] = constraints.table(keywords["people"], reading, deadline)
    keywords["timeout"] = deadline.remaining()
    for side in ("include", "exclude"):
        keywords[side] = constraints.users(graph, keywords[side])
    keywords["weight"] = weighted or keywords["weight"]

    def solve() -> Result:
        with _executor(scheduler) as executor, status_line() as progress:
            if size is None:
                return hybrid.max_clique(graph, executor=executor, progress=progress, **keywords)
            return hybrid.find_clique(graph, size, executor=executor, progress=progress, **keywords)

    result, interrupted = conclude(solve, show, as_json)
    if output and not interrupted:
        hybrid.write_graph(graph, output, people=keywords["people"], group=result)
    if plot and not interrupted:
        from hybrid.pictures.group import plot_group

        plot_group(graph, result.members, plot)
    unproven = keywords["proof"] and result.status != "found" and "proof" not in result.stats
    sys.exit(exit_status(result, interrupted) or (3 if unproven else 0))


def _executor(scheduler: str | None) -> contextlib.AbstractContextManager[Any]:
    if scheduler is None:
        return contextlib.nullcontext()
    from hybrid.lab.running.cluster import dask_executor

    return dask_executor(scheduler)


def _show(result: Result, size: int | None, stats: bool) -> None:
    headline = f"a group of {result.size}"
    if result.weight is not None:
        headline += f" that weighs {result.weight}"
    if result.status == "none":
        headline = "there is no such group" if size is None else f"there is no such group of {size}"
    elif result.status == "unknown":
        headline = f"the best so far is {headline}" if result.members else "no group so far"
        headline += "" if result.bound is None else f"; the bound is {result.bound}"
    show_result(result, headline)
    if conflict := result.stats.get("conflict"):
        what = "these cannot hold together" if conflict[1:] else "this cannot hold"
        click.echo(printable(f"{what}: {'; '.join(conflict)}"))
    if proof := result.stats.get("proof"):
        click.echo(printable(f"proof: {proof['refutation']} refutes {proof['formula']}"))
        click.echo(f"it shows: {proof['claim']}")
        click.echo(f"not covered: {'; '.join(proof['not_covered']) or 'nothing'}")
    if stats:
        for step in result.stats.get("shrinking", ()):
            figures = (f"{name} {_figure(value)}" for name, value in step.items() if name != "step")
            click.echo(f"  {step['step']}: {', '.join(figures)}")
        for name, value in result.stats.items():
            if isinstance(value, int | float):
                click.echo(f"  {name.replace('_', ' ')}: {round(value, 3):,}")


def _figure(value: Any) -> str:
    return f"{value:,}" if isinstance(value, int | float) else str(value)
