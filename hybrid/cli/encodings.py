"""`hybrid encodings`"""

from collections.abc import Iterator
from typing import Any

import click

from hybrid.cli import options
from hybrid.cli.output import print_json
from hybrid.encodings import CNF, ENCODINGS, at_most, check_arc_consistency


@click.command("encodings")
@click.option(
    "--inputs",
    type=click.IntRange(2, 64),
    default=8,
    show_default=True,
    help="How many variables to constrain.",
)
@click.option(
    "--at-most",
    "bounds",
    type=click.IntRange(1, 4),
    multiple=True,
    default=(1, 2),
    show_default=True,
    help="How many of them may be true. Repeatable.",
)
@options.as_json
def command(inputs: int, bounds: tuple[int, ...], as_json: bool) -> None:
    """Measure the size and the propagation of each encoding.

    \b
    Example:
      hybrid encodings --inputs 10 --at-most 2
    """
    rows = list(_measure(inputs, bounds))
    if as_json:
        print_json({"inputs": inputs, "encodings": rows})
        return
    line = "{:<16}{:<21}{:>8}{:>17}  {}".format
    click.echo(line("constraint", "encoding", "clauses", "extra variables", "arc-consistent"))
    for row in rows:
        verdict = "yes" if row["arc_consistent"] else f"no: {row['counterexample']}"
        constraint = f"at most {row['at_most']} of {inputs}"
        click.echo(line(constraint, row["encoding"], row["clauses"], row["variables"], verdict))


def _measure(n: int, bounds: tuple[int, ...]) -> Iterator[dict[str, Any]]:
    for k in bounds:
        for name, encoding in ENCODINGS.items():
            if k <= (encoding.largest_k or k):
                cnf = CNF()
                at_most(cnf, cnf.new_variables(n), k, name)
                failure = check_arc_consistency(name, n, k)
                yield {
                    "at_most": k,
                    "encoding": name,
                    "clauses": len(cnf),
                    "variables": cnf.variable_count - n,
                    "arc_consistent": failure is None,
                    "counterexample": failure and str(failure),
                }
