"""Where each backend's time went, its effort, and the sizes of the formulas."""

import math
from collections.abc import Sequence

from matplotlib.axes import Axes

from hybrid.lab.plots.styles import Plot, add_legend, new_axes, round_ticks, styles
from hybrid.lab.records import EFFORT_UNITS, Run, grouped
from hybrid.lab.results.summary import time_split, timed_searches
from hybrid.lab.results.transition import counted_runs, median_effort
from hybrid.lab.results.winners import trusted
from hybrid.pictures.canvas import literal
from hybrid.text import duration, printable

_PHASES = {"loading and encoding": "#9ecae1", "search": "#333333", "the rest": "#dddddd"}
_MOST_CASES = 6


def phases(runs: Sequence[Run], timeout: float) -> Plot | None:
    if not (groups := timed_searches(trusted(runs))):
        return None
    figure, axes = new_axes("share of the time", "backend", 1.0 + 0.5 * len(groups))
    for place, (contender, own) in enumerate(groups.items()):
        load, search, total = time_split(own)
        edges = 0, load / total, (load + search) / total, 1
        for (name, colour), left, right in zip(_PHASES.items(), edges, edges[1:], strict=False):
            axes.barh(-place, right - left, 0.35, left, color=colour, label=name)
        _name_bar(axes, place, f"{literal(contender, 34)}: {duration(load)} + {duration(search)}")
    axes.set(xlim=(0, 1), yticks=[], ylim=(0.6 - len(groups), 0.7))
    axes.xaxis.set_major_formatter("{x:.0%}")
    add_legend(figure)
    caption = (
        "Each backend's mean times of loading and of search, on the cases that it answered. The "
        "rest is shrinking, checking the answer, and messages to the workers."
    )
    return Plot(figure, "Where the time went", caption, trivial=len(groups) == 1)


def effort(runs: Sequence[Run], timeout: float) -> Plot | None:
    """For a sweep that varied no parameter."""
    medians = {
        (contender, EFFORT_UNITS[own[0].engine]): median
        for contender, own in counted_runs(runs).items()
        if (median := median_effort(own)) < math.inf
    }
    if not medians:
        return None
    figure, axes = new_axes("effort, of the same engine's highest", "backend", 1 + len(medians) / 2)
    looks = styles(runs)
    for place, ((contender, unit), median) in enumerate(medians.items()):
        highest = max(each for (_, same), each in medians.items() if same == unit) or 1
        axes.barh(-place, median / highest, 0.35, color=looks[contender].color)
        _name_bar(axes, place, f"{literal(contender, 34)}: {median:,.0f} {unit}")
    axes.set(xlim=(0, 1), yticks=[], ylim=(0.6 - len(medians), 0.7))
    axes.xaxis.set_major_formatter("{x:.0%}")
    caption = (
        "The median steps of each search, if most were solved. They do not depend on the machine."
    )
    heights = {(unit, median) for (_, unit), median in medians.items()}
    return Plot(figure, "Effort", caption, trivial=len(heights) == len(dict(heights)))


def cnf_size(runs: Sequence[Run], timeout: float) -> Plot | None:
    """The contenders on one case or, if there is but one, that contender on several cases."""
    encoded = [run for run in runs if run.clauses and run.engine == "sat"]
    # Only with a given K is a run's count that of one formula.
    encoded = [run for run in encoded if run.size is not None] or encoded
    if not (cases := grouped(encoded, lambda run: run.case).values()):
        return None
    shown = max(cases, key=lambda case: (len(case), sum(run.clauses or 0 for run in case)))
    by_case = len(shown) == 1
    if by_case:
        own = (run for run in encoded if run.contender == shown[0].contender)
        # One seed stands for the others, but every file is a case of its own.
        kinds = grouped(own, lambda r: (r.users, r.density, r.size) if r.model else r.case)
        shown = [alike[-1] for alike in kinds.values()]
    shown.sort(key=lambda run: -(run.clauses or 0))
    if by_case and len(shown) > _MOST_CASES:
        shown = [shown[i * (len(shown) - 1) // (_MOST_CASES - 1)] for i in range(_MOST_CASES)]
    kind = "case" if by_case else "backend"
    figure, axes = new_axes("clauses in the formula", kind, 1.0 + 0.5 * len(shown))
    looks = styles(runs)
    for place, run in enumerate(shown):
        axes.barh(-place, run.clauses or 0, 0.35, color=looks[run.contender].color)
        name = literal(_case(run), 56) if by_case else literal(run.contender)
        counts = "" if by_case else f": {run.clauses:,} ({run.variables or 0:,})"
        _name_bar(axes, place, name + counts)
    axes.set(yticks=[], ylim=(0.6 - len(shown), 0.7))
    axes.xaxis.set_major_locator(round_ticks(5))
    axes.xaxis.set_major_formatter("{x:,.0f}")
    caption = f"Clauses of {printable(shown[0].contender)}, from its largest case to its smallest."
    if not by_case:
        caption = f"Clauses, and variables in brackets, for {printable(_case(shown[0]))}: "
        caption += "the largest case that the most backends encoded."
    if shown[0].size is None:
        caption += (
            " The optimum was asked for, so each bar adds up the formulas of all sizes tried."
        )
    return Plot(
        figure, f"CNF size by {kind}", caption, trivial=len({run.clauses for run in shown}) == 1
    )


def _case(run: Run) -> str:
    return run.instance if run.size is None else f"{run.instance}, K = {run.size}"


def _name_bar(axes: Axes, place: int, text: str) -> None:
    axes.annotate(text, (0, 0.18 - place), (4, 4), textcoords="offset points", fontsize=9)
