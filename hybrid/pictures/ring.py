"""Two lists of names around a ring, on a figure that is cut to fit them.

Points are complex numbers, in inches from the ring's centre.
"""

import warnings

import numpy as np

from hybrid.pictures.canvas import new_figure

_LEAST_RADIUS, _LEAST_WIDTH = 2.0, 6.0
_GAP = 0.1  # Between a point and its name, and around the edge.
_TITLE_HEIGHT, _LEGEND_HEIGHT = 0.65, 0.4
_LEAST_FRACTION = 0.5  # Of the ring, for the left side however few it has.
_MOST_LINES = 3000


class Ring:
    """`left` and `right` are the places of the two lists' names, each from the top down."""

    def __init__(self, left: list[str], right: list[str], title: str) -> None:
        names = [*left, *right]
        size = float(np.interp(len(names), [60, 200], [9, 6]))
        self._dot = 0.6 * size**2 * min(1, 80 / len(names))
        # Some empty places set the two sides apart.
        places = len(right) + 2 + len(right) // 10 if right else 0
        fraction = max(_LEAST_FRACTION, len(left) / (len(left) + places))
        crowding = max(len(left) / fraction, places / (1 - fraction) if right else 0)
        radius = max(_LEAST_RADIUS, 1.1 * size / 72 * crowding / (2 * np.pi))
        self.left = -radius * _arc(len(left), fraction / len(left)).conj()
        self.right = radius * _arc(len(right), (1 - fraction) / max(1, places))

        points = np.concatenate([self.left, self.right])
        ends = points * (1 + (2 * _GAP + _widths(names, size)) / radius)
        half = max(radius + _GAP, _LEAST_WIDTH / 2)
        west, east = min(-half, ends.real.min() - _GAP), max(half, ends.real.max() + _GAP)
        south = min(-radius, ends.imag.min()) - _GAP - _LEGEND_HEIGHT
        north = max(radius, ends.imag.max()) + _GAP + _TITLE_HEIGHT
        self.figure = new_figure(east - west, north - south)
        self.figure.set_layout_engine("none")
        self._axes = self.figure.add_axes((0, 0, 1, 1), xlim=(west, east), ylim=(south, north))
        self._axes.set_axis_off()
        self.figure.suptitle(title, y=1 - 1.5 * _GAP / (north - south))
        for point, name in zip(points, names, strict=True):
            self._write(point, name, size)

    def mark(self, points: np.ndarray, colour: str, label: str) -> None:
        if len(points):
            self._axes.scatter(points.real, points.imag, self._dot, colour, zorder=3, label=label)

    def join(self, starts: np.ndarray, ends: np.ndarray, colour: str) -> None:
        """The more lines, the finer each. Too many for a vector picture become an image in it."""
        from matplotlib.collections import LineCollection

        pairs = np.column_stack([starts, ends])
        root = (len(pairs) + 1) ** 0.5
        lines = LineCollection(
            list(np.stack([pairs.real, pairs.imag], axis=2)),
            colors=colour,
            linewidths=np.clip(8 / root, 0.2, 1.2),
            alpha=min(0.8, 7 / root),
            rasterized=len(pairs) > _MOST_LINES,
        )
        self._axes.add_collection(lines, autolim=False)

    def _write(self, point: complex, name: str, size: float) -> None:
        """Outwards from `point`, and never upside down."""
        start, left = point * (1 + _GAP / abs(point)), point.real < 0
        self._axes.text(
            start.real,
            start.imag,
            name,
            rotation=np.angle(point, deg=True) + 180 * left,
            rotation_mode="anchor",
            ha="right" if left else "left",
            va="center",
            fontsize=size,
        )


def _arc(count: int, step: float) -> np.ndarray:
    """Points of the unit circle, `step` of a turn apart, downwards and centred on 1."""
    return np.exp(2j * np.pi * step * ((count - 1) / 2 - np.arange(count)))


def _widths(names: list[str], size: float) -> np.ndarray:
    """In inches, with a little over for a viewer whose font is wider."""
    from matplotlib.font_manager import FontProperties
    from matplotlib.textpath import text_to_path

    font = FontProperties(size=size)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # Saving the picture tells of those.
        points = [text_to_path.get_text_width_height_descent(n, font, False)[0] for n in names]
    return 1.05 * np.array(points) / 72
