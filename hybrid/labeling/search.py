"""One labeling's solver. Prolog steps it, judges each candidate, and has that one excluded."""

import time
from collections.abc import Generator, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from hybrid.core.minimising import Objective, least
from hybrid.core.session import Session, Steps
from hybrid.errors import LimitError
from hybrid.labeling import effort
from hybrid.labeling.domains import Constraint, variables_in
from hybrid.labeling.encoder import Encoder

# CaDiCaL cannot be interrupted, so it works in slices, between which Prolog handles its signals.
_STEP_SECONDS = 0.02

# On the main thread PySAT would take Ctrl-C away from a Prolog top level, and for good.
_aside = ThreadPoolExecutor()

SEARCHING, EXHAUSTED = "searching", "exhausted"


class Search:
    """The values of `labelled` and then of the objectives, in each model of `constraints`.

    `objectives` pairs `min` or `max` with an operand. Nothing is encoded before the first step.
    """

    def __init__(
        self, constraints: list[Constraint], labelled: list[Any], objectives: list[Any]
    ) -> None:
        self._constraints, self._objectives = constraints, objectives
        self._shown = [*labelled, *(operand for _, operand in objectives)]
        self._session: Session | None = None
        self._states = self._run()
        self._state: Any = SEARCHING
        self._reported: dict[str, int] = {}

    def step(self) -> Any:
        """Work briefly, and return `searching`, `exhausted`, `("too_large", why)` or a candidate.

        A candidate stays the result until it is excluded.
        """
        return _aside.submit(self._step).result()

    def _step(self) -> Any:
        start = time.monotonic()
        while self._state == SEARCHING and time.monotonic() < start + _STEP_SECONDS:
            self._state = next(self._states, EXHAUSTED) or SEARCHING
        self._report()
        return self._state

    def suspects(self) -> list[list[Any]]:
        """Each group of unencoded constraints, with its variables and the candidate's values."""
        return [
            [places, scope, [self._value((n,)) for n in scope]] for places, scope in self._groups
        ]

    def exclude(self, refuted: list[list[int]]) -> None:
        """Rule out the candidate, and its values for each of these lists of variables."""
        for operands in self._shown, *([(n,) for n in scope] for scope in refuted):
            self._encoder.gates.add(
                literal
                for operand in operands
                for literal in self._encoder.integer(operand).avoiding(self._value(operand))
            )
        self._state = SEARCHING

    def close(self) -> None:
        """Free the solver and the formula now: Prolog lets go of this object only much later."""
        self._states.close()
        if self._session:
            self._session.close()
        vars(self).clear()

    def _run(self) -> Generator[Any, None, None]:
        try:
            yield from self._encode()
        except LimitError as error:
            yield "too_large", str(error)
        else:
            signed = [(1 if way == "min" else -1, operand) for way, operand in self._objectives]
            objectives = [Objective.of(self._encoder.integer(x), sign) for sign, x in signed]
            yield from self._candidates(objectives, [])

    def _encode(self) -> Steps[None]:
        encoder = self._encoder = Encoder(self._constraints)
        self._session = Session(encoder.gates, refine=encoder.refine)
        self._groups = _groups(self._constraints, encoder)
        watched = [*self._shown, *((n,) for _, scope in self._groups for n in scope)]
        integers = {operand: encoder.integer(operand) for operand in watched}
        for _ in encoder.encode():
            self._session.flush()
            yield
        self._readers = {operand: x.reader() for operand, x in integers.items()}

    def _candidates(self, objectives: list[Objective], assumed: list[int]) -> Iterator[Any]:
        """The models in which `assumed` holds, by the first objective and then by the others."""
        assert self._session
        while (yield from self._session.solve(assumed)):
            if not objectives:
                yield [self._value(operand) for operand in self._shown]
                continue
            best = yield from least(self._session, objectives[0], assumed)
            tied = [objectives[0].at_most(best), -objectives[0].at_most(best - 1)]
            yield from self._candidates(objectives[1:], [*assumed, *tied])

    def _value(self, operand: Any) -> int:
        assert self._session
        return self._readers[operand](self._session.model.holds)

    def _report(self) -> None:
        now = self._session.effort() if self._session else {}
        for name, count in now.items():
            effort.count(name, count - self._reported.get(name, 0))
        self._reported = now


def _groups(constraints: list[Constraint], encoder: Encoder) -> list[tuple[list[int], list[int]]]:
    """The unencoded constraints, joined where they share a variable that SAT has no value for.

    Each group is the places of its constraints, and the variables of theirs that SAT does have.
    """
    scopes = {place: set(variables_in(constraints[place])) for place in encoder.unencoded}
    users: dict[int, list[int]] = {}
    for place, scope in scopes.items():
        for n in scope - encoder.domains.keys():
            users.setdefault(n, []).append(place)
    groups = []
    while scopes:
        first, variables = scopes.popitem()
        places, waiting = [first], list(variables)
        while waiting:
            for place in users.pop(waiting.pop(), ()):
                if place in scopes:
                    places.append(place)
                    waiting += scopes[place]
                    variables |= scopes.pop(place)
        groups.append((places, sorted(variables & encoder.domains.keys())))
    return groups
