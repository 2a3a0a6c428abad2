"""Lists of pairs, one a row: between blanks as SNAP and KONECT publish them, or as CSV or TSV."""

import re
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from typing import IO

import numpy as np

from hybrid._native.scan import Arcs
from hybrid.formats.files import Source
from hybrid.formats.headers import Row, is_numeric, names_columns
from hybrid.formats.labels import spell_labels, write_pairs
from hybrid.formats.layout import Layout, find_layout
from hybrid.formats.lines import BLANKS, Sample, cell_label, is_marked, row_at, take_sample, to_cell
from hybrid.formats.listing import Choices, Direction, Listing, counted, new_arcs, note, to_listing
from hybrid.graph import Graph

_OTHER_READINGS = "pick two columns with --columns A B, or use --format adjlist"


def read(source: Source, choices: Choices, separator: str | None = None) -> Listing:
    sample = take_sample(source, separator)
    layout = find_layout(source, sample, choices)
    if not choices.told and choices.columns is None:
        _refuse_extra_users(source, sample, layout)
    reader = _Reader(source, sample.separator, layout, _collector(source, layout))
    reader.read()
    symmetric = bool(sample.comments) and sample.comments[0][:1] == ["sym"]  # KONECT's mark.
    listing = to_listing(reader.arcs, Direction.UNDIRECTED if symmetric else Direction.UNSTATED)
    if layout.doubtful:
        _question_first_row(source, sample, layout, listing)
    _note_surprises(source, listing)
    return listing


def write(graph: Graph, out: IO[str], separator: str = BLANKS) -> None:
    names = spell_labels(graph, lambda name: to_cell(name, separator))
    friendless = np.flatnonzero(np.diff(graph._indptr) == 0).tolist()
    out.write(f"source{separator}target\n" if separator else "# source target\n")
    write_pairs(graph, out, names, f"%s{separator or ' '}%s\n")
    if separator:
        out.writelines(f"{names[user]}{separator}\n" for user in friendless)
    elif friendless:
        note(f"left out {counted(len(friendless), 'friendless user')}; an edge list holds none")


def _collector(source: Source, layout: Layout) -> Arcs:
    column_name = layout.header[layout.first : layout.first + 1] if layout.header else []

    def label_of(text: str) -> Hashable:
        cell = text.strip()
        return cell_label(cell) if cell and cell not in column_name else None

    return new_arcs(len(source.utf8), label_of)


@dataclass
class _Reader:
    """Runs the scanner, and takes the rows that it leaves."""

    source: Source
    separator: str
    layout: Layout
    arcs: Arcs

    def read(self) -> None:
        marked, alone = [], []
        for offset, row in self._odd_rows():
            if is_marked(self.source, offset):
                marked.append((offset, row))
            elif self._take(row, offset) == 1:
                alone.append(offset)
        if not self.layout.numeric:
            self._take_names_with_marks(marked)
        if alone:
            cause = f"{counted(len(alone), 'row')} with one user only, kept without a friendship"
            note(cause, self.source.name, self.source.line_number(alone[0]))

    def _odd_rows(self) -> Iterator[tuple[int, Row]]:
        offset, first, second, least, most = self.layout[:5]
        data, separator = self.source.utf8, ord(self.separator or "\0")
        while True:
            offset = self.arcs.scan_rows(
                data,
                offset,
                first=first,
                second=second,
                least=least,
                most=most,
                separator=separator,
            )
            if offset >= len(data):
                return
            row, after = row_at(self.source, offset, self.separator)
            if row and row != self.layout.header:
                yield offset, row
            offset = after

    def _take(self, row: Row, offset: int) -> int:
        """Add the row's users, and tell how many it had."""
        self._check_width(row, offset)
        labels = [cell_label(cell) for cell in self._ends(row) if cell]
        if len(labels) == 2:
            self.arcs.add(*labels)
        elif labels:
            self.arcs.add_user(labels[0])
        return len(labels)

    def _ends(self, row: Row) -> Row:
        return [row[place] if place < len(row) else "" for place in self.layout[1:3]]

    def _check_width(self, row: Row, offset: int) -> None:
        line, after = self.source.line_at(offset)
        fields = max(len(row), line.count(self.separator.encode()) + 1 if self.separator else 0)
        found = f"{counted(len(row), 'field')} in {line.decode()[:60]!r}"
        if len(row) > self.layout.most:
            cause = f"{found}, more than in the rows above; quote a name that has a separator"
            raise self.source.error(f"{cause} in it, {_OTHER_READINGS}", offset)
        if fields < self.layout.least and after == offset + len(line):
            raise self.source.error(f"only {found}; the file seems to be cut off", offset)
        if fields <= max(self.layout[1:3]):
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
            if row[0] in known or linked or (self.separator and row[0][1] != " "):
                self._take(row, offset)
            elif row[0][1] != " ":
                skipped.append(offset)
        if skipped:
            cause = "taken as a comment; if it begins with a name, put that in double quotes"
            note(cause, self.source.name, self.source.line_number(skipped[0]))


def _refuse_extra_users(source: Source, sample: Sample, layout: Layout) -> None:
    """Refuse rows whose further fields look like more users, or like the rest of their names."""
    if layout.header or (layout.first, layout.second) != (0, 1):
        return
    pairs = zip(sample.offsets, sample.rows, strict=False)
    body = [(offset, row) for offset, row in pairs if offset >= layout.start]
    users = {cell for _, row in body for cell in row[:2] if cell}
    lists = len({row[0] for _, row in body}) == len(body) and len({len(r) for _, r in body}) > 1
    for offset, row in body:
        names = [cell for cell in row[2:] if not is_numeric(cell)]
        split_names = sample.separator == BLANKS and any(name.istitle() for name in names)
        if split_names or users & {*names} or (lists and any(map(str.isdigit, row[2:3]))):
            if lists and not names and not layout.numeric:
                continue
            cause = f"{len(row)} fields: more friends, extra columns, or names with spaces?"
            raise source.error(f"{cause} Quote the names, {_OTHER_READINGS}", offset)


def _question_first_row(source: Source, sample: Sample, layout: Layout, listing: Listing) -> None:
    """Two words that occur only in the first row may be a header."""
    if len(listing.sources) < 2:
        return
    ends = np.concatenate([listing.sources, listing.targets])
    once = np.bincount(ends) == 1
    apart = once[listing.sources] & once[listing.targets]
    pairs = zip(sample.offsets, sample.rows, strict=False)
    (offset, first), *rest = [(offset, row) for offset, row in pairs if offset >= layout.start]
    cause = f"{' and '.join(map(repr, first[:2]))} may be a header or two users"
    if not names_columns(first):
        if not apart[0]:
            return
        unlike = all(row[0].islower() != first[0].islower() for _, row in rest)
        if len(apart) < 4 or apart[1:].mean() > 0.2 or not (sample.separator or unlike):
            line = source.line_number(offset)
            return note(f"{cause}; read as users, unless you use --header", source.name, line)
    elif not apart[0] and any(names_columns(row) for _, row in rest):
        return
    raise source.error(f"{cause}; say which with --header or --no-header", offset)


def _note_surprises(source: Source, listing: Listing) -> None:
    labels, listed = listing.labels, len(listing.sources)
    if not source.head.strip():
        note("the file is empty", source.name)
    claim = re.search(r"^# Nodes: \d+ Edges: (\d{1,18})\b", source.head[:2000], re.MULTILINE)
    if claim and listed < int(claim[1]) != 2 * listed:
        note(f"lists {listed:,} of its {int(claim[1]):,} edges, so it may be cut off", source.name)
    # Numbers come first among the labels.
    if len(labels) > 12 and isinstance(labels[-3], int) and not is_numeric(str(labels[-1])):
        note(f"{labels[-1]!r} is read as a user, though the others are numbers", source.name)
