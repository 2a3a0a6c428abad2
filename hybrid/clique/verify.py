"""Checking a group against the original input. Nothing here searches."""

import numpy as np

from hybrid.clique.question import Question
from hybrid.clique.verify_loops import is_clique
from hybrid.deadline import Deadline
from hybrid.errors import EngineError


def fault(question: Question, members: list[int], deadline: Deadline) -> str | None:
    """Why the group is no answer, its size apart; or None if it is one."""
    if not is_clique(question.original.indptr, question.original.indices, members):
        return "they are not all friends"
    if not set(question.included) <= set(members) or set(question.excluded) & set(members):
        return "it ignores who is included or excluded"
    if question.stated and not question.requirements.met_by(members):
        return "it breaks a requirement"
    if rules := question.rules:
        users = np.array(members, np.int64)
        first, second = np.triu_indices(len(users), 1)
        if not (
            rules.eligible(users, deadline).all()
            and rules.compatible(users[first], users[second], deadline).all()
            and rules.accept(members, deadline)
        ):
            return "the rules refuse it (do they give the same verdict every time?)"
        rules.check_parts([members], deadline)
    return None


def verified_value(question: Question, deadline: Deadline, members: list[int]) -> int:
    reason = fault(question, members, deadline)
    if not question.plain and question.size not in (None, len(members)):
        reason = "it has the wrong size"
    if reason:
        group = question.original.named(members)
        raise EngineError(f"the search proposed {group}, which did not verify: {reason}")
    return question.value(members)
