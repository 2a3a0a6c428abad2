"""Telling a title and a header row from the data beneath them."""

import itertools
import re
from collections.abc import Sequence

from hybrid.files.cells import MISSING
from hybrid.files.headings import is_column_name, words

Row = list[str]

_NUMERIC = re.compile(r"[-+]?(?:[.,]?\d[\d.,:/ -]*(?:[eE][-+]?\d+|T[\d:.+Z-]+)?)")
_NUMBER = re.compile(r"\d+")
_LETTER_PAIRS = (["u", "v"], ["i", "j"])
_PANDAS_HEADER = ["", "0", "1"]  # Its index, and columns without names.
_MOST_TITLE_ROWS, _MOST_TITLE_LINES = 12, 5
_TOTAL = re.compile(r"((grand )?totals?|totale|totaal|sum|summe|gesamt|all)( \(.*\))?:?", re.I)
_AMOUNT = re.compile(r"\W*\d[\d\W]*(e[-+]\d+)?( \w+)?", re.I)


def is_numeric(cell: str) -> bool:
    """Whether a cell is a number, a date or a time."""
    return _NUMERIC.fullmatch(cell) is not None


def names_columns(row: Row) -> bool:
    """Whether two cells are the kind of word that heads a column."""
    return sum(map(is_column_name, row[:20])) >= 2 or row[:2] in _LETTER_PAIRS


def is_numbered(rows: Sequence[Row]) -> bool:
    """Whether the first column counts the rows from 0 or 1, as pandas and R write it."""
    start = int(bool(rows) and rows[0][:1] == ["1"])
    return len(rows) > 1 and all(row[:1] == [str(n)] for n, row in enumerate(rows, start))


def is_totals(row: Row) -> bool:
    """Whether the row has only amounts after a word such as "Total"."""
    word, *amounts = [cell for cell in row if cell and cell not in MISSING] or [""]
    return bool(_TOTAL.fullmatch(word)) and all(map(_AMOUNT.fullmatch, amounts))


def lacks_corner(rows: Sequence[Row]) -> bool:
    """Whether the header may have no cell over the rows' names, as R's write.table leaves it."""
    if len(rows) < 3 or any(map(is_numeric, rows[0])):
        return False
    distinct = len({row[0] for row in rows[1:]}) == len(rows) - 1
    return distinct and {len(row) - 1 for row in rows[1:]} == {len(rows[0])}


def has_header(rows: Sequence[Row]) -> bool | None:
    """Whether the first row is a header, or None if nothing shows."""
    first, rest = rows[0], [row for row in rows[1:] if row != rows[0]]
    if _is_surely_header(first) or _is_frame_header(first, rest):
        return True
    beneath = {cell for row in rest for cell in row}
    recurring = sum(cell in beneath for cell in first[:2] if cell and cell not in MISSING)
    if not recurring and _is_lettered(first, beneath):
        return True
    data = any(is_numeric(cell) or cell in MISSING for cell in first[:2])
    may_head = not data and (not recurring or len(rest) > 2)
    if (names_columns(first) or may_head) and _text_over_numbers(first, rest):
        return True
    if _named_like(first, rest):
        return None if names_columns(first) and first[0].endswith("1") and not recurring else False
    if names_columns(first):
        if not recurring:
            return True
        return None if recurring == 1 and len(first[0]) > 1 else False
    if recurring or data or any(map(is_numeric, first)):
        return False
    return True if beneath.isdisjoint(first) and _heads_labels(first, rest) else None


def count_title_rows(rows: Sequence[Row], blanks: bool) -> int:
    """How many rows at the top of a table are neither the header nor data."""
    if blanks:
        return _count_title_lines(rows)
    filled = [sum(map(bool, row)) for row in rows]
    for place, row in enumerate(rows[:_MOST_TITLE_ROWS]):
        later = [other for other in rows[place + 1 :] if other != row]
        if _is_surely_header(row) or (row[:1] == [""] and len(row) == 2 and is_numbered(later)):
            return place
        if filled[place] > 1 and {*row} & {cell for other in later for cell in other if cell}:
            break  # The data has begun.
        wide = filled[place] >= max(filled[place : place + 20]) - 1
        alone = not (later and names_columns(later[0]))
        if names_columns(row) and wide and alone and not _named_like(row, later):
            return place
    for place, row in enumerate(rows[:_MOST_TITLE_ROWS]):
        following = sorted(filled[place + 1 :]) or [0]
        usual = following[len(following) // 2]
        narrow = filled[place] == 1 < usual or 2 * filled[place] < usual
        if not (narrow or _groups_columns(row, rows[place + 1 :])) or is_numeric(row[0]):
            return place
    return 0


def _count_title_lines(rows: Sequence[Row]) -> int:
    """Between blanks a title is several fields, so it shows by its words or by its width."""
    for place in range(min(len(rows) - 1, _MOST_TITLE_LINES), 0, -1):
        above, beneath = rows[:place], rows[place:]
        known = {cell for row in beneath for cell in row[:2]}
        if any(is_numeric(row[0]) or not known.isdisjoint(row[:2]) for row in above):
            continue
        if any(row[0] in other[1:] for row, other in itertools.permutations(above, 2)):
            continue
        widths = {len(row) for row in beneath}
        if len(widths) == 1 and len(beneath) > 1 and widths.isdisjoint(map(len, above)):
            return place
        if all(is_numeric(row[0]) for row in beneath):
            return place - (len(above[-1]) in widths)
    return 0


def _groups_columns(row: Row, later: Sequence[Row]) -> bool:
    """Whether this is a row of merged cells above the real header."""
    if len(later) < 2 or any(map(is_numeric, [*row, *later[0]])):
        return False
    sparser = sum(map(bool, row)) < sum(map(bool, later[0]))
    return sparser and _text_over_numbers(later[0], later[1:])


def _is_surely_header(row: Row) -> bool:
    cells = [cell.lower() for cell in row]
    return cells[:2] in (["source", "target"], ["from", "to"]) or cells[:3] == _PANDAS_HEADER


def _named_like(row: Row, later: Sequence[Row]) -> bool:
    """Whether a cell is named as one beneath it is, as user7 is like user12."""
    for place, cell in enumerate(row[:_MOST_TITLE_ROWS]):
        if words(cell) and (is_column_name(cell) or not place) and cell not in MISSING:
            beneath = (_NUMBER.sub("0", other[place]) for other in later[:20] if other[place:])
            if _NUMBER.sub("0", cell) in beneath:
                return True
    return False


def _heads_labels(first: Row, rest: Sequence[Row]) -> bool:
    """Whether a further column holds only a few labels, time after time."""
    columns = ([row[place] for row in rest if row[place:]] for place in range(2, len(first)))
    return any(len(cells) > 10 * len({*cells}) for cells in columns)


def _is_lettered(first: Row, beneath: set[str]) -> bool:
    """Whether the row has R's V1 and V2, or a and b, and nothing beneath is called so."""
    if [cell.lower() for cell in first[:2]] in (["a", "b"], ["x", "y"], ["s", "t"]):
        return bool(beneath) and not any(len(cell) == 1 and cell.isalpha() for cell in beneath)
    stems = {cell[:-1] for cell in first if cell[-1:] == "1" and f"{cell[:-1]}2" in first}
    stems = {stem for stem in stems if words(stem)}
    return bool(stems and beneath) and not any(cell.startswith((*stems,)) for cell in beneath)


def _is_frame_header(first: Row, rest: Sequence[Row]) -> bool:
    """Whether there is an empty cell over the rows' numbers, or pandas's 0, 1, ... unlike a tie."""
    if not first[0]:
        return is_numbered(rest)
    if not rest or len(first) < 2 or first != [str(place) for place in range(len(first))]:
        return False
    ends = {cell for row in rest for cell in row[:2]}
    columns = [[c for row in rest for c in row[at : at + 1] if is_numeric(c)] for at in range(3)]
    if not (columns[0] and columns[1]) and ends.isdisjoint(first):
        return True
    if any(cells[1:] and all(cell.endswith(".0") for cell in cells) for cells in columns[:2]):
        return True  # A gap has made floats of the ids.
    long_ids = all(len(cell) > 2 for cell in ends)
    decimals = bool(first[2:] and columns[2]) and all("." in cell for cell in columns[2])
    return len(rest) > 4 and "0" not in ends and (long_ids or decimals)


def _text_over_numbers(first: Row, rest: Sequence[Row]) -> bool:
    for heading, *cells in itertools.zip_longest(first, *rest, fillvalue=""):
        filled = {*cells} - MISSING - {""}
        worded = heading and heading not in MISSING and not is_numeric(heading)
        if worded and filled and all(map(is_numeric, filled)):
            return True
    return False
