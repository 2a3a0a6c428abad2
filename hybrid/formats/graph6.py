"""graph6, nauty's one-line format, by way of networkx. Users are numbered from 0."""

import re
from typing import IO

from hybrid.csr import CSRGraph
from hybrid.errors import InputError, note
from hybrid.files.lines import numbered_lines
from hybrid.files.source import Source
from hybrid.formats.common.parsed_graph import Choices, ParsedGraph
from hybrid.formats.objects.reader import ObjectReader
from hybrid.graph import graph_of
from hybrid.limits import check_limit

_BANNER = ">>graph6<<"


def matches(source: Source) -> bool:
    """Whether the first line is as long as its first character says."""
    line = source.head.lstrip().partition("\n")[0].rstrip()
    if not re.fullmatch("[?-~]+", line):
        return line.startswith(_BANNER)
    users = ord(line[0]) - 63
    if users == 63:
        return len(line) > 300
    alone = source.head.strip() == line or not line.isalpha()
    return alone and len(line) == 1 + (users * (users - 1) // 2 + 5) // 6


def read(source: Source, choices: Choices) -> ParsedGraph:
    import networkx

    (number, text), *others = [*numbered_lines(source, source.deadline)] or [(1, "")]
    if others:
        raise InputError("a second graph; a file should hold one", source.name, others[0][0])
    text = text.removeprefix(_BANNER)
    if not re.fullmatch("[?-~]+", text):
        raise InputError("expected graph6, whose characters run from ? to ~", source.name, number)
    try:
        return ObjectReader(choices.threshold, source.deadline).read(
            networkx.from_graph6_bytes(text.encode())
        )
    except (networkx.NetworkXError, IndexError):
        cause = "the line is not as long as its count of vertices needs; is it cut off?"
        raise InputError(cause, source.name, number) from None


def write(graph: CSRGraph, out: IO[str]) -> None:
    import networkx

    check_limit("edges", len(graph) * (len(graph) - 1) // 2, "graph6 has a bit for each of")
    numbers = list(range(len(graph)))
    if graph.users != numbers:
        note("graph6 holds no names, so the users are numbered from 0")
    numbered = graph_of(CSRGraph(numbers, graph.indptr, graph.indices)).to_networkx()
    out.write(networkx.to_graph6_bytes(numbered, header=False).decode())
