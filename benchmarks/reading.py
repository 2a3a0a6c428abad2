"""`read_graph` beside `numpy.loadtxt`, on one graph saved in several ways.

    python benchmarks/reading.py [--users 500000] [--repeats 3]

Times are CPU seconds, the best of the repeats. `loadtxt` only parses the sorted edge list into
an array; `read_graph` also numbers the users and builds the graph.
"""

import argparse
import tempfile
import time
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np

import hybrid

EDGES_PER_USER = 16


def save_pairs(path: Path, pairs: np.ndarray, template: str) -> None:
    with open(path, "w") as out:
        for part in np.array_split(pairs, 100):
            out.write(template * len(part) % tuple(part.ravel().tolist()))


def files(folder: Path, users: int) -> Iterator[tuple[str, Path]]:
    pairs = np.random.default_rng(1).integers(1, users + 1, (EDGES_PER_USER * users, 2))
    graph = hybrid.as_graph(pairs)
    for kind, name in [("edge list, sorted", "g.txt"), ("facts", "g.pl"), ("DIMACS", "g.clq")]:
        hybrid.write_graph(graph, folder / name)
        yield kind, folder / name
    for kind, template in [("edge list, shuffled", "%d %d\n"), ("CSV of names", "u%d,u%d\n")]:
        save_pairs(folder / "pairs", pairs, template)
        yield kind, folder / "pairs"


def best_seconds(work: Callable[[], object], repeats: int) -> float:
    times = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--users", type=int, default=500_000)
    parser.add_argument("--repeats", type=int, default=3)
    args = parser.parse_args()
    warnings.simplefilter("ignore", hybrid.HybridWarning)
    with tempfile.TemporaryDirectory() as folder:
        loadtxt = partial(np.loadtxt, Path(folder, "g.txt"), np.int64)
        for kind, path in files(Path(folder), args.users):
            peer = best_seconds(loadtxt, args.repeats)
            ours = best_seconds(partial(hybrid.read_graph, path), args.repeats)
            print(f"{kind:<22}{ours:6.2f} s{ours / peer:6.2f} x loadtxt's {peer:.2f} s", flush=True)


if __name__ == "__main__":
    main()
