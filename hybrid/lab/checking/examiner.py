"""Putting one question to a backend, and marking what comes back."""

from collections.abc import Sequence
from typing import Any

from hybrid.clique.api import find_clique
from hybrid.clique.backends.user.answers import NO_END, Fault, missed
from hybrid.clique.backends.user.api import choose_backend
from hybrid.csr import CSRGraph
from hybrid.deadline import Deadline
from hybrid.engines import prolog
from hybrid.errors import EngineError, HybridError, LimitError, OutOfTime
from hybrid.graph import csr_of, graph_of
from hybrid.lab.checking.answering import Answers, verified_answers
from hybrid.lab.checking.cases import SEEDED_USERS, Case
from hybrid.programs.api import user_program
from hybrid.programs.program import LOADING_SECONDS
from hybrid.programs.prolog_program import Undefined

MOST_ANSWERS = 1000

# Enough to try every list of six users, repeats and all.
_INFERENCES = 5_000_000
# Processor time, which other load does not use up; and wall time, for code that ignores signals.
_PROCESSOR_SECONDS, _SECONDS = 2.5, 8


class Examiner:
    """Every method raises `OutOfTime` once `deadline` has passed."""

    def __init__(self, backend: Any, deadline: Deadline) -> None:
        self._backend, self._deadline = backend, deadline
        self.program = user_program(backend, self._within(LOADING_SECONDS))
        engines = choose_backend(self.program or backend, deadline).engines
        if engines == ("prolog",):
            prolog.require()
        self.is_prolog = bool(self.program) and engines == ("prolog",)
        self.warnings: Sequence[str] = ()
        self.undefined: str | None = None  # Says so, if the program is about something else.
        self._loaded = False

    def load(self) -> Fault | None:
        """What keeps the backend from loading, if anything."""
        try:
            if self.program and not self._loaded:
                self.warnings = self.program.start(self._within(LOADING_SECONDS))
        except OutOfTime:
            self._deadline.check()
            return Fault(NO_END, f"it was still loading after {LOADING_SECONDS} s")
        except HybridError as error:
            self.undefined = error.cause if isinstance(error, Undefined) else None
            return Fault("does not load", str(error))
        self._loaded = True
        return None

    def mark(self, case: Case, most: int = MOST_ANSWERS) -> Answers:
        """What is wrong with up to `most` answers to `case`, or else those answers."""
        outcome = self.ask(csr_of(case.graph), case.size, most)
        if not outcome and (groups := case.groups()):
            return missed(groups[0])
        return outcome

    def ask(self, graph: CSRGraph, size: int, most: int) -> Answers:
        """As `mark`, but it does not judge a "no"."""
        self._deadline.check()
        if not self.program:
            return self._ask_ours(graph, size)
        if fault := self.load():
            return fault
        inferences = _INFERENCES * (3 if len(graph) in SEEDED_USERS else 1)
        try:
            limit = self._within(_SECONDS)
            limits = most, inferences, _PROCESSOR_SECONDS
            return self.program.call(verified_answers, graph, size, *limits, deadline=limit)
        except OutOfTime:
            self._loaded = False
            self._deadline.check()
            return Fault(NO_END, f"it was still running after {_SECONDS} s")
        except (EngineError, LimitError) as error:
            self._loaded = False
            return Fault("a crash", str(error))

    def _ask_ours(self, graph: CSRGraph, size: int) -> Answers:
        how: Any = {"backend": self._backend, "timeout": self._deadline.remaining()}
        result = find_clique(graph_of(graph), size, shrink=False, **how)
        if not result.decided:
            raise OutOfTime("the time ran out")
        return [result.members] if result else []

    def _within(self, seconds: float) -> Deadline:
        return Deadline(min(seconds, self._deadline.remaining()))
