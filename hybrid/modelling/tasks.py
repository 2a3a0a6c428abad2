"""The searches behind `sat_model/3`, `sat_conflict/2` and course files. Prolog steps them."""

import random
import time
from collections import Counter
from collections.abc import Iterator
from functools import partial
from itertools import chain
from typing import Any

import numpy as np

from hybrid.core.gates import Gates
from hybrid.core.minimising import Minimiser, Objective
from hybrid.core.session import Model, Session, Steps
from hybrid.labeling import backends, effort
from hybrid.labeling.optimum import Optimum
from hybrid.labeling.stepping import STEP_SECONDS, off_main_thread
from hybrid.modelling.constraints import Constraints, Truth
from hybrid.modelling.lowering import Lowering

# What the first lower bound may cost: conflicts for each core, and assumptions in all.
_CORE_CONFLICTS, _MOST_ASSUMPTIONS = 1000, 5_000_000


class Task:
    """A solver, and a search on it that yields None between slices, and otherwise a result."""

    _results: Iterator[Any]

    def __init__(self, encoding: str | None = None, solver: str | None = None) -> None:
        self._gates = Gates()
        self._lowering = Lowering(self._gates, encoding or backends.settings.encoding, sign=-1)
        self._session = Session(self._gates, solver or backends.settings.solver)
        self._reported: dict[str, int] = {}

    def step(self) -> Any:
        """Work briefly, and return a result, `searching` or `exhausted`."""
        result = off_main_thread(self._step)
        effort.count_since(self._reported, self._session.effort())
        return "searching" if result is None else result

    def _step(self) -> Any:
        result, end = None, time.monotonic() + STEP_SECONDS
        while result is None and time.monotonic() < end:
            result = next(self._results, "exhausted")
            self._session.flush()
        return result

    def _verified(self, data: Constraints) -> Truth:
        return self._lowering.verified_truth(data, self._session.model)

    def close(self) -> None:
        """Free the solver and the formula now: Prolog lets go of this object only much later."""
        self._session.close()
        vars(self).clear()


class Models(Task):
    """Each result is the places, from 1, of the true atoms among `shown`, and the cost.

    `optimum` follows the search for the first, if there are soft constraints.
    """

    def __init__(
        self,
        data: Constraints,
        shown: list[int],
        encoding: str | None,
        solver: str | None,
        optimum: Optimum | None,
    ) -> None:
        super().__init__(encoding, solver)
        self._data, self._shown = data, np.array(shown, int)
        self._results = self._models(optimum)

    def _models(self, optimum: Optimum | None) -> Iterator[Any]:
        session, lowering = self._session, self._lowering
        yield from lowering.add(self._data)
        variables = np.array([lowering.literal(number) for number in self._shown.tolist()], int)
        costs = [(weight, -lowering.literal(x)) for weight, x in self._data.soft]
        objective = Objective.total(self._gates, costs)
        while (yield from session.solve()):
            cheap = []
            if costs:
                yield from self._minimise(objective, costs, optimum)
                cheap, optimum = [objective.at_most(objective.value(session.model))], None
                objective = objective._replace(lower_bound=objective.value(session.model) + 1)
            while True:
                true, result = self._result()
                yield result
                self._gates.add(np.where(true, -variables, variables).tolist())
                if not (yield from session.solve(cheap)):
                    break

    def _minimise(
        self, objective: Objective, costs: list[tuple[int, int]], optimum: Optimum | None
    ) -> Steps[None]:
        """Make the session's model a cheapest one."""
        atoms = [x for n, x in self._lowering.variables.items() if n not in self._data.nested]
        pools = atoms, [-x for weight, x in costs if weight > 0]
        neighbourhoods = [partial(_keep_most, pool) for pool in pools]
        minimiser = Minimiser(self._session, objective, (), neighbourhoods)
        minimiser.move_to(self._session.model)
        bounding = self._bound_by_cores(minimiser, objective, costs) if optimum else ()
        for _ in chain([None], bounding, minimiser.run()):
            if optimum:
                if optimum.value != minimiser.cutoff:
                    optimum.take(list(self._result()[1]), "sat")
                optimum.prove_cost(minimiser.bound, "sat")
            if minimiser.bound >= minimiser.cutoff:
                return
            yield None

    def _bound_by_cores(
        self, minimiser: Minimiser, objective: Objective, costs: list[tuple[int, int]]
    ) -> Steps[None]:
        """Each core of soft literals adds its least weight to the bound, and takes it off each."""
        session, best = self._session, self._session.model
        bound = sum(weight for weight, _ in costs if weight < 0)
        weights = Counter[int]()
        for weight, literal in costs:
            weights[-literal if weight > 0 else literal] += abs(weight)
        for _ in range(_MOST_ASSUMPTIONS // len(costs)):
            found = yield from session.solve(list(+weights), _CORE_CONFLICTS)
            if found is not False:
                break
            least = min(weights[x] for x in session.core)
            weights.subtract(dict.fromkeys(session.core, least))
            bound += least
            minimiser.bound = max(minimiser.bound, bound)
            yield
        session.model = min(best, session.model, key=objective.value)
        minimiser.move_to(session.model)

    def _result(self) -> tuple[Truth, tuple[list[int], int]]:
        truth = self._verified(self._data)
        true = truth[self._shown]
        return true, ((np.flatnonzero(true) + 1).tolist(), self._data.cost(truth))


def _keep_most(literals: list[int], model: Model, rng: random.Random, freed: float) -> list[int]:
    """A neighbourhood: most of those of `literals` that are true stay so."""
    return [x for x in literals if model.holds(x) and rng.random() > freed]


class Conflict(Task):
    """The one result, if there is no model, is the places, from 1, of a minimal set of names."""

    def __init__(self, data: Constraints) -> None:
        super().__init__()
        self._results = self._conflict(data)

    def _conflict(self, data: Constraints) -> Iterator[Any]:
        selectors = self._gates.new_variables(len(data.names))  # So they count from 1.
        yield from self._lowering.add(data, selectors)
        if (yield from self._session.solve(selectors)):
            self._verified(data)
        else:
            yield (yield from self._session.minimal_core())


class Rounds(Task):
    """Constraints that last, and others that each round replaces. They share their numbers."""

    def __init__(self, lasting: Constraints) -> None:
        super().__init__()
        self._lasting, self._selector = lasting, 0

    def begin(self, temporary: Constraints) -> None:
        """The one result, if there is a model, is the numbers of this round's true atoms."""
        self._results = self._round(temporary)

    def _round(self, temporary: Constraints) -> Iterator[Any]:
        if self._selector:
            self._gates.add([-self._selector])
        else:
            yield from self._lowering.add(self._lasting)
        self._selector = self._gates.new_variable()
        yield from self._lowering.add(temporary, self._selector)
        if (yield from self._session.solve([self._selector])):
            true: set[int] = set()
            for data in self._lasting, temporary:
                numbers = data.numbers()
                true.update(numbers[self._verified(data)[numbers]].tolist())
            yield sorted(true)
