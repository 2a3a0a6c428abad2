"""Exact weights of any size, as the machine integers that the compiled search adds."""

import math
from typing import NamedTuple

import numpy as np

_BITS = 62


class MachineWeights(NamedTuple):
    """Each weight in multiples of `unit`, rounded up.

    A clique that beats a floor also beats `floor // unit` in these, so none is missed. Where
    rounding was needed the converse may fail, so what is found must be weighed again.
    """

    multiples: np.ndarray
    unit: int


def machine_weights(weights: np.ndarray, most_members: int) -> MachineWeights:
    """`weights` are whole numbers of 0 or more, as int64 or as Python's own."""
    unit = common_factor(weights)
    unit *= (int(weights.max(initial=0)) // unit * most_members >> _BITS) + 1
    return MachineWeights((-(-weights // unit)).astype(np.int64), unit)


def common_factor(numbers: np.ndarray) -> int:
    """Their greatest common divisor; or 1, if even that leaves them too long for the machine."""
    if numbers.dtype != object:
        return int(np.gcd.reduce(numbers, initial=0)) or 1
    factor = max(numbers.max(initial=0), -numbers.min(initial=0))
    least = factor >> _BITS
    for number in numbers:
        if (factor := math.gcd(factor, number)) <= least:  # To go on can take minutes.
            return 1
    return int(factor) or 1


def machine_floor(floor: int, unit: int) -> int:
    """`floor` for the compiled search: no sum there is below 0 or far above 2 ** 62."""
    return max(-1, min(floor // unit, 3 << _BITS - 1))
