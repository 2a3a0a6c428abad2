"""Users' names as text, in both directions."""

import re
from collections.abc import Callable

import numpy as np

from hybrid.errors import InputError
from hybrid.graph import Graph

_WHOLE_NUMBER = re.compile(r"0|-?[1-9][0-9]{0,999}")


def parse_label(text: str) -> int | str:
    """A whole number if it prints back the same, else the text: "7" is 7, and "007" stays."""
    return int(text) if _WHOLE_NUMBER.fullmatch(text) else text


def spell_labels(graph: Graph, quote: Callable[[str], str] = str) -> list[str]:
    """Each user as `quote` writes the name, refusing names that would not read back apart."""
    names = [str(user) for user in graph.users]
    if isinstance(graph._labels, np.ndarray):
        return names
    if len(set(names)) < len(names):
        seen: dict[str, object] = {}
        for user, name in zip(graph.users, names, strict=True):
            if seen.setdefault(name, user) is not user:
                raise InputError(f"users {seen[name]!r} and {user!r} would be written alike")
    return [quote(name) for name in names]
