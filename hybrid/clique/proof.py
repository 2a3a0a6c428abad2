"""Backing "there is no better group" with a formula and its DRAT refutation.

The encoding is trusted. It checks its colouring, and where that has too few colours for a better
group, the refutation is a single step.
"""

import os
from collections.abc import Iterator
from itertools import starmap
from pathlib import Path
from typing import Any

from hybrid.clique.backends.colour_formula import ColourFormula
from hybrid.clique.backends.sat_search import judging
from hybrid.clique.encode import variable_comment
from hybrid.clique.scheduling.pieces import Row, rows_among
from hybrid.clique.shrinking.kernel import Kernel
from hybrid.clique.shrinking.steps import prune
from hybrid.clique.state import CliqueState
from hybrid.core.session import Session, finish
from hybrid.csr import CSRGraph
from hybrid.engines import workers
from hybrid.engines.sat import Solver
from hybrid.errors import EngineError, InputError
from hybrid.files.output import write_whole
from hybrid.formats.api import as_csr
from hybrid.query.database import Database

_FILES = {"formula": "formula.cnf", "refutation": "refutation.drat"}
_AFFORDABLE_USERS = 2000  # Above this, colour pruning is needed as well as core pruning.


def prepare_folder(folder: str | os.PathLike[str]) -> Path:
    """Fail before the search, not after it, if the proof has nowhere to go."""
    try:
        Path(folder).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make this folder: {error.strerror}", str(folder)) from None
    return Path(folder)


def write_proof(
    folder: Path, graph: CSRGraph | None, state: CliqueState, shrinking: bool, solver: str
) -> dict[str, Any]:
    """Refute afresh that `graph` holds a better group, and say what exactly was refuted."""
    question, deadline = state.question, state.deadline
    gaps = list(_filters(state))
    graph = as_csr([]) if graph is None else graph
    if shrinking and len(graph):
        steps: list[dict[str, Any]] = []
        graph = prune(Kernel(graph, deadline), state.least_size, deadline, steps, _AFFORDABLE_USERS)
        gaps += [f"{s['step']} ({s['removed']:,} removed)" for s in steps if s["removed"]]
    users: list[Any] = graph.users
    claim = f"no {_sought(state)} among {len(users):,} of the {len(question.original):,} users"
    comments = [f"Unsatisfiable means: {claim}.", *(f"Not covered: {gap}." for gap in gaps)]
    comments += starmap(variable_comment, enumerate(question.original.named(users), 1))
    database, weights = question.judge, question.weights_of(users)
    rows = rows_among(question.requirements, users, {})
    least = 0 if question.plain else state.least_size
    paths = {name: str(folder / file) for name, file in _FILES.items()}
    job = graph, state.cutoff, weights, rows, least, database, solver, comments
    texts = workers.call("sat", _refute, *job, deadline=deadline, reuse=database is None)
    with write_whole(paths["formula"]) as formula, write_whole(paths["refutation"]) as refutation:
        formula.write(texts[0])
        refutation.write(texts[1])
    return {**paths, "claim": claim, "not_covered": gaps}


def _sought(state: CliqueState) -> str:
    question, cutoff = state.question, state.cutoff
    if question.plain and cutoff >= 0:
        return f"{cutoff + 1} mutual friends"
    size = "" if question.size is None else f" of exactly {question.size}"
    if question.decision or cutoff < 0:
        return f"group{size} that meets the constraints"
    better = "weighs more" if question.weights else "is larger"
    return f"group{size} that meets the constraints and {better} than {state.shown(cutoff)}"


def _filters(state: CliqueState) -> Iterator[str]:
    question = state.question
    if question.included or question.excluded:
        yield "leaving out the excluded users, and those who do not know all the included ones"
    if question.rules:
        yield "the verdicts and shares that the rules give, which are taken as given"


def _refute(
    graph: CSRGraph,
    cutoff: int,
    weights: list[int] | None,
    rows: list[Row],
    least: int,
    database: Database | None,
    solver_name: str,
    comments: list[str],
) -> tuple[str, str]:
    friends = [set(), *(set((graph.row(user) + 1).tolist()) for user in range(len(graph)))]
    cnf = ColourFormula(friends, cutoff, weights, rows, least).cnf
    if cutoff < 0 and not len(graph):  # Not even the included users were left.
        cnf.add([])
    if database:
        database.load()
        # Let the solver propose and the rules judge, until there is nothing left to refuse.
        with Session(cnf, solver_name, judging(cnf, database, graph.users, friends)) as session:
            finish(session.solve())
    # A checker takes the formula whole, so the proof comes from a solver that did too.
    with Solver(solver_name, proof=True) as solver:
        solver.add(cnf)
        if solver.solve():
            raise EngineError("the proof failed: the solver found a better group than the search")
        return "".join(cnf.dimacs_lines(comments)), "\n".join(solver.refutation()) + "\n"
