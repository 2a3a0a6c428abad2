"""`hybrid query`"""

import contextlib
import sys
from collections.abc import Iterator
from typing import Any

import click

import hybrid
from hybrid.cli import constraints, facts, options, scripts
from hybrid.cli.output import print_json_stream
from hybrid.cli.timeouts import while_reading
from hybrid.deadline import Deadline
from hybrid.files.cells import parse_label
from hybrid.formats.api import as_csr
from hybrid.people import read_people
from hybrid.query.answers import Answer
from hybrid.query.database import Database
from hybrid.query.prolog_worker import read_program
from hybrid.query.relations import read_relations
from hybrid.query.scripts import ConsoleHost
from hybrid.query.session import batches
from hybrid.query.solving import Halted
from hybrid.query.top_level import become_top_level


@click.command("query")
@click.argument("file", metavar="GRAPH")
@click.argument("goal", required=False)
@click.option("--consult", multiple=True, metavar="FILE", help="Your own Prolog. Repeatable.")
@facts.option
@constraints.people
@click.option(
    "--bind", multiple=True, metavar="VAR=VALUE", help="Bind a variable to a name or whole number."
)
@click.option("--limit", type=click.IntRange(min=0), metavar="N", help="Stop after N answers.")
@options.timeout
@options.as_json
@options.reading
def command(
    file: str,
    goal: str | None,
    consult: tuple[str, ...],
    tables: dict[str, str],
    people: str | None,
    bind: tuple[str, ...],
    limit: int | None,
    timeout: float | None,
    as_json: bool,
    reading: dict[str, Any],
) -> None:
    """Run a Prolog goal over a graph or, with no goal, open a top level on it.

    Goals can use friends/2, friend/2, clique/2, max_clique/1, attribute/3, interleaved/2 and
    generate_and_test/2.

    \b
    Examples:
      hybrid query data/friends.pl "clique(4, Group)" --limit 3
      hybrid query data/friends.pl "friend(Who, Friend)" --bind Who=ada
      hybrid query data/friends.pl --people data/people.csv
    """
    if goal is None and (bind or as_json or limit is not None or timeout is not None):
        raise click.UsageError("--bind, --limit, --timeout and --json need a GOAL")
    values = dict(map(_binding, bind))
    deadline = Deadline(timeout)
    with while_reading(lambda: print_json_stream("answers", (), limit=0) if as_json else None):
        graph = hybrid.read_graph(file, timeout=deadline.remaining(), **reading)
        table = constraints.table(people, reading, deadline)
        relations = read_relations(facts.sources(tables, reading["charset"], deadline), deadline)
    sys.set_int_max_str_digits(0)  # An answer may be a factorial.
    if goal is None:
        known = as_csr(graph, deadline)
        attributes = read_people(table, known, graph, deadline)
        programs = list(map(read_program, consult))
        become_top_level(Database(known, attributes, programs, relations=relations))
    with ConsoleHost(graph, people=table, timeout=deadline.remaining()) as prolog:
        with scripts.program_output(as_json):
            prolog._worker.add_relations(relations, deadline)
            prolog.load([], goal, deadline)
            for program in consult:
                prolog.consult(program, timeout=deadline.remaining())
        answers = batches(prolog, goal, values, limit, deadline.remaining(), text=not as_json)
        try:
            if as_json:
                print_json_stream("answers", _objects(answers), limit)
            else:
                with scripts.program_output(as_json):
                    _show(answers)
        except Halted as halted:
            sys.exit(halted.status)
        with scripts.program_output(as_json):
            sys.exit(prolog.run_at_halt(deadline))


def _binding(text: str) -> tuple[str, Any]:
    name, equals, value = text.partition("=")
    if not equals or not (name[:1].isupper() or name[:1] == "_"):
        raise click.BadParameter(f"{text!r} is not like Who=ada", param_hint="--bind")
    return name, parse_label(value)


def _show(answers: Iterator[list[str]]) -> None:
    lines = None
    for lines in filter(None, answers):
        click.echo("\n".join(lines))
    if lines is None:
        click.echo("false")


def _objects(answers: Iterator[list[Answer]]) -> Iterator[dict[str, Any]]:
    """The answers for JSON, with what the goal prints kept out of it."""
    while True:
        sys.stdout.flush()
        with contextlib.redirect_stdout(sys.stderr):
            batch = next(answers, None)
        if batch is None:
            return
        yield from map(json_object, batch)


def json_object(answer: Answer) -> dict[str, Any]:
    if answer.constraints:
        answer["constraints"] = list(map(str, answer.constraints))
    if answer.undefined:
        answer["undefined"] = True
    return answer
