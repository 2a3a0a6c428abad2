"""Measuring a sweep's runs, one by one here or on a `concurrent.futures` executor."""

import itertools
from collections.abc import Generator, Iterator
from concurrent.futures import Executor

from hybrid.engines.executors import Lease, Tasks
from hybrid.engines.workers import Job
from hybrid.lab.environment import Environment
from hybrid.lab.records import Run
from hybrid.lab.running.trial import Trial, measure

# Enough to keep a cluster busy, without holding every generated graph at once.
_MOST_SUBMITTED = 256


def measure_on(
    executor: Executor | None, trials: Iterator[Trial]
) -> Generator[tuple[Run, Environment], None, None]:
    """The runs as they end. Closing the generator stops the others."""
    if executor is None:
        yield from map(measure, trials)
        return
    tasks: Tasks[None] = Tasks(executor)
    with tasks:
        while True:
            for trial in itertools.islice(trials, _MOST_SUBMITTED - len(tasks)):
                tasks.submit(None, _measure, trial)
            if not tasks:
                return
            yield from (measured for _, measured in tasks.ended())


def _measure(lease: Lease, trial: Trial) -> tuple[Run, Environment]:
    """A run cannot be cut into slices, so it gets a worker, whose own engines die with it."""
    with Job("python", measure, trial, owner=__name__) as job:
        return job.receive(lease)
