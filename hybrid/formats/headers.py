"""Telling a title and a header row from the data beneath them."""

import re
from collections.abc import Sequence

Row = list[str]

_NUMERIC = re.compile(r"[-+]?(?:[.,]?\d[\d.,:/ -]*(?:[eE][-+]?\d+|T[\d:.+Z-]+)?)")
_WORD = re.compile(r"[A-Z]?[^\W\d_A-Z]+|[A-Z]+(?![a-z])")
_COLUMN_WORDS = re.compile(
    r"""(source|src|target|tgt|trg|dst|dest|destination|origin|from|to|start|end|head|tail|left
    |right|first|second|node|vertex|user|username|userid|person|people|member|name|id|friend|ego
    |alter|actor|author|coauthor|character|contact|sender|receiver|recipient|follower|followee
    |followed|following|neighbou?r|parent|child|employee|colleague|student|player|partner|account
    |customer|product|item|set|element|col|column|field|weight|label|type|index|edge|nodeid
    |fromnode|tonode|von|nach|quelle|ziel|freund|origen|destino|usuario|amigo|persona|personne
    |nombre|nom|ami|cible)s?""",
    re.VERBOSE,
)
_FILLERS = {"a", "b", "of", "the", "one", "two", "other", "no", "nr", "number"}
_LETTER_PAIRS = (["u", "v"], ["i", "j"])
_MOST_TITLE_ROWS = 12


def is_numeric(cell: str) -> bool:
    """Whether a cell is a number, a date or a time."""
    return _NUMERIC.fullmatch(cell) is not None


def words(cell: str) -> list[str]:
    """A column name's words: "FromNodeId" and "from_node_id" have the same three."""
    return [word.lower() for word in _WORD.findall(cell)]


def is_column_name(cell: str) -> bool:
    meant = [word for word in words(cell) if word not in _FILLERS]
    return bool(meant) and all(_COLUMN_WORDS.fullmatch(word) for word in meant)


def names_columns(row: Row) -> bool:
    """Whether two cells are the kind of word that heads a column."""
    return sum(map(is_column_name, row[:20])) >= 2 or row[:2] in _LETTER_PAIRS


def has_header(rows: Sequence[Row]) -> bool | None:
    """Whether the first row is a header, or None if nothing shows."""
    first, rest = rows[0], [row for row in rows[1:] if row != rows[0]]
    beneath = {cell for row in rest for cell in row[: max(2, len(first))]}
    recurring = sum(cell in beneath for cell in first[:2] if cell)
    alike = any(words(row[0]) == words(first[0]) for row in rest)  # As user7 is to user12.
    if _text_over_numbers(first, rest) and not any(map(is_numeric, first[:2])):
        return not (recurring or alike) or (names_columns(first) and not alike)
    if names_columns(first) and not alike:
        return True if not recurring else None if recurring == 1 and len(first[0]) > 1 else False
    if recurring or any(map(is_numeric, first)):
        return False
    return False if alike and not (names_columns(first) and first[0].endswith("1")) else None


def count_title_rows(rows: Sequence[Row]) -> int:
    """How many rows at the top are neither the header nor data."""
    top = rows[:_MOST_TITLE_ROWS]
    filled = [sum(map(bool, row)) for row in rows]
    for place, row in enumerate(top):
        beneath = {cell for later in rows[place + 1 :] if later != row for cell in later}
        if any(cell in beneath for cell in row if cell) and filled[place] > 1:
            break
        following = filled[place + 1 : place + 20]
        if names_columns(row) and filled[place] >= max(following, default=0) - 1:
            if not (following and names_columns(rows[place + 1]) and rows[place + 1] != row):
                return place
    for place, row in enumerate(top):
        following = sorted(filled[place + 1 :]) or [0]
        usual = following[len(following) // 2]
        if not (filled[place] == 1 < usual or 2 * filled[place] < usual) or is_numeric(row[0]):
            return place
    return 0


def _text_over_numbers(first: Row, rest: Sequence[Row]) -> bool:
    for place, cell in enumerate(first):
        column = [row[place] for row in rest if place < len(row) and row[place]]
        if cell and column and not is_numeric(cell) and all(map(is_numeric, column)):
            return True
    return False
