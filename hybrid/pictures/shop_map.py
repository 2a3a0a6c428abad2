"""A map of the places, the chosen shops, and the shop that serves each place."""

from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING

import numpy as np

from hybrid.cover.catchment import EARTH_RADIUS_KM, nearest_shops
from hybrid.cover.inputs.places import Places
from hybrid.pictures.canvas import FilePath, literal, new_figure, save_figure

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_PLACE_COLOUR, _SHOP_COLOUR = "#0072B2", "#D55E00"
_MOST_NAMED = 30
_MOST_CIRCLES = 2000
_MOST_AS_SHAPES = 2000  # Beyond this the places go in as pixels, to keep an SVG small.


def plot_shops(places: Places, shops: Sequence[Hashable], radius: float, path: FilePath) -> None:
    """Save the map as PNG, SVG or PDF. With no shops, it shows only the places."""
    numbers = {name: number for number, name in enumerate(places.names)}
    members = np.array([numbers[shop] for shop in shops], np.int64)
    points = np.column_stack([_unbroken(places.longitudes), places.latitudes])
    x, y = points.T
    many = len(points) > _MOST_AS_SHAPES
    figure = new_figure(9, 7.5)
    axes = figure.add_subplot()
    axes.scatter(x, y, s=2 if many else 16, c=_PLACE_COLOUR, lw=0, label="place", rasterized=many)
    # A degree of longitude is shorter than one of latitude, by the cosine of the latitude.
    middle = np.radians(np.median(places.latitudes))
    axes.set_aspect(1 / max(0.1, np.cos(middle)), adjustable="datalim")
    if len(members):
        _draw_shops(axes, places, points, members, radius)
    axes.xaxis.set_major_formatter(lambda degrees, _: f"{(degrees + 180) % 360 - 180:g}")
    axes.set(xlabel="longitude", ylabel="latitude")
    axes.set_title(f"Shops: {len(members):,}. Places: {len(points):,}. Radius: {radius:g} km.")
    figure.legend(loc="outside lower center", ncols=2, frameon=False)
    save_figure(figure, path)


def _draw_shops(
    axes: "Axes", places: Places, points: np.ndarray, shops: np.ndarray, radius: float
) -> None:
    from matplotlib.collections import LineCollection, PolyCollection

    many = len(points) > _MOST_AS_SHAPES
    spokes = np.stack([points, points[nearest_shops(places, shops)[0]]], axis=1)
    axes.add_collection(
        LineCollection(
            list(spokes), colors="0.75", lw=0.2 if many else 0.7, zorder=0, rasterized=many
        )
    )
    angle = radius / EARTH_RADIUS_KM
    # A circle that takes in a pole is no closed curve on this map.
    drawable = shops[np.abs(np.radians(points[shops, 1])) + angle < np.pi / 2]
    circles = [_circle(points[shop], angle) for shop in drawable[:_MOST_CIRCLES]]
    axes.add_collection(PolyCollection(circles, color=_SHOP_COLOUR, alpha=0.1, zorder=-1))
    x, y = points[shops].T
    axes.scatter(x, y, s=45, c=_SHOP_COLOUR, marker="^", ec="white", label="shop")
    if len(shops) <= _MOST_NAMED:
        for shop in shops:
            name = literal(places.names[shop])
            axes.annotate(name, tuple(points[shop]), (5, 5), textcoords="offset points")


def _circle(point: np.ndarray, angle: float) -> np.ndarray:
    """The points that lie `angle` radians of a great circle from a centre, in degrees."""
    longitude, latitude = point
    bearing, centre = np.linspace(0, 2 * np.pi, 60), np.radians(latitude)
    height = np.sin(centre) * np.cos(angle) + np.cos(centre) * np.sin(angle) * np.cos(bearing)
    east = np.arctan2(
        np.sin(bearing) * np.sin(angle) * np.cos(centre), np.cos(angle) - np.sin(centre) * height
    )
    return np.column_stack([longitude + np.degrees(east), np.degrees(np.arcsin(height))])


def _unbroken(longitudes: np.ndarray) -> np.ndarray:
    """Longitudes cut at their widest gap, so that the date line does not split a region."""
    around = np.sort(longitudes % 360)
    west = around[np.argmax(np.diff(around, prepend=around[-1] - 360))]
    return west + (longitudes % 360 - west) % 360
