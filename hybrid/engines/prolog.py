"""The bridge to SWI-Prolog, and the only module that imports Janus. For use inside workers."""

import contextlib
import functools
import importlib.util
import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from hybrid.errors import EngineError, HybridError, LimitError

_PACKAGE = Path(__file__).parents[1]
SOURCES = _PACKAGE / "_prolog" if (_PACKAGE / "_prolog").is_dir() else _PACKAGE.parent / "prolog"

_PERSONAL = ("HOME", "XDG_CONFIG_HOME", "XDG_CONFIG_DIRS", "XDG_DATA_HOME", "XDG_DATA_DIRS")
_MISSING = "Prolog is not set up ({}): run `hybrid setup`"


def installed() -> bool:
    """Whether Janus is there to be imported. Starts nothing."""
    return importlib.util.find_spec("janus_swi") is not None


def require() -> None:
    if not installed():
        raise EngineError(_MISSING.format("janus-swi is not installed"))


@functools.cache
def load(module: str) -> None:
    """Load one of the project's modules, such as "bridge/rules", which is then `hybrid_rules`.

    The prefix leaves the plain names free for users' own modules.
    """
    once("use_module(Path, [])", Path=str(SOURCES / f"{module}.pl"))


def once(goal: str, **inputs: Any) -> dict[str, Any] | None:
    """The bindings of the first solution of `goal`, or None when it fails."""
    with _own_errors():
        answer = _janus().query_once(goal, inputs)
    return answer if answer.pop("truth") else None


def must(goal: str, **inputs: Any) -> dict[str, Any]:
    """The bindings of a goal that cannot fail."""
    answer = once(goal, **inputs)
    if answer is None:
        raise EngineError(f"the Prolog goal {goal} failed")
    return answer


def apply(module: str, predicate: str, *inputs: Any) -> Any:
    """The last argument of a predicate that cannot fail. This is the quickest way to call."""
    janus = _janus()
    try:
        return janus.apply_once(module, predicate, *inputs)
    except janus.PrologError as error:
        raise _translate(str(error), repr(error)) from None


def solutions(goal: str, **inputs: Any) -> Iterator[dict[str, Any]]:
    """Each solution of `goal`. Open iterators must be finished last in, first out."""
    with _own_errors(), _janus().query(goal, inputs) as query:
        yield from query


def inferences() -> int:
    return must("statistics(inferences, Count)")["Count"]


def version() -> str:
    number = must("current_prolog_flag(version, Number)")["Number"]
    return f"{number // 10000}.{number // 100 % 100}.{number % 100}"


@functools.cache
def _janus() -> Any:
    require()
    # Janus offers no way to skip init.pl and packs, which can change how our sources are read.
    personal = {name: os.environ.get(name) for name in _PERSONAL}
    os.environ.update(dict.fromkeys(_PERSONAL, os.devnull))
    try:
        import janus_swi
    except ImportError as error:
        raise EngineError(_MISSING.format(error)) from None
    finally:
        for name, value in personal.items():
            if value is None:
                del os.environ[name]
            else:
                os.environ[name] = value
    return janus_swi


@contextlib.contextmanager
def _own_errors() -> Iterator[None]:
    janus = _janus()
    try:
        yield
    except janus.PrologError as error:
        raise _translate(str(error), repr(error)) from None


def _translate(message: str, term: str) -> HybridError:
    summary = message.strip().partition("\n")[0]
    if term.startswith("error(resource_error("):
        return LimitError(f"Prolog ran out of memory: {summary}")
    return EngineError(f"Prolog raised an error: {summary}")
