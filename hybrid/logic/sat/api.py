"""Satisfiability of clauses, by the cheapest method that applies."""

from typing import Any

from hybrid.core.incumbent import stopping_early
from hybrid.deadline import Deadline
from hybrid.engines.sat import DEFAULT_SOLVER, checked_solver
from hybrid.errors import EngineError, InputError
from hybrid.files.lines import as_source
from hybrid.logic.clauses import Clauses, clauses_from, full_model
from hybrid.logic.dimacs import read_clauses
from hybrid.logic.results import SatResult
from hybrid.logic.sat.methods import LINEAR, decide
from hybrid.options import choose, refuse_unused

# The methods that each backend tries, in order.
BACKENDS = {"auto": [*LINEAR, "cdcl"], **{name: [name] for name in [*LINEAR, "cdcl"]}}


def solve_sat(
    problem: Any,
    *,
    dnf: bool = False,
    backend: str = "auto",
    timeout: float | None = None,
    solver: str | None = None,
) -> SatResult:
    """Find a model of some clauses, or show that there is none.

    Args:
        problem: a DIMACS file, a `CNF`, a `CNFPlus`, or clauses such as `[[1, -2], [2]]`.
        dnf: read the lists as the terms of a disjunction, as a `p dnf` header does.
        backend: `horn` or `2-sat` (linear, for such clauses only), `cdcl` (the SAT solver), or
            `auto`, the first of these that applies.
        timeout: seconds after which the status is `unknown`.
        solver: the SAT solver's name, or the path of a program that reads DIMACS.
    """
    deadline = Deadline(timeout)
    choose(BACKENDS, backend, "backend")
    if backend in LINEAR:
        refuse_unused(backend, (), solver=solver)
    solver = checked_solver(solver or DEFAULT_SOLVER, one_solve=True)
    stats: dict[str, Any] = {}

    def unknown() -> SatResult:
        return SatResult("unknown", None, backend, None, deadline.elapsed(), stats)

    with stopping_early(unknown):
        source = as_source(problem, deadline)
        given = (
            read_clauses(source, deadline, dnf) if source else clauses_from(problem, deadline, dnf)
        )
        method = _method(given, backend, source.name if source else None)
        stats.update(load_seconds=deadline.elapsed())
        true, effort = decide(given, method, solver, deadline)
        stats.update(effort, variables=given.variable_count, clauses=len(given.clauses))
        if true is None:
            return SatResult("unsat", None, backend, method, deadline.elapsed(), stats)
        model = full_model(true, given.variable_count)
        if not given.satisfied_by(model):
            raise EngineError(f"the {method} method gave an assignment that is not a model")
        del model[len(model) - given.auxiliaries :]
        return SatResult("sat", model, backend, method, deadline.elapsed(), stats)
    return unknown()


def _method(given: Clauses, backend: str, file: str | None) -> str:
    if given.dnf:
        if backend != "auto":
            raise InputError(f"the {backend} backend takes clauses, and this is DNF", file)
        return "dnf"
    for name in BACKENDS[backend]:
        if name not in LINEAR or not (number := LINEAR[name].first_misfit(given.clauses)):
            return name
    misfit = LINEAR[backend].misfit
    raise InputError(f"the {backend} backend cannot take clause {number}, with {misfit}", file)
