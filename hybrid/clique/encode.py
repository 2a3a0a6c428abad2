"""A clique question as DIMACS text: the very formula that a textbook or a user's backend solves."""

import json
from collections.abc import Iterator
from typing import Any

from hybrid.clique.backends.textbook_cnf import SLOTS, SUBSET
from hybrid.clique.backends.user.jobs import encode, portable_labels
from hybrid.clique.question import Question
from hybrid.clique.shrinking.steps import shrink as shrink_graph
from hybrid.clique.state import CliqueState
from hybrid.csr import CSRGraph
from hybrid.deadline import Deadline
from hybrid.errors import InputError
from hybrid.options import choose, refuse_unused
from hybrid.programs.api import user_program

METHODS = {method.name: method for method in (SUBSET, SLOTS)}


def dimacs_lines(
    graph: CSRGraph, size: int, backend: Any, encoding: str | None, shrink: bool
) -> Iterator[str]:
    question, deadline = Question(graph, size), Deadline()
    program = _user_encoding(backend, encoding)
    left: Any = question.filtered(deadline)
    if shrink:
        left = shrink_graph(left, CliqueState(question, deadline, None), guessing=False).graph
    comments = [f"{size} mutual friends among {len(left)} of {len(graph)} users"]
    if program:
        named = CSRGraph(portable_labels(graph, left), left.indptr, left.indices)
        cnf, literals = program.call(encode, named, size, deadline=deadline)
        comments.append(str(program))
    else:
        method = choose(METHODS, backend, "backend")
        encoding = encoding or method.default_encoding
        method.check_size(left, size, encoding)
        cnf, literals = method.encode(left, size, encoding)
        comments.append(f"{backend}, with the {encoding} encoding")
    for user, own in zip(graph.named(left.users), literals, strict=True):
        for slot, literal in enumerate(own, 1):
            place = f" in slot {slot}" if backend == SLOTS.name else ""
            sense = " if false" if literal < 0 else ""
            comments.append(variable_comment(abs(literal), user) + place + sense)
    return cnf.dimacs_lines(comments)


def variable_comment(variable: int, user: Any) -> str:
    return f"variable {variable}: user {json.dumps(user, default=str)}"


def _user_encoding(backend: Any, encoding: str | None) -> Any:
    program = user_program(backend, Deadline())
    if program:
        refuse_unused(program.name, (), encoding=encoding)
    if program and program.engine != "sat":
        program.start(Deadline())  # If it does not load, that is the thing to say.
        raise InputError(f"{program} is no SAT encoding, so it has no formula to write")
    return program
