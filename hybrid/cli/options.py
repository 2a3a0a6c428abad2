"""Options that mean the same in every command."""

import functools
from collections.abc import Callable, Iterable
from typing import Any

import click

from hybrid.engines.sat import SOLVERS
from hybrid.errors import InputError
from hybrid.files.table import parse_exact

timeout = click.option(
    "--timeout",
    type=click.FloatRange(min=0),
    metavar="SECONDS",
    help="Stop after this long, and report what is known.",
)
as_json = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
jobs = click.option(
    "--jobs", type=click.IntRange(min=1), metavar="N", help="Cores to use.  [default: all]"
)
solver = click.option(
    "--solver",
    metavar="NAME",
    help=f"The SAT solver: {', '.join(SOLVERS)}. Where one solve is enough, also kissat, or the "
    "path of a program that reads DIMACS.",
)
encoding = click.option(
    "--encoding", metavar="NAME", help="The cardinality encoding; `hybrid encodings` lists them."
)
output = click.option(
    "--output",
    "-o",
    default="-",
    metavar="FILE",
    help="Where to write.  [default: standard output]",
)
marked_graph = click.option(
    "--output",
    "-o",
    metavar="FILE",
    help="Write the graph with the attribute in_group, as .gexf, .graphml, .gml or .json.",
)
charset = click.option(
    "--charset", metavar="NAME", help="The file's text encoding, such as cp1250."
)
header = click.option(
    "--header/--no-header", default=None, help="Whether a table has a header row."
)
shrink = click.option(
    "--shrink/--no-shrink",
    default=None,
    help="Reduce the problem before the search.  [default: yes, but no for a textbook backend]",
)


def backend(
    names: Iterable[str], default: str | None, meaning: str = "How to search."
) -> Callable[[Any], Any]:
    choice = click.Choice(list(names))
    return click.option("--backend", type=choice, default=default, show_default=True, help=meaning)


def size(meaning: str, *, required: bool = False) -> Callable[[Any], Any]:
    return click.option(
        "--size", type=click.IntRange(min=0), metavar="K", required=required, help=meaning
    )


def reading(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add the options for reading a graph. The command gets them as `reading`, for `read_graph`."""

    @click.option(
        "--format",
        "format_",
        metavar="NAME",
        help="The graph's format: facts, edgelist, adjlist, csv, dimacs, metis, gml and so on."
        "  [default: told from the file]",
    )
    @click.option("--mutual", is_flag=True, help="Keep only friendships listed both ways.")
    @click.option(
        "--columns",
        nargs=2,
        metavar="A B",
        help="The columns of the users and of their friends, by name or number. B may be B1,B2.",
    )
    @click.option(
        "--min-weight",
        metavar="[COLUMN=]X",
        callback=_parse_min_weight,
        help="Keep only the ties of this weight or more.",
    )
    @click.option("--predicate", metavar="NAME", help="Which relation to read, in facts or DL.")
    @header
    @charset
    @functools.wraps(command)
    def with_reading(format_: str | None, **options: Any) -> Any:
        names = ("mutual", "columns", "min_weight", "predicate", "header", "charset")
        chosen = {name: options.pop(name) for name in names}
        return command(reading={"format": format_, **chosen}, **options)

    return with_reading


def _parse_min_weight(_: Any, __: Any, text: str | None) -> Any:
    if text is None:
        return None
    column, _, number = text.rpartition("=")
    try:
        return {column: parse_exact(number)} if column else parse_exact(number)
    except InputError:
        raise click.BadParameter(f"{text!r} is not like 2.5 or score=700") from None
