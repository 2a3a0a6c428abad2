"""Telling the marks for a missing value from users who happen to be called so."""

import re
from collections.abc import Collection, Hashable, Iterable, Set
from typing import Any

import numpy as np

from hybrid.csr import is_missing, missing_users, without_users
from hybrid.errors import note
from hybrid.files.cells import MISSING, whole_number_in
from hybrid.formats.common.parsed_graph import ParsedGraph

# What people type into a form for "nobody". Unlike `MISSING`, these are often names or words.
_NOBODY = frozenset(["-", "--", "?", ".", "none", "NONE", "nil", "N/a"])
MARKS = MISSING | _NOBODY
_CODE = re.compile("[A-Z]{2}")


def missing_marks(firsts: Set[str], friends: Set[str], others: Iterable[Hashable]) -> set[str]:
    """Those of the marks that stand for nobody, given which come as users and which as friends.

    NA is a name among other codes of two letters, where it is Namibia, if it has friends itself.
    """
    names = set(firsts & _NOBODY)
    others = [other for other in others if other not in MARKS]
    if _are_numbers(others):
        names = set()
    elif "NA" in firsts and others and all(_CODE.fullmatch(str(other)) for other in others):
        names.add("NA")
    return {*firsts, *friends} - names


def could_be_name(mark: str, others: Collection[Hashable]) -> bool:
    return mark.isalpha() and not _are_numbers(others)


def taken_as_missing(mark: str, remedy: str) -> str:
    return f"{mark} is taken as a missing value; if it is a name, {remedy}"


def without_missing(parsed: ParsedGraph, declared: bool, file: str | None = None) -> ParsedGraph:
    """The graph less None and NaN, and less "NA" and its like.

    Where each user is `declared`, those are names, unless all the others are numbers.
    """
    labels = parsed.labels
    if isinstance(labels, np.ndarray):
        return parsed
    gone = missing_users(labels)
    if not MISSING.isdisjoint(labels):
        found = {str(label): number for number, label in enumerate(labels) if label in MISSING}
        others = [each for each in labels[:300] if not is_missing(each) and each not in found]
        firsts = {mark for mark, number in found.items() if number in parsed.sources}
        missing = missing_marks(firsts, found.keys(), others)
        for mark, number in found.items():
            if mark not in missing or (declared and not _are_numbers(others)):
                note(f"{mark!r} is read as a name; if it is a missing value, remove it", file)
                continue
            gone.append(number)
            if declared or could_be_name(mark, others):
                remedy = "spell it otherwise" if file else "pass a hybrid.Graph"
                note(taken_as_missing(repr(mark), remedy), file)
    if not gone:
        return parsed
    labels, sources, targets, left = without_users(gone, *parsed[:3])
    stays = np.delete(np.arange(len(parsed.labels)), gone).tolist()
    return parsed._replace(
        labels=list(map(unfloated, labels)),
        sources=sources,
        targets=targets,
        grades=None if parsed.grades is None else parsed.grades[left],
        weights=None if parsed.weights is None else parsed.weights[stays],
        attributes={name: [c[user] for user in stays] for name, c in parsed.attributes.items()},
    )


def _are_numbers(users: Collection[Hashable]) -> bool:
    numbers = (isinstance(user, int) or whole_number_in(str(user)) is not None for user in users)
    return bool(users) and all(numbers)


def unfloated(cell: Any) -> Any:
    """None for a missing value. Whole numbers, which one gap turns into floats, are whole again."""
    if type(cell) not in (int, str) and is_missing(cell):
        return None
    return int(cell) if isinstance(cell, float) and cell.is_integer() else cell
