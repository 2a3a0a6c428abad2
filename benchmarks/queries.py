"""Prolog from Python, beside bare Janus and a bare pipe.

python benchmarks/queries.py [calls] [triangles] [people] [relations] [costs]

`costs` runs on any release, to set one beside another.
"""

import datetime
import itertools
import multiprocessing
import os
import sys
import tempfile
import time
import warnings
from collections.abc import Callable
from functools import partial
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

import numpy as np
from measure import Skipped, Table, corpus, shown, timed
from run import markdown

import hybrid
from hybrid.deadline import Deadline
from hybrid.engines import prolog as bridge
from hybrid.engines import workers

ANSWERS, ROWS, TRIPS, PEOPLE, ROUNDS = 100_000, 20_000, 1_000, 500_000, 9
COUNTING, SUM = f"between(1, {ANSWERS}, X)", "Y is X + 1"
FACTS, LINKS = 200_000, 100
PATHS = """
:- dynamic link/2.
:- table path/2.
path(A, B) :- link(A, B).
path(A, C) :- path(A, B), link(B, C).
"""
COUNT_PATHS = "aggregate_all(count, path(_, _), N)"


def seconds(call: Callable[[], Any]) -> float:
    return timed(call)[0]


def bare_janus(bulk: str) -> float:
    """The seconds that Janus takes for the work of `all` or `each`. This runs in a worker."""
    bridge.version()
    import janus_swi as janus

    if bulk == "all":
        return seconds(lambda: list(janus.query(COUNTING)))
    return seconds(lambda: [janus.query_once(SUM, {"X": x}) for x in range(ROWS)])


def echo(pipe: Connection) -> None:
    while message := pipe.recv():
        pipe.send(message)


def calls() -> Table:
    """Ours and the peer take turns, as the cost of waking a process drifts, and then do not."""
    from queries import bare_janus  # A worker cannot import `__main__`.

    near, far = multiprocessing.Pipe()
    multiprocessing.Process(target=echo, args=[far], daemon=True).start()
    pipe = partial(seconds, lambda: [(near.send({"X": x}), near.recv()) for x in range(TRIPS)])
    janus = partial(workers.call, "prolog", bare_janus, deadline=Deadline())
    rows = [{"X": x} for x in range(ROWS)]
    table = [["call", "µs each", "peer", "its µs", "ratio", "ratio, not in turns"]]
    numbers = itertools.count()
    with hybrid.Prolog() as prolog:
        prolog.define("double", lambda x: 2 * x)
        doubling = f"forall(between(1, {TRIPS}, _X), double(_X, _))"

        def new_texts() -> None:
            for _ in range(TRIPS):
                prolog.once(f"Y is {next(numbers)} + 1")

        for name, run, count, peer, run_peer in [
            ("`all`", partial(prolog.all, COUNTING), ANSWERS, "Janus", partial(janus, "all")),
            ("`each`", partial(prolog.each, SUM, rows), ROWS, "Janus", partial(janus, "each")),
            ("`once`", lambda: [prolog.once(SUM, X=x) for x in range(TRIPS)], TRIPS, "pipe", pipe),
            ("`once`, new text", new_texts, TRIPS, "pipe", pipe),
            ("`query`", lambda: list(prolog.query(COUNTING, limit=TRIPS)), TRIPS, "pipe", pipe),
            ("a defined function", partial(prolog.once, doubling), TRIPS, "pipe", pipe),
        ]:
            rounds = [(seconds(run), run_peer()) for _ in range(ROUNDS)]
            ours, theirs = 1e6 * np.median(rounds, axis=0) / count
            alone = np.median([seconds(run) for _ in range(ROUNDS)])
            apart = alone / np.median([run_peer() for _ in range(ROUNDS)])
            ratios = [f"{ours / theirs:.1f}", f"{apart:.1f}"]
            table.append([name, f"{ours:.1f}", peer, f"{theirs:.1f}", *ratios])
    near.send(None)
    return table


def processor_clock(prolog: hybrid.Prolog) -> Callable[[Callable[[], Any]], float]:
    """A function that gives the processor seconds of a call, here and in the worker together."""

    def now() -> float:
        return time.process_time() + prolog.once("statistics(process_cputime, T)")["T"]

    def spent(call: Callable[[], Any]) -> float:
        start = now()
        call()
        return now() - start

    return spent


def staff() -> list[tuple]:
    return [(n, f"person {n}", f"team {n % 20}", n / 4) for n in range(FACTS)]


def bare_relation(work: str) -> float:
    """Janus's processor seconds to assert the rows in one call, or to repeat a tabled query."""
    bridge.version()
    import janus_swi as janus

    if work == "load":
        goal = "forall(member(-(_A, _B, _C, _D), Rows), assertz(staff(_A, _B, _C, _D)))"
        call = partial(janus.query_once, goal, {"Rows": staff()})
    else:
        janus.consult("paths", PATHS + "".join(f"link({n}, {n + 1}).\n" for n in range(LINKS)))
        call = partial(repeat_count, janus.query_once)
        call()
    start = time.process_time()
    call()
    return time.process_time() - start


def repeat_count(once: Callable[[str], Any]) -> None:
    for _ in range(100):
        once(COUNT_PATHS)


def relations() -> Table:
    """By processor time, each round in new processes. Janus always gets the same plain rows."""
    import pandas as pd
    from queries import bare_relation

    def ours(table: Any) -> float:
        with hybrid.Prolog() as prolog:
            if table is not None:
                return processor_clock(prolog)(partial(prolog.facts, "staff", table))
            prolog.consult(text=PATHS)
            prolog.facts("link", [(n, n + 1) for n in range(LINKS)])
            prolog.once(COUNT_PATHS)
            return processor_clock(prolog)(partial(repeat_count, prolog.once))

    janus = partial(workers.call, "prolog", bare_relation, deadline=Deadline(), reuse=False)
    rows, first = staff(), datetime.date(2000, 1, 1)
    frame = pd.DataFrame(rows, columns=["id", "name", "team", "hours"])
    dated = [(*row[:3], first + datetime.timedelta(row[0] % 9000)) for row in rows]
    table = [["work", "processor seconds", "Janus", "ratio"]]
    with tempfile.TemporaryDirectory() as folder:
        frame.to_csv(file := Path(folder, "staff.csv"), index=False)
        for name, given in [
            ("`facts`, rows", rows),
            ("`facts`, a data frame", frame),
            ("`facts`, a CSV file", file),
            ("`facts`, rows with a date", dated),
            ("a tabled query, 100 times", None),
        ]:
            work = "repeat" if given is None else "load"
            mine, theirs = np.median([(ours(given), janus(work)) for _ in range(5)], axis=0)
            table.append([name, shown(mine), shown(theirs), f"{mine / theirs:.2f}"])
    return table


def costs() -> Table:
    """The least processor time of each call. On one core, neither process waits by spinning."""
    cores, numbers = os.sched_getaffinity(0), itertools.count()
    os.sched_setaffinity(0, [min(cores)])
    rows, table = [{"X": x} for x in range(ROWS)], [["call", "processor µs each"]]
    pairs, terms = (f"between(1, {ROWS}, _N), X = {term}" for term in ("_N-a", "f(_N)"))
    with hybrid.Prolog() as prolog:
        spent = processor_clock(prolog)

        def trips(goal: Callable[[], str], **values: Any) -> Callable[[], Any]:
            return lambda: [prolog.once(goal(), **values) for _ in range(TRIPS)]

        for name, run, count in [
            ("`all`", partial(prolog.all, COUNTING), ANSWERS),
            ("`all`, pairs", partial(prolog.all, pairs), ROWS),
            ("`all`, terms", partial(prolog.all, terms), ROWS),
            ("`each`", partial(prolog.each, SUM, rows), ROWS),
            ("`once`", trips(lambda: SUM, X=1), TRIPS),
            ("`once`, new text", trips(lambda: f"Y is {next(numbers)} + 1"), TRIPS),
            ("`once`, with a timeout", trips(lambda: SUM, X=1, timeout=60), TRIPS),
            ("`once`, asserting", trips(lambda: "assertz(seen(X))", X=1), TRIPS),
            ("`query`", lambda: list(prolog.query(COUNTING, limit=TRIPS)), TRIPS),
        ]:
            table.append([name, f"{1e6 * min(spent(run) for _ in range(ROUNDS)) / count:.1f}"])
    os.sched_setaffinity(0, cores)
    return table


def triangles() -> Table:
    with hybrid.Prolog(corpus() / "social/Email-Enron.txt") as prolog:
        runs = {
            name: timed(partial(prolog.once, f"aggregate_all(count, {name}(3, _), N)"))
            for name in ("clique", "interleaved")
        }
    table = [["predicate", "triangles", "seconds", "ratio"]]
    for name, (seconds, answer) in runs.items():
        ratio = seconds / runs["clique"][0]
        table.append([f"`{name}/2`", f"{answer['N']:,}", shown(seconds), f"{ratio:.1f}"])
    return table


def people() -> Table:
    random = np.random.default_rng(1)
    with tempfile.TemporaryDirectory() as folder:
        graph, table = Path(folder, "graph.txt"), Path(folder, "people.csv")
        np.savetxt(graph, random.integers(PEOPLE, size=(10 * PEOPLE, 2)), "%d")
        cells = np.column_stack([np.arange(PEOPLE), random.integers(1, 50, (PEOPLE, 4))])
        np.savetxt(
            table, cells, "%d,c%d,r%d,%d,%d", header="user,city,role,hours,cost", comments=""
        )
        alone, _ = timed(lambda: hybrid.Prolog(graph).close())
        both, _ = timed(lambda: hybrid.Prolog(graph, people=table).close())
    return [
        ["graph, seconds", "its table, seconds", "ratio"],
        [shown(alone), shown(both - alone), f"{both / alone - 1:.1f}"],
    ]


if __name__ == "__main__":
    warnings.simplefilter("ignore", hybrid.HybridWarning)
    for measurement in (calls, triangles, people, relations, costs):
        if measurement.__name__ in (sys.argv[1:] or [measurement.__name__]):
            try:
                print(markdown(measurement()))
            except Skipped as reason:
                print(f"{measurement.__name__}: skipped, as {reason}")
