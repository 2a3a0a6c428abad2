"""The incumbent of an optimisation that Prolog asked for: see prolog/labeling/anytime.pl."""

import math
from typing import Any

from hybrid.core.incumbent import Incumbent
from hybrid.labeling import effort

# A solution, as a list that ends with the objective's value, and the engine that found it.
Found = tuple[list[Any], str]


class Optimum(Incumbent[Found]):
    """It takes only solutions that Prolog has checked. Until then one is the `candidate`.

    The solvers all minimise the *cost*, which is the objective times `sign`.
    """

    def __init__(self, direction: str, bound: Any, shown: bool) -> None:
        super().__init__(
            lambda found: found[0][-1],
            maximise=direction == "max",
            bound=bound if isinstance(bound, int) else None,
            progress=effort.report if shown else None,
        )
        self.candidate: Found | None = None
        if shown:
            effort.follow(self)

    @property
    def leader(self) -> Found | None:
        """The best solution, checked or not."""
        candidate = self.candidate
        better = candidate and self._beats(candidate[0][-1], self.cutoff)
        return candidate if better else self.best

    @property
    def cost_to_beat(self) -> float:
        return self.sign * leader[0][-1] if (leader := self.leader) else math.inf

    def propose(self, solution: list[Any], engine: str) -> bool:
        """Make it the candidate, if it is the best so far. Says whether it was."""
        if better := self.sign * solution[-1] < self.cost_to_beat:
            self.candidate = solution, engine
        return better

    def take(self, solution: list[Any], engine: str) -> None:
        # An answer on condition of constraints that cannot hold may beat a solver's bound.
        if self._beats(solution[-1], self.bound):
            self.bound = solution[-1]
        self.offer((solution, engine), engine)

    def prove_cost(self, least: float, engine: str) -> None:
        self.prove(self.sign * min(least, self.sign * self.cutoff), engine)
