"""Checks on a list of pairs that turn a likely misreading into a question or a note."""

import re
from typing import Any

import numpy as np

from hybrid.deadline import Deadline
from hybrid.errors import note
from hybrid.files.headers import Row, is_numeric, names_columns
from hybrid.files.headings import Heading, are_ends, read_heading
from hybrid.files.records import BLANKS
from hybrid.files.source import Source
from hybrid.formats.columns.layout import Layout
from hybrid.formats.common.missing import MARKS
from hybrid.formats.common.parsed_graph import ParsedGraph

OTHER_READINGS = "pick two columns with --columns A B, or use --format adjlist"
_WIDEST_ROW = 20
_VARIANTS = dict.fromkeys("\u2018\u2019\u02bc\xb4`", "'") | dict.fromkeys("\u2010\u2011\u2013", "-")
# A long id as a spreadsheet shows it, or as a float holds it.
_ROUNDED = re.compile(r"[1-9]\.([0-9]{4,5}E\+1[1-9]|[0-9]{9,16}e\+1[6-9])")
_OPENING, _CLOSING = re.compile(r"[(\[{<]"), re.compile(r"[)\]}>]")
_PARTED, _KEYED = re.compile(r"[\s,:>-]"), re.compile(r"(\w+)[=:]")
_DIGIT = re.compile("[0-9]")
_SNAP_COUNTS = re.compile(r"^# Nodes: \d+ Edges: (\d{1,18})\b", re.MULTILINE)


def question_blanks(source: Source, layout: Layout) -> None:
    """Refuse rows whose further fields look like a list of friends, or the rest of a name."""
    rows = layout.body.rows
    if layout.header or max(map(len, rows), default=0) < 3:
        return
    firsts, seconds = ({row[place] for row in rows if len(row) > place} for place in (0, 1))
    ragged = len(set(map(len, rows))) > 1 and layout.users.places == (0, 1)
    like_lists = ragged and layout.numeric and len(firsts) == len(rows)
    like_lists |= len(rows) == 1 and layout.numeric and len(rows[0]) > _WIDEST_ROW
    like_full_names = layout.body.separator == BLANKS and firsts.isdisjoint(seconds)
    like_full_names &= not any(all(map(is_numeric, cells)) for cells in (firsts, seconds))
    for offset, row in zip(layout.body.offsets, rows, strict=False):
        further = [cell for place, cell in enumerate(row) if place not in layout.users.places]
        if (like_full_names and any(map(_is_capitalised, further))) or (
            like_lists and any(map(str.isdigit, row[2:3]))
        ):
            cause = f"{len(row)} fields: more friends, extra columns, or names with spaces?"
            raise source.error(f"{cause} Quote the names, {OTHER_READINGS}", offset)


def question_cells(source: Source, layout: Layout) -> str | None:
    """Refuse cells that are half of "(1, 2)" or a rounded id, or may be lists of friends.

    Returns the mark between the friends, if a heading leaves no doubt that they are lists.
    """
    rows, (place, other, *_) = layout.body.rows, layout.users.places
    users = {row[place] for row in rows if len(row) > place}
    for offset, row in zip(layout.body.offsets, rows, strict=False):
        if len(row) <= max(place, other):
            continue
        first, second = row[place], row[other]
        if _unclosed(first) > 0 > _unclosed(second):
            cause = "a pair in brackets; remove them, or if they belong to the names"
            raise source.error(f"{cause} use --format edgelist", offset)
        if layout.numeric and (rounded := next(filter(_ROUNDED.fullmatch, (first, second)), None)):
            cause = f"{rounded} has lost digits, so it may be several users; save the ids as text"
            raise source.error(f"{cause}, or use --format edgelist", offset)
        if second in users:
            continue
        for mark in filter(second.__contains__, ";|, "):
            parts = split_list(second, mark)
            # The sample of a long file shows few of the users, but numbers speak for themselves.
            numbered = not layout.body.complete and len(parts) > 3 and first.isdigit()
            known = [part in users or (numbered and part.isdigit()) for part in parts]
            plural = layout.header and "".join(layout.header[other : other + 1]).endswith("s")
            if len(known) < 2 or sum(known) < (1 if plural and mark != " " else len(known)):
                continue
            if layout.header and sum(known) > 1 and (plural or mark != " "):
                return mark
            if mark != " ":
                cause = f"{second[:40]!r} looks like a list; give each friend a cell or a row"
                raise source.error(f"{cause}, or if it is one name use --format edgelist", offset)
    return None


def _unclosed(cell: str) -> int:
    return len(_OPENING.findall(cell)) - len(_CLOSING.findall(cell))


def question_punctuation(source: Source, layout: Layout, ends: list[Row]) -> None:
    """Refuse rows such as "1 2;" or "from=1 to=2", whose marks would go into the names."""
    rows, separator = layout.body.rows, layout.body.separator
    last_place = max(layout.users.places[:2])
    whole = [pair for pair, row in zip(ends, rows, strict=True) if len(row) > last_place]
    firsts, seconds = ({pair[place] for pair in whole} for place in (0, 1))
    if len(rows) < 2 or layout.header or not firsts.isdisjoint(seconds):
        return
    last = {cell[-1:] for cell in seconds}
    if separator != BLANKS and all(len(row) == 1 and _PARTED.search(row[0]) for row in rows):
        cause = f"no row has two users if {separator!r} is the separator"
    elif last in ({";"}, {","}) and not firsts.isdisjoint(cell[:-1] for cell in seconds):
        cause = f"each row ends in {last.pop()!r}"
    elif (first := _key_of(firsts)) and (second := _key_of(seconds)) and are_ends(first, second):
        cause = f"each row repeats {first.text!r} and {second.text!r}"
    else:
        return
    remedy = "leave only the two users, or if that belongs to the names use --format edgelist"
    raise source.error(f"{cause}; {remedy}", layout.body.offsets[0])


def question_gaps(source: Source, layout: Layout, ends: list[Row]) -> None:
    """Refuse a user's name beside only the first of their friends, as merged cells are saved."""
    gaps = [place for place, (user, friend) in enumerate(ends) if friend and not user]
    users = [user for user, _ in ends if user]
    if 4 * len(gaps) > len(ends) > 4 and gaps[0] and len(set(users)) == len(users):
        cause = "many rows have a friend and no user; if the user above is meant, fill that in"
        raise source.error(f"{cause}, or else use --format edgelist", layout.body.offsets[gaps[0]])


def _key_of(cells: set[str]) -> Heading | None:
    """The "from" that begins each of "from=1", "from=2" and so on."""
    keys = {keyed and keyed[1] for keyed in map(_KEYED.match, cells)}
    return read_heading(key) if len(keys) == 1 and (key := keys.pop()) else None


def _is_capitalised(cell: str) -> bool:
    return cell.istitle() and cell[0].isalpha() and cell not in MARKS


def split_list(cell: str, mark: str) -> list[str]:
    """The friends in "bob; cy", or in "['bob', 'cy']" as pandas writes a list."""
    if cell[:1] + cell[-1:] == "[]":
        return [part.strip(" '\"") for part in cell[1:-1].split(mark)]
    return [part.strip() for part in cell.split(mark)]


def question_first_row(
    source: Source, layout: Layout, ends: list[Row], parsed: ParsedGraph
) -> None:
    """Two words that occur only in the first row may be a header."""
    if len(parsed.sources) < 2:
        return
    ties = np.bincount(np.concatenate([parsed.sources, parsed.targets]))
    apart = (ties[parsed.sources] <= len(layout.users.friends)) & (ties[parsed.targets] == 1)
    (first, *rest), offset = ends, layout.body.offsets[0]
    if names_columns(first):
        stands_out = apart[0] or not any(map(names_columns, rest))
    elif {len(cell) for row in ends for cell in row} == {1}:
        stands_out = False  # Every user is a letter.
    else:
        unlike = all(row[0].islower() != first[0].islower() for row in rest)
        unlike |= not _DIGIT.search("".join(first)) and all(_DIGIT.search(row[0]) for row in rest)
        unlike |= all(len(cell) == 1 for row in rest for cell in row) and len(first[0]) > 1
        linked = len(apart) > 3 and apart[1:].mean() <= 0.2
        delimited = layout.body.separator != BLANKS
        unique = len(apart) > 12 and not apart[1:].any()
        stands_out = apart[0] and (unique or sum([unlike, linked, delimited]) >= 2)
    cause = f"{' and '.join(map(repr, first))} may be a header or two users"
    if stands_out:
        raise source.error(f"{cause}; say which with --header or --no-header", offset)
    if apart[0]:
        source.note(f"{cause}; read as users without --header", offset)


def note_surprises(source: Source, parsed: ParsedGraph) -> None:
    labels, listed = parsed.labels, len(parsed.sources)
    claim = _SNAP_COUNTS.search(source.head[:2000])
    if claim and listed < int(claim[1]) != 2 * listed:
        note(f"lists {listed:,} of its {int(claim[1]):,} edges, so it may be cut off", source.name)
    # Numbers come first among the labels.
    if len(labels) > 12 and isinstance(labels[-3], int) and not is_numeric(str(labels[-1])):
        note(f"{labels[-1]!r} is read as a user, though the others are numbers", source.name)
    if isinstance(labels, np.ndarray) and len(labels) > 3 and labels[0] < 0 <= labels[1]:
        note(f"{labels[0]} is read as a user; if it stands for nobody, write NA", source.name)
    if isinstance(labels, list) and (alike := _spelt_alike(labels, source.deadline)):
        cause = f"{alike[0]!r} and {alike[1]!r} are read as different users"
        note(f"{cause}; spell them alike if they are one", source.name)


def _spelt_alike(labels: list[Any], deadline: Deadline) -> tuple[str, str] | None:
    """Two names that differ only in their case, apostrophes, dashes or spaces."""
    names = [label for label in deadline.watch(labels) if type(label) is str and len(label) > 1]
    text = "\0".join(names)
    folded = text.lower().replace("  ", " ")
    for variant, plain in _VARIANTS.items():
        folded = folded.replace(variant, plain)
    keys = [] if folded == text else folded.split("\0")
    if len(set(deadline.watch(keys))) == len(keys):
        return None
    seen: dict[str, str] = {}
    pairs = ((seen.setdefault(key, name), name) for key, name in zip(keys, names, strict=False))
    return next((pair for pair in pairs if pair[0] != pair[1]), None)
