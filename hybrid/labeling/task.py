"""What the solvers of one labeling are asked, and what they know in common."""

import math
import time
from collections.abc import Generator
from typing import Any

from hybrid.labeling.optimum import Optimum
from hybrid.labeling.problem import Problem

# By operand: a number, or variable n as `(n,)`.
Values = dict[Any, int]
# A solver at work. It yields candidates, None between slices, and ends when there are no more.
Engine = Generator[Values | None, None, None]


class Task:
    """`aim` is the order of the candidates, `any`, `up` or `down`, or an `Optimum` to improve.

    Attributes:
        shown: the labelled operands, and then the objective if there is one.
        watched: those, and the variables of the constraints that Prolog judges.
        nogoods: values that no candidate may have together. The list only grows.
        after: in an ordered search, the values that candidates must come after.
        first_found: in an ordered search, when a solver first had some solution after those.
    """

    def __init__(
        self, constraints: list[Any], labelled: list[Any], objectives: list[Any], aim: Any
    ) -> None:
        self.order = {"up": 1, "down": -1}.get(aim, 0)
        self.optimum: Optimum | None = aim if objectives else None
        self.problem = Problem(constraints, labelled if self.order else None)
        self.labelled, self.shown = labelled, [*labelled, *(x for _, x in objectives)]
        self.problem.check_finite(self.shown)
        self.groups = self.problem.unencoded_groups()
        self.watched = [*self.shown, *((n,) for _, scope in self.groups for n in scope)]
        self.nogoods: list[Values] = []
        self.after: list[int] = []
        self.first_found: float | None = None

    def note_solution(self) -> None:
        self.first_found = self.first_found or time.monotonic()

    def remaining(self, most: float = math.inf) -> Problem | None:
        """The problem without what costs more than `most` or the best, or None if that is all."""
        optimum, objective = self.optimum, self.shown[-1]
        if not optimum or isinstance(objective, int):
            return self.problem
        # The best itself stays in, as a place to search from.
        most = min(most, optimum.sign * optimum.cutoff)
        limits = (optimum.bound, most) if optimum.sign > 0 else (-most, optimum.bound)
        return self.problem.tightened(objective[0], *limits)
