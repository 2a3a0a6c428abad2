"""From the backends that a caller names, ours or their own, to the contenders of a sweep."""

import dataclasses
import itertools
import os
from collections.abc import Mapping, Sequence
from typing import Any

from hybrid.clique.backends.user.api import choose_backend
from hybrid.deadline import Deadline
from hybrid.encodings import ENCODINGS
from hybrid.engines import prolog
from hybrid.engines.sat import checked_solver, is_one_shot
from hybrid.errors import InputError, note
from hybrid.lab.goals import Goal, RivalProgram, searches_of
from hybrid.lab.questions import Backend, Problem
from hybrid.lab.records import Contender
from hybrid.lab.running.plan import as_list, short_names
from hybrid.options import choose
from hybrid.programs.api import user_program
from hybrid.programs.fingerprint import file_fingerprint
from hybrid.programs.program import LOADING_SECONDS, UserProgram
from hybrid.query.database import Program


def choose_backends(problem: Problem, given: Any, here: bool) -> dict[str, Backend]:
    """By the name that their rows will have. A file goes by its last part, as an input does.

    If they are to run `here` without Prolog, the default is those that need none.
    """
    usual = [name for name in problem.backends if name not in problem.on_request]
    chosen = [_chosen(problem, each) for each in as_list(given, usual, "backends")]
    short = short_names(list(map(str, chosen)))
    found = {}
    for each in chosen:
        if isinstance(each, str):
            found[each] = problem.backends[each]
            continue
        name = stem = short[each.name]
        copies = 1
        while name in found or name in problem.backends:
            name = f"{stem} ({(copies := copies + 1)})"
        found[name] = Backend(
            [each.engine], each.options, None, dataclasses.replace(each, name=name), one_solve=True
        )
    needy = [name for name, backend in found.items() if "prolog" in backend.engines]
    if not needy or not here or prolog.installed():
        return found
    if given is not None:
        prolog.require()
    note(f"Prolog is not set up, so this leaves out {', '.join(needy)}: run `hybrid setup`")
    return {name: backend for name, backend in found.items() if name not in needy}


def goal_backends(
    chosen: Mapping[str, Backend], goal: Goal, programs: Sequence[Program], sized: bool, named: bool
) -> dict[str, Backend]:
    """Each program with those of the `chosen` that apply to it, and the options that do.

    A program on its own gives its rows no name, and gets every backend unless it is an encoding.
    """
    found, short = {}, short_names([each.name for each in programs])
    for program in programs:
        searches = searches_of(goal._replace(program=program), sized)
        options = ["solver"] * bool(set(searches) - {"labeling"})
        options += ["encoding"] * ("sat_model" in searches)
        alone, labels = len(programs) == 1, "labeling" in searches
        if labels or (alone and (named or "sat_model" not in searches)):
            backends = {
                name: each._replace(options=options + ["solver"] * (name in ("sat", "hybrid")))
                for name, each in chosen.items()
            }
        else:
            backends = (
                {"sat": Backend(["sat"], options)} if options else {"prolog": Backend(["prolog"])}
            )
        if alone:
            return backends
        file = short[program.name]
        fingerprint = file_fingerprint(program.text, program.path, "")
        for name, backend in backends.items():
            row = f"{file}/{name}" if labels else file
            found[row] = backend._replace(
                program=RivalProgram(row, "prolog", fingerprint, program, name)
            )
    return found


def contenders(backends: Mapping[str, Backend], encodings: Any, solvers: Any) -> list[Contender]:
    """Each backend with every encoding and solver, of those that it takes."""
    encodings = _choices("encoding", encodings, backends)
    solvers = _choices("solver", solvers, backends)
    for encoding in filter(None, encodings):
        choose(ENCODINGS, encoding, "encoding")
    taking = {name: each for name, each in backends.items() if "solver" in each.options}
    for solver in filter(None, solvers):
        checked_solver(solver, any(each.one_solve for each in taking.values()))
    # A path stays as it was given, so that the rows have the same names on another machine.
    solvers = [os.path.join(".", s) if isinstance(s, os.PathLike) else s for s in solvers]
    found = []
    for name, backend in backends.items():
        own = solvers if name in taking else [None]
        if not backend.one_solve and any(map(is_one_shot, own)):
            note(f"{name} needs an incremental solver, so it takes neither Kissat nor a program")
            own = [solver for solver in own if not is_one_shot(solver)] or [None]
        pairs = itertools.product(encodings if "encoding" in backend.options else [None], own)
        found += [Contender(name, *pair) for pair in pairs]
    return found


def _choices(option: str, given: Any, backends: Mapping[str, Backend]) -> list[Any]:
    values = as_list(given, [None], f"{option}s")
    if any(values) and not any(option in each.options for each in backends.values()):
        raise InputError(f"none of these backends has a choice of {option}")
    return values


def _chosen(problem: Problem, given: Any) -> str | UserProgram:
    if not problem.takes_programs:
        choose(problem.backends, given, "backend")
    elif program := user_program(given, Deadline(LOADING_SECONDS)):
        return program
    else:
        choose_backend(given, Deadline())
    return given
