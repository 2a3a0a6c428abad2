"""The four textbook backends. Each decides one size; for a largest group the size ascends."""

import functools
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

from hybrid.clique.scheduling.pieces import Update
from hybrid.csr import CSRGraph
from hybrid.deadline import Deadline
from hybrid.engines import prolog, workers
from hybrid.engines.sat import Solver
from hybrid.errors import OutOfTime
from hybrid.query.friends import load_friends

if TYPE_CHECKING:  # Workers import this module, and start sooner without these.
    from hybrid.clique.backends.textbook_cnf import TextbookEncoding
    from hybrid.clique.state import CliqueState
    from hybrid.encodings import CNF

# A formula, and for each user the literals of which any makes them a member.
Encoded = tuple["CNF", list[list[int]]]

# How long an engine gets to stop by itself and tell its effort, before it is killed.
_GRACE_SECONDS = 0.3
_CONFLICTS_A_SLICE = 2000


def run_textbook(
    graph: CSRGraph,
    state: "CliqueState",
    engine: workers.Engine,
    job: Callable[..., Any],
    *how: Any,
    owner: str = "",
) -> None:
    """Run `job(graph, sizes, deadline, *how)`, which reports a group for each size until none.

    Its first report says that it has loaded.
    """
    size, deadline, clock = state.question.size, state.deadline, Deadline()
    sizes = range(state.cutoff + 1, (len(graph) if size is None else min(size, len(graph))) + 1)
    patient = Deadline(deadline.remaining() + _GRACE_SECONDS)
    arguments = graph, sizes, deadline, *how
    reports = workers.stream(engine, job, *arguments, deadline=patient, owner=owner)
    for count, report in enumerate(reports if sizes else ()):
        if not count:  # Timed from here, so that starting a worker is not taken for searching.
            report.effort["load_seconds"] = clock.elapsed()
        state.add_effort(report.effort)
        if report.group is not None:
            state.offer(report.group, engine)
        elif report.finished:
            state.refute(engine)
        if state.settled:
            return
        deadline.check()
    state.refute("counting")  # Too few users are left for a larger group.


def search_in_prolog(
    graph: CSRGraph, sizes: range, deadline: Deadline, module: str
) -> Iterator[Update]:
    _preload(module)
    goal = f"hybrid_effort:first_group(hybrid_{module}:{module}, K, Seconds, Groups, Inferences)"

    def first_group(size: int, seconds: float) -> tuple[Any, int]:
        answer = prolog.must(goal, K=size, Seconds=seconds)
        return answer["Groups"], answer["Inferences"]

    return prolog_reports(graph, sizes, deadline, first_group)


def prolog_reports(
    graph: CSRGraph,
    sizes: range,
    deadline: Deadline,
    first_group: Callable[[int, float], Sequence[Any]],
) -> Iterator[Update]:
    """`first_group` takes a size and the seconds left, and gives what `first_group/5` does."""
    load_friends(graph)
    try:
        yield Update(None, False, {})
        for size in sizes:
            groups, inferences = first_group(size, min(deadline.remaining(), 1e8))
            if groups == "timeout":
                yield Update(None, False, {"inferences": inferences})
                raise OutOfTime("the time ran out")
            yield Update(groups[0] if groups else None, not groups, {"inferences": inferences})
    finally:
        prolog.must("hybrid_friendship:forget_friends")


def search_in_sat(
    graph: CSRGraph,
    sizes: range,
    deadline: Deadline,
    method: "TextbookEncoding",
    encoding: str,
    solver_name: str,
) -> Iterator[Update]:
    def encode(graph: CSRGraph, size: int) -> Encoded:
        method.check_size(graph, size, encoding)
        return method.encode(graph, size, encoding)

    return sat_reports(graph, sizes, encode, solver_name)


def sat_reports(
    graph: CSRGraph, sizes: range, encode: Callable[[CSRGraph, int], Encoded], solver_name: str
) -> Iterator[Update]:
    for size in sizes:
        clock = Deadline()
        cnf, literals = encode(graph, size)
        with Solver(solver_name) as solver:
            solver.add(cnf)
            yield Update(None, False, {"load_seconds": clock.elapsed()})
            outcome, told = None, Counter[str]()
            while outcome is None:
                outcome = solver.solve(conflicts=_CONFLICTS_A_SLICE)
                group: Any = graph.named(chosen(literals, solver)) if outcome else None
                effort = {name: count - told[name] for name, count in solver.effort().items()}
                told.update(effort)
                yield Update(group, outcome is False, dict(effort))


def chosen(literals: list[list[int]], solver: Solver) -> list[int]:
    """The users whom the solver's model makes members."""
    true = solver.true_variables()
    return [
        user
        for user, own in enumerate(literals)
        if any((abs(literal) in true) == (literal > 0) for literal in own)
    ]


@functools.cache
def _preload(module: str) -> None:
    prolog.load(module)
    prolog.load("lab/effort")
    prolog.must(f"hybrid_effort:preload(hybrid_{module}:{module}(_, _))")
