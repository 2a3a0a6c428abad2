"""`hybrid check --against`"""

import contextlib
import csv
import itertools
import json
import random
import re

import pytest
from processes import PATIENCE
from support import DATA, ROOT, run_hybrid

import hybrid
from hybrid.deadline import Deadline
from hybrid.lab.checking.api import ProgramCheck
from hybrid.lab.checking.programs import examined, set_exercise
from hybrid.lab.checking.subjects import Subject
from hybrid.query.prolog_worker import read_program
from hybrid.query.scripts import ScriptHost

QUEENS = ROOT / "examples/queens"
CLPFD = ":- use_module(library(clpfd)).\n"
ROTA = """
nurse(N) :- between(1, 10, N).
day(D) :- between(1, 10, D).
rota(cover(D), exactly(4, Ws)) :- day(D), findall(works(N, D), nurse(N), Ws).
rota(rest(N, D), [-works(N, D), -works(N, E), -works(N, F)]) :-
    nurse(N), day(D), E is D + 1, F is D + 2, day(F).
"""
LOAD = "rota(load(N), at_most(5, Ws)) :- nurse(N), findall(works(N, D), day(D), Ws).\n"
COUNTER = """
rota(first(N, D), [-works(N, D), seen(N, D, 1)]) :- nurse(N), day(D).
rota(carry(N, D), [-seen(N, C, J), seen(N, D, J)]) :- step(N, C, D, J).
rota(add(N, D), [-seen(N, C, J), -works(N, D), seen(N, D, L)]) :- step(N, C, D, J), L is J + 1.
rota(load(N), -seen(N, D, 6)) :- nurse(N), day(D).
step(N, C, D, J) :- nurse(N), day(C), D is C + 1, day(D), between(1, 5, J).
"""


@pytest.fixture
def write(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def write(name, text):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
        return name

    return write


@pytest.fixture(scope="module")
def idle_hosts():
    yield (hosts := [])
    for host in hosts:
        ScriptHost.close(host)


@pytest.fixture
def recycling(idle_hosts, monkeypatch):
    """Starting Prolog is most of a small check's cost, so one is emptied and used again.

    The tests without this fixture give each program a fresh one, as users do.
    """

    class Recycled(ScriptHost):
        def close(self):
            if self in idle_hosts or not self._worker.running:
                return
            for program in self._worker.database.programs:
                assert self.all("unload_file(File)", File=program.path, timeout=PATIENCE)
            self._worker.database.programs.clear()
            posed = "member(_Name, [plain, encoding]), functor(_Head, _Name, 3)"
            assert self.all(f"{posed}, retractall(hybrid_checking:_Head)", timeout=PATIENCE)
            idle_hosts.append(self)

    def host(**options):
        return idle_hosts.pop() if idle_hosts else Recycled(**options)

    monkeypatch.setattr("hybrid.lab.checking.subjects.ScriptHost", host)


@pytest.fixture
def check(write):
    def check(own, reference, goal=None, sizes=None, **options):
        files = write("mine.pl", own), write("spec.pl", reference)
        return hybrid.check_program(files[0], against=files[1], goal=goal, sizes=sizes, **options)

    return check


# A problem is text with holes, each filled rightly by its first choice. Python's own search over
# the same choices says which mutants differ. A hole is a bound, a sign, or a constraint to drop.
def queens_answers(n, top, rows, rising, falling):
    def fine(q):
        pairs = itertools.combinations(range(n), 2)
        return not any(
            (rows and q[i] == q[j])
            or q[j] - q[i] in [sign * (j - i) for sign in (rising, falling) if sign]
            for i, j in pairs
        )

    return set(filter(fine, itertools.product(range(1, n + top + 1), repeat=n)))


def queens_program(encoded, top, rows, rising, falling):
    slopes = [0] * rows + [sign for sign in (rising, falling) if sign]
    if encoded:
        return f"""
        row(N, R) :- Top is N + {top}, between(1, Top, R).
        board(N, one(C), exactly(1, Qs)) :- between(1, N, C), findall(q(C, R), row(N, R), Qs).
        board(N, safe(C, D), [-q(C, R), -q(D, S)]) :- member(Slope, {slopes}),
            between(1, N, C), between(1, N, D), C < D,
            row(N, R), S is R + Slope * (D - C), row(N, S).
        queens(N, Rows) :- sat_model(board(N), True), findall(R, member(q(_, R), True), Rows)."""
    return f"""
    queens(N, Rows) :- length(Rows, N), Top is N + {top}, maplist(between(1, Top), Rows),
        \\+ ( nth1(I, Rows, A), nth1(J, Rows, B), I < J,
             member(S, {slopes}), B - A =:= S * (J - I) )."""


def colouring_answers(k, top, apart, order):
    """On two users, which is enough to tell these mutants apart."""
    pairs = list(itertools.product(range(1, k + top + 1), repeat=2))
    return pairs, [(a, b) for a, b in pairs if not apart or (a != b) == (apart > 0)]


def colouring_program(encoded, top, apart, order):
    edge = f"friend(A, B), {order}, {'true' if apart else 'fail'}"
    relation = "=:=" if apart > 0 else "=\\="
    if encoded:
        return f"""
        colour(K, C) :- Top is K + {top}, between(1, Top, C).
        colouring(K, one(U), exactly(1, Cs)) :-
            friends(U, _), findall(has(U, C), colour(K, C), Cs).
        colouring(K, apart(A, B), [-has(A, C), {"-" * (apart > 0)}has(B, C)]) :-
            {edge}, colour(K, C)."""
    return f"""
    colouring(K, Has) :- Top is K + {top}, findall(has(U, _), friends(U, _), Has),
        maplist({{Top}}/[has(_, C)]>>between(1, Top, C), Has),
        \\+ ( {edge}, member(has(A, X), Has), member(has(B, Y), Has), X {relation} Y )."""


def rota_answers(days, cover, load, rest):
    def fine(plan):
        rested = not rest or not any(
            a and b == (rest > 0) for p in plan for a, b in itertools.pairwise(p)
        )
        return (
            rested
            and min(map(sum, zip(*plan, strict=True))) >= cover
            and max(map(sum, plan)) <= load
        )

    return set(filter(fine, itertools.product(itertools.product([0, 1], repeat=days), repeat=3)))


def rota_program(encoded, cover, load, rest):
    text = f"""
    rota(K, cover(D), at_least({cover}, Ws)) :-
        between(1, K, D), findall(w(N, D), between(1, 3, N), Ws).
    rota(K, rest(N, D), [-w(N, D), {"-" * (rest > 0)}w(N, E)]) :- {rest} =\\= 0,
        between(1, 3, N), between(2, K, E), D is E - 1."""
    if not encoded:
        return f"""{text}
        rota(K, load(N), at_most({load}, Ws)) :-
            between(1, 3, N), findall(w(N, D), between(1, K, D), Ws)."""
    return f"""{text}
    rota(K, count(N, D), [-w(N, D), -s(N, C, J), s(N, D, L)]) :- step(K, N, C, D, J), L is J + 1.
    rota(K, carry(N, D), [-s(N, C, J), s(N, D, J)]) :- step(K, N, C, D, J).
    rota(K, load(N), and([s(N, 0, 0), -s(N, K, L)])) :- between(1, 3, N), L is {load} + 1.
    step(K, N, C, D, J) :- between(1, 3, N), between(1, K, D), C is D - 1, between(0, K, J)."""


@pytest.mark.parametrize(
    ("goal", "sizes", "program", "answers", "holes"),
    [
        ("queens(K, Rows)", [1, 2, 3, 4], queens_program, queens_answers,
         [[0, 1, -1], [1, 0], [1, 0, -1], [-1, 0, 1]]),
        ("colouring(K, Has)", [2], colouring_program, colouring_answers,
         [[0, 1, -1], [1, 0, -1], ["A @< B", "A @> B"]]),
        ("sat_model(rota(K), True)", [2, 3, 4], rota_program, rota_answers,
         [[1, 0, 2], [2, 1, 3], [1, 0, -1]]),
    ],
)  # fmt: skip
def test_mutants_are_wrong_just_when_brute_force_tells_them_apart(
    recycling, write, goal, sizes, program, answers, holes
):
    chance, right = random.Random(0), [choices[0] for choices in holes]
    mutants = [right] + [
        [*right[:place], other, *right[place + 1 :]]
        for place, choices in enumerate(holes)
        for other in choices[1:]
    ]
    reference = write("spec.pl", program(program is colouring_program, *right))
    with contextlib.closing(set_exercise(reference, goal, sizes, ())) as exercise:
        for mutant in mutants:
            check = examined(
                exercise, write("mine.pl", program(chance.random() < 0.6, *mutant)), 120
            )
            differing = [k for k in sizes if answers(k, *mutant) != answers(k, *right)]
            assert check.status == ("wrong" if differing else "correct"), (mutant, check)
            assert not differing or check.counterexample.size == differing[0]
            assert check.fault in (None, "a lost answer", "an answer that is not allowed")


def test_a_rota_with_a_counter_is_proven_equal_to_one_without_or_told_apart(recycling, check):
    same = check(ROTA + COUNTER, ROTA + LOAD)
    assert same and "100 shared atoms (works/2)" in same.covered
    lax = check(ROTA + COUNTER.replace("-seen(N, D, 6)", "-seen(N, D, 7)"), ROTA + LOAD, "rota")
    (name,) = lax.constraints
    nurse = re.fullmatch(r"load\((\d+)\)", name)[1]
    assert lax.fault == "an answer that is not allowed" and lax.answer.count(f"({nurse},") > 5


def test_an_atom_that_one_encoding_forgets_is_not_taken_for_auxiliary(recycling, check):
    text = "e(some(I), [x(I, a), x(I, b)]) :- between(1, 3, I)."
    assert check(text.replace("1, 3", "1, 2"), text, "sat_model(e, T)").status == "wrong"
    two = "e(two, exactly(2, [x(1), x(2), x(3)]))."
    assert "like x(3) are not shown" in check(two.replace(", x(3)", ""), two, "e").reason
    apart = check(text.replace("x(", "y("), text, "sat_model(e, T)")
    assert apart.status == "unknown" and "share no atom" in apart.reason


def test_a_fault_that_rests_on_one_family_of_atoms_says_so(recycling, check, monkeypatch):
    monkeypatch.setattr("hybrid.lab.checking.marking._NAMESAKE_SECONDS", PATIENCE)
    text = "e(some, [x(1), x(2)]). e(one, [-x(1), aux(1)]). e(other, [-x(2), -aux(1)])."
    namesake = text.replace(" aux", " -aux").replace("(2), -aux", "(2), aux")
    assert "agree once aux/1 or x/1 is ignored" in check(namesake, text, "e").reason
    assert check(namesake, text, "sat_model(e, T, [show([x(_)])])")
    lax = check(text.replace("e(other, [-x(2), -aux(1)]).", ""), text, "e")
    assert lax.constraints and "aux/1" not in lax.reason


def test_a_fault_that_rests_on_two_families_of_atoms_says_so(recycling, check, monkeypatch):
    monkeypatch.setattr("hybrid.lab.checking.marking._NAMESAKE_SECONDS", PATIENCE)
    text = "e(a, [x(1), x(2)]). e(b, iff(x(1), s(1))). e(c, iff(x(2), t(1))). e(d, [x(1), -x(2)])."
    namesakes = text.replace(" s(", " -s(").replace(" t(", " -t(")
    assert "once s/1 together with t/1 is" in check(namesakes, text, "sat_model(e, T)").reason


def test_optima_are_compared_whoever_names_the_objective(recycling, check):
    plain = "best(K, X, C) :- between(1, K, X), C is (X - 2) * (X - 2)."
    fd = CLPFD + "best(K, X, C) :- X in 1..K, C #= (X - 2) * (X - 2), labeling([min(C)], [X])."
    assert "optimum" in check(fd, plain, "best(K, X, C)", range(4)).covered
    wrong = check(fd.replace("1..K", "1..K, X #\\= 2"), fd, "best(K, X, _)", range(4))
    assert (wrong.fault, wrong.counterexample.size) == ("a wrong optimum", 2)
    assert check("best(K, X, C) :- best(K, X, C).", fd, "best(K, X, C)", 2).fault == "no end"
    # The right cost, by an answer that is not allowed; a single witness cannot show that.
    stray = CLPFD + "best(_, 9, C) :- C in 0..1, labeling([min(C)], [C])."
    assert check(stray, plain, "best(K, X, C)", 3).fault == "an answer that is not allowed"
    assert check(stray, "best(_, 2, 0).", "best(K, X, C)", 3)
    soft = "e(some, [a, b]). e(a, soft(2, -a)). e(b, soft(3, -b))."
    assert check(soft.replace("2", "4"), soft, "e").fault == "a wrong optimum"


def test_the_right_optimum_needs_an_answer_that_is_allowed(check):
    goal = "best(X, Y, C)"
    plain = goal + " :- between(1, 3, X), between(1, 3, Y), X < Y, C is X + Y."
    fd = CLPFD + goal + " :- [X, Y] ins 1..3, X #< Y, C #= X + Y, labeling([min(C)], [X, Y])."
    for reference in plain, fd:
        swapped = check(fd.replace("X #< Y", "X #> Y"), reference, goal)
        assert swapped.fault == "an answer that is not allowed"
        assert swapped.answer == "X = 2, Y = 1, C = 3"
    most = check(fd.replace("min", "max"), plain, goal)
    assert most and "only the program's maximum" in most.remarks[0]


def test_course_files_are_compared_and_the_constraint_is_named(check):
    course = (DATA / "encodings/course.pl").read_text()
    assert check(course, course)
    wrong = check(course.replace("rivals(A, B), between(1,", "rivals(A, B), between(2,"), course)
    assert (wrong.status, wrong.constraints) == ("wrong", ["rivalsApart"])


def test_what_cannot_be_decided_is_unknown_and_a_loop_is_wrong(recycling, check):
    endless = "n(X) :- between(1, inf, X)."
    assert check("n(X) :- dif(X, 1).", "n(X) :- dif(X, 2).", "n(X)").status == "unknown"
    assert check("n(K, X) :- n(K, X).", "n(K, K).", "n(K, X)", 5).fault == "no end"
    assert check(endless, endless, "n(X)", timeout=0.5).status == "unknown"


def test_a_class_gets_a_row_for_each_student_in_natural_order(write, tmp_path):
    right = "twice(K, X) :- X is 2 * K."
    write("class/s10.pl", right + " twice(K, X) :- X is K + K.")
    write("class/s2/main.pl", ":- consult(helper).\ntwice(K, X) :- double(K, X).")
    write("class/s2/helper.pl", "double(K, X) :- X is K * K.")
    write("class/s3.pl", "twice(K, X) :- double(K, X).")
    write("class/=s1.pl", "twice(K X).")
    options = "--against", write("class/spec.pl", right), "--goal", "twice(K, X)", "--size", "0..3"
    done = run_hybrid(
        "check", "class", *options, "--csv", "marks.csv", "--json", cwd=tmp_path, status=1
    )
    rows = list(csv.DictReader((tmp_path / "marks.csv").read_text().splitlines()))
    assert [(row["program"], row["fault"], row["size"]) for row in rows] == [
        ("class/=s1.pl", "does not load", ""),
        ("class/s2/main.pl", "an answer that is not allowed", "1"),
        ("class/s3.pl", "an exception", "0"),
        ("class/s10.pl", "", ""),
    ]
    last = json.loads(done.stdout)["checks"][-1]
    assert "K = 0..3" in last["covered"] and "found many times" in last["remarks"][0]


def test_a_fault_of_the_reference_is_nobodys_mark(recycling, check):
    with pytest.raises(hybrid.InputError, match=r"spec\.pl.*with K = 0, the reference raises"):
        check("half(_, 0).", "half(K, X) :- X is 1 / K.", "half(K, X)", [0])


def test_a_reference_whose_loading_was_cut_short_is_loaded_again(write, monkeypatch):
    def too_late(*_):
        raise hybrid.OutOfTime("the time ran out")

    file, nearly_spent = write("spec.pl", "twice(K, X) :- X is 2 * K."), Deadline(4 * PATIENCE)
    nearly_spent._start -= 3 * PATIENCE
    with contextlib.closing(set_exercise(file, "twice(K, X)", [1], ())) as exercise:
        with monkeypatch.context() as patch:
            patch.setattr(Subject, "pose", too_late)
            exercise.examine(read_program(file), first := ProgramCheck(file), nearly_spent)
        assert (first.status, examined(exercise, file, PATIENCE).status) == ("unknown", "correct")


def test_another_problem_without_a_reference_is_not_called_wrong():
    check = hybrid.check_backend(QUEENS / "generate.pl")
    assert check.status == "unknown" and "group/2" in check.finding and "--against" in check.finding


def test_copies_of_one_file_never_see_each_other(write):
    text = "group(_, G) :- missing(G)."
    checks = [hybrid.check_backend(write(name, text)) for name in ("ann.pl", "bob.pl")]
    assert "bob.pl" in repr(checks[1]) and "ann.pl" not in repr(checks[1])
