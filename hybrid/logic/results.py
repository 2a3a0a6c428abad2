"""The answers to the propositional questions."""

import reprlib
from dataclasses import dataclass
from typing import Any, Literal

from hybrid.result import BaseResult, Status


@dataclass(frozen=True, repr=False)
class SatResult(BaseResult):
    """Whether clauses or a formula can be satisfied. True when a model was found.

    Attributes:
        status: `sat`, `unsat` or `unknown` (stopped early).
        model: for clauses, a literal for each variable from 1 up; for a formula, each input's
            value by name. None without a model.
        backend: the backend that was asked.
        settled_by: the method that decided, such as `horn`, `2-sat`, `dnf` or `cdcl`.
        seconds: wall-clock time of the call.
        stats: the size of the problem and the engine's effort.
    """

    status: Literal["sat", "unsat", "unknown"]
    model: list[int] | dict[str, bool] | None
    backend: str
    settled_by: str | None
    seconds: float
    stats: dict[str, Any]

    def __repr__(self) -> str:
        return _brief(self, "model", "settled_by")


@dataclass(frozen=True, repr=False)
class MaxSatResult(BaseResult):
    """The best assignment found. True for `optimal` and `found`.

    Attributes:
        status: `optimal` (proven best), `found` (reaches `at_least`), `none` (the hard clauses
            or `at_least` cannot be met) or `unknown` (stopped early, with the best so far).
        cost: the total weight of the soft clauses that `model` falsifies.
        satisfied: the total weight of those that it satisfies.
        model: a literal for each variable from 1 up, satisfying every hard clause.
        bound: no assignment costs less than this. None if the hard clauses cannot be met.
        backend: the backend that was asked.
        seconds: wall-clock time of the call.
        stats: the engine's effort.
    """

    status: Status
    cost: int | None
    satisfied: int | None
    model: list[int] | None
    bound: int | None
    backend: str
    seconds: float
    stats: dict[str, Any]
    settled_by = None  # Not a field: each backend has one method.

    @property
    def objective(self) -> int | None:
        return self.cost

    def __repr__(self) -> str:
        return _brief(self, "cost", "bound", "model")


@dataclass(frozen=True, repr=False)
class Verdict(BaseResult):
    """Whether a claim about formulas holds. True when it was proven.

    Attributes:
        status: `equivalent` or `different` for an equivalence; `valid` or `invalid` for a
            tautology or an entailment; `unknown` when stopped early.
        counterexample: each input's value by name, under which the claim fails.
        output: the output at which two circuits differ, where outputs have names.
        backend: the backend that was asked.
        settled_by: `simulation`, `hashing`, `sweeping` or `cdcl`.
        seconds: wall-clock time of the call.
        stats: the size of the problem and the engine's effort.
    """

    status: Literal["equivalent", "different", "valid", "invalid", "unknown"]
    counterexample: dict[str, bool] | None
    output: str | None
    backend: str
    settled_by: str | None
    seconds: float
    stats: dict[str, Any]

    def __repr__(self) -> str:
        return _brief(self, "counterexample", "output")


def _brief(result: Any, *names: str) -> str:
    values = {name: getattr(result, name) for name in names}
    shown = [f"{name}={reprlib.repr(value)}" for name, value in values.items() if value is not None]
    return f"{type(result).__name__}({', '.join([result.status, *shown])})"
