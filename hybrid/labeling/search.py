"""One labeling's solvers. Prolog steps them, and judges each candidate."""

import time
from typing import Any

from hybrid.engines.workers import job_count
from hybrid.errors import EngineError, LimitError, note
from hybrid.labeling import backends
from hybrid.labeling.cp_sat_search import CpSatSearch
from hybrid.labeling.domains import Constraint
from hybrid.labeling.sat_search import sat_search
from hybrid.labeling.stepping import STEP_SECONDS, off_main_thread
from hybrid.labeling.task import Engine, Task, Values
from hybrid.labeling.turns import TURN_SECONDS, Turns

SEARCHING, CROWDED, EXHAUSTED = "searching", "crowded", "exhausted"

_CP_SAT_AFTER_SECONDS = 0.2  # Loading OR-Tools takes longer than most labelings do.
_ORDER_NOTE_SECONDS, _EXTRA_NOTE_SECONDS = 2, 5
# Checking improved solutions may take one part in this many of the time.
_CHECKING_RATIO = 12


class Search:
    """The values of `labelled`, and then of the objective, in each model of `constraints`.

    `objectives` has at most one pair of `min` or `max` and an operand. `aim` is that of a `Task`.
    Nothing is encoded before the first step.
    """

    def __init__(
        self,
        constraints: list[Constraint],
        labelled: list[Any],
        objectives: list[Any],
        backend: str = "sat",
        aim: Any = "any",
    ) -> None:
        self._given, self._backend = (constraints, labelled, objectives, aim), backend
        self._task: Task = None  # type: ignore[assignment]
        self._engines: dict[str, Engine] = {}
        self._cp_sat: CpSatSearch | None = None
        self._state: Any = SEARCHING
        self._values: Values = {}  # Of the latest candidate.
        self.engine = "sat"
        self._racing, self._noted = False, False
        self._turns = Turns()
        self._sat_refusal = ""
        self._began = self._proposed = self._next_check = time.monotonic()

    def step(self) -> Any:
        """Work briefly, and return a state of search_step/2. A candidate stays until judged."""
        if self._state == SEARCHING:
            off_main_thread(self._step)
        crowded = self._racing and "prolog" not in self._turns.running
        return CROWDED if crowded and self._state == SEARCHING else self._state

    def race(self) -> None:
        self._racing = True

    def end_race(self) -> None:
        self._racing = False
        self._rest()

    def suspects(self) -> list[list[Any]]:
        """Each group of unencoded constraints, with its variables and the candidate's values."""
        groups = self._task.groups
        return [[places, scope, [self._values[n,] for n in scope]] for places, scope in groups]

    def accept(self) -> None:
        """The candidate is a solution."""
        if optimum := self._task.optimum:
            optimum.take(self._state, self.engine)
            now = time.monotonic()
            self._next_check = now + max(TURN_SECONDS, _CHECKING_RATIO * (now - self._proposed))
            optimum.candidate, self._state = None, SEARCHING
        else:
            self.refuse([])

    def refuse(self, refuted: list[list[int]]) -> None:
        """Rule out the candidate, and its values for each of these lists of variables."""
        task = self._task
        for operands in task.shown, *([(n,) for n in scope] for scope in refuted):
            task.nogoods.append({operand: self._values[operand] for operand in operands})
        if task.optimum:
            task.optimum.candidate = None
        task.first_found, self._state = None, SEARCHING

    def skip_past(self, values: list[int]) -> None:
        if self._prepare() and values != self._task.after:
            self._task.after, self._task.first_found = values, None
            if isinstance(self._state, list):
                self._state = SEARCHING

    def close(self) -> None:
        """Free the solvers and the formula now: Prolog lets go of this object only much later."""
        for engine in self._engines.values():
            engine.close()
        vars(self).clear()

    def _prepare(self) -> bool:
        if self._task is None and self._state == SEARCHING:
            try:
                self._task = Task(*self._given)
            except LimitError as error:
                self._state = "too_large", str(error)
                return False
            self._start("cp-sat" if self._backend == "cp-sat" else "sat")
        return self._task is not None

    def _start(self, name: str) -> None:
        if name == "sat":
            self._engines[name] = sat_search(self._task, backends.settings.solver)
        else:
            cores = job_count(backends.settings.jobs) - 2 * (self._backend == "hybrid")
            self._cp_sat = CpSatSearch(self._task, max(1, cores))
            self._engines[name] = self._cp_sat.run()
        self._turns.end()

    def _step(self) -> None:
        until = time.monotonic() + STEP_SECONDS
        while self._prepare() and self._state == SEARCHING and (now := time.monotonic()) < until:
            if self._task.optimum and self._settle_or_check(now):
                break
            if now > self._turns.until:
                self._take_turns(now)
                break  # Prolog must hear whether the turn is its own.
            if self._cp_sat:
                self._cp_sat.pause("cp-sat" not in self._turns.running)
            if "cp-sat" in self._engines:
                self._advance("cp-sat")
            if "sat" not in self._turns.running:
                time.sleep(STEP_SECONDS / 10)
            elif self._state == SEARCHING and "sat" in self._engines:
                self._advance("sat")
        if self._state != SEARCHING:
            self._rest()

    def _settle_or_check(self, now: float) -> bool:
        """Whether the optimum is settled, or there is a candidate that Prolog should see now."""
        optimum = self._task.optimum
        assert optimum
        if optimum.settled:
            self._state = EXHAUSTED
        elif (found := optimum.leader) and found is optimum.candidate:
            last = found[0][-1] == optimum.bound
            if last or self._task.groups or now > self._next_check:
                (self._state, self.engine), self._proposed = found, now
        return self._state != SEARCHING

    def _advance(self, name: str) -> None:
        task = self._task
        try:
            values = next(self._engines[name])
        except StopIteration:
            self.engine, self._state = name, EXHAUSTED
        except (LimitError, EngineError) as error:
            self._give_up(name, error)
        else:
            if values is None:
                return
            candidate = [values[operand] for operand in task.shown]
            if not task.optimum:
                self.engine, self._state, self._values = name, candidate, values
            elif task.optimum.propose(candidate, name):
                self._values = values

    def _give_up(self, name: str, error: Exception) -> None:
        del self._engines[name]
        self._turns.end()
        if name == "sat":
            if isinstance(error, EngineError):
                raise error
            self._sat_refusal = str(error)
        if self._backend == "cp-sat" and name == "cp-sat":
            note(f"SAT labels instead of CP-SAT: {error}")
            self._start("sat")
        elif not self._engines:
            self._state = "too_large", self._sat_refusal

    def _take_turns(self, now: float) -> None:
        if self._backend == "hybrid":
            self._add_cp_sat_or_advise(now)
        engines = [*self._engines, *["prolog"] * self._racing]
        self._turns.deal(engines, job_count(backends.settings.jobs), bool(self._task.optimum), now)

    def _add_cp_sat_or_advise(self, now: float) -> None:
        task, seconds = self._task, now - self._began
        if not self._cp_sat and seconds > _CP_SAT_AFTER_SECONDS and backends.has_cp_sat():
            self._start("cp-sat")
        elif self._noted:
            return
        elif task.first_found and now - task.first_found > _ORDER_NOTE_SECONDS:
            self._noted = True
            note(
                "a solver has a solution, but is still looking for the one that Prolog would give "
                "first; --any-order (any_order=True) takes any"
            )
        elif task.optimum and not self._cp_sat and seconds > _EXTRA_NOTE_SECONDS:
            self._noted = True
            note(f"CP-SAT often optimises sooner: {backends.CP_SAT_ADVICE}")

    def _rest(self) -> None:
        """Between answers the program may do anything, for any time."""
        if self._cp_sat and not self._task.optimum:
            self._cp_sat.pause(True)
