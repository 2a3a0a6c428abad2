"""Near places and nearest shops, against the haversine formula on every pair."""

import math

import numpy as np
import pytest
from support import DATA

import hybrid
from hybrid.cover.catchment import EARTH_RADIUS_KM, Catchment, nearest_shops
from hybrid.cover.inputs.places import Places
from hybrid.deadline import Deadline

COUNT = 700  # Enough to be halved several times.


def haversine(one, other):
    (a, b), (c, d) = map(np.radians, one), map(np.radians, other)
    square = np.sin((c - a) / 2) ** 2 + np.cos(a) * np.cos(c) * np.sin((d - b) / 2) ** 2
    return 2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(1, square)))


def clusters(rng):
    centres = rng.uniform(-80, 80, (2, 6))[:, rng.integers(6, size=COUNT)]
    return centres + rng.normal(size=(2, COUNT)) * 10 ** rng.uniform(-7, 0, COUNT)


LAYOUTS = {
    "world": lambda rng: (rng.uniform(-90, 90, COUNT), rng.uniform(-180, 180, COUNT)),
    "clusters": clusters,
    "poles": lambda rng: (rng.choice([90, -90, 89.9], COUNT), rng.uniform(-180, 360, COUNT)),
    "date line": lambda rng: (rng.uniform(-9, 9, COUNT), rng.choice([180, -180, 179.9], COUNT)),
    "one spot": lambda rng: np.ones((2, COUNT)),
}


@pytest.fixture(scope="module", params=LAYOUTS)
def layout(request):
    """Places, and the distance between each two."""
    north, east = LAYOUTS[request.param](np.random.default_rng(1))
    distances = haversine((north[:, None], east[:, None]), (north, east))
    return Places(list(range(COUNT)), north, east), distances


@pytest.mark.parametrize("radius", [0.0001, 15, 900, 6000, 19_000, 30_000, math.inf])
def test_each_place_can_be_served_by_those_within_the_radius(layout, radius):
    places, distances = layout
    family = Catchment(places, radius).family(Deadline())
    near = distances < radius
    assert np.array_equal(family.sizes, near.sum(axis=1))
    assert np.array_equal(family.items, near.nonzero()[1])


@pytest.mark.parametrize("count", [1, 9, COUNT // 2, COUNT])
def test_each_place_gets_its_nearest_shop(layout, count):
    places, distances = layout
    shops = np.random.default_rng(count).choice(COUNT, count, replace=False)
    nearest, kilometres = nearest_shops(places, shops)
    assert np.isin(nearest, shops).all()
    for found in (kilometres, distances[np.arange(COUNT), nearest]):
        assert np.allclose(found, distances[:, shops].min(axis=1), rtol=1e-7, atol=1e-9)


def test_a_place_at_exactly_the_radius_is_not_served():
    for latitude in range(-80, 80, 7):
        places = {"a": (latitude, 3), "b": (latitude + 0.3, 3.2)}
        distance = haversine(*places.values())
        assert hybrid.min_dominating_set(places, radius=distance).size == 2
        assert hybrid.min_dominating_set(places, radius=distance + 1e-6).size == 1


def test_at_radius_zero_every_place_needs_its_own_shop():
    assert hybrid.min_dominating_set({"a": (1, 1), "b": (1, 1)}, radius=0).members == ["a", "b"]


def test_too_many_near_pairs_are_refused(monkeypatch):
    monkeypatch.setenv("HYBRID_MAX_EDGES", "100")
    with pytest.raises(hybrid.LimitError, match="smaller radius"):
        hybrid.min_dominating_set(DATA / "shops.csv", radius=500)
