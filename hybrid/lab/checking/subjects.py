"""A program under examination, or the reference, in a Prolog that no other program has been in."""

import os
import sys
from collections.abc import Sequence
from typing import Any, NamedTuple

from hybrid.csr import CSRGraph
from hybrid.deadline import Deadline
from hybrid.engines import prolog
from hybrid.graph import csr_of
from hybrid.lab.checking.cases import Case
from hybrid.modelling.constraints import Constraints
from hybrid.query.database import Database, Program
from hybrid.query.friends import load_friends
from hybrid.query.scripts import ScriptHost
from hybrid.query.solving import Solution, solve

UNLIMITED = 2**60


class Listing(NamedTuple):
    """The answers to a goal, as prolog/lab/checking.pl describes them.

    Attributes:
        notes: the `first` answer, its `objective` and that one's `sign` (-1 to maximise); and
            whether any answer was `unlabelled`, or had `unbound` variables or `pending` goals.
    """

    ending: str
    inferences: int
    counts: dict[tuple[str, ...], int]
    notes: dict[str, Any]


class Encoding(NamedTuple):
    """`families` has the functor of each atom to compare. `chosen` is whether `show` named them."""

    data: Constraints
    families: dict[str, str]
    chosen: bool


class Subject:
    """`programs` are its file and then the data. Without a goal, it may be a course file."""

    def __init__(self, programs: Sequence[Program], goal_given: bool) -> None:
        self.programs = programs
        self.is_course = not goal_given and "writeClauses" in programs[0].text
        self.form = ""
        self.variables: list[str] = []
        self._host: ScriptHost | None = None

    @property
    def running(self) -> bool:
        return self._host is not None and self._host._worker.running

    def load(self, deadline: Deadline) -> None:
        self.close()
        self._host = ScriptHost(timeout=deadline.remaining())
        self._call(_silence, deadline=deadline)
        if self.is_course:
            self._host.load(self.programs, None, deadline)
            self._call(_load_course, self.programs, deadline=deadline)
        else:
            self._host.load(self.programs, "true", deadline)

    def sole_encoding(self, sized: bool, deadline: Deadline) -> str | None:
        """The goal for the one predicate of the file that states constraints."""
        goal = "sole_encoding(File, Arity, _Name), term_to_atom(_Name, Result)"
        name = self._ask(goal, deadline, File=self.programs[0].path, Arity=2 + sized)
        return name and f"sat_model({name}{'(K)' * sized}, True)"

    def pose(self, goal: str, sized: bool, deadline: Deadline) -> str | None:
        """Returns the reason, if it only resembles a course file."""
        if self.is_course:
            self.form, reason = self._ask("pose_course(Result)", deadline)
            return reason or None
        inputs: Any = {"File": self.programs[0].path, "Text": goal, "Inputs": ["K"] * sized}
        self.form, self.variables = self._ask(
            "pose(File, Text, Inputs, Result)", deadline, **inputs
        )
        return None

    def uses_graph(self, deadline: Deadline) -> bool:
        files = [each.path for each in self.programs[1:]]
        return bool(self._ask("uses_graph(Files), Result = true", deadline, Files=files))

    def listing(
        self, case: Case, shape: str, most: int, inferences: int, deadline: Deadline
    ) -> Listing:
        goal = "goal_answers(K, Shape, Most, Inferences, Result)"
        ending, spent, rows, notes = self._ask(
            goal, deadline, case, K=case.size, Shape=shape, Most=most, Inferences=inferences
        )
        return Listing(ending, spent, {tuple(row): count for row, count in rows}, dict(notes))

    def encoding(self, case: Case, inferences: int, deadline: Deadline) -> Encoding | None:
        """None if it takes more inferences than that."""
        goal = "goal_encoding(K, Inferences, Result)"
        found = self._ask(goal, deadline, case, K=case.size, Inferences=inferences)
        return None if found == "endless" else Encoding(found[0], dict(found[1]), found[2])

    def solve_course(self, deadline: Deadline) -> Solution:
        """As `hybrid solve` does, which takes a Prolog of its own."""
        with ScriptHost(timeout=deadline.remaining()) as host:
            host.name_backend("sat")
            host._worker.call(_silence, deadline=deadline)
            goal, values = host.load(self.programs, None, deadline)
            return solve(host._worker, goal, values, 1, deadline, lambda _: None)

    def close(self) -> None:
        if self._host:
            self._host.close()
        self._host = None

    def _ask(self, goal: str, deadline: Deadline, case: Case | None = None, **inputs: Any) -> Any:
        graph = csr_of(case.graph) if case and case.users else None
        return self._call(_result, goal, graph, inputs, deadline=deadline)

    def _call(self, function: Any, *args: Any, deadline: Deadline) -> Any:
        assert self._host
        deadline.check()
        return self._host._worker.call(function, *args, deadline=deadline)


def _silence(database: Database) -> None:
    sys.stdout = sys.stderr = open(os.devnull, "w", encoding="utf-8", errors="replace")  # noqa: SIM115
    prolog.load("lab/checking")


def _load_course(database: Database, programs: Sequence[Program]) -> None:
    files = [(each.path, each.text) for each in programs]
    prolog.must("hybrid_checking:stage_course(Files)", Files=files)
    database.consult(Program(":- hybrid_checking:load_course.", os.path.abspath("-"), "<start>"))


def _result(database: Database, goal: str, graph: CSRGraph | None, inputs: dict[str, Any]) -> Any:
    if graph is not None:
        load_friends(graph)
    return database.result(f"hybrid_checking:({goal})", **inputs)
