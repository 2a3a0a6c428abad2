"""The counts by size, each user's largest clique, and the few largest cliques.

These return plain dicts and lists. So they raise `OutOfTime` at a timeout, and `Interrupted` on
Ctrl-C, with what is known so far as the exception's `result`.
"""

import contextlib
from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import Any

from hybrid.clique.analysis.clique_numbers import CliqueNumbers
from hybrid.clique.analysis.largest import LargestCliques
from hybrid.clique.analysis.size_counts import SizeCounts
from hybrid.clique.question import pose
from hybrid.deadline import Deadline
from hybrid.engines.workers import job_count
from hybrid.errors import Interrupted, OutOfTime, keeping_at_limits
from hybrid.formats.api import as_csr
from hybrid.options import Progress, whole_number
from hybrid.progress import CLIQUES_SETTLED, USERS_DONE, shown_in_notebooks


@shown_in_notebooks(USERS_DONE)
def clique_size_counts(
    graph: Any,
    *,
    timeout: float | None = None,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> dict[int, int]:
    """How many cliques there are of each size from 1, maximal or not. None is listed.

    Args:
        graph: a `Graph`, or anything that `as_graph` takes.
        timeout: seconds, after which it raises `OutOfTime`, whose `result` has lower bounds.
        jobs: how many cores to use.
        progress: called with the users done and their total.

    >>> clique_size_counts([("ann", "bob"), ("bob", "cy"), ("cy", "ann"), ("cy", "dee")])
    {1: 4, 2: 4, 3: 1}
    """
    deadline, jobs, counts = Deadline(timeout), job_count(jobs), SizeCounts()
    with _keeping(counts.so_far):
        counts.count(as_csr(graph, deadline), jobs, deadline, progress)
    return counts.so_far()


@shown_in_notebooks(USERS_DONE)
def clique_numbers(
    graph: Any,
    *,
    timeout: float | None = None,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> dict[Hashable, int]:
    """For each user, the size of the largest clique that they are in.

    The arguments are those of `clique_size_counts`.

    >>> clique_numbers([("ann", "bob"), ("bob", "cy"), ("cy", "ann"), ("cy", "dee")])
    {'ann': 3, 'bob': 3, 'cy': 3, 'dee': 2}
    """
    deadline, jobs, numbers = Deadline(timeout), job_count(jobs), CliqueNumbers()
    with _keeping(numbers.so_far):
        numbers.find(as_csr(graph, deadline), jobs, deadline, progress)
    return numbers.so_far()


@shown_in_notebooks(CLIQUES_SETTLED)
def largest_cliques(
    graph: Any,
    count: int,
    *,
    max_shared: int | None = None,
    include: Iterable[Hashable] = (),
    exclude: Iterable[Hashable] = (),
    timeout: float | None = None,
    progress: Progress | None = None,
) -> list[list[Hashable]]:
    """The `count` largest maximal cliques, largest first; or all, if there are fewer.

    Args:
        graph: a `Graph`, or anything that `as_graph` takes.
        count: how many to give.
        max_shared: the most members that any two may have in common. Each clique is then a largest
            that keeps to this with those before it.
            0 does not give the best disjoint teams; a loop of `max_clique(exclude=...)` often does
            better, as it also finds cliques that are not maximal in the whole graph.
        include: users who must be members.
        exclude: users to take out of the graph first.
        timeout: seconds, after which it raises `OutOfTime`, whose `result` is the best so far.
        progress: called with how many of them are settled, and `count`.

    >>> largest_cliques([(1, 2), (2, 3), (3, 1), (3, 4), (4, 5)], 2, max_shared=0)
    [[1, 2, 3], [4, 5]]
    """
    deadline, count = Deadline(timeout), whole_number(count, "count")
    if max_shared is not None:
        max_shared = whole_number(max_shared, "max_shared")
    largest = LargestCliques(count, max_shared)
    with _keeping(largest.so_far):
        question = pose(as_csr(graph, deadline), None, include=include, exclude=exclude)
        largest.find(question, deadline, progress)
    return largest.so_far()


@contextlib.contextmanager
def _keeping(so_far: Callable[[], Any]) -> Iterator[None]:
    try:
        with keeping_at_limits(so_far):
            yield
    except OutOfTime as error:
        error.result = so_far()
        raise
    except KeyboardInterrupt:
        raise Interrupted(so_far()) from None
