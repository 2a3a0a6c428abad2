"""Formats that declare each node, with an id and perhaps a label, and join ids by edges."""

import re
from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np

from hybrid.csr import Labels
from hybrid.errors import InputError, note
from hybrid.files.source import Source
from hybrid.formats.common.attributes import with_attributes
from hybrid.formats.common.parsed_graph import Choices, Direction, ParsedGraph, with_directions
from hybrid.limits import check_limit

Values = Mapping[str, Any]
_SERIAL = re.compile(r"n?-?\d+(\.0)?")


class Declarations:
    """The nodes and edges of one file, in any order."""

    def __init__(self, source: Source, choices: Choices) -> None:
        self._file, self._deadline = source.name, source.deadline
        self._threshold = choices.threshold
        self._nodes: dict[Hashable, tuple[Hashable, Values]] = {}
        self._ends: list[Hashable] = []  # Each edge's source, then its target.
        self._lines: list[int | None] = []
        self._directed, self._grades = bytearray(), bytearray()
        self._of_ties: set[str] = set()

    def node(self, key: Hashable, line: int | None, label: Hashable, values: Values) -> None:
        if key is None:
            raise InputError("a node has no id", self._file, line)
        if key in self._nodes:
            raise InputError(f"node {key!r} is declared twice", self._file, line)
        if not len(self._nodes) % 4096:
            check_limit("users", len(self._nodes), f"{self._file} has at least")
        self._nodes[key] = key if label is None else label, values

    def edge(
        self, source: Hashable, target: Hashable, directed: bool, line: int | None, values: Values
    ) -> None:
        if source is None or target is None:
            raise InputError("an edge needs a source and a target", self._file, line)
        if not len(self._lines) % 4096:
            check_limit("edges", len(self._lines), f"{self._file} lists at least")
        self._ends += source, target
        self._lines.append(line)
        self._directed.append(directed)
        self._of_ties.update(values)
        try:
            self._grades.append(self._threshold.grade_in(values))
        except InputError as error:
            raise InputError(error.cause, self._file, line) from None

    def parsed(self, by_id: bool = False) -> ParsedGraph:
        """Users go by their labels where the ids are mere serial numbers, unless `by_id`."""
        parsed = self._ties()
        labels = parsed.labels
        keys = self._deadline.watch(self._nodes)
        if not by_id and all(_SERIAL.fullmatch(str(key)) for key in keys):
            labels = distinct_or([label for label, _ in self._nodes.values()], labels, self._file)
        rows = (values for _, values in self._nodes.values())
        parsed = with_attributes(
            parsed._replace(labels=labels), rows, self._of_ties, self._deadline
        )
        attributes = dict(parsed.attributes)
        if list(map(str, attributes.get("label", ()))) == list(map(str, labels)):
            attributes.pop("label", None)  # It only repeats the names.
        return parsed._replace(attributes=attributes)

    def _ties(self) -> ParsedGraph:
        numbers = {key: number for number, key in enumerate(self._nodes)}
        try:
            ends = np.fromiter(map(numbers.__getitem__, self._deadline.watch(self._ends)), np.int32)
        except KeyError as error:
            cause = f"an edge names node {error.args[0]!r}, which is not declared"
            line = self._lines[self._ends.index(error.args[0]) // 2]
            raise InputError(cause, self._file, line) from None
        sources, targets, grades = ends[::2], ends[1::2], np.frombuffer(self._grades, np.int8)
        parsed = ParsedGraph(list(numbers), sources, targets, Direction.UNDIRECTED, grades=grades)
        return with_directions(parsed, self._directed)


def distinct_or(labels: Labels, ids: Labels, file: str) -> Labels:
    """The labels, unless they would make two users into one."""
    if len(set(labels)) == len(labels):
        return labels
    note("some nodes share a label, so the users are named by their ids", file)
    return ids
