import re

import networkx as nx
import pandas
import pytest
from jupyter_client.manager import start_new_kernel

import hybrid


@pytest.fixture(scope="module")
def cell():
    """Runs code in a real kernel, and gives what it displayed. It stops once `until` is shown."""
    manager, client = start_new_kernel()

    def run(code, until=None):
        messages = []

        def take(message):
            nonlocal until
            messages.append(message)
            if until and until in message["content"].get("data", {}).get("text/plain", ""):
                until = None
                manager.interrupt_kernel()

        reply = client.execute_interactive(code, output_hook=take, timeout=120)
        assert reply["content"]["status"] == "ok", reply["content"]
        return [each["content"]["data"] for each in messages if "data" in each["content"]]

    try:
        run("import hybrid; graph = hybrid.Graph([('<b>ann', 'bob'), ('bob', 'cy')])")
        yield run
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)


def test_a_figure_shows_once_with_no_magic(cell):
    assert ["image/png" in shown for shown in cell("hybrid.draw(graph, ['bob', 'cy'])")] == [True]


@pytest.mark.parametrize("code", ["graph", "hybrid.max_independent_set(graph)"])
def test_names_stay_text_in_a_table(code, cell):
    assert "&lt;b&gt;ann" in cell(code)[-1]["text/html"]


def test_a_long_call_shows_its_time_and_progress_and_then_wipes_them(cell):
    cell("hard = hybrid.generate('uniform', 300, density=0.9)")
    code = "try: hybrid.count_cliques(hard, timeout=50)\nexcept KeyboardInterrupt: pass"
    *lines, last = (shown["text/plain"] for shown in cell(code, until="cliques so far"))
    assert any(re.fullmatch(r"0:\d\d [\d,]+ cliques so far", line) for line in lines)
    assert last == ""


def test_results_go_into_a_data_frame():
    graph = nx.karate_club_graph()
    results = [hybrid.max_clique(graph), hybrid.find_clique(graph, 9)]
    assert pandas.DataFrame(results)["status"].tolist() == ["optimal", "none"]
    members, nobody = (result.to_frame() for result in results)
    assert members["user"].tolist() == results[0].members
    assert set(members["size"]) == {5}
    assert nobody.empty
