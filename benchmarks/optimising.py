"""Eighteen instances beside CP-SAT: python benchmarks/optimising.py [COLUMN ...] [INSTANCE ...]

Each cell is one whole command, start-up included, with 20 s to search. `sat` and CP-SAT on one
worker are held to one core, and the others to two.
"""

import json
import os
import subprocess
import sys
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from measure import Table, corpus, timed

MODELS = Path(__file__).parent / "models"
TIMEOUT = 20
INSTANCES = {
    **dict.fromkeys(["ft06", "la01", "ft10", "la21"], "jobshop"),
    **dict.fromkeys(["j30_1_1", "j30_13_1"], "rcpsp"),
    **dict.fromkeys(["nurses20sat", "nurses20"], "nurses"),
    "bins30": "binpacking",
    "knap40": "knapsack",
    "gr21": "tsp",
    "qap9": "qap",
    "golomb10": "golomb",
    "golfers845": "golfers",
    "squares14": "squares",
    "magic7": "magic",
    "le450_15b": "colouring",
    "sudoku25": "sudoku",
}
CORES = {"sat": 1, "hybrid": 2, "peer-1": 1, "peer-2": 2}
PEER = "peer-1"


class Outcome(NamedTuple):
    seconds: float | None  # None if it was not settled.
    objective: int | None

    def __str__(self) -> str:
        return f"[{self.objective or '-'}]" if self.seconds is None else f"{self.seconds:.1f}"


def run(column: str, instance: str) -> Outcome:
    model, data = INSTANCES[instance], corpus() / "constraints" / f"{instance}.pl"
    if column.startswith("peer"):
        arguments = [MODELS / "cp_sat.py", model, data, CORES[column], TIMEOUT]
    else:
        arguments = ["-m", "hybrid", "solve", MODELS / f"{model}.pl", f"solve('{data}', _)"]
        arguments += ["--backend", column, "--timeout", TIMEOUT, "--json"]
    cores = sorted(os.sched_getaffinity(0))[: CORES[column]]
    seconds, done = timed(
        partial(
            subprocess.run,
            [sys.executable, *map(str, arguments)],
            capture_output=True,
            preexec_fn=partial(os.sched_setaffinity, 0, cores),
        )
    )
    result = json.loads(done.stdout)
    return Outcome(None if result["status"] == "unknown" else seconds, result["objective"])


def optimising(
    columns: Sequence[str] = (*CORES,), instances: Sequence[str] = (*INSTANCES,)
) -> Table:
    outcomes = {name: {column: run(column, name) for column in columns} for name in instances}
    table = [["instance", *columns]]
    for name, row in outcomes.items():
        assert len({each.objective for each in row.values() if each.seconds}) <= 1, (name, row)
        table.append([name, *map(str, row.values())])
    rows = list(outcomes.values())
    table.append(["settled", *(str(sum(bool(row[c].seconds) for row in rows)) for c in columns)])
    if PEER in columns:
        # On what the peer settles, with a miss counted as the timeout.
        rows = [row for row in rows if row[PEER].seconds]
        totals = {c: sum(row[c].seconds or TIMEOUT for row in rows) for c in columns}
        table.append([f"time, to {PEER}'s", *(f"{totals[c] / totals[PEER]:.2f}" for c in columns)])
    return table


if __name__ == "__main__":
    chosen = (
        [name for name in sys.argv if name in names] or [*names] for names in (CORES, INSTANCES)
    )
    for line in optimising(*chosen):
        print(f"| {' | '.join(line)} |")
