"""Each variable's domain, with the bounds that CLP(FD) leaves open inferred where they can be.

It gives none to a bitwise result, for example, or to a reified quotient.
"""

from collections.abc import Iterator
from math import inf
from typing import Any

from hybrid.core.integers import Ranges
from hybrid.labeling.functions import result_bounds

# As prolog/labeling/constraints.pl writes them: a name and arguments, with variable n as `(n,)`.
Constraint = list[Any]


def variables_in(term: Any) -> Iterator[int]:
    for part in term:
        if isinstance(part, tuple):
            yield part[0]
        elif isinstance(part, list):
            yield from variables_in(part)


def finite_domains(constraints: list[Constraint]) -> dict[int, Ranges]:
    """The domains of the variables that have both bounds."""
    declared = {
        c[1][0]: read_ranges(c[2]) for c in constraints if c[0] == "in" and isinstance(c[1], tuple)
    }
    bounds = _Bounds({n: (ranges[0][0], ranges[-1][1]) for n, ranges in declared.items()})
    pending = [c for c in constraints if c[0] != "in"]
    while bounds.changed:
        bounds.changed = False
        # Turn round each time, or a long chain of definitions might advance one link a pass.
        pending = [c for c in reversed(pending) if not bounds.cover(c)]
        for constraint in pending:
            bounds.infer(constraint)
    domains: dict[int, Ranges] = {}
    for n, (least, most) in bounds.known.items():
        if -inf < least and most < inf:
            cut = [(max(a, least), min(b, most)) for a, b in declared.get(n, [(least, most)])]
            # Where the bounds cross, any value serves: the constraint behind them will refuse it.
            edge = next((end for pair in declared.get(n, ()) for end in pair if abs(end) < inf), 0)
            domains[n] = [(a, b) for a, b in cut if a <= b] or [(edge, edge)]
    return domains


def read_ranges(ranges: list[list[Any]]) -> list[tuple[Any, Any]]:
    return [(-inf if low == "inf" else low, inf if high == "sup" else high) for low, high in ranges]


class _Bounds:
    def __init__(self, known: dict[int, tuple[Any, Any]]) -> None:
        self.known = known
        self.changed = True

    def of(self, operand: Any) -> tuple[Any, Any]:
        if isinstance(operand, int):
            return operand, operand
        return self.known.get(operand[0], (-inf, inf))

    def finite(self, operand: Any) -> bool:
        least, most = self.of(operand)
        return -inf < least and most < inf

    def cover(self, constraint: Constraint) -> bool:
        return all(self.finite((n,)) for n in variables_in(constraint))

    def infer(self, constraint: Constraint) -> None:
        match constraint:
            case ["linear", factors, xs, "=" | "=<" as relation, bound]:
                self._at_most(factors, xs, bound)
                if relation == "=":
                    self._at_most([-factor for factor in factors], xs, -bound)
            case ["function", name, xs, z] if all(map(self.finite, xs)):
                self._fill(z, *result_bounds(name, *map(self.of, xs)))
            case ["implies", _, ["function", name, xs, z]] if all(map(self.finite, xs)):
                # The result of a reified function. While that is undefined, any value serves.
                least, most = result_bounds(name, *map(self.of, xs))
                self._fill(z, min(least, 0), max(most, 1))
            case ["element", _, items, x]:
                lows, highs = zip(*map(self.of, items), strict=True)
                self._fill(x, min(lows), max(highs))
        self._booleans(constraint)

    def _booleans(self, formula: Constraint) -> None:
        if formula[0] == "true":
            self._fill(formula[1], 0, 1)
        elif formula[0] in ("not", "and", "or", "implies", "iff"):
            for part in formula[1:]:
                self._booleans(part)

    def _at_most(self, factors: list[int], xs: list[Any], bound: int) -> None:
        terms = [(a, x, self.of(x)[a < 0]) for a, x in zip(factors, xs, strict=True) if a]
        unbounded = [term for term in terms if abs(term[2]) == inf]
        slack = bound - sum(a * end for a, _, end in terms if abs(end) != inf)
        for a, x, end in (unbounded or terms) if len(unbounded) <= 1 else ():
            room = slack if unbounded else slack + a * end
            self._fill(x, *((-inf, room // a) if a > 0 else (-(room // -a), inf)))

    def _fill(self, operand: Any, least: Any, most: Any) -> None:
        """Supply the bounds that are missing."""
        old = self.of(operand)
        new = least if old[0] == -inf else old[0], most if old[1] == inf else old[1]
        if new != old:
            self.known[operand[0]], self.changed = new, True
