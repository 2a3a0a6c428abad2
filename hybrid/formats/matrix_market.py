"""Matrix Market: a square matrix whose non-zero entries are the friendships."""

import re
from typing import IO

from hybrid.csr import CSRGraph
from hybrid.files.source import Source
from hybrid.formats.common.labels import write_pairs
from hybrid.formats.common.numbered import Lines, numbers, write_names
from hybrid.formats.common.parsed_graph import Choices, Direction, ParsedGraph
from hybrid.formats.common.scan import Arcs

# The Network Repository's files begin with one percent sign, not two.
SIGNATURE = re.compile(r"(?s:.{0,2000}?)^\s*%+\s*MatrixMarket\b(.*)", re.IGNORECASE | re.MULTILINE)
_NO_SIZE = "for a file that has no size line, use --format edgelist"


def read(source: Source, choices: Choices) -> ParsedGraph:
    banner = SIGNATURE.match(source.head)
    kinds = banner[1].lower().split() if banner else ["pattern", "symmetric"]
    lines = Lines(source, "%#", choices.threshold)
    size = lines.next()
    if size is None or len(size) != (2 if "array" in kinds else 3):
        raise lines.unexpected(f"the size of the matrix ({_NO_SIZE})")
    users = lines.claim(size[0], "users")
    if lines.whole(size[1]) != users:
        raise lines.error(
            f"a graph's matrix is square, but this is {size[0]} by {size[1]} ({_NO_SIZE})"
        )
    arcs = lines.new_arcs(users)
    if "array" in kinds:
        _read_array(lines, arcs, users, kinds)
    else:
        _read_entries(lines, arcs, users, lines.claim(size[2], "edges"), "pattern" not in kinds)
    direction = Direction.UNSTATED if "general" in kinds else Direction.UNDIRECTED
    return lines.parsed(arcs, users, direction)


def write(graph: CSRGraph, out: IO[str]) -> None:
    out.write("%%MatrixMarket matrix coordinate pattern symmetric\n")
    write_names(graph, out, "%")
    out.write(f"{len(graph)} {len(graph)} {graph.edge_count}\n")
    write_pairs(graph, out, numbers(graph), "%s %s\n", larger_first=True)


def _read_entries(lines: Lines, arcs: Arcs, users: int, entries: int, valued: bool) -> None:
    zeros, least = 0, 2 + valued
    shape = {"first": 0, "second": 1, "weight": 2, "least": least, "most": 3}
    for fields in lines.after_scanning(arcs, valued=True, **shape):
        if not least <= len(fields) <= 4:
            raise lines.unexpected(
                "a row, a column and a value" if valued else "a row and a column"
            )
        row, column = lines.user(fields[0], users), lines.user(fields[1], users)
        if len(fields) == 2 or _is_nonzero(lines, fields[2:]):
            arcs.add(row, column, lines.grade(fields[2] if len(fields) == 3 else None))
        else:
            zeros += 1
    lines.check_count(len(arcs) + zeros, entries, "entries")


def _read_array(lines: Lines, arcs: Arcs, users: int, kinds: list[str]) -> None:
    for column in range(1, users + 1):
        top = 1 if "general" in kinds else column + ("skew-symmetric" in kinds)
        for row in range(top, users + 1):
            if (fields := lines.next()) is None:
                raise lines.error("the matrix ends early, so the file is cut off")
            if _is_nonzero(lines, fields):
                arcs.add(row, column, lines.grade(fields[0] if len(fields) == 1 else None))
    if lines.next():
        raise lines.unexpected("the end of the matrix")


def _is_nonzero(lines: Lines, parts: list[str]) -> bool:
    try:
        return any(value == value != 0 for value in map(float, parts))
    except ValueError:
        raise lines.unexpected("a number") from None
