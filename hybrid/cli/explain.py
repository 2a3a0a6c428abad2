"""`hybrid explain`"""

from typing import Any

import click

import hybrid
from hybrid.cli import options
from hybrid.cli.output import names, print_json
from hybrid.cli.timeouts import while_reading
from hybrid.deadline import Deadline
from hybrid.errors import OutOfTime
from hybrid.files.output import check_outputs, write_whole
from hybrid.graph import csr_of
from hybrid.text import counted, printable


@click.command("explain")
@click.argument("file", metavar="GRAPH")
@options.size("The size of the group.", required=True)
@click.option("--report", metavar="FILE", help="Write the web page.  [default: only count]")
@click.option("--all", "every", is_flag=True, help="Search on after the first group.")
@options.encoding
@options.solver
@options.timeout
@options.as_json
@options.reading
def command(
    file: str,
    size: int,
    report: str | None,
    every: bool,
    encoding: str | None,
    solver: str | None,
    timeout: float | None,
    as_json: bool,
    reading: dict[str, Any],
) -> None:
    """Show how each textbook method searches a small graph.

    The page has the search trees of generate-and-test and interleaved, and for SAT the clauses,
    what unit propagation forces, and the solver's decisions, conflicts and learned clauses.

    \b
    Example:
      hybrid explain data/friends.pl --size 6 --report search.html
    """
    from hybrid.lab.explaining.api import explain

    if report == "-" and as_json:
        raise click.UsageError("only one of --report and --json can go to standard output")
    check_outputs([report], kept=[file])
    deadline = Deadline(timeout)

    def show_unknown() -> None:
        if as_json:
            print_json({"status": "unknown", "members": [], "size": size})

    with while_reading(show_unknown):
        graph = hybrid.read_graph(file, timeout=deadline.remaining(), **reading)
    try:
        explanation = explain(csr_of(graph), size, every, encoding, deadline, solver)
    except OutOfTime:
        show_unknown()
        raise
    counts = explanation.counts()
    if as_json:
        print_json(counts)
    else:
        lines = _lines(counts, list(explanation.trees), in_full=solver is not None)
        click.echo("\n".join(lines + [explanation.trace.limits] * bool(solver)), err=report == "-")
    if report:
        with write_whole(report) as stream:
            stream.write(explanation.page())
        if report != "-":
            click.echo(f"report: {printable(report)}", err=as_json)


def _lines(counts: dict[str, Any], programs: list[str], in_full: bool) -> list[str]:
    lines = [f"{counts['status']}: {names(counts['members']) or 'there is no such group'}"]
    for name in programs:
        tree = counts[name]
        work = f"{counted(tree['nodes'], 'node')}, {counted(tree['dead_ends'], 'dead end')}"
        lines.append(f"{name}: {'' if tree['complete'] else 'stopped at '}{work}")
    sat = counts["sat-subset"]
    figures = {"clause": sat["stranger_clauses"] + sat["counting_clauses"]}
    figures["conflict"] = sat["conflicts"]
    if in_full:
        figures |= {"decision": sat["decisions"], "learned clause": sat["learned_clauses"]}
    told = (counted(count, unit) for unit, count in figures.items() if count is not None)
    return [*lines, f"sat-subset: {', '.join(told)}"]
