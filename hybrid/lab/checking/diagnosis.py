"""From a failure to its likely cause, by asking the backend slightly different questions."""

import math
from collections import Counter
from collections.abc import Hashable

import numpy as np

from hybrid.clique.backends.user.answers import MISSED, NO_END, Fault, shown
from hybrid.csr import CSRGraph
from hybrid.graph import csr_of
from hybrid.lab.checking.answering import Answers
from hybrid.lab.checking.cases import Case, complete
from hybrid.lab.checking.examiner import MOST_ANSWERS, Examiner

# The size in the textbook's question.
_TEXTBOOK_K = 200


def smallest(examiner: Examiner, case: Case, fault: Fault) -> tuple[Case, Fault]:
    """A failing case from which no user or friendship can be dropped."""
    for smaller in case.smaller():
        outcome = examiner.mark(smaller)
        if isinstance(outcome, Fault) and outcome.kind != NO_END:
            return smallest(examiner, smaller, outcome)
    return case, fault


def likely_cause(examiner: Examiner, case: Case, fault: Fault) -> str | None:
    if not examiner.is_prolog:
        return _fixed_users(examiner, case)
    if fault.kind == MISSED and _found(examiner.ask(_own_friends(case), case.size, 1)):
        return (
            "it looks for each member in their own list of friends, where nobody is: it finds the "
            "group once they are added there"
        )
    cause = _fixed_size(examiner) or _fixed_users(examiner, case)
    return cause or (_nothing_found(examiner) if fault.kind == MISSED else None)


def remarks_on(case: Case, answers: list[list[Hashable]]) -> dict[str, str]:
    """What is odd about a Prolog program's right answers, by topic."""
    remarks, counts = {}, Counter(map(frozenset, answers))
    if len(answers) > len(counts):
        ((group, count),) = counts.most_common(1)
        orders = len({tuple(each) for each in answers}) == len(answers)
        every_order = orders and count == math.factorial(case.size)
        advice = " (K!, once in each order); fix an order for the members" if every_order else ""
        advice += " or more" if len(answers) == MOST_ANSWERS else ""
        example = shown([user for user in case.users if user in group])
        remarks["repeats"] = f"each group is found many times: {example} {count} times{advice}"
    missing = [group for group in case.groups() if frozenset(group) not in counts]
    if missing and 1 < len(counts) <= len(answers) < MOST_ANSWERS:
        remarks["gaps"] = "on backtracking it gives some of the groups, but not all"
    return remarks


def _fixed_size(examiner: Examiner) -> str | None:
    if not _has_fixed_size(examiner, many := complete(_TEXTBOOK_K + 1)):
        return None
    renamed = many.relabelled([f"u{user}" for user in many.users])
    users = "" if _has_fixed_size(examiner, renamed) else ", and the users to be numbers 1..N"
    return f"it takes K to be {_TEXTBOOK_K}, whatever size is asked for{users}"


def _fixed_users(examiner: Examiner, case: Case) -> str | None:
    if not isinstance(examiner.mark(case, 1), Fault):  # It goes wrong only on backtracking.
        return None
    for first in (1, 0):
        numbered = case.relabelled(range(first, first + len(case.users)))
        if numbered != case and not isinstance(examiner.mark(numbered, 1), Fault):
            return (
                f"it takes the users to be the numbers {first}..N, or to be in order: it is right "
                "about this graph when they are"
            )
    return None


def _nothing_found(examiner: Examiner) -> str | None:
    everyone = csr_of(complete(4).graph)
    if any(examiner.ask(everyone, size, 1) for size in (1, 2, 3, 4)):
        return None
    return (
        "it yields nothing at all, even where all are friends: does the generator of subsets "
        "recurse on K - 1, and reach its base case?"
    )


def _has_fixed_size(examiner: Examiner, everyone: Case) -> bool:
    """Whether it gives the textbook's 200 of these mutual friends, and no other number."""
    graph = csr_of(everyone.graph)
    outcome = examiner.ask(graph, 1, 1)
    if isinstance(outcome, Fault):
        return f"is {_TEXTBOOK_K} users" in outcome.reason
    return not (outcome or examiner.ask(graph, 2, 1)) and _found(
        examiner.ask(graph, _TEXTBOOK_K, 1)
    )


def _found(outcome: Answers) -> bool:
    return bool(outcome) and not isinstance(outcome, Fault)


def _own_friends(case: Case) -> CSRGraph:
    """The graph with each user in their own list, as no real one has them."""
    graph = csr_of(case.graph)
    rows = [np.union1d(graph.row(user), [user]) for user in range(len(graph))]
    indptr = graph.indptr + np.arange(len(graph) + 1, dtype=graph.indptr.dtype)
    return CSRGraph(graph.labels, indptr, np.concatenate(rows).astype(graph.indices.dtype))
