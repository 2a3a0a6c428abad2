"""Shrinking a family, and splitting what is left into parts that share nothing."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from hybrid.cover import family_loops
from hybrid.cover.family import Family, Members
from hybrid.cover.shrinking import reductions
from hybrid.cover.state import CoverState
from hybrid.deadline import Deadline

# Each part has a fixed cost in Python, so small components are bundled.
_MOST_PARTS = 200
_LEAST_ENTRIES = 200


@dataclass(frozen=True)
class Kernel:
    """What is left to decide. With `forced`, a smallest cover of it is one of the original.

    Attributes:
        family: the sets still to hit.
        elements: the original number of each of its elements.
        forced: the original numbers of the elements already taken.
    """

    family: Family
    elements: np.ndarray
    forced: np.ndarray

    def lift(self, members: Members) -> np.ndarray:
        """The cover of the original that a cover of the kernel stands for."""
        return np.concatenate([self.forced, self.elements[members]])


def prepare(family: Family, shrink: bool, state: CoverState, deadline: Deadline) -> Kernel:
    """The kernel, or without `shrink` the whole family. What it shows goes into `state`."""
    if not shrink:
        return Kernel(family, np.arange(family.width), np.empty(0, np.int64))
    clock = Deadline()
    forced, sets, elements = reductions.reduce(family, family.transposed(deadline), deadline)
    kernel = Kernel(family.among(sets, elements), elements, np.array(forced, np.int64))
    sizes = {"forced": len(forced), "sets_left": len(sets), "elements_left": len(elements)}
    state.add_effort({**sizes, "shrink_seconds": clock.elapsed()})
    if not len(sets):
        state.offer(forced, "shrinking")
    state.prove(len(forced) + (len(sets) > 0), "shrinking")
    return kernel


def split(family: Family, deadline: Deadline) -> Iterator[tuple[Family, np.ndarray]]:
    """Independent parts, the smallest first, each with its elements' numbers in `family`."""
    deadline.check()
    component = family_loops.components(family.starts, family.items, family.width)
    set_component = component[family.items[family.starts[:-1]]]
    entries = np.bincount(set_component, family.sizes, minlength=family.width)
    order = np.argsort(entries, kind="stable")
    grain = max(_LEAST_ENTRIES, len(family.items) // _MOST_PARTS)
    part = np.empty(family.width, np.int32)
    part[order] = np.cumsum(entries[order]) // grain
    set_part, element_part = part[set_component], part[component]
    for number in np.flatnonzero(np.bincount(set_part)):
        deadline.check()
        elements = np.flatnonzero(element_part == number)
        yield family.among(np.flatnonzero(set_part == number), elements), elements
