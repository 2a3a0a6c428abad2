"""`hybrid compare`"""

import contextlib
import dataclasses
import sys
from collections.abc import Callable
from decimal import Decimal
from functools import partial
from typing import TYPE_CHECKING, Any

import click

import hybrid
from hybrid.cli import facts, options
from hybrid.cli.output import print_json
from hybrid.cli.progress import progress_bar
from hybrid.deadline import Deadline
from hybrid.errors import EngineError, Interrupted
from hybrid.files.output import check_outputs
from hybrid.lab.records import DEFAULT_QUESTION, DEFAULT_TIMEOUT
from hybrid.options import choose
from hybrid.pictures.canvas import PICTURE_FORMATS, make_folder
from hybrid.text import printable

if TYPE_CHECKING:
    from hybrid.lab.comparison import Comparison

_LONGEST_RANGE = 100_000


def several(*names: str, kind: type = str, help: str) -> Callable[[Any], Any]:
    """A repeatable option whose value is a list with commas, and for numbers with ranges."""

    def parse(_: Any, __: Any, texts: tuple[str, ...]) -> list[Any] | None:
        items = [item.strip() for text in texts for item in text.split(",")]
        if kind is str:
            return items or None
        return [number for item in items for number in _numbers(item, kind)] or None

    return click.option(*names, multiple=True, callback=parse, metavar="LIST", help=help)


def _numbers(text: str, kind: type) -> list[Any]:
    """One number, or those of `FIRST..LAST` or `FIRST..LAST:STEP`."""
    ends, colon, step_text = text.partition(":")
    first_text, dots, last_text = ends.partition("..")
    with contextlib.suppress(ArithmeticError, ValueError):
        parts = first_text, last_text if dots else first_text, step_text if colon else "1"
        first, last, step = (Decimal(str(kind(part))) for part in parts)
        if step > 0 and 0 <= (last - first) / step < _LONGEST_RANGE:
            return [kind(first + step * i) for i in range(int((last - first) / step) + 1)]
    example = "20, 20..25 or 20..60:10" if kind is int else "0.5 or 0.1..0.9:0.2"
    raise click.BadParameter(f"expected values such as {example}, not {text!r}")


@click.command("compare")
@click.argument("files", nargs=-1, metavar="[FILE]...")
@click.option(
    "--question",
    default=DEFAULT_QUESTION,
    metavar="NAME",
    help="clique, cover, dominate or maxsat.  [default: clique]",
)
@several("--backend", "backends", help="Who runs; also FILE.pl or FILE.py:NAME.  [default: all]")
@several("--encoding", "encodings", help="Encodings, for the backends that take one.")
@several("--solver", "solvers", help="SAT solvers or their paths, for backends that take one.")
@several("--size", "sizes", kind=int, help="Values of K.  [default: ask for the optimum]")
@several("--model", "models", help="uniform, heavy-tailed or communities.  [default: uniform]")
@several("--users", kind=int, help="Users in a generated graph.  [default: 10,20,40]")
@several("--density", "densities", kind=float, help="Shares of pairs.  [default: 0.5]")
@several("--friends", kind=float, help="Instead of --density, mean friends of a user.")
@several("--planted", kind=int, help="Sizes of a planted group.  [default: 0]")
@several("--seed", "seeds", kind=int, help="Seeds.  [default: 0]")
@click.option("--radius", type=float, metavar="KM", help="For dominate: the files hold places.")
@click.option("--program", multiple=True, metavar="FILE", help="Race its --goal. Repeatable.")
@click.option("--goal", metavar="GOAL", help="Its variable K takes the sizes: queens(K, Rows).")
@click.option("--consult", multiple=True, metavar="FILE", help="Data for each program. Repeatable.")
@facts.option
@click.option(
    "--timeout",
    default=DEFAULT_TIMEOUT,
    show_default=True,
    metavar="SECONDS",
    help="The limit for each run.",
)
@click.option("--shrink/--no-shrink", help="Shrink each instance first.  [default: no]")
@click.option(
    "--jobs", default=1, show_default=True, metavar="N", help="Cores for each run; a program has 2."
)
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")
@click.option("--results", metavar="FILE", help="Save each row here, and resume from it.")
@click.option("--load", metavar="FILE", help="Run nothing, and show these saved results.")
@click.option("--report", metavar="FILE", help="Write a web page with tables and plots.")
@click.option("--plots", metavar="FOLDER", help="Write each plot as PNG, SVG and PDF.")
@click.option("--latex", metavar="FILE", help="Write the summary as a LaTeX table.")
@click.option("--csv", metavar="FILE", help="Write the rows as CSV.")
@options.as_json
@options.reading
def command(
    load: str | None,
    report: str | None,
    plots: str | None,
    csv: str | None,
    latex: str | None,
    as_json: bool,
    **sweep: Any,
) -> None:
    """Run backends side by side, on files or on generated graphs.

    A LIST is values with commas between, and may hold ranges: 1..5 or 20..100:20. Every
    combination is run.

    \b
    Example:
      hybrid compare --users 10,20 --size 4 --backend interleaved,sat-subset
    """
    if [report == "-", csv == "-", latex == "-", as_json].count(True) > 1:
        outputs = "--report, --csv, --latex and --json"
        raise click.UsageError(f"only one of {outputs} can go to standard output")
    if plots:
        make_folder(plots)  # First, since the other files may go into it.
    read = [*sweep["program"], *sweep["consult"], *sweep["files"], *sweep["tables"].values()]
    check_outputs([report, csv, latex], kept=[load, sweep["results"], *read])
    status, aside = 0, as_json or "-" in (report, csv, latex)
    try:
        comparison = _run(**sweep) if load is None else _load(load, sweep)
    except Interrupted as interruption:
        comparison, status = interruption.result, 130
    except EngineError as error:
        if error.result is not None:
            _show(error.result, as_json, aside)
        raise
    _show(comparison, as_json, aside)
    _write("csv", comparison.write_csv, csv, aside)
    _write("latex", comparison.write_latex, latex, aside)
    _write("plots", partial(comparison.write_plots, format=PICTURE_FORMATS), plots, aside)
    _write("report", comparison.write_report, report, aside)
    faulty = any(run.status in ("failed", "wrong") for run in comparison.runs)
    sys.exit(status or int(faulty or bool(comparison._disagreements())))


def _load(path: str, sweep: dict[str, Any]) -> "Comparison":
    source = click.get_current_context().get_parameter_source
    if any(source(name) is click.core.ParameterSource.COMMANDLINE for name in sweep):
        raise click.UsageError("--load runs nothing, so it takes only the options for output")
    return hybrid.Comparison.load(path)


def _run(
    files: tuple[str, ...], reading: dict[str, Any], scheduler: str | None, **sweep: Any
) -> "Comparison":
    from hybrid.lab.running.cluster import dask_executor

    sweep["program"] = sweep["program"] or None
    sweep["facts"] = facts.sources(sweep.pop("tables"), reading["charset"], Deadline())
    if sweep["facts"] and not files:
        reading = {**reading, "charset": None}
    inputs = _open(files, reading, sweep["question"], sweep["radius"])
    cluster = contextlib.nullcontext() if scheduler is None else dask_executor(scheduler)
    with cluster as executor, progress_bar("runs") as progress:
        return hybrid.compare(inputs, executor=executor, progress=progress, **sweep)


def _open(
    files: tuple[str, ...], reading: dict[str, Any], question: str, radius: float | None
) -> dict[str, Any] | None:
    """The files by name, read with the options for reading. None if there are no files."""
    from hybrid.lab.questions import QUESTIONS
    from hybrid.lab.running.plan import named_inputs

    problem = choose(QUESTIONS, question, "question")
    reader = problem.places if problem.places and radius is not None else problem.files
    reading = {**reading, "mutual": reading["mutual"] or None}
    given = {option: value for option, value in reading.items() if value is not None}
    for option in given:
        if not files or option not in reader.options:
            inputs = "these files" if files else "generated graphs"
            raise click.UsageError(f"--{option.replace('_', '-')} does not apply to {inputs}")
    return {name: reader.open(file, **given) for name, file in named_inputs(files).items()} or None


def _show(comparison: "Comparison", as_json: bool, aside: bool) -> None:
    """Print the tables: `aside`, on standard error, when a file is going to standard output."""
    if as_json:
        print_json({**dataclasses.asdict(comparison), "summary": comparison.summary()})
    else:
        click.echo(comparison, err=aside)


def _write(what: str, write: Callable[[str], object], path: str | None, aside: bool) -> None:
    if path:
        write(path)
        if path != "-":
            click.echo(f"{what}: {printable(path)}", err=aside)
