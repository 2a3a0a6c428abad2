import pytest

import hybrid


def test_errors_suggest_their_cure():
    with hybrid.Prolog() as prolog:

        def message(call, *arguments, **options):
            with pytest.raises(hybrid.PrologError) as caught:
                call(*arguments, **options)
            return str(caught.value)

        for goal in "X #= 1", "[X] ins 1..3", "X in 1..3", "X #\\= 1":
            text = f"a.\np(X) :-\n    {goal}."
            assert "use_module(library(clpfd))" in message(prolog.consult, text=text)
        assert "clpfd" not in message(prolog.consult, text="p(X) :- X =.. a b.")
        prolog.consult(text=":- use_module(library(clpfd)).\ncolour(1, 2).")
        assert "clpfd" not in message(prolog.consult, text="p(X) :- X #= a b.")
        for goal in "colour(_)", "color(_, _)":
            assert message(prolog.once, goal).endswith("; did you mean colour/2?")
        assert message(prolog.once, "unheard_of") == "Unknown procedure: unheard_of/0"
        for goal in "_ #= 1.5 * _", "_ in 0.5..2":
            assert message(prolog.once, goal).endswith("; CLP(FD) takes integers only")


def test_a_program_given_as_the_graph_is_pointed_to_consult(tmp_path):
    file, advice = tmp_path / "program.pl", r"is a graph.*\.consult\(file\)"
    file.write_text("path(X, Y) :- edge(X, Y).\n")
    with pytest.raises(hybrid.InputError, match="line 1: .*" + advice):
        hybrid.Prolog(file)
    file.write_text("edge(a, b).\nedge(b, c).\npath(X, Y) :- edge(X, Y).\n")
    with pytest.warns(hybrid.HybridWarning, match="skipped 1 clause.*consult it"):
        hybrid.Prolog(file).close()
