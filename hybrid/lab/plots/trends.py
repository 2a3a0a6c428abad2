"""Time, effort and answers against the swept parameter. Each is None if it has nothing to show."""

import itertools
import math
from collections import Counter
from collections.abc import Sequence
from typing import Any

from matplotlib import ticker
from matplotlib.axes import Axes

from hybrid.lab.plots import bars
from hybrid.lab.plots import styles as look
from hybrid.lab.plots.styles import GREY, Plot, label, styles
from hybrid.lab.records import EFFORT_UNITS, Contender, Run, grouped
from hybrid.lab.results import transition as turning
from hybrid.lab.results.parameters import Parameter, series, swept
from hybrid.lab.results.summary import quantile
from hybrid.pictures.canvas import literal

_DASHES = ("-", "--", "-.", (0, (5, 1.5, 1, 1.5, 1, 1.5)))
_MOST_LINES = 12
_ONE_CASE = Parameter("case", "the one case", "{}", lambda run: 1)

# The runs of each series, with the style of its lines.
Dashed = list[tuple[Any, Sequence[Run]]]


def time(runs: Sequence[Run], timeout: float) -> Plot | None:
    along = next(iter(swept(runs)), _ONE_CASE)
    figure, axes = look.new_axes(along.axis, "time to answer")
    look.time_axis(axes, runs, timeout)
    dashed = _series(axes, runs, along)
    crosses: Counter[float] = Counter()
    for contender, style in styles(runs).items():
        for dashes, own in dashed:
            points = along.split(_of(contender, own))
            medians = {value: quantile(each, 0.5) for value, each in points.items()}
            name = label(contender) if dashes == _DASHES[0] else None
            _line(axes, medians, linestyle=dashes, label=name, **style._asdict())
            for pair in itertools.pairwise(medians):
                if [medians[value] for value in pair].count(None) == 1:
                    axes.plot(pair, [medians[at] or timeout for at in pair], ":", color=style.color)
        points = along.split(_of(contender, runs))
        _dots(axes, [(at, r.seconds) for at in points for r in points[at] if r.solved], style.color)
        late = [at for at in points if any(run.status == "timeout" for run in points[at])]
        crosses.update(late)  # They stack, so that each one shows.
        heights = [timeout * 1.45 ** crosses[at] for at in late]
        axes.plot(late, heights, "x", color=style.color, markeredgewidth=1.8, markersize=6)
    if crosses:
        axes.plot([], [], "x", color=GREY, label="timed out")
    axes.set_ylim(top=timeout * 1.45 ** (max(crosses.values(), default=0) + 1))
    look.add_legend(figure)
    caption = (
        "Lines join medians, and dots are single runs. A cross above the limit marks timeouts. "
        "A line runs dotted to the limit where half or more went unsolved."
    )
    if len(along.values(runs)) == 1:
        return Plot(figure, "Time to answer", caption, trivial=not crosses)
    return Plot(figure, f"Time against {along.name}", caption)


def effort(runs: Sequence[Run], timeout: float) -> Plot | None:
    counted, along = turning.counted_runs(runs), next(iter(swept(runs)), None)
    if not counted or not along or len(along.values(runs)) == 1:
        return bars.effort(runs, timeout)
    units = {own[0].engine: EFFORT_UNITS[own[0].engine] for own in counted.values()}
    figure, panels = look.new_panels(along.axis, list(units.values()), 1.4 + 1.6 * len(units))
    dashed, looks = _series(panels[0], runs, along), styles(runs)
    for contender, own in counted.items():
        axes, style = panels[list(units).index(own[0].engine)], looks[contender]
        for dashes, part in dashed:
            name = label(contender) if dashes == _DASHES[0] else None
            medians = _efforts(_of(contender, part), along)
            _line(axes, medians, linestyle=dashes, label=name, **style._asdict())
        solved = (run for run in own if run.solved and along.of(run) is not None)
        _dots(axes, [(along.of(run), run.effort or 0) for run in solved], style.color)
    for axes, engine in zip(panels, units, strict=True):
        counts = [r.effort or 0 for own in counted.values() for r in own if r.engine == engine]
        axes.set_yscale("symlog", linthresh=1, linscale=0.4)  # A yes may take no conflict at all.
        axes.set_ylim(min(counts) / 4 or -0.3, max(*counts, 4) * 3)
        axes.yaxis.get_major_locator().set_params(numticks=6)  # type: ignore[call-arg]
    look.add_legend(figure)
    caption = (
        "The steps of each search, which do not depend on the machine. Lines join medians, and "
        "dots are single runs. A line has a gap where half or more went unsolved."
    )
    return Plot(figure, f"Effort against {along.name}", caption)


def transition(runs: Sequence[Run], timeout: float) -> Plot | None:
    if not (along := turning.turning_parameter(runs)):
        return None
    counted, looks = turning.counted_runs(runs), styles(runs)
    ylabels = ["yes answers", "effort, of its own highest"][: 1 + bool(counted)]
    figure, panels = look.new_panels(along.axis, ylabels, 1.2 + 1.6 * len(ylabels))
    dashed = _series(panels[0], runs, along)
    for dashes, own in dashed:
        fractions = turning.yes_fractions(own, along)
        _line(panels[0], fractions, linestyle=dashes, color="black", marker="o")
        for axes in panels if len(dashed) == 1 and (turn := turning.crossing(fractions)) else ():
            axes.axvspan(turn[0], turn[-1], facecolor="#eeeeee", edgecolor="#999999", zorder=0.8)
        for contender in counted:
            efforts = _efforts(_of(contender, own), along)
            highest = max(filter(math.isfinite, efforts.values()), default=0) or 1
            name = label(contender) if dashes == _DASHES[0] else None
            style = looks[contender]
            scaled = {value: each / highest for value, each in efforts.items()}
            _line(panels[1], scaled, linestyle=dashes, label=name, **style._asdict())
            if unsolved := [value for value in efforts if efforts[value] == math.inf]:
                panels[1].plot(unsolved, [1.12] * len(unsolved), "x", color=style.color)
                panels[1].plot([], [], "x", color=GREY, label="mostly unsolved")
    for axes in panels:
        axes.set(ylim=(-0.07, 1.2), yticks=[0, 0.5, 1])
        axes.yaxis.set_major_formatter("{x:.0%}")
    look.add_legend(figure)
    caption = "The share of the decided cases whose answer is yes."
    if counted:
        caption += (
            " Under it, each backend's median inferences or conflicts, scaled to its highest."
        )
    return Plot(figure, f"The transition over {along.name}", caption)


def _of(contender: Contender, runs: Sequence[Run]) -> list[Run]:
    return [run for run in runs if run.contender == contender]


def _efforts(runs: Sequence[Run], along: Parameter) -> dict[Any, float]:
    return {value: turning.median_effort(own) for value, own in along.split(runs).items()}


def _series(axes: Axes, runs: Sequence[Run], along: Parameter) -> Dashed:
    """Lay out the horizontal axis. If there are too many series to draw, pool them and say so."""
    values = along.values(runs)
    if values[0] > 0 and values[-1] >= 10 * values[0]:
        axes.set_xscale("log")
        if values[-1] <= 100 * values[0]:
            axes.xaxis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5)))
        axes.xaxis.set_minor_formatter(ticker.NullFormatter())
    else:
        axes.xaxis.set_major_locator(look.round_ticks(7, all(at == int(at) for at in values)))
    axes.xaxis.set_major_formatter("{x:,.10g}")
    parts = series(runs, along)
    lines = len(parts) * len(grouped(runs, lambda run: run.contender))
    if len(parts) == 1 or len(parts) > len(_DASHES) or lines > _MOST_LINES:
        look.say_pooled(axes, runs, along)
        return [(_DASHES[0], runs)]
    for dashes, name in zip(_DASHES, parts, strict=False):
        axes.plot([], [], linestyle=dashes, color="black", label=literal(name))
    return list(zip(_DASHES, parts.values(), strict=False))


def _line(axes: Axes, heights: dict[Any, Any], **style: Any) -> None:
    """With a gap at each height that is None or infinite."""
    known = [math.nan if each in (None, math.inf) else each for each in heights.values()]
    axes.plot(list(heights), known, markersize=5, **style)


def _dots(axes: Axes, points: list[tuple[Any, float]], colour: str) -> None:
    across, up = [at for at, _ in points], [height for _, height in points]
    axes.plot(across, up, ".", color=colour, alpha=0.3, markersize=4)
