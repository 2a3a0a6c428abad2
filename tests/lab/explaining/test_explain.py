import re
import shutil
from itertools import combinations

import networkx as nx
import pytest
from graphs import is_clique
from pysat.solvers import Solver
from support import call_hybrid, run_hybrid

import hybrid
from hybrid.deadline import Deadline
from hybrid.graph import csr_of
from hybrid.lab.explaining.api import explain
from hybrid.lab.explaining.trees import MOST_NODES


def explained(graph, size, every=False):
    return explain(csr_of(hybrid.as_graph(graph)), size, every, None, Deadline())


def generated(graph, size):
    """Every beginning of a subset, in the order of the search."""
    return sorted({s[:end] for s in combinations(graph, size) for end in range(1, size + 1)})


def interleaved(graph, size):
    """Every clique whose members but the last had enough later friends in common."""

    def has_room(group):
        common = [user for user in graph if user > group[-1] and is_clique(graph, [*group, user])]
        return len(group) + len(common) >= size

    parts = (part for count in range(1, size + 1) for part in combinations(graph, count))
    cliques = (part for part in parts if is_clique(graph, part))
    return sorted(c for c in cliques if all(has_room(c[:end]) for end in range(1, len(c))))


@pytest.mark.parametrize("every", [False, True])
@pytest.mark.parametrize("seed", range(10))
def test_the_counts_agree_with_a_count_by_definition(seed, every):
    graph, size = nx.gnp_random_graph(9, 0.55, seed=seed), 1 + seed % 5
    counts = explained(graph, size, every).counts()
    for name, nodes in [("generate-and-test", generated), ("interleaved", interleaved)]:
        visited = nodes(graph, size)
        groups = [node for node in visited if len(node) == size and is_clique(graph, node)]
        if groups and not every:
            visited, groups = visited[: visited.index(groups[0]) + 1], groups[:1]
        dead = set(visited) - {node[:-1] for node in visited} - set(groups)
        expected = {"nodes": len(visited), "dead_ends": len(dead), "groups": len(groups)}
        assert counts[name] == {**expected, "complete": True}
    assert counts["sat-subset"]["stranger_clauses"] == len(list(nx.non_edges(graph)))


def test_propagation_rules_out_strangers_and_forces_what_the_count_needs():
    kite = nx.Graph([(0, 1), (0, 2), (1, 2), (2, 3), (3, 4)])
    first, *_, last = explained(kite, 3).choices
    assert (first.conflict, first.members, first.left_out) == (False, [1, 2], [3, 4])
    assert last.conflict


def test_a_large_tree_is_cut_short_and_folded_with_its_counts():
    explanation = explained(nx.cycle_graph(30), 8)
    page = explanation.page()
    assert explanation.trees["generate-and-test"].root.nodes == MOST_NODES
    assert "stopped at 100,000 nodes" in page and "99,999 nodes below" in page
    assert len(page) < 1_000_000


@pytest.mark.parametrize(("users", "size", "cause"), [(81, 3, "up to 80"), (3, 4, "no search")])
def test_what_cannot_be_drawn_is_refused(users, size, cause):
    with pytest.raises(hybrid.InputError, match=cause):
        explained(nx.path_graph(users), size)


def test_the_page_works_in_a_browser_at_desktop_and_phone_width(tmp_path):
    browsers = pytest.importorskip("playwright.sync_api")
    chromium = shutil.which("chromium") or pytest.skip("chromium is not on the PATH")
    awkward = "<script>document.title='run'</script>"
    hybrid.write_graph(nx.relabel_nodes(nx.cycle_graph(7), {0: awkward}), tmp_path / "g.gml")
    done = run_hybrid("explain", "g.gml", "--size", 3, "--report", "p.html", cwd=tmp_path)
    assert "generate-and-test: 55 nodes, 35 dead ends" in done.stdout
    with browsers.sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium).new_page()
        page.goto((tmp_path / "p.html").as_uri())
        for width, beside in [(1280, True), (360, False)]:
            page.set_viewport_size({"width": width, "height": 800})
            assert page.evaluate("document.documentElement.scrollWidth") <= width
            tops = {
                page.locator(f"#{m}").bounding_box()["y"]
                for m in ("interleaved", "generate-and-test")
            }
            assert (len(tops) == 1) == beside
        assert page.locator("#generate-and-test li").count() == 55
        assert page.locator("#generate-and-test .dead").count() == 35
        assert page.locator("script").count() == 0
        assert awkward in page.inner_text("#strangers")


def test_each_learned_clause_follows_from_the_formula():
    graph = hybrid.generate(users=20, density=0.5)
    size = max(map(len, nx.find_cliques(graph.to_networkx())))
    explanation = explain(csr_of(graph), size, False, None, Deadline(), "glucose")
    trace, counts = explanation.trace, explanation.counts()["sat-subset"]
    assert 0 < counts["conflicts"] == counts["learned_clauses"] and counts["decisions"] > 0
    with Solver(bootstrap_with=explanation.formula.clauses) as solver:
        assert solver.solve() and trace.first
        for clause in [*trace.first, *trace.on_users]:
            assert not solver.solve([-literal for literal in clause])
    assert f"It made {counts['decisions']} decisions" in explanation.page()


@pytest.mark.parametrize(("solver", "why"), [("minisat", "no proof"), ("kissat", "only Kissat")])
def test_a_solver_that_cannot_tell_says_why(solver, why):
    done = call_hybrid("explain", "data/friends.pl", "--size", 6, "--solver", solver)
    assert why in done.stdout and not re.search(r"\d learned", done.stdout)
