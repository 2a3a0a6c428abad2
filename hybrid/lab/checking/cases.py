"""The graphs that `hybrid check` and the conformance suite try, and the brute-force answer."""

import random
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Any

from hybrid.graph import Graph
from hybrid.text import counted

_NAMES = ("ann", "bob", "cy", "dee", "eli", "fay", "gil", "hal")
# What a program must not count on: that users are names, or numbers from 0 or 1, or in order.
_LABELLINGS: list[Sequence[Any]] = [_NAMES, range(1, 9), range(8), (70, 5, 31, 12, 9, 100, 44, 2)]
_EVERY_GRAPH_UP_TO = 4
_EVERY_SHAPE_UP_TO = 6
SEEDED_USERS, _SEEDED_EACH = (7, 8), 12


@dataclass(frozen=True)
class Case:
    """A small graph, and the size of the group that is asked for.

    For a goal, `size` is its K or None, and there are no users if it needs no graph.
    """

    users: list[Any]
    edges: list[tuple[Any, Any]]
    size: int = 0

    @property
    def graph(self) -> Graph:
        return Graph(self.edges, self.users)

    @property
    def summary(self) -> str:
        size = [] if self.size is None else [f"K = {self.size}"]
        return ", ".join([counted(len(self.users), "user")] * bool(self.users) + size)

    @property
    def facts(self) -> str:
        """The graph as `friends/2` facts."""
        friends: Any = self.graph.friends
        lists = {user: ", ".join(map(str, sorted(friends(user)))) for user in self.users}
        return "".join(f"friends({user}, [{listed}]).\n" for user, listed in lists.items())

    def groups(self) -> list[tuple[Hashable, ...]]:
        """Every right answer, by trying every subset."""
        known = {*self.edges, *((second, first) for first, second in self.edges)}
        subsets = combinations(self.users, self.size)
        return [subset for subset in subsets if known.issuperset(combinations(subset, 2))]

    def relabelled(self, labels: Sequence[Any]) -> "Case":
        new = dict(zip(self.users, labels, strict=False))
        return Case(list(new.values()), [(new[a], new[b]) for a, b in self.edges], self.size)

    def smaller(self) -> Iterator["Case"]:
        """Each case that has a user or a friendship less."""
        for gone in self.users:
            users = [user for user in self.users if user != gone]
            edges = [edge for edge in self.edges if gone not in edge]
            sizes = [size for size in (self.size - 1, self.size) if 1 <= size <= len(users)]
            yield from (Case(users, edges, size) for size in sizes)
        for gone in self.edges:
            yield Case(self.users, [edge for edge in self.edges if edge != gone], self.size)


def complete(count: int) -> Case:
    """Mutual friends, numbered from 1."""
    users = list(range(1, count + 1))
    return Case(users, list(combinations(users, 2)))


def questions() -> Iterator[Case]:
    """Each graph with each size up to the first that it has no group of.

    A backend is never asked for no users, or for more than there are.
    """
    for case in graphs():
        for size in range(1, len(case.users) + 1):
            yield (question := Case(case.users, case.edges, size))
            if not question.groups() and len(case.users) > _EVERY_GRAPH_UP_TO:
                break


def graphs() -> Iterator[Case]:
    """The smallest first: every graph of up to 4 users, every shape of 5 and 6, and then some."""
    for count in range(1, _EVERY_GRAPH_UP_TO + 1):
        pairs = list(combinations(range(count), 2))
        for edge_count in range(len(pairs) + 1):
            for labels in _LABELLINGS[: 1 if count == _EVERY_GRAPH_UP_TO else None]:
                for edges in combinations(pairs, edge_count):
                    yield Case(list(range(count)), list(edges)).relabelled(labels)
    rng = random.Random(0)
    for number, (count, edges) in enumerate(_larger_graphs(rng)):
        labels = list(_LABELLINGS[number % len(_LABELLINGS)][:count])
        shuffled = Case(list(range(count)), list(edges)).relabelled(rng.sample(labels, count))
        yield Case(labels, shuffled.edges)


def _larger_graphs(rng: random.Random) -> Iterator[tuple[int, Any]]:
    import networkx

    for shape in networkx.graph_atlas_g():
        if _EVERY_GRAPH_UP_TO < len(shape) <= _EVERY_SHAPE_UP_TO:
            yield len(shape), shape.edges
    for count in SEEDED_USERS:
        for _ in range(_SEEDED_EACH):
            density = rng.uniform(0.3, 0.9)
            yield count, [p for p in combinations(range(count), 2) if rng.random() < density]
