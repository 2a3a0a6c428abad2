"""`serialized`, `cumulative` and `disjoint2`, in terms of what comes before what."""

from itertools import combinations
from typing import NamedTuple

from hybrid.core.gates import FALSE, TRUE, Gates
from hybrid.core.integers import Integer
from hybrid.core.linear import linear_literal, over_literals, require_linear
from hybrid.core.unary_sums import Term

# Two times, and a literal that puts the first before the second.
Precedence = tuple[Integer, Integer, int]

# Up to this many moments for each task, a resource is limited at every moment.
_MOMENTS_A_TASK = 3


class Task(NamedTuple):
    start: Integer
    duration: Integer
    end: Integer
    use: Integer


def serialized(gates: Gates, starts: list[Integer], durations: list[int]) -> list[Precedence]:
    precedences = []
    for (x, x_takes), (y, y_takes) in combinations(zip(starts, durations, strict=True), 2):
        x_first = gates.new_variable()
        require_linear(gates, [(1, x), (-1, y)], "=<", -x_takes, x_first)
        require_linear(gates, [(1, y), (-1, x)], "=<", -y_takes, -x_first)
        precedences += [(x, y, x_first), (y, x, -x_first)]
    return precedences


def disjoint2(gates: Gates, rectangles: list[list[Integer]]) -> list[Precedence]:
    """Of any two, one lies to the left of the other, or below it."""
    precedences = []
    for one, other in combinations(rectangles, 2):
        apart = [
            (a[axis], b[axis], _before(gates, a[axis], a[axis + 1], b[axis]))
            for a, b in ((one, other), (other, one))
            for axis in (0, 2)
        ]
        gates.add(literal for _, _, literal in apart)
        precedences += apart
    return precedences


def cumulative(gates: Gates, tasks: list[Task], limit: int) -> list[Precedence]:
    """The use is limited at each moment or, where those are many, at each task's start."""
    tasks = [task for task in tasks if task.use.high > 0]
    before = {
        (i, j): _before(gates, a.start, a.duration, b.start, exactly=True)
        for i, a in enumerate(tasks)
        for j, b in enumerate(tasks)
        if i != j
    }
    for (i, a), (j, b) in combinations(enumerate(tasks), 2):
        if a.use.low + b.use.low > limit:
            gates.add([before[i, j], before[j, i]])
    first = min((task.start.low for task in tasks), default=0)
    last = max((task.start.high for task in tasks), default=0)
    if last - first <= _MOMENTS_A_TASK * len(tasks):
        for moment in range(first, last + 1):
            running = (
                (task, [task.start.at_most(moment), _ends_after(task, moment)]) for task in tasks
            )
            require_linear(gates, [_use(gates, *each) for each in running], "=<", limit)
    else:
        for j, b in enumerate(tasks):
            running = (
                (a, [linear_literal(gates, [(1, a.start), (-1, b.start)], "=<", 0), -before[i, j]])
                for i, a in enumerate(tasks)
                if i != j and before[i, j] != TRUE
            )
            uses = [_use(gates, *each) for each in running]
            require_linear(gates, [(1, b.use), *uses], "=<", limit)
    return [(tasks[i].start, tasks[j].start, literal) for (i, j), literal in before.items()]


def _before(gates: Gates, x: Integer, length: Integer, y: Integer, exactly: bool = False) -> int:
    """A literal that implies `x + length =< y`, and with `exactly` is implied by it."""
    terms = [(1, x), (1, length), (-1, y)]
    if exactly:
        return linear_literal(gates, terms, "=<", 0)
    if x.low + length.low > y.high:
        return FALSE
    literal = gates.new_variable()
    require_linear(gates, terms, "=<", 0, literal)
    return literal


def _ends_after(task: Task, moment: int) -> int:
    if task.duration.size == 1:
        return task.start.at_least(moment + 1 - task.duration.low)
    return task.end.at_least(moment + 1)


def _use(gates: Gates, task: Task, conditions: list[int]) -> Term:
    """At least the task's use, if the conditions all hold."""
    running = gates.all_of(conditions)
    if task.use.size == 1 or running == FALSE:
        return over_literals(gates, [(task.use.low, running)])[0]
    use = Integer.between(gates, 0, task.use.high)
    require_linear(gates, [(1, task.use), (-1, use)], "=<", 0, running)
    return 1, use
