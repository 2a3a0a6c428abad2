"""What all results have in common, and the answer to a clique or covering question."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

from hybrid.deadline import Deadline
from hybrid.notebooks import data_frame, html_fields, listed
from hybrid.text import duration

if TYPE_CHECKING:
    import pandas

Status = Literal["optimal", "found", "none", "unknown"]

_YES = ("optimal", "found", "sat", "equivalent", "valid", "Theorem", "Unsatisfiable", "correct")
_SHOWN = 12
_COLUMNS = ("status", "size", "weight", "bound", "backend", "settled_by", "seconds")


class BaseResult:
    """What every kind of result can tell, whatever words it has for its status.

    The result of an optimisation also has `objective`, `bound`, `settled_by` and `stats`.
    """

    status: str

    def __bool__(self) -> bool:
        """Whether the answer is yes."""
        return self.status in _YES

    @property
    def decided(self) -> bool:
        """Whether the question was answered either way, and not stopped by a limit."""
        return self.status not in ("unknown", "Timeout", "GaveUp")


@dataclass(frozen=True, repr=False)
class Result(BaseResult):
    """A checked answer. It is true for `optimal` and `found`.

    Attributes:
        status: `optimal` (proven best), `found` (meets the size asked for), `none` (proven
            impossible) or `unknown` (stopped early; `members` is the best so far).
        members: the chosen users, in their own labels.
        size: how many members there are.
        bound: what no answer can beat: an upper bound for cliques (on the weight, when there
            are weights), a lower bound for covers.
        backend: the backend that was asked.
        settled_by: what decided the question, such as `shrinking`, `prolog` or `sat`.
        seconds: wall-clock time of the call.
        stats: each step's and each engine's own effort.
        weight: the members' total weight, when the question has weights.
    """

    status: Status
    members: list[Hashable]
    size: int
    bound: float | None
    backend: str
    settled_by: str | None
    seconds: float
    stats: dict[str, Any] = field(default_factory=dict)
    weight: float | None = None

    @property
    def objective(self) -> float | None:
        """The members' weight, or without weights their number. None if nothing was found."""
        return (self.size if self.weight is None else self.weight) if self or self.size else None

    def to_frame(self) -> "pandas.DataFrame":
        """A row for each member: `user`, then the result's figures. Needs the `pandas` extra."""
        figures = [getattr(self, name) for name in _COLUMNS]
        return data_frame([(user, *figures) for user in self.members], ("user", *_COLUMNS))

    def _repr_html_(self) -> str:
        fields = {name.replace("_", " "): getattr(self, name) for name in _COLUMNS[:-1]}
        return html_fields(
            fields | {"time": duration(self.seconds), "members": listed(self.members, 250)}
        )

    def __repr__(self) -> str:
        members = [repr(member) for member in self.members[:_SHOWN]]
        members += ["..."] * (len(self.members) > _SHOWN)
        weight = "" if self.weight is None else f", weight={self.weight}"
        return (
            f"Result({self.status}, size={self.size}{weight}, bound={self.bound}, "
            f"members=[{', '.join(members)}], backend={self.backend!r}, seconds={self.seconds:.3f})"
        )


def unanswered(backend: str, deadline: Deadline, bound: int | None = None) -> Result:
    """The result of a call that stopped before its question had been read."""
    return Result("unknown", [], 0, bound, backend, None, deadline.elapsed())
