"""The plots of times and sizes. Each is None when the sweep has nothing for it to show."""

import itertools
import math
from collections import Counter
from collections.abc import Sequence
from operator import attrgetter
from typing import Any

from matplotlib import ticker
from matplotlib.axes import Axes

from hybrid.lab.plots.styles import (
    GREY,
    Plot,
    Style,
    add_legend,
    label,
    new_axes,
    styles,
    time_range,
    time_ticks,
)
from hybrid.lab.records import Contender, Run, grouped
from hybrid.lab.results.summary import quantile
from hybrid.lab.results.winners import NO_SEARCH, TIE, UNANSWERED, par2, trusted, winner
from hybrid.pictures.canvas import literal
from hybrid.text import printable

_NO_WINNER = {TIE: "o", NO_SEARCH: "+", UNANSWERED: "x"}
_SWEPT = {
    "users": "users in the instance",
    "size": "size asked for, K",
    "density": "density: the share of pairs who are friends",
}


def time_against_size(runs: Sequence[Run], timeout: float) -> Plot | None:
    known = [name for name in _SWEPT if _values(runs, name)]
    if not (swept := max(known, key=lambda name: len(_values(runs, name)) > 1, default=None)):
        return None
    value = attrgetter(swept)
    figure, axes = new_axes(_SWEPT[swept], "time to answer")
    _time_axis(axes, runs, timeout)
    _size_axis(axes, _values(runs, swept))
    groups = grouped((run for run in runs if value(run) is not None), attrgetter("contender"))
    crosses: Counter[float] = Counter()
    for contender, style in styles(runs).items():
        own = grouped(groups.get(contender, []), value)
        _draw_medians(axes, own, label(contender), style, timeout)
        late = [size for size in own if any(run.status == "timeout" for run in own[size])]
        crosses.update(late)  # They stack, so that each one shows.
        heights = [timeout * 1.45 ** crosses[size] for size in late]
        axes.plot(late, heights, "x", color=style.color, markeredgewidth=1.8, markersize=6)
    if crosses:
        axes.plot([], [], "x", color=GREY, label="timed out")
    axes.set_ylim(top=timeout * 1.45 ** (max(crosses.values(), default=0) + 1))
    add_legend(figure)
    caption = (
        "Lines join medians, and dots are single runs. A cross above the limit marks a size with "
        "timeouts. A line runs dotted to the limit where half or more went unsolved."
    )
    return Plot(figure, "Time against size", caption)


def cactus(runs: Sequence[Run], timeout: float) -> Plot | None:
    cases = len({run.case for run in runs})
    figure, axes = new_axes(f"cases answered, of {cases}", "time allowed for each")
    _time_axis(axes, runs, timeout)
    axes.set_xlim(0.5, cases + 0.5)
    axes.xaxis.set_major_locator(_round_ticks(8))
    groups = grouped(runs, attrgetter("contender"))
    for contender, style in styles(runs).items():
        times = sorted(run.seconds for run in groups[contender] if run.solved)
        look = {"markersize": 4, "markevery": cases // 30 + 1, **style._asdict()}
        axes.plot(range(1, len(times) + 1), times, label=label(contender), **look)
    add_legend(figure)
    caption = (
        "How many cases each backend answers within a time. Lower and further right is better."
    )
    return Plot(figure, "Cases answered", caption)


def prolog_against_sat(runs: Sequence[Run], timeout: float) -> Plot | None:
    prolog, sat = _best_of(runs, "prolog", timeout), _best_of(runs, "sat", timeout)
    cases = [case for case in prolog if case in sat]
    if not cases:
        return None
    rivals = prolog[cases[0]].contender, sat[cases[0]].contender
    figure, axes = new_axes(_time_of("Prolog", rivals[0]), _time_of("SAT", rivals[1]), 4.0)
    limits = time_range([*prolog.values(), *sat.values()], timeout)
    _time_axis(axes, runs, timeout)
    axes.set(xscale="log", xlim=limits, ylim=limits)
    time_ticks(axes.xaxis)
    axes.axvline(timeout, color=GREY, linestyle="--", linewidth=1)
    axes.plot(limits, limits, color=GREY, linewidth=1)

    looks = styles(runs)
    sides: dict[Contender | str, tuple[str, Style]] = {
        rivals[0]: ("Prolog faster", looks[rivals[0]]),
        rivals[1]: ("SAT faster", looks[rivals[1]]),
        **{why: (why, Style(GREY, marker)) for why, marker in _NO_WINNER.items()},
    }
    went = {case: winner([prolog[case], sat[case]], timeout) for case in cases}
    for side, (name, style) in sides.items():
        if (own := [case for case in cases if went[case] == side]) or side in rivals:
            across, up = ([_capped(by[case], timeout) for case in own] for by in (prolog, sat))
            look = {"alpha": 0.75, "zorder": 3, **style._asdict()}
            axes.scatter(across, up, 28, label=f"{name} ({len(own)})", **look)
    add_legend(figure)
    caption = (
        "Each engine's best backend, with a point for each case. Prolog is faster above the "
        "diagonal. A point on a dashed line went unsolved by that engine."
    )
    return Plot(figure, "Prolog against SAT", caption)


def cnf_size(runs: Sequence[Run], timeout: float) -> Plot | None:
    encoded = (run for run in runs if run.clauses and run.engine == "sat")
    cases = grouped(encoded, lambda run: run.case).values()
    if not cases:
        return None
    shown = max(cases, key=_worth_showing)
    shown.sort(key=lambda run: -(run.clauses or 0))
    figure, axes = new_axes("clauses in the formula", "encoding", 1.0 + 0.5 * len(shown))
    looks = styles(runs)
    for place, run in enumerate(shown):
        axes.barh(-place, run.clauses or 0, 0.35, color=looks[run.contender].color)
        text = f"{literal(run.contender)}: {run.clauses:,} ({run.variables or 0:,})"
        axes.annotate(text, (0, 0.18 - place), (4, 4), textcoords="offset points")
    axes.set(yticks=[], ylim=(0.6 - len(shown), 0.7))
    axes.xaxis.set_major_locator(_round_ticks(5))
    axes.xaxis.set_major_formatter("{x:,.0f}")
    asked = "" if shown[0].size is None else f" with K = {shown[0].size}"
    caption = (
        f"Clauses, and variables in brackets, for {printable(shown[0].instance)}{asked}: "
        "the largest case that the most backends encoded."
    )
    if shown[0].size is None:
        caption += (
            " The optimum was asked for, so each bar adds up the formulas of all sizes tried."
        )
    return Plot(figure, "CNF size by encoding", caption)


def _worth_showing(case: list[Run]) -> tuple[bool, int, int]:
    """A given K comes first, since only then is a run's count that of one formula."""
    return case[0].size is not None, len(case), sum(run.clauses or 0 for run in case)


def _values(runs: Sequence[Run], name: str) -> list[float]:
    return sorted(set(map(attrgetter(name), runs)) - {None})


def _best_of(runs: Sequence[Run], engine: str, timeout: float) -> dict[Any, Run]:
    """By case, the runs of the best contender that uses only `engine`."""
    groups = grouped(
        (run for run in trusted(runs) if run.engine == engine), attrgetter("contender")
    ).values()
    return {run.case: run for run in min(groups, key=lambda own: par2(own, timeout), default=[])}


def _time_of(engine: str, contender: Contender) -> str:
    """An axis label, which names the backend unless that is named after its engine."""
    detail = "" if str(contender) == engine.lower() else f" ({literal(contender, 24)})"
    return f"time that {engine} took{detail}"


def _capped(run: Run, timeout: float) -> float:
    return run.seconds if run.solved else timeout


def _time_axis(axes: Axes, runs: Sequence[Run], timeout: float) -> None:
    axes.set(yscale="log", ylim=time_range(runs, timeout))
    time_ticks(axes.yaxis)
    axes.axhline(timeout, color=GREY, linestyle="--", linewidth=1, label=f"limit, {timeout:g} s")


def _size_axis(axes: Axes, sizes: list[float]) -> None:
    if sizes[0] > 0 and sizes[-1] >= 10 * sizes[0]:
        axes.set_xscale("log")
        if sizes[-1] <= 100 * sizes[0]:
            axes.xaxis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5)))
        axes.xaxis.set_minor_formatter(ticker.NullFormatter())
    else:
        whole = all(size == int(size) for size in sizes)
        axes.xaxis.set_major_locator(_round_ticks(7, whole))
    axes.xaxis.set_major_formatter("{x:,.10g}")


def _draw_medians(
    axes: Axes, by_size: dict[float, list[Run]], name: str, style: Style, timeout: float
) -> None:
    medians = {size: quantile(by_size[size], 0.5) for size in sorted(by_size)}
    heights = [median or math.nan for median in medians.values()]
    axes.plot(list(medians), heights, markersize=5, label=name, **style._asdict())
    for sizes in itertools.pairwise(medians):
        if [medians[size] for size in sizes].count(None) == 1:
            axes.plot(sizes, [medians[size] or timeout for size in sizes], ":", color=style.color)
    across = [size for size in medians for run in by_size[size] if run.solved]
    times = [run.seconds for size in medians for run in by_size[size] if run.solved]
    axes.plot(across, times, ".", color=style.color, alpha=0.3, markersize=4)


def _round_ticks(most: int, whole: bool = True) -> ticker.Locator:
    return ticker.MaxNLocator(most, steps=[1, 2, 5, 10], integer=whole, min_n_ticks=1)
