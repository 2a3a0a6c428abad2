"""`hybrid check`"""

import sys
from pathlib import Path
from typing import TYPE_CHECKING

import click

import hybrid
from hybrid.cli import options
from hybrid.cli.output import conclude, exit_status, print_json
from hybrid.cli.progress import progress_bar
from hybrid.errors import InputError, Interrupted
from hybrid.lab.report.table import Table
from hybrid.text import counted, printable

if TYPE_CHECKING:
    from hybrid.lab.checking.api import Check


@click.command("check")
@click.argument("backends", nargs=-1, required=True, metavar="BACKEND...")
@click.option(
    "--timeout",
    type=click.FloatRange(min=0),
    default=60.0,
    show_default=True,
    metavar="SECONDS",
    help="The limit for each backend.",
)
@options.as_json
def command(backends: tuple[str, ...], timeout: float, as_json: bool) -> None:
    """Test your own clique backend against brute force.

    A BACKEND is FILE.pl, FILE.pl:NAME, FILE.py:NAME, a folder of such files, or one of ours. A
    file is a program, and is run. The exit status is 1 if any is wrong.

    \b
    Example:
      hybrid check data/backends/grow.pl
    """
    if len(backends) == 1 and not _is_folder(backends[0]):
        check, interrupted = conclude(
            lambda: hybrid.check_backend(backends[0], timeout=timeout), click.echo, as_json
        )
        checks = [check]
    else:
        checks, interrupted = _check_all([f for each in backends for f in _files(each)], timeout)
        if as_json:
            print_json({"checks": checks})
        else:
            click.echo(_table(checks))
    wrong = not interrupted and any(check.status == "wrong" for check in checks)
    sys.exit(1 if wrong else max(exit_status(check, interrupted) for check in checks))


def _is_folder(backend: str) -> bool:
    """A folder called `prolog` or `hybrid` must not hide the backend of that name."""
    from hybrid.clique.backends.catalogue import BACKENDS

    return backend not in BACKENDS and Path(backend).is_dir()


def _files(backend: str) -> list[str]:
    from hybrid.programs.api import FILE

    if not _is_folder(backend):
        return [backend]
    # Hidden files are an editor's or an archive's, such as `._mine.pl`.
    shown = (each for each in Path(backend).iterdir() if not each.name.startswith((".", "__")))
    if files := sorted(str(each) for each in shown if FILE.fullmatch(each.name)):
        return files
    raise InputError("there is no .pl or .py file in this folder", backend)


def _check_all(backends: list[str], timeout: float) -> tuple[list["Check"], bool]:
    """The checks, and whether Ctrl-C ended them. A file that cannot be read costs only its row."""
    from hybrid.lab.checking.api import Check

    checks = []
    with progress_bar("files") as progress:
        for done, backend in enumerate(backends):
            if progress:
                progress(done, len(backends))
            try:
                checks.append(hybrid.check_backend(backend, timeout=timeout))
            except InputError as error:
                checks.append(Check(backend, "wrong", "does not load", str(error)))
            except Interrupted as interruption:
                return [*checks, interruption.result], True
    return checks, False


def _table(checks: list["Check"]) -> Table:
    header = ["backend", "status", "fails on", "fault or remark"]
    return Table(header, {"": list(map(_row, checks))}, words=(0, 1, 2, 3))


def _row(check: "Check") -> list[str]:
    case = check.counterexample
    where = f"{counted(len(case.users), 'user')}, K = {case.size}" if case else ""
    notes = check.remarks if check else [check.finding, *check.remarks]
    return [printable(check.backend), check.status, where, printable("; ".join(notes))]
