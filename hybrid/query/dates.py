"""Dates and times as the terms of SWI-Prolog's library(date)."""

import contextlib
import datetime as dt
from typing import Any

from hybrid.errors import InputError

DATE_SHAPES = {("date", 3), ("date", 9), ("time", 3)}


def date_parts(value: dt.date | dt.time) -> tuple[Any, ...]:
    """The name and the arguments of `date/3`, `date/9` or `time/3`.

    The offset of `date/9` is in seconds west of Greenwich. Prolog needs one, so a time without a
    zone has 0, and is told from UTC by the zone's name.
    """
    if not isinstance(value, dt.datetime | dt.time):
        return "date", value.year, value.month, value.day
    nanoseconds = 1000 * value.microsecond + getattr(value, "nanosecond", 0)
    seconds = (value.second * 10**9 + nanoseconds) / 10**9
    if isinstance(value, dt.time):
        if value.tzinfo:
            raise InputError(f"Prolog's time/3 has no zone for {value}; give a datetime")
        return "time", value.hour, value.minute, seconds if nanoseconds else value.second
    offset = value.utcoffset()
    west, zone = -round(offset.total_seconds()) if offset else 0, "-"
    if offset is not None and not west:
        zone = "UTC"
    clock = value.hour, value.minute, seconds
    return "date", value.year, value.month, value.day, *clock, west, zone, "-"


def date_in(*parts: Any) -> dt.date | dt.time | None:
    """The date or time that would go back in as this very term, if there is one."""
    with contextlib.suppress(TypeError, ValueError, OverflowError):
        value = _nearest(*parts)
        again = date_parts(value)
        if again == parts and [*map(type, again)] == [*map(type, parts)]:
            return value
    return None


def _nearest(name: str, *args: Any) -> dt.date | dt.time:
    if name == "time":
        return dt.time(args[0], args[1], *divmod(round(float(args[2]) * 10**6), 10**6))
    day = dt.date(*args[:3])
    if len(args) == 3:
        return day
    west, name = args[6:8]
    zone = dt.timezone(dt.timedelta(seconds=-west)) if west or name == "UTC" else None
    clock: Any = _nearest("time", *args[3:6])
    return dt.datetime.combine(day, clock, zone)
