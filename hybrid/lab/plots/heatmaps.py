"""Maps over density and K: who wins, and where the question is hard."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import LogNorm, to_rgb
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Rectangle
from matplotlib.ticker import LogLocator

from hybrid.lab.plots.styles import Plot, add_legend, label, new_axes, styles, time_ticks
from hybrid.lab.records import Contender, Run, grouped
from hybrid.lab.results.winners import NO_SEARCH, TIE, UNANSWERED, par2, trusted, winner
from hybrid.text import duration

_NO_WINNER = {TIE: "#a8a8a8", NO_SEARCH: "#d8d8d8", UNANSWERED: "#f4f4f4"}
_MOST_LETTERED_COLUMNS, _MOST_LETTERED_ROWS = 6, 14


class _Cell(NamedTuple):
    winner: Contender | str
    seconds: float
    answer: str


_Cells = dict[tuple[Any, Any], _Cell]


def winner_map(runs: Sequence[Run], timeout: float) -> Plot | None:
    if not (cells := _cells(runs, timeout)):
        return None
    colours: dict[Any, str] = {each: style.color for each, style in styles(runs).items()}
    colours |= _NO_WINNER
    figure, _ = _draw(
        {
            place: (colours[who], "" if who == UNANSWERED else duration(seconds))
            for place, (who, seconds, _) in cells.items()
        }
    )
    shown = [each for each in colours if any(cell.winner == each for cell in cells.values())]
    add_legend(figure, [Patch(color=colours[each], label=label(each)) for each in shown])
    caption = "The backend with the best mean time (PAR-2) in each cell, over all users and seeds."
    if _has_room(cells):
        caption += " Each cell gives that time."
    return Plot(figure, "The winner, by density and K", caption)


def hardness_map(runs: Sequence[Run], timeout: float) -> Plot | None:
    if not (cells := _cells(runs, timeout)):
        return None
    times = [max(cell.seconds, 1e-6) for cell in cells.values()]
    norm, shades = LogNorm(min(times), max(*times, 20 * min(times))), colormaps["Purples"]
    figure, axes = _draw(
        {place: (shades(norm(cell.seconds)), cell.answer) for place, cell in cells.items()}
    )
    bar = figure.colorbar(ScalarMappable(norm, shades), ax=axes, label="the best mean time")
    bar.set_ticks(LogLocator(subs=(1, 3)))
    time_ticks(bar.ax.yaxis)
    caption = "Darker cells are harder even for the backend that does best there."
    if _has_room(cells):
        caption += " Each gives its answer: yes, no, a mix of both, or the optimum."
    return Plot(figure, "The hard region", caption)


def _cells(runs: Sequence[Run], timeout: float) -> _Cells:
    placed = (run for run in trusted(runs) if run.density is not None)
    cells = {}
    for place, own in grouped(placed, lambda run: (run.density, run.size)).items():
        best = min(grouped(own, lambda run: run.contender).values(), key=lambda r: par2(r, timeout))
        cells[place] = _Cell(winner(own, timeout), par2(best, timeout), _answer(own))
    return cells


def _answer(runs: list[Run]) -> str:
    if optima := sorted({run.best or 0 for run in runs if run.status == "optimal"}):
        return str(optima[0]) if len(optima) == 1 else f"{optima[0]}-{optima[-1]}"
    answers = {"no" if run.status == "none" else "yes" for run in runs if run.solved}
    return "mix" if len(answers) > 1 else next(iter(answers), "?")


def _draw(cells: dict[tuple[Any, Any], tuple[Any, str]]) -> tuple[Figure, Axes]:
    """A grid with a colour and a text for each (density, size)."""
    densities = sorted({density for density, _ in cells})
    sizes = sorted({size for _, size in cells}, key=lambda size: (size is None, size))
    figure, axes = new_axes(
        "density of friendships", "size asked for, K", min(4.2, 2 + 0.3 * len(sizes))
    )
    axes.grid(False)
    axes.set(xlim=(-0.5, len(densities) - 0.5), ylim=(-0.5, len(sizes) - 0.5))
    _label(axes.xaxis, [f"{density:.2g}" for density in densities], most=9)
    _label(axes.yaxis, ["best" if size is None else str(size) for size in sizes], most=16)
    lettered = _has_room(cells)
    for (density, size), (colour, text) in cells.items():
        x, y = densities.index(density), sizes.index(size)
        axes.add_patch(Rectangle((x - 0.5, y - 0.5), 1, 1, facecolor=colour, edgecolor="white"))
        if lettered:
            axes.text(x, y, text, ha="center", va="center", color=_ink(colour), fontsize=9.5)
    return figure, axes


def _has_room(places: Iterable[tuple[Any, Any]]) -> bool:
    """Whether the cells are large enough for text."""
    densities, sizes = map(set, zip(*places, strict=True))
    return len(densities) <= _MOST_LETTERED_COLUMNS and len(sizes) <= _MOST_LETTERED_ROWS


def _label(axis: Any, labels: list[str], most: int) -> None:
    step = -(-len(labels) // most)
    axis.set_ticks(range(0, len(labels), step), labels[::step])


def _ink(background: Any) -> str:
    red, green, blue = to_rgb(background)
    return "black" if 0.3 * red + 0.59 * green + 0.11 * blue > 0.52 else "white"
