"""What may stand around a list of ties: counts or nodes above it, and totals beneath."""

import itertools
import re
from functools import cached_property

from hybrid.errors import InputError
from hybrid.files.headers import Row, is_numeric, is_totals
from hybrid.files.records import find_separator
from hybrid.files.source import Source
from hybrid.formats.common.sample import Sample, is_marked, row_at, rows_from, take_sample

_NODES = re.compile(
    r"(?im)\W*((nodes?|vertices|users|people)( ?list| data)?[^a-z\n]*$"
    r"|(node.?)?(id|name|node|label)(\W*$|\W+(label|name|group|id)\b)|id[,;\t ]\D+$)"
)
# A line that announces the edges or has only marks, or the start of the edges' header.
_BREAK = re.compile(
    rb"(?im)(?:^|(?<=\r)(?!\n))(?:[-#%*=\[,;\t ]*((edges?|links|arcs|ties?)( ?list| data)?"
    rb'[^a-z\r\n]*)?(?:\r\n?|\n)|(?=("?(source|from|src|target)\W+(target|to|dst|source)\b)))'
)
_LAST_ROW = re.compile(rb'[\r\n]([,;\t ]*("?)[A-Za-z][A-Za-z :()]*\2[^\r\n]*)[\s,;`]*\Z')
_COUNT = re.compile("[0-9]{1,18}")
_COUNTED = "(nodes|vertices|users|edges|arcs|links|friendships)"
_WORDED = re.compile(
    rf"(({_COUNTED}[ =:]+[0-9]+|[nmve] ?= ?[0-9]+|[0-9]+ {_COUNTED})[ ,]*){{1,2}}", re.I
)
_CHUNK = 1 << 20


def without_totals(source: Source) -> Source:
    """The file less a last row such as "Total,,57", unless that is a user's name."""
    sample, last = take_sample(source), _LAST_ROW.search(source.utf8, len(source.utf8) - 500)
    # `write_graph` quotes a user who is called so, and not the header.
    if not last or (last[2] and not source.head.startswith('"')) or last[1].count(b'"') % 2:
        return source
    cells = [cell for cell in row_at(source, last.start(1), sample.separator)[0] if cell.strip("-")]
    if cells[2:] and is_totals(cells[1:]):  # "Total,All,57" has a label for each column of users.
        del cells[1]
    if not (cells[1:] and is_totals(cells)) or any(cells[0] in r[:2] for r in sample.rows[:-2]):
        return source
    cause = f"{cells[0]!r} is taken to begin totals; if it is a user, use --format edgelist"
    source.note(cause, last.start(1))
    return without_totals(source.part(0, last.start(1)))


def without_nodes(source: Source) -> tuple[Source, list[str]]:
    """The file from where its edges begin, and the users that are declared above them."""
    announced = _NODES.match(source.head)
    for gap in itertools.islice(_BREAK.finditer(source.utf8, 0, 1 << (24 if announced else 16)), 6):
        top = source.part(0, gap.start())
        rows = rows_from(top, 0, find_separator(top.head))
        try:
            nodes = [row for offset, row in rows if not is_marked(top, offset)]
        except InputError:  # The gap is inside a quoted cell.
            continue
        while any(_NODES.match(" ".join(row)) for row in nodes[:4]):
            del nodes[0]
        # Without a word to show it, only names alone or beside serial numbers are unlike ties.
        unlike = all(row[0].isdecimal() > row[1].isdecimal() for row in nodes if row[1:])
        headed = nodes and _BREAK.match(" ".join(nodes[0]).encode())
        if len(nodes) < 2 or headed or not (announced or gap[1] or gap[4] or unlike):
            continue
        edges = take_sample(rest := source.part(gap.end(), len(source.utf8))).rows
        for column in zip(*nodes, strict=False):
            users = set(column)
            tied = sum(sum(cell in users for cell in row) > 1 for row in edges)
            if len(users) == len(nodes) and tied >= max(1, 0.8 * (len(edges) - 2)):
                cause = "the rows above are taken as nodes; if they are ties, use --format edgelist"
                source.note(cause, gap.start())
                return rest, list(column)
    return source, []


def count_rows(source: Source, table: Sample) -> int:
    """How many rows at the top are counts: "USERS EDGES", either alone, or one under the other."""
    rows = table.rows
    if rows[:1] == [["1"]] and rows[2:] and len(rows[1]) == 2:  # A contest's one test case.
        return 2 * count_rows(source, table.without(1))
    top = 2 if [len(row) for row in rows[:2]] == [1, 1] else 1
    cells, rest = [cell for row in rows[:top] for cell in row], rows[top:]
    if not rest or len(cells) > 3 or not all(map(_COUNT.fullmatch, cells)):
        return 0
    fits = _Fit(source, table.without(top), list(map(int, cells)))
    if fits.are_counts():
        cause = "taken as counts of users and edges; if it is an edge, use --no-header"
        source.note(cause, table.offsets[0])
        return top
    if fits.may_be_counts():
        cause = "this may be an edge, or count the users and edges; use --no-header or --header"
        raise source.error(cause, table.offsets[0])
    return 0


def count_worded_rows(table: Sample) -> int:
    """How many rows at the top are counts that say so, as "nodes 6" and "n=6 m=8" do."""
    return len(list(itertools.takewhile(_WORDED.fullmatch, map(" ".join, table.rows[:-1][:2]))))


class _Fit:
    """How well some numbers count the rows of `body`."""

    def __init__(self, source: Source, body: Sample, counts: list[int]) -> None:
        self.source, self.body, self.counts = source, body, counts
        rows = body.rows
        widths = sorted(map(len, rows))
        self.narrow = len(counts) < widths[len(widths) // 4]
        numeric = [_numbers(rows, place) for place in range(widths[-1])][:8]
        # Any two of the columns may hold the users, so the second lowest must be in range.
        ranges = sorted(max(column) + (0 in column) for column in numeric if column)
        self.named = len(ranges) < 2 or not (numeric[0] and numeric[1])
        self.least_users = 2 if self.named else ranges[1]
        self.ids = set() if self.named else numeric[0] | numeric[1]

    def are_counts(self) -> bool:
        first, *others = self.counts
        if not others:
            return self.narrow and (first >= self.least_users or self._counts_rows(first))
        if self.narrow or (self.named and first not in _numbers(self.body.rows, 0)):
            return any(map(self._counts_rows, self.counts))
        if len(self.counts) > max(map(len, self.body.rows)):
            return self._fit(first, others[0])
        if len(others) == 2:  # Matrix Market's rows, columns and entries.
            return first == others[0] >= self.least_users and self._counts_rows(others[1])
        no_user = first >= self.least_users or first not in self.ids
        return no_user and others[0] >= first and self._fit(first, others[0])

    def may_be_counts(self) -> bool:
        if len(self.counts) == 1:
            return False
        first, second = self.counts[:2]
        if self.narrow:
            return max(first, second) >= self.least_users and len(self.body.rows) > 2
        if len(self.counts) == 3:
            return False
        if self._fit(first, second) or (
            first > second >= self.least_users and self._fit(second, first)
        ):
            return True
        # Neither is a user below, and there are nearly as many rows, or half as many.
        strangers = first >= self.least_users and second > max(first, self.least_users)
        return strangers and not self.named and 0.5 <= second / self._row_count <= 1.25

    def _fit(self, users: int, edges: int) -> bool:
        holds_all = users >= min(self.least_users, len(self.ids))
        return len(self.body.rows) > 2 and holds_all and self._counts_rows(edges)

    def _counts_rows(self, count: int) -> bool:
        if count < len(self.body.rows) - 1 or (
            not self.body.complete and count < self._rough_count() / 4
        ):
            return False
        spare = self._row_count - count
        header = not any(map(is_numeric, self.body.rows[0])) and (self.narrow or self.named)
        return 0 <= spare <= (header if self.body.complete else 2)

    def _rough_count(self) -> float:
        """From the length of the first rows, so that few files need their lines counted."""
        start, end = self.body.offsets[0], self.body.offsets[-1]
        return len(self.body.rows) * (len(self.source.utf8) - start) / (end - start)

    @cached_property
    def _row_count(self) -> int:
        """Exact for a short table. For a long one, blank lines and comments count too."""
        if self.body.complete:
            return len(self.body.rows)
        data, start = self.source.utf8, self.body.offsets[0]
        end = b"\n" if b"\n" in data[start : self.body.offsets[-1]] else b"\r"
        chunks = (data[at : at + _CHUNK] for at in range(start, len(data), _CHUNK))
        return sum(chunk.count(end) for chunk in chunks) + (not self.source.ends_line)


def _numbers(rows: list[Row], place: int) -> set[int]:
    cells = {row[place].removesuffix(".0") for row in rows if place < len(row)}
    return set(map(int, filter(_COUNT.fullmatch, cells)))
