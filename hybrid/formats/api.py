"""Reading, writing and converting graphs."""

import os
import re
from collections.abc import Mapping
from typing import Any

from hybrid.formats.files import File, name_of, read_source, write_whole
from hybrid.formats.labels import parse_label
from hybrid.formats.table import find_separator, read_table
from hybrid.graph import Graph, from_arcs, number_pairs


def read_graph(
    file: File,
    *,
    format: str | None = None,
    mutual: bool = False,
    columns: Any = None,
    header: bool | None = None,
    charset: str | None = None,
) -> Graph:
    source = read_source(file, charset)
    rows = [line.split() for line in source.text.split("\n") if line.strip()]
    rows = [row for row in rows if row[0][0] not in "#%"]
    users: Any = ()
    if facts := re.findall(r"^friends\((.*?),\s*\[(.*?)\]\)", source.text, re.M | re.S):
        users = [parse_label(user.strip("'")) for user, _ in facts]
        rows = [[u, v.strip()] for u, row in facts for v in row.split(",") if v.strip()]
    elif size := re.search(r"^p \w+\s+(\d+)", source.text, re.M):
        users = range(1, int(size[1]) + 1)
        rows = [row[-2:] for row in rows if row[0] not in "cpn"]
    elif find_separator(source.head) in (",", ";"):
        rows = read_table(source, header).rows
    pairs = [[parse_label(cell.strip("'")) for cell in row[:2]] for row in rows]
    return from_arcs(*number_pairs(pairs, users), mutual=mutual)[0]


def write_graph(graph: Any, file: File, *, format: str | None = None) -> None:
    graph = as_graph(graph)
    with write_whole(file) as out:
        if format == "facts" or name_of(file).endswith(".pl"):
            out.writelines(f"friends({u!r},{graph.friends(u)}).\n" for u in graph.users)
        else:
            out.writelines(f"{u} {v}\n" for u, v in graph.edges())


def as_graph(value: Any, *, mutual: bool = False) -> Graph:
    if isinstance(value, Graph):
        return value
    if isinstance(value, str | os.PathLike):
        return read_graph(value, mutual=mutual)
    if hasattr(value, "adj"):
        return Graph(value.edges(), value)
    if isinstance(value, Mapping):
        return Graph(((u, v) for u in value for v in value[u]), value)
    return Graph(value)
