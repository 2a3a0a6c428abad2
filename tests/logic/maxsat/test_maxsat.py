import io
import random
import signal
from itertools import product

import pytest
from pysat.formula import WCNF
from support import Countdown, corpus_answers

from hybrid import EngineError, InputError, Interrupted
from hybrid.encodings import ENCODINGS
from hybrid.engines import workers
from hybrid.engines.sat import SOLVERS
from hybrid.logic import solve_maxsat
from hybrid.logic.maxsat.api import BACKENDS

GENERAL_ENCODINGS = [name for name, encoding in ENCODINGS.items() if encoding.largest_k is None]


def random_clauses(chance, n, count, lengths):
    return [
        [chance.choice((1, -1)) * chance.randint(1, n) for _ in range(chance.choice(lengths))]
        for _ in range(count)
    ]


def cost_of(model, soft, weights, hard=()):
    if all(set(model) & set(clause) for clause in hard):
        return sum(w for c, w in zip(soft, weights, strict=True) if not set(model) & set(c))
    return None


def random_problems(seed, count, weight_choices):
    """Soft clauses, weights, hard clauses, and the least cost by brute force."""
    chance = random.Random(seed)
    for _ in range(count):
        n = chance.randint(1, 6)
        soft = random_clauses(chance, n, chance.randint(0, 16), [0] + [1, 1, 2, 3] * 5)
        hard = random_clauses(chance, n, chance.randint(0, 6), [0] + [1, 2, 2, 3] * 20)
        choices = chance.choice(weight_choices)
        weights = [chance.choice(choices) for _ in soft]
        models = product(*[(x, -x) for x in range(1, n + 1)])
        costs = {cost_of(model, soft, weights, hard) for model in models} - {None}
        yield soft, weights, hard, min(costs, default=None)


def check_optimum(soft, weights, hard, least, **options):
    result = solve_maxsat(soft, weights=weights, hard=hard, **options)
    assert (result.status, result.cost) == ("none" if least is None else "optimal", least)
    assert result.bound == least
    assert least is None or cost_of(result.model, soft, weights, hard) == least


@pytest.mark.parametrize("backend", BACKENDS)
def test_each_backend_agrees_with_brute_force(backend):
    for problem in random_problems(1, 120, [[1], [3], [0, 1, 2, 3], [2, 4, 10], range(12)]):
        check_optimum(*problem, backend=backend)


@pytest.mark.parametrize("backend", ["rc2", "ascending", "binary"])
def test_weights_beyond_a_machine_word_are_exact(backend):
    for problem in random_problems(2, 12, [[1, 10**6, 10**20, 10**20 + 1]]):
        check_optimum(*problem, backend=backend)


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("backend", ["rc2", "binary"])
def test_every_solver_finds_the_optimum(backend, solver):
    for problem in random_problems(3, 25, [[1], range(20)]):
        check_optimum(*problem, backend=backend, solver=solver)


@pytest.mark.parametrize("encoding", GENERAL_ENCODINGS)
def test_every_general_encoding_finds_the_optimum(encoding):
    for problem in random_problems(4, 20, [[1], [0, 5]]):
        check_optimum(*problem, backend="binary", encoding=encoding)


@pytest.mark.parametrize("backend", BACKENDS)
def test_at_least_is_met_up_to_the_optimum_and_no_further(backend):
    for soft, weights, hard, least in random_problems(5, 30, [[1], [2, 4, 6], range(9)]):
        most = -1 if least is None else sum(weights) - least
        for k in {0, max(most, 0), most + 1, sum(weights) + 1}:
            result = solve_maxsat(soft, weights=weights, hard=hard, at_least=k, backend=backend)
            assert result.status == ("found" if k <= most else "none")
            assert not result or sum(weights) - cost_of(result.model, soft, weights, hard) >= k


def test_the_strategies_close_the_gap_from_their_own_ends():
    soft = random_clauses(random.Random(6), 12, 90, [2])
    steps = {"ascending": [], "descending": []}
    for backend, seen in steps.items():
        least = solve_maxsat(soft, backend=backend, progress=lambda *s, to=seen: to.append(s)).cost
    assert {bound for _, bound in steps["ascending"][:-1]} == {0}
    assert sorted({bound for _, bound in steps["descending"]}) == list(range(least + 1))


def test_a_named_encoding_refuses_unequal_weights():
    with pytest.raises(InputError, match="unequal weights"):
        solve_maxsat([[1], [-1]], weights=[1, 2], backend="binary", encoding="totalizer")


@pytest.mark.parametrize("weights", [[1], [1, -1], [1, 0.5]])
def test_weights_are_one_whole_number_for_each_clause(weights):
    with pytest.raises(InputError, match="weight"):
        solve_maxsat([[1], [-1]], weights=weights)


HARD_TO_PROVE = random_clauses(random.Random(7), 150, 1500, [2])


@pytest.mark.parametrize("backend", BACKENDS)
def test_ctrl_c_carries_the_best_model(backend):
    def interrupt(cost, bound):
        raise KeyboardInterrupt

    with pytest.raises(Interrupted) as caught:
        solve_maxsat(HARD_TO_PROVE, backend=backend, progress=interrupt)
    result = caught.value.result
    assert result.status == "unknown"
    assert result.cost == cost_of(result.model, HARD_TO_PROVE, [1] * 1500)
    assert solve_maxsat([[1], [-1]], backend=backend).cost == 1


def test_a_timeout_leaves_the_best_model_and_a_bound(monkeypatch):
    countdown = Countdown(monkeypatch, lambda cost, bound: cost, seconds=0.5)
    result = solve_maxsat(HARD_TO_PROVE, **countdown.options)
    assert result.status == "unknown"
    assert result.bound < result.cost == cost_of(result.model, HARD_TO_PROVE, [1] * 1500)


def test_the_second_worker_reaches_a_target_that_rc2_alone_would_not():
    result = solve_maxsat(HARD_TO_PROVE, at_least=1280, jobs=2, timeout=60)
    assert result.status == "found"
    assert result.satisfied >= 1280


@pytest.mark.parametrize("victim", ["helper", "rc2"])
def test_the_search_outlives_only_the_second_worker(monkeypatch, victim):
    def hire_and_signal(*args, hire=workers._hire):
        hired.append(hire(*args))
        role = "helper" if hired[1:] else "rc2"
        hired[-1].signal(signal.SIGKILL if role == victim else signal.SIGSTOP)
        return hired[-1]

    def wake_rc2(message, *_):
        notes.append(str(message))
        hired[0].signal(signal.SIGCONT)

    hired, notes, clauses = [], [], [[1], [-1], [2], [-1, -2]]
    monkeypatch.setattr(workers, "_hire", hire_and_signal)
    monkeypatch.setattr("hybrid.logic.maxsat.api._SECONDS_ALONE", 0)
    monkeypatch.setattr("hybrid.logic.maxsat.api.note", wake_rc2)
    if victim == "rc2":
        with pytest.raises(EngineError, match="worker died"):
            solve_maxsat(clauses, jobs=2, timeout=60)
    else:
        result = solve_maxsat(clauses, jobs=2, timeout=60)
        assert (result.status, result.cost) == ("optimal", 1)
        assert len(notes) == 1 and notes[0].endswith("going on with rc2 alone")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("text", "cost"),
    [
        ("p wcnf 2 4 9\n9 -1 -2 0\n3 1 0\n4 2 0\n0 -2 0\n", 3),
        ("p wcnf 2 3 9\n10 -1\n-2 0 3 1 0\n4 2\n0\n0\n", 3),
        ("p wcnf 2 3\n2 -1 -2 0\n3 1 0\n4 2 0\n", 2),
        ("c new form\nh -1 -2 0\n3 1 0\n4 2 0\n5 0\n", 8),
        ("c nothing at all\n", 0),
        ("p cnf 2 3\n-1 -2 0\n1 0\n2 0\n", 1),
        ("h 0\n1 1 0\n", None),
    ],
)
def test_every_form_of_file_is_read(text, cost):
    assert solve_maxsat(io.StringIO(text)).cost == cost


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("h 1 0\n-2 1 0\n", "line 2: .*weight"),
        ("1.5 1 0\n", "line 1: .*weight"),
        ("3 1\n4 2 0\n", "line 1: .*lacks its 0"),
        ("h 1\nh 2 0\n", "line 2: .*lacks its 0"),
        ("h 1 0\n3 -1", "line 2: .*cut short"),
    ],
)
def test_a_faulty_weighted_file_is_refused_by_line(text, message):
    with pytest.raises(InputError, match=message):
        solve_maxsat(io.StringIO(text))


@pytest.mark.parametrize("backend", ["rc2", "binary"])
@pytest.mark.parametrize(("file", "answer"), corpus_answers("maxsat-cost"))
def test_published_files_get_their_published_costs(corpus, file, answer, backend):
    result = solve_maxsat(corpus / file, backend=backend)
    assert (result.status, result.cost) == ("optimal", int(answer))


def test_rc2_takes_no_encoding():
    with pytest.raises(InputError, match="the rc2 backend takes no encoding"):
        solve_maxsat([[1]], encoding="totalizer")


def test_pysats_own_formula_brings_its_weights_and_hard_clauses():
    formula = WCNF(from_string="h 1 2 0\n3 -1 0\n5 -2 0\n")
    assert solve_maxsat(formula).model == [1, -2]
