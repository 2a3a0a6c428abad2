"""Streaming or counting the maximal cliques."""

import contextlib
import itertools
import math
from collections.abc import Generator, Hashable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any, Literal, TypedDict, Unpack

import numpy as np

from hybrid.clique.api import max_clique
from hybrid.clique.listing import jobs
from hybrid.clique.listing.jobs import Lister, ListingPiece
from hybrid.clique.native.listing import MaximalCliques, named_groups
from hybrid.clique.question import pose
from hybrid.clique.shrinking.kernel import Kernel
from hybrid.clique.shrinking.steps import prune
from hybrid.clique.verify_loops import MaximalityCheck
from hybrid.core.incumbent import stopping_early
from hybrid.deadline import Deadline
from hybrid.engines import prolog
from hybrid.engines.sat import DEFAULT_SOLVER, pysat_name
from hybrid.engines.workers import Job
from hybrid.errors import EngineError, OutOfTime, keeping_at_limits
from hybrid.formats.api import as_csr
from hybrid.options import Progress, check_keywords, choose, refuse_unused, whole_number
from hybrid.progress import CLIQUES_COUNTED, shown_in_notebooks
from hybrid.result import BaseResult

# `native` needs no worker.
LISTERS: dict[str, Lister | None] = {"native": None, "prolog": jobs.in_prolog, "sat": jobs.in_sat}

# Groups end to end, and their sizes.
Bundle = tuple[np.ndarray, np.ndarray]

_LARGEST_BATCH = 1024
_LARGEST_BUNDLE = 1 << 16


class Options(TypedDict, total=False):
    """The keywords of `cliques` and `count_cliques`."""

    min_size: int
    largest: bool
    include: Iterable[Hashable]
    exclude: Iterable[Hashable]
    limit: int | None
    backend: str
    solver: str | None
    timeout: float | None


@dataclass(frozen=True)
class Count(BaseResult):
    """How many maximal cliques there are; at least how many, when `status` is `unknown`."""

    status: Literal["complete", "unknown"]
    count: int
    backend: str
    seconds: float

    def __bool__(self) -> bool:
        return True  # A count is no yes or no.


def cliques(graph: Any, **options: Unpack[Options]) -> Iterator[list[Hashable]]:
    """Each maximal clique, once, computed as it is asked for.

    Args:
        graph: a `Graph`, or anything that `as_graph` takes.
        min_size: skip the smaller ones.
        largest: give only those of the largest size.
        include: users who must be members.
        exclude: users to take out of the graph first.
        limit: stop after this many.
        backend: `native` (the default), `prolog` or `sat`.
        solver: the SAT solver.
        timeout: seconds from this call, after which the iterator raises `OutOfTime`.
    """
    check_keywords(options, Options)
    return _Listing(graph, **options).groups()


@shown_in_notebooks(CLIQUES_COUNTED)
def count_cliques(
    graph: Any, *, progress: Progress | None = None, **options: Unpack[Options]
) -> Count:
    """Count what `cliques` would give, without storing any.

    It takes the same keywords, and `progress`, which is called with the count so far and None.
    """
    check_keywords(options, Options)
    clock, total = Deadline(), 0

    def counted(status: Literal["complete", "unknown"] = "unknown") -> Count:
        return Count(status, total, options.get("backend", "native"), clock.elapsed())

    with stopping_early(counted):
        listing = _Listing(graph, **options)
        with contextlib.closing(listing.parts(counting=True)) as parts:
            for part in parts:
                total += part
                if progress:
                    progress(total, None)
                if total > listing.limit:
                    total = int(listing.limit)
                    return counted()
        return counted("complete")
    return counted()


class _Listing:
    def __init__(
        self,
        graph: Any,
        *,
        min_size: int = 1,
        largest: bool = False,
        include: Iterable[Hashable] = (),
        exclude: Iterable[Hashable] = (),
        limit: int | None = None,
        backend: str = "native",
        solver: str | None = None,
        timeout: float | None = None,
    ) -> None:
        self._lister = choose(LISTERS, backend, "backend")
        self._backend: Any = backend
        if backend == "prolog":
            prolog.require()
        if backend != "sat":
            refuse_unused(backend, (), solver=solver)
        pysat_name(solver or DEFAULT_SOLVER)
        self._solver, self._largest = solver, largest
        self._min_size = max(1, whole_number(min_size, "min_size"))
        self.limit = math.inf if limit is None else whole_number(limit, "limit")
        self._deadline = Deadline(timeout)
        with keeping_at_limits():
            self._question = pose(
                as_csr(graph, self._deadline), None, include=include, exclude=exclude
            )

    def groups(self) -> Iterator[list[Hashable]]:
        graph, left = self._question.original, self.limit
        allowed, names = np.ones(len(graph), np.uint8), graph.users
        allowed[self._question.excluded] = 0
        with keeping_at_limits(), contextlib.closing(self.parts(counting=False)) as bundles:
            check = MaximalityCheck(graph.indptr, graph.indices, allowed)
            while left and (bundle := next(bundles, None)) is not None:
                members, sizes = bundle
                if not check.passes(members, sizes):
                    raise EngineError("the search listed a group that is not a maximal clique")
                sizes = sizes[: int(min(left, len(sizes)))]
                left -= len(sizes)
                yield from named_groups(members, sizes, names)

    def parts(self, *, counting: bool) -> Generator[Any, None, None]:
        """Bundles of cliques, or counts, as the search gives them."""
        deadline = self._deadline
        size = max(self._min_size, self._largest_size()) if self._largest else self._min_size
        if (graph := self._question.filtered(deadline)) is None or size > len(graph):
            return
        kernel = Kernel(graph, deadline)
        if size > 2:  # Whoever could join a clique of that size is in one too, so stays.
            kernel = Kernel(prune(kernel, size, deadline, []), deadline)
        if self._lister:
            parts = self._from_worker(self._lister, kernel, size, counting)
            with contextlib.closing(parts):
                yield from parts if counting else map(_flattened, parts)
        else:
            users = kernel.users.astype(np.int32)
            for members, sizes in _native_bundles(kernel, size, deadline):
                yield len(sizes) if counting else (users.take(members), sizes)

    def _from_worker(
        self, lister: Lister, kernel: Kernel, size: int, counting: bool
    ) -> Generator[Any, None, None]:
        deadline = self._deadline
        pieces, count = _pieces(kernel, size, deadline), 1
        arguments = lister, size, counting, self._solver or DEFAULT_SOLVER
        with Job(self._backend, jobs.list_pieces, *arguments) as job:
            job.receive(deadline)
            batch = list(itertools.islice(pieces, count))
            while batch:
                job.resume(batch)
                count = min(2 * count, _LARGEST_BATCH)
                batch = list(itertools.islice(pieces, count))  # While the worker is busy.
                while (part := job.receive(deadline)) is not None:
                    yield part
                    deadline.check()
                    job.resume()

    def _largest_size(self) -> int:
        question = self._question
        result = max_clique(
            question.original,
            backend=self._backend,
            solver=self._solver,
            include=question.original.named(question.included),
            exclude=question.original.named(question.excluded),
            timeout=self._deadline.remaining(),
        )
        if not result.decided:
            raise OutOfTime("out of time before the largest size was known")
        return result.size


def _native_bundles(kernel: Kernel, size: int, deadline: Deadline) -> Iterator[Bundle]:
    """They start small and double, so that the first answers come at once."""
    graph, cutter, room = kernel.graph, kernel.cutter, 256
    search = MaximalCliques(
        graph.indptr, graph.indices, cutter.starts, cutter.later, kernel.order, size
    )
    while not search.finished:
        deadline.check()
        yield search.take(room)
        room = min(2 * room, _LARGEST_BUNDLE)


def _flattened(groups: list[list[int]]) -> Bundle:
    members = np.fromiter(itertools.chain.from_iterable(groups), np.int32)
    return members, np.fromiter(map(len, groups), np.int32)


def _pieces(kernel: Kernel, size: int, deadline: Deadline) -> Iterator[ListingPiece]:
    for root in kernel.order.tolist():
        deadline.check()
        if cut := kernel.cutter.cut(root, size):
            users, rows = cut
            yield [kernel.users[users].tolist(), rows, kernel.cutter.outsiders(root, users)]
