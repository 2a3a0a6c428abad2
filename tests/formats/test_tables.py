"""Lists of pairs and other tables, as people save them."""

import csv
import io
import itertools

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from graph_files import pairs, read, read_noting, shape
from support import DATA

import hybrid
from hybrid.files.source import Source
from hybrid.files.table import parse_number, read_table

EDGES = [
    ("Zoë Quill", "O'Plume"),
    ("O'Plume", "#9"),
    ("#9", "Zoë Quill"),
    ("Blot, Jr.", "007"),
    ("007", 7),
    (7, "Zoë Quill"),
]
TRIANGLE = pairs([("ann", "bob"), ("bob", "cy"), ("cy", "ann")])
NUMBERS = pairs([(1, 2), (2, 3), (3, 1)])


@pytest.mark.parametrize("charset", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("separator", ",;\t|")
def test_every_way_of_saving_a_table_gives_the_same_graph(charset, separator):
    tops = [[], [["Source", "Target", "Years"]], [["The club"], [], ["from", "to", "n"]]]
    tops += [[["The club, in March", "", ""]], [["Mentor", "Mentee", "Years"], ["", "", ""]]]
    quotings = [csv.QUOTE_MINIMAL, csv.QUOTE_ALL]
    for top, end, quoting in itertools.product(tops, ["\n", "\r\n", "\r"], quotings):
        text = io.StringIO()
        writer = csv.writer(text, delimiter=separator, lineterminator=end, quoting=quoting)
        writer.writerows([*top, *[(*edge, "1,5") for edge in EDGES], []])
        graph = read(text.getvalue().encode(charset))
        assert shape(graph) == shape(hybrid.Graph(EDGES)), text.getvalue()


@pytest.mark.parametrize(
    "text",
    [
        "ann bob\nbob cy\ncy ann",
        "  ann   bob \n\n\tbob\t\tcy\ncy\tann\n",
        "ann , bob\n bob, cy\ncy ,ann\n",
        '"ann" , "bob" \n"bob", "cy"\n"cy","ann"\n',
        "source target\nann bob\nbob cy\ncy ann\n",
        "Friends of the club\n\nann bob\nbob cy\ncy ann\n",
        "Friends, March\nsource,target\nann,bob\nbob,cy\ncy,ann\n",
        "sep=;\nann;bob\nbob;cy\ncy;ann\n",
        "#source,target\nann,bob\nbob,cy\ncy,ann\n",
        "# made today\nann bob # old friends\n#bob dee\nbob cy\n% more\ncy ann\n",
        "ann -> bob\nbob -> cy\ncy -> ann\n",
        "ann bob work\nbob cy school\ncy ann work\n",
        "ann bob 1.5\nbob cy\ncy ann 2\n",
        "ann,bob,3\nbob,cy\ncy,ann,4\n",
        "ann bob {'a': 1, 'b': 2}\nbob cy {}\ncy ann {'a': 1, 'b': 2}\n",
        ",source,target\n0,ann,bob\n1,bob,cy\n2,cy,ann\n",
        "when,person_a,person_b\n2020,ann,bob\n2021,bob,cy\n2022,cy,ann\n",
        "source,target\nann,bob\nsource,target\nbob,cy\ncy,ann\n",
        "ann: bob cy\nbob: cy\n",
        "ann: bob, cy\nbob: ann, cy\ncy: ann, bob\n",
        "ann bob cy\nbob ann cy\ncy ann bob\n",
        "ann bob cy\nbob cy\ncy\n",
        ",ann,bob,cy\nann,0,1,1\nbob,1,0,1\ncy,1,1,0\n",
    ],
)
def test_a_triangle_of_names_is_read_however_it_is_laid_out(text):
    assert shape(read(text)) == ({"ann", "bob", "cy"}, TRIANGLE)


@pytest.mark.parametrize(
    "text",
    [
        "1 2\n2 3\n3 1\n",
        "1 2 1\n2 3 1\n3 1 1\n",
        "1 2 0,5\n2 3 1,5\n3 1 2,5\n",
        "1 2\t7\n2 3\t7\n3 1\t7\n",
        ",0,1\n0,1,2\n1,2,3\n2,3,1\n",
        "3 3\n1 2\n2 3\n3 1\n",
        "x y\n1 2\n2 3\n3 1\n",
        "Edges of 2024, draft\n1 2\n2 3\n3 1\n",
        "user id\tfriend id\n1\t2\n2\t3\n3\t1\n",
        "numeric_id_1,numeric_id_2\r1,2\r2,3\r3,1",
        "1,2\n#4,5\n2,3\n3,1\n",
        "1 2 #first\n2 3\n3 1\n\x1a",
    ],
)
@pytest.mark.parametrize("name", [None, "misnamed.csv", "misnamed.tsv"])
def test_a_triangle_of_numbers_is_read_however_it_is_laid_out(text, name):
    assert shape(read(text, name)) == ({1, 2, 3}, NUMBERS)


@pytest.mark.parametrize(
    ("text", "line", "option", "settled"),
    [
        ("Giver,Taker\na,b\nb,c\nc,a\nc,d\n", 1, "--header", {"header": True}),
        ("Giver,Taker\na,b\nb,c\nc,a\nc,d\n", 1, "--no-header", {"header": False}),
        ("Ann Lee Bob Ray\nBob Ray Cy Day\n", None, "--columns", {"columns": (1, 3)}),
        ("a b c d\nb c\n", 1, "--format adjlist", {"format": "adjlist"}),
        ("1 2\n1 3\n2 3 4 5\n", 3, "--columns", {"columns": (1, 2)}),
        ("1 2\n3\n4 5\n", 2, "--format adjlist", {"format": "adjlist"}),
        ("4 3\n1 2\n2 3\n3 4\n", 1, "--header", {"header": True}),
        ("from,to\na,b\nLee, Ann,b\nb,c\n", 3, "--columns", {"columns": ("from", "to")}),
        ("Mentor,Mentee\na,b\nc,d\n", 1, "--header", {"header": True}),
        ('a,"b,c"\nb,a\nc,a\n', 1, "--format edgelist", {"format": "edgelist"}),
        ("(1, 2)\n(2, 3)\n", 1, "--format edgelist", {"format": "edgelist", "header": False}),
        ("90 1 2\n80 2 3\n70 3 4\n", None, "--columns", {"columns": (2, 3)}),
        ("Łucja,ann\n".encode("cp1250") + b"\x8d,ann\n", 2, "--charset", {"charset": "cp1250"}),
    ],
)
def test_an_ambiguous_file_names_the_option_that_settles_it(text, line, option, settled):
    with pytest.raises(hybrid.InputError, match=option) as refusal:
        read(text)
    assert refusal.value.line == line
    assert read(text, **settled).edge_count


def test_a_first_pair_that_recurs_only_far_below_is_no_header():
    rows = "".join(f"x{i},y{i % 7}\n" for i in range(2000))
    graph, notes = read_noting(f"ann,bob\n{rows}bob,x1\n")
    assert graph.are_friends("ann", "bob") and not notes


def test_users_named_like_columns_are_no_header():
    assert len(read("user7,user8\nuser3,user4\nuser4,user5\n")) == 5


def test_a_row_of_counts_is_not_an_edge():
    graph, notes = read_noting("4 5\n1 2\n2 3\n3 4\n4 1\n1 3\n")
    assert len(graph) == 4 and "--no-header" in notes[0]


def test_a_name_may_begin_with_a_hash_between_blanks():
    assert read("#tag ann\nann bob\nbob #tag\n").friends("#tag") == ["ann", "bob"]


def test_an_empty_cell_leaves_a_friendless_user():
    graph, notes = read_noting("user,friend\nann,bob\ndee,\n")
    assert graph.friends("dee") == [] and "line 3" in notes[0]


def test_a_footer_among_numbers_is_pointed_out():
    _, notes = read_noting("".join(f"{i},{i + 1}\n" for i in range(20)) + "Checked,20\n")
    assert "'Checked' is read as a user" in notes[-1]


def test_differences_that_cannot_be_seen_do_not_split_a_user():
    assert len(read("from,to\nZo\u00eb Q,ann\nbob,Zoe\u0308\u00a0Q\n")) == 3


def test_a_float_among_whole_numbers_is_that_number():
    assert read("1,2.0\n2,1e+05\n100000,1\n").users == [1, 2, 100000]
    assert read("1.5,2.0\n2,1.5\n").users == [2, "1.5", "2.0"]


@pytest.mark.parametrize("other", ["O\u2019Plume", "o'plume"])
def test_names_that_are_nearly_the_same_are_pointed_out(other):
    assert other in read_noting(f"from,to\nO'Plume,ann\nbob,{other}\n")[1][0]


def test_a_column_of_weights_is_not_taken_for_users():
    with pytest.raises(hybrid.InputError, match="--columns"):
        read("Source,Weight\nann,4\nbob,5\n")
    assert read("Who,Whom,Years\nann,,4\nbob,,5\n").edge_count == 0


def test_an_empty_file_is_an_empty_graph_with_a_note():
    graph, notes = read_noting("")
    assert len(graph) == 0 and "no users" in notes[0]


def test_columns_are_picked_by_name_or_number():
    text = "a,b,c\nann,x,bob\n"
    for columns in [("a", "c"), ("A", "3"), (1, 3)]:
        assert list(read(text, columns=columns, header=True).edges()) == [("ann", "bob")]
    with pytest.raises(hybrid.InputError, match="one of a, b, c"):
        read(text, columns=("a", "z"), header=True)


def test_the_sample_keeps_its_names_apart():
    graph = hybrid.read_graph(DATA / "club.csv")
    assert graph.friends("007") == [7, "Blot, Jr."] and len(graph) == 7


def test_a_table_loses_its_row_of_groups_its_totals_and_its_empty_last_column():
    with pytest.warns(hybrid.HybridWarning, match="line 5: taken as totals"):
        table = read_table(Source(b"Who,,Work,\nname,city,hours,\na,x,1,\nb,y,2,\nTotal,,3,", "t"))
    assert (table.header, table.lines) == (["name", "city", "hours"], [3, 4])


def test_a_table_has_a_header_trimmed_rows_and_their_lines():
    table = read_table(Source(b'Shops\n\nname;lat\n A ;1,5\n\n"B\nb";2\nC\n', "t.csv"))
    assert (table.header, table.lines) == (["name", "lat"], [4, 6, 8])
    assert table.rows == [["A", "1,5"], ["B\nb", "2"], ["C", ""]]
    assert table.column("LAT") == table.column(2) == 1


@pytest.mark.parametrize(
    ("text", "number"),
    [("7", 7), ("-2,5", -2.5), ("1.234,5", 1234.5), ("1,234.5", 1234.5), ("1 000", 1000)],
)
def test_numbers_are_read_in_either_convention(text, number):
    assert parse_number(text) == number


@pytest.mark.parametrize("text", ["", "nan", "1e999", "1,2,3", "1_0"])
def test_what_is_not_a_number_is_refused(text):
    with pytest.raises(hybrid.InputError, match="expected a number"):
        parse_number(text)


def plain_lists(graph):
    yield "\n".join(nx.generate_adjlist(graph)), graph
    yield "\n".join(" ".join(map(str, [user, *graph[user]])) for user in graph), graph
    linked = nx.Graph(graph.edges)
    for template in ["{} {}", "{},{}", "{} {} 1", "{}\t{}\t0.5"]:
        yield "\n".join(template.format(*edge) for edge in graph.edges), linked


@pytest.mark.parametrize("rename", [int, lambda user: user + 1, "abcdefgh".__getitem__])
def test_no_small_graph_in_a_bare_list_is_misread_or_refused(rename):
    for graph in nx.graph_atlas_g()[3:209:2]:
        graph = nx.relabel_nodes(graph, rename)
        for text, held in plain_lists(graph) if graph.edges else ():
            assert shape(read(text + "\n")) == shape(held), text


def test_the_numbers_that_pandas_and_r_give_their_rows_are_not_users():
    graph = nx.florentine_families_graph()
    frame = pd.DataFrame(list(graph.edges))
    rows = [f'"{row}" "{a}" "{b}"\n' for row, (a, b) in enumerate(graph.edges, 1)]
    for text in [
        frame.to_csv(header=False),
        frame.to_csv(index=False),
        frame.to_csv(sep=" "),
        "".join(['"V1" "V2"\n', *rows]),
        "".join(['"" "V1" "V2"\n', *rows]).replace(" ", ","),
    ]:
        assert shape(read(text)) == shape(graph), text


def test_numbered_rows_of_numbers_are_told_from_users():
    graph = nx.petersen_graph()
    frame = nx.to_pandas_edgelist(graph)
    assert shape(read(frame.to_csv(sep=" "))) == shape(graph)
    assert shape(read(frame.to_csv(header=False))) == shape(graph)


def test_a_path_or_a_tree_with_weights_is_not_a_list_of_numbered_rows():
    text = "".join(f"{i} {i + 1} {i * 7 % 10}\n" for i in range(20))
    assert shape(read(text)) == shape(nx.path_graph(21))
    text = "".join(f"{i} {(i - 1) // 2} {i * 7 % 10}\n" for i in range(1, 63))
    assert shape(read(text)) == shape(nx.balanced_tree(2, 5))


@pytest.mark.parametrize("header", ["", ":START_ID,:TYPE,:END_ID\n", "subject,verb,object\n"])
def test_a_word_between_every_two_users_is_not_a_user(header):
    graph = nx.florentine_families_graph()
    text = header + "".join(f"{a},knows,{b}\n" for a, b in graph.edges)
    assert shape(read(text)) == shape(graph)


@pytest.mark.parametrize("name", [None, "graph.adj"])
@pytest.mark.parametrize("style", [{}, {"fmt": "%d", "delimiter": ","}])
def test_a_matrix_of_weights_is_not_a_list_of_pairs(name, style):
    graph, text = nx.karate_club_graph(), io.StringIO()
    np.savetxt(text, nx.to_numpy_array(graph), **style)
    assert shape(read(text.getvalue(), name)) == shape(graph)
