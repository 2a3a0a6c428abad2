"""What was asked and how each backend goes about it, for a reader who is new to them."""

import itertools
from collections.abc import Sequence
from typing import Any

from hybrid.engines.sat import solver_title
from hybrid.lab.questions import Backend, Problem, problem_of
from hybrid.lab.records import Run, grouped
from hybrid.lab.report.conclusion import joined
from hybrid.lab.results.parameters import DENSITY, FRIENDS, MODEL, PLANTED, SIZE, USERS
from hybrid.text import counted, printable

_OWN = {
    "prolog": "Your own Prolog program.",
    "sat": "Your own encoding, given to the SAT solver.",
    "python": "Your own Python function.",
}
_ENGINES = {"prolog": "Prolog", "sat": "SAT"}


def question_asked(question: str, runs: Sequence[Run]) -> str:
    optimum, decision = problem_of(question).wording
    sizes = {run.size for run in runs}
    goal = printable(runs[0].instance.partition(" on ")[0]) if runs else "the goal"
    if problem_of(question).takes_goal and any(run.program for run in runs):
        return f"Which program answers {goal} first?"
    k = next(iter(sizes)) if len(sizes) == 1 else "K"
    return (optimum if sizes <= {None} else decision).format(k=k, goal=goal)


def method_lines(question: str, runs: Sequence[Run]) -> dict[str, str]:
    """A line on each backend that took part, by name."""
    backends = grouped(runs, lambda run: run.backend)
    return {printable(name): _line(problem_of(question), own) for name, own in backends.items()}


def instances_line(runs: Sequence[Run]) -> str:
    """The generator's settings, or nothing if the instances were given."""
    if not (generated := [run for run in runs if run.model]):
        return ""
    values = {
        each.name: each.values(generated) for each in (MODEL, USERS, DENSITY, FRIENDS, PLANTED)
    }
    values["seed"] = sorted({run.seed or 0 for run in generated})
    settings = [
        f"{name} {_several(own)}" for name, own in values.items() if any(own) or name == "seed"
    ]
    asked = f" K is {_several(sizes)}." if (sizes := SIZE.values(generated)) else ""
    count = counted(len({run.instance for run in generated}), "random graph")
    return f"On {count} from hybrid generate, with {'; '.join(settings)}.{asked}"


def _several(values: list[Any]) -> str:
    """Each of them, or for many in equal steps the range."""
    texts = [value if isinstance(value, str) else f"{value:.10g}" for value in values]
    if len(values) > 4 and not isinstance(values[0], str):
        step, *others = {round(b - a, 10) for a, b in itertools.pairwise(values)}
        if not others:
            return f"{texts[0]} to {texts[-1]}" + f" in steps of {step:.10g}" * (step != 1)
    return joined(texts)


def _line(problem: Problem, runs: list[Run]) -> str:
    run = runs[0]
    # In a race of programs, the rows of one that labels are named FILE/BACKEND.
    name = run.backend.rpartition("/")[2] if problem.takes_goal else run.backend
    backend = problem.backends.get(name, Backend(()))
    known = backend.method or (run.program and _OWN.get(run.engine))
    engines = (_ENGINES.get(name, printable(name)) for name in run.engine.split("+"))
    line = known or f"Searches with {' and '.join(engines)}."
    solvers = dict.fromkeys(filter(None, (run.solver or backend.solver for run in runs)))
    if solvers and "sat" in run.engine.split("+"):
        line += f" Solver: {joined(map(solver_title, solvers))}."
    if encodings := dict.fromkeys(filter(None, (run.encoding or backend.encoding for run in runs))):
        line += f" Cardinality encoding: {joined(encodings)}."
    return line
