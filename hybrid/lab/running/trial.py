"""Measuring one run. This is the function that an executor is given, on whichever machine."""

import dataclasses
from typing import Any, NamedTuple

from hybrid.clique.backends.user.answers import WrongAnswer
from hybrid.deadline import Deadline
from hybrid.engines.usage import measuring
from hybrid.engines.warm import warm_up
from hybrid.errors import EngineError, HybridError, InputError, LimitError, OutOfTime
from hybrid.graph import Graph
from hybrid.lab.environment import Environment, describe_environment, environment_id
from hybrid.lab.questions import QUESTIONS, Problem
from hybrid.lab.records import SOLVED, Run, Settings
from hybrid.programs.program import LOADING_SECONDS, UserProgram

_STATS = ("load_seconds", "search_seconds", "inferences", "variables", "clauses", "conflicts")
_MOST_REPEATS, _REPEAT_SECONDS = 5, 0.25
_PROGRAM_WARM_UP_SECONDS = 3
# The warm-up instance. It is small, but no bound settles it, so every backend calls its engine.
_LATER_FRIENDS = {1: [3, 4, 6], 2: [4, 5, 6], 3: [5, 8], 4: [7], 5: [6, 7], 6: [8], 7: [8]}
WARM_UP_GRAPH = Graph([(user, friend) for user, own in _LATER_FRIENDS.items() for friend in own])

# The users' programs whose warm-up run failed or timed out, which is not tried again.
_failed_warm_ups: set[str] = set()


class Trial(NamedTuple):
    """A row that still lacks its measurements, and the instance to measure them on."""

    run: Run
    data: Any
    settings: Settings
    program: UserProgram | None = None

    @property
    def problem(self) -> Problem:
        return QUESTIONS[self.settings.question]


def measure(trial: Trial) -> tuple[Run, Environment]:
    environment = describe_environment()
    measured: dict[str, Any]
    shared = trial.problem.shares_workers
    try:
        if shared:
            _warm_up(trial)
    except HybridError as error:
        if not trial.program:
            raise
        slow = f"it did not load within {LOADING_SECONDS} s"
        measured = {"status": "failed", "note": slow if type(error) is OutOfTime else str(error)}
    else:
        measured = _repeated(trial) if shared else _once(trial)
    run = dataclasses.replace(trial.run, environment=environment_id(environment), **measured)
    return run, environment


def _start_engines(trial: Trial) -> None:
    if trial.program:
        trial.program.start(Deadline(LOADING_SECONDS))
    elif (backend := trial.problem.backends[trial.run.backend]).warm_up:
        backend.warm_up(trial.settings.jobs)
    else:
        for engine in backend.engines:
            warm_up(engine, trial.settings.jobs)


def _warm_up(trial: Trial) -> None:
    """Start the engines, since a timeout ends them, and load the backend's code by using it.

    The warm-up run asks for the optimum, and once without shrinking, so that it reaches the engine.
    """
    _start_engines(trial)
    # An outside solver has nothing to load, and no limit of the user's would end it if it hung.
    solver = None if trial.run.outside_solver else trial.run.solver
    run, program = dataclasses.replace(trial.run, size=None, solver=solver), trial.program
    data = trial.problem.content(trial.problem.pose(WARM_UP_GRAPH)).data
    timeout = _PROGRAM_WARM_UP_SECONDS if program else 60
    for shrink in {False, trial.settings.shrink} if run.program not in _failed_warm_ups else ():
        settings = dataclasses.replace(trial.settings, timeout=timeout, shrink=shrink)
        if _once(Trial(run, data, settings, program))["status"] not in SOLVED and program:
            _failed_warm_ups.add(program.fingerprint)
            _start_engines(trial)
            return


def _repeated(trial: Trial) -> dict[str, Any]:
    """A short run is repeated. The median one is kept, with how far the times lay apart."""
    runs = [_once(trial)]
    while (
        runs[-1]["status"] in SOLVED
        and len(runs) < _MOST_REPEATS
        and sum(each["seconds"] for each in runs) < _REPEAT_SECONDS
    ):
        runs.append(_once(trial))
    if runs[-1]["status"] not in (*SOLVED, "timeout") or not runs[1:]:
        return runs[-1]
    verdicts = {each["status"] for each in runs} - {"timeout"}
    optima = {each["best"] for each in runs if each["status"] == "optimal"}
    if len(verdicts) > 1 or len(optima) > 1:
        status = "wrong" if trial.program else "failed"
        return {"status": status, "note": "its answer changed when it was asked again"}
    runs.sort(key=lambda each: each["seconds"])
    # Where there are enough, the slowest is left out: some other process may have had the core.
    spread = runs[-2 if len(runs) > 3 else -1]["seconds"] - runs[0]["seconds"]
    return {**runs[(len(runs) - 1) // 2], "repeats": len(runs), "spread": spread}


def _once(trial: Trial) -> dict[str, Any]:
    clock = Deadline()
    with measuring() as usage:
        try:
            measured = _outcome(trial)
        except WrongAnswer as error:
            measured = {"status": "wrong", "seconds": clock.elapsed(), "note": str(error.fault)}
        except (LimitError, InputError, EngineError) as error:
            status = "failed" if trial.program or isinstance(error, EngineError) else "refused"
            measured = {"status": status, "seconds": clock.elapsed(), "note": str(error)}
    peak = sum(usage.peaks.values()) or None
    return {**measured, "peak_bytes": peak, "cpu_seconds": usage.cpu_seconds()}


def _outcome(trial: Trial) -> dict[str, Any]:
    (run, data, settings, program), problem = trial, trial.problem
    options = {**run.contender._asdict(), "timeout": settings.timeout, "jobs": settings.jobs}
    options["backend"] = program or run.backend
    if problem.shrinks:
        options["shrink"] = settings.shrink
    if problem.decide and run.size is not None:
        result = problem.decide(data, run.size, **options)
    else:
        result = problem.optimise(data, **options)
    # Engines stop with more or less delay, so an answer after the limit counts for none of them.
    in_time = result.decided and result.seconds <= settings.timeout
    return {
        "status": result.status if in_time else "timeout",
        "best": result.objective,
        "bound": result.bound,
        "settled_by": result.settled_by,
        "seconds": result.seconds,
        "improvements": getattr(result, "improvements", ()),
        **{name: result.stats.get(name) for name in _STATS},
    }
