"""The shapes that lists, dicts and data frames of ties come in."""

from collections.abc import Iterable, Mapping, Sized
from numbers import Real
from typing import Any

import numpy as np

from hybrid.csr import is_missing
from hybrid.errors import InputError

_END_KEYS = (("source", "target"), ("from", "to"))


def holds_columns(table: Mapping[Any, Any]) -> bool:
    """Whether these are a data frame's columns, and not users who are called source and target."""
    ends = [table[key] for key in end_keys(table)]
    if not ends or not all(isinstance(c, Sized) and not isinstance(c, str) for c in table.values()):
        return False
    named = any(isinstance(cell, str) and cell in table for end in ends for cell in end)
    return not named and len({len(column) for column in table.values()}) == 1


def end_keys(keys: Iterable[Any]) -> list[str]:
    """The keys for an edge's source and its target, in any case, or none."""
    spelt = {key.lower(): key for key in keys if isinstance(key, str)}
    for source, target in _END_KEYS:
        if source in spelt and target in spelt:
            return [spelt[source], spelt[target]]
    return []


def is_nested_matrix(rows: Any) -> bool:
    """Whether this is a square of zeros and ones. Three triples could else be weighted edges."""
    square = len(rows) > 2 and all(
        isinstance(r, list | tuple) and len(r) == len(rows) for r in rows
    )
    if not square or not all(cell is None or isinstance(cell, Real) for r in rows for cell in r):
        return False
    return (
        len(rows) > 3
        or not any(row[place] and not is_missing(row[place]) for place, row in enumerate(rows))
        or all(cell in (0, 1) for row in rows for cell in row)
    )


def without_data(edge: Any) -> Any:
    """The ends of `(u, v, attributes)`, `(u, v, weight)` or `{"source": u, "target": v}`."""
    if isinstance(edge, dict):  # Whole if it has no such keys, so that it is refused.
        return [edge[key] for key in end_keys(edge)] or [edge]
    if isinstance(edge, tuple | list) and len(edge) == 3 and isinstance(edge[2], Mapping | Real):
        return edge[:2]
    return edge


def with_data(user: Any, friends: Any, users: Mapping[Any, Any]) -> Iterable[tuple[Any, Any]]:
    """Each friend with any weight: from `{"bob": 3}`, or a textbook's `[("bob", 3)]`."""
    if isinstance(friends, Mapping):
        return friends.items()
    if is_missing(friends):
        return ()
    if isinstance(friends, str | bytes) or not isinstance(friends, Iterable):
        raise InputError(f"the friends of {user!r} must be a collection, not {friends!r}")
    named_by_tuples = isinstance(user, tuple)
    return (
        friend if _is_weighted(friend, users, named_by_tuples) else (friend, None)
        for friend in friends
    )


def _is_weighted(friend: Any, users: Mapping[Any, Any], named_by_tuples: bool) -> bool:
    if not (isinstance(friend, tuple | list) and len(friend) == 2 and isinstance(friend[1], Real)):
        return False
    if isinstance(friend, tuple) and friend in users:
        return False
    return isinstance(friend[0], tuple) == named_by_tuples


def may_be_ends(first: Any, second: Any) -> bool:
    """Whether two lists of three are likelier the ends of three edges than two weighted edges."""
    plain = all(isinstance(cell, int | str | np.integer) for cell in (*first, *second))
    return plain and not isinstance(first, tuple) and {*first} == {*second}


def as_matrix(frame: Any) -> Any:
    """The frame with the same users along both its sides, in one order; or None."""
    names = frame.columns.tolist()
    if len(names) == len(frame) + 1 > 3 and _is_square_frame(frame.set_index(names[0])):
        frame = frame.set_index(names[0])
    elif is_numbered(frame) and _has_only_top_names(frame):
        frame = frame.set_axis(names)
    elif _is_cross_table(frame):
        everyone = frame.index.union(frame.columns, sort=False)
        frame = frame.reindex(index=everyone, columns=everyone, fill_value=0)
    if not _is_square_frame(frame):
        return None
    by_text = frame.set_axis(list(map(str, frame.columns)), axis=1)
    return by_text[list(map(str, frame.index))].fillna(0).infer_objects()


def as_table(frame: Any) -> tuple[list[str] | None, list[np.ndarray]]:
    """The header, if there is one, and the columns, with a row for each friend in a list."""
    if _has_users_in_index(frame):
        frame = frame.reset_index(allow_duplicates=True)
    for name, column in frame.items():
        if any(isinstance(cell, list | set | np.ndarray) for cell in column.head(100)):
            frame = frame.explode(name)
    header = [name if isinstance(name, str) else "" for name in frame.columns]
    columns = [column.to_numpy(object if column.hasnans else None) for _, column in frame.items()]
    return header if any(header) else None, columns


def is_numbered(frame: Any) -> bool:
    """Whether the index is only what pandas gives rows by itself."""
    return frame.index.dtype.kind == "i" and frame.index.name is None


def _is_square_frame(frame: Any) -> bool:
    """Whether the rows and the columns are the same users. Two plain pairs are labelled so too."""
    names = frame.columns.tolist()
    if len(names) != len(frame) or set(map(str, names)) != set(map(str, frame.index)):
        return False
    if any(isinstance(cell, str) for cell in frame.head(1).to_numpy().flat):
        return False
    return names != [0, 1] or bool(frame.isin([0, 1]).all(axis=None))


def _has_only_top_names(frame: Any) -> bool:
    """Whether it is a square of numbers with nothing on its diagonal, or a symmetric one."""
    if len(frame.columns) != len(frame) or len(frame) < 3:
        return False
    if not all(dtype.kind in "biuf" for dtype in frame.dtypes):
        return False
    square = frame.fillna(0).to_numpy()
    return not square.diagonal().any() or bool((square == square.T).all())


def _is_cross_table(frame: Any) -> bool:
    """Whether it counts ties, with some of the users on both sides, as `pandas.crosstab` does."""
    if is_numbered(frame) or not (frame.index.is_unique and frame.columns.is_unique):
        return False
    if frame.columns.dtype.kind == "i" and frame.columns.name is None:
        return False
    numeric = all(dtype.kind in "biuf" for dtype in frame.dtypes)
    return numeric and frame.index.nlevels == 1 and bool(frame.columns.isin(frame.index).any())


def _has_users_in_index(frame: Any) -> bool:
    """As after `set_index("name")` or `groupby(["from", "to"])`, but not for the edges' own ids."""
    if is_numbered(frame):
        return False
    if frame.index.nlevels > 1 or len(frame.columns) < 2:
        return True
    names = frame.index.dtype.kind == "O" or not frame.index.is_unique
    return names and any(c.head(1000).isin(frame.index).mean() > 0.5 for _, c in frame.items())
