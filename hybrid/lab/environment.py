"""The versions and the machine that a run was measured on."""

import contextlib
import functools
import hashlib
import json
import platform
import re
from importlib import metadata
from pathlib import Path

import hybrid
from hybrid.deadline import Deadline
from hybrid.engines import prolog, workers
from hybrid.errors import EngineError

Environment = dict[str, str]


@functools.cache
def describe_environment() -> Environment:
    """This process's environment. It names no host and no person, since results get published."""
    found = {"hybrid": hybrid.__version__, "python": platform.python_version()}
    for package in ("numpy", "python-sat", "janus-swi"):
        with contextlib.suppress(metadata.PackageNotFoundError):
            found[package] = metadata.version(package)
    if prolog.installed():
        with contextlib.suppress(EngineError):  # A broken Prolog must not stop a SAT sweep.
            found["swi-prolog"] = workers.call("prolog", prolog.version, deadline=Deadline())
    found["system"] = f"{platform.system()} {platform.machine()}"
    found["processor"] = _processor()
    found["cores"] = str(workers.job_count(None))
    return found


def environment_id(environment: Environment) -> str:
    return hashlib.sha256(json.dumps(environment, sort_keys=True).encode()).hexdigest()[:8]


def _processor() -> str:
    with contextlib.suppress(OSError):
        if match := re.search(r"model name\s*: (.+)", Path("/proc/cpuinfo").read_text()):
            return match[1]
    return platform.processor() or "unknown"
