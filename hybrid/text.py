"""Showing a user's text safely."""


def printable(value: object, *, keep_lines: bool = False) -> str:
    """The text with control characters spelt out: terminals obey them, and SVG forbids them."""
    return "".join(
        char if char.isprintable() or (keep_lines and char == "\n") else ascii(char)[1:-1]
        for char in str(value)
    )
