"""From a file name or a function to a program that can run."""

import contextlib
import dataclasses
import os
import re
import sys
import threading
from typing import Any

from hybrid.deadline import Deadline
from hybrid.engines.workers import Engine
from hybrid.errors import HybridError, InputError
from hybrid.files.source import read_utf8_source
from hybrid.programs import python_program as python
from hybrid.programs.fingerprint import file_fingerprint, function_fingerprint, is_users
from hybrid.programs.program import UserProgram
from hybrid.programs.prolog_program import PrologProgram
from hybrid.query.database import Program

FILE = re.compile(r"(?is)(?P<file>.+\.(?P<suffix>pl|pro|py))(:(?P<entry>[^:/]+))?")
_pickling = threading.Lock()


def user_program(given: Any, deadline: Deadline, predicate: str = "group") -> UserProgram | None:
    """The program that `given` names, as it is now; or None if it names no file or function.

    Code that does not load is no error yet: it fails each time that it is run.
    """
    if isinstance(given, UserProgram):
        return given
    if callable(given):
        function = python.marked(given)
        pickled = _pickled(function)
        fingerprint = function_fingerprint([function.engine, function.function], pickled.data)
        return python.PythonProgram(str(function), function.engine, fingerprint, pickled)
    if not (named := isinstance(given, str | os.PathLike) and FILE.fullmatch(os.fspath(given))):
        return None
    source, path = read_utf8_source(named["file"]), os.path.abspath(named["file"])
    is_python = named["suffix"].lower() == "py"
    entry = named["entry"] or ("" if is_python else predicate)
    fingerprint = file_fingerprint(source.text, path, entry)
    text = Program(source.text, path, source.name)
    if not is_python:
        return _prolog_program(
            PrologProgram(named[0], "prolog", fingerprint, text, entry), deadline
        )
    python.refuse_while_importing(named[0])
    likely: Engine = "sat" if "cnf" in source.text else "python"  # Kept if the file does not load.
    program = python.PythonProgram(named[0], likely, fingerprint, text, entry)
    with contextlib.suppress(HybridError):
        engine = program.call(python.PythonProgram.true_engine, deadline=deadline)
        return dataclasses.replace(program, engine=engine)
    return program


def _prolog_program(program: PrologProgram, deadline: Deadline) -> PrologProgram:
    """Only loading shows whether it is an encoding, so that is done where the text suggests one."""
    head = rf"(?m)^\s*{re.escape(program.predicate)}\([^:,]*,[^:,]*,"
    if re.search(head, program.source.text) and re.search(r"\bin\(", program.source.text):
        with contextlib.suppress(HybridError):
            if program.call(PrologProgram.is_encoding, deadline=deadline):
                return dataclasses.replace(program, engine="sat")
    return program


def _pickled(function: python.UserFunction) -> python.Pickled:
    """With what it uses of its own module, which a worker may be unable to import."""
    import cloudpickle

    with _pickling, contextlib.ExitStack() as stack:
        registered = cloudpickle.list_registry_pickle_by_value()
        inner = getattr(function.function, "func", function.function)
        module = sys.modules.get(getattr(inner, "__module__", ""))
        if module and is_users(module) and module.__name__ not in registered:
            cloudpickle.register_pickle_by_value(module)
            stack.callback(cloudpickle.unregister_pickle_by_value, module)
        try:
            data = cloudpickle.dumps(function)
        except Exception as error:
            cause = f"{function} uses something that cannot be sent to a worker ({error})"
            raise InputError(f"{cause}; make that inside the function") from None
    path = inner.__code__.co_filename if hasattr(inner, "__code__") else ""
    return python.Pickled(data, os.path.basename(path) if os.path.isfile(path) else str(function))
