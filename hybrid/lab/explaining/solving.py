"""What the SAT solver did with a formula, as far as it tells."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from hybrid.deadline import Deadline
from hybrid.engines import workers
from hybrid.engines.sat import Solver, is_one_shot

if TYPE_CHECKING:  # The worker starts sooner without it.
    from hybrid.lab.explaining.formula import Formula

_SHOWN = 24


class Trace(NamedTuple):
    """What is None, the solver cannot tell us, and `limits` says why.

    Attributes:
        first: the first few learned clauses, less those that only fix an auxiliary variable.
        on_users: the first few that have no auxiliary variable.
    """

    limits: str
    decisions: int | None = None
    learned: int | None = None
    first: Sequence[list[int]] = ()
    on_users: Sequence[list[int]] = ()


def trace(formula: "Formula", solver: str, deadline: Deadline) -> Trace:
    if not is_one_shot(solver):
        return workers.call(
            "sat", _trace, formula.clauses, set(formula.users), solver, deadline=deadline
        )
    if solver.startswith("kissat"):
        return Trace("PySAT gives only Kissat's answer, and neither its counts nor its proof.")
    return Trace("An outside program tells only its answer, and perhaps its number of conflicts.")


def _trace(clauses: list[list[int]], users: set[int], name: str) -> Trace:
    """The learned clauses are read from the solver's DRAT proof."""
    proof = name != "minisat"
    with Solver(name, proof=proof) as solver:
        solver.add(clauses)
        solver.solve()
        decisions = solver.effort(["decisions"])["decisions"]
        if not proof:
            return Trace(
                "MiniSat writes no proof, which is where we read learned clauses.", decisions
            )
        learned = solver.learned()
    limits = "PySAT counts the decisions, but does not tell which they were."
    first = [clause for clause in learned if len(clause) != 1 or abs(clause[0]) in users]
    on_users = [clause for clause in learned if users.issuperset(map(abs, clause))]
    return Trace(limits, decisions, len(learned), first[:_SHOWN], on_users[:_SHOWN])
