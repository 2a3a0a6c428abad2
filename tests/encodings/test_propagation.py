from itertools import product

import pytest

import hybrid
from hybrid.encodings import ENCODINGS, at_most, check_arc_consistency, exactly


def test_exactly_two_is_not_an_encoding_of_at_most_two():
    fault = check_arc_consistency(exactly, 5, 2)
    assert fault == ([], [])
    assert str(fault) == "with nothing true and the rest false, it cannot be satisfied"


@pytest.mark.parametrize("forbidden", [[], [2], [1, 3]])
def test_a_forbidden_choice_is_found_where_propagation_does_not_see_it(forbidden):
    def encoding(cnf, inputs, k):
        at_most(cnf, inputs, k)
        otherwise, (a, b) = [-x if x in forbidden else x for x in inputs], cnf.new_variables(2)
        cnf.extend([*otherwise, *pair] for pair in product([a, -a], [b, -b]))

    assert check_arc_consistency(encoding, 4, 2) == (forbidden, [])


@pytest.mark.parametrize("name", ENCODINGS)
def test_a_right_encoding_fares_the_same_as_a_function(name):
    k = min(2, ENCODINGS[name].largest_k or 2)
    as_function = check_arc_consistency(lambda cnf, xs, k: at_most(cnf, xs, k, name), 6, k)
    assert as_function == check_arc_consistency(name, 6, k)


@pytest.mark.parametrize("k", [-1, 1.5])
def test_a_bad_bound_is_refused_for_a_function_too(k):
    with pytest.raises(hybrid.InputError, match="k must be a whole number"):
        check_arc_consistency(lambda cnf, xs, k: None, 3, k)
