"""Starting engines ahead of a measurement, so that start-up is not counted."""

import contextlib
from collections.abc import Sequence

from hybrid.deadline import Deadline
from hybrid.engines import prolog, sat, workers


def warm_up(engine: workers.Engine, count: int = 1, modules: Sequence[str] = ()) -> None:
    """Leave `count` idle workers with `engine` started and the Prolog `modules` loaded."""
    with contextlib.ExitStack() as stack:
        jobs = [
            stack.enter_context(workers.Job(engine, _start, engine, modules)) for _ in range(count)
        ]
        for job in jobs:
            job.receive(Deadline())


def _start(engine: workers.Engine, modules: Sequence[str]) -> None:
    import numpy  # noqa: F401

    if engine == "prolog":
        prolog.version()
        for module in modules:
            prolog.load(module)
    else:
        import pysat.card  # noqa: F401

        sat.Solver().close()
