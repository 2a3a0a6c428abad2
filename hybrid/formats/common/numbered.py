"""What the formats that number their users from 1 to n have in common."""

import json
import re
from collections.abc import Hashable, Iterator
from typing import IO, Any

import numpy as np

from hybrid.csr import CSRGraph, Labels
from hybrid.errors import note
from hybrid.files.source import Source
from hybrid.formats.common.parsed_graph import Direction, ParsedGraph
from hybrid.formats.common.scan import Arcs
from hybrid.formats.common.ties import Threshold
from hybrid.limits import check_limit

_ANY = Threshold()
_NAME_COMMENT = re.compile(r'\s*\S hybrid-user ([0-9]{1,10}) (-?[0-9]+|".*")\s*')


class Lines:
    """A cursor over a file's lines, whose errors name the current one."""

    def __init__(self, source: Source, comment_marks: str, threshold: Threshold = _ANY) -> None:
        self.source, self.offset, self.after = source, 0, 0
        self.text, self.threshold = "", threshold
        self._marks = comment_marks
        self._names: dict[int, Hashable] = {}

    def next(self, *, blank: bool = False) -> list[str] | None:
        """The fields of the next line that is no comment and, unless `blank`, is not empty."""
        while self.after < len(self.source.utf8):
            self.offset = self.after
            line, self.after = self.source.line_at(self.offset)
            self.text = line.decode()
            fields = self.text.split()
            if fields and fields[0][0] in self._marks:
                self._keep_name()
            elif fields or blank:
                return fields
        return None

    def after_scanning(self, arcs: Arcs, **shape: Any) -> Iterator[list[str]]:
        """The fields of each further line that the scanner does not take."""
        shape["least_weight"] = self.threshold.least
        while True:
            self.after = arcs.scan_rows(self.source.utf8, self.after, **shape)
            if (fields := self.next()) is None:
                return
            yield fields

    def error(self, cause: str) -> Exception:
        return self.source.error(cause, self.offset)

    def unexpected(self, wanted: str) -> Exception:
        return self.error(f"expected {wanted}, but found {self.text.strip()[:60]!r}")

    def whole(self, field: str) -> int:
        if not (field.isascii() and field.isdigit() and len(field) < 100):
            raise self.error(f"expected a whole number, but found {field[:40]!r}")
        return int(field)

    def claim(self, field: str, limit: str) -> int:
        """A count that the file claims, checked before anything is allocated for it."""
        count = self.whole(field)
        line = self.source.line_number(self.offset)
        check_limit(limit, count, f"{self.source.name}, line {line} claims")
        return count

    def user(self, field: str, users: int) -> int:
        if not 1 <= (number := self.whole(field)) <= users:
            raise self.error(f"there is no vertex {number}: they run from 1 to {users}")
        return number

    def grade(self, weight: str | None) -> int:
        return self.source.at(self.offset, self.threshold.grade, weight)

    def new_arcs(self, users: int) -> Arcs:
        return Arcs(
            len(self.source.utf8) // 5, range(1, users + 1), lambda _: None, self.source.deadline
        )

    def check_count(self, listed: int, claimed: int, things: str = "edges") -> None:
        if listed < claimed:
            cause = f"the file ends after {listed:,} of its {claimed:,} {things}"
            raise self.source.error(f"{cause}, so it is cut off", len(self.source.utf8))
        if listed > claimed:
            note(f"lists {listed:,} {things}, though it claims {claimed:,}", self.source.name)

    def labels(self, users: int) -> Labels:
        """The names that `write_names` left in comments, or else the numbers."""
        names = [self._names.get(user) for user in range(1, len(self._names) + 1)]
        if self._names and (None in names or not users == len(names) == len(set(names))):
            raise self.error("the hybrid-user comments do not name each vertex once")
        return names or np.arange(1, users + 1)

    def parsed(
        self, arcs: Arcs, users: int, direction: Direction, weights: np.ndarray | None = None
    ) -> ParsedGraph:
        sources, targets, _, _ = arcs.coded()
        sources -= 1
        targets -= 1
        return ParsedGraph(
            self.labels(users), sources, targets, direction, weights, arcs.all_grades()
        )

    def _keep_name(self) -> None:
        if comment := _NAME_COMMENT.fullmatch(self.text):
            try:
                self._names[int(comment[1])] = json.loads(comment[2])
            except ValueError:
                raise self.unexpected("a name in JSON's quotes") from None


def numbers(graph: CSRGraph) -> list[str]:
    return [str(user) for user in range(1, len(graph) + 1)]


def write_names(graph: CSRGraph, out: IO[str], comment_mark: str) -> None:
    """Keep the users' labels in comments, unless they are the numbers 1 to n already."""
    users = graph.users
    if users != list(range(1, len(users) + 1)):
        for number, user in enumerate(users, 1):
            name = user if type(user) is int else json.dumps(str(user))
            out.write(f"{comment_mark} hybrid-user {number} {name}\n")
