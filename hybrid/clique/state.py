"""How a search stands: the best group so far, the bound, and the effort spent."""

from collections.abc import Mapping
from functools import partial

from hybrid.clique.question import Question
from hybrid.clique.verify import fault, verified_value
from hybrid.core.incumbent import Incumbent
from hybrid.csr import CSRGraph
from hybrid.deadline import Deadline
from hybrid.options import Progress
from hybrid.result import Result


class CliqueState(Incumbent[list[int]]):
    """The best group and an upper bound. With `any_group`, the first group settles it."""

    bound: int
    cutoff: int

    def __init__(
        self,
        question: Question,
        deadline: Deadline,
        progress: Progress | None,
        any_group: bool = False,
    ) -> None:
        super().__init__(
            partial(verified_value, question, deadline),
            maximise=True,
            bound=int(question.weights.units.sum()) if question.weights else len(question.original),
            target=question.size if question.decision else 0 if any_group else None,
            progress=progress,
        )
        self.question, self.deadline = question, deadline
        self.cutoff = max(self.cutoff, -1)  # No group is worth less than nothing.
        required = question.requirements.fewest_members() if question.linear else 0
        self._demanded = max(question.size or 0, len(question.included), required)

    @property
    def least_size(self) -> int:
        """No smaller group can be of interest."""
        return max(self._demanded, self.cutoff // self.question.heaviest + 1)

    def start(self, graph: CSRGraph) -> None:
        """Take what mere counting shows: the trivial group, and the value of everyone together."""
        if not self.question.plain and self._demanded > len(graph):
            self.rule_out("counting")
        else:
            self.cap(self.question.value(graph.labels), "counting")
            self.guess([], "counting")

    def rule_out(self, source: str) -> None:
        """Learn that no group at all, of any size, meets the constraints."""
        self.cutoff = -1
        self.refute(source)

    def offer(self, solution: list[int], source: str) -> bool:
        """Only a better group is verified, since asking the rules takes time."""
        members = self.question.part_of(solution) if self.question.plain else solution
        better = self.value is None or self.question.value(members) > self.value
        return better and super().offer(members, source)

    def guess(self, members: list[int], source: str) -> None:
        """Take a clique that was found without regard to the constraints, if it meets them."""
        question = self.question
        members = question.part_of(members)
        if question.plain or (
            question.size in (None, len(members)) and not fault(question, members, self.deadline)
        ):
            self.offer(members, source)

    def cap(self, bound: int, source: str) -> None:
        """Take a bound that holds for the groups above the cutoff, as shrinking keeps no others."""
        if not self.settled:
            self.prove(max(bound, self.cutoff), source)

    def add_effort(self, effort: Mapping[str, float]) -> None:
        super().add_effort(effort)
        if rules := self.question.rules:
            rules.note_if_slow(self.deadline)

    def result(self, backend: str) -> Result:
        question, status = self.question, self.status
        members = [] if status == "none" else sorted(self.best or ())
        # Constraints can rule out one size and allow a larger, so then nothing is known of those.
        bounded = question.plain or not (question.decision or status == "none")
        return Result(
            status=status,
            members=question.original.named(members),
            size=len(members),
            bound=self.shown(self.bound) if bounded and self.bound >= 0 else None,
            backend=backend,
            settled_by=(self.settled_by or "counting") if self.settled else None,
            seconds=self.deadline.elapsed(),
            stats=self.stats,
            weight=self.shown(self.value or 0) if question.weights and self.found else None,
        )

    def shown(self, value: int) -> float:
        return self.question.weights.shown(value) if self.question.weights else value

    def _report(self) -> None:
        """In the weights' own units, and with a value of 0 until there is a group."""
        if self._progress:
            self._progress(self.shown(self.value or 0), self.shown(max(0, self.bound)))
