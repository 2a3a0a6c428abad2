"""A million binary clauses, from Prolog into the solver: python benchmarks/clause_transfer.py"""

import time

from measure import Table, shown
from pysat.solvers import Solver

import hybrid

USERS = 1415
PROGRAM = f"""
pairs(apart(A, B), [-in(A), -in(B)]) :- between(1, {USERS}, A), C is A+1, between(C, {USERS}, B).
seconds(Goal, Seconds) :-
    statistics(process_cputime, Start), \\+ \\+ Goal, statistics(process_cputime, End),
    Seconds is End - Start.
"""


def in_prolog(goal: str) -> float:
    with hybrid.Prolog() as prolog:
        prolog.consult(text=PROGRAM + "one(name, [a]).")
        prolog.once("sat_model(one, _)")
        return prolog.all(f"seconds({goal}, S)")[0]["S"]


def in_pysat() -> float:
    clauses = [[-a, -b] for a in range(1, USERS + 1) for b in range(a + 1, USERS + 1)]
    with Solver(name="cadical195") as solver:
        start = time.process_time()
        for clause in clauses:
            solver.add_clause(clause)
        return time.process_time() - start


def transfer() -> Table:
    """Processor seconds, the least of three."""
    goals = "findall(_C, pairs(_, _C), _)", "sat_model(pairs, _)"
    rounds = [[*map(in_prolog, goals), in_pysat()] for _ in range(3)]
    findall, ours, adding = map(min, zip(*rounds, strict=True))
    row = [*map(shown, (findall, adding, ours)), f"{(ours - adding) / findall:.1f}"]
    return [["findall/3", "PySAT's adding", "sat_model/2", "beyond adding, in findalls"], row]


if __name__ == "__main__":
    for row in transfer():
        print(f"| {' | '.join(row)} |")
