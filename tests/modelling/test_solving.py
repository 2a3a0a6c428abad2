import json
import signal

import pytest
from support import DATA, call_hybrid

import hybrid
from hybrid.logic import solve_sat

SUBSET, SLOTS, FRIENDS = (
    DATA / "encodings/subset.pl",
    DATA / "encodings/slots.pl",
    DATA / "friends.pl",
)

# Thirty pigeons want 29 holes. A solver soon seats all but one, and never proves that the best.
PIGEONS = """
pigeons(wish(P), soft(1, Seats)) :- between(1, 30, P), findall(in(P, H), between(1, 29, H), Seats).
pigeons(hole(H), at_most(1, Seats)) :-
    between(1, 29, H), findall(in(P, H), between(1, 30, P), Seats).
endless(N, [x(N), -x(0)]) :- between(1, inf, N).
"""


@pytest.fixture(scope="module")
def prolog(prolog):
    prolog.consult(text=PIGEONS)
    return prolog


def test_an_optimum_has_its_objective_and_bound(prolog):
    solution = prolog.solve("sat_model(listed([n-[a, b], x-soft(3, -a), y-soft(2, -b)]), T)")
    assert (solution.status, solution.objective, solution.bound) == ("optimal", 2, 2)
    assert (solution.answers, solution.settled_by) == ([{"T": ["b"]}], "sat")


def test_ctrl_c_gives_the_best_so_far(prolog):
    def interrupt(best, bound):
        if not pressed:
            pressed.append(best)
            signal.raise_signal(signal.SIGINT)

    pressed = []
    goal = "sat_model(pigeons, _T, [cost(Cost)]), findall(_P, member(in(_P, _), _T), Seated)"
    with pytest.raises(hybrid.Interrupted) as caught:
        prolog.solve(goal, progress=interrupt)
    solution = caught.value.result
    [answer] = solution.answers
    assert solution.status == "unknown" and solution.bound <= 1
    assert solution.objective == answer["Cost"] == 30 - len(set(answer["Seated"]))


def test_a_timeout_holds_while_constraints_are_generated(prolog, long_grace):
    assert prolog.solve("sat_model(endless, _)", timeout=0.2).status == "unknown"


def test_an_endless_encoding_meets_the_limit_on_clauses(monkeypatch):
    monkeypatch.setenv("HYBRID_MAX_CLAUSES", "1000")
    with hybrid.Prolog() as prolog, pytest.raises(hybrid.LimitError) as caught:
        prolog.once("sat_model([N, x(N)]>>between(1, inf, N), _)")
    assert "HYBRID_MAX_CLAUSES" in str(caught.value)
    assert "out of memory" not in str(caught.value)


def test_a_conflict_belongs_to_its_own_goal(prolog):
    assert prolog.solve("sat_model(listed([n-a, o-b, m-(-a)]), _)").conflict == ["m", "n"]
    assert prolog.solve("sat_model(listed([n-a]), _), fail").conflict is None
    assert prolog.solve("member(_F, [[], or([])]), sat_model(listed([n-_F]), _)").conflict is None


def test_the_command_gives_the_conflict_and_the_formula(tmp_path):
    file = tmp_path / "six.cnf"
    goal = "sat_model(group(6), _)"
    done = call_hybrid("solve", SUBSET, goal, "--graph", FRIENDS, "--json", "--dimacs", file)
    result = json.loads(done.stdout)
    assert result["status"] == "none" and "size" in result["conflict"]
    assert "c in(ada) is literal " in file.read_text()
    assert solve_sat(file).status == "unsat"


@pytest.mark.parametrize("file", [SUBSET, SLOTS])
def test_the_samples_are_clique_backends(file):
    result = hybrid.max_clique(hybrid.read_graph(FRIENDS), backend=file, solver="glucose")
    assert (result.status, result.size, result.settled_by) == ("optimal", 5, "sat")
    assert result.stats["clauses"] > 0 and result.stats["conflicts"] > 0


def test_a_sample_is_written_as_dimacs(tmp_path):
    file = tmp_path / "five.cnf"
    call_hybrid("encode", FRIENDS, "--size", 5, "--backend", SUBSET, "-o", file)
    assert solve_sat(file).status == "sat"


def test_a_faulty_encoding_is_caught(tmp_path):
    file = tmp_path / "loose.pl"
    file.write_text(SUBSET.read_text().replace("exactly", "at_least"))
    check = hybrid.check_backend(file)
    assert check.status == "wrong" and "wrong size" in str(check)


def test_a_search_that_calls_sat_has_its_clauses_counted(tmp_path):
    file = tmp_path / "both.pl"
    search = "group(K, G) :- sat_model(group(K), T), findall(U, member(in(U), T), G).\n"
    file.write_text(SUBSET.read_text() + search)
    result = hybrid.max_clique(hybrid.read_graph(FRIENDS), backend=file)
    assert result.size == 5 and result.stats["clauses"] > 0
