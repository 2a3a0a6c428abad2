"""Proving a first-order problem."""

from dataclasses import dataclass, field
from typing import Any, Literal

from hybrid.deadline import Deadline
from hybrid.engines import prolog, workers
from hybrid.errors import Interrupted, LimitError, OutOfTime
from hybrid.files.source import File
from hybrid.logic.prover.portfolio import Portfolio
from hybrid.logic.prover.problem import read_problem
from hybrid.logic.prover.proof import Step
from hybrid.logic.prover.strategies import BACKENDS
from hybrid.options import choose
from hybrid.result import BaseResult

Status = Literal[
    "Theorem", "Unsatisfiable", "CounterSatisfiable", "Satisfiable", "Timeout", "GaveUp"
]

# By how the search ended, and whether there is a conjecture.
_STATUSES: dict[tuple[str, bool], Status] = {
    ("refuted", True): "Theorem",
    ("refuted", False): "Unsatisfiable",
    ("saturated", True): "CounterSatisfiable",
    ("saturated", False): "Satisfiable",
}


@dataclass(frozen=True, repr=False)
class ProofResult(BaseResult):
    """The answer to a first-order problem. It is true when there is a proof.

    Attributes:
        status: the SZS word. With a conjecture, `Theorem` or `CounterSatisfiable`; without one,
            `Unsatisfiable` or `Satisfiable`; unanswered, `Timeout` or `GaveUp`.
        proof: the checked steps that lead to the empty clause, or None.
        backend: the backend that was asked.
        settled_by: the strategy that found the proof or saturated the clauses.
        seconds: wall-clock time of the call.
        stats: the effort of the attempts that ran to their end.
    """

    status: Status
    proof: list[Step] | None
    backend: str
    settled_by: str | None
    seconds: float
    stats: dict[str, Any] = field(default_factory=dict)

    def __repr__(self) -> str:
        steps = f", steps={len(self.proof)}" if self.proof else ""
        return (
            f"ProofResult({self.status}{steps}, backend={self.backend!r}, "
            f"seconds={self.seconds:.3f})"
        )


def prove(
    problem: File,
    *,
    backend: str = "portfolio",
    timeout: float | None = None,
    jobs: int | None = None,
    charset: str | None = None,
) -> ProofResult:
    """Prove the conjecture of a TPTP problem or, if it has none, refute its formulas.

    Args:
        problem: a path, an open file, or the text itself, in TPTP's FOF or CNF.
        backend: `portfolio`, or one textbook method: `resolution`, `set-of-support`, `ordered`
            or `superposition`.
        timeout: seconds after which the status is `Timeout`. Without one, the search for a
            proof that does not exist may go on until it has too many clauses.
        jobs: how many strategies may run at once; by default one for each core.
        charset: the text encoding of the problem's files, if it cannot be told.
    """
    deadline = Deadline(timeout)
    portfolio = Portfolio(choose(BACKENDS, backend, "backend"), workers.job_count(jobs), deadline)

    def result(
        status: Status, proof: list[Step] | None = None, by: str | None = None
    ) -> ProofResult:
        return ProofResult(status, proof, backend, by, deadline.elapsed(), dict(portfolio.effort))

    try:
        inputs = read_problem(problem, deadline, charset)
        prolog.require()
        settled = portfolio.settle(inputs)
    except OutOfTime:
        return result("Timeout")
    except KeyboardInterrupt:
        raise Interrupted(result("GaveUp")) from None
    except RecursionError:
        raise LimitError("the problem is nested too deeply for Python") from None
    if settled is None:
        return result("GaveUp")
    strategy, outcome = settled
    has_conjecture = any(each.role == "conjecture" for each in inputs)
    return result(_STATUSES[outcome.ending, has_conjecture], outcome.proof or None, strategy)
