"""`--facts NAME=FILE`"""

from typing import Any

import click

from hybrid.deadline import Deadline
from hybrid.files.source import Source, read_source


def _by_name(_context: Any, _option: Any, texts: tuple[str, ...]) -> dict[str, str]:
    files: dict[str, str] = {}
    for text in texts:
        name, _, file = text.partition("=")
        if not (name[:1].islower() and name.isidentifier() and file):
            raise click.BadParameter(f"{text!r} is not like staff=staff.csv")
        if name in files:
            raise click.BadParameter(f"{name} is given twice")
        files[name] = file
    return files


option = click.option(
    "--facts",
    "tables",
    multiple=True,
    metavar="NAME=FILE",
    callback=_by_name,
    help="A CSV or Excel table as a relation. Repeatable.",
)


def sources(files: dict[str, str], charset: str | None, deadline: Deadline) -> dict[str, Source]:
    return {name: read_source(file, charset, deadline) for name, file in files.items()}
