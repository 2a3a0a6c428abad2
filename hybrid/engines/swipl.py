"""Finding SWI-Prolog: the private copy in this environment, or the system's."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

OLDEST = (9, 1, 12)

PRIVATE = Path(sys.prefix) / "swipl"
PRIVATE_HOME = PRIVATE / "usr/lib/swi-prolog"
PRIVATE_LAUNCHER = PRIVATE / "swipl"


def version(executable: str | Path) -> tuple[int, ...] | None:
    """The version that `executable` reports, or None when it does not run."""
    try:
        done = subprocess.run([executable, "--version"], capture_output=True, text=True, timeout=30)
    except (OSError, subprocess.TimeoutExpired):
        return None
    match = re.search(r"version (\d+)\.(\d+)\.(\d+)", done.stdout)
    return tuple(map(int, match.groups())) if match else None


def find_swipl() -> Path | None:
    """An SWI-Prolog that is new enough for Janus."""
    for candidate in (PRIVATE_LAUNCHER, shutil.which("swipl")):
        if candidate and (version(candidate) or ()) >= OLDEST:
            return Path(candidate)
    return None


def environment() -> dict[str, str]:
    """The variables under which Janus finds the private copy, if there is one.

    Without the home, a process that also sees an older system Prolog aborts on import.
    """
    if not PRIVATE_LAUNCHER.exists():
        return {}
    libraries = filter(None, [str(PRIVATE / "lib"), os.environ.get("LD_LIBRARY_PATH")])
    return {"SWI_HOME_DIR": str(PRIVATE_HOME), "LD_LIBRARY_PATH": os.pathsep.join(libraries)}
