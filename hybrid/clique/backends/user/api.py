"""From what a user names as a backend to something that can run."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from functools import partial
from typing import Any

from hybrid.clique.backends.catalogue import BACKENDS, Backend, Task
from hybrid.clique.backends.textbook import run_textbook
from hybrid.clique.backends.user.jobs import portable_labels, verified_reports
from hybrid.deadline import Deadline
from hybrid.encodings import CNF
from hybrid.engines.sat import DEFAULT_SOLVER
from hybrid.errors import InputError
from hybrid.graph import Graph
from hybrid.programs.api import user_program
from hybrid.programs.program import UserProgram
from hybrid.programs.python_program import UserFunction, marked


def sat_backend(encode: Callable[[CNF, Graph, int], Mapping[Any, Any]]) -> UserFunction:
    """Make a backend of `encode(cnf, graph, k)`, which adds clauses for "exactly k friends".

    It returns `{user: literal}`, with the literal that is true when that user is a member, or a
    list of literals of which any will do. It runs in a worker, so it cannot change your variables.
    """
    return marked(encode, "sat")


def python_backend(search: Callable[[Graph, int], Iterable[Hashable] | None]) -> UserFunction:
    """Make a backend of `search(graph, k)`, which returns k mutual friends, or None.

    It runs in a worker, so it cannot change your variables.
    """
    return marked(search, "python")


def choose_backend(given: Any, deadline: Deadline) -> Backend:
    """One of ours by its name, or the user's own."""
    if program := user_program(given, deadline):
        return Backend(partial(_search, program), (program.engine,), True, program.options)
    if not isinstance(given, str) or given not in BACKENDS:
        choices = f"{', '.join(BACKENDS)}, or give FILE.pl or FILE.py:NAME"
        raise InputError(f"unknown backend {given!r}; choose from {choices}")
    return BACKENDS[given]


def _search(program: UserProgram, task: Task) -> None:
    labels = portable_labels(task.state.question.original, task.graph)
    job = verified_reports, program, labels, task.solver or DEFAULT_SOLVER
    run_textbook(task.graph, task.state, program.engine, *job, owner=program.owner)
