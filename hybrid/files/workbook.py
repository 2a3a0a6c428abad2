"""An Excel workbook's sheet as CSV, so that every reader of tables takes it."""

import csv
import datetime
import io
import warnings
from collections.abc import Iterator
from typing import Any

from hybrid.deadline import Deadline
from hybrid.errors import HybridError, InputError, note
from hybrid.files.headings import words

_SMALL = 1 << 16
_TIE_TITLES = {"edge", "edges", "edgelist", "ties", "links", "friendships", "connections"}
_PEOPLE_TITLES = {"node", "nodes", "vertices", "people", "users", "attributes", "elements"}


def read_sheet(
    data: Any, name: str, deadline: Deadline, title: str | None, of_people: bool
) -> tuple[str, bytes]:
    """The title and the CSV of the sheet named; or of the only one, or the one titled to fit."""
    import openpyxl

    out = io.StringIO()
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # Of styles that it does not keep.
            book = openpyxl.load_workbook(_Watched(data, deadline), read_only=True, data_only=True)
            sheet = _choose(book.worksheets, name, title, of_people)
            csv.writer(out, lineterminator="\n").writerows(deadline.watch(_rows(sheet)))
    except (HybridError, MemoryError):
        raise
    except Exception as error:  # The library's errors have no common base.
        cause = f"the workbook is damaged ({error}); save the table as CSV"
        raise InputError(cause, name) from None
    return sheet.title, out.getvalue().encode(errors="replace")


class _Watched(io.BytesIO):
    """The library reads a workbook's shared strings in one call, which only this can cut short."""

    def __init__(self, data: Any, deadline: Deadline) -> None:
        super().__init__(data)
        self._deadline = deadline if len(data) > _SMALL else Deadline()

    def read(self, size: int | None = -1) -> bytes:
        self._deadline.check()
        return super().read(size)


def _choose(sheets: list[Any], name: str, title: str | None, of_people: bool) -> Any:
    if title is None:
        sheets = [sheet for sheet in sheets if any(map(any, _rows(sheet)))] or sheets[:1]
        titles = _PEOPLE_TITLES if of_people else _TIE_TITLES
        fitting = [each for each in sheets if len(sheets) == 1 or titles & {*words(each.title)}]
    else:
        fitting = [each for each in sheets if each.title.casefold() == title.casefold()]
    if len(fitting) != 1:
        listed = ", ".join(repr(each.title) for each in sheets)
        example = f"{name}#{sheets[0].title}"
        raise InputError(f"the sheets are {listed}; name one after a #, as in {example!r}", name)
    if title is None and len(sheets) > 1:
        note(f"took the sheet {fitting[0].title!r}; name another after a #", name)
    return fitting[0]


def _rows(sheet: Any) -> Iterator[list[str]]:
    sheet.reset_dimensions()  # Some programs state them wrongly, which would cut the sheet off.
    for row in sheet.iter_rows(values_only=True):
        yield list(map(_text, row))


def _text(value: Any) -> str:
    if isinstance(value, float) and value.is_integer() and abs(value) <= 2**53:
        return str(int(value))
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    return "" if value is None else str(value)
