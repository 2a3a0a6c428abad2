"""A growing formula, and the one allocator of its variables."""

from array import array
from collections.abc import Iterable, Iterator
from itertools import islice

from hybrid.errors import InputError
from hybrid.limits import check_limit
from hybrid.options import whole_number


class CNF:
    """Clauses over the variables 1..`variable_count`. A literal is a variable or its negative."""

    def __init__(self, variable_count: int = 0) -> None:
        self.variable_count = whole_number(variable_count, "variable_count")
        # Flat, with a zero after each clause: a list for each would take ten times the memory.
        self._literals = array("i")
        self._count = 0

    def new_variable(self) -> int:
        self.variable_count += 1
        return self.variable_count

    def new_variables(self, count: int) -> list[int]:
        count = whole_number(count, "count")
        check_limit("variables", self.variable_count + count, "the formula needs")
        self.variable_count += count
        return list(range(self.variable_count - count + 1, self.variable_count + 1))

    def add(self, clause: Iterable[int]) -> None:
        """Add a clause over variables that this formula has allocated."""
        literals = self._checked(clause)
        self._literals.extend(literals)
        self._literals.append(0)
        self._count += 1
        if not self._count & 0xFFF:
            check_limit("clauses", self._count, "the formula needs at least")

    def extend(self, clauses: Iterable[Iterable[int]]) -> None:
        for clause in clauses:
            self.add(clause)

    def dimacs_lines(self, comments: Iterable[str] = ()) -> Iterator[str]:
        """The formula as DIMACS text, line by line."""
        for comment in comments:
            for line in comment.splitlines():
                yield f"c {line}\n"
        yield f"p cnf {self.variable_count} {len(self)}\n"
        for clause in self:
            yield " ".join(map(str, [*clause, 0])) + "\n"

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> Iterator[list[int]]:
        return _split(self._literals)

    def __repr__(self) -> str:
        return f"CNF({self.variable_count:,} variables, {len(self):,} clauses)"

    def _extend_flat(self, literals: "array[int]") -> None:
        """Add clauses, each ended by a zero, whose literals are known to be allocated."""
        count = self._count + literals.count(0)
        check_limit("clauses", count, "the formula needs")
        self._literals.extend(literals)
        self._count = count

    def _since(self, mark: int) -> tuple[Iterator[list[int]], int]:
        """To feed an incremental solver: the clauses added since `mark`, or 0, and a new mark."""
        end = len(self._literals)
        return _split(self._literals[mark:] if mark else islice(self._literals, end)), end

    def _checked(self, literals: Iterable[int]) -> list[int]:
        try:
            checked = array("i", literals).tolist()
        except (TypeError, OverflowError):
            raise InputError(f"literals must be whole numbers, not {literals!r}") from None
        for literal in checked:
            if not 0 < abs(literal) <= self.variable_count:
                raise InputError(
                    f"literal {literal} names no variable of this formula, which has "
                    f"{self.variable_count}; get variables from new_variable()"
                )
        return checked


def _split(literals: Iterable[int]) -> Iterator[list[int]]:
    clause: list[int] = []
    for literal in literals:
        if literal:
            clause.append(literal)
        else:
            yield clause
            clause = []
