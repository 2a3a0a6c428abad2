"""Users' names as text, in both directions."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from typing import IO

import numpy as np

from hybrid.errors import InputError
from hybrid.graph import Graph

_WHOLE_NUMBER = re.compile(r"0|-?[1-9][0-9]{0,999}")
_BATCH = 1 << 16


def parse_label(text: str) -> int | str:
    """A whole number if it prints back the same, else the text: "7" is 7, and "007" stays."""
    return int(text) if _WHOLE_NUMBER.fullmatch(text) else text


def tidy(cell: str) -> str:
    """A table's cell without the differences that cannot be seen, which would split one name."""
    if not cell.isascii():
        cell = unicodedata.normalize("NFC", cell).replace("\xa0", " ")
    return cell.strip()


def spell_labels(graph: Graph, quote: Callable[[str], str]) -> list[str]:
    """Each user as `quote` writes the name, refusing names that would not read back apart."""
    users = graph.users
    names = [str(user) if type(user) is int else quote(str(user)) for user in users]
    if len(set(names)) < len(names):
        seen: dict[str, object] = {}
        for user, name in zip(users, names, strict=True):
            if seen.setdefault(name, user) is not user:
                raise InputError(f"users {seen[name]!r} and {user!r} would be written alike")
    return names


def write_pairs(
    graph: Graph, out: IO[str], names: list[str], template: str, larger_first: bool = False
) -> None:
    """Write each friendship once, by a template with a %s for each of the two names."""
    spelt = np.array(names, object)
    pairs = np.column_stack(graph._pairs()[:: -1 if larger_first else 1])
    for start in range(0, len(pairs), _BATCH):
        batch = pairs[start : start + _BATCH]
        out.write(template * len(batch) % tuple(spelt[batch.ravel()]))


def friend_lists(graph: Graph, names: list[str]) -> Iterator[tuple[str, list[str]]]:
    """Each user's name, with the names of all their friends."""
    spelt = np.array(names, object)
    for user, name in enumerate(names):
        yield name, spelt[graph._row(user)].tolist()
