"""From the text of a cell to the name that it stands for."""

import re
import unicodedata
from decimal import Decimal

# How R, Excel, SQL, pandas and Python write that there is no value.
MISSING = frozenset(
    ["NA", "N/A", "n/a", "#N/A", "NULL", "null", "\\N", "nan", "NaN", "NaT", "<NA>", "None"]
) | {"#VALUE!", "#REF!", "#NAME?", "#DIV/0!", "(blank)", "(null)"}
TRUTHS = dict.fromkeys(["TRUE", "True", "true", "YES", "Yes", "yes"], "1")
TRUTHS |= dict.fromkeys(["FALSE", "False", "false", "NO", "No", "no"], "0")

_WHOLE_NUMBER = re.compile(r"0|-?[1-9][0-9]{0,999}")
_FLOAT = re.compile(r"-?(0|[1-9][0-9]{0,15})(\.0+|,0|(\.[0-9]{1,20})?[eE]\+[0-9]{2})")


def whole_number_in(text: str) -> int | None:
    """The whole number that pandas or R has written as a float: 2.0, or 1e+05."""
    if not _FLOAT.fullmatch(text):
        return None
    number = Decimal(text.replace(",", "."))
    return int(number) if number == int(number) and abs(number) <= 2**53 else None


def as_whole(text: str) -> int | None:
    """The whole number in a cell, however it is spelt."""
    return int(text) if re.fullmatch("[-+]?[0-9]{1,30}", text) else whole_number_in(text)


def parse_label(text: str) -> int | str:
    """A whole number if it prints back the same, else the text: "7" is 7, and "007" stays."""
    return int(text) if _WHOLE_NUMBER.fullmatch(text) else text


def tidy(cell: str) -> str:
    """A table's cell without the differences that cannot be seen, which would split one name."""
    if not cell.isascii():
        cell = unicodedata.normalize("NFC", cell).replace("\xa0", " ")
    return cell.strip()
