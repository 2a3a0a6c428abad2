"""Rows for other tools."""

import csv
import io
from collections.abc import Iterable
from dataclasses import asdict, fields
from operator import itemgetter
from typing import Any

from hybrid.lab.records import Run, Settings

COLUMNS = [field.name for kind in (Run, Settings) for field in fields(kind)]
COLUMNS.remove("improvements")
COLUMNS.sort(key=lambda name: name == "cpu_seconds")  # Last, so that no released column moves.


def flat_rows(runs: Iterable[Run], settings: Settings) -> list[tuple[Any, ...]]:
    """Each run with the settings beside it, so that rows of several sweeps can be pooled."""
    return [itemgetter(*COLUMNS)(asdict(run) | asdict(settings)) for run in runs]


def csv_bytes(rows: Iterable[tuple[Any, ...]], columns: Iterable[str] = COLUMNS) -> bytes:
    """UTF-8, with a byte-order mark only where a spreadsheet would go wrong without one."""
    stream = io.StringIO()
    writer = csv.writer(stream, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(columns)
    writer.writerows(map(_inert, row) for row in rows)
    text = stream.getvalue()
    return text.encode("ascii" if text.isascii() else "utf-8-sig", errors="backslashreplace")


def _inert(cell: Any) -> Any:
    """Keep a spreadsheet from running text as a formula."""
    if isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@")):
        return "'" + cell
    return cell
