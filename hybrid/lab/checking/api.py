"""`hybrid.check_backend`, and the results of both kinds of check."""

import contextlib
from dataclasses import dataclass, field
from typing import Any, Literal

from hybrid.clique.backends.user.answers import NO_END, Fault
from hybrid.deadline import Deadline
from hybrid.errors import Interrupted, OutOfTime
from hybrid.lab.checking.cases import SEEDED_USERS, Case, questions
from hybrid.lab.checking.diagnosis import likely_cause, remarks_on, smallest
from hybrid.lab.checking.examiner import Examiner
from hybrid.lab.report.table import wrapped
from hybrid.result import BaseResult
from hybrid.text import counted, printable

DEFAULT_TIMEOUT = 60.0


@dataclass(repr=False)
class Check(BaseResult):
    """How a backend fared against brute force. It is true when the status is `correct`.

    Attributes:
        status: `correct`, `wrong`, or `unknown` when it was stopped early.
        fault: the kind of fault, such as `not a clique`.
        reason: what happened, in words.
        counterexample: the smallest case that fails: its `users`, `edges`, `size` and `facts`.
        remarks: the likely cause, Prolog's warnings, and what is odd without being wrong.
        questions: how many were answered rightly.
    """

    backend: str
    status: Literal["correct", "wrong", "unknown"] = "unknown"
    fault: str | None = None
    reason: str | None = None
    counterexample: Case | None = None
    remarks: list[str] = field(default_factory=list)
    questions: int = 0
    seconds: float = 0.0

    @property
    def finding(self) -> str:
        """The fault and what happened, or how far the check came."""
        if self.fault:
            return f"{self.fault}: {self.reason}"
        if self.reason and not self.questions and not self.reason.startswith("then"):
            return self.reason
        agreed = f"it agrees with brute force on {counted(self.questions, 'question')}"
        return f"{agreed}, but {self.reason}" if self.reason else agreed

    def __repr__(self) -> str:
        lines = [f"{self.backend}: {self.status}", self.finding]
        lines += [f"remark: {remark}" for remark in self.remarks]
        text = "\n".join(wrapped(printable(line)) for line in lines)
        if (case := self.counterexample) and case.users:
            size = "" if case.size is None else f", with K = {case.size}"
            text += f"\n% The smallest graph on which it fails{size}:\n{case.facts}"
        elif case and case.summary:
            text += f"\n% The smallest case on which it fails: {case.summary}"
        return text.rstrip()


@dataclass(repr=False)
class ProgramCheck(Check):
    """How a program fared against a reference. `backend` is the program's file.

    Attributes:
        covered: with `correct`, what was compared.
        answer: the one that is not allowed or is lost, in full.
        constraints: the names of the other encoding's constraints that forbid it.
    """

    covered: str | None = None
    answer: str | None = None
    constraints: list[str] = field(default_factory=list)

    @property
    def finding(self) -> str:
        if self.fault:
            return super().finding
        if self.covered:
            return f"it agrees with the reference on {self.covered}"
        agreed = f"it agrees with the reference on {counted(self.questions, 'case')}, but "
        return agreed * bool(self.questions) + str(self.reason)


def check_backend(backend: Any, *, timeout: float | None = DEFAULT_TIMEOUT) -> Check:
    """Test a clique backend against brute force, on small graphs from the smallest up.

    Args:
        backend: whatever `max_clique` takes as one.
        timeout: seconds for the whole check.

    Raises:
        Interrupted: on Ctrl-C, with the check so far as its `result`.
    """
    deadline = Deadline(timeout)
    examiner = Examiner(backend, deadline)
    check = Check(str(examiner.program or backend))
    try:
        with contextlib.suppress(OutOfTime):
            _examine(examiner, check)
    except KeyboardInterrupt:
        raise Interrupted(check) from None
    finally:
        check.seconds = deadline.elapsed()
    if check.status == "unknown" and not check.reason:
        check.reason = "then the time ran out"
    return check


def _examine(examiner: Examiner, check: Check) -> None:
    if fault := examiner.load():
        if examiner.undefined:
            advice = "to check it on another problem, give a reference with --against"
            check.reason = f"{examiner.undefined}; {advice}"
            return
        check.status, (check.fault, check.reason) = "wrong", fault
        return
    check.remarks += examiner.warnings
    topics: set[str] = set()
    for case in questions():
        outcome = examiner.mark(case)
        if isinstance(outcome, Fault):
            return _diagnose(examiner, check, case, outcome)
        check.questions += 1
        remarks = remarks_on(case, outcome) if examiner.is_prolog else {}
        check.remarks += [remark for topic, remark in remarks.items() if topic not in topics]
        topics.update(remarks)
    check.status = "correct"


def _diagnose(examiner: Examiner, check: Check, case: Case, fault: Fault) -> None:
    if fault.kind == NO_END and len(case.users) in SEEDED_USERS:
        # On a graph this large, a slow program that is right cannot be told from an endless one.
        check.reason = f"on {len(case.users)} users {fault.reason}"
        return
    # Recorded now, in case the time runs out while the case is being made smaller.
    check.status, check.counterexample, (check.fault, check.reason) = "wrong", case, fault
    if fault.kind != NO_END:
        case, fault = smallest(examiner, case, fault)
        check.counterexample, (check.fault, check.reason) = case, fault
    # Asking again is quick only if Prolog's count of inferences ended it.
    quick = fault.kind != NO_END or fault.reason.endswith("inferences")
    if quick and (cause := likely_cause(examiner, case, fault)):
        check.remarks.insert(0, cause)
