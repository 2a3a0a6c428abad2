"""A picture of a group among its neighbours.

The members sit on the left of a ring, and the outsiders who know most of them on the right. Ties
run inside the ring and names outside it, so neither hides the other. The rest of the graph is left
out, so the picture reads the same among fifty users or half a million.
"""

from collections.abc import Hashable, Iterable
from typing import TYPE_CHECKING, Any

import numpy as np

from hybrid.csr import CSRGraph
from hybrid.errors import InputError
from hybrid.formats.api import as_csr
from hybrid.pictures.canvas import FilePath, literal, new_figure, save_figure
from hybrid.pictures.ring import Ring
from hybrid.result import Result
from hybrid.text import counted

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_MEMBERS, _MOST_OUTSIDERS = 250, 40
_LONGEST_NAME = 80
_GROUP_COLOUR, _OUTSIDER_COLOUR = "#d55e00", "#0072b2"


def draw(graph: Any, group: Result | Iterable[Hashable]) -> "Figure":
    """A matplotlib figure of a group among its neighbours. It shows in a notebook as it is.

    Args:
        graph: a `Graph`, or anything that `as_graph` takes.
        group: a result, or a list of users.
    """
    if isinstance(group, str | bytes) or not isinstance(group, Result | Iterable):
        raise InputError(f"group takes a result or a list of users, not {group!r}")
    csr, users = as_csr(graph), group.members if isinstance(group, Result) else group
    members = np.fromiter(dict.fromkeys(map(csr.number, users)), np.int64)
    if not len(members):
        return _notice(f"No group to show among {counted(len(csr), 'user')}")
    return _picture(csr, members)


def plot_group(graph: Any, members: Iterable[Hashable], path: FilePath) -> None:
    """Save that figure as PNG, SVG or PDF."""
    save_figure(draw(graph, members), path)


def _notice(text: str) -> "Figure":
    figure = new_figure(7.5, 1.5)
    figure.text(0.5, 0.5, text, ha="center", va="center", fontsize="large")
    return figure


def _picture(graph: CSRGraph, group: np.ndarray) -> "Figure":
    known = np.bincount(np.concatenate([*map(graph.row, group)]), minlength=len(graph))
    within, known[group] = int(known[group].sum()), 0
    neighbours = np.argsort(-known, kind="stable")[: np.count_nonzero(known)]
    members, outsiders = group[:_MOST_MEMBERS], neighbours[:_MOST_OUTSIDERS]
    # Each outsider sits level with the members whom they know, so that fewer ties cross.
    across = _friendships(graph, outsiders, members)
    level = across @ np.arange(len(members)) / np.maximum(1, across.sum(axis=1))
    order = np.argsort(level, kind="stable")
    outsiders, across = outsiders[order], across[order]

    left = [literal(name, _LONGEST_NAME) for name in graph.named(members)]
    right = [
        f"{literal(name, _LONGEST_NAME)} ({count:,})"
        for name, count in zip(graph.named(outsiders), known[outsiders], strict=True)
    ]
    ring = Ring(left, right, _title(len(graph), len(group), within, len(neighbours)))
    first, second = np.nonzero(np.triu(_friendships(graph, members, members)))
    ring.join(ring.left[first], ring.left[second], _GROUP_COLOUR)
    outsider, member = np.nonzero(across)
    ring.join(ring.right[outsider], ring.left[member], _OUTSIDER_COLOUR)
    ring.mark(ring.left, _GROUP_COLOUR, "member")
    ring.mark(ring.right, _OUTSIDER_COLOUR, "neighbour (friends in the group)")
    ring.figure.legend(loc="lower center", ncols=2, frameon=False)
    return ring.figure


def _friendships(graph: CSRGraph, rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
    friends = [np.isin(columns, graph.row(user)) for user in rows]
    return np.array(friends, bool).reshape(len(rows), len(columns))


def _title(users: int, size: int, within: int, neighbours: int) -> str:
    """`within` counts each friendship between members at both its ends."""
    kinds = {0: "mutual strangers", size * (size - 1): "mutual friends"} if size > 1 else {}
    group = f"{size:,} {kinds[within]}" if within in kinds else f"A group of {size:,}"
    part = f" ({_MOST_MEMBERS} shown)" if size > _MOST_MEMBERS else ""
    closest = f"the {_MOST_OUTSIDERS} closest of " if neighbours > _MOST_OUTSIDERS else ""
    return (
        f"{group}{part} among {counted(users, 'user')},\n"
        f"with {closest}their {counted(neighbours, 'neighbour')}"
    )
