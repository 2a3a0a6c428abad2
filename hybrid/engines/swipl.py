"""Finding SWI-Prolog: the private copy in this environment, or the system's."""

import importlib.util
import locale
import os
import re
import shutil
import site
import subprocess
import sys
import sysconfig
from pathlib import Path

OLDEST = (9, 1, 19)
_WHEELS_PACKAGE = "janus_swi_prolog"


def _private_folder() -> Path:
    """Where the private copy is, or is to go: as with pip, this environment or else the user's."""
    roots = [sysconfig.get_path("data"), *([site.getuserbase()] if site.ENABLE_USER_SITE else [])]
    taken = [root for root in roots if os.path.isfile(os.path.join(root, "swipl", "swipl"))]
    return Path(next(iter(taken), roots[0 if os.access(roots[0], os.W_OK) else -1]), "swipl")


PRIVATE = _private_folder()
PRIVATE_LAUNCHER = PRIVATE / "swipl"
_CONDA_HOME, _DEBIAN_HOME = "lib/swipl", "usr/lib/swi-prolog"


def private_home() -> Path | None:
    """The private copy's folder of libraries, if there is a private copy."""
    if not PRIVATE_LAUNCHER.is_file():  # A user's own build has the same layout, but no launcher.
        return None
    return next(filter(Path.is_dir, [PRIVATE / _CONDA_HOME, PRIVATE / _DEBIAN_HOME]), None)


def inside_janus() -> bool:
    """Whether Janus came with an SWI-Prolog of its own, as in our self-contained wheel."""
    return importlib.util.find_spec(_WHEELS_PACKAGE) is not None


def version(executable: str | Path) -> tuple[int, ...] | None:
    """The version that `executable` reports, or None when it does not run."""
    try:
        done = subprocess.run(
            [executable, "--version"],
            capture_output=True,
            text=True,
            timeout=30,
            env=os.environ | text_locale(),
        )
    except (OSError, subprocess.TimeoutExpired):
        return None
    match = re.search(r"version (\d+)\.(\d+)\.(\d+)", done.stdout)
    return tuple(map(int, match.groups())) if match else None


def find_swipl() -> Path | None:
    """An SWI-Prolog that is new enough for Janus."""
    # A conda environment's own is not on the path until that is activated.
    for candidate in (PRIVATE_LAUNCHER, shutil.which("swipl"), Path(sys.prefix, "bin", "swipl")):
        if candidate and (version(candidate) or ()) >= OLDEST and not _from_a_wheel(candidate):
            return Path(candidate)
    return None


def _from_a_wheel(executable: str | Path) -> bool:
    """Our wheel's `swipl`, perhaps another environment's, has no headers to build Janus with."""
    return _WHEELS_PACKAGE.encode() in Path(executable).read_bytes()


def environment() -> dict[str, str]:
    """The variables under which Janus starts, and finds the private copy if there is one.

    Without the home, a process that also sees an older system Prolog aborts on import.
    """
    variables = text_locale()
    if (home := private_home()) is None or inside_janus():
        return variables
    if home == PRIVATE / _DEBIAN_HOME:  # conda-forge's libraries find each other.
        libraries = filter(None, [str(PRIVATE / "lib"), os.environ.get("LD_LIBRARY_PATH")])
        variables["LD_LIBRARY_PATH"] = os.pathsep.join(libraries)
    return variables | {"SWI_HOME_DIR": str(home)}


def text_locale() -> dict[str, str]:
    """UTF-8 in place of the C locale, in which Prolog cannot start in an accented folder."""
    # The first also holds when the locale that was asked for is not installed.
    if {locale.setlocale(locale.LC_CTYPE), os.environ.get("LC_ALL")}.isdisjoint({"C", "POSIX"}):
        return {}
    return {"LC_ALL": "en_US.UTF-8" if sys.platform == "darwin" else "C.UTF-8"}
