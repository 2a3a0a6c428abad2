import pytest
from graphs import hard_graph

import hybrid


@pytest.fixture(params=["fast", "portable"])
def instructions(request, monkeypatch):
    """The compiled searches with and without vector instructions."""
    if request.param == "portable":
        monkeypatch.setenv("HYBRID_PORTABLE", "1")


@pytest.fixture(scope="session")
def hard_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("clique") / "hard.txt"
    hybrid.write_graph(hard_graph(), path)
    return path
