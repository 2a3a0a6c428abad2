"""`hybrid query`, with a goal and as a top level."""

import contextlib
import json
import os
import pty
import re
import select
import subprocess
import sys

import pytest
from processes import PATIENCE, eventually, has_loaded, let_work, started, state
from support import HYBRID, ROOT, run_hybrid

FRIENDS = "data/friends.pl"
DENSE_GRAPH = (
    "forall(between(1, 400, U), (findall(F, (between(1, 400, F), maybe(0.95)), L), "
    "assertz(friends(U, L)))).\r"
)


@pytest.fixture
def program(tmp_path):
    (tmp_path / "mine.pl").write_text(":- use_module(library(clpfd)).\n:- op(700, xfx, likes).\n")
    return tmp_path / "mine.pl"


def test_answers_print_as_at_a_top_level_and_in_order_with_the_goals_output(program):
    goal = """
        X #> 3, X #< 9 ; X = (a likes "b"), Y = (1+2*3 :- [a|_]) ; writeln(here), undefined
        ; X = Y ; X = f(Y, _Z, _Z) ; X = 1, undefined ; true
    """
    assert run_hybrid("query", FRIENDS, goal, "--consult", program).stdout.splitlines() == [
        "X in 4..8",
        'X = (a likes "b"), Y = (1+2*3:-[a|_])',
        "here",
        "undefined",
        "X = Y",
        "X = f(Y, _A, _A)",
        "X = 1, undefined",
        "true",
    ]
    assert run_hybrid("query", FRIENDS, "fail").stdout == "false\n"


def test_json_has_the_conditions_and_what_was_found_before_an_error(program):
    goal = "between(1, 5000, X) ; X #> 3, write(noise), undefined ; throw(oops)"
    done = run_hybrid("query", FRIENDS, goal, "--consult", program, "--json", status=2)
    found = json.loads(done.stdout)
    *numbers, last = found["answers"]
    assert numbers == [{"X": x} for x in range(1, 5001)]
    assert last == {"X": {"name": "X"}, "constraints": ["X in 4..sup"], "undefined": True}
    assert (found["count"], found["status"]) == (5001, "unknown")


def test_answers_show_while_the_search_goes_on():
    command = [*HYBRID, "query", FRIENDS, "sleep(0.1), member(X, [1, 2]) ; sleep(100)"]
    with started(command, stdout=subprocess.PIPE, text=True, cwd=ROOT) as process:
        lines = [process.stdout.readline(), process.stdout.readline()]
        process.kill()
    assert lines == ["X = 1\n", "X = 2\n"]
    assert process.returncode < 0


@contextlib.contextmanager
def terminal(*args):
    """A function that types into the command, and then waits for a pattern on its screen."""
    ours, theirs = pty.openpty()
    login = "import os, sys; os.login_tty(0); os.execv(sys.argv[1], sys.argv[1:])"
    command = [sys.executable, "-c", login, *HYBRID, *map(str, args)]
    environment = {**os.environ, "TERM": "vt100"}

    def expect(keys, pattern):
        os.write(ours, keys.encode())
        screen = ""
        while not re.search(pattern, re.sub(r"\x1b\[[0-9;?]*\w", "", screen), re.DOTALL):
            assert select.select([ours], [], [], PATIENCE)[0], screen
            screen += os.read(ours, 4096).decode(errors="replace")
        # After a prompt, a key that comes before the command waits for it can be missed.
        if pattern.endswith("$"):
            eventually(lambda: state(process.pid) not in "RD")
        return screen

    try:
        with started(command, stdin=theirs, cwd=ROOT, env=environment) as process:
            yield expect, process
    finally:
        os.close(ours)
        os.close(theirs)


def test_the_top_level_through_a_terminal(program):
    arguments = ["query", "data/club.csv", "--consult", program]
    with terminal(*arguments) as (expect, process):
        expect("", r"\?- $")
        expect("X #> 3.\r", r"X in 4\.\.sup\..*\?- $")
        expect("is 6*7.\x01X \r", r"X = 42\..*\?- $")  # Ctrl-A goes to the start of the line.
        expect("\x1b[A\r", r"X = 42\..*\?- $")  # The up arrow recalls it.
        expect("max_cl\t(_G),\r", r"\|    $")
        expect("length(_G, N).\r", r"N = \d.*\?- $")
        expect("oops oops.\r", r"Syntax error.*\?- $")
        expect("abandoned", "abandoned$")
        expect("\x03", r"\n\?- $")
        expect("writeln(go), repeat, fail.\r", r"\ngo\r")
        expect("\x03", r"Action.*\? $")
        expect("a", r"\?- $")
        expect(
            "length(L, 16), L ins 1..15, findall(I-J, (between(1, 16, I), between(I, 16, J), ", ""
        )
        expect(
            "I < J), Ps), maplist({L}/[I-J]>>(nth1(I, L, A), nth1(J, L, B), A #\\= B), Ps), ", ""
        )
        expect("writeln(go), sat_label(L).\r", r"\ngo\r")
        eventually(lambda: has_loaded(process.pid, "pysolvers"))
        let_work(process.pid, 0.5)  # Until the solver runs.
        expect("\x03", r"Action.*\? $")
        expect("a", r"\?- $")
        expect(DENSE_GRAPH, r"true\..*\?- $")
        expect("writeln(go), max_clique(_).\r", r"\ngo\r")
        let_work(process.pid, 1)  # Until the search is in Python's hands.
        if "Action" in expect("\x03", r"(Aborted.*\?- |Action.*\? )$"):
            expect("a", r"\?- $")
        expect("\x04", r"\n")
        assert process.wait(PATIENCE) == 0


def test_the_top_level_has_the_people_more_answers_and_the_tracer():
    with terminal("query", FRIENDS, "--people", "data/people.csv") as (expect, process):
        expect("", r"\?- $")
        expect("once(attribute(mo, city, City)).\r", r"City = 'Southby'\..*\?- $")
        expect("friend(lior, X), last([1], _), clique(1, [X]).\r", r"X = hana $")
        expect(";", r"X = kit\..*\?- $")
        expect("trace, interleaved(2, G).\r", r"Call: .*interleaved\(2, .*\? $")
        expect("s", r"Exit: .*interleaved\(2, \[ada, bram\]\) \? $")
        expect("n", r"G = \[ada, bram\] $")
        expect(".", r"\?- $")
        expect("halt(4).\r", r"\n")
        assert process.wait(PATIENCE) == 4


def test_a_piped_top_level_gives_more_answers_only_for_a_semicolon():
    queries = "between(1, 9, X).\n;\nsucc(3, Y).\nbetween(5, 9, Z).\nbetween(7, 9, W).\n"
    shown = run_hybrid("query", FRIENDS, input=queries).stdout
    assert re.findall(r"\w = \d", shown) == ["X = 1", "X = 2", "Y = 4", "Z = 5", "W = 7"]


def test_the_top_level_reads_a_pipe_and_refuses_what_it_cannot_use(tmp_path):
    assert "X = [hana, kit]" in run_hybrid("query", FRIENDS, input="friends(lior, X).\n").stdout
    assert "need a GOAL" in run_hybrid("query", FRIENDS, "--json", status=2).stderr
    (tmp_path / "bad.pl").write_text("fine.\nbad bad.\n")
    done = run_hybrid("query", FRIENDS, "--consult", tmp_path / "bad.pl", input="", status=2)
    assert "bad.pl, line 2: Syntax error" in done.stderr


def test_query_solve_and_compare_take_a_table_as_a_relation(tmp_path):
    table, program = tmp_path / "sizes.csv", tmp_path / "fits.pl"
    table.write_bytes("name;size\nZoë;3\nBo;5\n".encode("cp1252"))
    program.write_text("fits(K, Name) :- size(Name, Size), Size =< K.")
    facts = "--facts", f"size={table}"
    assert run_hybrid("query", FRIENDS, "size(N, 3)", *facts).stdout == "N = 'Zoë'\n"
    solved = run_hybrid("solve", program, "fits(4, N)", *facts, "--charset", "cp1252")
    assert "N = 'Zoë'" in solved.stdout
    sweep = "compare", "--program", program, "--goal", "fits(K, _)", "--backend", "prolog", *facts

    def run():
        compared = run_hybrid(*sweep, "--size", "2", "--json")
        return json.loads(compared.stdout)["runs"][0]

    before = run()
    table.write_text("name,size\nAl,2\n")
    after = run()
    assert (before["status"], after["status"]) == ("none", "found")
    assert before["fingerprint"] != after["fingerprint"]
