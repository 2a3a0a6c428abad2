"""Measure hybrid beside its peers, and write the tables into docs/benchmarks.md.

    python benchmarks/run.py [TABLE ...] [--graph NAME] [--peer NAME]

All of them take about an hour, most of it spent waiting for peers to time out. A table that is
narrowed to some graphs or peers is printed, and not written.
"""

import inspect
import warnings
from pathlib import Path

import analysis
import click
import full_scale
import optimising
import real_graphs
import requirements
from measure import Skipped, Table
from peers import PEERS

import hybrid
from hybrid.files.output import write_whole

PAGE = Path(__file__).parents[1] / "docs/benchmarks.md"
TABLES = {
    "reference": full_scale.reference,
    "growth": full_scale.growth,
    "loading": full_scale.loading,
    "social": real_graphs.social,
    "listing": real_graphs.listing,
    "small": real_graphs.small,
    "analysis": analysis.social,
    "analysis-reference": analysis.reference,
    "requirements": requirements.table,
    "momc": real_graphs.momc,
    "dimacs": real_graphs.dimacs,
    "optimising": optimising.optimising,
}


def markdown(table: Table) -> str:
    rows = [table[0], ["---", *["---:"] * (len(table[0]) - 1)], *table[1:]]
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)


@click.command(help=__doc__)
@click.argument("names", nargs=-1, type=click.Choice(list(TABLES)))
@click.option("--graph", "graphs", multiple=True, help="Only this graph. Repeatable.")
@click.option("--peer", "peers", multiple=True, type=click.Choice(list(PEERS)), help="Likewise.")
def main(names: tuple[str, ...], **choices: tuple[str, ...]) -> None:
    choices = {key: chosen for key, chosen in choices.items() if chosen}
    warnings.simplefilter("ignore", hybrid.HybridWarning)
    for name in names or TABLES:
        try:
            if not choices.keys() <= inspect.signature(TABLES[name]).parameters.keys():
                raise Skipped("it has no such choice")
            text = markdown(TABLES[name](**choices))
        except Skipped as reason:
            print(f"{name}: skipped, as {reason}")
            continue
        print(text, flush=True)
        if not choices:
            before, start, rest = PAGE.read_text().partition(f"<!-- {name} -->\n")
            with write_whole(PAGE) as page:
                page.write(before + start + text + rest[rest.index("<!-- end -->") :])


if __name__ == "__main__":
    main()
