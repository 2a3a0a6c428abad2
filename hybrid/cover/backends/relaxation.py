"""Lower bounds from the linear relaxation.

Give each set a Lagrange multiplier of zero or more. An element's reduced cost is 1 less the
multipliers of its sets. No cover is smaller than the sum of the multipliers and of the reduced
costs that are negative.

That holds for any multipliers, so the search for good ones needs no trust. It is the primal-dual
method of Chambolle and Pock, with a step size for each row and column and restarted Halpern
averaging, and it converges to the optimum of the linear program.
"""

import math
from collections.abc import Iterator
from itertools import count

import numpy as np

from hybrid.cover.family import Family

# Multipliers are cut to whole multiples of 1/_UNIT, which floating point adds without rounding.
_UNIT = 2**24
_PRIMAL_WEIGHT = 3
_STEPS_PER_BOUND = 8
_TOLERANCE = 1e-3


def lagrangian_bound(transposed: Family, multipliers: np.ndarray) -> int:
    """The bound that `multipliers` prove, in exact arithmetic."""
    units = np.floor(np.clip(multipliers, 0, 1) * _UNIT)
    excess = np.maximum(0, transposed.sums(units) - _UNIT)
    if excess.sum() >= units.sum():  # This also keeps the sums below from overflowing.
        return 0
    return -((int(excess.astype(np.int64).sum()) - int(units.astype(np.int64).sum())) // _UNIT)


def relaxation_bounds(family: Family, transposed: Family) -> Iterator[int]:
    """The best bound so far after each step. Ends once the relaxation has no more to give."""
    best = 0
    for step, (primal, dual) in enumerate(_iterates(family, transposed), 1):
        if step % _STEPS_PER_BOUND == 0:
            best = max(best, lagrangian_bound(transposed, dual))
            fractional_cover = primal.sum() + np.maximum(0, 1 - family.sums(primal)).sum()
            if math.ceil(fractional_cover - _TOLERANCE) <= best:
                break
        yield best
    yield best


def _iterates(family: Family, transposed: Family) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Ever better primal values of the elements, and dual values (multipliers) of the sets."""
    primal_step = _PRIMAL_WEIGHT / np.maximum(1, transposed.sizes)
    dual_step = 1 / (_PRIMAL_WEIGHT * family.sizes)
    new_primal, new_dual = np.zeros(family.width), np.zeros(len(family))
    for restart in count():
        primal, dual = first_primal, first_dual = new_primal, new_dual
        for step in range(int(10 * 1.4**restart)):
            new_primal = np.clip(primal + primal_step * (transposed.sums(dual) - 1), 0, 1)
            mirrored = 2 * new_primal - primal
            new_dual = np.maximum(0, dual + dual_step * (1 - family.sums(mirrored)))
            yield new_primal, new_dual
            pull = 1 / (step + 2)
            primal = pull * first_primal + (1 - pull) * mirrored
            dual = pull * first_dual + (1 - pull) * (2 * new_dual - dual)
