"""The table of formats, and telling a file's format from its content and its name."""

import re
from collections.abc import Callable
from functools import partial
from typing import IO, Any, NamedTuple

from hybrid.csr import CSRGraph
from hybrid.errors import InputError
from hybrid.files.records import OWN_HEADER
from hybrid.files.source import Source
from hybrid.formats import (
    adjacency_list,
    adjacency_matrix,
    dimacs,
    dimacs_binary,
    edge_list,
    gexf,
    gml,
    graph6,
    graphml,
    matrix_market,
    metis,
    node_link,
    pajek,
    prolog_facts,
    sif,
    ucinet_dl,
)
from hybrid.formats.common.parsed_graph import Choices, ParsedGraph

# Formats that are not read, and would pass for pairs: their suffixes, and how they begin.
_FOREIGN = {
    "a web page or other XML": ("", r"<(!doctype|html|\?xml)\b"),
    "DOT": (".dot .gv", r"(/\*.*\*/\s*)?(strict )?(di)?graph( \S+)?\s*\{\s"),
    "sparse6": (".s6", r">>sparse6<<|:[?-~]+\s*\Z"),
    "GDF": (".gdf", r"nodedef>"),
    "LEDA": (".leda .gw", r"LEDA\.GRAPH"),
    "LGL": (".lgl", None),
    "TGF": (".tgf", None),
    "YAML": ("", r"(\w+:\s+)?- \w+: \S+\n +\w+: "),
    "a multi-line adjacency list": ("", r"(#.*\n)*+(\S+ 0\n)*+\S+ \d+\n\S+ \{.*\}\n"),
}


class Format(NamedTuple):
    suffixes: str
    read: Callable[[Source, Choices], ParsedGraph]
    write: Callable[[CSRGraph, IO[Any]], None] | None
    matches: Callable[[Source], bool] = lambda _: False  # Some are only read as another is.
    binary: bool = False
    marked: bool = True  # Whether `matches` sees a signature, and not merely a likely shape.
    weights: bool = False
    attributes: bool = False
    declares: bool = False  # Whether a name is given on purpose, and is no mere cell of a table.


def _of(module: Any, suffixes: str, **traits: bool) -> Format:
    matches = getattr(module, "matches", lambda source: bool(module.SIGNATURE.match(source.head)))
    return Format(suffixes, module.read, getattr(module, "write", None), matches, **traits)


# In the order in which content is tried. The binary format is first, as the others decode.
FORMATS = {
    "dimacs-binary": _of(dimacs_binary, ".b", binary=True, weights=True),
    "graphml": _of(graphml, ".graphml .xml", weights=True, attributes=True, declares=True),
    "gexf": _of(gexf, ".gexf", weights=True, attributes=True, declares=True),
    "json": _of(node_link, ".json .cyjs", weights=True, attributes=True, declares=True),
    "mtx": _of(matrix_market, ".mtx .mm"),
    "dimacs": _of(dimacs, ".clq .col .dimacs .wclq .mis", weights=True),
    "pace": Format(".gr", dimacs.read, dimacs.write_pace),
    "pajek": _of(pajek, ".net .paj .pajek", declares=True),
    "gml": _of(gml, ".gml", weights=True, attributes=True, declares=True),
    "dl": _of(ucinet_dl, ".dl", declares=True),
    "facts": _of(prolog_facts, ".pl .pro .prolog .lp .asp", declares=True),
    "graph6": _of(graph6, ".g6 .graph6", marked=False),
    "metis": _of(metis, ".graph .metis", marked=False, weights=True),
    "sif": _of(sif, ".sif", marked=False),
    "adjlist": _of(adjacency_list, ".adjlist .adj", marked=False),
    "matrix": _of(adjacency_matrix, "", marked=False),
    "edgelist": Format(".txt .edges .edgelist .el", edge_list.read, edge_list.write),
    "csv": Format(".csv", edge_list.read, partial(edge_list.write, separator=",")),
    "tsv": Format(".tsv .tab", edge_list.read, partial(edge_list.write, separator="\t")),
}
_TABLES = ("edgelist", "csv", "tsv")
_ONLY_PAIRS = re.compile(
    r"(?:\s*[#%].*\n)*+"  # Comments.
    r"(?:\s*[\w.-]+[ \t,;]+[\w.-]+[ \t]*\n){2,}+\s*"  # Lines of two words.
)


def by_suffix(suffix: str) -> str | None:
    return next((name for name, kind in FORMATS.items() if suffix in kind.suffixes.split()), None)


def detect(source: Source, choices: Choices) -> str:
    """A signature decides; failing that the suffix; failing that the shape of the rows."""
    if source.data[:6] == b"source" and OWN_HEADER.match(source.head):
        return "edgelist"
    for name, kind in FORMATS.items():
        if kind.marked and kind.matches(source):
            return name
    _refuse_foreign(source)
    if choices.predicate is not None:
        return "facts"
    if choices.columns is not None:
        return "edgelist"
    named = by_suffix(source.suffix)
    if named == "adjlist" and adjacency_matrix.matches(source):
        return "matrix"  # igraph writes its matrices as .adj.
    if named and named not in _TABLES and not _ONLY_PAIRS.fullmatch(source.head):
        return named
    shaped = (name for name, kind in FORMATS.items() if not kind.marked and kind.matches(source))
    return next(shaped, "edgelist")


def _refuse_foreign(source: Source) -> None:
    head = source.head.lstrip()
    for name, (suffixes, start) in _FOREIGN.items():
        if source.suffix in suffixes.split() or (start and re.match(start, head, re.IGNORECASE)):
            cause = f"this looks like {name}, which is not read; save the graph as GraphML or CSV"
            raise InputError(f"{cause}, or name its format with --format", source.name, 1)
