"""A labeling's constraints, sorted into those for a solver and those for Prolog to judge."""

import copy
from collections import defaultdict, deque
from collections.abc import Iterable, Iterator
from typing import Any, Self

from hybrid.core.integers import Ranges
from hybrid.errors import LimitError
from hybrid.labeling.domains import Constraint, finite_domains, variables_in
from hybrid.labeling.functions import result_bounds

_MOST_REVISIONS = 20  # Of each constraint, on average, in `tightened`.


class Problem:
    """`constraints` are for a solver, over `domains`. `unencoded` lists the places of the others.

    If `labelled` is given, the solver is to refuse no values of those variables that Prolog
    accepts. So it is not told of the constraints that Prolog would leave pending.
    """

    def __init__(self, constraints: list[Constraint], labelled: list[Any] | None = None) -> None:
        self.domains = finite_domains(constraints)
        self._scopes = [set(variables_in(constraint)) for constraint in constraints]
        if labelled is not None:
            for n in _left_pending(constraints, self._scopes, set(variables_in(labelled))):
                self.domains.pop(n, None)
        self.constraints: list[Constraint] = []
        self.unencoded: list[int] = []
        for place, (constraint, scope) in enumerate(zip(constraints, self._scopes, strict=True)):
            if constraint[0] == "unencoded" or not scope <= self.domains.keys():
                self.unencoded.append(place)
            elif constraint[0] != "in":
                self.constraints.append(constraint)

    @property
    def size(self) -> int:
        return sum(self.sizes().values())

    def sizes(self) -> dict[int, int]:
        return {n: sum(b - a + 1 for a, b in ranges) for n, ranges in self.domains.items()}

    def unencoded_groups(self) -> list[tuple[list[int], list[int]]]:
        """Those constraints, joined where they share a variable that a solver has no value for.

        Each group is the places of its constraints, and the variables of theirs that it does have.
        """
        scopes = {place: set(self._scopes[place]) for place in self.unencoded}
        users = defaultdict(list)
        for place, scope in scopes.items():
            for n in scope - self.domains.keys():
                users[n].append(place)
        groups = []
        while scopes:
            first, variables = scopes.popitem()
            places, waiting = [first], list(variables)
            while waiting:
                for place in users.pop(waiting.pop(), ()):
                    if place in scopes:
                        places.append(place)
                        waiting += scopes[place]
                        variables |= scopes.pop(place)
            groups.append((places, sorted(variables & self.domains.keys())))
        return groups

    def tightened(self, n: int, low: float, high: float) -> Self | None:
        """With variable `n` kept within these bounds, and that propagated. None if it cannot be."""
        other = copy.copy(self)
        domains = other.domains = dict(self.domains)
        arithmetic = [c for c in self.constraints if c[0] in ("linear", "function")]
        users = defaultdict(list)
        for place, constraint in enumerate(arithmetic):
            for variable in variables_in(constraint):
                users[variable].append(place)
        waiting: dict[int, None] = {}
        limits = deque([(n, low, high)])
        for _ in range(_MOST_REVISIONS * (len(arithmetic) + 1)):
            while limits:
                n, low, high = limits.popleft()
                if low > domains[n][0][0] or high < domains[n][-1][1]:
                    cut = ((max(a, low), min(b, high)) for a, b in domains[n])
                    domains[n] = [(int(a), int(b)) for a, b in cut if a <= b]
                    if not domains[n]:
                        return None
                    waiting.update(dict.fromkeys(users[n]))
            if not waiting:
                break
            del waiting[place := next(iter(waiting))]
            limits.extend(other._implied_bounds(arithmetic[place]))
        return None if any(map(other._overloaded, self.constraints)) else other

    def check_finite(self, operands: Iterable[Any]) -> None:
        """Of those that a labeling shows, only the objective can lack a domain."""
        if any(isinstance(x, tuple) and x[0] not in self.domains for x in operands):
            raise LimitError("the objective has no finite domain")

    def ranges(self, operand: Any) -> Ranges:
        return [(operand, operand)] if isinstance(operand, int) else self.domains[operand[0]]

    def bounds(self, operand: Any) -> tuple[int, int]:
        ranges = self.ranges(operand)
        return ranges[0][0], ranges[-1][1]

    def _overloaded(self, constraint: Constraint) -> bool:
        """Whether a resource has more work than time. A SAT solver is slow to see that."""
        match constraint:
            case ["serialized", starts, durations]:
                tasks, limit = [(x, d, 1) for x, d in zip(starts, durations, strict=True)], 1
            case ["cumulative", rows, limit]:
                tasks = [(start, duration, use) for start, duration, _, use in rows]
            case _:
                return False
        first = min(self.bounds(start)[0] for start, _, _ in tasks)
        last = max(self.bounds(start)[1] + self.bounds(duration)[1] for start, duration, _ in tasks)
        work = sum(self.bounds(duration)[0] * self.bounds(use)[0] for _, duration, use in tasks)
        return work > limit * (last - first)

    def _implied_bounds(self, constraint: Constraint) -> Iterator[tuple[int, float, float]]:
        match constraint:
            case ["linear", factors, xs, "=" | "=<" as relation, bound]:
                pairs = list(zip(factors, xs, strict=True))
                for sign in (1, -1) if relation == "=" else (1,):
                    terms = [(sign * a, x, self.bounds(x)) for a, x in pairs]
                    slack = sign * bound - sum(a * ends[a < 0] for a, _, ends in terms)
                    for a, x, (low, high) in terms:
                        if abs(a) * (high - low) > slack and a and isinstance(x, tuple):
                            room = slack // abs(a)
                            yield (x[0], low, low + room) if a > 0 else (x[0], high - room, high)
            case ["function", "min" | "max" | "*" as name, xs, (z,)]:
                yield z, *result_bounds(name, *map(self.bounds, xs))


def _left_pending(
    constraints: list[Constraint], scopes: list[set[int]], fixed: set[int]
) -> set[int]:
    """The variables of constraints that propagation may not decide once those in `fixed` are."""
    pending, before = list(zip(constraints, scopes, strict=True)), -1
    while len(fixed) > before:
        before = len(fixed)
        # Turn round each time, or a long chain of definitions might advance one link a pass.
        pending = [pair for pair in reversed(pending) if not pair[1] <= fixed]
        for constraint, scope in pending:
            if _fixes_the_rest(constraint, scope - fixed):
                fixed |= scope
    undecided = ((c, scope - fixed) for c, scope in pending)
    exact = ("in", "linear", "table", "element", "all_different")
    return {n for c, rest in undecided if len(rest) > 1 or c[0] not in exact for n in rest}


def _fixes_the_rest(constraint: Constraint, rest: set[int]) -> bool:
    def known(*operands: Any) -> bool:
        return rest.isdisjoint(variables_in(operands))

    match constraint:
        case ["linear", _, _, "=", _]:
            return len(rest) == 1
        case ["function", _, xs, _] | ["implies", _, ["function", _, xs, _]]:
            return known(xs)
        case ["iff", formula, ["true", _]]:
            return known(formula)
        case ["element", index, items, _]:
            return known(index, items)
        case ["global_cardinality", xs, _, _]:
            return known(xs)
        case ["table", xs, rows]:
            columns = [place for place, x in enumerate(xs) if known(x)]
            return len({tuple(row[place] for place in columns) for row in rows}) == len(rows)
    return False
