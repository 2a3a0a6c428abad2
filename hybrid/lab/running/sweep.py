"""Running every contender on every case, here or on an executor, and keeping the rows."""

import contextlib
import itertools
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field
from typing import Any

from hybrid.errors import EngineError, InputError, note
from hybrid.lab.comparison import Comparison
from hybrid.lab.environment import Environment
from hybrid.lab.questions import Backend, problem_of
from hybrid.lab.records import Contender, Run
from hybrid.lab.results.cross_check import disagreements, judged
from hybrid.lab.results.results_file import Results
from hybrid.lab.running.on_executor import measure_on
from hybrid.lab.running.plan import Instance
from hybrid.lab.running.trial import Trial
from hybrid.options import Progress


@dataclass
class Sweep:
    instances: Sequence[Instance]
    sizes: Sequence[int | None]
    backends: Mapping[str, Backend]
    contenders: Sequence[Contender]
    results: Results
    _by_instance: dict[str, list[Run]] = field(default_factory=dict)

    def run(self, executor: Executor | None, progress: Progress | None) -> None:
        """Measure whatever the results lack."""
        for name, backend in self.backends.items():
            if self.results.adopt(name, backend.fingerprint):
                note(f"{name} has changed since its results were saved, so it runs again")
        for run in self.results.runs.values():
            self._by_instance.setdefault(run.instance, []).append(run)
        self._cross_check(list(self.results.runs.values()))
        keys = self._keys()
        done = sum(key in self.results.runs for key in keys)
        report = progress or (lambda done, total: None)
        report(done, len(keys))
        with contextlib.closing(measure_on(executor, self._trials())) as measured:
            for count, (run, environment) in enumerate(measured, done + 1):
                self._take(run, environment)
                report(count, len(keys))

    def comparison(self) -> Comparison:
        """The rows so far, in the order of the plan however they arrived."""
        saved = judged(self.results.runs.values(), self.results.settings.question)
        by_key = {run.key: run for run in saved}
        runs = [by_key[key] for key in self._keys() if key in by_key]
        used = {run.environment for run in runs}
        known = {name: each for name, each in self.results.environments.items() if name in used}
        return Comparison(self.results.settings, runs, known)

    def _keys(self) -> list[Any]:
        names = [instance.name for instance in self.instances]
        return list(itertools.product(names, self.sizes, self.contenders))

    def _trials(self) -> Iterator[Trial]:
        for instance in self.instances:
            data, users, fingerprint = instance.content()
            saved = self._by_instance.get(instance.name, [])
            if any(run.fingerprint != fingerprint for run in saved):
                raise InputError(
                    f"{instance.name} has changed since its results were saved; use another file"
                )
            known = {"instance": instance.name, "fingerprint": fingerprint, "users": users}
            for size, contender in itertools.product(self.sizes, self.contenders):
                if (instance.name, size, contender) not in self.results.runs:
                    backend = self.backends[contender.backend]
                    fields: Any = {**known, **instance.recipe, **contender._asdict(), "size": size}
                    fields |= {"engine": "+".join(backend.engines), "program": backend.fingerprint}
                    blank = Run(**fields, status="failed")
                    yield Trial(blank, data, self.results.settings, backend.program)

    def _take(self, run: Run, environment: Environment) -> None:
        self.results.add(run, environment)
        if run.status == "failed":
            note(f"{run.contender} failed on {run.instance}: {run.note}")
        self._by_instance.setdefault(run.instance, []).append(run)
        self._cross_check(self._by_instance[run.instance])

    def _cross_check(self, runs: list[Run]) -> None:
        """Users' programs for a goal may disagree. The sweep goes on, and its tables say so."""
        question = self.results.settings.question
        if problem_of(question).takes_goal:
            runs = [run for run in runs if not run.program]
        if found := disagreements(runs, question):
            raise EngineError(f"THE BACKENDS DISAGREE: {found[0]}")
