"""METIS: the counts, then line i lists the friends of vertex i. A blank line has none."""

import functools
import re
from array import array
from typing import IO

import numpy as np

from hybrid.csr import CSRGraph, from_arcs
from hybrid.errors import HybridError, OutOfTime, note
from hybrid.files.source import Source
from hybrid.formats.common.attributes import weight_array
from hybrid.formats.common.labels import friend_lists
from hybrid.formats.common.numbered import Lines, numbers, write_names
from hybrid.formats.common.parsed_graph import Choices, Direction, ParsedGraph

_BANNER = "% METIS graph\n"
_HEADER = re.compile(r"(?:\s*%.*\n)*+\s*(\d{1,12})([ \t]+\d+){1,3}[ \t]*\n")


def matches(source: Source) -> bool:
    """Nothing marks the format, so the counts must hold and the lists must agree."""
    if source.head.startswith(_BANNER):
        return True
    header = _HEADER.match(source.head)
    if header is None:
        return False
    rows = source.head[header.end() :].rstrip().split("\n", 300)[:300]
    rows = [row for row in rows if not row.startswith("%")]
    if len(rows) > max(int(header[1]), 1):
        return False
    if source.is_long and len(rows) > 100 and {len(row.split()) for row in rows} in ({2}, {3}):
        return False
    try:
        parsed, edges = _parse(Lines(source, "%"))
    except OutOfTime:
        raise
    except HybridError:
        return False
    graph, found = from_arcs(*parsed[:3], deadline=source.deadline)
    return graph.edge_count == edges > 0 and not any(found)


def read(source: Source, choices: Choices) -> ParsedGraph:
    lines = Lines(source, "%#", choices.threshold)
    parsed, edges = _parse(lines)
    if len(parsed.sources) != edges:  # Some writers count each edge from both ends.
        lines.check_count((len(parsed.sources) + 1) // 2, edges)
    return parsed


def write(graph: CSRGraph, out: IO[str]) -> None:
    weights = [] if graph.weights is None else graph.weights.tolist()
    whole = weights and all(0 <= weight == int(weight) for weight in weights)
    if weights and not whole:
        note("left out the users' weights; METIS holds only whole numbers, 0 or more")
    out.write(f"{_BANNER}{len(graph)} {graph.edge_count}{' 10' if whole else ''}\n")
    write_names(graph, out, "%")
    for user, (_, friends) in enumerate(friend_lists(graph, numbers(graph))):
        lead = [str(int(weights[user]))] if whole else []
        out.write(" ".join(lead + friends) + "\n")


def _parse(lines: Lines) -> tuple[ParsedGraph, int]:
    header = lines.next() or []
    code = "".join(header[2:3])
    if not 2 <= len(header) <= 4 or not re.fullmatch("[01]{0,3}", code):
        raise lines.unexpected("METIS's 'VERTICES EDGES [FORMAT]' (--format names another format)")
    users, edges = lines.claim(header[0], "users"), lines.claim(header[1], "edges")
    sized, weighted, edges_weighted = map(int, code.zfill(3))
    lead = sized + weighted * (max(1, lines.whole(header[3])) if len(header) == 4 else 1)
    targets, grades, weights = array("i"), array("b"), []
    degrees: list[int] = []
    grade = functools.cache(lines.grade)
    while len(degrees) < users and (fields := lines.next(blank=True)) is not None:
        if len(fields) < lead or (edges_weighted and (len(fields) - lead) % 2):
            raise lines.error("a weight is missing")
        friends = _friends(lines, fields[lead :: 1 + edges_weighted], users)
        targets.extend(friends)
        if edges_weighted:
            grades.extend(map(grade, fields[lead + 1 :: 2]))
        degrees.append(len(friends))
        weights.append(lines.whole(fields[sized]) if lead > sized else None)
    # Editors trim the blank lines of the last, friendless vertices.
    if lead or len(targets) != 2 * edges or max(targets, default=users) > len(degrees):
        lines.check_count(len(degrees), users, "vertices")
    if lines.next():
        raise lines.error(
            f"more than the {users:,} vertices claimed (--format names another format)"
        )
    sources = np.repeat(np.arange(len(degrees), dtype=np.int32), degrees)
    ends = sources, np.array(targets, np.int32) - 1
    parsed = ParsedGraph(lines.labels(users), *ends, Direction.DIRECTED, weight_array(weights))
    return parsed._replace(grades=np.array(grades, np.int8) if grades else None), edges


def _friends(lines: Lines, fields: list[str], users: int) -> list[int]:
    try:
        friends = list(map(int, fields))
        if 1 <= min(friends) <= max(friends) <= users:
            return friends
    except ValueError:
        pass
    return [lines.user(field, users) for field in fields]
