"""`hybrid sat`"""

import sys
from itertools import islice
from typing import Any

import click

from hybrid.cli import options
from hybrid.cli.formulas import FormulaCommand
from hybrid.cli.output import conclude, names
from hybrid.cli.timeouts import while_reading
from hybrid.deadline import Deadline
from hybrid.errors import InputError
from hybrid.logic.formulas import questions
from hybrid.logic.formulas.reading import holds_gates
from hybrid.logic.formulas.typed import formula_source
from hybrid.logic.results import SatResult
from hybrid.logic.sat import api as sat

_ANSWERS = {"sat": ("SATISFIABLE", 10), "unsat": ("UNSATISFIABLE", 20), "unknown": ("UNKNOWN", 0)}
_LINEAR = {"horn": "Horn clauses", "2-sat": "2-SAT", "dnf": "DNF"}
_VALUES_A_LINE = 12


@click.command("sat", cls=FormulaCommand)
@click.argument("file")
@click.option("--dnf", is_flag=True, help="Read the lines as the terms of a disjunction.")
@options.backend(
    [*sat.BACKENDS, *questions.BACKENDS],
    None,
    "The last two are for a formula.  [default: auto for clauses, sweep for a formula]",
)
@options.charset
@options.solver
@options.timeout
@options.as_json
def command(
    file: str, dnf: bool, backend: str | None, charset: str | None, as_json: bool, **chosen: Any
) -> None:
    """Decide whether clauses or a formula can be satisfied.

    FILE is DIMACS CNF or DNF, a node-per-line formula, or a .bench circuit, all of whose outputs
    are to be true. A typed formula may stand in its place. Output and exit status are the SAT
    competition's: 10 satisfiable, 20 unsatisfiable, 0 unknown.

    \b
    Examples:
      hybrid sat data/rules.cnf
      hybrid sat "(p | q) & ~p"
    """
    deadline = Deadline(chosen["timeout"])

    def unknown() -> SatResult:
        return SatResult("unknown", None, backend or "auto", None, deadline.elapsed(), {})

    with while_reading(lambda: conclude(unknown, _show, as_json), status=0):
        source = formula_source(file, charset, deadline)
        gates = holds_gates(source)
    chosen["timeout"] = deadline.remaining()

    def solve() -> SatResult:
        if not gates:
            return sat.solve_sat(source, dnf=dnf, backend=backend or "auto", **chosen)
        if dnf:
            raise InputError("--dnf is for DIMACS files, and this is a formula", source.name)
        return questions.satisfiable(source, backend=backend or "sweep", **chosen)

    result, interrupted = conclude(solve, _show, as_json)
    sys.exit(130 if interrupted else _ANSWERS[result.status][1])


def _show(result: SatResult) -> None:
    if result.settled_by in _LINEAR:
        click.echo(
            f"c {_LINEAR[result.settled_by]}: decided in linear time, {result.seconds:.3f} s"
        )
    elif result.settled_by:
        click.echo(f"c settled by {result.settled_by}, {result.seconds:.3f} s")
    click.echo(f"s {_ANSWERS[result.status][0]}")
    if result.model is None:
        return
    if isinstance(result.model, dict):
        words = [f"{'' if true else '-'}{names([name])}" for name, true in result.model.items()]
    else:
        words = list(map(str, result.model))
    left = iter([*words, "0"])
    while line := list(islice(left, _VALUES_A_LINE)):
        sys.stdout.write(f"v {' '.join(line)}\n")
