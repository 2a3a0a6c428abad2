"""`hybrid equiv`"""

from typing import Any

import click

from hybrid.cli import options
from hybrid.cli.formulas import FormulaCommand
from hybrid.cli.output import answer, how_settled, names
from hybrid.cli.timeouts import while_reading
from hybrid.deadline import Deadline
from hybrid.logic.formulas import questions
from hybrid.logic.formulas.typed import formula_source
from hybrid.logic.results import Verdict

_MEANINGS = {
    "equivalent": "they agree on every assignment",
    "different": "they disagree",
    "unknown": "stopped before an answer",
}
_ENTAILMENT = {"valid": "the first entails the second", "invalid": "only the first is true"}
_TAUTOLOGY = {"valid": "the formula is a tautology", "invalid": "the formula is false"}


@click.command("equiv", cls=FormulaCommand)
@click.argument("first", metavar="A")
@click.argument("second", metavar="[B]", required=False)
@click.option("--by-position", is_flag=True, help="Match inputs and outputs by order, not by name.")
@click.option("--entails", is_flag=True, help="Ask only whether B is true wherever A is.")
@click.option("--tautology", is_flag=True, help="Ask whether A, given alone, is always true.")
@options.backend(questions.BACKENDS, "sweep")
@options.charset
@options.solver
@options.timeout
@options.as_json
def command(
    first: str,
    second: str | None,
    by_position: bool,
    entails: bool,
    tautology: bool,
    charset: str | None,
    as_json: bool,
    **chosen: Any,
) -> None:
    """Check two formulas or circuits for equivalence.

    A and B are typed formulas, or files: node-per-line formulas, .bench circuits or DIMACS.

    \b
    Examples:
      hybrid equiv "p -> q" "~p | q"
      hybrid equiv data/adder.bench data/adder_nand.bench
    """
    if tautology and (second is not None or entails or by_position):
        raise click.UsageError("--tautology takes one file, and no --entails or --by-position")
    if second is None and not tautology:
        raise click.UsageError("give two files, or one with --tautology")
    meanings = _MEANINGS | (_TAUTOLOGY if tautology else _ENTAILMENT)
    deadline = Deadline(chosen["timeout"])

    def show(verdict: Verdict) -> None:
        _show(verdict, meanings[verdict.status])

    def unknown() -> Verdict:
        return Verdict("unknown", None, None, chosen["backend"], None, deadline.elapsed(), {})

    with while_reading(lambda: answer(unknown, show, as_json)):
        sources = [
            formula_source(file, charset, deadline) for file in (first, second) if file is not None
        ]
    chosen["timeout"] = deadline.remaining()
    if second is None:
        answer(lambda: questions.tautology(sources[0], **chosen), show, as_json)
    question = questions.entails if entails else questions.equivalent
    answer(
        lambda: question(sources[0], sources[1], by_position=by_position, **chosen), show, as_json
    )


def _show(verdict: Verdict, meaning: str) -> None:
    if verdict.output is not None:
        meaning += f" at output {names([verdict.output])}"
    click.echo(f"{verdict.status}: {meaning}{' when' if verdict.counterexample else ''}")
    if verdict.counterexample:
        values = verdict.counterexample.items()
        click.echo(" ".join(f"{names([name])}={int(value)}" for name, value in values))
    click.echo(how_settled(verdict))
