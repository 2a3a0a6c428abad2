"""The table of covering backends."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from types import MappingProxyType

from hybrid.cover.backends import portfolio, textbook
from hybrid.cover.family import Family
from hybrid.cover.state import CoverState, Settings
from hybrid.deadline import Deadline
from hybrid.encodings.cardinality import DEFAULT_ENCODING
from hybrid.engines.workers import Engine


@dataclass(frozen=True)
class Backend:
    """One way to answer a covering question.

    Attributes:
        search: improves the state until it is settled. There are sets, and none is empty.
        engines: the workers that it may use.
        shrinks: whether it shrinks the family unless told otherwise.
        encoding: its cardinality encoding unless told otherwise, or None if it takes none.
        counts: whether that encoding must be able to count beyond one or two.
    """

    search: Callable[[Family, Settings, CoverState, Deadline], None]
    engines: tuple[Engine, ...]
    shrinks: bool = False
    encoding: str | None = None
    counts: bool = False

    @property
    def textbook(self) -> bool:
        """Whether it is as taught: no shrinking unless asked, and a new solver for each size."""
        return not self.shrinks

    @property
    def options(self) -> list[str]:
        """Which of `encoding` and `solver` it takes."""
        takes = {"encoding": self.encoding is not None, "solver": "sat" in self.engines}
        return [option for option, taken in takes.items() if taken]


BACKENDS: Mapping[str, Backend] = MappingProxyType(
    {
        "sat-subset": Backend(
            partial(textbook.descend, "sat", textbook.sat_subset),
            ("sat",),
            encoding=DEFAULT_ENCODING,
            counts=True,
        ),
        "sat-slots": Backend(
            partial(textbook.descend, "sat", textbook.sat_slots), ("sat",), encoding="ladder"
        ),
        "interleaved": Backend(
            partial(textbook.descend, "prolog", textbook.interleaved), ("prolog",)
        ),
        "hybrid": Backend(portfolio.search, ("sat",), shrinks=True),
    }
)
