from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pysat.solvers import Solver

import hybrid
from hybrid.core.gates import Gates
from hybrid.core.linear import require_sum
from hybrid.encodings import CNF, ENCODINGS, at_least, at_most, check_arc_consistency, exactly

MEANINGS = {at_most: int.__le__, at_least: int.__ge__, exactly: int.__eq__}


def check_exhaustively(cnf, inputs, holds):
    clauses = list(cnf)
    with Solver(bootstrap_with=[clause for clause in clauses if clause]) as solver:
        for signs in product((1, -1), repeat=len(inputs)):
            literals = [sign * x for sign, x in zip(signs, inputs, strict=True)]
            assert ([] not in clauses and solver.solve(literals)) == holds(set(literals)), literals


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize("constraint", MEANINGS)
def test_allows_exactly_the_assignments_it_should(encoding, constraint):
    for n, k in product(range(9), range(10)):
        cnf = CNF()
        inputs = cnf.new_variables(n)
        try:
            constraint(cnf, inputs, k, encoding)
        except hybrid.InputError:
            assert k > ENCODINGS[encoding].largest_k or n - k > ENCODINGS[encoding].largest_k
            assert len(cnf) == 0
            continue
        holds = MEANINGS[constraint]
        check_exhaustively(cnf, inputs, lambda true: holds(len(true & set(inputs)), k))  # noqa: B023


literal_lists = st.lists(st.sampled_from([*range(-6, 0), *range(1, 7)]), max_size=7)


@given(
    st.lists(
        st.tuples(st.sampled_from(list(ENCODINGS)), literal_lists, st.integers(1, 3)), max_size=4
    )
)
def test_constraints_share_a_formula_without_sharing_variables(constraints):
    cnf = CNF()
    inputs = cnf.new_variables(6)
    constraints = [(e, xs, min(k, ENCODINGS[e].largest_k or k)) for e, xs, k in constraints]
    for encoding, literals, k in constraints:
        at_most(cnf, literals, k, encoding)
    check_exhaustively(
        cnf, inputs, lambda true: all(sum(x in true for x in xs) <= k for _, xs, k in constraints)
    )


@pytest.mark.parametrize(
    ("encoding", "k", "clauses", "variables", "arc_consistent"),
    [
        ("pairwise", 1, 28, 0, True),
        ("ladder", 1, 22, 8, True),
        ("heule", 1, 18, 2, True),
        ("log", 1, 24, 3, True),
        ("ladder", 2, 36, 16, True),
        ("heule", 2, 40, 6, False),
        ("sorting-network", 3, 58, 38, True),  # 19 comparators
    ],
)
def test_sizes_and_verdicts_are_the_textbooks(encoding, k, clauses, variables, arc_consistent):
    cnf = CNF()
    at_most(cnf, cnf.new_variables(8), k, encoding)
    assert (len(cnf), cnf.variable_count - 8) == (clauses, variables)
    assert (check_arc_consistency(encoding, 8, k) is None) == arc_consistent


def test_the_counterexample_to_heules_at_most_two_is_x1_and_x4():
    assert check_arc_consistency("heule", 8, 2) == ([1, 4], [2, 3, 5, 6, 7, 8])


def test_the_checker_takes_an_encoding_of_your_own():
    assert check_arc_consistency(lambda cnf, xs, k: cnf.add([-xs[0], -xs[1]]), 3, 1) == ([1], [3])


@given(st.lists(st.integers(0, 40), max_size=6), st.integers(0, 130))
def test_a_weighted_sum_is_compared_exactly(weights, value):
    cnf = Gates(unary_clauses=0)  # So that the sum is left to adders.
    terms = list(zip(weights, cnf.new_variables(len(weights)), strict=True))
    require_sum(cnf, [(-weight, x) for weight, x in terms], "=<", -value)
    inputs = [x for _, x in terms]
    check_exhaustively(cnf, inputs, lambda true: sum(w for w, x in terms if x in true) >= value)


@pytest.mark.parametrize("clause", [[0], [3], ["a"]])
def test_a_literal_that_was_never_allocated_is_refused(clause):
    with pytest.raises(hybrid.InputError):
        CNF(2).add(clause)


def test_the_clause_limit_is_adjustable(monkeypatch):
    monkeypatch.setenv("HYBRID_MAX_CLAUSES", "10")
    with pytest.raises(hybrid.LimitError, match="HYBRID_MAX_CLAUSES"):
        at_most(CNF(8), range(1, 9), 1, "pairwise")
