"""`hybrid generate`"""

from typing import Any

import click

from hybrid.cli import options
from hybrid.cli.output import names
from hybrid.lab.generators import DEFAULT_FRIENDS, MODELS, generate, planted_group


@click.command("generate")
@click.option(
    "--model",
    type=click.Choice(list(MODELS)),
    default="uniform",
    show_default=True,
    help="The shape of the graph.",
)
@click.option(
    "--users", type=int, default=100, show_default=True, metavar="N", help="How many users."
)
@click.option("--density", type=float, metavar="P", help="The share of pairs that are friends.")
@click.option(
    "--friends",
    type=float,
    metavar="N",
    help=f"Instead of --density, the mean friends of a user.  [default: {DEFAULT_FRIENDS}]",
)
@click.option("--planted", type=int, default=0, metavar="K", help="Plant a group of K friends.")
@click.option(
    "--seed", type=int, default=0, show_default=True, metavar="N", help="Which random graph."
)
@options.output
@click.option("--format", "format_", metavar="NAME", help="The format, if the name does not tell.")
def command(output: str, format_: str | None, **recipe: Any) -> None:
    """Write a seeded random friendship graph.

    A planted group is named on standard error.

    \b
    Example:
      hybrid generate --model communities --users 20 --friends 4 --planted 5
    """
    from hybrid.formats.api import write_graph

    write_graph(generate(**recipe), output, format=format_)
    if recipe["planted"]:
        group = planted_group(recipe["users"], recipe["planted"], recipe["seed"])
        click.echo(f"planted: {names(group.tolist())}", err=True)
