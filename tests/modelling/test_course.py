import json
from pathlib import Path

import pytest
from support import DATA, call_hybrid

import hybrid
from hybrid.logic import solve_sat

# The least vertex cover of a ring of 41 has 21. By subsets, the bound would take 10^11 clauses.
COVER = """
node(N) :- between(1, 41, N).
satVariable(in-N) :- node(N).
writeClauses(infinite) :- !, writeClauses(41).
writeClauses(K) :- covered(), few(K), true, !.
writeClauses(_) :- told, write('failed'), halt.
covered :- node(A), B is A mod 41 + 1, writeClause([in-A, in-B]), fail.
covered.
few(K) :- findall(in-N, node(N), All), atMost(K, All).
costOfThisSolution(M, Cost) :- length(M, Cost).
size(M, Cost) :- length(M, Cost).
displaySol(M) :- length(M, N), format("chose ~d~n", [N]).
"""
SHOW = "displaySol(M) :- msort(M, Sorted), print(Sorted).\n"


def library(first="infinite", cost="costOfThisSolution", step="- 1", sign="-", spare="1"):
    text = (Path(__file__).parent / "course_library.pl").read_text()
    words = {"FIRST": first, "COST": cost, "STEP": step, "NOT": sign, "SPARE": spare}
    for word, replacement in words.items():
        text = text.replace(word, replacement)
    return text


@pytest.fixture
def solve(tmp_path):
    def run(text, *args, status=0):
        (tmp_path / "work.pl").write_text(text)
        return call_hybrid("solve", "work.pl", *args, status=status, cwd=tmp_path)

    return run


def test_the_sample_needs_no_library():
    done = call_hybrid("solve", DATA / "encodings/course.pl", "--json")
    assert json.loads(done.stdout).items() >= {"status": "optimal", "objective": 3}.items()
    assert done.stderr.count("table") == 5


def test_an_optimum_is_shown_once_and_no_file_is_left(solve, tmp_path):
    done = solve(":- initialization(main).\n" + COVER + library())
    assert done.stdout.startswith("chose 21\noptimal: 1 answer, objective 21\n")
    assert not done.stderr and [file.name for file in tmp_path.iterdir()] == ["work.pl"]


@pytest.mark.parametrize(
    "rest", ["", ":- initialization(main).\n" + library()], ids=["bare", "main"]
)
def test_a_course_file_may_be_a_module(solve, rest):
    head = ":- module(ring, [op(200, xfx, at)]).\n"
    done = solve(head + COVER.replace("in-", "in at ") + rest)
    assert done.stdout.startswith("chose 21\noptimal: 1 answer, objective 21\n")
    assert not done.stderr


def test_what_a_course_file_imports_is_not_supplied_again(solve, tmp_path):
    text = ":- use_module(own).\nwriteClauses :- negate(a, Not), writeClause([Not]).\n" + SHOW
    (tmp_path / "own.pl").write_text(":- module(own, [negate/2]).  negate(a, b).")
    assert solve(text).stdout.startswith("[b]\nfound")
    (tmp_path / "own.pl").write_text(":- module(own, [writeClause/1]).  writeClause(_).")
    assert "writeClause/1 comes from another module" in solve(text, status=2).stderr


def test_an_older_file_with_its_input_as_an_argument(solve, tmp_path):
    (tmp_path / "input.pl").write_text("node(N) :- between(1, 41, N).")
    text = COVER.replace("node(N) :- between(1, 41, N).", "") + library("41", "size", sign="\\+")
    start = "main :- current_prolog_flag(os_argv, [_, File]), consult(File),"
    done = solve(text.replace("main :-", start) + ":- main.", "--", "input.pl")
    assert done.stdout.startswith("chose 21\noptimal: 1 answer, objective 21\n")


def test_what_the_tooling_hides_is_reported(solve):
    text = """writeClauses :- fine, empty, bare, beyond, signed.
        fine :- exactly(1, [and([a])]).
        empty :- member(X, []), writeClause([X]), fail.
        empty.
        bare :- writeClause(-and([a])), fail.
        bare :- writeClause([b]).
        beyond :- atLeast(3, [c]).
        signed :- writeClause([-b-1]).
    """
    done = solve(text + SHOW + library("plain"))
    assert done.stdout.startswith("[b,and([a]),-b-1]\nfound")
    for remark in [
        "line 3: empty/0: it makes no clause",
        "line 5: bare/0: the clause -and([a]) is not a list",
        "line 7: beyond/0: at_least(3,[c]) cannot hold",
        "line 8: signed/0: -b-1 is a variable of its own",
    ]:
        assert f"work.pl, {remark}" in done.stderr


def test_a_negative_number_negates_unless_the_library_says_otherwise(solve):
    text = "writeClauses :- writeClause([1]), writeClause([-1]), writeClause([[a, b]]).\n" + SHOW
    assert solve(text).stdout.startswith("none")
    done = solve(text + library("plain"))
    assert done.stdout.startswith("[-1,1,[a,b]]\nfound")
    assert "-1 is a variable of its own" in done.stderr
    assert "the list [a,b] is taken for one variable" in done.stderr


def test_an_undeclared_variable_is_an_error(solve):
    text = "satVariable(a).\nwriteClauses :- typo.\ntypo :- writeOneClause([a, \\+ aa]).\n"
    error = solve(text + SHOW, status=2).stderr
    assert "work.pl, line 3: typo/0: the variable aa is undeclared" in error


def test_no_solution_names_the_predicates_in_conflict(solve, tmp_path):
    text = """writeClauses :- both, idle, either, neither.
        both :- expressAnd(c, [a, b]), writeClause([c]).
        idle :- writeClause([a, z]).
        either :- expressOr(d, [a, b]).
        neither :- writeClause([-d]).
    """
    done = solve(text + SHOW, "--dimacs", "out.cnf")
    assert done.stdout.startswith("none: 0 answers\nconflict: both, either, neither\n")
    assert "c z is literal " in (tmp_path / "out.cnf").read_text()
    assert solve_sat(tmp_path / "out.cnf").status == "unsat"


def test_an_edited_library_keeps_its_meaning(solve):
    text = "writeClauses :- atMost(1, [a, b]), writeClause([a]), writeClause([b]).\n"
    assert solve(text + SHOW + library("plain", spare="2")).stdout.startswith("[a,b]\nfound")


def test_a_bound_that_does_not_bind_proves_no_optimum(solve):
    done = solve(COVER.replace("atMost(K, All)", "atMost(K + 41, All)"))
    assert "\nfound: 1 answer\n" in done.stdout
    assert "no optimum is proven" in done.stderr and "few/1: it makes no clause" in done.stderr


def test_another_search_is_not_taken_for_the_usual_one(solve):
    text = COVER.replace("41", "5") + library(step="- 2")
    collecting = "main :- garbage_collect_clauses, garbage_collect_atoms,"
    error = solve(text.replace("main :-", collecting), status=2).stderr
    assert "does not lower the bound" in error and "cannot run '/no/such/folder/kissat" in error


def test_a_lookalike_runs_its_own_main(solve):
    done = solve("writeClauses :- write(mine).\n" + SHOW + ":- initialization(main, main).\n"
                 "main :- writeClauses.")  # fmt: skip
    assert done.stdout == "mine" and "halted" in done.stderr


def test_a_lookalike_that_lacks_a_predicate_is_not_said_to_have_no_solution(solve):
    text = """writeClauses :- atMost(1, [a, b]), var2num(a, _).
        var2num(_, 1).
        main :- garbage_collect_atoms, writeClauses, shell(picosat, _), symbolicModel(_).
    """
    assert "atMost/2" in solve(text + SHOW, status=2).stderr


def test_a_bound_may_be_kept_in_a_fact_by_a_start_that_is_not_main(solve):
    text = """:- dynamic bound/1.
        :- initialization(go(42)).
        go(K) :- retractall(bound(_)), assertz(bound(K)), writeClauses(K),
            shell(picosat, Code), ( Code == 10 -> symbolicModel(M),
            costOfThisSolution(M, Cost), Next is Cost - 1, go(Next) ; true ).
        few :- bound(K), few(K).
    """
    done = solve(text + COVER.replace("covered(), few(K)", "K > 0, covered, few"))
    assert not done.stderr
    assert done.stdout.startswith("chose 21\noptimal: 1 answer, objective 21\n")


def test_what_is_missing_is_named(solve):
    error = solve(COVER.replace("costOfThisSolution", "price"), status=2).stderr
    assert "no costOfThisSolution/2" in error


def test_a_course_file_is_an_encoding():
    with hybrid.Prolog() as prolog:
        prolog.consult(DATA / "encodings/course.pl")
        prolog.once("use_module(File)", File=str(DATA.parent / "prolog/course/course"))
        assert prolog.once("course_goal([], writeClauses(Bound))") == {"Bound": "infinite"}
        assert len(prolog.all("sat_model(course_encoding(writeClauses(3)), _)")) == 30
        answer = prolog.once("sat_conflict(course_encoding(writeClauses(2)), Names)")
        assert answer == {"Names": ["everyoneSits", "rivalsApart"]}
