"""DIMACS graphs (`p edge`, `e 1 2`, `n 1 weight`), and PACE's, whose edges have no letter."""

import re
from typing import IO, Any

import numpy as np

from hybrid.csr import CSRGraph
from hybrid.errors import note
from hybrid.files.source import Source
from hybrid.files.table import parse_exact
from hybrid.formats.common.attributes import spell_numbers, weight_array
from hybrid.formats.common.labels import write_pairs
from hybrid.formats.common.numbered import Lines, numbers, write_names
from hybrid.formats.common.parsed_graph import Choices, Direction, ParsedGraph

SIGNATURE = re.compile(
    r"(?:\s*[c#%].*\n)*+\s*"  # Comments, and then the problem line or two edges.
    r"(?:p[ \t]+[A-Za-z]+[ \t]+\d+[ \t]+\d+|(?:e[ \t]+\d+[ \t]+\d+\s+){2})"
)
_DIRECTED = ("sp", "max")  # Shortest paths and flows.
_NOT_GRAPHS = {"cnf": "sat", "wcnf": "maxsat", "hs": "cover"}


def read(source: Source, choices: Choices) -> ParsedGraph:
    lines = Lines(source, "c#%", choices.threshold)
    kind, users, edges = read_problem(lines)
    lettered = re.search(r"^[ \t]*[ea]\s", source.head, re.MULTILINE) or kind in ("edge", "col")
    first, tag = (1, ord("a" if kind in _DIRECTED else "e")) if lettered else (0, 0)
    arcs = lines.new_arcs(users)
    weights: dict[int, Any] = {}
    shape = {"first": first, "second": first + 1, "least": first + 2, "most": first + 3}
    for fields in lines.after_scanning(arcs, tag=tag, weight=first + 2, **shape):
        ends = fields[1:] if fields[0] in ("e", "a") else fields
        if fields[0] == "n" and kind == "max":  # The flow's source or its sink.
            continue
        if fields[0] == "n":
            weights.update([read_weight(lines, fields, users)])
        elif len(ends) in (2, 3) and not ends[0].isalpha():
            grade = lines.grade(ends[2] if ends[2:] else None)
            arcs.add(lines.user(ends[0], users), lines.user(ends[1], users), grade)
        elif fields[0] not in ("d", "v", "x"):  # These only describe how the graph was made.
            raise lines.unexpected("an edge")
    if lettered and edges == 2 * len(arcs) > 0 and source.ends_line:
        note("lists half the edges that it claims; taken to count each twice", source.name)
    elif len(arcs) != 2 * edges:
        lines.check_count(len(arcs), edges)
    direction = Direction.DIRECTED if kind in _DIRECTED else Direction.UNDIRECTED
    return lines.parsed(arcs, users, direction, spread_weights(weights, users))


def read_problem(lines: Lines) -> tuple[str, int, int]:
    """The kind of problem, and the counts of users and edges, from the `p` line."""
    fields = lines.next()
    if fields is None or fields[0] != "p" or len(fields) < 4:
        raise lines.unexpected("the line 'p edge VERTICES EDGES'")
    if command := _NOT_GRAPHS.get(fields[1]):
        raise lines.error(f"'p {fields[1]}' is not a graph; `hybrid {command}` reads it")
    return fields[1], lines.claim(fields[2], "users"), lines.claim(fields[3], "edges")


def read_weight(lines: Lines, fields: list[str], users: int) -> tuple[int, Any]:
    try:
        _, user, text = fields
        weight = parse_exact(text)
    except ValueError:
        raise lines.unexpected("'n VERTEX WEIGHT'") from None
    return lines.user(user, users), weight


def spread_weights(weights: dict[int, Any], users: int) -> np.ndarray | None:
    return weight_array([weights.get(user) for user in range(1, users + 1)]) if weights else None


def write(graph: CSRGraph, out: IO[str]) -> None:
    write_preamble(graph, out)
    write_pairs(graph, out, numbers(graph), "e %s %s\n")


def write_preamble(graph: CSRGraph, out: IO[str]) -> None:
    out.write(f"p edge {len(graph)} {graph.edge_count}\n")
    write_names(graph, out, "c")
    if graph.weights is not None:
        weights = enumerate(spell_numbers(graph.weights.tolist(), "weight"), 1)
        out.writelines(f"n {user} {weight}\n" for user, weight in weights)


def write_pace(graph: CSRGraph, out: IO[str]) -> None:
    out.write(f"p ds {len(graph)} {graph.edge_count}\n")
    write_names(graph, out, "c")
    write_pairs(graph, out, numbers(graph), "%s %s\n")
