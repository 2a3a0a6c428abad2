"""The `native` backend: the compiled search, and the side jobs that go on beside it."""

from collections.abc import Callable
from functools import partial

import numpy as np

from hybrid.clique.native.local_search import LocalSearch
from hybrid.clique.scheduling.native_problem import SOURCE, NativeProblem
from hybrid.clique.scheduling.on_threads import SideJob, Steps, ThreadedSearch, timed
from hybrid.clique.scheduling.portfolio import Portfolio
from hybrid.clique.shrinking.recolouring import recolourings
from hybrid.deadline import Deadline

_EASY_SECONDS = 0.01
_DENSE, _MOST_TO_WALK = 0.1, 8000
_RECOLOURINGS = 60


def search_natively(problem: NativeProblem, jobs: int, sat: Callable[[], Portfolio] | None) -> None:
    """Settle the problem's state. An easy question starts no thread."""
    state, search, clock = problem.state, problem.search(problem.kernel), Deadline(_EASY_SECONDS)
    while not state.settled and (seconds := clock.remaining()):
        state.deadline.check()
        problem.note(search, search.run(problem.cutoff, seconds))
        if search.finished:
            state.refute(SOURCE)
    if not state.settled:
        side_jobs = [
            SideJob(_search_locally(problem), 0.08),
            SideJob(_tighten_bound(problem), 0.06),
        ]
        if problem.weights is None:
            side_jobs.append(SideJob(_search_by_colours(problem), 0.25))
        ThreadedSearch(problem, search, side_jobs, sat, jobs).run()


def _search_locally(problem: NativeProblem) -> Steps:
    """Look for better groups in the dense end of the kernel."""
    kernel, state = problem.kernel, problem.state
    core = kernel.dense_core(_DENSE, _MOST_TO_WALK)
    walk = LocalSearch(kernel.cutter.starts, kernel.cutter.later, core, problem.weights)
    steps_a_second = 1e9 / (80 + len(core) / 5)

    def step(enough: int, seconds: float) -> list[int]:
        return walk.run(int(seconds * steps_a_second), enough)

    while True:
        enough = state.cutoff + 1 if state.question.decision else 1 << 62
        problem.offer((yield partial(step, enough)))


def _tighten_bound(problem: NativeProblem) -> Steps:
    """Bring the bound down, for a call that is cut short. A high one is far easier to prove.

    An attempt that takes longer than all before it gives way to one with half the stride.
    """
    state, spent = problem.state, 0.0
    stride = (state.bound - state.cutoff) // 4
    while (bound := state.bound - max(1, stride)) > state.cutoff:
        search, patience = problem.search(problem.kernel), 2 * spent + _EASY_SECONDS
        while not search.finished and bound > state.cutoff and (stride < 2 or spent < patience):
            found, seconds = yield partial(timed, partial(search.run, problem.machine_value(bound)))
            problem.note(search, found)
            spent += seconds
        if search.finished:
            state.cap(bound, SOURCE)
        stride = min(stride if search.finished else stride // 2, (state.bound - state.cutoff) // 4)


def _search_by_colours(problem: NativeProblem) -> Steps:
    """Look for a colouring that is nearly as low as the best group, and race a search in its order.

    Greedy colourings then find those classes again at every node. That can be a hundred times
    quicker than the usual order, or slower.
    """
    kernel, state = problem.kernel, problem.state
    graph = kernel.graph
    rounds = recolourings(graph.indptr, graph.indices, kernel.order, state.deadline)

    def recolour(count: int, _: float) -> np.ndarray:
        return [next(rounds) for _ in range(count)][-1]

    greedy = int((yield partial(recolour, 1)).max()) + 1
    at_a_time = 1 if graph.edge_count > 200_000 else 6
    for done in range(at_a_time, _RECOLOURINGS + 1, at_a_time):
        colours = yield partial(recolour, at_a_time)
        sizes = np.bincount(colours)
        state.cap(len(sizes), SOURCE)
        # Go on only while on course to close half of the gap.
        if done > 10 and greedy - len(sizes) < (greedy - state.cutoff) * done / _RECOLOURINGS / 2:
            return
    degrees = graph.degrees
    order = np.lexsort((degrees, colours, (np.bincount(colours, degrees) / sizes)[colours]))
    kernel = kernel.reordered(order.astype(np.int32))  # The classes with fewest friends first.
    # Such a colouring is often exact, and propagation is strongest when every class must be filled.
    for bound in (len(sizes) - 1, -1):
        search = problem.search(kernel)
        while not search.finished:
            problem.note(search, (yield partial(search.run, max(bound, problem.cutoff))))
        state.cap(bound, SOURCE)
