"""`hybrid cover` and `hybrid dominate`, run for real."""

import json
from xml.etree import ElementTree

import networkx as nx
import pytest
from support import call_hybrid, run_hybrid

SHOPS = ("dominate", "data/shops.csv", "--radius", 50)


def test_json_mirrors_the_result():
    answer = json.loads(call_hybrid("cover", "data/survey.csv", "--json").stdout)
    assert (answer["status"], answer["size"], answer["bound"]) == ("optimal", 3, 3)
    assert answer["members"] == ["Dormouse", "Heron", "Otter"]


def test_too_small_a_size_is_an_answer():
    assert call_hybrid(*SHOPS, "--size", 6).stdout.startswith("none: no cover of 6 or fewer")


def test_an_unbought_product_is_named():
    done = run_hybrid("cover", "-", input="customer,product\nann,tea\n,kale\n")
    assert done.stdout.startswith("none:")
    assert "nobody bought 'kale'" in done.stderr


def test_a_graph_is_dominated():
    done = run_hybrid("dominate", "-", "--size", 2, input="p ds 4 2\n1 2\n2 3\n")
    assert done.stdout.startswith("found: 2 sites\n2 4\n")


def test_a_timeout_exits_with_three():
    assert "no cover yet" in run_hybrid(*SHOPS, "--timeout", 0, status=3).stdout


def test_the_map_shows_names_as_text(tmp_path):
    places = "name,lat,lon\n$\\bad$ <b>,0,179.9\nfar,89.9,-179.9\n"
    run_hybrid("dominate", "-", "--radius", 50, "--plot", tmp_path / "map.svg", input=places)
    assert {"$\\bad$ <b>", "far"} <= set(
        ElementTree.parse(tmp_path / "map.svg").getroot().itertext()
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("dominate", "data/shops.csv"), "--radius"),
        (("dominate", "data/shops.csv", "--plot", "map.png"), "need --radius"),
        ((*SHOPS, "--plot", "map.doc"), ".png or .svg"),
        (("cover", "missing.csv"), "missing.csv: cannot be read"),
    ],
)
def test_a_mistake_exits_with_two_and_says_why(arguments, message):
    assert message in call_hybrid(*arguments, status=2).stderr


def test_the_sites_are_marked_in_a_written_graph(tmp_path):
    run_hybrid("dominate", "-", "-o", path := tmp_path / "g.graphml", input="p ds 4 2\n1 2\n2 3\n")
    written = nx.read_graphml(path)
    assert dict(written.nodes(data="in_group")) == {"1": False, "2": True, "3": False, "4": True}
    assert written.number_of_edges() == 2
