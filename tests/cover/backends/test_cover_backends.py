"""Every backend, and each technique of the default on its own, against brute force."""

import itertools
import random

import networkx
import numpy as np
import pytest
from scipy import optimize

import hybrid
from hybrid.cover.backends import cores
from hybrid.cover.backends.catalogue import BACKENDS
from hybrid.cover.backends.local_search import LocalSearch, greedy
from hybrid.cover.backends.relaxation import lagrangian_bound, relaxation_bounds
from hybrid.cover.backends.textbook import encode_slots, encode_subset
from hybrid.cover.family import Family
from hybrid.cover.shrinking.kernel import prepare, split
from hybrid.cover.state import CoverState
from hybrid.deadline import Deadline
from hybrid.encodings import ENCODINGS
from hybrid.engines import prolog, workers
from hybrid.engines.sat import SOLVERS

NEVER = Deadline()


def random_sets(seed, most=10):
    rng = random.Random(seed)
    width, longest = rng.randint(1, most), rng.randint(2, 4)
    sizes = [rng.choice([1, *[2, longest] * 8]) for _ in range(rng.randint(1, 3 * width))]
    return [set(rng.sample(range(width), min(size, width))) for size in sizes]


def covers(members, sets):
    return all(not each.isdisjoint(members) for each in sets)


def fewest(sets):
    elements = set().union(*sets)
    for size in itertools.count():
        if any(covers(members, sets) for members in itertools.combinations(elements, size)):
            return size


def family_of(sets):
    return Family.of(sets, max(map(max, sets)) + 1)


def sets_of(family):
    return [{variable - 1 for variable in clause} for clause in family.clauses()]


@pytest.fixture(params=BACKENDS)
def backend(request):
    if "prolog" in BACKENDS[request.param].engines and not prolog.installed():
        pytest.skip("Prolog is not set up")
    return request.param


@pytest.mark.parametrize("shrink", [False, True])
def test_the_smallest_cover_is_as_small_as_brute_force_finds(backend, shrink):
    for sets in map(random_sets, range(60)):
        result = hybrid.min_cover(sets, backend=backend, shrink=shrink)
        assert (result.status, result.size, result.bound) == ("optimal", *[fewest(sets)] * 2)
        assert covers(result.members, sets)


@pytest.mark.parametrize("shrink", [False, True])
def test_a_size_is_met_exactly_when_it_is_at_least_the_smallest(backend, shrink):
    for sets in map(random_sets, range(100, 125)):
        best = fewest(sets)
        for size in (0, best - 1, best, best + 1, 10**12):
            result = hybrid.find_cover(sets, size, backend=backend, shrink=shrink)
            assert result.bound <= best
            if size < best:
                assert (result.status, result.members) == ("none", [])
                assert result.bound > size
            else:
                assert result.status == "found"
                assert result.size <= size
                assert covers(result.members, sets)


def test_dominating_sets_agree_with_brute_force(backend):
    for seed in range(30):
        graph = networkx.gnp_random_graph(1 + seed % 11, 0.25, seed=seed)
        best = fewest([{user, *graph[user]} for user in graph])
        result = hybrid.min_dominating_set(graph, backend=backend)
        assert (result.status, result.size) == ("optimal", best)
        assert networkx.is_dominating_set(graph, result.members)
        assert hybrid.find_dominating_set(graph, best - 1, backend=backend).status == "none"


def test_nothing_to_cover_needs_no_members(backend):
    for result in (
        hybrid.min_cover({}, backend=backend),
        hybrid.min_dominating_set(hybrid.Graph(), backend=backend),
        hybrid.min_dominating_set({}, radius=5, backend=backend),
    ):
        assert (result.status, result.members, result.bound) == ("optimal", [], 0)


def test_a_product_that_nobody_bought_is_named(backend):
    with pytest.warns(hybrid.HybridWarning, match="nobody bought 'kale'"):
        result = hybrid.min_cover({"tea": ["ann"], "kale": []}, backend=backend)
    assert (result.status, result.stats["uncoverable"]) == ("none", ["kale"])


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_each_encoding_gives_the_same_answer_or_says_that_it_cannot_count(encoding):
    graph = networkx.petersen_graph()
    assert hybrid.min_dominating_set(graph, backend="sat-slots", encoding=encoding).size == 3
    if ENCODINGS[encoding].largest_k is None:
        assert hybrid.min_dominating_set(graph, backend="sat-subset", encoding=encoding).size == 3
    else:
        with pytest.raises(hybrid.InputError, match="cannot count"):
            hybrid.min_dominating_set(graph, backend="sat-subset", encoding=encoding)


def test_the_encodings_have_the_textbook_clauses():
    family = Family.of([{0, 1}, {2}], 3)
    subset, _ = encode_subset(family, 1, "pairwise")
    assert sorted(map(sorted, subset)) == [[-3, -2], [-3, -1], [-2, -1], [1, 2], [3]]
    slots, _ = encode_slots(family, 2, "pairwise")
    assert (slots.variable_count, len(slots)) == (6, 2 * 3 + 2)
    assert [sorted(clause) for clause in slots if clause[0] > 0] == [[1, 2, 4, 5], [3, 6]]


def test_an_absurd_slot_encoding_is_refused_with_its_size():
    with pytest.raises(hybrid.LimitError, match=r"slot encoding .* clauses"):
        hybrid.find_dominating_set(networkx.cycle_graph(6000), 2000, backend="sat-slots")


def test_shrinking_keeps_the_optimum_and_leaves_nothing_dominated():
    for sets in map(random_sets, range(300)):
        kernel = prepare(family_of(sets), True, CoverState(None), NEVER)
        left = sets_of(kernel.family)
        assert len(kernel.forced) + fewest(left) == fewest(sets)
        assert covers(kernel.lift(np.arange(kernel.family.width)), sets)
        for rows in (left, sets_of(kernel.family.transposed(NEVER))):
            assert all(len(row) > 1 for row in rows)
            assert not any(one <= other for one, other in itertools.permutations(rows, 2))


def test_parts_share_no_element_and_hold_every_set():
    sets = [{20 * seed + x for x in each} for seed in range(60) for each in random_sets(seed)]
    parts = list(split(family_of(sets), NEVER))
    elements = [element for _, numbers in parts for element in numbers]
    rebuilt = [numbers[sorted(each)].tolist() for part, numbers in parts for each in sets_of(part)]
    assert len(parts) > 3
    assert len(elements) == len(set(elements))
    assert sorted(rebuilt) == sorted(map(sorted, sets))


@pytest.mark.parametrize("jobs", [1, 2])
def test_the_optima_of_many_parts_add_up(jobs):
    pieces = [networkx.gnm_random_graph(12, 30, seed=seed) for seed in range(40)]
    best = sum(fewest([set(edge) for edge in piece.edges]) for piece in pieces)
    result = hybrid.min_cover(list(networkx.disjoint_union_all(pieces).edges), jobs=jobs)
    assert (result.status, result.size, result.settled_by) == ("optimal", best, "sat")
    assert result.stats["parts"] > 1


def test_local_search_reports_only_covers_and_reaches_the_optimum():
    for seed in range(100):
        sets = random_sets(seed, most=13)
        family = family_of(sets)
        transposed = family.transposed(NEVER)
        assert covers(greedy(family, transposed, NEVER), sets)
        search = LocalSearch(family, transposed, range(family.width), seed)
        found = [members for _ in range(300) if (members := search.run(200)) is not None]
        assert all(covers(members, sets) for members in found)
        assert len(found[-1]) == fewest(sets)


def test_the_relaxation_ends_at_the_linear_optimum_rounded_up():
    for seed in range(60):
        sets = random_sets(seed, most=30)
        family = family_of(sets)
        matrix = [[-(x in each) for x in range(family.width)] for each in sets]
        optimum = optimize.linprog(np.ones(family.width), matrix, [-1] * len(sets)).fun
        assert max(relaxation_bounds(family, family.transposed(NEVER))) == np.ceil(optimum - 1e-6)


def test_no_multipliers_prove_a_bound_that_is_false():
    rng = np.random.default_rng(1)
    for sets in map(random_sets, range(60)):
        transposed, best = family_of(sets).transposed(NEVER), fewest(sets)
        for scale in (0.1, 1 / 3, 0.5, 1.0, 50.0):
            assert lagrangian_bound(transposed, rng.normal(scale, scale, len(sets))) <= best
            assert lagrangian_bound(transposed, np.full(len(sets), scale)) <= best


@pytest.mark.parametrize("solver", SOLVERS)
def test_cores_alone_prove_the_optimum(solver):
    cases = [random_sets(seed, most=13) for seed in range(40)]
    cases += [list(map(set, itertools.combinations(range(9), k))) for k in (2, 3, 5)]
    with workers.Job(
        "sat", cores.take_turns, dict(enumerate(map(family_of, cases))), solver
    ) as job:
        job.receive(NEVER)
        for key, sets in enumerate(cases):
            report = job.ask(key, NEVER)
            while report.members is None or len(report.members) > report.bound:
                report = job.ask(key, NEVER)
            assert report.bound == fewest(sets)
            assert covers(report.members, sets)
