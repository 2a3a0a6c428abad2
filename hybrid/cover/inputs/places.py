"""Named points on the Earth, from a table or Python objects."""

import re
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np

from hybrid.cover.inputs.columns import (
    ListCell,
    Reading,
    columns_called,
    frame_table,
    is_file,
    is_frame,
)
from hybrid.deadline import Deadline
from hybrid.errors import InputError
from hybrid.files.cells import parse_label
from hybrid.files.headers import is_numeric
from hybrid.files.source import File, Source, read_source
from hybrid.files.table import Table, parse_number, read_table
from hybrid.formats.api import read_graph
from hybrid.graph import Graph

_LATITUDE = "lat|latitude?|latitudine|breite|breitengrad"
_LONGITUDE = "lon|lng|long|longitude?|longitudine|la?e?nge|la?e?ngengrad"
# In order of preference.
_NAME = ("name|nombre|nome?", "place|city|town|village|site|municipality|municipio|commune|ort")
_NOT_A_HEADER = re.compile(r"^(c\s|[#%])|[<{]")  # A comment, XML or JSON.
_ANGLE = re.compile(
    r"""(?P<degrees> [\d.,]++ ) \s* [°º]? \s*
    (?: (?P<minutes> [\d.,]+ ) \s* ['\u2032\u2019] \s* )?
    (?: (?P<seconds> [\d.,]+ ) \s* (?: ["\u2033\u201d] | '' ) \s* )?
    (?P<side> [NSEW] )""",
    re.VERBOSE,
)
_SIDES = {"latitude": "NS", "longitude": "EW"}

_Entry = tuple[int, Any, Any, Any]  # The line or row, the name, latitude and longitude.


@dataclass(frozen=True, eq=False)
class Places:
    """Distinct names, and their coordinates in degrees."""

    names: list[Hashable]
    latitudes: np.ndarray
    longitudes: np.ndarray


def as_places(places: Any, reading: Reading, deadline: Deadline) -> Places:
    if isinstance(places, Places):
        return places
    if is_file(places):
        table = read_table(read_source(places, reading.charset, deadline), reading.header)
        entries = _table_entries(table, reading)
        labelled = ((line, parse_label(name), north, east) for line, name, north, east in entries)
        return _collect(labelled, table.name, deadline)
    if is_frame(places):
        if places.index.dtype.kind == "O":  # An index of text names the places.
            places = places.reset_index(allow_duplicates=True)
        return _collect(_table_entries(frame_table(places), reading), None, deadline)
    return _collect(_object_entries(places), None, deadline)


def read_network(file: File, timeout: float | None = None, **reading: Any) -> Graph:
    """`read_graph`, refusing a table of places: it would pass for names joined to numbers."""
    deadline = Deadline(timeout)
    source = read_source(file, reading.get("charset"), deadline)
    if not (reading.get("columns") or reading.get("format")) and _has_coordinates(source):
        cause = "this is a table of places, so give --radius; or --columns, to read it as a graph"
        raise InputError(cause, source.name, 1)
    return read_graph(source, timeout=deadline.remaining(), **reading)


def _has_coordinates(source: Source) -> bool:
    # From the bytes, since the file may be a binary graph.
    top = bytes(source.data[:4096]).replace(b"\0", b"").decode(errors="replace").splitlines()
    if not top or _NOT_A_HEADER.search(top[0]):
        return False
    table = Table(source.name, re.split("[,;|\t]", top[0]), [], [])
    return bool(columns_called(table, _LATITUDE) and columns_called(table, _LONGITUDE))


def _collect(entries: Iterable[_Entry], file: str | None, deadline: Deadline) -> Places:
    lines, names, latitudes, longitudes = [], [], [], []
    for line, name, latitude, longitude in entries:
        deadline.check()
        try:
            if type(name) is ListCell:
                raise InputError("a list is no name")
            latitudes.append(_degrees(latitude, "latitude", -90, 90))
            longitudes.append(_degrees(longitude, "longitude", -180, 360))
        except InputError as error:
            raise InputError(
                f"place {name!r}: {error.cause}", file, line if file else None
            ) from None
        lines.append(f"line {line}" if file else f"row {line}")
        names.append(name)
    return Places(_told_apart(names, lines), np.array(latitudes), np.array(longitudes))


def _degrees(value: Any, kind: str, least: int, most: int) -> float:
    if isinstance(value, str):
        if not value:
            raise InputError(f"the {kind} is missing")
        value = _parse_angle(value, _SIDES[kind])
    number = isinstance(value, Real) or (isinstance(value, Decimal) and value.is_finite())
    if not (number and least <= value <= most):
        raise InputError(f"a {kind} is a number of degrees from {least} to {most}, not {value!r}")
    return float(value)


def _parse_angle(text: str, sides: str) -> float:
    """Signed degrees, or degrees and perhaps minutes and seconds before one of the two `sides`."""
    angle = _ANGLE.fullmatch(text)
    if angle is None or angle["side"] not in sides:
        return parse_number(text.removesuffix("°"))
    degrees, minutes, seconds = (parse_number(part or "0") for part in angle.groups()[:3])
    if max(minutes, seconds) >= 60:
        raise InputError(f"minutes and seconds are under 60, unlike those of {text!r}")
    return (degrees + minutes / 60 + seconds / 3600) * (1 if angle["side"] == sides[0] else -1)


def _told_apart(names: list[Hashable], lines: list[str]) -> list[Hashable]:
    """Each name that is repeated gets its line added, and a missing one is only its line."""
    names = [line if name == "" else name for name, line in zip(names, lines, strict=True)]
    while len(counts := Counter(names)) < len(names):
        names = [
            f"{name} ({line})" if counts[name] > 1 else name
            for name, line in zip(names, lines, strict=True)
        ]
    return names


def _object_entries(places: Any) -> Iterator[_Entry]:
    place, mapping = places, isinstance(places, Mapping)
    try:
        for row, place in enumerate(places.items() if mapping else places, 1):
            name, latitude, longitude = (place[0], *place[1]) if mapping else place
            if isinstance(place[1] if mapping else place, str) or not isinstance(name, Hashable):
                raise TypeError
            yield row, name, latitude, longitude
    except (TypeError, ValueError):
        raise InputError(
            "with a radius, expected a table, {name: (latitude, longitude)} or a list of "
            f"(name, latitude, longitude), but found {place!r:.60}"
        ) from None


def _table_entries(table: Table, reading: Reading) -> Iterator[_Entry]:
    if not table.rows:
        raise InputError("there are no places in it", table.name)
    latitude, longitude = reading.chosen_columns(table, "latitude and longitude") or [
        _coordinate_column(table, _LATITUDE, "latitude"),
        _coordinate_column(table, _LONGITUDE, "longitude"),
    ]
    if latitude == longitude:
        raise InputError("latitude and longitude need a column each", table.name)
    table.log_read("places", latitude, longitude)
    if reading.names is None:
        name = _name_column(table, {latitude, longitude})
    else:
        name = table.column(reading.names)
    for line, row in zip(table.lines, table.rows, strict=True):
        if row != table.header:
            yield line, "" if name is None else row[name], row[latitude], row[longitude]


def _coordinate_column(table: Table, pattern: str, kind: str) -> int:
    found = columns_called(table, pattern)
    if len(found) != 1:
        problem = "several columns are" if found else "no column is"
        cause = f"{problem} called {kind}; give latitude and longitude with --columns"
        raise InputError(cause, table.name)
    return found[0]


def _name_column(table: Table, taken: set[int]) -> int | None:
    """One that is called a name, else one of text, else any; of several, the most varied."""
    others = [i for i in range(len(table.rows[0])) if i not in taken]
    others = [i for i in others if any(row[i] != "" for row in table.rows)]
    called = [i for word in _NAME for i in columns_called(table, word) if i in others]
    others = [i for i in others if not any(type(row[i]) is ListCell for row in table.rows)]
    text = [i for i in others if not is_numeric(str(table.rows[0][i]))]
    return max(
        called or text or others, key=lambda i: len({row[i] for row in table.rows}), default=None
    )
