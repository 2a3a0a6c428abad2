"""Satisfiability, tautology, entailment and equivalence of formulas.

Each is a search for an assignment on which two circuits disagree: F is satisfiable when it does
not entail false, and a tautology when true entails it.
"""

from typing import Any

from hybrid.core.incumbent import stopping_early
from hybrid.deadline import Deadline
from hybrid.engines import workers
from hybrid.engines.sat import checked_solver
from hybrid.errors import EngineError, InputError, Interrupted, note
from hybrid.logic.formulas import miter, sweeping
from hybrid.logic.formulas.circuit import Circuit
from hybrid.logic.formulas.miter import Method, Pairing
from hybrid.logic.formulas.reading import as_circuit
from hybrid.logic.results import SatResult, Verdict
from hybrid.options import choose

BACKENDS: dict[str, Method] = {"sweep": sweeping.sweep, "miter": miter.plain}


def equivalent(
    first: Any,
    second: Any,
    *,
    by_position: bool = False,
    backend: str = "sweep",
    timeout: float | None = None,
    solver: str | None = None,
) -> Verdict:
    """Whether two formulas or circuits agree on every assignment: `equivalent` or `different`.

    Args:
        first: a `Formula`, a file, a `CNF`, or several outputs as a list or a dict of formulas.
            A counterexample uses its names.
        second: the same.
        by_position: match inputs and outputs in their order of appearance, and not by name.
        backend: `sweep`, or the textbook `miter`.
        timeout: seconds after which the status is `unknown`.
        solver: the SAT solver's name.
    """
    return _compare(first, second, False, by_position, backend, timeout, solver)


def entails(
    premise: Any,
    conclusion: Any,
    *,
    by_position: bool = False,
    backend: str = "sweep",
    timeout: float | None = None,
    solver: str | None = None,
) -> Verdict:
    """Whether `conclusion` is true wherever `premise` is: `valid` or `invalid`.

    Several formulas or outputs stand for their conjunction. The rest is as for `equivalent`.
    """
    return _compare(premise, conclusion, True, by_position, backend, timeout, solver)


def tautology(
    formula: Any, *, backend: str = "sweep", timeout: float | None = None, solver: str | None = None
) -> Verdict:
    """Whether `formula` is always true: `valid` or `invalid`. Options are as for `entails`."""
    return entails(True, formula, backend=backend, timeout=timeout, solver=solver)


def satisfiable(
    formula: Any, *, backend: str = "sweep", timeout: float | None = None, solver: str | None = None
) -> SatResult:
    """Whether `formula` can be true: `sat` or `unsat`. Options are as for `entails`."""
    try:
        return _as_sat(entails(formula, False, backend=backend, timeout=timeout, solver=solver))
    except Interrupted as interruption:
        raise Interrupted(_as_sat(interruption.result)) from None


def _compare(
    first: Any,
    second: Any,
    one_way: bool,
    by_position: bool,
    backend: str,
    timeout: float | None,
    solver: str | None,
) -> Verdict:
    deadline = Deadline(timeout)
    method = choose(BACKENDS, backend, "backend")
    if solver is not None:
        solver = checked_solver(solver, one_solve=method is miter.plain)
    stats: dict[str, Any] = {}

    def verdict(status: Any, inputs: Any = None, output: Any = None, how: Any = None) -> Verdict:
        return Verdict(status, inputs, output, backend, how, deadline.elapsed(), stats)

    with stopping_early(lambda: verdict("unknown")):
        a, b = as_circuit(first, deadline), as_circuit(second, deadline)
        outputs = [] if one_way else _paired_outputs(a, b, by_position)
        pairing = Pairing(a, b, _renamed_inputs(a, b, by_position, one_way), outputs, one_way)
        stats.update(load_seconds=deadline.elapsed(), nodes=len(a) + len(b))
        job = miter.find_difference
        true, how, effort = workers.call("sat", job, pairing, method, solver, deadline=deadline)
        stats.update(effort)
        if true is None:
            return verdict("valid" if one_way else "equivalent", how=how)
        names = [*a.inputs, *(pairing.renamed.get(name, name) for name in b.inputs)]
        inputs = {name: name in true for name in names}
        return verdict("invalid" if one_way else "different", inputs, _verify(pairing, inputs), how)
    return verdict("unknown")


def _verify(pairing: Pairing, inputs: dict[str, bool]) -> str | None:
    """Evaluate both circuits as they were given, and name the output at which they disagree."""
    first = pairing.first.evaluate(inputs)
    aliases = {alias: inputs[name] for alias, name in pairing.renamed.items()}
    second = pairing.second.evaluate(inputs | aliases)
    if pairing.one_way and all(first) and not all(second):
        return None
    for i, j in pairing.outputs:
        if first[i] != second[j]:
            return pairing.first.outputs[i][0]
    raise EngineError("the search gave an assignment that does not bear out its answer")


def _renamed_inputs(a: Circuit, b: Circuit, by_position: bool, one_way: bool) -> dict[str, str]:
    if by_position:
        _check_counts("inputs", a, len(a.inputs), b, len(b.inputs))
        return dict(zip(b.inputs, a.inputs, strict=True))
    only_a = [name for name in a.inputs if name not in b.inputs]
    only_b = [name for name in b.inputs if name not in a.inputs] if only_a else []
    if only_a and len(only_a) == len(only_b) and (not one_way or len(only_a) == len(a.inputs) > 1):
        note(
            f"inputs are matched by name, and {len(only_a)} on each side have no partner (such as "
            f"{only_a[0]!r} and {only_b[0]!r}); they can be matched by position instead"
        )
    return {}


def _paired_outputs(a: Circuit, b: Circuit, by_position: bool) -> list[tuple[int, int]]:
    if by_position or len(a.outputs) == len(b.outputs) == 1:
        _check_counts("outputs", a, len(a.outputs), b, len(b.outputs))
        return [(i, i) for i in range(len(a.outputs))]
    in_a, in_b = ({name: i for i, (name, _) in enumerate(c.outputs)} for c in (a, b))
    _check_counts("outputs", a, len(in_a), b, len(in_b))
    for name in in_a:
        if name not in in_b:
            raise InputError(
                f"output {name!r} of {a.name} has no namesake in {b.name}; "
                "to match pins in their order, use --by-position (by_position=True)"
            )
    return [(i, in_b[name]) for name, i in in_a.items()]


def _check_counts(pins: str, a: Circuit, in_a: int, b: Circuit, in_b: int) -> None:
    if in_a != in_b:
        raise InputError(f"the {pins} do not pair up: {a.name} has {in_a}, and {b.name} has {in_b}")


def _as_sat(verdict: Verdict) -> SatResult:
    status: Any = {"invalid": "sat", "valid": "unsat", "unknown": "unknown"}[verdict.status]
    model, how = verdict.counterexample, verdict.settled_by
    return SatResult(status, model, verdict.backend, how, verdict.seconds, verdict.stats)
