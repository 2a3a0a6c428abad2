"""One look for each contender, and the parts that every plot shares."""

import itertools
import textwrap
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.colors import to_hex, to_rgb
from matplotlib.figure import Figure

from hybrid.lab.records import Contender, Run, grouped
from hybrid.lab.results.parameters import Parameter, others
from hybrid.pictures.canvas import literal, new_figure

# Narrow, so that the lettering can still be read when a phone scales the picture down.
WIDTH = 4.8
GREY = "#666666"

# Okabe and Ito's colours for colour-blind readers: Prolog is warm, and SAT cool.
_COLOURS = {
    "generate-and-test": "#cc79a7",
    "interleaved": "#e69f00",
    "prolog": "#d55e00",
    "sat-subset": "#56b4e9",
    "sat-slots": "#009e73",
    "sat": "#0072b2",
    "native": "#8c6d31",
    "hybrid": "#222222",
}
_SPARE_COLOURS = ("#332288", "#44aa99", "#999933", "#aa4499", "#882255", "#117733")
_MARKERS = "osD^vP*<>hp"


class Style(NamedTuple):
    color: str
    marker: str


class Plot(NamedTuple):
    """A `trivial` one has a single bar, cell or point across, and stays out of the report."""

    figure: Figure
    title: str
    caption: str
    trivial: bool = False


def styles(runs: Sequence[Run]) -> dict[Contender, Style]:
    """A colour for each backend, a shade of it for each of its variants, and distinct markers."""
    spare, markers = itertools.cycle(_SPARE_COLOURS), itertools.cycle(_MARKERS)
    looks = {}
    for backend, own in grouped(runs, lambda run: run.backend).items():
        colour = _COLOURS.get(backend) or next(spare)
        variants = list(dict.fromkeys(run.contender for run in own))
        shades = np.linspace(-0.6, 0.35, len(variants)) if len(variants) > 1 else [0.0]
        for contender, shade in zip(variants, shades, strict=True):
            looks[contender] = Style(_shaded(colour, shade), next(markers))
    return looks


def label(contender: Contender) -> str:
    """Its name for a legend, which would leave out one that starts with an underscore."""
    return " " * str(contender).startswith("_") + literal(contender)


def new_axes(xlabel: str, ylabel: str, height: float = 3.4) -> tuple[Figure, Axes]:
    figure, (axes,) = new_panels(xlabel, [ylabel], height)
    return figure, axes


def new_panels(xlabel: str, ylabels: Sequence[str], height: float) -> tuple[Figure, list[Axes]]:
    """One above the other, over the same horizontal axis."""
    figure = new_figure(WIDTH, height)
    panels = list(figure.subplots(len(ylabels), sharex=True, squeeze=False).flat)
    for axes, ylabel in zip(panels, ylabels, strict=True):
        axes.set(xlabel=xlabel, ylabel=ylabel, axisbelow=True)
        axes.xaxis.label.set_visible(axes is panels[-1])
        axes.spines[["top", "right"]].set_visible(False)
        axes.grid(color="#e8e8e8")
    return figure, panels


def say_pooled(axes: Axes, runs: Sequence[Run], *shown: Parameter) -> None:
    """Write on the figure itself, which may be seen without its caption, what else varies in it."""
    counts = (
        f"{each.name} ({len(set(map(each.of, runs)))} values)" for each in others(runs, *shown)
    )
    if pooled := ", ".join(counts):
        axes.set_title(textwrap.fill(f"pooled over {pooled}", 50), fontsize=9, color=GREY)


def add_legend(figure: Figure, handles: Sequence[Any] | None = None) -> None:
    """Put the legend under the axes, where it hides nothing, and grow the figure to hold it."""
    drawn = (each for axes in figure.axes for each in axes.get_legend_handles_labels()[0])
    if not (handles := handles or list({each.get_label(): each for each in drawn}.values())):
        return
    columns = 2 if max(len(str(handle.get_label())) for handle in handles) <= 22 else 1
    figure.legend(handles=handles, loc="outside lower center", ncols=columns, frameon=False)
    figure.set_figheight(figure.get_figheight() + 0.21 * -(-len(handles) // columns))


def time_ticks(axis: Axis) -> None:
    """Label a logarithmic axis of seconds."""
    axis.set_major_formatter(lambda time, _: f"{time * 1e3:g} ms" if time < 1 else f"{time:g} s")
    axis.set_minor_formatter(ticker.NullFormatter())


def time_range(runs: Sequence[Run], timeout: float) -> tuple[float, float]:
    """Limits that hold every time and the timeout, and at least two labelled ticks."""
    times = [timeout, timeout / 50, *(run.seconds for run in runs if run.solved)]
    return max(min(times), 1e-6) / 1.5, max(times) * 2


def time_axis(axes: Axes, runs: Sequence[Run], timeout: float) -> None:
    axes.set(yscale="log", ylim=time_range(runs, timeout))
    time_ticks(axes.yaxis)
    axes.axhline(timeout, color=GREY, linestyle="--", linewidth=1, label=f"limit, {timeout:g} s")


def round_ticks(most: int, whole: bool = True) -> ticker.Locator:
    return ticker.MaxNLocator(most, steps=[1, 2, 5, 10], integer=whole, min_n_ticks=1)


def _shaded(colour: str, amount: float) -> str:
    """`colour` mixed with white, or with black for a negative `amount`."""
    red, green, blue = (part * (1 - abs(amount)) + max(amount, 0) for part in to_rgb(colour))
    return to_hex((red, green, blue))
