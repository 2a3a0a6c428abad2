"""A labeling's constraints as a model for OR-Tools' CP-SAT. For use inside its worker."""

import math
from collections.abc import Iterator
from itertools import pairwise, product
from typing import Any

from ortools.sat.python import cp_model

from hybrid.errors import LimitError
from hybrid.labeling.domains import Constraint, read_ranges
from hybrid.labeling.functions import VALUES, result_bounds
from hybrid.labeling.problem import Problem

# CP-SAT adds in 64 bits, and reports bounds as floats.
_LARGEST = 2**50
_MOST_ROWS = 50_000

_Domain = cp_model.Domain


class Translation:
    """`model` says what the problem does. Raises `LimitError` for what CP-SAT cannot express."""

    def __init__(self, problem: Problem) -> None:
        _check_numbers([list(problem.domains.values()), problem.constraints])
        self.model: Any = cp_model.CpModel()
        self._problem = problem
        self._integers: dict[Any, Any] = {}
        self._equalities: dict[tuple[Any, int], Any] = {}
        for constraint in problem.constraints:
            self._require(constraint, [])

    def integer(self, operand: Any) -> Any:
        if operand not in self._integers:
            domain = _Domain.from_intervals(list(map(list, self._problem.ranges(operand))))
            self._integers[operand] = self.model.new_int_var_from_domain(domain, "")
        return self._integers[operand]

    def equals(self, operand: Any, value: int) -> Any:
        if (operand, value) not in self._equalities:
            x = self.integer(operand)
            if self._problem.bounds(operand) == (0, 1) and value in (0, 1):
                return x if value else ~x
            self._equalities[operand, value] = self._within(x, _Domain(value, value))
        return self._equalities[operand, value]

    def _values(self, operand: Any) -> Iterator[int]:
        ranges = self._problem.ranges(operand)
        return (value for low, high in ranges for value in range(low, high + 1))

    def _all(self, operands: list[Any]) -> list[Any]:
        return [x if isinstance(x, int) else self.integer(x) for x in operands]

    def _require(self, constraint: Constraint, when: list[Any]) -> None:
        model, one, many = self.model, self.integer, self._all
        match constraint:
            case ["linear", factors, xs, relation, bound]:
                total = cp_model.LinearExpr.weighted_sum(list(map(one, xs)), factors)
                allowed = _allowed(relation, bound)
                model.add_linear_expression_in_domain(total, allowed).only_enforce_if(when)
            case ["function", name, xs, z]:
                self._function(name, xs, z, when)
            case ["iff", formula, ["true", 1]]:
                self._require(formula, when)
            case ["iff", formula, ["true", b]]:
                model.add(one(b) == self._literal(formula)).only_enforce_if(when)
            case ["implies", condition, formula]:
                self._require(formula, [*when, self._literal(condition)])
            case ["table", xs, rows] if not when:
                model.add_allowed_assignments(many(xs), [r for r in rows if len(r) == len(xs)])
            case ["all_different", xs]:
                model.add_all_different(many(xs))
            case ["element", index, items, x]:
                model.add_element(one(index) - 1, many(items), one(x))
            case ["global_cardinality", xs, keys, counts]:
                for key, count in zip(keys, counts, strict=True):
                    model.add(sum(self.equals(x, key) for x in xs) == one(count))
            case ["circuit", xs]:
                steps = ((node, x, after) for node, x in enumerate(xs) for after in self._values(x))
                model.add_circuit([(node, v - 1, self.equals(x, v)) for node, x, v in steps])
            case ["serialized", starts, durations]:
                model.add_no_overlap(list(map(self._interval, starts, durations)))
            case ["cumulative", tasks, limit]:
                spans = (self._interval(start, duration) for start, duration, _, _ in tasks)
                model.add_cumulative(list(spans), many([task[3] for task in tasks]), limit)
            case ["disjoint2", rectangles]:
                across, up = ([self._interval(*r[i : i + 2]) for r in rectangles] for i in (0, 2))
                model.add_no_overlap_2d(across, up)
            case ["automaton", xs, source, sinks, steps]:
                # CP-SAT finds far better rotas through tables than through its own automaton.
                state, reached = source, sorted({source, *(after for _, _, after in steps)})
                for x in many(xs):
                    before, state = state, model.new_int_var(reached[0], reached[-1], "")
                    model.add_allowed_assignments([before, x, state], steps)
                model.add_linear_expression_in_domain(state, _Domain.from_values(sinks))
            case ["lex_chain", rows]:
                for earlier, later in pairwise(rows):
                    tied: list[Any] = []
                    for x, y in zip(earlier, later, strict=False):
                        self._require(["linear", [1, -1], [x, y], "=<", 0], tied)
                        tied = [*tied, self._literal(["linear", [1, -1], [x, y], "=", 0])]
            case _:
                model.add_bool_or([self._literal(constraint)]).only_enforce_if(when)

    def _literal(self, formula: Constraint) -> Any:
        match formula:
            case ["true", b]:
                return self.equals(b, 1)
            case ["linear", [1], [x], "=", value]:
                return self.equals(x, value)
            case ["linear", factors, xs, relation, bound]:
                total = cp_model.LinearExpr.weighted_sum(list(map(self.integer, xs)), factors)
                return self._within(total, _allowed(relation, bound))
            case ["in", x, ranges]:
                cut = [[max(a, -_LARGEST), min(b, _LARGEST)] for a, b in read_ranges(ranges)]
                return self._within(self.integer(x), _Domain.from_intervals(cut))
            case ["table", xs, rows]:
                fitting = (row for row in rows if len(row) == len(xs))
                misses = ([~equal for equal in map(self.equals, xs, row)] for row in fitting)
                return self._any([~self._any(each) for each in misses])
            case ["not", part]:
                return ~self._literal(part)
            case ["and", *parts]:
                return ~self._any([~self._literal(part) for part in parts])
            case ["or", *parts]:
                return self._any(list(map(self._literal, parts)))
            case ["implies", condition, part]:
                return self._any([~self._literal(condition), self._literal(part)])
            case ["iff", left, right]:
                return self._within(self._literal(left) - self._literal(right), _Domain(0, 0))
        raise ValueError(f"{formula[0]} cannot be reified")

    def _within(self, expression: Any, domain: Any) -> Any:
        literal = self.model.new_bool_var("")
        for holds, values in (literal, domain), (~literal, domain.complement()):
            self.model.add_linear_expression_in_domain(expression, values).only_enforce_if(holds)
        return literal

    def _any(self, literals: list[Any]) -> Any:
        literal = self.model.new_bool_var("")
        self.model.add_bool_or(literals).only_enforce_if(literal)
        self.model.add_bool_and([~each for each in literals]).only_enforce_if(~literal)
        return literal

    def _interval(self, start: Any, length: Any) -> Any:
        if isinstance(length, int):
            return self.model.new_fixed_size_interval_var(self.integer(start), length, "")
        ends = map(sum, zip(self._problem.bounds(start), self._problem.bounds(length), strict=True))
        end = self.model.new_int_var(*ends, "")
        return self.model.new_interval_var(self.integer(start), self.integer(length), end, "")

    def _function(self, name: str, xs: list[Any], z: Any, when: list[Any]) -> None:
        model, operands, bounds = self.model, self._all(xs), list(map(self._problem.bounds, xs))
        low, high = result_bounds(name, *bounds)
        _check_numbers([low, high])
        result = model.new_int_var(min(low, 0), max(high, 0), "")
        model.add(result == self.integer(z)).only_enforce_if(when)
        # Division rounds towards zero, which is also down if nothing is negative.
        plain = bounds[-1][0] > 0 and (name in ("//", "rem") or bounds[0][0] >= 0)
        if name == "^" and xs[1] == 2:
            model.add_multiplication_equality(result, [operands[0]] * 2)
        elif name == "*":
            model.add_multiplication_equality(result, operands)
        elif name == "abs":
            model.add_abs_equality(result, *operands)
        elif name in ("min", "max"):
            (model.add_min_equality if name == "min" else model.add_max_equality)(result, operands)
        elif name in ("//", "div") and plain:
            model.add_division_equality(result, *operands)
        elif name in ("rem", "mod") and plain:
            model.add_modulo_equality(result, *operands)
        elif math.prod(b - a + 1 for a, b in bounds) <= _MOST_ROWS:
            defined = model.new_bool_var("")
            rows = ((row, VALUES[name](*row)) for row in product(*map(self._values, xs)))
            table = [(*row, value or 0, int(value is not None)) for row, value in rows]
            model.add_allowed_assignments([*operands, result, defined], table)
            model.add_bool_or([defined]).only_enforce_if(when)
        else:
            raise LimitError(f"it cannot express {name} over these domains")


def _allowed(relation: str, bound: int) -> Any:
    if relation == "=<":
        return _Domain(cp_model.INT_MIN, bound)
    return _Domain(bound, bound) if relation == "=" else _Domain(bound, bound).complement()


def _check_numbers(parts: Any) -> None:
    for part in parts:
        if isinstance(part, list | tuple):
            _check_numbers(part)
        elif isinstance(part, int) and abs(part) > _LARGEST:
            raise LimitError("a number is too large for it")
