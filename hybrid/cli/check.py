"""`hybrid check`"""

import contextlib
import re
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import click

import hybrid
from hybrid.cli import options
from hybrid.cli.compare import several
from hybrid.cli.output import exit_status, print_json
from hybrid.cli.progress import progress_bar
from hybrid.errors import InputError, Interrupted
from hybrid.files.output import check_outputs, write_whole
from hybrid.lab.report.table import Table
from hybrid.text import printable

if TYPE_CHECKING:
    from hybrid.lab.checking.api import Check
    from hybrid.lab.checking.classes import Submission

_COLUMNS = ("program", "status", "fault", "finding", "size", "graph", "remarks", "seconds")


@click.command("check")
@click.argument("programs", nargs=-1, required=True, metavar="PROGRAM...")
@click.option("--against", metavar="REFERENCE", help="A program that is trusted.")
@click.option("--goal", metavar="GOAL", help="What both are asked, such as queens(K, Rows).")
@several("--size", "sizes", kind=int, help="Values of the goal's K, such as 0..6.")
@click.option("--consult", multiple=True, metavar="FILE", help="Data for both. Repeatable.")
@click.option(
    "--timeout",
    type=click.FloatRange(min=0),
    default=60.0,
    show_default=True,
    metavar="SECONDS",
    help="The limit for each program.",
)
@click.option("--csv", metavar="FILE", help="Write a row for each program.")
@options.as_json
def command(
    programs: tuple[str, ...],
    against: str | None,
    goal: str | None,
    sizes: list[int] | None,
    consult: tuple[str, ...],
    timeout: float,
    csv: str | None,
    as_json: bool,
) -> None:
    """Test programs against a reference, or clique backends against brute force.

    A PROGRAM is FILE.pl, or a folder with a file or a subfolder for each student. Without
    --against it may also be FILE.pl:NAME, FILE.py:NAME, or a backend of ours. A file is a
    program, and is run. The exit status is 1 if any is wrong.

    \b
    Examples:
      hybrid check data/backends/grow.pl
      hybrid check examples/queens/encoding.pl --against data/models/queens.pl \\
        --goal "queens(K, Rows)" --size 1..6
    """
    from hybrid.lab.checking.api import Check, ProgramCheck
    from hybrid.lab.checking.programs import examined, examined_fairly, set_exercise

    if against is None and (goal is not None or sizes or consult):
        raise click.UsageError("--goal, --size and --consult need a reference: give --against")
    if as_json and csv == "-":
        raise click.UsageError("only one of --csv and --json can go to standard output")
    setting = [] if against is None else [against, *consult]
    alone = len(programs) == 1 and not _is_folder(programs[0], setting)
    handed_in = [each for program in programs for each in _submissions(program, goal, setting)]
    files = [each.path for each in handed_in]
    check_outputs([csv], kept=[*setting, *files, *(each.rpartition(":")[0] for each in files)])
    if against is None:
        check = partial(hybrid.check_backend, timeout=timeout)
        checks, interrupted = _check_all(handed_in, check, Check, alone)
    else:
        with contextlib.closing(set_exercise(against, goal, sizes, consult)) as exercise:
            examine = partial(examined if alone else examined_fairly, exercise, timeout=timeout)
            checks, interrupted = _check_all(handed_in, examine, ProgramCheck, alone)
    if as_json:
        rows = {"checks": checks} if setting or not alone else {}
        print_json({**vars(checks[0]), **rows} if alone else rows)
    else:
        click.echo(checks[0] if alone else _table(checks, bool(setting)), err=csv == "-")
    if csv:
        _write_csv(checks, csv)
    wrong = not interrupted and any(check.status == "wrong" for check in checks)
    sys.exit(1 if wrong else max(exit_status(check, interrupted) for check in checks))


def _is_folder(program: str, setting: list[str]) -> bool:
    """A folder called `prolog` or `hybrid` must not hide the backend of that name."""
    from hybrid.clique.backends.catalogue import BACKENDS

    return bool(setting or program not in BACKENDS) and Path(program).is_dir()


def _submissions(program: str, goal: str | None, setting: list[str]) -> list["Submission"]:
    from hybrid.lab.checking.classes import Submission, submissions

    if not _is_folder(program, setting):
        return [Submission(program)]
    named = re.match(r"\s*(?:sat_model\(\s*)?(\w+)", goal or "")
    return submissions(
        program, named[1] if named else "writeClauses" if setting else "group", setting
    )


def _check_all(
    handed_in: list["Submission"], check: Callable[[str], "Check"], row: type["Check"], alone: bool
) -> tuple[list["Check"], bool]:
    """The checks, and whether Ctrl-C ended them. A file that cannot be read costs only its row."""
    from hybrid.lab.checking.exercise import BadReference

    checks = []
    with contextlib.nullcontext() if alone else progress_bar("files") as progress:
        for done, (path, doubt) in enumerate(handed_in):
            if progress:
                progress(done, len(handed_in))
            try:
                checks.append(row(path, reason=doubt) if doubt else check(path))
            except InputError as error:
                if alone or isinstance(error, BadReference):
                    raise
                checks.append(row(path, "wrong", "does not load", str(error)))
            except Interrupted as interruption:
                return [*checks, interruption.result], True
    return checks, False


def _table(checks: list["Check"], against: bool) -> Table:
    header = ["program" if against else "backend", "status", "fails on", "fault or remark"]
    covered = dict.fromkeys(check.finding for check in checks if check and against)
    heading = "\n".join(printable(f"correct means that {finding}") for finding in covered)
    sections: dict[str, list[list[str]]] = {"": list(map(_row, checks))} | (
        {heading: []} if heading else {}
    )
    return Table(header, sections, words=(0, 1, 2, 3))


def _row(check: "Check") -> list[str]:
    where = check.counterexample.summary if check.counterexample else ""
    notes = check.remarks if check else [check.finding, *check.remarks]
    return [printable(check.backend), check.status, where, printable("; ".join(notes))]


def _write_csv(checks: list["Check"], file: str) -> None:
    from hybrid.lab.results.export import csv_bytes

    rows = []
    for each in checks:
        case = each.counterexample
        where = (case.size, " ".join(case.facts.splitlines())) if case else (None, None)
        said = each.backend, each.status, each.fault, each.finding
        rows.append((*said, *where, "; ".join(each.remarks), round(each.seconds, 3)))
    with write_whole(file, binary=True) as stream:
        stream.write(csv_bytes(rows, _COLUMNS))
