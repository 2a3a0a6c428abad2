"""`hybrid solve`"""

import dataclasses
import re
import sys
import warnings
from typing import Any

import click

import hybrid
from hybrid.cli import constraints, facts, options, output, scripts
from hybrid.cli.query import json_object
from hybrid.deadline import Deadline
from hybrid.errors import HybridWarning, OutOfTime, PrologError, note
from hybrid.files.output import check_outputs
from hybrid.labeling.backends import BACKENDS
from hybrid.options import Progress
from hybrid.query.formula_file import write_next_formula
from hybrid.query.prolog_worker import read_program
from hybrid.query.relations import read_relations
from hybrid.query.scripts import ConsoleHost
from hybrid.query.solving import Solution, solve
from hybrid.text import counted, printable

_MOST_NAMES = 100


@click.command("solve", cls=scripts.ScriptCommand)
@click.argument("program")
@click.argument("goal", required=False)
@click.option("--consult", multiple=True, metavar="FILE", help="Load this too. Repeatable.")
@options.backend(BACKENDS, "hybrid", "Who answers label/1 and labeling/2.")
@options.solver
@click.option("--any-order", is_flag=True, help="Take any answer, not only Prolog's next.")
@options.jobs
@facts.option
@click.option("--graph", metavar="FILE", help="A graph, for friends/2 and friend/2.")
@constraints.people
@click.option("--limit", type=click.IntRange(min=1), metavar="N", help="Answers.  [default: 1]")
@click.option("--all", "every", is_flag=True, help="Give every answer.")
@click.option("--dimacs", metavar="FILE", help="Write the first search's CNF before solving.")
@options.timeout
@options.as_json
@options.reading
def command(
    program: str,
    goal: str | None,
    argv: list[str],
    consult: tuple[str, ...],
    backend: str,
    solver: str | None,
    any_order: bool,
    jobs: int | None,
    tables: dict[str, str],
    graph: str | None,
    people: str | None,
    limit: int | None,
    every: bool,
    dimacs: str | None,
    timeout: float | None,
    as_json: bool,
    reading: dict[str, Any],
) -> None:
    """Run a CLP(FD) program on Prolog, SAT or CP-SAT, or on all at once; or a SAT encoding.

    With no GOAL it runs as under swipl: by its initialization, or else by main. A course file,
    with writeClauses and displaySol/1, is solved instead.

    \b
    Examples:
      hybrid solve data/models/queens.pl "queens(8, Rows)" --backend sat
      hybrid solve data/models/colouring.pl "colouring(5, C)" --graph data/friends.pl
      hybrid solve data/encodings/subset.pl "sat_model(group(5), True)" --graph data/friends.pl
    """
    if every and limit:
        raise click.UsageError("give either --all or --limit")
    if goal is None and (every or limit):
        raise click.UsageError("--all and --limit need a GOAL")
    for_graph = {**reading, "charset": None} if tables else reading
    if graph is None and (people or any(for_graph.values())):
        raise click.UsageError("--people and the options for reading need a --graph")
    if dimacs == "-":
        raise click.UsageError("--dimacs needs a file, since the answers go to standard output")
    check_outputs([dimacs], kept=[program, *consult, graph, people, *tables.values()])
    warnings.simplefilter("default", HybridWarning)  # A loop of labelings may repeat a note.
    sys.set_int_max_str_digits(0)
    deadline, most = Deadline(timeout), None if every else limit or 1
    scripted = goal is None  # Then standard output and the exit status are the program's own.

    def run(progress: Progress) -> Solution:
        nonlocal scripted
        known = graph and hybrid.read_graph(graph, timeout=deadline.remaining(), **reading)
        table = constraints.table(people, reading, deadline)
        relations = read_relations(facts.sources(tables, reading["charset"], deadline), deadline)
        programs = [read_program(file) for file in (program, *consult)]
        # Loading CLP(FD) takes longer than solving most course files.
        text = "".join(each.text for each in programs)
        course = scripted and "writeClauses" in text and "displaySol" in text
        unlabelled = course and not re.search("clpfd|label", text)
        with ConsoleHost(
            known,
            people=table,
            backend=None if unlabelled else backend,
            solver=solver,
            any_order=any_order,
            jobs=jobs,
            timeout=deadline.remaining(),
        ) as prolog:
            prolog.name_backend(backend)
            prolog._worker.add_relations(relations, deadline)
            asked, values = prolog.load(programs, goal, deadline, argv)
            written = dimacs and write_next_formula(prolog, dimacs, deadline)
            show = None if as_json or scripted else _show_lines
            try:
                solution = solve(prolog._worker, asked, values, most, deadline, show, progress)
            except PrologError:
                prolog.run_at_halt(deadline)
                raise
            scripted = scripted and not prolog.solved_course()
            if (status := prolog.run_at_halt(deadline)) is not None:
                solution = dataclasses.replace(solution, exit_status=status)
        if dimacs and not written:
            note("not written, since no labeling was encoded", dimacs)
        return solution

    def solved() -> Solution:
        try:
            with scripts.program_output(as_json) as progress:
                return run(progress)
        except OutOfTime:  # While loading.
            return Solution("unknown", [], None, backend, None, deadline.elapsed(), {})

    show = _show_json if as_json else lambda solution: _show(solution, err=scripted)
    solution, interrupted = output.conclude(solved, show, False)
    if solution.exit_status is not None:
        sys.exit(solution.exit_status)
    failed = scripted and solution.status == "none"
    sys.exit(1 if failed else output.exit_status(solution, interrupted))


def _show_lines(lines: list[str]) -> None:
    click.echo("\n".join(lines))


def _show_json(solution: Solution) -> None:
    answers = [json_object(answer) for answer in solution.answers]
    fields = {**vars(solution), "answers": answers, "count": len(answers)}
    if solution.exit_status is None:
        del fields["exit_status"]
    output.print_json(fields)


def _show(solution: Solution, err: bool) -> None:
    best = "" if solution.objective is None else f", objective {solution.objective}"
    if solution.bound is not None and solution.status != "optimal":
        best += f", bound {solution.bound}"
    outcome = counted(len(solution.answers), "answer") + best
    if solution.status == "halted":
        outcome = f"status {solution.exit_status}" + f", after {outcome}" * bool(solution.answers)
    click.echo(f"{solution.status}: {outcome}", err=err)
    if solution.conflict:
        names, left = solution.conflict[:_MOST_NAMES], len(solution.conflict) - _MOST_NAMES
        more = f", and {left:,} more, which --json lists" * (left > 0)
        click.echo(printable(f"conflict: {', '.join(names)}{more}"), err=err)
    click.echo(output.how_settled(solution), err=err)
    engines = {"Prolog": ["inference"], "SAT": ["variable", "clause", "conflict", "refusal"]}
    for engine, units in engines.items():
        counts = [counted(n, unit) for unit in units if (n := solution.stats.get(f"{unit}s"))]
        if counts:
            click.echo(f"{engine}: {', '.join(counts)}", err=err)
    if conflicts := solution.stats.get("cp_sat_conflicts"):
        click.echo(f"CP-SAT: {counted(conflicts, 'conflict')}", err=err)
    if not solution.ordered:
        note("a solver answered, so the order of answers may not be Prolog's")
