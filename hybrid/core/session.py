"""A formula and its incremental solver. For use inside workers.

CaDiCaL cannot be interrupted, so it works in slices. Each method that may take long is a generator
that yields None between them, which is its caller's chance to report, to take turns, or to stop.
"""

import math
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from typing import Self, TypeVar

from hybrid.core.gates import FALSE, TRUE
from hybrid.encodings.cnf import CNF
from hybrid.engines.sat import DEFAULT_SOLVER, Solver

T = TypeVar("T")
Steps = Generator[None, None, T]

# A slice has fewer conflicts the larger the formula is: this number, over its clauses.
_SLICE_WORK = 200_000_000
_FEWEST_CONFLICTS, _MOST_CONFLICTS = 200, 5000


class Model(list[int]):
    """A literal for each variable, in order. Variables that the solver never saw are false."""

    def holds(self, literal: int) -> bool:
        if abs(literal) <= len(self):
            return self[abs(literal) - 1] == literal
        return (literal < 0) != (abs(literal) == TRUE)

    def true_variables(self, last: int | None = None) -> list[int]:
        return [literal for literal in self[:last] if literal > 0]


class Session:
    """Clauses may be added to `formula` at any time, and the solver keeps what it has learnt.

    `refine` is for lazy constraints. It is shown each model, and refuses one by adding clauses
    against it and returning true.
    """

    def __init__(
        self,
        formula: CNF,
        solver: str | None = None,
        refine: Callable[[Callable[[int], bool]], bool] | None = None,
    ) -> None:
        self.formula = formula
        self.model = Model()  # Of the last solve that found one.
        self.core: list[int] = []  # The assumptions to blame for the last one that had none.
        self._name, self._refine = solver or DEFAULT_SOLVER, refine
        self._solver, self._mark = Solver(self._name), 0
        self._twin: Session | None = None

    def flush(self) -> None:
        """Hand the new clauses to the solver, as `solve` does first."""
        clauses, self._mark = self.formula._since(self._mark)
        self._solver.add(clauses)

    def solve(
        self, assumptions: Sequence[int] = (), conflicts: float = math.inf
    ) -> Steps[bool | None]:
        """Whether there is a model under the assumptions, or None if `conflicts` ran out first."""
        if FALSE in assumptions:
            self.core = [FALSE]
            return False
        assumptions = [literal for literal in assumptions if literal != TRUE]
        while True:
            self.flush()
            most = max(_FEWEST_CONFLICTS, _SLICE_WORK // (len(self.formula) + 1))
            budget = int(min(conflicts, most, _MOST_CONFLICTS))
            satisfiable = self._solver.solve(assumptions, budget)
            if satisfiable is None:
                conflicts -= budget
            elif not satisfiable:
                self.core = self._solver.core()
                return False
            else:
                model = Model(self._solver.model())
                if not (self._refine and self._refine(model.holds)):
                    self.model = model
                    return True
            yield
            if conflicts < 1:
                return None

    def models(
        self, blocking: Callable[[Model], Iterable[int]], assumptions: Sequence[int] = ()
    ) -> Iterator[Model | None]:
        """Each model, and None between slices. `blocking` gives the clause that rules one out."""
        while (yield from self.solve(assumptions)):
            model = self.model
            yield model
            self.formula.add(blocking(model))

    def minimal_core(self, conflicts: float = math.inf) -> Steps[list[int]]:
        """`core`, less each assumption that is shown within `conflicts` not to be needed."""
        needed: list[int] = []
        untried = self.core[:]
        while untried:
            literal = untried.pop()
            if (yield from self.solve(needed + untried, conflicts)) is False:
                smaller = set(self.core)
                untried = [other for other in untried if other in smaller]
            else:
                needed.append(literal)
            yield
        return needed

    def prefer(self, literals: Iterable[int]) -> None:
        """Make the solver try these values first."""
        self.flush()
        self._solver.prefer([literal for literal in literals if abs(literal) != TRUE])

    def unguided(self) -> "Session":
        """A session on the same formula that goes its own way, whatever `prefer` was told.

        CaDiCaL keeps to preferred values for good, so that takes a second solver.
        """
        if not self._twin and self._name.startswith("cadical"):
            self._twin = Session(self.formula, self._name, self._refine)
        return self._twin or self

    def effort(self) -> dict[str, int]:
        effort = self._solver.effort()
        effort["conflicts"] += self._twin.effort()["conflicts"] if self._twin else 0
        return effort

    def close(self) -> None:
        self._solver.close()
        if self._twin:
            self._twin.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def finish(steps: Steps[T]) -> T:
    """Run the steps with no pause, and give their outcome."""
    try:
        while True:
            next(steps)
    except StopIteration as stop:
        return stop.value
