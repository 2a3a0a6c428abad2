"""A user's Prolog file, with the predicate in it that is to be called."""

import functools
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from hybrid.csr import from_arcs
from hybrid.engines import prolog
from hybrid.errors import PrologError
from hybrid.programs.program import UserProgram
from hybrid.query.database import Database, Program


class Undefined(PrologError):
    """The file loads, but lacks the predicate."""


@dataclass(frozen=True)
class PrologProgram(UserProgram):
    source: Program
    predicate: str

    @property
    def owner(self) -> str:
        return f"{self.fingerprint} {self.source.path}"

    def load(self) -> Sequence[str]:
        warnings = _load(self.source)[1]
        _module(self.source, self.predicate, 3 if self.engine == "sat" else 2)
        return warnings

    def is_encoding(self) -> bool:
        """In the worker: whether the predicate is one of (+K, -Name, -Constraint) alone."""
        search, encoding = (_defining(self.source, self.predicate, arity) for arity in (2, 3))
        return bool(encoding and not search)

    def ask(self, goal: str, **inputs: Any) -> Any:
        """In the worker: the `Result` of a goal of `user_backend.pl`, about `Module:Name`."""
        database = _load(self.source)[0]
        module = _module(self.source, self.predicate, 3 if self.engine == "sat" else 2)
        goal = f"hybrid_user_backend:{goal}"
        try:
            return database.result(goal, Module=module, Name=self.predicate, **inputs)
        except PrologError as error:
            raise PrologError(error.cause, error.file or self.source.name, error.line) from None


@functools.cache
def _load(source: Program) -> tuple[Database, list[str]]:
    """The database, and Prolog's warnings."""
    sys.stdout = sys.stderr  # What the program prints must not end up inside our own output.
    database = Database(from_arcs([], [], [])[0], {})
    database.load()
    prolog.load("lab/user_backend")
    prolog.must("hybrid_user_backend:excuse_halting")
    return database, database.consult(source)


@functools.cache
def _defining(source: Program, predicate: str, arity: int) -> str | None:
    goal = "hybrid_user_backend:search_module(File, Name/Arity, Result)"
    return _load(source)[0].result(goal, File=source.path, Name=predicate, Arity=arity)


def _module(source: Program, predicate: str, arity: int) -> str:
    if module := _defining(source, predicate, arity):
        return module
    database = _load(source)[0]
    defined = database.result("hybrid_user_backend:file_predicates(File, Result)", File=source.path)
    others = ", ".join(name for name, arity in defined if arity == 2 and name != "friends")
    cause = f"it does not define {predicate}/2, a predicate of (+K, -Group)"
    advice = f"; name another as in {source.name}:NAME, from {others}" if others else ""
    raise Undefined(cause + advice, source.name)
