"""Exact weights of any size, as the machine integers that the compiled search adds."""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

_BITS = 62


class MachineWeights(NamedTuple):
    """Each weight in multiples of `unit`, rounded up.

    A clique that beats a cutoff also beats `cutoff // unit` in these, so none is missed. Where
    rounding was needed the converse may fail, so what is found must be weighed again.

    If a few weights dwarf the rest, each `giant` in a weight counts as just `stand_in` instead.
    That is still more than any clique's remainders add up to, so cliques keep their exact order.
    """

    multiples: np.ndarray
    unit: int
    giant: int = 1
    stand_in: int = 1

    def cutoff(self, cutoff: int) -> int:
        """`cutoff` for the compiled search: no sum there is below 0 or far above 2 ** 62."""
        giants, rest = divmod(cutoff // self.unit, self.giant)
        return max(-1, min(giants * self.stand_in + min(rest, self.stand_in - 1), 3 << _BITS - 1))

    def bound(self, bound: int) -> int:
        """The most that a clique is worth, if it has at most `bound` in machine integers."""
        giants, rest = divmod(bound, self.stand_in)
        return (giants * self.giant + rest) * self.unit


UNWEIGHTED = MachineWeights(np.zeros(0, np.int64), 1)


def machine_weights(weights: np.ndarray, most_members: int) -> MachineWeights:
    """`weights` are whole numbers of 0 or more, as int64 or as Python's own."""
    unit = common_factor(weights)
    excess = int(weights.max(initial=0)) // unit * most_members >> _BITS
    if excess and (exact := _without_giants(weights.astype(object), most_members)):
        return exact
    unit *= excess + 1
    return MachineWeights((-(-weights // unit)).astype(np.int64), unit)


def _without_giants(weights: np.ndarray, most_members: int) -> MachineWeights | None:
    """The giant to try is the weight just above the widest gap."""
    rising = [0, *sorted(set(weights.tolist()) - {0})]
    _, giant = max(pairwise(rising), key=lambda pair: pair[1].bit_length() - pair[0].bit_length())
    stand_in = 1
    for weight in reversed(rising):
        stand_in = max(stand_in, weight % giant * most_members + 1)
        if stand_in > giant or (rising[-1] // giant + 1) * stand_in * most_members >> _BITS:
            return None
    multiples = weights // giant * stand_in + weights % giant
    return MachineWeights(multiples.astype(np.int64), 1, giant, stand_in)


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
