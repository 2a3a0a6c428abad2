"""Maps over two of a sweep's parameters: who wins, and where it is hard."""

import math
import statistics
from collections.abc import Sequence
from typing import Any, NamedTuple

from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import LogNorm, to_rgb
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Rectangle

from hybrid.lab.plots.styles import Plot, add_legend, label, new_axes, say_pooled, styles
from hybrid.lab.records import EFFORT_UNITS, Run, grouped
from hybrid.lab.results.parameters import DENSITY, FRIENDS, PLANTED, SIZE, USERS, Parameter
from hybrid.lab.results.transition import counted_runs, median_effort
from hybrid.lab.results.winners import NO_SEARCH, TIE, UNANSWERED, comparable, par2, trusted, winner
from hybrid.pictures.canvas import literal
from hybrid.text import duration, printable

_NO_WINNER = {TIE: "#a8a8a8", NO_SEARCH: "#d8d8d8", UNANSWERED: "#f4f4f4"}
_MOST_LETTERED_COLUMNS, _MOST_LETTERED_ROWS = 6, 14
_NOISE_SECONDS = 0.01


class _Grid(NamedTuple):
    across: Parameter
    up: Parameter
    cells: dict[tuple[Any, Any], list[Run]]

    @property
    def over(self) -> str:
        """The names of the axes that have more than one value."""
        places = zip((self.across, self.up), zip(*self.cells, strict=True), strict=True)
        return " and ".join(each.name for each, values in places if len(set(values)) > 1)

    @property
    def lettered(self) -> bool:
        """Whether the cells are large enough for text."""
        columns, rows = map(set, zip(*self.cells, strict=True))
        return len(columns) <= _MOST_LETTERED_COLUMNS and len(rows) <= _MOST_LETTERED_ROWS


def winner_map(runs: Sequence[Run], timeout: float) -> Plot | None:
    if not (grid := _grid(comparable(runs) or trusted(runs))):
        return None
    colours: dict[Any, str] = {each: style.color for each, style in styles(runs).items()}
    alone, colours = len(colours) == 1, colours | _NO_WINNER
    winners = {place: winner(own, timeout) for place, own in grid.cells.items()}
    marks = {}
    for place, own in grid.cells.items():
        best = min(par2(each, timeout) for each in grouped(own, lambda r: r.contender).values())
        marks[place] = colours[winners[place]], duration(best) * (winners[place] != UNANSWERED)
    figure, _ = _draw(grid, marks)
    shown = [each for each in colours if each in winners.values()]
    add_legend(figure, [Patch(color=colours[each], label=label(each)) for each in shown])
    caption = "The backend with the best mean time (PAR-2) over each cell's cases."
    caption += " Each cell gives that time." * grid.lettered
    trivial = alone or not grid.over or shown == [UNANSWERED]
    return Plot(figure, f"The winner, by {grid.over}", caption, trivial)


def hardness_map(runs: Sequence[Run], timeout: float) -> Plot | None:
    """By effort if any was counted, since the times of short runs are mostly noise."""
    if not (grid := _grid(trusted(runs))):
        return None
    counted = counted_runs(runs)
    groups = counted or grouped(trusted(runs), lambda run: run.contender)
    # The one with the fewest gaps. The order of the sweep breaks a tie, and no clock does.
    chosen = max(groups, key=lambda contender: sum(run.solved for run in groups[contender]))
    measure, least = (median_effort, 1.0) if counted else (_median_seconds, _NOISE_SECONDS)
    unit = EFFORT_UNITS[groups[chosen][0].engine] if counted else "seconds"
    heights = {
        place: max(least, measure(own))
        if (own := [r for r in cell if r.contender == chosen])
        else least
        for place, cell in grid.cells.items()
    }
    known = [each for each in heights.values() if each < math.inf] or [least]
    lowest = max(min(known), max(known) / 100)  # A wider range would flatten the peak.
    norm, shades = LogNorm(lowest, max(*known, 10 * lowest)), colormaps["Purples"]
    colours = {at: shades(norm(h)) if h < math.inf else "black" for at, h in heights.items()}
    figure, axes = _draw(grid, {at: (colours[at], _answer(grid.cells[at])) for at in colours})
    scale = f"{unit} of\n{literal(chosen, 18)}"
    figure.colorbar(ScalarMappable(norm, shades), ax=axes, label=scale)
    caption = f"Darker cells took {printable(chosen)} more {unit}, by the median."
    caption += " Times under 10 ms count as equal." * (not counted)
    caption += " In black cells it left half or more unsolved." * (math.inf in heights.values())
    caption += " Each gives its answer: yes, no, a mix of both, or the optimum." * grid.lettered
    return Plot(figure, "The hard region", caption, trivial=len(set(heights.values())) == 1)


def _median_seconds(runs: Sequence[Run]) -> float:
    return statistics.median((r.cpu_seconds or r.seconds) if r.solved else math.inf for r in runs)


def _grid(runs: Sequence[Run]) -> _Grid | None:
    """Over density and K, but a parameter that varies takes the place of one that does not."""
    if not (generated := [run for run in runs if run.density is not None]):
        return None
    candidates = [FRIENDS if FRIENDS.values(generated) else DENSITY, SIZE, USERS, PLANTED]
    across, up, *_ = sorted(candidates, key=lambda each: len(set(map(each.of, generated))) == 1)
    return _Grid(across, up, grouped(generated, lambda run: (across.of(run), up.of(run))))


def _answer(runs: list[Run]) -> str:
    if optima := sorted({run.best or 0 for run in runs if run.status == "optimal"}):
        return str(optima[0]) if len(optima) == 1 else f"{optima[0]}-{optima[-1]}"
    answers = {"no" if run.status == "none" else "yes" for run in runs if run.solved}
    return "mix" if len(answers) > 1 else next(iter(answers), "?")


def _draw(grid: _Grid, marks: dict[tuple[Any, Any], tuple[Any, str]]) -> tuple[Figure, Axes]:
    """With a colour and a text for each cell."""
    columns, rows = (
        sorted(set(values), key=lambda value: (value is None, value))
        for values in zip(*marks, strict=True)
    )
    up = grid.up.axis if grid.up in (SIZE, USERS) else grid.up.name  # The others would not fit.
    figure, axes = new_axes(grid.across.axis, up, min(4.2, 2 + 0.3 * len(rows)))
    say_pooled(axes, [run for own in grid.cells.values() for run in own], grid.across, grid.up)
    axes.grid(False)
    axes.set(xlim=(-0.5, len(columns) - 0.5), ylim=(-0.5, len(rows) - 0.5))
    sides = (axes.xaxis, grid.across, columns, 8), (axes.yaxis, grid.up, rows, 16)
    for axis, parameter, values, most in sides:
        step = -(-len(values) // most)
        absent = "best" if parameter is SIZE else "other"
        texts = [absent if value is None else f"{value:,.6g}" for value in values]
        axis.set_ticks(range(0, len(values), step), texts[::step])
    lettered = grid.lettered
    for (column, row), (colour, text) in marks.items():
        x, y = columns.index(column), rows.index(row)
        axes.add_patch(Rectangle((x - 0.5, y - 0.5), 1, 1, facecolor=colour, edgecolor="white"))
        if lettered:
            axes.text(x, y, text, ha="center", va="center", color=_ink(colour), fontsize=9.5)
    return figure, axes


def _ink(background: Any) -> str:
    red, green, blue = to_rgb(background)
    return "black" if 0.3 * red + 0.59 * green + 0.11 * blue > 0.52 else "white"
