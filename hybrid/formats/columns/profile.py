"""What one column of a sample of rows looks like."""

import enum
import re
from bisect import bisect_left, bisect_right
from collections import Counter
from functools import cached_property

from hybrid.files.cells import as_whole
from hybrid.files.headers import Row
from hybrid.files.headings import Heading, Role, read_header
from hybrid.formats.common.missing import MARKS

_DECIMAL = re.compile(r"[-+]?(\d*[.,]?\d+\.?([eE][-+]?\d+)?|[iI]nf)")
_DATE = re.compile(
    r"(\d{4}-\d\d(-\d\d)?|\d{1,4}[-/. ](\d\d?|[A-Z][a-z]{2})[-/. ]\d{2,4})([ T,]+\d\d?:\d\d.*)?"
    r"|\d\d?:\d\d(:\d\d(\.\d+)?)?( ?[AP]M)?"
)
_SYMBOL = re.compile(r"<?[-=]+>?|;|true|false", re.IGNORECASE)
_SPELLING = str.maketrans(
    "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz123456789", "A" * 26 + "a" * 26 + "0" * 9
)
# Years, dates such as 20240131, and Unix times in seconds down to nanoseconds.
_TIMES = [(1900, 2100), (19000101, 21001231)]
_TIMES += [(6 * 10 ** (8 + digits), 22 * 10 ** (8 + digits)) for digits in (0, 3, 6, 9)]
_NEARLY_ALL = 0.9  # A footer, or a stray word, does not change a column's kind.


class Kind(enum.Enum):
    NAMES = enum.auto()
    WHOLE = enum.auto()
    DECIMALS = enum.auto()
    DATES = enum.auto()
    SYMBOLS = enum.auto()  # Arrows, full stops, true and false.
    EMPTY = enum.auto()


class Profile:
    """`cells` has a value for each row: None for a gap, an int in a column of whole numbers."""

    def __init__(self, place: int, header: list[Heading], rows: list[Row]) -> None:
        self.place, self.heading = place, header[place]
        texts = [row[place] if place < len(row) else "" for row in rows]
        spellings = set(texts) - MARKS - {""}
        values: dict[str, int | str] = {text: text for text in spellings}
        numbers = {text: n for text in spellings if (n := as_whole(text)) is not None}
        self.kind = _kind(spellings, len(numbers))
        if self.kind is Kind.WHOLE:
            values = dict(numbers)
        elif self.kind is Kind.NAMES:
            values.update(numbers)
        self.cells = list(map(values.get, texts))
        self.counts = Counter(cell for cell in self.cells if cell is not None)
        self.values = self.counts.keys()
        self.filled = self.counts.total()
        # pandas and R leave the corner empty over their row numbers.
        cornered = not place and len(header) > 2 and bool(header[1].text) and not header[0].text
        self.is_index = cornered and self.kind is Kind.WHOLE

    @cached_property
    def numbers(self) -> list[int]:
        """The distinct whole numbers, ascending."""
        return sorted(value for value in self.values if isinstance(value, int))

    @property
    def is_key(self) -> bool:
        """Whether each row has a value of its own."""
        return len(self.values) == self.filled > _NEARLY_ALL * len(self.cells)

    @property
    def is_measure(self) -> bool:
        """Whether its heading or its kind of value says that it holds no users."""
        role = self.heading.role
        if self.kind not in (Kind.NAMES, Kind.WHOLE) or role in (Role.WEIGHT, Role.MEASURE):
            return True
        return role is Role.TRAIT and self.kind is Kind.WHOLE and not self.heading.marker

    @property
    def is_time(self) -> bool:
        if self.kind is Kind.DECIMALS:
            return all(re.match(r"[0-9]{9,10}(\.|$)", str(value)) for value in self.values)
        return self.kind is Kind.WHOLE and any(
            low <= self.numbers[0] and self.numbers[-1] <= high for low, high in _TIMES
        )

    @property
    def counts_rows(self) -> bool:
        """Whether it begins 0, 1, 2 or 1, 2, 3, as pandas and R number their rows."""
        top = self.cells[:100]
        return top[:1] in ([0], [1]) and top == list(range(top[0] == 1, len(top) + (top[0] == 1)))

    @cached_property
    def spelling(self) -> str:
        """The commonest pattern of letters, digits and signs: "Aa Aa", or "a0@a.a"."""
        patterns = (str(value).translate(_SPELLING) for value in list(self.values)[:50])
        return Counter(re.sub(r"(.)\1+", r"\1", each) for each in patterns).most_common(1)[0][0]

    def fraction_within(self, other: "Profile") -> float:
        """The fraction of its distinct numbers that lie in the other's range, or just beside it."""
        low, high = other.numbers[0], other.numbers[-1]
        slack = 1 + (high - low) // len(other.numbers)
        inside = bisect_right(self.numbers, high + slack) - bisect_left(self.numbers, low - slack)
        return inside / len(self.numbers)


def profiles(header: Row | None, rows: list[Row]) -> list[Profile]:
    width = max(2, len(header or ()), *map(len, rows))
    headings = read_header([*(header or ()), *[""] * width][:width])
    return [Profile(place, headings, rows) for place in range(width)]


def _kind(spellings: set[str], whole_count: int) -> Kind:
    if not spellings:
        return Kind.EMPTY
    if whole_count == len(spellings):
        return Kind.WHOLE
    enough = _NEARLY_ALL * len(spellings)
    numeric = sum(map(bool, map(_DECIMAL.fullmatch, spellings)))
    if numeric >= enough:
        return Kind.WHOLE if whole_count >= numeric else Kind.DECIMALS
    if sum(map(bool, map(_DATE.fullmatch, spellings))) >= enough:
        return Kind.DATES
    return Kind.SYMBOLS if all(map(_SYMBOL.fullmatch, spellings)) else Kind.NAMES
