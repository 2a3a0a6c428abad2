"""Pajek (.net): `*Vertices`, then sections of edges, arcs, lists or a matrix."""

import re
from typing import IO

from hybrid.csr import CSRGraph
from hybrid.errors import InputError
from hybrid.files.cells import MISSING, parse_label
from hybrid.files.source import Source
from hybrid.formats.common.declared_nodes import distinct_or
from hybrid.formats.common.labels import spell_labels, write_pairs
from hybrid.formats.common.numbered import Lines, numbers
from hybrid.formats.common.parsed_graph import Choices, Direction, ParsedGraph, with_directions
from hybrid.formats.common.scan import Arcs

SIGNATURE = re.compile(r"(?:\s*[%#].*\n)*+\s*\*(?:vertices|network)\b", re.IGNORECASE)
_VERTEX = re.compile(r'\s*\S+(?:\s+(?:"((?:\\"(?=[^"]*")|[^"])*)"|([^"\s]\S*))|\s*$)')
_EDGE_SECTIONS = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")
_OTHER_SECTIONS = ("*partition", "*vector", "*permutation", "*cluster")


def read(source: Source, choices: Choices) -> ParsedGraph:
    lines = Lines(source, "%#", choices.threshold)
    fields = lines.next()
    if fields and fields[0].lower() == "*network":
        fields = lines.next()
    if not fields or fields[0].lower() != "*vertices" or len(fields) < 2:
        raise lines.unexpected("'*Vertices COUNT'")
    users = lines.claim(fields[1], "users")
    first_mode = lines.whole(fields[2]) if fields[2:3] and fields[2].isdigit() else 0
    names, section = _read_vertices(lines, users)
    arcs, directed = lines.new_arcs(users), bytearray()
    while section in _EDGE_SECTIONS:
        both_ways = "edges" in section or (section == "*matrix" and first_mode)
        section = _read_section(lines, section, arcs, users, first_mode)
        directed += bytes([not both_ways]) * (len(arcs) - len(directed))
    if section not in (None, "*network", *_OTHER_SECTIONS):
        raise lines.unexpected("*Edges, *Arcs, *Edgeslist, *Arcslist or *Matrix")
    while section is not None:
        if section in ("*network", *_EDGE_SECTIONS):
            raise lines.error("a second network; a file should hold one")
        section = fields[0].lower() if (fields := lines.next()) else None
    parsed = with_directions(lines.parsed(arcs, users, Direction.UNDIRECTED), directed)
    if names:
        named = [names.get(user, user) for user in range(1, users + 1)]
        parsed = parsed._replace(labels=distinct_or(named, parsed.labels, source.name))
    return parsed


def write(graph: CSRGraph, out: IO[str]) -> None:
    out.write(f"*Vertices {len(graph)}\n")
    out.writelines(f'{user} "{name}"\n' for user, name in enumerate(spell_labels(graph, _check), 1))
    out.write("*Edges\n")
    write_pairs(graph, out, numbers(graph), "%s %s\n")


def _read_vertices(lines: Lines, users: int) -> tuple[dict[int, int | str], str | None]:
    names: dict[int, int | str] = {}
    while fields := lines.next():
        if fields[0][0] == "*":
            return names, fields[0].lower()
        user, vertex = lines.user(fields[0], users), _VERTEX.match(lines.text)
        if vertex is None:
            raise lines.error("a quote is not closed")
        if name := vertex[1] or vertex[2]:
            names[user] = parse_label(name.replace('\\"', '"'))
    raise lines.error("there is no *Edges or *Arcs section, so the file seems to be cut off")


def _read_section(
    lines: Lines, section: str, arcs: Arcs, users: int, first_mode: int
) -> str | None:
    """Read up to the next section, and return its name.

    A two-mode matrix has a row for each of the `first_mode` vertices, and a column for the others.
    """
    pairs, height = section in ("*edges", "*arcs"), first_mode or users
    scanned = lines.after_scanning(arcs, first=0, second=1, weight=2, least=2, most=99)
    row, following = 0, None
    for fields in scanned if pairs else iter(lines.next, None):
        if fields[0][0] == "*":
            following = fields[0].lower()
            break
        row += 1
        if section == "*matrix":
            if len(fields) != users - first_mode or row > height:
                raise lines.unexpected(f"{height} rows of {users - first_mode} numbers")
            for other, weight in enumerate(fields, first_mode + 1):
                if weight.strip("-+0.") and weight not in MISSING:
                    arcs.add(row, other, lines.grade(weight))
            continue
        if pairs and len(fields) < 2:
            raise lines.unexpected("two vertices")
        user = lines.user(fields[0], users)
        weighed = pairs and fields[2:] and not fields[2].isalpha()
        grade = lines.grade(fields[2] if weighed else None)
        for friend in fields[1:2] if pairs else fields[1:]:
            arcs.add(user, lines.user(friend, users), grade)
    if section == "*matrix":
        lines.check_count(row, height, "rows")
    return following


def _check(name: str) -> str:
    if not name or re.search('["\0\n\r\ufeff]', name):
        raise InputError(f"Pajek cannot hold the name {name!r}; facts and JSON can")
    return name
