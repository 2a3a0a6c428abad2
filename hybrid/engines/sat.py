"""The bridge to PySAT, and the only module that creates solvers. For use inside workers."""

from collections.abc import Iterable, Sequence
from typing import Any, Self

from hybrid.options import choose

# Only solvers that take assumptions, a conflict budget, and more clauses after a solve.
SOLVERS = {
    "cadical": "cadical195",
    "cadical153": "cadical153",
    "glucose": "glucose4",
    "glucose42": "glucose42",
    "maplechrono": "maplechrono",
    "minisat": "minisat22",
}
DEFAULT_SOLVER = "cadical"


def pysat_name(solver: str) -> str:
    return choose(SOLVERS, solver, "solver")


class Solver:
    """An incremental solver that counts its own effort."""

    def __init__(self, name: str = DEFAULT_SOLVER, *, proof: bool = False) -> None:
        from pysat.solvers import Solver as PySatSolver

        self._solver = PySatSolver(name=pysat_name(name), with_proof=proof)
        self._clauses = 0
        self._refuted = False

    def add(self, clauses: Iterable[Sequence[int]]) -> None:
        add_clause = self._solver.add_clause
        for clause in clauses:
            self._clauses += 1
            if clause:
                add_clause(clause)
            else:
                self._refuted = True

    def solve(self, assumptions: Sequence[int] = (), conflicts: int | None = None) -> bool | None:
        """Whether the clauses are satisfiable, or None when `conflicts` ran out first."""
        if self._refuted:
            return False
        if not self._clauses:
            self._solver.add_clause([1, -1])  # Some solvers crash on the empty formula.
        if conflicts is None:
            return self._solver.solve(list(assumptions))
        self._solver.conf_budget(conflicts)
        return self._solver.solve_limited(list(assumptions))

    def true_variables(self) -> set[int]:
        """The model of the last solve. Variables that the solver never saw are false."""
        return {literal for literal in self._solver.get_model() or () if literal > 0}

    def core(self) -> list[int]:
        """The assumptions that the last solve could not satisfy together."""
        return [] if self._refuted else list(self._solver.get_core() or ())

    def prefer(self, literals: Sequence[int]) -> None:
        """Make the solver try these values first."""
        self._solver.set_phases(list(literals))

    def refutation(self) -> list[str]:
        """The DRAT lines of an unsatisfiable solve, for a solver made with `proof=True`."""
        lines = [] if self._refuted else self._solver.get_proof()
        return lines if "0" in lines[-1:] else [*lines, "0"]

    def effort(self) -> dict[str, int]:
        counts: dict[str, Any] = self._solver.accum_stats() or {}
        return {
            "variables": max(0, self._solver.nof_vars()),
            "clauses": self._clauses,
            "conflicts": counts.get("conflicts", 0),
        }

    def close(self) -> None:
        self._solver.delete()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
