"""Naming a smallest set of conditions that cannot hold together.

Each group that turns up breaks some conditions, and a conflict must include one of those. So take
a smallest set that does that for every group so far. Either no group meets it, and it is the
answer, or one more group turns up. This is the implicit hitting set method.
"""

from collections.abc import Callable
from dataclasses import replace
from itertools import count

from hybrid.clique.constraints.requirements import Requirement
from hybrid.clique.question import Question
from hybrid.clique.state import CliqueState
from hybrid.deadline import Deadline


def smallest_conflict(
    question: Question, search: Callable[[CliqueState], None], deadline: Deadline
) -> list[str]:
    """For a question that no group answers: the names of the conditions, or `OutOfTime`.

    Excluded users and the other rules are taken as given. If they alone are to blame it is empty.
    """
    conditions = question.conditions()
    names = list(dict.fromkeys(condition.name for condition in conditions))
    broken: list[set[str]] = []
    while len(chosen := _smallest_hitting_set(broken, deadline)) < len(names):
        state = CliqueState(_only(question, conditions, chosen), deadline, None, any_group=True)
        search(state)
        if not state.found:
            break
        members = state.best or []
        broken.append({each.name for each in conditions if not each.met_by(members)})
    return [name for name in names if name in chosen]


def _only(question: Question, conditions: list[Requirement], names: set[str]) -> Question:
    """The question with the named conditions alone, and no weights."""
    stated = [each for each in question.stated if each.name in names]
    included = zip(question.included, conditions[-len(question.included) :], strict=False)
    sized = question.size is not None and conditions[len(question.stated)].name in names
    return replace(
        question,
        size=question.size if sized else None,
        included=[user for user, condition in included if condition.name in names],
        stated=stated,
        weights=None,
    )


def _smallest_hitting_set(sets: list[set[str]], deadline: Deadline) -> set[str]:
    def within(room: int, unhit: list[set[str]]) -> set[str] | None:
        deadline.check()
        if not unhit:
            return set()
        fewest = min(unhit, key=len)
        for name in sorted(fewest) if room else ():
            if (rest := within(room - 1, [each for each in unhit if name not in each])) is not None:
                return rest | {name}
        return None

    return next(found for room in count() if (found := within(room, sets)) is not None)
