"""Reading, writing and converting graphs."""

import dataclasses
import os
from collections.abc import Hashable, Iterable, Mapping, Sequence
from pathlib import PurePath
from typing import Any

from hybrid.csr import CSRGraph
from hybrid.deadline import Deadline
from hybrid.errors import InputError, note
from hybrid.files.output import write_whole
from hybrid.files.records import BLANKS
from hybrid.files.source import File, Source, log_read, name_of, read_source
from hybrid.formats.catalogue import FORMATS, Format, by_suffix, detect
from hybrid.formats.common.missing import without_missing
from hybrid.formats.common.parsed_graph import Choices, build
from hybrid.formats.common.sample import take_sample
from hybrid.formats.common.ties import read_threshold
from hybrid.formats.objects.reader import ObjectReader
from hybrid.graph import Graph, csr_of, graph_of
from hybrid.options import choose
from hybrid.people import read_people
from hybrid.result import Result
from hybrid.text import counted

_BY_SEPARATOR = {BLANKS: "edgelist", "\t": "tsv"}


def read_graph(
    file: File | Source,
    *,
    format: str | None = None,
    mutual: bool = False,
    columns: Sequence[str | int] | None = None,
    header: bool | None = None,
    charset: str | None = None,
    min_weight: float | Mapping[str | int, float] | None = None,
    predicate: str | None = None,
    timeout: float | None = None,
) -> Graph:
    """Read a path, an open file or "-" (standard input), packed or not.

    The `format` and the `charset` are told from the file unless given. For a table, `columns`
    picks those that hold users, by name or by number from 1, and `header` says whether the first
    row is one. In facts or DL, `predicate` picks one relation. `min_weight` keeps only the ties
    of that weight or more; `{column: weight}` also says where the weights are.

    Self-loops and repeats are dropped, and a one-way friendship counts unless `mutual`; each
    comes with a `HybridWarning`. After `timeout` seconds it raises `OutOfTime`.
    """
    if format is not None:
        choose(FORMATS, format, "format")
    deadline, threshold = Deadline(timeout), read_threshold(min_weight)
    source = read_source(file, charset, deadline)
    choices = Choices(columns, header, format, threshold, predicate)
    format = format or detect(source, choices)
    if predicate is not None and format not in ("facts", "dl"):
        raise InputError(f"--predicate is for facts and DL, but this is {format}", source.name)
    parsed, name = FORMATS[format].read(source, choices), source.name
    if FORMATS[format].declares:
        parsed = without_missing(parsed, True, name)
    if format == "edgelist":
        format = _BY_SEPARATOR.get(take_sample(source).separator, "csv")
    how = ", ".join(
        filter(None, [source.sheet and f"sheet {source.sheet!r}", format, parsed.detail])
    )
    del source  # Give the file's memory back before the graph needs its own.
    graph = build(parsed, mutual, threshold, deadline, name)
    found = f"{counted(len(graph), 'user')}, {counted(graph.edge_count, 'friendship')}"
    log_read(name, how, found)
    return graph_of(graph)


def write_graph(
    graph: Any,
    file: File,
    *,
    format: str | None = None,
    people: Any = None,
    group: Result | Iterable[Hashable] | None = None,
) -> None:
    """Write a graph, whole or not at all, to a path, an open file or "-" (standard output).

    Without a `format`, the suffix tells it, and the fallback is an edge list. The users keep their
    attributes, and gain the columns of a table of `people`. A `group`, which may be a result,
    becomes the attribute `in_group`.
    """
    format = writable_format(file, format, attributes=people is not None or group is not None)
    kind, graph = FORMATS[format], as_csr(graph)
    graph = dataclasses.replace(graph, attributes=graph.attributes | _added(graph, people, group))
    _note_losses(graph, format, kind)
    assert kind.write is not None
    with write_whole(file, kind.binary) as out:
        kind.write(graph, out)


def writable_format(file: File, format: str | None = None, attributes: bool = False) -> str:
    """The format to write a file in, which must hold `attributes` if those are the point."""
    if format is None:
        suffixes = reversed(PurePath(name_of(file).lower()).suffixes[-2:])
        format = next(filter(None, map(by_suffix, suffixes)), "edgelist")
    kind = choose(FORMATS, format, "format")
    if kind.write is None or name_of(file).lower().endswith(".xlsx"):
        raise InputError("this format can be read but not written", name_of(file))
    if attributes and not kind.attributes:
        able = ", ".join(f".{name}" for name, each in FORMATS.items() if each.attributes)
        raise InputError(f"{format} holds no attributes; write one of {able}", name_of(file))
    return format


def as_graph(
    value: Any,
    *,
    mutual: bool = False,
    min_weight: float | Mapping[str | int, float] | None = None,
) -> Graph:
    """A `Graph` from a path or an open file, pairs, a dict of friends, a numpy or scipy matrix,
    a data frame, or a networkx or igraph graph. A `Graph` is returned as it is.
    """
    if not isinstance(value, Graph):
        return graph_of(_convert(value, Deadline(), mutual, min_weight))
    if min_weight is not None:
        raise InputError("a Graph's ties have no weights; give min_weight when it is read")
    return value


def as_csr(value: Any, deadline: Deadline | None = None, *, bare: bool = False) -> CSRGraph:
    """The rows of anything that `as_graph` takes. Raises `OutOfTime` after the `deadline`.

    A caller who needs no attributes and no weights can save time with `bare`.
    """
    if isinstance(value, Graph | CSRGraph):
        return csr_of(value) if isinstance(value, Graph) else value
    return _convert(value, deadline or Deadline(), False, None, bare)


def _convert(
    value: Any, deadline: Deadline, mutual: bool, min_weight: Any, bare: bool = False
) -> CSRGraph:
    if isinstance(value, str | os.PathLike) or callable(getattr(type(value), "read", None)):
        timeout = deadline.remaining()
        return csr_of(read_graph(value, mutual=mutual, min_weight=min_weight, timeout=timeout))
    threshold = read_threshold(min_weight)
    parsed = ObjectReader(threshold, deadline, bare).read(value)
    return build(parsed, mutual, threshold, deadline, None)


def _added(graph: CSRGraph, people: Any, group: Any) -> dict[str, list[Any]]:
    columns: dict[str, list[Any]] = {}
    if people is not None:
        for name, column in read_people(people, graph).items():
            columns[name] = list(map(column.get, range(len(graph))))
    if isinstance(group, str | bytes) or not isinstance(group, Result | Iterable | None):
        raise InputError(f"group takes a result or a list of users, not {group!r}")
    if group is not None:
        members = set(map(graph.number, group.members if isinstance(group, Result) else group))
        columns["in_group"] = [user in members for user in range(len(graph))]
    return columns


def _note_losses(graph: CSRGraph, format: str, kind: Format) -> None:
    weighted = graph.weights is not None
    lost = ["weights"] if weighted and not kind.weights else []
    if not kind.attributes:
        lost += [repr(n) for n in graph.attributes if not (weighted and n.lower() == "weight")]
    if lost:
        note(f"left out the users' {', '.join(lost)}; the format {format!r} holds none")
    if graph.left_out:
        note(f"left out {', '.join(graph.left_out)}, which a Graph does not keep")
