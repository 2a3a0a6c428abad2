"""What a reader found, and the one rule each for self-loops, repeats and one-way friendships."""

import enum
from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from hybrid.csr import CSRGraph, Labels, from_arcs
from hybrid.deadline import Deadline
from hybrid.errors import note
from hybrid.files.source import Source
from hybrid.formats.common import scan
from hybrid.formats.common.ties import Threshold
from hybrid.text import counted


class Direction(enum.Enum):
    UNDIRECTED = "each edge is listed once, and holds both ways"
    DIRECTED = "each user names their own friends"
    UNSTATED = "either, so a list with no pair both ways is taken to give each edge once"


class ParsedGraph(NamedTuple):
    """`labels[sources[i]]` names `labels[targets[i]]` as a friend, in a tie of `grades[i]`."""

    labels: Labels
    sources: Any
    targets: Any
    direction: Direction
    weights: np.ndarray | None = None
    grades: np.ndarray | None = None
    default_weight: int | None = 1  # Of a tie without one. In a table that is a gap.
    attributes: Mapping[str, list[Any]] = {}
    left_out: tuple[str, ...] = ()
    detail: str = ""  # Which part of the file was read: its columns, or its predicate.


class Choices(NamedTuple):
    """What the caller said about a file. `told` is the format, if they named it."""

    columns: Sequence[str | int] | None = None
    header: bool | None = None
    told: str | None = None
    threshold: Threshold = Threshold()
    predicate: str | None = None


def build(
    parsed: ParsedGraph, mutual: bool, threshold: Threshold, deadline: Deadline, file: str | None
) -> CSRGraph:
    """The graph, with a note of each thing that was dropped or assumed."""
    labels, sources, targets, direction = parsed[:4]
    grades = parsed.grades if len(sources) else np.empty(0, np.int8)
    if (kept := threshold.kept(grades, file, parsed.default_weight)) is not None:
        sources, targets = np.asarray(sources)[kept], np.asarray(targets)[kept]
    undirected = direction is Direction.UNDIRECTED
    graph, found = from_arcs(
        labels, sources, targets, mutual=mutual and not undirected, deadline=deadline
    )
    extras = parsed.weights, dict(parsed.attributes), parsed.left_out
    graph = CSRGraph(labels, graph.indptr, graph.indices, *extras)
    if file and not len(graph):
        note("there are no users in this file", file)
    if found.self_loops:
        note(f"dropped {counted(found.self_loops, 'self-loop')}", file)
    if found.repeats:
        note(f"dropped {counted(found.repeats, 'repeated edge')}", file)
    if undirected and mutual and file:
        note("every edge here is undirected, so --mutual keeps them all", file)
    if found.one_way and not undirected:
        one_way = counted(found.one_way, "one-way friendship")
        if mutual:
            note(f"dropped {one_way}", file)
        elif direction is Direction.DIRECTED or found.one_way < graph.edge_count:
            note(f"kept {one_way}; --mutual keeps only pairs listed both ways", file)
    return graph


def new_arcs(source: Source, label_of: Callable[[str], Hashable], room: int = -1) -> scan.Arcs:
    """A collector whose table of whole numbers takes no more memory than the file."""
    size = len(source.utf8)
    direct = range(max(1 << 16, size // 4))
    return scan.Arcs(size // 5 if room < 0 else room, direct, label_of, source.deadline)


def to_parsed_graph(arcs: scan.Arcs, direction: Direction) -> ParsedGraph:
    """Number the users: whole numbers first, ascending, then the rest as they appeared."""
    sources, targets, loners, names = arcs.coded()
    shift = len(names)
    top = max(int(codes.max(initial=-1)) for codes in (sources, targets, loners))
    used = np.zeros(shift + top + 1, np.uint8)
    for codes in (sources, targets, loners):
        scan.mark(codes, used, shift)
    labels, codes = _in_order(np.flatnonzero(used) - shift, names, arcs.deadline)
    numbers = np.empty(len(used), np.int32)
    numbers[codes + shift] = np.arange(len(codes))
    scan.translate(sources, numbers, shift)
    scan.translate(targets, numbers, shift)
    return ParsedGraph(labels, sources, targets, direction, grades=arcs.all_grades())


def with_directions(parsed: ParsedGraph, directed: bytearray) -> ParsedGraph:
    """Undirected edges of which some are arcs after all. The others then go both ways."""
    if True not in directed:
        return parsed
    sources, targets, grades = parsed.sources, parsed.targets, parsed.grades
    back = ~np.frombuffer(directed, bool) & (sources != targets)
    arcs = np.append(sources, targets[back]), np.append(targets, sources[back])
    grades = None if grades is None else np.append(grades, grades[back])
    return ParsedGraph(parsed.labels, *arcs, Direction.DIRECTED, grades=grades)


def with_sides_apart(parsed: ParsedGraph, file: str | None, remedy: bool = True) -> ParsedGraph:
    """For a list whose two sides are numbered apart, so that user 7 is not product 7."""
    labels = parsed.labels.tolist() if isinstance(parsed.labels, np.ndarray) else [*parsed.labels]
    both = np.intersect1d(parsed.sources, parsed.targets)
    if not len(both) or not all(type(labels[number]) is int for number in both):
        return parsed
    seconds = np.unique(parsed.targets)
    numbers = np.arange(len(labels))
    numbers[both] = len(labels) + np.arange(len(both))
    labels += [None] * len(both)
    for number in seconds.tolist():
        labels[numbers[number]] = f"right {labels[number]}"
    cause = f"the two sides are numbered apart, so the second has {labels[-1]!r} and so on"
    note(cause + "; if they are the same users, name them with --columns" * remedy, file)
    return parsed._replace(labels=labels, targets=numbers[parsed.targets])


def _in_order(codes: np.ndarray, names: list[Any], deadline: Deadline) -> tuple[Labels, np.ndarray]:
    direct, named = codes[codes >= 0], codes[codes < 0][::-1].tolist()
    numeric = [code for code in deadline.watch(named) if type(names[~code]) is int]
    textual = [code for code in deadline.watch(named) if type(names[~code]) is not int]
    large = [names[~code] for code in numeric]
    fits = not large or max(map(abs, large)) < 2**63
    values = np.concatenate([direct, np.array(large, np.int64 if fits else object)])
    order = np.argsort(values, kind="stable")
    codes = np.concatenate([direct, np.array(numeric + textual, np.int64)])
    codes[: len(order)] = codes[order]
    if fits and not textual:
        return values[order], codes
    return values[order].tolist() + [names[~code] for code in deadline.watch(textual)], codes
