"""Where the answers turn between no and yes, and where the search is hardest. No clock is used."""

import itertools
import math
import statistics
from collections.abc import Sequence
from typing import Any

from hybrid.lab.records import Contender, Run, grouped
from hybrid.lab.results import parameters
from hybrid.lab.results.parameters import Parameter
from hybrid.lab.results.winners import cases, trusted

# In order of preference, between those with equally many values.
_CANDIDATES = (parameters.DENSITY, parameters.FRIENDS, *parameters.NUMERIC)


def turning_parameter(runs: Sequence[Run]) -> Parameter | None:
    """The one with the most values, of those along which the fraction of yes answers changes."""
    for along in parameters.swept(runs, _CANDIDATES):
        every = parameters.series(runs, along).values()
        if any(len(set(yes_fractions(own, along).values())) > 1 for own in every):
            return along
    return None


def yes_fractions(runs: Sequence[Run], along: Parameter) -> dict[Any, float]:
    """Among the cases that anyone decided, at each value where that is more than half of them."""
    fractions = {}
    for value, own in along.split(trusted(runs)).items():
        answers = {
            run.case: run.status == "found" for run in own if run.status in ("found", "none")
        }
        if 2 * len(answers) > len(cases([run for run in own if run.status != "optimal"])):
            fractions[value] = statistics.fmean(answers.values())
    return fractions


def crossing(fractions: dict[Any, float]) -> list[Any]:
    """Where the fraction passes a half: one value with mixed answers, two with a jump, or none."""
    values, heights = list(fractions), list(fractions.values())
    if not heights or heights[0] == heights[-1] or (heights[0] - 0.5) * (heights[-1] - 0.5) > 0:
        return []
    # With few seeds it may pass a half several times, so take the split that fits best.
    sign = 1 if heights[0] < heights[-1] else -1
    misfits = list(itertools.accumulate(sign * (height - 0.5) for height in heights[:-1]))
    pair = values[(last := misfits.index(min(misfits))) : last + 2]
    nearer = min(pair, key=lambda value: abs(fractions[value] - 0.5))
    return [nearer] if 0 < fractions[nearer] < 1 else pair


def counted_runs(runs: Sequence[Run]) -> dict[Contender, list[Run]]:
    """The runs of each contender whose effort was counted."""
    groups = grouped(trusted(runs), lambda run: run.contender)
    return {name: own for name, own in groups.items() if any(r.solved and r.effort for r in own)}


def median_effort(runs: Sequence[Run]) -> float:
    """Infinite if unsolved runs decide it, since their counts depend on the machine."""
    return statistics.median((run.effort or 0) if run.solved else math.inf for run in runs)


def peak(runs: Sequence[Run], along: Parameter) -> Any:
    """The one value, with others on both sides, at which a contender's effort is greatest."""
    efforts = {value: median_effort(own) for value, own in along.split(runs).items()}
    highest = [value for value, effort in efforts.items() if effort == max(efforts.values())]
    return highest[0] if len(highest) == 1 and highest[0] in list(efforts)[1:-1] else None
