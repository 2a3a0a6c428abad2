"""Taking the ties from the rows of a table whose layout is known."""

import re
from collections.abc import Hashable, Iterator, Set
from dataclasses import replace
from functools import cached_property
from typing import Any

from hybrid.files.cells import tidy, whole_number_in
from hybrid.files.headers import Row, names_columns
from hybrid.files.records import BLANKS, is_decoration
from hybrid.files.source import Source
from hybrid.formats.columns import plausibility
from hybrid.formats.columns.layout import Layout
from hybrid.formats.common.missing import MARKS, could_be_name, missing_marks, taken_as_missing
from hybrid.formats.common.parsed_graph import new_arcs
from hybrid.formats.common.sample import cell_label, is_marked, rows_from
from hybrid.formats.common.scan import Arcs
from hybrid.formats.common.ties import Threshold
from hybrid.text import counted

_ATTRIBUTE = r"\{{.*?'{}': (?:np\.\w+\()?([^,)}}]+)"  # Among those that networkx writes.


class RowReader:
    """Runs the scanner, and takes the rows that it leaves."""

    def __init__(
        self, source: Source, layout: Layout, threshold: Threshold, list_mark: str | None
    ) -> None:
        self.source, self.layout, self.separator = source, layout, layout.body.separator
        self.threshold, self.list_mark = threshold, list_mark
        # The scanner stops at the first column's name, in case the header comes again.
        self.stops = MARKS | {"", *layout.users.ends(layout.header or [])[:1]}
        self.arcs = new_arcs(source, self._scanned_label)
        self.alone: list[int] = []

    def read(self) -> Arcs:
        marked, gappy = [], []
        for offset, row in self._odd_rows():
            if is_marked(self.source, offset) and row[0] not in MARKS:
                marked.append((offset, row))
            elif MARKS.isdisjoint(self._ends(row)):
                self._take(row, offset)
            else:
                gappy.append((offset, row))
        self._take_names_with_marks(marked)
        self._take_rows_with_gaps(gappy)
        if self.alone:
            rows = counted(len(self.alone), "row")
            cause = f"{rows} with one user only, kept without a friendship"
            self.source.note(cause, min(self.alone))
        arcs = self.arcs
        del self.arcs  # They refer back to this, and that cycle would keep the file in memory.
        return arcs

    def grades_in(self, place: int) -> Any:
        """The same ties' grades by another column, in which 1 is enough."""
        layout = replace(self.layout, weight=place)
        return RowReader(self.source, layout, Threshold(1), None).read().all_grades()

    def _odd_rows(self) -> Iterator[tuple[int, Row]]:
        layout = self.layout
        first, second, *further = layout.users.places
        shape: dict[str, Any] = {"least": layout.least, "most": layout.most}
        shape |= {"first": first, "second": second}
        if layout.weight is not None:
            shape |= {"weight": layout.weight, "least_weight": self.threshold.least}
        by_attribute = self.threshold.column is not None and " {" in self.source.head
        arcs = None if further or self.list_mark or by_attribute else self.arcs
        for offset, row in rows_from(self.source, layout.start, self.separator, arcs, **shape):
            line = self.source.line_at(offset)[0]
            if line != layout.header_line and not is_decoration(line):
                yield offset, row

    def _scanned_label(self, text: str) -> Hashable:
        cell = tidy(text)
        return None if cell in self.stops or not cell.strip("-=:+") else self._label(cell)

    def _label(self, cell: str) -> Hashable:
        label = cell_label(cell)
        if type(label) is int or not self.layout.whole or (number := whole_number_in(cell)) is None:
            return label
        return label if self._quotes_names and f'"{cell}"' in self.source.head else number

    @cached_property
    def _quotes_names(self) -> bool:
        """Whether quotes set text apart, and are not simply around every cell."""
        top = self.layout.header_line or b""
        lines = top, *(self.source.line_at(offset)[0] for offset in self.layout.body.offsets[:20])
        bare = re.sub(rb'"[^"]*"|[\s,;|]', b"", b"".join(lines))
        return bool(bare) or self.layout.body.has_comment_header

    def _ends(self, row: Row) -> Row:
        user, *friends = self.layout.users.ends(row)
        if mark := self.list_mark:
            friends = [part for cell in friends for part in plausibility.split_list(cell, mark)]
        return [user, *friends]

    def _take(self, row: Row, offset: int, missing: Set[str] = frozenset()) -> None:
        self._check_width(row, offset)
        user, *friends = (cell if cell not in missing else "" for cell in self._ends(row))
        labels = [self._label(cell) for cell in (user, *friends) if cell]
        if user and labels[1:]:
            grade = self._grade(row, offset)
            for friend in labels[1:]:
                self.arcs.add(labels[0], friend, grade)
        elif labels:
            self.alone.append(offset)
            for label in labels:
                self.arcs.add_user(label)

    def _grade(self, row: Row, offset: int) -> int:
        place = self.layout.weight
        if place is None:
            return self.threshold.grade(None)
        weight = row[place] if place < len(row) else None
        if weight is None and self.separator == BLANKS:
            pattern = _ATTRIBUTE.format(re.escape(str(self.threshold.column or "weight")))
            found = re.search(pattern, self.source.line_at(offset)[0].decode())
            weight = found[1] if found else None
        return self.source.at(offset, self.threshold.grade, weight)

    def _take_rows_with_gaps(self, rows: list[tuple[int, Row]]) -> None:
        """Tell NA the missing value from NA the name, by its quotes and by who else there is."""
        if not rows:
            return
        ends = [self._ends(row) for _, row in self.source.deadline.watch(rows)]
        sampled = [cell for row in self.layout.body.rows for cell in self._ends(row)]
        others = {self._label(cell) for cell in sampled if cell and cell not in MARKS}
        firsts = MARKS & {row[0] for row in ends}
        missing = missing_marks(firsts, MARKS & {c for row in ends for c in row[1:]}, others)
        namelike = {mark for mark in missing if could_be_name(mark, others)}
        notes: dict[str, int] = {}
        only = "" if self._quotes_names else ", and nothing else,"
        for (offset, row), cells in zip(rows, ends, strict=True):
            named = self._named_by_quotes(MARKS.intersection(cells), offset)
            self._take(row, offset, missing - named)
            for mark in MARKS.intersection(cells) - named:
                if mark not in missing:
                    cause = f"{mark} is read as a name; if it is not, empty the cell"
                    notes.setdefault(cause, offset)
                elif mark in namelike:
                    cause = taken_as_missing(mark, f"put it{only} in double quotes")
                    notes.setdefault(cause, offset)
        for cause, offset in notes.items():
            self.source.note(cause, offset)

    def _named_by_quotes(self, marks: Set[str], offset: int) -> set[str]:
        """Quotes around every cell say nothing, but for NA among names: R never quotes a gap."""
        line = self.source.line_at(offset)[0]
        quoted = {mark for mark in marks if f'"{mark}"'.encode() in line}
        if self._quotes_names:
            return quoted
        return set() if self.layout.numeric else quoted & {"NA"}

    def _check_width(self, row: Row, offset: int) -> None:
        line, after = self.source.line_at(offset)
        fields = max(len(row), line.count(self.separator.encode()) + 1 if self.separator else 0)
        found = f"{counted(len(row), 'field')} in {line.decode()[:60]!r}"
        if len(row) > self.layout.most:
            cause = f"{found}, more than in the rows above; quote a name that has a separator"
            raise self.source.error(f"{cause} in it, {plausibility.OTHER_READINGS}", offset)
        if fields < self.layout.least and after == offset + len(line):
            raise self.source.error(f"only {found}; the file seems to be cut off", offset)
        if fields <= max(self.layout.users.places[:2]) and not self.layout.users.friends[1:]:
            cause = f"expected two users, but there is only {found}"
            raise self.source.error(f"{cause}; for lists of friends, use --format adjlist", offset)

    def _take_names_with_marks(self, marked: list[tuple[int, Row]]) -> None:
        """Tell "#ann bob" the edge from "#ann bob" the comment, by who else is in the graph."""
        fitting = [
            (offset, row)
            for offset, row in marked
            if self.layout.least <= len(row) <= self.layout.most
            and row[0].strip("#%")
            and not names_columns(row)
        ]
        known = {str(label) for label in self.arcs.coded()[3]} if fitting else set()
        skipped = []
        for offset, row in fitting:
            bare, friend = row[0].lstrip("#% "), self._ends(row)[1]
            linked = bare not in known and (friend in known or friend[:1] in ("#", "%"))
            is_cell = self.separator != BLANKS and row[0][1] != " "
            if not self.layout.numeric and (row[0] in known or linked or is_cell):
                self._take(row, offset)
            elif row[0][1] != " ":
                skipped.append(offset)
        if skipped:
            cause = "taken as a comment; if it begins with a name, put that in double quotes"
            self.source.note(cause, skipped[0])
