"""What a sweep varied. Seeds only repeat a measurement, so they are no parameter."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from hybrid.lab.records import Run, grouped
from hybrid.text import printable


class Parameter(NamedTuple):
    """One of the things that a sweep can vary.

    Attributes:
        name, axis: what a title and an axis call it.
        wording, without: the words for a value, and for having none.
        of: gives a run's value, or None.
    """

    name: str
    axis: str
    wording: str
    of: Callable[[Run], Any]
    without: str = ""

    def values(self, runs: Iterable[Run]) -> list[Any]:
        return sorted(set(map(self.of, runs)) - {None})

    def split(self, runs: Iterable[Run]) -> dict[Any, list[Run]]:
        """By value, in order, without the runs that have none."""
        return dict(sorted(grouped((r for r in runs if self.of(r) is not None), self.of).items()))

    def at(self, value: Any) -> str:
        return self.without if value is None else printable(self.wording.format(value))


def _users(run: Run) -> int | None:
    """A goal with no graph is stored with 0."""
    return run.users if run.users or run.model else None


def _friends(run: Run) -> float | None:
    """The mean number, if it was given instead of a density. Only the instance's name tells."""
    if run.density is None or not run.users or " friends each, " not in run.instance:
        return None
    return round(run.density * max(run.users - 1, 1), 6)


USERS = Parameter("users", "users in the instance", "{:,} users", _users)
SIZE = Parameter("K", "size asked for, K", "K = {}", lambda run: run.size, "the optimum")
DENSITY = Parameter(
    "density",
    "density: the share of pairs who are friends",
    "density {:g}",
    lambda run: run.density if _friends(run) is None else None,
)
FRIENDS = Parameter("friends", "mean friends of a user", "{:g} friends each", _friends)
PLANTED = Parameter("planted size", "size of the planted group", "{} planted", lambda r: r.planted)
MODEL = Parameter("model", "model", "{}", lambda run: run.model)
NUMERIC = (USERS, SIZE, DENSITY, FRIENDS, PLANTED)


def swept(runs: Sequence[Run], among: Iterable[Parameter] = NUMERIC) -> list[Parameter]:
    """Those that apply, from the one with the most values down."""
    counts = {each: len(each.values(runs)) for each in among}
    return sorted(filter(counts.get, counts), key=lambda each: -counts[each])


def others(runs: Sequence[Run], *shown: Parameter) -> list[Parameter]:
    """Those that vary too, and that a figure over `shown` alone would pool."""
    rest = [each for each in (*NUMERIC, MODEL) if each not in shown]
    if len(shown) == 1:  # A line leaves out the runs with no value, but a map has a row for them.
        runs = [run for run in runs if shown[0].of(run) is not None]
    return [each for each in rest if len(set(map(each.of, runs))) > 1]


def series(runs: Sequence[Run], along: Parameter) -> dict[str, list[Run]]:
    """The runs in groups within which only `along` varies, by the wording of the other values."""
    fixed, placed = others(runs, along), (run for run in runs if along.of(run) is not None)
    return grouped(placed, lambda run: ", ".join(filter(None, (p.at(p.of(run)) for p in fixed))))
