"""Answers, from the rows that prolog/bridge/answers.pl makes."""

from collections.abc import Sequence
from typing import Any

from hybrid.query.marshal import unmarshal
from hybrid.query.terms import Term


class Answer(dict[str, Any]):
    """The values of a goal's variables. It is true even when there are none.

    Attributes:
        constraints: the goals still pending on the answer's variables, such as `X in 4..8`.
            They are text if one is cyclic or nested too deeply.
        undefined: whether it is neither true nor false under the well-founded semantics.
    """

    undefined = False
    _constraints: Sequence[Term | str] = ()

    @property
    def constraints(self) -> list[Term | str]:
        return list(self._constraints)

    def __bool__(self) -> bool:
        return True

    def __repr__(self) -> str:
        conditions = [*map(str, self._constraints), *["undefined"] * self.undefined]
        return super().__repr__() + (f" where {', '.join(conditions)}" if conditions else "")


def answer_of(names: list[str], row: Any, typed: bool = False) -> Any:
    """The `Answer` in a row, or None for a goal that failed."""
    if type(row) is list:
        return Answer(zip(names, row))  # noqa: B905
    if row is None:
        return None
    answer = Answer(zip(names, unmarshal(row["values"], typed)))  # noqa: B905
    if "constraints" in row:
        answer._constraints = unmarshal(row["constraints"], typed)
        answer.undefined = bool(row["undefined"])
    return answer


def answers_of(names: list[str], rows: Any, typed: bool = False) -> list[Any]:
    """`answer_of` each row, of a list or of what was gathered by column."""
    if type(rows) is list:
        return [answer_of(names, row, typed) for row in rows]
    answers = [Answer() for _ in range(rows["count"] - len(rows["others"]))]
    for name, (plain, data) in zip(names, rows["columns"], strict=False):
        for answer, value in zip(answers, data if plain else unmarshal(data, typed), strict=True):
            answer[name] = value
    if not rows["others"]:
        return answers
    others, ground = dict(rows["others"]), iter(answers)
    places = range(rows["count"])
    return [answer_of(names, others[at], typed) if at in others else next(ground) for at in places]
