"""What was asked and how each backend goes about it, for a reader who is new to them."""

import itertools
from collections.abc import Sequence
from typing import Any

from hybrid.engines.sat import solver_title
from hybrid.lab.questions import Backend, problem_of
from hybrid.lab.records import Run, grouped
from hybrid.lab.report.conclusion import listed
from hybrid.lab.results.parameters import DENSITY, FRIENDS, MODEL, PLANTED, SIZE, USERS
from hybrid.text import counted, printable

_COVERING = {
    "sat-subset": "SAT, with a variable for each candidate, and a count of those chosen.",
    "sat-slots": "SAT, with a variable for each candidate in each of K slots.",
    "interleaved": "Prolog takes something not yet covered, and tries each way to cover it.",
    "hybrid": "Local search for good answers, beside a linear relaxation and SAT for the bound.",
}
_METHODS = {
    "clique": {
        "generate-and-test": "Prolog lists every set of K users, and only then tests it.",
        "interleaved": "Prolog adds one user at a time, always a friend of all chosen so far.",
        "sat-subset": "SAT, with a variable for each user: no two strangers, and exactly K.",
        "sat-slots": "SAT, with a variable for each user in each of K slots.",
        "prolog": "Branch and bound in Prolog, on bit sets, with a colouring as the bound.",
        "sat": "SAT on one neighbourhood at a time, counting colours instead of users.",
        "native": "Branch and bound in compiled code, with no Prolog or SAT.",
        "hybrid": "The default: the engines side by side, sharing what they find.",
    },
    "cover": _COVERING,
    "dominate": _COVERING,
    "maxsat": {
        "rc2": "Finds sets of clauses that conflict, and relaxes them one by one.",
        "ascending": "After each model, demands a better one.",
        "descending": "Demands all the clauses, and then fewer and fewer.",
        "binary": "Halves the gap between the best model and the bound.",
    },
    "solve": {
        "prolog": "CLP(FD) labels the variables: propagation and backtracking.",
        "sat": "The pending constraints become clauses, and Prolog checks the solver's model.",
        "hybrid": "Both at once, on two threads. The first to answer wins.",
    },
}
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
    return {printable(name): _line(question, own) for name, own in backends.items()}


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
    return listed(texts)


def _line(question: str, runs: list[Run]) -> str:
    run, backend = runs[0], problem_of(question).backends.get(runs[0].backend, Backend(()))
    known = _OWN.get(run.engine) if run.program else _METHODS.get(question, {}).get(run.backend)
    if run.program and problem_of(question).takes_goal:
        known = _METHODS["solve"].get(run.backend.rpartition("/")[2], known)
    engines = (_ENGINES.get(name, printable(name)) for name in run.engine.split("+"))
    line = known or f"Searches with {' and '.join(engines)}."
    if "sat" in run.engine.split("+"):
        solvers = dict.fromkeys(run.solver or backend.solver for run in runs)
        line += f" Solver: {listed(map(solver_title, solvers))}."
    if encodings := dict.fromkeys(filter(None, (run.encoding or backend.encoding for run in runs))):
        line += f" Cardinality encoding: {listed(encodings)}."
    return line
