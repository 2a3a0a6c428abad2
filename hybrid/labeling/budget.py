"""Sharing out the clauses that unary encodings may take: they propagate best, but grow fast."""

from hybrid.core.gates import MOST_UNARY_CLAUSES
from hybrid.labeling.domains import Constraint, variables_in

_BUDGET, _SCHEDULING_BUDGET = 600_000, 2_500_000
SCHEDULING = ("serialized", "disjoint2", "cumulative")
LEAST_EACH = 600


def demands(constraint: Constraint, domain_sizes: dict[int, int]) -> list[int]:
    """About how many clauses each part of a constraint takes in unary."""
    name, sizes = constraint[0], [domain_sizes[n] for n in variables_in(constraint)]
    n = len(sizes)
    _, second, third, *_ = sorted([*sizes, 1, 1, 1], reverse=True)
    if name in SCHEDULING:
        return [second] * len(constraint[1]) ** 2
    if name in ("element", "automaton"):
        return [2 * second] * n
    return [n * (second * third + n)]


def unary_clauses(wanted: list[int]) -> int:
    """What the modest constraints leave of the budget, divided among the others."""
    left, waiting = _BUDGET, len(wanted)
    for demand in sorted(wanted)[:-1]:
        if demand * waiting > left:
            break
        left, waiting = left - demand, waiting - 1
    return max(LEAST_EACH, min(left // max(1, waiting), MOST_UNARY_CLAUSES))


def unary_times(constraints: list[Constraint], domain_sizes: dict[int, int]) -> int:
    """The size of the largest domain of a time, if all times can be unary; else 0.

    A precedence takes only a clause for each value, and schedules gain most from propagation.
    """
    schedules = [c for c in constraints if c[0] in SCHEDULING]
    if sum(sum(demands(c, domain_sizes)) for c in schedules) > _SCHEDULING_BUDGET:
        return 0
    return max((domain_sizes[n] for c in schedules for n in variables_in(c)), default=0)
