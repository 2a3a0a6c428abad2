"""Which places are near which, by great-circle distance on a sphere.

The straight line between two points of a sphere grows with the arc between them, so distances
in three dimensions answer questions about arcs, across the poles and the date line too.
"""

import math
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass
from functools import partial
from numbers import Real
from typing import Any

import numpy as np

from hybrid.cover.family import Family
from hybrid.cover.inputs.places import Places
from hybrid.deadline import Deadline
from hybrid.errors import InputError
from hybrid.limits import check_limit

EARTH_RADIUS_KM = 6371.0088  # The mean radius.
# A distance within a micrometre of the radius counts as equal to it, whichever way it rounds.
_TIE_KM = 1e-9
_ROUNDING = 1e-14  # More than the error in a distance on the unit sphere.
_FEW_POINTS = 64  # Halving so few costs more than it saves.
_PAIRS_PER_BLOCK = 30_000  # Few enough for their distances to stay in the cache.


@dataclass(frozen=True)
class Catchment:
    """Each place must have a shop, or be less than `radius` kilometres from one."""

    places: Places
    radius: float

    def family(self, deadline: Deadline) -> Family:
        """Set i holds the places that can serve place i."""
        points = _points(self.places)
        count = len(self.places.names)
        if self.radius <= _TIE_KM or not count:
            return Family(np.arange(count + 1), np.arange(count, dtype=np.int32), count)
        angle = (self.radius - _TIE_KM) / EARTH_RADIUS_KM
        chord = 2 * math.sin(angle / 2) if angle < math.pi else 3
        subject = f"places within {self.radius:g} km of each other make over"
        blocks = partial(_blocks, points, points, lambda _, spread: chord + spread)
        # Count first, so that too many pairs are refused before they take any memory.
        sizes, total = np.empty(count, np.int64), 0
        for rows, _, squares in blocks():
            deadline.check()
            sizes[rows] = (squares <= chord**2).sum(axis=1, dtype=np.int32)
            total += int(sizes[rows].sum())
            check_limit("edges", total, subject, "use a smaller radius")
        starts, items = np.append(0, sizes.cumsum()), np.empty(total, np.int32)
        for rows, columns, squares in blocks():
            deadline.check()
            for row, near in zip(rows.tolist(), squares <= chord**2, strict=True):
                items[starts[row] : starts[row + 1]] = columns[near]
        return Family(starts, items, count, symmetric=True)

    def uncoverable(self) -> list[Hashable]:
        return []

    def is_covered_by(self, members: np.ndarray) -> bool:
        if not len(members):
            return not self.places.names
        covered = nearest_shops(self.places, members)[1] < self.radius
        covered[members] = True
        return bool(covered.all())

    def named(self, members: np.ndarray) -> list[Hashable]:
        return [self.places.names[member] for member in members.tolist()]


def checked_radius(radius: Any) -> float:
    if isinstance(radius, bool) or not (isinstance(radius, Real) and float(radius) >= 0):
        raise InputError(f"radius must be a number of kilometres, 0 or more, not {radius!r}")
    return float(radius)


def nearest_shops(places: Places, shops: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For each place, the nearest of `shops` and how many kilometres away it is."""
    points = _points(places)
    # Shops on one spot would all tie, and so none of them could be ruled out.
    sites, firsts = np.unique(points[:, shops], axis=1, return_index=True)
    nearest, chords = np.arange(len(places.names)), np.zeros(len(places.names))
    others, shops = np.delete(nearest, shops), shops[firsts]
    blocks = _blocks(points[:, others], sites, lambda least, spread: least + 2 * spread)
    for rows, columns, squares in blocks:
        nearest[others[rows]] = shops[columns[squares.argmin(axis=1)]]
        chords[others[rows]] = np.sqrt(squares.min(axis=1))
    return nearest, 2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(1, chords / 2))


def _points(places: Places) -> np.ndarray:
    """On the unit sphere, one a column."""
    latitude, longitude = np.radians(places.latitudes), np.radians(places.longitudes)
    ring = np.cos(latitude)
    return np.array([ring * np.cos(longitude), ring * np.sin(longitude), np.sin(latitude)])


def _blocks(
    points: np.ndarray, sites: np.ndarray, reach: Callable[[float, float], float]
) -> Iterator[tuple[np.ndarray, np.ndarray, np.ndarray]]:
    """Some points, the sites that may matter to them (ascending), and their squared distances.

    The points are halved as in a k-d tree, and each half keeps the sites that lie within
    `reach(least, spread)` of its centre. The nearest site is `least` from there, and no point is
    farther than `spread`.
    """
    points, sites = np.ascontiguousarray(points), np.ascontiguousarray(sites)
    stack = [(np.arange(points.shape[1]), np.arange(sites.shape[1]))] if points.size else []
    while stack:
        rows, columns = stack.pop()
        own = points.take(rows, axis=1)
        low, high = own.min(axis=1), own.max(axis=1)
        distances = np.sqrt(_squares((low + high)[:, None] / 2, sites.take(columns, axis=1))[0])
        spread = math.dist(low, high) / 2 + _ROUNDING
        columns = columns[distances <= reach(distances.min(), spread)]
        if len(rows) * len(columns) <= _PAIRS_PER_BLOCK or len(rows) <= _FEW_POINTS:
            kept, step = sites.take(columns, axis=1), _PAIRS_PER_BLOCK // len(columns) + 1
            for first in range(0, len(rows), step):
                part = slice(first, first + step)
                yield rows[part], columns, _squares(own[:, part], kept)
        else:
            half = len(rows) // 2
            rows = rows[own[np.argmax(high - low)].argpartition(half)]
            stack += [(rows[:half], columns), (rows[half:], columns)]


def _squares(points: np.ndarray, sites: np.ndarray) -> np.ndarray:
    """From differences, since a product of matrices would lose the short distances in rounding."""
    squares = (points[0, :, None] - sites[0]) ** 2
    for axis in 1, 2:
        differences = points[axis, :, None] - sites[axis]
        squares += np.square(differences, out=differences)
    return squares
