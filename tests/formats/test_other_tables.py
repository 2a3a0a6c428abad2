"""Tables that are more than a list of ties, or less: every pair, nodes, tags, totals, two kinds."""

import io
import itertools
import random

import networkx as nx
import pandas as pd
import pytest
from graph_files import pairs, read, read_noting, shape, written

import hybrid
from hybrid.files.source import Source
from hybrid.files.table import read_table

pytestmark = pytest.mark.filterwarnings("ignore::hybrid.HybridWarning")

NUMBERED = nx.relabel_nodes(nx.gnm_random_graph(12, 26, seed=3), lambda user: user + 1)
NAMED = nx.relabel_nodes(NUMBERED, lambda user: "bcdfghjklmnpq"[user] + "ara")
either = pytest.mark.parametrize("graph", [NUMBERED, NAMED], ids=["numbers", "names"])


def rows(template, items):
    return "".join(template.format(*item) + "\n" for item in items)


@either
@pytest.mark.parametrize("marks", ["01", ("0.0", "1.0"), ("FALSE", "TRUE"), ("no", "yes")])
@pytest.mark.parametrize(
    ("top", "template"),
    [("ego,alter,is_friend\n", "{},{},{}"), ("", "{} {} {}"), ("from;to;km;tie\n", "{};{};7.5;{}")],
)
def test_in_a_table_of_every_pair_a_zero_is_no_tie(graph, marks, top, template):
    ways = itertools.combinations, itertools.permutations, lambda g, _: itertools.product(g, g)
    for way in ways:
        listed = [(u, v, marks[graph.has_edge(u, v)]) for u, v in way(graph, 2)]
        found, notes = read_noting(text := top + rows(template, listed))
        assert shape(found) == shape(graph) and any("=0 keeps" in note for note in notes)
    if "," in top:
        assert shape(hybrid.as_graph(pd.read_csv(io.StringIO(text)))) == shape(graph)
        assert read(text, min_weight={"is_friend": 0}).edge_count == 66


def test_a_zero_stays_a_tie_unless_every_pair_is_listed():
    listed = [(u, v, (u + v) % 2) for u, v in NUMBERED.edges]
    assert shape(read("from,to,won\n" + rows("{},{},{}", listed))) == shape(NUMBERED)


def test_every_pair_with_two_relations_needs_a_choice():
    listed = [(u, v, +NAMED.has_edge(u, v), +(u < v)) for u, v in itertools.permutations(NAMED, 2)]
    text = "ego,alter,likes,asks\n" + rows("{},{},{},{}", listed)
    with pytest.raises(hybrid.InputError, match="--min-weight likes=1"):
        read(text)
    assert shape(read(text, min_weight={"likes": 1})) == shape(NAMED)


@pytest.mark.parametrize(
    ("top", "template"),
    [
        ("Id,Label", "{1},{1}"),
        ("Id,Label", "{0},{0}"),
        ("Id,Label,modularity_class", "{1},{1},{2}"),
        ("id,name", "n{0},{1}"),
        ("id,group", "{0},{2}"),
        ("node,community", "{0},{2}"),
        ("id,x,y", "{0},{0}.5,{2}.25"),
        ("Id,Type", "{1},f{2}"),
        ("name,label", "{1},{1}"),
    ],
)
def test_a_table_of_nodes_is_refused(top, template):
    listed = [(number, name, number % 4) for number, name in enumerate(NAMED)]
    with pytest.raises(hybrid.InputError, match="--columns A B"):
        read(f"{top}\n{rows(template, listed)}")


@pytest.mark.parametrize("top", ["id,parent", "node,next", "id,boss_id"])
def test_a_tree_is_no_table_of_nodes(top):
    tree = [(user, user // 2) for user in range(2, 20)]
    assert pairs(read(f"{top}\n{rows('{},{}', tree)}").edges()) == pairs(tree)


IDS = [(1, 2), (1, 3), (2, 3), (2, 2), (3, 5), (3, 6), (4, 1), (4, 7)]


@pytest.mark.parametrize("top", ["PlaylistId,SongId", "movieId,userId", "order_id,product_id"])
def test_two_kinds_of_id_are_numbered_apart(top):
    graph = read(f"{top}\n{rows('{},{}', IDS)}")
    assert nx.is_bipartite(graph.to_networkx()) and graph.edge_count == len(IDS)


def test_ids_of_unknown_kinds_need_a_choice():
    text = "ward_id,nurse_id\n" + rows("{},{}", IDS)
    with pytest.raises(hybrid.InputError, match=r"% bip.*--columns 1 2"):
        read(text)
    assert (len(read("% bip\n" + text)), len(read(text, columns=(1, 2)))) == (10, 7)


@pytest.mark.parametrize(
    "top", ["winner_id,loser_id", "paper_id,cited_id", "user_id,friend_id", "page_id,next_page_id"]
)
def test_two_roles_are_one_kind(top):
    assert len(read(f"{top}\n{rows('{},{}', IDS)}")) == 7


@either
@pytest.mark.parametrize("separator", "\t, ")
@pytest.mark.parametrize("top", ["", "source,target,tags\n"])
@pytest.mark.parametrize(("mark", "least"), [("#", 1), ("", 1), ("#", 0)])
def test_any_number_of_tags_may_follow_a_tie(graph, separator, top, mark, least):
    rng, tags = random.Random(1), [mark + tag for tag in ("ale", "tea", "pie", "jam", "fig")]
    listed = ([*map(str, tie), *rng.sample(tags, rng.randint(least, 4))] for tie in graph.edges)
    text = top + "".join(",".join(row) + "\n" for row in listed)
    assert shape(read(text.replace(",", separator))) == shape(graph)


@pytest.mark.parametrize("top", ["a,b", "A,B", "x,y", "0,1"])
def test_letters_or_numbers_may_head_names(top):
    assert shape(read(f"{top}\n{rows('{},{}', NAMED.edges)}")) == shape(NAMED)


def test_numbers_over_numbers_are_questioned():
    edges = sorted(NUMBERED.edges)
    assert "--header" in read_noting("0,1\n" + rows("{},{}", edges))[1][0]
    with pytest.raises(hybrid.InputError, match="--header or --no-header"):
        read(text := "0,1\n" + rows("{},{}", edges[::-1]))
    assert shape(read(text, header=True)) == shape(NUMBERED)


@either
@pytest.mark.parametrize(
    "last",
    ["Total,,52", "TOTAL,26,52", ",Sum,5e+1", "Grand Total,,52\n,,", "Total,-,52", "All,All,52"],
)
def test_a_last_row_of_totals_is_no_tie(graph, last):
    found, notes = read_noting(f"from,to,calls\n{rows('{},{},2', graph.edges)}{last}\n")
    assert shape(found) == shape(graph) and "line 28" in notes[0]


@pytest.mark.parametrize(("row", "column"), [(1, 0), (0, 1), (1, 1)])
def test_the_margins_of_a_matrix_are_no_users(row, column):
    frame = nx.to_pandas_adjacency(NAMED, dtype=int)
    if column:
        frame["Total"] = frame.sum(axis=1)
    if row:
        frame.loc["Total"] = frame.sum()
    assert shape(read(frame.to_csv())) == shape(NAMED)


def test_a_user_may_be_called_total():
    assert len(read("total,1\n1,2\n2,3\ntotal,3\n")) == 4


@either
@pytest.mark.parametrize(
    ("top", "node", "between", "edge"),
    [
        ("Nodes\n", "{}", "Edges\n", "{} {}"),
        ("# nodes\n", "{}", "# edges\n", "{},{}"),
        ("", "{}", "\n", "{} {}"),
        ("", "{} Someone", "edges:\n", "{} {}"),
        ("id,label\n", "{0},Dr {0}", "source,target\n", "{},{}"),
        ("[nodes]\nid;age\n", "{};40", "\n[edges]\nfrom;to;weight\n", "{};{};2"),
        ("*Node data\nID name\n", "{0} x{0}", "*Tie data\nfrom to\n", "{} {}"),
    ],
)
def test_a_section_of_nodes_declares_users(graph, top, node, between, edge):
    graph = graph.copy()
    graph.add_node(99 if 1 in graph else "loner")
    text = top + rows(node, zip(graph)) + between + rows(edge, graph.edges)
    for end in "\n", "\r\n", "\r":
        assert shape(read(text.replace("\n", end))) == shape(graph)


def test_a_fault_under_the_nodes_names_its_own_line():
    with pytest.raises(hybrid.InputError, match="line 8"):
        read("1 ann\n2 bob\n3 cy\n#\n1 2\n2 3\n3 1\n1\n1 3\n")


def test_a_gap_between_ties_is_no_end_of_nodes():
    assert read("1 5\n2 6\n3 7\n\n1 2\n2 3\n").edge_count == 5


@pytest.mark.parametrize(
    ("text", "header"),
    [
        ('"name" "deck"\n"Ira \\"I\\"" "top"\n"jon" "low"\n', ["name", "deck"]),
        ('"name" "deck"\n"1" "ira" "top"\n"2" "jon" "low"\n', ["", "name", "deck"]),
        ("deck\thours\nira\t3\ttop\njon\t4\tlow\n", ["", "deck", "hours"]),
        ("# crew\nname   deck\nira    top\n\njon    low\n", ["name", "deck"]),
        ("name\tcity\tdeck\nIra Lee\t\ttop\njon\tx\tlow\n", ["name", "city", "deck"]),
    ],
)
def test_a_table_may_be_as_r_writes_it(text, header):
    table = read_table(Source(text.encode(), "t"), header=True)
    assert (table.header, [row[-1] for row in table.rows]) == (header, ["top", "low"])


def test_a_ragged_table_between_blanks_is_refused():
    with pytest.raises(hybrid.InputError, match="line 3: 3 fields between blanks"):
        read_table(Source(b"name hours\nira 3\nJon Lee 4\nkim 5\n", "t"))


def test_people_may_be_separated_by_blanks(tmp_path):
    (people := tmp_path / "crew.txt").write_text('"name" "hours"\n"ira" 3\n"jon" 4\n"kim" 5\n')
    ties = [("ira", "jon"), ("jon", "kim")]
    assert hybrid.max_clique(ties, people=people, weight="hours").weight == 9


@pytest.mark.parametrize("format", ["csv", "tsv"])
def test_our_own_table_reads_back_whatever_the_names(format):
    parts = ["x.\n:- y.", "x\nedge(a, b).\ny", "x\n%%MatrixMarket", "a\n\nb", "Total", "nodes", 5]
    parts += ["x\nedges\ny", "a: b\nc: d\ne: f", "a", "b", 0, 1, "id", "x\nTotal,5", "x\nsum 5"]
    rng = random.Random(1)
    for _ in range(200):
        graph = hybrid.Graph([rng.sample(parts, 2) for _ in range(rng.randint(1, 5))])
        assert shape(read(text := written(graph, format))) == shape(graph), text


def test_a_matrix_may_end_with_a_user_called_all():
    assert len(read(",one,few,all\none,0,1,0\nfew,1,0,1\nall,0,1,0\n")) == 3
