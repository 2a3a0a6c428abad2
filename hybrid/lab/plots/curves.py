"""The plots of times, case by case. Each is None when the sweep has nothing for it to show."""

from collections.abc import Sequence
from typing import Any

from hybrid.lab.plots.styles import (
    GREY,
    Plot,
    Style,
    add_legend,
    label,
    new_axes,
    new_panels,
    round_ticks,
    styles,
    time_axis,
    time_range,
    time_ticks,
)
from hybrid.lab.records import Contender, Run, grouped
from hybrid.lab.results.winners import NO_SEARCH, TIE, UNANSWERED, par2, trusted, winner
from hybrid.pictures.canvas import literal

_NO_WINNER = {TIE: "o", NO_SEARCH: "+", UNANSWERED: "x"}
_MOST_PANELS = 3


def cactus(runs: Sequence[Run], timeout: float) -> Plot | None:
    cases = len({run.case for run in runs})
    figure, axes = new_axes(f"cases answered, of {cases}", "time allowed for each")
    time_axis(axes, runs, timeout)
    axes.set_xlim(0.5, cases + 0.5)
    axes.xaxis.set_major_locator(round_ticks(8))
    groups = grouped(runs, lambda run: run.contender)
    for contender, style in styles(runs).items():
        times = sorted(run.seconds for run in groups[contender] if run.solved)
        look = {"markersize": 4, "markevery": cases // 30 + 1, **style._asdict()}
        axes.plot(range(1, len(times) + 1), times, label=label(contender), **look)
    add_legend(figure)
    caption = (
        "How many cases each backend answers within a time. Lower and further right is better."
    )
    return Plot(figure, "Cases answered", caption, cases == 1 or not any(r.solved for r in runs))


def prolog_against_sat(runs: Sequence[Run], timeout: float) -> Plot | None:
    prolog, sat = _best_of(runs, "prolog", timeout), _best_of(runs, "sat", timeout)
    cases = [case for case in prolog if case in sat]
    if not cases:
        return None
    rivals = prolog[cases[0]].contender, sat[cases[0]].contender
    figure, axes = new_axes(_time_of("Prolog", rivals[0]), _time_of("SAT", rivals[1]), 4.0)
    limits = time_range([*prolog.values(), *sat.values()], timeout)
    time_axis(axes, runs, timeout)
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
    # Counts for two among others would differ from the summary's tally of wins.
    alone = len({run.contender for run in trusted(runs)}) == 2
    went = {case: winner([prolog[case], sat[case]], timeout) for case in cases}
    for side, (name, style) in sides.items():
        if (own := [case for case in cases if went[case] == side]) or side in rivals:
            across, up = ([_capped(by[case], timeout) for case in own] for by in (prolog, sat))
            look = {"alpha": 0.75, "zorder": 3, **style._asdict()}
            axes.scatter(across, up, 28, label=name + f" ({len(own)})" * alone, **look)
    add_legend(figure)
    caption = (
        "Each engine's best backend, with a point for each case. Prolog is faster above the "
        "diagonal. A point on a dashed line went unsolved by that engine."
    )
    trivial = len(cases) == 1 or set(went.values()) == {UNANSWERED}
    return Plot(figure, "Prolog against SAT", caption, trivial)


def objective(runs: Sequence[Run], timeout: float) -> Plot | None:
    """A panel for each of the cases that took longest."""
    cases = grouped((run for run in runs if run.improvements), lambda run: run.case)
    longest = sorted(cases, key=lambda case: sum(run.seconds for run in cases[case]))
    if not (shown := [case for case in cases if case in longest[-_MOST_PANELS:]]):
        return None
    figure, panels = new_panels("time", ["best objective"] * len(shown), 1.4 + 1.8 * len(shown))
    looks = styles(runs)
    for axes, (instance, size) in zip(panels, shown, strict=True):
        title = literal(instance, 56) + ("" if size is None else f", K = {size}")
        axes.set_title(title, fontsize=9, color=GREY)
        for run in cases[instance, size]:
            times, values = zip(*run.improvements, strict=True)
            end, look = max(run.seconds, times[-1]), looks[run.contender]._asdict()
            look |= {"label": label(run.contender), "markevery": [-1], "alpha": 0.85}
            look["fillstyle"] = "full" if run.solved else "none"
            axes.step([*times, end], [*values, values[-1]], where="post", **look)
        axes.yaxis.set_major_locator(round_ticks(5))
    drawn = [run for case in shown for run in cases[case]]
    first, last = min(run.improvements[0][0] for run in drawn), max(run.seconds for run in drawn)
    panels[-1].set(xscale="log", xlim=(max(min(first, last / 50), 1e-6) / 1.5, last * 2))
    time_ticks(panels[-1].xaxis)
    add_legend(figure)
    caption = (
        "The best solution so far. A filled mark is where it was proven optimal, and a hollow one "
        "where the time ran out."
    )
    if len(cases) > len(shown):
        caption += f" These are the {len(shown)} slowest of {len(cases)} cases."
    return Plot(figure, "Best objective over time", caption)


def _best_of(runs: Sequence[Run], engine: str, timeout: float) -> dict[Any, Run]:
    """By case, the runs of the best contender that uses only `engine`."""
    groups = grouped(
        (run for run in trusted(runs) if run.engine == engine), lambda run: run.contender
    ).values()
    return {run.case: run for run in min(groups, key=lambda own: par2(own, timeout), default=[])}


def _time_of(engine: str, contender: Contender) -> str:
    """An axis label, which names the backend unless that is named after its engine."""
    detail = "" if str(contender) == engine.lower() else f" ({literal(contender, 24)})"
    return f"time that {engine} took{detail}"


def _capped(run: Run, timeout: float) -> float:
    return run.seconds if run.solved else timeout
