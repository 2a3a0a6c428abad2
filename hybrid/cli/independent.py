"""`hybrid independent`"""

import dataclasses
import sys
from functools import partial
from typing import Any

import click

import hybrid
from hybrid.cli import options
from hybrid.cli.cover import show_cover
from hybrid.cli.output import conclude, exit_status, show_result
from hybrid.cli.progress import status_line
from hybrid.cli.timeouts import while_reading
from hybrid.cover.backends.catalogue import BACKENDS
from hybrid.deadline import Deadline
from hybrid.errors import EngineError, Interrupted, LimitError
from hybrid.formats.api import writable_format
from hybrid.graph import Graph
from hybrid.result import Result, unanswered
from hybrid.text import counted


@click.command("independent")
@click.argument("file", metavar="GRAPH")
@click.option("--vertex-cover", is_flag=True, help="Give the other users: a smallest vertex cover.")
@options.backend(BACKENDS, "hybrid")
@options.shrink
@options.timeout
@options.jobs
@options.encoding
@options.solver
@options.marked_graph
@options.as_json
@options.reading
def command(
    file: str,
    vertex_cover: bool,
    timeout: float | None,
    output: str | None,
    as_json: bool,
    reading: dict[str, Any],
    **chosen: Any,
) -> None:
    """Find a largest set of mutual strangers.

    \b
    Examples:
      hybrid independent data/friends.pl
      hybrid independent data/friends.pl --vertex-cover
    """
    if output:
        writable_format(output, attributes=True)
    deadline = Deadline(timeout)

    def show(result: Result) -> None:
        if vertex_cover and result.bound is not None:
            show_cover(result, None, "user")
        else:
            show_result(result, _headline(result))

    unknown = partial(unanswered, chosen["backend"], deadline)
    with while_reading(lambda: conclude(unknown, show, as_json)):
        graph = hybrid.read_graph(file, timeout=deadline.remaining(), **reading)

    def as_asked(result: Result) -> Result:
        return _complement(graph, result) if vertex_cover else result

    def solve() -> Result:
        try:
            with status_line("{:,} strangers so far, bound {:,}") as progress:
                chosen.update(timeout=deadline.remaining(), progress=progress)
                return as_asked(hybrid.max_independent_set(graph, **chosen))
        except (Interrupted, EngineError, LimitError) as stop:
            stop.result = None if stop.result is None else as_asked(stop.result)
            raise

    result, interrupted = conclude(solve, show, as_json)
    if output and not interrupted:
        hybrid.write_graph(graph, output, group=result)
    sys.exit(exit_status(result, interrupted))


def _complement(graph: Graph, result: Result) -> Result:
    strangers = set(result.members)
    cover = [user for user in graph.users if user not in strangers]
    bound = 0 if result.bound is None else len(graph) - result.bound
    return dataclasses.replace(result, members=cover, size=len(cover), bound=bound)


def _headline(result: Result) -> str:
    amount = counted(result.size, "mutual stranger")
    if result:
        return amount
    bound = "" if result.bound is None else f"; the bound is {result.bound:,}"
    return (f"the best so far is {amount}" if result.members else "no set so far") + bound
