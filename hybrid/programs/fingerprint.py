"""Hashes that change when a program does, and stay the same from one session to the next."""

import contextlib
import dis
import functools
import hashlib
import pickle
import re
import site
import sys
import sysconfig
from collections.abc import Iterator
from pathlib import Path
from types import CodeType, FunctionType, MethodType, ModuleType
from typing import Any

_LOADING = {
    ".pl": re.compile(r"(?ms)^\s*:-.*?\.(?=\s|\Z)"),
    ".py": re.compile(r"(?m)^\s*(?:import|from)\s.*"),
}
_SIMPLE = (type(None), bool, int, float, complex, str, bytes)


def file_fingerprint(text: str, path: str, entry: str) -> str:
    """Of a file, the name to call in it, and the files nearby that it loads."""
    return _hash([entry, *_texts(text, Path(path), {Path(path).resolve()})])


def function_fingerprint(function: Any, pickled: bytes = b"") -> str:
    """Of a function's code and of the user's own values that it uses, but not of where it stands.

    Its pickle is the last resort: that holds line numbers, and a notebook's process id.
    """
    try:
        return _hash(_essence(function, {}))
    except (RecursionError, ValueError, OSError):  # Too deep, an unset name, a lost module.
        return _hash(pickled)


def is_users(module: ModuleType | None) -> bool:
    """Whether a module is the user's own work, rather than an installed library."""
    if module is None or module.__name__ == "__main__":
        return True
    installed = sysconfig.get_path("stdlib"), *site.getsitepackages(), site.getusersitepackages()
    file = getattr(module, "__file__", None) or ""
    ours = module.__name__.partition(".")[0] == "hybrid"
    return file.endswith(".py") and not (ours or file.startswith(installed))


def _texts(text: str, path: Path, seen: set[Path]) -> Iterator[str]:
    yield text
    loading = " ".join(_LOADING.get(path.suffix.lower(), _LOADING[".pl"]).findall(text))
    for word in re.findall(r"[\w./-]+", loading):
        stem = word.replace(".", "/") if path.suffix == ".py" else word.removesuffix(".pl")
        with contextlib.suppress(OSError):
            if (other := (path.parent / (stem + path.suffix)).resolve()) not in seen:
                seen.add(other)
                yield from _texts(other.read_text(errors="replace"), other, seen)


def _essence(value: Any, seen: dict[int, Any]) -> Any:
    """What decides how `value` behaves, as nested lists of simple values."""
    if type(value) in _SIMPLE:
        return value
    if id(value) in seen:
        return "again"
    if not isinstance(value, tuple | frozenset):  # Whether equal ones are shared is chance.
        seen[id(value)] = value
    parts = [_essence(part, seen) for part in _parts(value)]
    if isinstance(value, set | frozenset):
        parts.sort(key=ascii)
    return [type(value).__name__, *parts]


def _parts(value: Any) -> list[Any]:
    if isinstance(value, CodeType):
        return [value.co_code, value.co_names, value.co_consts]
    if isinstance(value, ModuleType):
        file = getattr(value, "__file__", None) if is_users(value) else None
        text = Path(file).read_text(errors="replace") if file else value.__name__
        return [file_fingerprint(text, file, "") if file else text]
    if isinstance(value, dict):
        return list(value.items())
    if isinstance(value, list | tuple | set | frozenset):
        return list(value)
    if isinstance(value, functools.partial):
        return [value.func, value.args, value.keywords]
    if isinstance(value, MethodType):
        return [value.__func__, value.__self__]
    if isinstance(value, property):
        return [value.fget]
    if isinstance(value, FunctionType | type) and not is_users(sys.modules.get(value.__module__)):
        return [value.__module__, value.__qualname__]
    if isinstance(value, FunctionType):
        cells = [cell.cell_contents for cell in value.__closure__ or ()]
        used = [value.__globals__.get(name) for name in _globals(value.__code__)]
        return [value.__code__, value.__defaults__, value.__kwdefaults__, cells, used]
    if isinstance(value, type):
        hidden = ("__module__", "__firstlineno__", "__slotnames__")
        return [value.__bases__, {k: v for k, v in vars(value).items() if k not in hidden}]
    if hasattr(value, "__wrapped__"):
        return [value.__wrapped__]
    try:
        recipe = value.__reduce_ex__(4)
    except (TypeError, pickle.PicklingError):
        return []
    return [list(part) if isinstance(part, Iterator) else part for part in recipe]


def _globals(code: CodeType) -> Iterator[str]:
    yield from (each.argval for each in dis.get_instructions(code) if each.opname == "LOAD_GLOBAL")
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield from _globals(inner)


def _hash(value: Any) -> str:
    return hashlib.sha256(ascii(value).encode()).hexdigest()[:16]
