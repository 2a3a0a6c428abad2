"""A user's Python function: a search of its own, or an encoding for the SAT solver."""

import contextlib
import dis
import functools
import inspect
import os
import pickle
import reprlib
import sys
import traceback
import types
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from hybrid.engines.workers import Engine
from hybrid.errors import HybridError, InputError, LimitError
from hybrid.programs.program import UserProgram
from hybrid.query.database import Program

_ENGINES: dict[int, Engine] = {2: "python", 3: "sat"}
_MODULE = "__backend__"
_OURS = os.path.dirname(os.path.dirname(__file__)) + os.sep, contextlib.__file__
_importing = False


class UserFunction:
    """A function marked as a backend. It can still be called."""

    __module__ = "hybrid.clique.backends.user.python_program"  # As in released fingerprints.

    def __init__(self, function: Callable[..., Any], engine: Engine) -> None:
        self.function, self.engine = function, engine
        self.__name__ = _name(function)
        self.__doc__ = function.__doc__

    def __call__(self, *args: Any, **keywords: Any) -> Any:
        return self.function(*args, **keywords)

    def __str__(self) -> str:
        return self.__name__

    def __repr__(self) -> str:
        return f"{self.engine}_backend({self})"


class Pickled(NamedTuple):
    """A function, and the name in messages of the file or the cell that it came from."""

    data: bytes
    name: str


def marked(function: Any, engine: Engine | None = None) -> UserFunction:
    """`function` as a backend of `engine`, or by default of the one that its parameters fit."""
    if isinstance(function, UserFunction) and engine in (None, function.engine):
        return function
    if not callable(function):
        raise InputError(f"a backend is made from a function, not from {reprlib.repr(function)}")
    for count, fitting in _ENGINES.items():
        if engine in (None, fitting) and _takes(function, count):
            return UserFunction(function, fitting)
    forms = {"python": "(graph, k)", "sat": "(cnf, graph, k)"}
    wanted = forms[engine] if engine else " or ".join(forms.values())
    raise InputError(f"{_name(function)} must take {wanted}")


@dataclass(frozen=True)
class PythonProgram(UserProgram):
    source: Pickled | Program
    entry: str = ""

    @property
    def owner(self) -> str:
        return f"{self.fingerprint} {self.source.path if isinstance(self.source, Program) else ''}"

    def load(self) -> Sequence[str]:
        _load(self.source, self.entry)
        return []

    def true_engine(self) -> Engine:
        """In the worker: what the function is for. Only running a file can tell."""
        return _load(self.source, self.entry).engine

    @contextlib.contextmanager
    def function(self) -> Iterator[UserFunction]:
        """In the worker: the function. What the block raises is reported at the user's line."""
        function = _load(self.source, self.entry)
        with _user_errors(self.source):
            yield function


def refuse_while_importing(name: str) -> None:
    """A script that races itself would start workers without end."""
    if _importing:
        raise InputError(f'put the call that names {name} under `if __name__ == "__main__":`')


@functools.cache
def _load(source: Pickled | Program, entry: str) -> UserFunction:
    sys.stdout = sys.stderr  # What the function prints must not end up inside our own output.
    with _user_errors(source):
        loaded: Any = _import(source) if isinstance(source, Program) else pickle.loads(source.data)
    function = _function_in(source, entry, loaded) if isinstance(source, Program) else loaded
    _import_ahead(function.function)
    return function


def _import_ahead(function: Callable[..., Any]) -> None:
    """Do the imports in the function's body now, since they are no part of its search."""
    module = ""
    for step in dis.get_instructions(function) if inspect.isfunction(function) else ():
        module = step.argval if step.opname == "IMPORT_NAME" else module
        if step.opname in ("IMPORT_NAME", "IMPORT_FROM"):
            with contextlib.suppress(Exception):  # If it matters, the call will raise it again.
                __import__(module, fromlist=[step.argval])


def _function_in(source: Program, entry: str, names: dict[str, Any]) -> UserFunction:
    found = [name for name, value in names.items() if isinstance(value, UserFunction)]
    found = found or [name for name, value in names.items() if _could_be_marked(value)]
    name = entry or (found[0] if len(found) == 1 else "")
    if name not in names:
        cause = f"it does not define {name}" if name else "name a function, as in FILE.py:NAME"
        raise InputError(cause + f"; it has {', '.join(found)}" * bool(found), source.name)
    try:
        return marked(names[name])
    except InputError as error:
        raise InputError(error.cause, source.name) from None


def _could_be_marked(value: Any) -> bool:
    own = inspect.isfunction(value) and value.__module__ == _MODULE
    return own and any(_takes(value, count) for count in _ENGINES)


def _import(script: Program) -> dict[str, Any]:
    global _importing
    module = sys.modules[_MODULE] = types.ModuleType(_MODULE)
    module.__file__ = script.path
    sys.path.append(os.path.dirname(script.path))
    _importing = True
    try:
        exec(compile(script.text, script.path, "exec"), vars(module))
    finally:
        _importing = False
    return vars(module)


@contextlib.contextmanager
def _user_errors(source: Pickled | Program) -> Iterator[None]:
    """Turn whatever the user's code raises into an error that names their file and line."""
    try:
        yield
    except (LimitError, MemoryError):
        raise
    except BaseException as error:
        frames = traceback.extract_tb(error.__traceback__)
        places = [(f.filename, f.lineno) for f in frames if not f.filename.startswith(_OURS)]
        if isinstance(error, SyntaxError) and error.filename:
            places.append((error.filename, error.lineno))
        # A pickle does not keep its file's name, so take that of the outermost frame not ours.
        path = source.path if isinstance(source, Program) else next(iter(dict(places)), "")
        kind = "" if isinstance(error, HybridError) else f"{type(error).__name__}: "
        cause = f"{kind}{getattr(error, 'msg', error)}".rstrip(": ")
        raise InputError(cause, source.name, dict(places).get(path)) from None


def _takes(function: Callable[..., Any], count: int) -> bool:
    try:
        inspect.signature(function).bind(*range(count))
    except TypeError:
        return False
    except ValueError:  # Compiled code need not tell.
        pass
    return True


def _name(function: Any) -> str:
    inner = getattr(function, "func", function)  # That of a `functools.partial`.
    return getattr(inner, "__name__", type(inner).__name__).strip("<>")
