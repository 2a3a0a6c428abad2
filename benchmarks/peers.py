"""The other ways to find a largest clique, each timed in a process that can be stopped."""

import importlib.util
import multiprocessing
import re
import shutil
import subprocess
import tempfile
import time
from collections.abc import Callable
from multiprocessing.connection import Connection
from pathlib import Path

import networkx

import hybrid

Search = Callable[[], int]


def _networkx(graph: networkx.Graph, folder: Path, limit: float) -> Search:
    return lambda: networkx.max_weight_clique(graph, weight=None)[1]


def _igraph(graph: networkx.Graph, folder: Path, limit: float) -> Search:
    import igraph

    return igraph.Graph.from_networkx(graph).clique_number


def _cp_sat(graph: networkx.Graph, folder: Path, limit: float) -> Search:
    from ortools.sat.python import cp_model

    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    chosen = {user: model.new_bool_var(str(user)) for user in graph}
    for a, b in networkx.non_edges(graph):
        model.add_at_most_one(chosen[a], chosen[b])
    model.maximize(sum(chosen.values()))
    solver.parameters.num_workers = 8  # With fewer it leaves out its strongest strategies.

    def search() -> int:
        assert solver.solve(model) == cp_model.OPTIMAL
        return round(solver.objective_value)

    return search


def _cliquer(graph: networkx.Graph, folder: Path, limit: float) -> Search:
    hybrid.write_graph(graph, folder / "graph.clq")
    command = ["timeout", str(limit + 1), "cliquer", "-u", "-q", "-q", folder / "graph.clq"]

    def search() -> int:
        output = subprocess.run(command, capture_output=True, text=True).stdout
        return int(re.findall(r"size=(\d+)", output)[0])

    return search


PEERS = {"networkx": _networkx, "igraph": _igraph, "CP-SAT": _cp_sat, "cliquer": _cliquer}


def installed(peer: str) -> bool:
    if peer == "cliquer":
        return shutil.which(peer) is not None
    return importlib.util.find_spec("ortools" if peer == "CP-SAT" else peer) is not None


def time_peer(peer: str, graph: hybrid.Graph, expected: int, limit: float) -> float | None:
    """Seconds of search with the graph already in the peer's own form, or None after `limit`."""
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    with tempfile.TemporaryDirectory() as folder:
        process = context.Process(target=_run, args=(peer, graph, Path(folder), limit, theirs))
        process.start()
        theirs.close()
        try:
            ours.recv()
            if not ours.poll(limit):
                return None
            size, seconds = ours.recv()
        finally:
            process.kill()
            process.join()
    assert size == expected, f"{peer} says {size}, and we say {expected}"
    return seconds


def _run(peer: str, graph: hybrid.Graph, folder: Path, limit: float, parent: Connection) -> None:
    search = PEERS[peer](graph.to_networkx(), folder, limit)
    parent.send("ready")
    start = time.perf_counter()
    parent.send((search(), time.perf_counter() - start))
