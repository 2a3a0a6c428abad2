"""The default MaxSAT search, which raises a lower bound until a model meets it."""

import contextlib
from collections.abc import Iterator

from hybrid.engines.sat import NIMBLE_SOLVER, rc2_steps
from hybrid.logic.maxsat.strategies import Step, Task


def rc2(task: Task) -> Iterator[Step]:
    """PySAT's RC2: relax one unsatisfiable core after another, until the rest can hold."""
    clauses = task.clauses
    soft = [(clause, weight) for clause, weight in clauses.weighted() if clause and weight]
    lost = sum(weight for clause, weight in clauses.weighted() if not clause)
    steps = rc2_steps(clauses.variable_count, clauses.hard, soft, task.solver or NIMBLE_SOLVER)
    with contextlib.closing(steps):
        for bound, true, effort in steps:
            yield Step(None if bound is None else bound + lost, true, effort)
