"""Solvers that take a formula once: Kissat, and any program that reads DIMACS.

They run in a worker, and a program in the worker's process group, so a timeout ends both.
"""

import re
import subprocess
import tempfile
from collections.abc import Callable, Sequence

from hybrid.errors import EngineError
from hybrid.text import printable

Clauses = list[Sequence[int]]
# The literals of a model or None, and the counts of effort that the solver gave.
Answer = tuple[list[int] | None, dict[str, int]]

_VERDICT = re.compile(r"(?m)^(?:s +)?(UN)?SAT(?:ISFIABLE)?\s*$")
_VALUES = re.compile(r"(?m)^v(?:\s|$)[-\d \t]*")
_CONFLICTS = re.compile(r"(?m)^(?:c +)?conflicts *: *(\d+)")
_EXIT_STATUSES = {10: True, 20: False}

# The programs that, like MiniSat, write their model only to a file that is their second argument.
_with_result_file: set[str] = set()


class OneShotSolver:
    """Stands in for a PySAT solver, as far as one solve goes. It checks the model."""

    def __init__(self, name: str, solve: Callable[[Clauses, int], Answer]) -> None:
        self._name, self._solve = name, solve
        self._clauses: Clauses = []
        self._answer: Answer | None = None
        self.add_clause = self._clauses.append

    def solve(self, assumptions: Sequence[int]) -> bool:
        if assumptions or self._answer:  # Kissat ignores assumptions, and aborts a second solve.
            raise EngineError(f"{self._name} is not an incremental solver")
        literals, effort = self._solve(self._clauses, count := self.nof_vars())
        if literals is not None:
            true = set(literals)
            literals = [each if each in true else -each for each in range(1, count + 1)]
            holds = set(literals)
            for number, clause in enumerate(self._clauses, 1):
                if holds.isdisjoint(clause):
                    raise EngineError(f"the model that {self._name} gave falsifies clause {number}")
        self._answer = literals, effort
        return literals is not None

    solve_limited = solve

    def get_model(self) -> list[int] | None:
        return self._answer[0] if self._answer else None

    def accum_stats(self) -> dict[str, int]:
        return self._answer[1] if self._answer else {}

    def nof_vars(self) -> int:
        return max((max(map(abs, clause)) for clause in self._clauses), default=0)

    def delete(self, *_: object) -> None:
        """There is nothing to free, and no way to pass on a budget or phases."""

    conf_budget = set_phases = delete


def run_program(path: str, clauses: Clauses, variable_count: int) -> Answer:
    """Run `path FILE`, and read its answer as the SAT competition prescribes, or as MiniSat's.

    The files have no names, so that a kill leaves nothing behind.
    """
    with tempfile.TemporaryFile("w+") as formula, tempfile.TemporaryFile() as result:
        formula.write(f"p cnf {variable_count} {len(clauses)}\n")
        formula.writelines(f"{' '.join(map(str, clause))} 0\n" for clause in clauses)
        formula.seek(0)
        command = [path, "/dev/stdin"]
        if path in _with_result_file:
            command.append(f"/dev/fd/{result.fileno()}")
        try:
            done = subprocess.run(
                command,
                stdin=formula,
                pass_fds=[result.fileno()],
                capture_output=True,
                text=True,
                errors="replace",
            )
        except OSError as error:
            raise EngineError(
                f"cannot run the solver {printable(path)}: {error.strerror}"
            ) from None
        result.seek(0)
        written = result.read().decode(errors="replace")
    verdict = _VERDICT.search(done.stdout)
    if (satisfiable := not verdict[1] if verdict else _EXIT_STATUSES.get(done.returncode)) is None:
        last_output = " ".join((done.stderr or done.stdout)[-300:].split())
        cause = f"the solver {path} gave no answer (exit status {done.returncode}): {last_output}"
        raise EngineError(printable(cause.rstrip(": ")))
    effort = {"conflicts": int(told[1])} if (told := _CONFLICTS.search(done.stdout)) else {}
    if not satisfiable:
        return None, effort
    if values := re.findall(r"-?\d+", " ".join(_VALUES.findall(done.stdout)) or written):
        return list(map(int, values)), effort
    if path in _with_result_file:
        raise EngineError(
            f"the solver {printable(path)} says that there is a model, but gives none"
        )
    _with_result_file.add(path)
    return run_program(path, clauses, variable_count)
