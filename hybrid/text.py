"""Showing a user's text safely."""

import re


def printable(value: object, *, keep_lines: bool = False) -> str:
    """The text with control characters spelt out: terminals obey them, and SVG forbids them."""
    return "".join(
        char if char.isprintable() or (keep_lines and char == "\n") else ascii(char)[1:-1]
        for char in str(value)
    )


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def natural_key(text: str) -> list[tuple[int, str]]:
    """For sorting so that 2 comes before 10, whatever the case of the letters."""
    parts = re.split(r"0*([0-9]+)", text.casefold())
    return [(len(part) * (place % 2), part) for place, part in enumerate(parts)] + [(-1, text)]


def duration(seconds: float) -> str:
    """Two or three figures, which is all that one timing is good for."""
    for scale, unit in ((1e3, "ms"), (1, "s")):
        if (amount := seconds * scale) < 999.5:
            return f"{amount:.{1 if amount < 9.95 else 0}f} {unit}"
    return f"{seconds:,.0f} s"
