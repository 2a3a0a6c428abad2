"""A user's own program, encoding or function, as the backend of one call."""

import functools
import itertools
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import pytest
from backend_programs import ENCODING, GENERATE, INTERLEAVE, SEARCH, write
from graphs import clique_number, is_clique
from pysat.formula import CNF
from pysat.solvers import Solver
from support import DATA

import hybrid
from hybrid.clique.backends.user.answers import fault_in
from hybrid.clique.encode import dimacs_lines
from hybrid.engines import workers
from hybrid.graph import csr_of
from hybrid.programs.fingerprint import file_fingerprint, function_fingerprint

GROW = DATA / "backends/grow.pl"


def first_of(cliques, k):
    return next((clique[:k] for clique in cliques if len(clique) >= k), None)


def by_networkx(graph, k):
    return first_of(nx.find_cliques(graph.to_networkx()), k)


@hybrid.sat_backend
def absent(cnf, graph, k):
    """Its variables say who is left out."""
    out = {user: cnf.new_variable() for user in graph.users}
    cnf.extend([out[a], out[b]] for a, b in nx.non_edges(graph.to_networkx()))
    hybrid.encodings.exactly(cnf, list(out.values()), len(graph) - k)
    return {user: -variable for user, variable in out.items()}


@pytest.mark.parametrize("backend", [GROW, absent, hybrid.python_backend(by_networkx)], ids=str)
def test_each_kind_agrees_with_networkx_whole_and_shrunk(backend):
    for seed in range(8):
        names = ["a'). halt", "X", 7, "7", (1, 2), 0.5, *range(10, 16)]
        graph = nx.relabel_nodes(nx.gnp_random_graph(12, 0.55, seed=seed), dict(enumerate(names)))
        how, largest = {"backend": backend, "shrink": seed % 2 == 1}, clique_number(graph)
        best, found = hybrid.max_clique(graph, **how), hybrid.find_clique(graph, largest, **how)
        assert (best.status, best.size, found.size) == ("optimal", largest, largest)
        assert is_clique(graph, best.members) and is_clique(graph, found.members)
        assert hybrid.find_clique(graph, largest + 1, **how).status == "none"
        assert "X" in hybrid.max_clique(graph, include=["X"], **how).members


def test_an_encoding_gets_the_solver_the_counts_and_a_formula_to_write():
    graph = nx.petersen_graph()
    result = hybrid.find_clique(graph, 3, backend=absent, solver="glucose")
    assert (result.status, result.backend, result.settled_by) == ("none", "absent", "sat")
    text = "".join(dimacs_lines(csr_of(hybrid.as_graph(graph)), 3, absent, None, False))
    clauses = CNF(from_string=text).clauses
    assert (len(clauses), result.stats["conflicts"] > 0) == (result.stats["clauses"], True)
    assert not Solver(bootstrap_with=clauses).solve()
    with pytest.raises(hybrid.InputError, match="no SAT encoding"):
        dimacs_lines(csr_of(hybrid.as_graph(graph)), 3, GROW, None, False)


def test_programs_keep_apart_from_each_other_from_demonstrations_and_from_earlier_graphs(tmp_path):
    header = ":- module(m, []).\n:- table pick/3.\nfriends(x, [y]).\nfriends(y, [x]).\n"
    once = ":- dynamic asked/0.\nsearch(K, G) :- \\+ asked, assertz(asked), group(K, G)."
    modular = write(tmp_path, header + GENERATE + once, name="a") + ":search"
    script = ":- initialization((group(1, _), halt)).\n:- halt(0).\nfriends(z, []).\n"
    plain = write(tmp_path, script + INTERLEAVE, name="b")
    for graph in (nx.complete_graph(3), nx.complete_graph("pqr")):
        for backend in (modular, plain):
            assert hybrid.find_clique(graph, 3, backend=backend).members == list(graph)


def test_inferences_are_those_of_the_search_alone_in_a_fresh_worker_too():
    graph = hybrid.read_graph(DATA / "friends.pl")
    for backend in ("interleaved", GROW):
        workers.shut_down()
        cold = hybrid.find_clique(graph, 6, backend=backend).stats
        (warm,) = hybrid.compare(graph, backend, sizes=6).runs
        assert cold["inferences"] == warm.inferences < 1500


@pytest.mark.parametrize(
    ("answer", "reason"),
    [
        ([0, 1, 2], "not a clique: .* 0 and 2 are not friends"),
        ([0, 1], "wrong size: .* 2 users, not 3"),
        ([0, 1, 1], "not a group: .* 1 in it more than once"),
        ([0, 1, [2]], r"not a group: .* no user \[2\]"),
        ("True", "not a group: it gave True, which is not a list"),
    ],
)
def test_what_is_wrong_with_an_answer_is_said_in_words(answer, reason):
    assert re.match(reason, str(fault_in(csr_of(hybrid.as_graph(nx.path_graph(4))), 3, answer)))


@pytest.mark.parametrize(
    ("program", "change", "message"),
    [
        (GENERATE, ("mutual(Group).", "mutal(Group)."), r"mine.pl, line 2: .*mutal/1"),
        (SEARCH, ("return group", "return 1 / 0"), r"mine.py, line 7: ZeroDivisionError"),
        (SEARCH, ("k):\n    for", "k)\n    for"), r"mine.py, line 4: SyntaxError"),
        (ENCODING, ("def encode(cnf, graph, k)", "def encode(k)"), r"must take \(graph, k\) or"),
    ],
    ids=["unknown", "raises", "syntax", "parameters"],
)
def test_an_error_names_the_users_file_and_line(program, change, message, tmp_path):
    with pytest.raises(hybrid.InputError, match=message):
        hybrid.max_clique(nx.path_graph(3), backend=write(tmp_path, program, change))


def test_whatever_a_function_returns_is_read_as_it_was_meant():
    def search(graph, k):
        return {4: [], 5: False, 6: {0, 1, 2}, 7: itertools.count(), 8: None}[len(graph)]

    def ask(count, size=3):
        return hybrid.find_clique(nx.complete_graph(count), size, backend=search)

    assert [ask(count).status for count in (4, 5, 6)] == ["none", "none", "found"]
    with pytest.raises(hybrid.EngineError, match="there is no user 7"):
        ask(7)
    with pytest.raises(hybrid.EngineError, match=r"no group of 2, but \[0, 1\] is one"):
        ask(8, 2)


def test_a_program_that_yields_nothing_has_not_proved_that_the_optimum_is_0(tmp_path):
    with pytest.raises(hybrid.EngineError, match="a missed group"):
        hybrid.max_clique([(1, 2)], backend=write(tmp_path, GENERATE, ("(K1, Us", "(K, Us")))


def test_an_error_in_a_function_names_the_file_that_it_came_from():
    with pytest.raises(hybrid.InputError, match=r"^test_user_backends.py, line \d+: literal 1 "):
        hybrid.max_clique([(1, 2)], backend=lambda cnf, graph, k: cnf.add([1]))


def test_a_script_that_names_itself_is_told_to_guard_the_call(tmp_path):
    call = "\nimport hybrid\nhybrid.max_clique([(1, 2)], backend=__file__ + ':search')"
    script = write(tmp_path, SEARCH, ("return group", "return group" + call))
    with pytest.raises(hybrid.InputError, match="__main__"):
        hybrid.max_clique([(1, 2)], backend=script)


def test_what_a_function_imports_is_loaded_before_it_is_timed():
    def search(graph, k):
        ready = "xml.dom.minidom" in sys.modules
        from xml.dom import minidom

        return graph.users[:k] if ready and minidom else None

    assert hybrid.find_clique([(1, 2)], 2, backend=search)


def test_a_function_that_cannot_be_sent_is_named():
    with ThreadPoolExecutor() as pool, pytest.raises(hybrid.InputError, match="cannot be sent"):
        hybrid.max_clique([(1, 2)], backend=lambda graph, k: pool.submit(list).result())


def test_a_fingerprint_follows_the_code_and_not_its_place_or_the_session():
    cell = "ORDER = {'a', 'b', 'c'}\ndef helper(k): return k in ORDER\nf = lambda g, k: helper(k)\n"

    def of(text, *arguments):
        names = {"__name__": "__main__"}
        exec(text, names)
        return function_fingerprint(functools.partial(names["f"], *arguments))

    assert of(cell) == of("# A comment.\n" + cell)
    others = [of(cell.replace("'c'", "'d'")), of(cell.replace(" in ", " not in ")), of(cell, 1)]
    assert len({of(cell), *others}) == 4
    script = f"import functools, {function_fingerprint.__module__} as m\n{cell}"
    script += "print(m.function_fingerprint(functools.partial(f)))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == of(cell)


def test_a_fingerprint_covers_the_files_that_a_program_loads(tmp_path):
    def after(name, text):
        (tmp_path / name).write_text(text)
        return file_fingerprint(":- use_module(helper).\nother.", str(tmp_path / "a.pl"), "group")

    assert after("helper.pl", "p.") != after("helper.pl", "q.") == after("other.pl", "r.")
