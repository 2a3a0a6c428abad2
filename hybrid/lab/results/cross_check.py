"""Finding answers that cannot both be right.

Every run says something about an instance's optimum: `best` was reached, and `bound` cannot be
beaten. So runs are checked against each other across sizes too, and even when they timed out.
What was reached has been verified, so in a contradiction it is the bound that is false.
"""

import dataclasses
from collections.abc import Collection, Iterable, Iterator

from hybrid.lab.questions import problem_of
from hybrid.lab.records import Run, grouped


def disagreements(runs: Iterable[Run], question: str) -> list[str]:
    """One sentence for each instance on which something beats a bound of one of our backends."""
    if not problem_of(question).sense:
        return list(_unlike_answers(runs))
    found: dict[str, str] = {}
    for run, witness, denial in _refuted(runs, question):
        if not _theirs(run):
            sentence = f"on {run.instance}, {witness}, but {run.contender} {denial}"
            found.setdefault(run.instance, sentence)
    return list(found.values())


def judged(runs: Collection[Run], question: str) -> list[Run]:
    """The runs, with each of a user's backend or solver that another refutes marked as wrong."""
    notes = {
        run.key: f"{'a missed group: ' if run.program else ''}it {denial}, but {witness}"
        for run, witness, denial in _refuted(runs, question)
        if _theirs(run)
    }
    return [
        dataclasses.replace(run, status="wrong", bound=None, note=notes[run.key])
        if run.key in notes
        else run
        for run in runs
    ]


def _theirs(run: Run) -> bool:
    return bool(run.program) or run.outside_solver


def _unlike_answers(runs: Iterable[Run]) -> Iterator[str]:
    """A goal's K may mean anything, so only runs with the same K are set side by side."""
    solved = (run for run in runs if run.solved)
    for (instance, size), own in grouped(solved, lambda run: run.case).items():
        answered = {run.status == "none" for run in own}
        if len(answered) > 1 or len({run.best for run in own} - {None}) > 1:
            claims = (f"{r.contender} says {r.status if r.best is None else r.best}" for r in own)
            yield f"on {instance}{'' if size is None else f' with K = {size}'}, {', '.join(claims)}"


def _refuted(runs: Iterable[Run], question: str) -> Iterator[tuple[Run, str, str]]:
    """Each run whose bound is beaten, what beats it, and what the run claimed."""
    problem = problem_of(question)
    sign = problem.sense
    for own in grouped(runs, lambda run: run.instance).values():
        reached = [(r.best, f"{r.contender} found {r.best}") for r in own if r.best is not None]
        if problem.planted and (planted := own[0].planted):
            reached.append((planted, f"a group of {planted} was planted"))
        if reached and sign:
            best, witness = max(reached, key=lambda claim: sign * claim[0])
            for run in own:
                if denials := [text for at, text in _bounds(run, sign) if sign * best > sign * at]:
                    yield run, witness, denials[0]


def _bounds(run: Run, sign: int) -> Iterator[tuple[float, str]]:
    if run.status == "none" and run.size is not None:
        yield run.size - sign, f"says that {run.size} is impossible"
    elif run.status == "none":
        yield -sign * float("inf"), "says that there is no answer"
    if run.bound is not None:
        yield run.bound, f"says that nothing beats {run.bound}"
