"""Programs that are written for the swipl command."""

import json
import os
import pty
import shutil
import subprocess

from support import DATA, HYBRID, ROOT, run_hybrid

import hybrid
from hybrid.engines.swipl import find_swipl

HALTING = """
:- use_module(library(clpfd)).
:- repeat, catch((writeln(first), halt(1)), _, writeln(caught)), fail.
:- with_output_to(string(_), halt), writeln(unreached).
:- initialization(main).
main :- most(X), writeln(X), halt.
most(X) :- X in 1..3, labeling([max(X)], [X]).
"""


def write(folder, text, name="program.pl"):
    (folder / name).write_text(text)
    return folder / name


def solve(*arguments, **options):
    return run_hybrid("solve", "--backend", "prolog", *arguments, **{"input": "", **options})


def test_a_script_prints_and_exits_as_under_swipl(tmp_path):
    text = """
        :- initialization(main, main).
        :- at_halt(writeln(bye)).
        main(Argv) :-
            read(Term), get_char(_), read_line_to_string(user_input, Line), read(End),
            print([Argv, Term, Line, End]), nl, told, shell('echo hello'), writeln(after),
            tell('left-open'), write(kept), set_output(user_output),
            catch(halt(4), _, writeln(caught)).
    """
    file, given = write(tmp_path, text), {"input": "f(1).\na line\n", "cwd": tmp_path}
    ours = solve(file, "--", "-x", "in.txt", status=4, **given)
    assert (tmp_path / "left-open").read_text() == "kept"
    command = [find_swipl(), "-f", "none", file, "--", "-x", "in.txt"]
    theirs = subprocess.run(command, capture_output=True, text=True, timeout=60, **given)
    assert (ours.stdout, 4) == (theirs.stdout.replace("|: ", ""), theirs.returncode)


def test_main_runs_when_nothing_else_does_and_its_failure_is_the_status(tmp_path):
    assert solve(write(tmp_path, "main :- writeln(ran), fail."), status=1).stdout == "ran\n"


def test_a_scripts_own_time_limit_is_an_error_and_no_timeout(tmp_path):
    file = write(tmp_path, "main :- call_with_time_limit(0.01, (repeat, fail)).")
    assert "own time limit" in solve(file, status=2).stderr


def test_initialization_sees_the_consulted_files(tmp_path):
    file = write(tmp_path, ":- initialization(go).\ngo :- fact(X), print(X).\nmain :- print(no).")
    assert solve(file, "--consult", write(tmp_path, "fact(7).", "facts.pl")).stdout == "7"


def test_a_goal_excuses_directives_that_halt(tmp_path):
    lines = solve(write(tmp_path, HALTING), "--", "?- most(X).").stdout.splitlines()
    assert lines[:4] == ["first", "3", "X = 3", "optimal: 1 answer, objective 3"]


def test_a_goal_that_halts_still_gives_json(tmp_path):
    goal = "read(N), shell('echo aside'), member(X, [1, 2]), (X = 2 -> halt(N) ; true)"
    done = solve(write(tmp_path, ""), goal, "--all", "--json", input="5.\n", status=5)
    result = json.loads(done.stdout)
    assert (result["status"], result["exit_status"]) == ("halted", 5)
    assert result["answers"] == [{"N": 5, "X": 1}]


def test_a_question_shows_before_the_terminal_is_read(tmp_path):
    file = write(tmp_path, "main :- write('n? '), read(N), M is 2*N, print(M).")
    keyboard, terminal = pty.openpty()
    command = [*HYBRID, "solve", file, "--backend", "prolog", "--timeout", "60"]
    with subprocess.Popen(command, stdin=terminal, stdout=subprocess.PIPE) as process:
        assert process.stdout.read(3) == b"n? "
        os.write(keyboard, b"21.\n")
        assert process.stdout.read() == b"42"
    os.close(keyboard)
    os.close(terminal)


def test_a_comparison_takes_halt_for_the_end_of_a_run(tmp_path):
    file = write(tmp_path, HALTING)
    [asked] = hybrid.compare(program=file, goal="main", backends="prolog", timeout=60).runs
    assert asked.status == "found"
    [script] = hybrid.compare(program=write(tmp_path, "main :- halt(3)."), backends="prolog").runs
    assert (script.status, script.note) == ("failed", "the program halted with status 3")


def test_the_class_keeps_its_output_and_reads_no_input(tmp_path, capsys):
    goal = """write(a), told, write(b), close(user_output),
              open(File, write, _S), set_output(_S), close(_S), write(c), read(X)"""
    with hybrid.Prolog() as prolog:
        assert prolog.once(goal, File=str(tmp_path / "out")) == {"X": "end_of_file"}
    assert capsys.readouterr().out.startswith("abc")


def test_another_copy_of_our_modules_can_be_consulted(tmp_path):
    clone = shutil.copytree(ROOT / "prolog", tmp_path / "prolog")
    with hybrid.Prolog(DATA / "friends.pl") as prolog:
        expected = prolog.all("generate_and_test(5, G)")
        for name in "interleaved", "generate_and_test":
            prolog.consult(clone / f"{name}.pl")
            assert prolog.all(f"{name}(5, G)") == expected


def test_plain_swipl_reaches_sat_or_says_what_to_run():
    files = [ROOT / "prolog/labeling/sat_labeling.pl"]
    goals = ["-g", "use_module(library(clpfd))", "-g", "X in 1..3, X #> 2, Y in 1..2"]
    goals[-1] += ", sat_labeling([max(Y)], [X, Y]), print(X-Y)"
    command = [find_swipl(), "-f", "none", *goals, "-t", "halt", *files]
    done = subprocess.run(command, capture_output=True, text=True, input="", timeout=60)
    assert done.stdout == "3-2" or "run: hybrid solve" in done.stderr
