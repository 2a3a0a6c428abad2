"""Asking a user's program for groups. All but `portable_labels` runs in the program's worker."""

import itertools
import reprlib
from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from typing import Any

import numpy as np

from hybrid.clique.backends.textbook import Encoded, chosen, prolog_reports, sat_reports
from hybrid.clique.backends.user.answers import Fault, WrongAnswer, fault_in, plain_miss
from hybrid.clique.scheduling.pieces import Update
from hybrid.core.gates import Gates
from hybrid.core.session import finish
from hybrid.csr import CSRGraph, Labels
from hybrid.deadline import Deadline
from hybrid.encodings import CNF
from hybrid.engines.sat import Solver
from hybrid.errors import InputError, OutOfTime
from hybrid.graph import graph_of
from hybrid.labeling import effort
from hybrid.modelling.lowering import Lowering
from hybrid.programs.prolog_program import PrologProgram
from hybrid.query.friends import load_friends


def portable_labels(original: CSRGraph, part: CSRGraph) -> Labels:
    """The labels of the users in `part`; or their numbers, if a worker may not know the labels."""
    numbers = np.asarray(part.labels, np.int64)
    if isinstance(original.labels, np.ndarray):
        return original.labels[numbers]
    labels = original.named(numbers)
    return labels if all(map(_is_plain, labels)) else numbers


def _is_plain(label: Any) -> bool:
    if type(label) is tuple:
        return all(map(_is_plain, label))
    return type(label) in (int, float, str)


def verified_reports(
    graph: CSRGraph, sizes: range, deadline: Deadline, program: Any, labels: Labels, solver: str
) -> Iterator[Update]:
    """The job for `run_textbook`."""
    program.load()
    named, wanted = CSRGraph(labels, graph.indptr, graph.indices), iter(sizes)
    if program.engine == "prolog":
        reports = prolog_reports(named, sizes, deadline, partial(_first_answer, program))
        reports = _with_sat_effort(reports)
    elif program.engine == "sat":
        reports = sat_reports(named, sizes, partial(encode, program), solver)
    else:
        found = (_search(program, named, size) for size in sizes)
        ends = (Update(answer, answer is None, {}) for answer in found)
        reports = itertools.chain([Update(None, False, {})], ends)
    for report in reports:
        if report.finished and (fault := plain_miss(named, next(wanted))):
            raise WrongAnswer(program.name, fault)
        elif report.group is None:
            yield report
        elif fault := fault_in(named, next(wanted), report.group):
            raise WrongAnswer(program.name, fault)
        else:
            members: Any = graph.named([named.number(user) for user in report.group])
            yield report._replace(group=members)


def unverified_answers(
    program: Any, graph: CSRGraph, size: int, most: int, inferences: int
) -> list[Any]:
    """Up to `most` answers. Raises `OutOfTime` after so many Prolog inferences."""
    if program.engine == "python":
        return [] if (answer := _search(program, graph, size)) is None else [answer]
    if program.engine == "prolog":
        load_friends(graph)
        goal = "answers(Module:Name, K, Most, Inferences, Result)"
        if (answers := program.ask(goal, K=size, Most=most, Inferences=inferences)) == "timeout":
            raise OutOfTime(f"it was still running after {inferences:,} inferences")
        return answers
    cnf, literals = encode(program, graph, size)
    answers, variables = [], {abs(literal) for own in literals for literal in own}
    with Solver() as solver:
        solver.add(cnf)
        while len(answers) < most and solver.solve():
            answers.append(graph.named(chosen(literals, solver)))
            true = solver.true_variables()
            solver.add([[-each if each in true else each for each in variables]])
    return answers


def encode(program: Any, graph: CSRGraph, size: int) -> Encoded:
    """The formula of a user's encoding, and each user's literals."""
    if isinstance(program, PrologProgram):
        return _encode_relation(program, graph, size)
    with program.function() as function:
        given = function(cnf := CNF(), graph_of(graph), size)
    literals: list[list[int]] = [[] for _ in range(len(graph))]
    try:
        if not isinstance(given, Mapping):
            raise InputError(f"it gave {reprlib.repr(given)}")
        for user, own in given.items():
            literals[graph.number(user)] = cnf._checked(own if isinstance(own, Iterable) else [own])
    except InputError as error:
        cause = f"an encoding must return {{user: literal}}, but {error}"
        raise WrongAnswer(program.name, Fault("not a group", cause)) from None
    return cnf, literals


def _encode_relation(program: PrologProgram, graph: CSRGraph, size: int) -> Encoded:
    program.load()  # Which would replace the graph.
    load_friends(graph)
    goal = "group_encoding(Module:Name, K, _Data, _Members), Result = [_Data, _Members]"
    data, members = program.ask(goal, K=size)
    lowering = Lowering(Gates())
    finish(lowering.add(data))
    data.clear()
    literals: list[list[int]] = [[] for _ in range(len(graph))]
    for user, number in members:
        literals[graph.number(user)].append(lowering.literal(number))
    lowering.gates.shared.clear()  # The formula may be sent to another process.
    return lowering.gates, literals


def _with_sat_effort(reports: Iterator[Update]) -> Iterator[Update]:
    """A search in Prolog may call SAT, as by `sat_model/2`."""
    before = effort.counts()
    for report in reports:
        now = effort.counts()
        spent = {name: now[name] - before[name] for name in ("variables", "clauses", "conflicts")}
        before = now
        yield report._replace(effort=report.effort | spent) if any(spent.values()) else report


def _first_answer(program: Any, size: int, seconds: float) -> list[Any]:
    goal = "first_answer(Module:Name, K, Seconds, _Answers, _N), Result = [_Answers, _N]"
    return program.ask(goal, K=size, Seconds=seconds)


def _search(program: Any, graph: CSRGraph, size: int) -> Any:
    with program.function() as function:
        answer = function(graph_of(graph), size)
        if isinstance(answer, Iterable) and not isinstance(answer, str | bytes):
            # An iterator may never end, and one item more than there are users proves it wrong.
            return list(itertools.islice(answer, len(graph) + 1)) or None
    return None if answer is None or answer is False else reprlib.repr(answer)
