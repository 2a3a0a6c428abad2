"""From the constraints that Prolog sends to clauses: connectives here, the rest by dispatch."""

from collections.abc import Callable, Iterator
from typing import Any

from hybrid.core.gates import TRUE, Gates
from hybrid.core.integers import Integer
from hybrid.core.linear import linear_literal, require_linear
from hybrid.core.unary_sums import Term
from hybrid.labeling import budget, global_constraints, scheduling
from hybrid.labeling.arithmetic import require_function
from hybrid.labeling.circuits import Circuit
from hybrid.labeling.domains import Constraint, read_ranges
from hybrid.labeling.problem import Problem


class Encoder:
    """Subtours remain possible until `refine` has cut them."""

    def __init__(self, problem: Problem, unary_clauses: int | None = None) -> None:
        self.circuits: list[Circuit] = []
        self.precedences: list[scheduling.Precedence] = []
        self._ranges = problem.ranges
        self._constraints: list[Constraint] = []
        self._shifts: dict[Any, tuple[Any, int]] = {}  # A variable as another plus a constant.
        self._bases: set[Any] = set()
        sizes, demands = problem.sizes(), []
        for constraint in problem.constraints:
            if not self._take_as_shift(constraint):
                self._constraints.append(constraint)
                demands += budget.demands(constraint, sizes)
        times = 0 if unary_clauses else budget.unary_times(self._constraints, sizes)
        self.gates = Gates(0, unary_clauses or budget.unary_clauses(demands), times)
        self._integers: dict[Any, Integer] = {}

    def encode(self) -> Iterator[None]:
        """Add the clauses, with a pause after each constraint."""
        # Definitions first: a Boolean that is still unused can be the very literal of its meaning.
        for constraint in sorted(self._constraints, key=lambda each: each[0] != "iff"):
            self._require(constraint, TRUE)
            yield

    def refine(self, holds: Callable[[int], bool]) -> bool:
        """Whether this model has subtours. If so, add clauses against them."""
        return any(circuit.cut_subtours(holds) for circuit in self.circuits)

    def integer(self, operand: Any) -> Integer:
        """The integer for a number or a variable."""
        if operand not in self._integers:
            x = self._integers[operand] = Integer(self.gates, self._ranges(operand))
            if operand in self._shifts:
                base, shift = self._shifts[operand]
                require_linear(self.gates, [(1, x), (-1, self.integer(base))], "=", shift)
        return self._integers[operand]

    def _take_as_shift(self, constraint: Constraint) -> bool:
        """CLP(FD) makes a variable for each `X + 3`. Sums can do without it, and use X."""
        match constraint:
            case ["linear", [-1, 1], [tuple() as x, tuple() as base], "=", bound]:
                if x != base and x not in self._bases and not self._shifts.keys() & {x, base}:
                    self._shifts[x] = base, -bound
                    self._bases.add(base)
                    allowed = [[low + bound, high + bound] for low, high in self._ranges(x)]
                    self._constraints.append(["in", base, allowed])
                    return True
        return False

    def _all(self, operands: list[Any]) -> list[Integer]:
        return [self.integer(operand) for operand in operands]

    def _terms(self, factors: list[int], operands: list[Any]) -> Iterator[Term]:
        for factor, operand in zip(factors, operands, strict=True):
            for part in self._shifts.get(operand, [operand]):
                yield factor, self.integer(part)

    def _require(self, constraint: Constraint, when: int) -> None:
        gates, one, many = self.gates, self.integer, self._all
        match constraint:
            case ["linear", factors, xs, relation, bound]:
                require_linear(gates, self._terms(factors, xs), relation, bound, when)
            case ["function", name, xs, z]:
                require_function(gates, name, many(xs), one(z), when)
            case ["iff", formula, ["true", 1]]:
                self._require(formula, when)
            case ["iff", formula, ["true", b]] if when == TRUE:
                one(b).identify(self._literal(formula))
            case ["implies", condition, formula]:
                self._require(formula, gates.all_of([when, self._literal(condition)]))
            case ["and", *parts]:
                for part in parts:
                    self._require(part, when)
            case ["or", *parts]:
                gates.add([-when, *map(self._literal, parts)])
            case ["table", xs, rows] if when == TRUE:
                global_constraints.table(gates, many(xs), rows)
            case ["all_different", xs]:
                global_constraints.all_different(gates, many(xs))
            case ["element", index, items, x]:
                global_constraints.element(gates, one(index), many(items), one(x))
            case ["global_cardinality", xs, keys, counts]:
                global_constraints.global_cardinality(gates, many(xs), keys, many(counts))
            case ["circuit", xs]:
                self.circuits.append(Circuit(gates, many(xs)))
            case ["serialized", starts, durations]:
                self.precedences += scheduling.serialized(gates, many(starts), durations)
            case ["cumulative", rows, limit]:
                tasks = [scheduling.Task(*many(row)) for row in rows]
                self.precedences += scheduling.cumulative(gates, tasks, limit)
            case ["disjoint2", rows]:
                self.precedences += scheduling.disjoint2(gates, list(map(many, rows)))
            case ["automaton", xs, source, sinks, steps]:
                global_constraints.automaton(gates, many(xs), source, sinks, steps)
            case ["lex_chain", rows]:
                global_constraints.lex_chain(gates, [many(row) for row in rows])
            case _:
                gates.add([-when, self._literal(constraint)])

    def _literal(self, formula: Constraint) -> int:
        """A literal that is true exactly when `formula` is."""
        gates = self.gates
        match formula:
            case ["true", b]:
                return self.integer(b).equals(1)
            case ["linear", factors, xs, relation, bound]:
                return linear_literal(gates, self._terms(factors, xs), relation, bound)
            case ["in", x, ranges]:
                return gates.any_of(self.integer(x).within(*each) for each in read_ranges(ranges))
            case ["table", xs, rows]:
                integers = self._all(xs)
                fitting = (row for row in rows if len(row) == len(xs))
                return gates.any_of(gates.all_of(map(Integer.equals, integers, r)) for r in fitting)
            case ["not", part]:
                return -self._literal(part)
            case ["and", *parts]:
                return gates.all_of(map(self._literal, parts))
            case ["or", *parts]:
                return gates.any_of(map(self._literal, parts))
            case ["implies", condition, part]:
                return gates.any_of([-self._literal(condition), self._literal(part)])
            case ["iff", left, right]:
                return -gates.differ(self._literal(left), self._literal(right))
        raise ValueError(f"{formula[0]} cannot be reified")
