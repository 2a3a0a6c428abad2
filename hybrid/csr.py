"""The graph as the package works on it: compressed sparse rows over the numbers 0..n-1."""

import itertools
from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from hybrid import csr_loops
from hybrid.deadline import Deadline
from hybrid.errors import InputError
from hybrid.limits import check_limit

# Whole-number labels stay in an array, which is far smaller than a list.
Labels = Sequence[Hashable] | np.ndarray


class Irregularities(NamedTuple):
    """What the listed arcs held besides plain two-way friendships."""

    self_loops: int
    repeats: int
    one_way: int


@dataclass(frozen=True, eq=False, repr=False)
class CSRGraph:
    """User i is `labels[i]`, and their friends are `indices[indptr[i]:indptr[i + 1]]`.

    The rows are symmetric, ascending and free of self-loops. `weights` are exact: an array of
    objects where machine numbers would round. Each of `attributes` has a value or None for every
    user, and `left_out` names what else the input held, so that a writer can say so.
    """

    labels: Labels
    indptr: np.ndarray
    indices: np.ndarray
    weights: np.ndarray | None = None
    attributes: dict[str, list[Any]] = field(default_factory=dict)
    left_out: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        self.indptr.flags.writeable = self.indices.flags.writeable = False

    def __len__(self) -> int:
        return len(self.labels)

    def __contains__(self, user: Hashable) -> bool:
        return user in self.numbers

    @property
    def users(self) -> list[Hashable]:
        return self.labels.tolist() if isinstance(self.labels, np.ndarray) else list(self.labels)

    @property
    def edge_count(self) -> int:
        return len(self.indices) // 2

    @property
    def degrees(self) -> np.ndarray:
        return self.indptr[1:] - self.indptr[:-1]

    @cached_property
    def numbers(self) -> dict[Hashable, int]:
        return {label: number for number, label in enumerate(self.users)}

    def number(self, user: Hashable) -> int:
        try:
            return self.numbers[user]
        except (KeyError, TypeError):
            raise InputError(f"there is no user {user!r} in the graph") from None

    def named(self, numbers: Sequence[int] | np.ndarray) -> list[Hashable]:
        if isinstance(self.labels, np.ndarray):
            return self.labels[np.asarray(numbers, np.int64)].tolist()
        return [self.labels[number] for number in numbers]

    def by_number(self) -> "CSRGraph":
        """The friendships alone, with each user's number as their label."""
        return CSRGraph(np.arange(len(self)), self.indptr, self.indices)

    def row(self, number: int) -> np.ndarray:
        return self.indices[self.indptr[number] : self.indptr[number + 1]]

    def pairs(self) -> tuple[np.ndarray, np.ndarray]:
        """The numbers at the two ends of each friendship, the smaller first."""
        owners = np.repeat(np.arange(len(self), dtype=np.int32), self.degrees)
        forward = owners < self.indices
        return owners[forward], self.indices[forward]

    def induced(self, kept: np.ndarray, deadline: Deadline) -> "CSRGraph":
        """The graph on the ascending numbers `kept`, without attributes."""
        labels = self.labels[kept] if isinstance(self.labels, np.ndarray) else self.named(kept)
        indptr, indices = csr_loops.induce(self.indptr, self.indices, _int32(kept), deadline)
        weights = None if self.weights is None else self.weights[kept]
        return CSRGraph(labels, indptr, indices, weights)


def from_arcs(
    labels: Labels,
    sources: Any,
    targets: Any,
    *,
    mutual: bool = False,
    deadline: Deadline | None = None,
) -> tuple[CSRGraph, Irregularities]:
    """The graph in which `labels[sources[i]]` names `labels[targets[i]]` as a friend.

    Self-loops and repeats are dropped. A one-way arc is a friendship, unless `mutual`.
    """
    check_limit("users", len(labels), "the graph has")
    check_limit("edges", len(sources), "the graph lists")
    if len(sources) != len(targets):
        raise ValueError("every arc needs a source and a target")
    indptr, indices, *counts = csr_loops.from_arcs(
        len(labels), _int32(sources), _int32(targets), mutual, deadline or Deadline()
    )
    return CSRGraph(labels, indptr, indices), Irregularities(*counts)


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
    except InputError:
        raise
    except (TypeError, ValueError):
        raise InputError(f"expected pairs of hashable users, but found {item!r}") from None
    return _plain_labels(numbers), sources, targets


def number_lists(
    users: Iterable[Hashable], lists: Collection[Collection[Hashable]], deadline: Deadline
) -> tuple[list[Hashable], np.ndarray, np.ndarray]:
    """As `number_pairs`, but far quicker, from distinct users and the friends of each."""
    numbers: dict[Hashable, int] = defaultdict(itertools.count().__next__)
    everyone = itertools.chain(users, itertools.chain.from_iterable(lists))
    ends = np.fromiter(map(numbers.__getitem__, deadline.watch(everyone)), np.int32)
    sources = ends[: len(lists)].repeat(np.fromiter(map(len, lists), np.intp))
    return _plain_labels(numbers), sources, ends[len(lists) :]


def _plain_labels(labels: Collection[Hashable]) -> list[Hashable]:
    if {int, str}.issuperset(map(type, labels)):
        return list(labels)
    return [label.item() if isinstance(label, np.generic) else label for label in labels]


def python_value(value: Any) -> Any:
    """A numpy scalar as Python's own. A float of any width is the decimal that it prints as."""
    if not isinstance(value, np.generic):
        return value
    if isinstance(value, np.float16 | np.float32):
        return float(np.format_float_scientific(value))
    if isinstance(value, np.longdouble):
        return float(value) if float(value) == value else Decimal(str(value))
    return value.item()


def is_missing(value: Any) -> bool:
    """Whether a Python value is None, a NaN, or pandas's NA or NaT."""
    if value is None or type(value).__name__ in ("NAType", "NaTType"):
        return True
    return isinstance(value, float | np.floating | Decimal) and bool(value != value)


def missing_users(labels: Labels) -> list[int]:
    """The numbers of the labels that are missing values, and so no users."""
    if isinstance(labels, np.ndarray) or set(map(type, labels)) <= {int, str}:
        return []
    return [number for number, label in enumerate(labels) if is_missing(label)]


def without_users(
    gone: Collection[int], labels: Labels, sources: Any, targets: Any
) -> tuple[Labels, Any, Any, Any]:
    """The labels and the arcs less those users, and which of the arcs are left."""
    if not gone:
        return labels, sources, targets, slice(None)
    stays = np.ones(len(labels), bool)
    stays[list(gone)] = False
    numbers, sources, targets = np.cumsum(stays) - 1, _int32(sources), _int32(targets)
    left = stays[sources] & stays[targets]
    kept = [label for label, staying in zip(labels, stays, strict=True) if staying]
    return kept, numbers[sources[left]], numbers[targets[left]], left


def _int32(values: Any) -> np.ndarray:
    return np.ascontiguousarray(values, np.int32)
