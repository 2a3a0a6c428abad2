"""A timeout cuts reading short, in every format and in every call."""

import gzip
import io
import json
import random

import networkx as nx
import numpy as np
import pytest
from graph_files import written
from processes import started
from support import DATA, HYBRID, run_hybrid

import hybrid
from hybrid.files import json_text
from hybrid.files.source import Source
from hybrid.formats.catalogue import FORMATS

LARGE = hybrid.as_graph(np.random.default_rng(1).integers(0, 2000, (80_000, 2)))


@pytest.mark.parametrize(
    "format", [n for n, kind in FORMATS.items() if kind.write and n != "graph6"]
)
def test_each_reader_stops(format):
    with pytest.raises(hybrid.OutOfTime):
        hybrid.read_graph(io.BytesIO(written(LARGE, format)[: 1 << 20]), format=format, timeout=0)


def test_unpacking_stops_before_it_reaches_the_damage():
    packed = gzip.compress(b"1 2\n" * 2**20)[:-20]
    with pytest.raises(hybrid.OutOfTime):
        hybrid.read_graph(io.BytesIO(packed), timeout=0)


def test_a_call_that_is_still_reading_has_no_answer(tmp_path):
    hybrid.write_graph(LARGE, path := tmp_path / "large.txt")
    for value in path, LARGE.edges():
        assert hybrid.max_clique(value, timeout=0).bound is None
    assert hybrid.count_cliques(path, timeout=0).status == "unknown"
    assert hybrid.min_dominating_set(path, timeout=0).status == "unknown"


def test_a_short_file_is_read_even_without_time():
    assert len(hybrid.read_graph(DATA / "club.csv", timeout=0)) == 7


@pytest.mark.parametrize(
    ("command", "status"),
    [
        ("clique", 3),
        ("cliques", 3),
        ("query true", 3),
        ("dominate", 3),
        ("explain --size 2", 3),
        ("sat", 0),
        ("maxsat", 0),
    ],
)
def test_a_command_does_not_wait_on_a_silent_pipe(command, status):
    name, *rest = command.split()
    with started([HYBRID[0], "-c", "input()"], stdin=-1, stdout=-1) as silent:
        options = ["--timeout", "0.1", "--json"]
        done = run_hybrid(name, "-", *rest, *options, status=status, stdin=silent.stdout)
    assert json.loads(done.stdout)["status"] == "unknown"


def test_json_in_steps_is_json(monkeypatch):
    monkeypatch.setattr(json_text, "_AT_ONCE", 7)
    data = nx.cytoscape_data(nx.relabel_nodes(nx.path_graph(4), {0: 'a"]\\'})) | {"": [], "x": {}}
    text = json.dumps(data, indent=1)
    assert json_text.parse_json(Source(text.encode(), "g")) == json.loads(text)
    with pytest.raises(hybrid.InputError, match="cut off"):
        hybrid.read_graph(io.StringIO(text[:-1]))


@pytest.mark.parametrize("run", [5, 20, 200])
def test_a_list_is_parted_only_between_its_items(monkeypatch, run):
    monkeypatch.setattr(json_text, "_AT_ONCE", 7)
    monkeypatch.setattr(json_text, "_RUN", run)
    rng = random.Random(run)

    def value(depth):
        parts = [value(depth - 1) for _ in range(rng.randrange(5))] if depth else []
        return rng.choice([parts, dict(zip("abcd", parts, strict=False)), parts, "},", '],"', 12])

    for _ in range(200):
        data = {"edges": [value(3) for _ in range(6)], "more": value(3)}
        assert json_text.parse_json(Source(json.dumps(data).encode(), "g")) == data
