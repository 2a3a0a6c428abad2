"""SIF, Cytoscape's simple format: a user, a relation, and any number of friends; or a lone user."""

from hybrid.files.headers import is_numeric
from hybrid.files.records import BLANKS
from hybrid.files.source import Source
from hybrid.formats.common.friend_lists import FriendLists
from hybrid.formats.common.parsed_graph import Choices, ParsedGraph
from hybrid.formats.common.sample import is_marked, rows_from, take_sample


def matches(source: Source) -> bool:
    """Whether rows of several widths have a relation, which is no user, in second place.

    Rows that are all triples are read as well by the reader of edge lists.
    """
    sample = take_sample(source)
    widths = set(map(len, sample.rows))
    if sample.separator not in (BLANKS, "\t") or len(widths) < 2 or 2 in widths:
        return False
    rows = [row for row in sample.rows if len(row) > 1]
    relations = {row[1] for row in rows}
    users = {row[0] for row in sample.rows} | {row[2] for row in rows}
    further = [cell in users for row in rows for cell in row[3:] if not is_numeric(cell)]
    if relations & users or any(map(is_numeric, relations)) or 2 * len(relations) > len(rows):
        return False
    return 1 in widths or any(further) or all(map(str.isdigit, users))


def read(source: Source, choices: Choices) -> ParsedGraph:
    separator = "\t" if "\t" in source.head else BLANKS  # With tabs, names may hold spaces.
    lists, shape = FriendLists(source), {"first": 0, "second": 2, "least": 3, "most": 3}
    for offset, row in rows_from(source, 0, separator, lists.arcs, **shape):
        if not is_marked(source, offset):
            if len(row) == 2 or not row[0]:
                raise source.error("expected a user, a relation and one or more friends", offset)
            lists.take([row[0], *row[2:]], source.line_at(offset)[0].decode())
    return lists.parsed()
