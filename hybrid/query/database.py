"""What the user's Prolog can see, and loading it into a worker."""

import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from hybrid.csr import CSRGraph
from hybrid.engines import prolog
from hybrid.errors import HybridError, LimitError, OutOfTime, PrologError
from hybrid.labeling import backends
from hybrid.limits import limit
from hybrid.people import Column
from hybrid.query.attributes import load_attributes
from hybrid.query.friends import load_graph
from hybrid.query.functions import FunctionFailed
from hybrid.query.marshal import unmarshal
from hybrid.query.relations import Relation, restore

# Kind, text, file, line and perhaps the term thrown, as prolog/bridge/programs.pl reports them.
Problem = list[Any]


class Program(NamedTuple):
    """Prolog text, the absolute path that it counts as, and its name in messages."""

    text: str
    path: str
    name: str


@dataclass
class Database:
    """A graph, its people's attributes by column and user number, and the user's programs."""

    graph: CSRGraph
    attributes: Mapping[str, Column]
    programs: list[Program] = field(default_factory=list)
    labeling: backends.Settings = field(default_factory=backends.Settings)
    relations: dict[str, Relation] = field(default_factory=dict)
    typed: bool = False  # Whether strings and dates come back as such.

    def load(self, terminal: bool = False) -> None:
        """Make all of this known to the Prolog of this process, which must be a fresh one.

        With `terminal`, Prolog keeps the standard streams, and may halt.
        """
        prolog.load("bridge/programs")
        if not terminal:
            prolog.must("hybrid_programs:capture_output")
        load_graph(self.graph)
        load_attributes(self.graph, self.attributes)
        backends.use(self.labeling)
        programs, self.programs = self.programs, []
        relations, self.relations = self.relations, {}
        restore(relations, 0)
        for position, program in enumerate(programs, 1):
            self.consult(program)
            restore(relations, position)

    def label_with(self, settings: backends.Settings) -> None:
        backends.use(settings)

    def add_attributes(self, attributes: Mapping[str, Column]) -> None:
        load_attributes(self.graph, attributes)

    def consult(self, program: Program) -> list[str]:
        """Load a program and return Prolog's warnings, or raise its first error."""
        self.programs.append(program)
        problems = prolog.must(
            "hybrid_programs:load_program(Path, Text, Problems)",
            Path=program.path,
            Text=program.text,
        )["Problems"]
        for problem in problems:
            if problem[0] == "error":
                raise self.error(problem)
        return [str(self.error(problem)) for problem in problems]

    def results(self, goal: str, **inputs: Any) -> Iterator[Any]:
        """Each `Result` of one of our goals that runs the user's code, whose errors it raises."""
        guarded = (
            f"hybrid_programs:guarded(({goal}), Problem), (Problem == [] -> true ; Result = [])"
        )
        for answer in prolog.solutions(guarded, **inputs):
            if answer["Problem"]:
                raise self.error(answer["Problem"])
            yield answer["Result"]

    def result(self, goal: str, **inputs: Any) -> Any:
        """The first of `results`, or None."""
        return next(iter(list(self.results(f"once(({goal}))", **inputs))), None)

    def error(self, problem: Problem) -> HybridError:
        error = self._error(*problem[:4])
        if isinstance(error, PrologError) and problem[4:]:
            error.term = unmarshal(problem[4], self.typed)
        return error

    def _error(self, kind: str, text: str, path: str, line: int) -> HybridError:
        if kind == "timeout":
            return OutOfTime("the query ran out of time")
        if kind == "syntax":
            return PrologError(_pointing_at(line, path, text))
        if kind == "python":
            return FunctionFailed(text)
        if kind == "limit":
            return LimitError(text.strip())
        if kind == "memory":
            return LimitError(f"Prolog ran out of memory: {text.splitlines()[0]}")
        if kind == "nesting":
            return LimitError(
                f"an answer is cyclic or nested deeper than {limit('nesting')}; start the "
                "variable's name with _ to leave it out, or raise HYBRID_MAX_NESTING"
            )
        names = {program.path: program.name for program in self.programs}
        name = names.get(path) or (os.path.relpath(path) if path else None)
        return PrologError(" ".join(text.split()), name, line or None)


def _pointing_at(offset: int, goal: str, cause: str) -> str:
    """`cause`, and under it the line of the goal with a caret at `offset`."""
    before = goal[:offset].expandtabs().split("\n")
    number, column = len(before), len(before[-1])
    line = goal.expandtabs().split("\n")[number - 1]
    place = f"line {number}, " * ("\n" in goal.strip()) + f"column {column + 1} of the goal"
    start = max(0, column - 60)
    return (
        f"{cause.strip()}, at {place}\n  {line[start : column + 20]}\n  {' ' * (column - start)}^"
    )
