from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from itertools import islice
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from graphs import all_cliques
from hypothesis import given
from hypothesis import strategies as st
from processes import once_true
from support import DATA, with_enough_time

import hybrid
from hybrid import Term, Variable
from hybrid.query.terms import prolog_text


@pytest.fixture(scope="module")
def prolog():
    with hybrid.Prolog(DATA / "friends.pl", people=DATA / "people.csv") as prolog:
        yield prolog


def column(answers, name):
    return [answer[name] for answer in answers]


def test_clique_gives_each_group_once():
    graph = nx.gnp_random_graph(9, 0.6, seed=4)
    with hybrid.Prolog(graph) as prolog:
        for size in range(6):
            found = column(prolog.query("clique(K, Group)", K=size), "Group")
            assert found == [list(group) for group in all_cliques(graph) if len(group) == size]
        assert len(list(prolog.query("clique(_, _)"))) == len(all_cliques(graph)) - 1


def test_the_graph_and_the_people_can_be_asked_in_any_direction(prolog):
    assert prolog.once("friends(mo, Friends)") == {"Friends": []}
    assert column(prolog.query("friend(Who, lior)"), "Who") == ["hana", "kit"]
    assert prolog.once("clique(K, [kit, ada, juno])") == {"K": 3}
    assert prolog.once("clique(_, [ada, ada])") is None
    assert prolog.once("attribute(Who, hours, 9), attribute(Who, city, City).") == {
        "Who": "mo",
        "City": "Southby",
    }


text = st.text(st.characters(exclude_categories=["Cs"]), max_size=8)


@given(text)
def test_printed_text_reads_back_as_the_same_atom(prolog, value):
    assert prolog.once(f"X = {prolog_text(value)}") == {"X": value}


def test_values_are_data_never_goal_text(prolog):
    assert prolog.once("atom_length(Text, N)", Text="a'), halt, ('") == {"N": 13}
    assert prolog.once("Y is X + 1", X=np.int64(2)) == {"Y": 3}
    assert prolog.once("X is 1r3, Y = f(Z, Z, _)") == {
        "X": Fraction(1, 3),
        "Y": Term("f", Variable("_1"), Variable("_1"), Variable("_2")),
        "Z": Variable("_1"),
    }
    with pytest.raises(hybrid.InputError, match="no value for"):
        prolog.once("X = X", X=object())


def test_answers_are_lazy_limited_and_can_interleave(prolog):
    assert column(prolog.query("between(1, inf, N)", limit=3), "N") == [1, 2, 3]
    pairs = zip(
        prolog.query("between(1, inf, N)"), prolog.query("between(5, inf, N)"), strict=False
    )
    assert [(a["N"], b["N"]) for a, b in islice(pairs, 2)] == [(1, 5), (2, 6)]


def test_threads_can_share_one_prolog(prolog):
    def total(top):
        return sum(column(prolog.query("between(1, Top, N)", Top=top), "N"))

    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(total, range(30))) == [n * (n + 1) // 2 for n in range(30)]


def test_a_time_limit_holds_against_a_catch_all_and_keeps_what_was_consulted():
    with hybrid.Prolog([(1, 2)]) as prolog:
        prolog.consult(text="stubborn :- catch((repeat, fail), _, stubborn).")
        other = prolog.query("between(1, 3, N)")
        next(other)

        def complaint(seconds):
            with pytest.raises(hybrid.OutOfTime) as stop:
                prolog.once("stubborn", timeout=seconds)
            return str(stop.value)

        assert "restarts" in with_enough_time(complaint, 0.2, lambda text: "restarts" in text)
        with pytest.raises(hybrid.EngineError, match="restarted"):
            next(other)
        assert prolog.once("current_predicate(stubborn/0), friend(1, X)") == {"X": 2}


def test_instances_are_apart_and_closing_one_ends_its_process(prolog):
    with hybrid.Prolog([("x", "y")]) as other:
        other.once("assertz(secret(1))")
        pid = other.once("current_prolog_flag(pid, Pid)")["Pid"]
        assert prolog.once("friend(x, _) ; current_predicate(secret/1)") is None
    assert not Path(f"/proc/{pid}").exists()
    with pytest.raises(hybrid.EngineError, match="closed"):
        other.once("true")


def test_closing_from_another_thread_ends_a_running_query(tmp_path):
    prolog, begun = hybrid.Prolog(), tmp_path / "begun"
    with once_true(begun.exists, prolog.close), pytest.raises(hybrid.EngineError):
        prolog.once("make_directory(Begun), repeat, fail", Begun=str(begun))


def test_errors_in_a_file_name_the_line_and_leave_nothing_loaded(prolog, tmp_path):
    (tmp_path / "bad.pl").write_text("early(1).\n\nlate(1 :- .\n")
    with pytest.raises(hybrid.PrologError, match=r"bad\.pl, line 3: Syntax error"):
        prolog.consult(tmp_path / "bad.pl")
    assert prolog.once("catch(early(_), _, fail)") is None
    (tmp_path / "typo.pl").write_text("fine.\npopular(U) :-\n    freind(U, _).\n")
    prolog.consult(tmp_path / "typo.pl")
    with pytest.raises(hybrid.PrologError, match=r"typo\.pl, line 2: Unknown procedure: freind/2"):
        prolog.once("popular(_)")
    with pytest.warns(hybrid.HybridWarning, match="line 1: Singleton"):
        prolog.consult(text="lonely(X).")


@pytest.mark.parametrize(
    ("goal", "error", "message"),
    [
        ("halt", hybrid.PrologError, "halt"),
        ("halt(3)", hybrid.PrologError, "halt"),
        ("foo(", hybrid.PrologError, "Syntax error"),
        ("true. fail.", hybrid.PrologError, "one goal expected"),
        ("X is foo + 1", hybrid.PrologError, "foo/0"),
        ("true, 1", hybrid.PrologError, "found `true,1'"),
        ("Goal", hybrid.PrologError, "^Arguments are not"),
        ("throw(oops)", hybrid.PrologError, "oops"),
        ("throw(error(_, _))", hybrid.PrologError, "Uncaught exception"),
        ("X = f(X)", hybrid.LimitError, "cyclic"),
        ("length(_, 50000000)", hybrid.LimitError, "memory"),
    ],
)
def test_a_goal_that_goes_wrong_raises_and_prolog_lives_on(prolog, goal, error, message):
    with pytest.raises(error, match=message):
        prolog.once(goal)
    assert prolog.once("true") == {}


@pytest.mark.parametrize("timeout", [None, 60])
def test_filling_the_stack_bit_by_bit_is_a_limit_error(prolog, timeout):
    before = prolog.once("current_prolog_flag(stack_limit, Bytes)")
    prolog.consult(text=":- set_prolog_flag(stack_limit, 10 000 000).")
    for goal in ("numlist(1, 1000000000, _)", "between(1, inf, X)"):
        with pytest.raises(hybrid.LimitError, match="memory"):
            prolog.all(goal, timeout=timeout)
    prolog.consult(text=f":- set_prolog_flag(stack_limit, {before['Bytes']}).")


def test_halt_in_a_file_does_not_end_python(prolog):
    with pytest.raises(hybrid.PrologError, match="line 2"):
        prolog.consult(text="a.\n:- halt.")


def test_printed_output_reaches_pythons_streams(prolog, capsys):
    prolog.once("write(héllo), format(user_error, 'oh~n', [])")
    assert capsys.readouterr() == ("héllo", "oh\n")


def test_integers_of_any_size_cross(prolog):
    assert prolog.once("X is 2**20000") == {"X": 2**20000}


def test_trace_shows_the_users_goal(prolog, capsys):
    assert prolog.once("trace, friend(lior, X)") == {"X": "hana"}
    shown = capsys.readouterr().err
    assert "friend(lior, hana)" in shown
    assert prolog.once("trace, friend(lior, mo)") is None
    assert "hybrid_queries" not in shown + capsys.readouterr().err


def test_a_query_that_ends_at_its_limit_runs_its_cleanup(prolog, tmp_path):
    goal = (
        "setup_call_cleanup(open(File, write, _S), (member(_X, [a, b]), write(_S, _X)), close(_S))"
    )
    prolog.once(goal, File=str(tmp_path / "out"))
    assert (tmp_path / "out").read_text() == "a"


def test_a_large_graph_answers_as_a_small_one_does():
    graph = hybrid.generate("uniform", 1600, density=0.8)
    assert graph.edge_count > 1_000_000
    with hybrid.Prolog(graph) as prolog:
        assert prolog.once("friends(1600, Friends)") == {"Friends": sorted(graph.friends(1600))}
        assert prolog.once("friends(0, _)") is None
        assert prolog.once("aggregate_all(count, friend(_, _), N)") == {"N": 2 * graph.edge_count}
        group = prolog.once("clique(6, Group)")["Group"]
        assert all(graph.are_friends(a, b) for a in group for b in group if a != b)
        assert prolog.once("retractall(friends(1, _)), retract(friends(2, _)), friends(U, _)") == {
            "U": 3
        }
        assert prolog.once("aggregate_all(count, friends(_, _), N)") == {"N": 1598}


def test_the_table_is_there_after_a_restart():
    with hybrid.Prolog([(1, 2)], people={1: {"role": "cook"}}) as prolog:
        with pytest.raises(hybrid.EngineError):
            prolog.once("current_prolog_flag(pid, _Pid), process_kill(_Pid, kill), repeat, fail")
        assert prolog.all("attribute(U, role, R)") == [{"U": 1, "R": "cook"}]
