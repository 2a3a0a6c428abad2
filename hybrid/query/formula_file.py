"""Writing the CNF of a labeling or an encoding, for `hybrid solve --dimacs`."""

from typing import Any

from hybrid.deadline import Deadline
from hybrid.engines import prolog as engine
from hybrid.files.output import write_whole
from hybrid.files.source import File
from hybrid.labeling.dimacs import dimacs_lines
from hybrid.query.database import Database
from hybrid.query.session import Prolog

_VIEWER = "hybrid_write_dimacs"


def write_next_formula(prolog: Prolog, file: File, deadline: Deadline) -> list[File]:
    """Have the next search write its CNF before it starts. The list then gains `file`."""
    written: list[File] = []

    def write(problem: Any, labelled: Any = None, objectives: Any = None) -> None:
        is_text = labelled is None
        lines = [problem] if is_text else dimacs_lines(problem, labelled, objectives, deadline)
        with write_whole(file) as stream:
            stream.writelines(lines)
        written.append(file)

    prolog.define(_VIEWER, write)
    prolog._worker.call(_show_next_problem, deadline=deadline)
    return written


def _show_next_problem(database: Database) -> None:
    engine.load("labeling/viewer")
    engine.must("hybrid_viewer:show_next_problem(Viewer)", Viewer=_VIEWER)
