"""Getting Prolog to work from Python: SWI-Prolog first, then Janus, then a query as proof."""

import fcntl
import importlib.util
import os
import re
import shutil
import sys
import sysconfig
from collections.abc import Callable
from pathlib import Path

from hybrid.deadline import Deadline
from hybrid.engines import debian, prolog, swipl, workers
from hybrid.errors import EngineError

_ADVICE = """\
Janus needs SWI-Prolog 9.1.12 or newer, and none was found. Install one, then run \
`hybrid setup` again:
  {command}"""

# Sets the home only when Janus is imported: set always, it would break the system's own swipl.
_HOME_HOOK = (
    "import sys; sys.meta_path.insert(0, type(sys.implementation)(find_spec=lambda name, *_, **__: "
    "__import__('os').environ.update(SWI_HOME_DIR={home!a}) "
    "if name == 'janus_swi._swipl' else None))\n"
)


def install(say: Callable[[str], None]) -> str:
    """Install whatever is missing, and return the version of SWI-Prolog that answered."""
    lock = os.open(sys.prefix, os.O_RDONLY)
    try:
        fcntl.flock(lock, fcntl.LOCK_EX)
        try:
            return _ask_version()
        except EngineError:
            _install_janus(swipl.find_swipl() or _install_swipl(say), say)
            return _ask_version()
    except OSError as error:
        raise EngineError(f"cannot install into {sys.prefix}: {error}") from None
    finally:
        os.close(lock)


def _ask_version() -> str:
    return workers.call("prolog", prolog.version, deadline=Deadline(60), reuse=False)


def _install_swipl(say: Callable[[str], None]) -> Path:
    if not debian.is_debian_12():
        raise EngineError(_ADVICE.format(command=_platform_command()))
    if sys.prefix == sys.base_prefix:
        raise EngineError(
            "on Debian 12 a private SWI-Prolog goes into a virtual environment, and this is not "
            "one: make one with `python3 -m venv .venv`, install hybrid there, and run this again"
        )
    say(f"Unpacking SWI-Prolog into {swipl.PRIVATE}")
    debian.unpack_swipl()
    return swipl.PRIVATE_LAUNCHER


def _install_janus(executable: Path, say: Callable[[str], None]) -> None:
    if not shutil.which(os.environ.get("CC", "cc").split()[0]):
        raise EngineError("Janus builds from source, and there is no C compiler: install gcc")
    _record(executable)
    say("Building janus-swi")
    if importlib.util.find_spec("pip") is None:
        debian.run(sys.executable, "-m", "ensurepip")
    # A cached wheel would remember the path of another SWI-Prolog.
    pip = [sys.executable, "-m", "pip", "install", "--force-reinstall", "--no-cache-dir"]
    debian.run(*pip, "janus-swi>=1.5", env={**os.environ, "SWIPL": str(executable)})


def _record(executable: Path) -> None:
    """Make this SWI-Prolog the one that `import janus_swi` finds, in the user's own code too."""
    link = Path(sys.prefix, "bin", "swipl")
    if executable == swipl.PRIVATE_LAUNCHER and not os.path.lexists(link):
        link.symlink_to(os.path.relpath(executable, link.parent))
    (home,) = re.findall(r'PLBASE="(.*)"', debian.run(executable, "--dump-runtime-variables"))
    packages = sysconfig.get_path("purelib")
    if os.access(packages, os.W_OK):
        Path(packages, "hybrid-swipl.pth").write_text(_HOME_HOOK.format(home=home))


def _platform_command() -> str:
    if sys.platform == "darwin":
        return "brew install swi-prolog"
    for manager, command in {
        "dnf": "sudo dnf install pl pl-devel",
        "pacman": "sudo pacman -S swi-prolog",
        "zypper": "sudo zypper install swipl",
        "apt-add-repository": "sudo apt-add-repository ppa:swi-prolog/stable "
        "&& sudo apt-get install swi-prolog-nox",
        "apt-get": "sudo apt-get install swi-prolog-nox  (Debian 13, Ubuntu 25.04, or newer)",
    }.items():
        if shutil.which(manager):
            return command
    return "see the download page at swi-prolog.org, and put `swipl` on the PATH"
