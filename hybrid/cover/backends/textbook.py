"""The textbook methods. Each decides whether K elements are enough, with no other help.

To minimise, each is asked again for one element fewer than its last cover, until it says no.
"""

from collections.abc import Callable, Generator
from functools import partial

from hybrid.cover.family import Family
from hybrid.cover.shrinking.kernel import prepare
from hybrid.cover.state import CoverState, Settings
from hybrid.deadline import Deadline
from hybrid.encodings import CNF, at_most
from hybrid.engines import prolog, workers
from hybrid.engines.sat import Solver
from hybrid.errors import EngineError
from hybrid.limits import check_limit

Effort = dict[str, float]
# A worker's job: it yields the effort of loading, then returns any cover and the search's effort.
Decision = Generator[Effort, None, tuple[list[int] | None, Effort]]
Decider = Callable[[Family, int, Settings], Decision]


def descend(
    engine: workers.Engine,
    decide: Decider,
    family: Family,
    settings: Settings,
    state: CoverState,
    deadline: Deadline,
) -> None:
    if engine == "prolog":
        prolog.require()
    kernel = prepare(family, settings.shrink, state, deadline)
    forced = len(kernel.forced)
    # One element for each set is always enough, and so are all the elements.
    size = enough = min(len(kernel.family), kernel.family.width)
    if state.target is not None:
        size = min(size, state.target - forced)
    while not state.settled:
        with workers.Job(engine, decide, kernel.family, size, settings, deadline=deadline) as job:
            state.add_effort(job.receive(deadline))
            members, effort = job.ask(None, deadline)
        state.add_effort(effort)
        if members is None and size == enough:  # Only an outside solver can say this.
            raise EngineError(f"the solver says that no cover has {size} elements, but one does")
        if members is None:
            state.prove(forced + size + 1, engine)
        else:
            state.offer(kernel.lift(members), engine)
            size = len(members) - 1


def interleaved(family: Family, size: int, settings: Settings) -> Decision:
    prolog.load("cover")
    clock = Deadline()
    sets = family.clauses()
    yield {"load_seconds": clock.elapsed()}
    clock, before = Deadline(), prolog.inferences()
    answer = prolog.once("hybrid_cover:cover(Sets, Size, Cover)", Sets=sets, Size=size)
    effort = {"search_seconds": clock.elapsed(), "inferences": prolog.inferences() - before}
    return None if answer is None else [element - 1 for element in answer["Cover"]], effort


def encode_subset(family: Family, size: int, encoding: str) -> tuple[CNF, list[int]]:
    """A variable for each element, a clause for each set, and at most `size` variables true."""
    cnf = CNF()
    chosen = cnf.new_variables(family.width)
    at_most(cnf, chosen, size, encoding)
    cnf.extend(family.clauses())
    return cnf, chosen


def encode_slots(family: Family, size: int, encoding: str) -> tuple[CNF, list[int]]:
    """A variable for "element i is member j", a clause for each set, at most one element a slot."""
    # The clauses of the sets are few but long, so they count as the ternary ones they would fill.
    estimate = size * (3 * family.width + len(family.items) // 3)
    check_limit("clauses", estimate, "the slot encoding is as large as", "try the default backend")
    cnf = CNF()
    slots = [cnf.new_variables(family.width) for _ in range(size)]
    for slot in slots:
        at_most(cnf, slot, 1, encoding)
    for elements in family.clauses():
        cnf.add([slot[element - 1] for element in elements for slot in slots])
    return cnf, [variable for slot in slots for variable in slot]


def _by_sat(
    encode: Callable[[Family, int, str], tuple[CNF, list[int]]],
    family: Family,
    size: int,
    settings: Settings,
) -> Decision:
    clock = Deadline()
    cnf, choices = encode(family, size, settings.encoding)
    with Solver(settings.solver) as solver:
        solver.add(cnf)
        solver.prefer([-variable for variable in choices])
        yield {
            "load_seconds": clock.elapsed(),
            "variables": cnf.variable_count,
            "clauses": len(cnf),
        }
        clock = Deadline()
        satisfiable = solver.solve()
        effort = {"search_seconds": clock.elapsed()}
        effort |= {name: count for name, count in solver.effort().items() if name == "conflicts"}
        if not satisfiable:
            return None, effort
        true = solver.true_variables()
    return list({i % family.width for i, x in enumerate(choices) if x in true}), effort


sat_subset = partial(_by_sat, encode_subset)
sat_slots = partial(_by_sat, encode_slots)
