"""The results file: JSON Lines in UTF-8, added to as each run ends. Every later release opens it.

The first line is `{"format": "hybrid-comparison", "version": 1, "settings": {...}}`, with the
fields of `Settings`. Each other line is one of these:

- `{"environment": {...}}`, for each kind of machine that took part: an `id`, the versions of
  hybrid, Python, numpy, PySAT, Janus and SWI-Prolog, and the `system`, `processor` and `cores`.
- `{"run": {...}}`, with the fields of `Run`. The status `wrong` is stored as `failed` with
  `"wrong": true`, or follows from the other rows.

Readers skip keys and kinds of line that they do not know, and a last line that was cut short.
"""

import contextlib
import dataclasses
import fcntl
import json
import math
import os
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, BinaryIO, TypeVar

from hybrid.errors import InputError
from hybrid.files.source import read_source
from hybrid.lab.environment import Environment
from hybrid.lab.records import SOLVED, UNSOLVED, Run, Settings
from hybrid.pictures.canvas import FilePath

FORMAT = "hybrid-comparison"
VERSION = 1

Record = TypeVar("Record", Run, Settings)


@dataclass
class Results:
    """The rows so far. With a `stream`, each new one is on disk before `add` returns."""

    settings: Settings
    runs: dict[Any, Run] = field(default_factory=dict)
    environments: dict[str, Environment] = field(default_factory=dict)
    stream: BinaryIO | None = None
    _programs: dict[str, str | None] = field(default_factory=dict)

    def add(self, run: Run, environment: Environment) -> None:
        if run.environment and run.environment not in self.environments:
            self.environments[run.environment] = environment
            self.write({"environment": {"id": run.environment, **environment}})
        self.keep(run)
        # Version 1 knows no status `wrong`, and counts an answer that does not verify as failed.
        wrong = {"status": "failed", "wrong": True} if run.status == "wrong" else {}
        self.write({"run": {**dataclasses.asdict(run), **wrong}})

    def keep(self, run: Run) -> None:
        self.adopt(run.backend, run.program)
        self.runs.setdefault(run.key, run)

    def adopt(self, backend: str, program: str | None) -> bool:
        """Drop the rows that another program made under this name. Tells if there were any."""
        changed = self._programs.get(backend, program) != program
        if changed:
            self.runs = {key: run for key, run in self.runs.items() if run.backend != backend}
        self._programs[backend] = program
        return changed

    def write(self, record: dict[str, Any]) -> None:
        if self.stream:
            self.stream.write(json.dumps(record, allow_nan=False).encode() + b"\n")
            self.stream.flush()
            os.fsync(self.stream.fileno())


def read_results(path: FilePath) -> Results:
    source = read_source(path)
    return _parse(source.text, source.name)[0]


@contextlib.contextmanager
def open_results(path: FilePath | None, settings: Settings) -> Iterator[Results]:
    """Begin a results file, or carry on with the one at `path`. None keeps the rows in memory."""
    if path is None:
        yield Results(settings)
        return
    if os.fspath(path) == "-":
        raise InputError("results are saved in a file, which a later sweep can resume from")
    with _open_alone(os.fspath(path)) as stream:
        if saved := stream.read():
            yield _resume(stream, saved, os.fspath(path), settings)
        else:
            results = Results(settings, stream=stream)
            header = {"format": FORMAT, "version": VERSION}
            results.write({**header, "settings": dataclasses.asdict(settings)})
            yield results


@contextlib.contextmanager
def _open_alone(name: str) -> Iterator[BinaryIO]:
    with contextlib.ExitStack() as stack:
        try:
            stream = stack.enter_context(open(name, "a+b"))
            # Not flock, which the forked workers of an executor would inherit and keep.
            fcntl.lockf(stream, fcntl.LOCK_EX | fcntl.LOCK_NB)
            stream.seek(0)
        except BlockingIOError:
            raise InputError("another sweep is writing to this file", name) from None
        except OSError as error:
            raise InputError(f"cannot save results here: {error.strerror or error}", name) from None
        yield stream


def _resume(stream: BinaryIO, saved: bytes, name: str, settings: Settings) -> Results:
    results, torn = _parse(saved.decode("utf-8-sig", errors="replace"), name)
    if results.settings != settings:
        raise InputError(
            f"it holds a sweep of {results.settings}, but this one is of {settings}; "
            "use the same settings, or another file",
            name,
        )
    if torn:
        stream.truncate(saved.rindex(b"\n") + 1)
    elif not saved.endswith(b"\n"):
        stream.write(b"\n")
    results.stream = stream
    return results


def _parse(text: str, name: str) -> tuple[Results, bool]:
    """The results, and whether a kill cut the last line short."""
    first, *lines = text.split("\n")
    results = Results(_read_header(first, name))
    for number, line in enumerate(lines, 2):
        try:
            if line.strip():
                _read_record(json.loads(line), results)
        except (ValueError, RecursionError) as error:
            if isinstance(error, json.JSONDecodeError) and number == len(lines) + 1:
                return results, True
            cause = getattr(error, "msg", error)
            raise InputError(f"damaged results: {cause}", name, number) from None
    return results, False


def _read_header(line: str, name: str) -> Settings:
    try:
        header = json.loads(line)
    except (ValueError, RecursionError):
        header = None
    if not isinstance(header, dict) or header.get("format") != FORMAT:
        raise InputError("not a results file of `hybrid compare`", name, 1)
    if (version := header.get("version")) not in range(1, VERSION + 1):
        later = "; it needs a later release of hybrid" * isinstance(version, int)
        raise InputError(f"cannot read results of version {version!r}{later}", name, 1)
    try:
        settings = _build(Settings, header.get("settings"))
        if settings.timeout <= 0:
            raise ValueError("timeout must be more than 0")
    except ValueError as error:
        raise InputError(f"damaged results: {error}", name, 1) from None
    return settings


def _read_record(record: Any, results: Results) -> None:
    """Kinds of record and keys that this release does not know are left for a later one."""
    if "environment" in _object(record):
        details = {key: str(value) for key, value in _object(record["environment"]).items()}
        results.environments[details.pop("id", "")] = details
    if "run" in record:
        run = _build(Run, record["run"])
        if run.status not in SOLVED + UNSOLVED:
            raise ValueError(f"status cannot be {run.status!r}")
        status = "wrong" if record["run"].get("wrong") is True else run.status
        results.keep(dataclasses.replace(run, status=status))


def _build(kind: type[Record], values: Any) -> Record:
    known = {}
    for each in dataclasses.fields(kind):
        if each.name in _object(values):
            known[each.name] = value = values[each.name]
            if each.name == "improvements":
                known[each.name] = _steps(value)
            elif not _fits(value, each.type, signed=each.name in ("best", "bound")):
                raise ValueError(f"{each.name} cannot be {value!r}")
        elif each.default is dataclasses.MISSING:
            raise ValueError(f"{each.name} is missing")
    return kind(**known)


def _steps(value: Any) -> tuple[tuple[float, float], ...]:
    if not isinstance(value, list) or not all(
        isinstance(step, list)
        and len(step) == 2
        and _fits(step[0], float)
        and _fits(step[1], float, signed=True)
        for step in value
    ):
        raise ValueError(f"improvements cannot be {value!r}")
    return tuple(map(tuple, value))


def _fits(value: Any, kind: Any, signed: bool = False) -> bool:
    if isinstance(value, int | float):  # JSON does not tell 2 from 2.0.
        in_range = 0 <= (abs(value) if signed else value) < math.inf
        return in_range and (isinstance(value, kind) or isinstance(0.0, kind))
    return isinstance(value, kind)


def _object(value: Any) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise ValueError("expected a JSON object")
    return value
