"""`hybrid cliques`"""

import sys
from typing import Any

import click
from click.core import ParameterSource

import hybrid
from hybrid.cli import constraints, options
from hybrid.cli.analysis import ANALYSES, Analysis
from hybrid.cli.output import answer, names, print_json_stream
from hybrid.cli.progress import status_line
from hybrid.cli.timeouts import while_reading
from hybrid.clique.listing.api import LISTERS, Count
from hybrid.deadline import Deadline
from hybrid.progress import CLIQUES_COUNTED

_OF_LISTING = ("min_size", "largest", "include", "exclude", "limit", "count", "backend", "solver")


@click.command("cliques")
@click.argument("file", metavar="GRAPH")
@click.option(
    "--min-size", type=click.IntRange(min=0), default=1, metavar="K", help="Skip smaller."
)
@click.option("--largest", is_flag=True, help="Only those of the largest size.")
@constraints.include
@constraints.exclude
@click.option("--limit", type=click.IntRange(min=0), metavar="N", help="Stop after N.")
@click.option("--count", is_flag=True, help="Only count them, storing nothing.")
@click.option("--top", type=click.IntRange(min=0), metavar="N", help="Only the N largest.")
@click.option(
    "--max-shared",
    type=click.IntRange(min=0),
    metavar="M",
    help="With --top, no two have more than M members in common. 0 does not give the best "
    "disjoint teams, since only maximal cliques count.",
)
@click.option("--sizes", is_flag=True, help="Count the cliques of each size, maximal or not.")
@click.option("--per-user", is_flag=True, help="Give the size of each user's largest clique.")
@options.jobs
@options.backend(LISTERS, "native")
@options.solver
@options.timeout
@options.as_json
@options.reading
def command(
    file: str, timeout: float | None, as_json: bool, reading: dict[str, Any], **keywords: Any
) -> None:
    """List the maximal cliques, one to a line, or sum them up.

    \b
    Examples:
      hybrid cliques data/friends.pl --min-size 4
      hybrid cliques data/friends.pl --count
      hybrid cliques data/friends.pl --top 3 --max-shared 1
      hybrid cliques data/friends.pl --sizes
    """
    deadline, analysis = Deadline(timeout), _analysis_asked_for(keywords)
    keywords = {name: keywords[name] for name in (analysis.takes if analysis else _OF_LISTING)}
    count = keywords.pop("count", False)

    def show_unknown() -> None:
        if analysis:
            analysis.show_nothing(deadline, as_json)
        elif count:
            nothing = Count("unknown", 0, keywords["backend"], deadline.elapsed())
            answer(lambda: nothing, _show_count, as_json)
        elif as_json:
            print_json_stream("cliques", (), limit=0)

    with while_reading(show_unknown):
        graph = hybrid.read_graph(file, timeout=deadline.remaining(), **reading)
    for side in keywords.keys() & {"include", "exclude"}:
        keywords[side] = constraints.users(graph, keywords[side])
    if analysis:
        analysis.answer(graph, deadline, as_json, **keywords)
    keywords["timeout"] = deadline.remaining()
    if count:
        answer(lambda: _count(graph, keywords), _show_count, as_json)
    groups = hybrid.cliques(graph, **keywords)
    if as_json:
        print_json_stream("cliques", groups, keywords["limit"])
    else:
        sys.stdout.writelines(names(group) + "\n" for group in groups)


def _analysis_asked_for(keywords: dict[str, Any]) -> Analysis | None:
    """Refuses the options that do not go with it, or with none."""
    source = click.get_current_context().get_parameter_source
    given = [name for name in keywords if source(name) is not ParameterSource.DEFAULT]
    asked = next((name for name in given if name in ANALYSES), None)
    allowed = (asked, *ANALYSES[asked].takes) if asked else _OF_LISTING
    for name in given:
        if name not in allowed and asked:
            raise click.UsageError(f"{_flag(name)} does not go with {_flag(asked)}")
        if name not in allowed:
            takers = (_flag(key) for key, analysis in ANALYSES.items() if name in analysis.takes)
            raise click.UsageError(f"{_flag(name)} needs {' or '.join(takers)}")
    return ANALYSES[asked] if asked else None


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def _count(graph: hybrid.Graph, keywords: dict[str, Any]) -> Count:
    with status_line(CLIQUES_COUNTED) as progress:
        return hybrid.count_cliques(graph, progress=progress, **keywords)


def _show_count(result: Count) -> None:
    click.echo(result.count if result.decided else f"at least {result.count}")
