"""The friendship graph: compressed rows over the numbers 0..n-1, plus the users' own labels."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from hybrid._native import rows
from hybrid.deadline import Deadline
from hybrid.errors import InputError
from hybrid.limits import check_limit

if TYPE_CHECKING:
    import networkx

# Whole-number labels stay in an array, which is far smaller than a list.
Labels = Sequence[Hashable] | np.ndarray


class Irregularities(NamedTuple):
    """What the listed arcs held besides plain two-way friendships."""

    self_loops: int
    repeats: int
    one_way: int


class Graph:
    """An immutable, undirected graph without self-loops. Users are any hashable values.

    >>> Graph([("ann", "bob"), ("bob", "cy")], users=["dee"]).friends("bob")
    ['ann', 'cy']
    """

    # Package-private: user i is _labels[i], with friends _indices[_indptr[i]:_indptr[i + 1]].
    _labels: Labels
    _indptr: np.ndarray
    _indices: np.ndarray
    _weights: np.ndarray | None

    def __init__(
        self, edges: Iterable[tuple[Hashable, Hashable]] = (), users: Iterable[Hashable] = ()
    ) -> None:
        """The graph of the friendships in `edges`, with `users` in it even if friendless."""
        graph, _ = from_arcs(*number_pairs(edges, users))
        self.__dict__.update(graph.__dict__)

    @property
    def users(self) -> list[Hashable]:
        """Every user's label."""
        labels = self._labels
        return labels.tolist() if isinstance(labels, np.ndarray) else list(labels)

    @property
    def edge_count(self) -> int:
        """How many friendships there are. `len(graph)` counts the users."""
        return len(self._indices) // 2

    def friends(self, user: Hashable) -> list[Hashable]:
        return self._named(self._row(self._number(user)))

    def are_friends(self, first: Hashable, second: Hashable) -> bool:
        row, other = self._row(self._number(first)), self._number(second)
        place = np.searchsorted(row, other)
        return bool(place < len(row) and row[place] == other)

    def edges(self) -> Iterator[tuple[Hashable, Hashable]]:
        """Each friendship, once."""
        first, second = self._pairs()
        for start in range(0, len(first), 65536):
            part = slice(start, start + 65536)
            yield from zip(self._named(first[part]), self._named(second[part]), strict=True)

    def to_networkx(self) -> "networkx.Graph":
        """The same graph for networkx, with any weights as the node attribute `weight`."""
        import networkx

        graph = networkx.Graph()
        graph.add_nodes_from(self.users)
        graph.add_edges_from(self.edges())
        if self._weights is not None:
            weights = dict(zip(self.users, self._weights.tolist(), strict=True))
            networkx.set_node_attributes(graph, weights, "weight")
        return graph

    def __len__(self) -> int:
        return len(self._labels)

    def __contains__(self, user: Hashable) -> bool:
        return user in self._numbers

    def __repr__(self) -> str:
        return f"Graph({len(self):,} users, {self.edge_count:,} friendships)"

    @cached_property
    def _numbers(self) -> dict[Hashable, int]:
        return {label: number for number, label in enumerate(self.users)}

    def _number(self, user: Hashable) -> int:
        try:
            return self._numbers[user]
        except (KeyError, TypeError):
            raise InputError(f"there is no user {user!r} in the graph") from None

    def _named(self, numbers: Sequence[int] | np.ndarray) -> list[Hashable]:
        if isinstance(self._labels, np.ndarray):
            return self._labels[np.asarray(numbers, np.int64)].tolist()
        return [self._labels[number] for number in numbers]

    def _row(self, number: int) -> np.ndarray:
        return self._indices[self._indptr[number] : self._indptr[number + 1]]

    def _pairs(self) -> tuple[np.ndarray, np.ndarray]:
        """The numbers at the two ends of each friendship, the smaller first."""
        owners = np.repeat(np.arange(len(self), dtype=np.int32), np.diff(self._indptr))
        forward = owners < self._indices
        return owners[forward], self._indices[forward]

    def _among(self, kept: np.ndarray, deadline: Deadline) -> "Graph":
        """The graph on the ascending numbers `kept`."""
        labels = self._labels[kept] if isinstance(self._labels, np.ndarray) else self._named(kept)
        indptr, indices = rows.induce(self._indptr, self._indices, _int32(kept), deadline)
        weights = None if self._weights is None else self._weights[kept]
        return from_rows(labels, indptr, indices, weights)


def from_rows(
    labels: Labels, indptr: np.ndarray, indices: np.ndarray, weights: np.ndarray | None = None
) -> Graph:
    """Wrap rows that are already symmetric, ascending and free of self-loops."""
    graph = Graph.__new__(Graph)
    indptr.flags.writeable = indices.flags.writeable = False
    graph._labels, graph._indptr, graph._indices, graph._weights = labels, indptr, indices, weights
    return graph


def from_arcs(
    labels: Labels,
    sources: Any,
    targets: Any,
    *,
    mutual: bool = False,
    weights: np.ndarray | None = None,
) -> tuple[Graph, Irregularities]:
    """The graph in which `labels[sources[i]]` names `labels[targets[i]]` as a friend.

    Self-loops and repeats are dropped. A one-way arc is a friendship, unless `mutual`.
    """
    check_limit("users", len(labels), "the graph has")
    check_limit("edges", len(sources), "the graph lists")
    if len(sources) != len(targets):
        raise ValueError("every arc needs a source and a target")
    indptr, indices, *counts = rows.from_arcs(len(labels), _int32(sources), _int32(targets), mutual)
    return from_rows(labels, indptr, indices, weights), Irregularities(*counts)


def number_pairs(
    pairs: Iterable[Any], users: Iterable[Hashable] = ()
) -> tuple[list[Hashable], list[int], list[int]]:
    """Labels in order of appearance, and the numbers at the two ends of each pair."""
    numbers: dict[Hashable, int] = {}
    sources, targets = [], []
    item = None
    try:
        for item in users:
            numbers.setdefault(item, len(numbers))
        for item in pairs:
            if isinstance(item, str | bytes):
                raise ValueError
            first, second = item
            sources.append(numbers.setdefault(first, len(numbers)))
            targets.append(numbers.setdefault(second, len(numbers)))
    except (TypeError, ValueError):
        raise InputError(f"expected pairs of hashable users, but found {item!r}") from None
    labels = [label.item() if isinstance(label, np.generic) else label for label in numbers]
    return labels, sources, targets


def _int32(values: Any) -> np.ndarray:
    return np.ascontiguousarray(values, np.int32)
