import itertools

import networkx as nx
import pytest
from support import DATA

import hybrid

GRAPH = hybrid.read_graph(DATA / "friends.pl").to_networkx()


@pytest.fixture
def sample(prolog):
    """Loads a sample into a module of its own name."""

    def load(name):
        prolog.once("load_files(Name:File, [])", Name=name, File=f"{DATA}/encodings/{name}.pl")
        return prolog

    return load


def groups(size):
    return sorted(sorted(each) for each in nx.enumerate_all_cliques(GRAPH) if len(each) == size)


@pytest.mark.parametrize(("name", "size", "orders"), [("subset", 4, 1), ("slots", 3, 6)])
def test_groups(sample, name, size, orders):
    goal = f"sat_model({name}:group(K), _T), findall(_U, (member(_A, _T), arg(1, _A, _U)), Group)"
    found = sorted(answer["Group"] for answer in sample(name).all(goal, K=size))
    assert found == sorted(groups(size) * orders)


def test_the_conflict_of_too_large_a_group_holds_its_size(sample):
    assert sample("subset").once("sat_conflict(subset:group(6), _N), memberchk(size, _N)") == {}


def test_ladder(sample):
    prolog = sample("ladder")
    found = prolog.all("sat_model(ladder:ladder(8), True, [show([x(_)])])")
    assert sorted(len(answer["True"]) for answer in found) == [0] + [1] * 8
    assert len(prolog.all("ladder:ladder(8, _, _)")) == 22


def test_shops(sample):
    goal = "sat_model(shops:shops, _T, [cost(Cost)]), findall(_C, member(shop(_C), _T), Open)"
    answer = sample("shops").once(goal)
    assert nx.is_dominating_set(GRAPH, answer["Open"]) and len(answer["Open"]) == answer["Cost"]
    fewer = itertools.combinations(GRAPH, answer["Cost"] - 1)
    assert not any(nx.is_dominating_set(GRAPH, each) for each in fewer)


def test_sudoku_has_one_solution(sample):
    goal = "sat_model(sudoku:sudoku, _T), findall(_D, member(x(_, _, _D), _T), Digits)"
    [answer] = sample("sudoku").all(goal)
    rows = [answer["Digits"][start : start + 9] for start in range(0, 81, 9)]
    corners = itertools.product((0, 3, 6), repeat=2)
    boxes = [[d for row in rows[r : r + 3] for d in row[c : c + 3]] for r, c in corners]
    units = [*rows, *zip(*rows, strict=True), *boxes]
    assert all(sorted(unit) == list(range(1, 10)) for unit in units)
