"""Deciding arc-consistency by running unit propagation."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from itertools import combinations
from typing import NamedTuple

from hybrid.encodings.cardinality import at_most
from hybrid.encodings.cnf import CNF
from hybrid.errors import InputError
from hybrid.options import whole_number


class Counterexample(NamedTuple):
    """With the inputs in `true` set, propagation leaves those in `undecided` open.

    If none is undecided, the fault is that the encoding forbids those to be the only true ones.
    """

    true: list[int]
    undecided: list[int]

    def __str__(self) -> str:
        true, undecided = (", ".join(f"x{x}" for x in part) for part in self)
        if not undecided:
            return f"with {true or 'nothing'} true and the rest false, it cannot be satisfied"
        return f"with {true or 'nothing'} true, nothing forces {undecided} false"


def check_arc_consistency(
    encoding: str | Callable[[CNF, list[int], int], None], n: int, k: int
) -> Counterexample | None:
    """Test "at most `k` of the variables 1..`n`": None if any k true inputs force the rest false.

    `encoding` is a name from the table, or a function of the formula, the inputs and k. A
    function must also allow every choice of k inputs or fewer.
    """
    cnf = CNF()
    inputs, k = cnf.new_variables(n), whole_number(k, "k")
    if callable(encoding):
        encoding(cnf, inputs, k)
    else:
        at_most(cnf, inputs, k, encoding)
    clauses = list(cnf)
    for true in combinations(inputs, k):
        known = propagate(clauses, true)
        if known is None:
            raise InputError(f"the encoding is wrong: it forbids {list(true)}, which is only {k}")
        if undecided := [x for x in inputs if x not in true and -x not in known]:
            return Counterexample(list(true), undecided)
    for count in range(k + 1 if callable(encoding) else 0):
        for true in combinations(inputs, count):
            if not _satisfiable(clauses, [x if x in true else -x for x in inputs]):
                return Counterexample(list(true), [])
    return None


def _satisfiable(clauses: list[list[int]], literals: list[int]) -> bool:
    """By DPLL. With every input set, propagation leaves little or nothing to branch on."""
    branches = [(clauses, literals)]
    while branches:
        clauses, literals = branches.pop()
        if (known := propagate(clauses, literals)) is None:
            continue
        left = [[x for x in each if -x not in known] for each in clauses if known.isdisjoint(each)]
        positive = next((clause for clause in left if min(clause) > 0), None)
        if positive is None:  # Then the rest may all be false.
            return True
        branches += [(left, [-positive[0]]), (left, [positive[0]])]
    return False


def propagate(clauses: list[list[int]], literals: Iterable[int]) -> set[int] | None:
    """Every literal that unit propagation derives from `literals`, or None on a conflict."""
    weakened_by = defaultdict(list)
    for clause in clauses:
        for literal in clause:
            weakened_by[-literal].append(clause)
    known: set[int] = set()
    pending = [*clauses, *([literal] for literal in literals)]
    while pending:
        left = {literal for literal in pending.pop() if -literal not in known}
        if not left:
            return None
        if len(left) == 1 and not left <= known:
            known |= left
            pending += weakened_by[left.pop()]
    return known
