"""The bridge to PySAT, and the only module that creates solvers. For use inside workers."""

import os
import queue
import shutil
import threading
from collections.abc import Callable, Generator, Iterable, Sequence
from functools import partial
from typing import Any, Self

from hybrid.engines.one_shot import Answer, Clauses, OneShotSolver, run_program
from hybrid.errors import InputError

# The incremental solvers: they take assumptions, a conflict budget, and more clauses after a solve.
SOLVERS = {
    "cadical": "cadical195",
    "cadical153": "cadical153",
    "cadical300": "cadical300",
    "glucose": "glucose4",
    "glucose42": "glucose42",
    "maplechrono": "maplechrono",
    "minisat": "minisat22",
}
DEFAULT_SOLVER = "cadical"
# For searches that make many short calls, on each of which Glucose has less overhead than CaDiCaL.
NIMBLE_SOLVER = "glucose"
KISSAT = "kissat404"


def is_one_shot(solver: object) -> bool:
    """Whether it is Kissat or the path of a program, which solve a formula only once."""
    return isinstance(solver, os.PathLike) or solver in ("kissat", KISSAT) or os.sep in str(solver)


def pysat_name(solver: str) -> str:
    """That of an incremental solver."""
    if is_one_shot(solver):
        raise InputError(
            f"{solver} solves a formula only once, and this needs an incremental solver: "
            f"{', '.join(SOLVERS)}. One solve is enough for the backends cdcl, miter, sat-subset "
            "and sat-slots and for your own encodings, without a proof"
        )
    if not isinstance(solver, str) or solver not in SOLVERS:
        choices = f"{', '.join(SOLVERS)}, kissat, or give a program's path, such as ./solver"
        raise InputError(f"unknown solver {solver!r}; choose from {choices}")
    return SOLVERS[solver]


def checked_solver(solver: Any, one_solve: bool) -> str:
    """The name to hand to a worker, whose working folder may be another."""
    if not (one_solve and is_one_shot(solver)):
        pysat_name(solver)
    elif solver not in ("kissat", KISSAT):
        if not (found := shutil.which(os.path.abspath(os.path.expanduser(solver)))):
            raise InputError("there is no program here to run as a SAT solver", os.fspath(solver))
        return found
    return solver


def solver_title(solver: str) -> str:
    """What a reader needs to know to get the same one."""
    version = (SOLVERS | {"kissat": KISSAT}).get(solver)
    return f"PySAT's {version}" if version else solver


def _kissat(clauses: Clauses, variable_count: int) -> Answer:
    from pysat.solvers import Solver as PySatSolver

    with PySatSolver(name=KISSAT, bootstrap_with=clauses) as solver:
        return solver.get_model() if solver.solve() else None, {}  # PySAT hides its counts.


class Solver:
    """A solver that counts its own effort. It is incremental unless its name `is_one_shot`."""

    def __init__(self, name: str = DEFAULT_SOLVER, *, proof: bool = False) -> None:
        from pysat.solvers import Solver as PySatSolver

        self._solver: Any
        if is_one_shot(name) and not proof:
            solve = partial(run_program, name) if os.sep in name else _kissat
            self._solver = OneShotSolver(name, solve)
        else:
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

    def model(self) -> list[int]:
        """The same model as a literal for each variable, in order, up to the last that it saw."""
        return self._solver.get_model() or []

    def core(self) -> list[int]:
        """The assumptions that the last solve could not satisfy together."""
        return [] if self._refuted else list(self._solver.get_core() or ())

    def prefer(self, literals: Sequence[int]) -> None:
        """Make the solver try these values first."""
        self._solver.set_phases(list(literals))

    def learned(self) -> list[list[int]]:
        """Each clause derived so far, in order, for a solver made with `proof=True`."""
        lines = (line.split() for line in self._solver.get_proof() if not line.startswith("d"))
        return [list(map(int, words[:-1])) for words in lines]

    def refutation(self) -> list[str]:
        """The DRAT lines of an unsatisfiable solve, for a solver made with `proof=True`."""
        lines = [] if self._refuted else self._solver.get_proof()
        return lines if "0" in lines[-1:] else [*lines, "0"]

    def effort(self, counts: Sequence[str] = ("conflicts",)) -> dict[str, int]:
        """The formula's size, and those of the `counts` that the solver tells."""
        told = self._solver.accum_stats() or {}
        size = {"variables": max(0, self._solver.nof_vars()), "clauses": self._clauses}
        return size | {name: told[name] for name in counts if name in told}

    def close(self) -> None:
        self._solver.delete()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


Rc2Step = tuple[int | None, set[int] | None, dict[str, int]]


def rc2_steps(
    variable_count: int,
    hard: Sequence[Sequence[int]],
    soft: Sequence[tuple[Sequence[int], int]],
    solver: str,
) -> Generator[Rc2Step, None, None]:
    """Run RC2 on soft (clause, weight) pairs, with no clause empty and no weight zero.

    Each step is a lower bound on the cost, the true variables of a model if one was met, and the
    effort so far. The last has an optimal model, or a bound of None if the hard clauses have none.
    """
    from pysat.examples.rc2 import RC2, RC2Stratified
    from pysat.formula import WCNF

    if not all(hard):
        yield None, None, {}
        return
    formula = WCNF()
    formula.nv = top = variable_count + 1
    formula.hard = [[top, -top], *map(list, hard)]  # Some solvers crash on the empty formula.
    formula.soft = [list(clause) for clause, _ in soft]
    formula.wght = [weight for _, weight in soft]
    base: Any = RC2Stratified if len(set(formula.wght)) > 1 else RC2

    class Reporting(base):  # type: ignore[misc]
        def run(self, report: Callable[[Rc2Step], None]) -> None:
            self.report = report
            if not self.oracle.solve():
                report((None, None, {}))
                return
            self.step(self.oracle.get_model())
            self.step(self.compute())

        def step(self, model: list[int] | None) -> None:
            true = None if model is None else {literal for literal in model if literal > 0}
            effort = {
                "variables": self.oracle.nof_vars(),
                "clauses": self.oracle.nof_clauses(),
                "conflicts": self.oracle.accum_stats().get("conflicts", 0),
            }
            self.report((self.cost, true, effort))

        def process_core(self) -> None:
            super().process_core()
            self.step(None)

        def finish_level(self) -> None:
            self.step(self.oracle.get_model())
            super().finish_level()

    with Reporting(formula, solver=pysat_name(solver), adapt=True, exhaust=True, minz=True) as rc2:
        yield from _reports_of(rc2.run)


def _reports_of(run: Callable[[Callable[[Any], None]], None]) -> Generator[Any, None, None]:
    """Yield what `run` passes to its callback. Its thread waits there until the next request."""
    reports: queue.SimpleQueue[Any] = queue.SimpleQueue()
    wanted: queue.SimpleQueue[bool] = queue.SimpleQueue()

    def report(value: Any) -> None:
        reports.put(value)
        if not wanted.get():
            raise GeneratorExit

    def work() -> None:
        try:
            run(report)
            reports.put(StopIteration())
        except BaseException as error:
            reports.put(error)

    thread = threading.Thread(target=work, daemon=True)
    thread.start()
    try:
        while not isinstance(value := reports.get(), BaseException):
            yield value
            wanted.put(True)
    finally:
        wanted.put(False)
        thread.join()
    if not isinstance(value, StopIteration):
        raise value
