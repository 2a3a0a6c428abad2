"""Getting Prolog to work from Python: SWI-Prolog first, then Janus, then queries as proof."""

import contextlib
import fcntl
import importlib.metadata
import os
import re
import shutil
import site
import sys
import sysconfig
from collections.abc import Callable
from pathlib import Path

from hybrid.deadline import Deadline
from hybrid.engines import advice, arithmetic, commands, conda_forge, debian, prolog, swipl, workers
from hybrid.errors import EngineError

_OLDEST_JANUS = "1.5.1"
_SOURCES = {"conda-forge": conda_forge, "Debian": debian}
_PIP_INSTALL = (sys.executable, "-m", "pip", "install")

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
        version, wrong = _get_prolog(say)
    except OSError as error:
        raise EngineError(f"cannot install into {sys.prefix}: {error}") from None
    finally:
        os.close(lock)
    if wrong:
        raise EngineError(
            f"SWI-Prolog {version} gets `{wrong[0]}` wrong on big integers, so its answers cannot "
            "be trusted: put one built with GMP on the PATH, run `pip uninstall janus-swi`, and "
            "run `hybrid setup` again"
        )
    return version


def _get_prolog(say: Callable[[str], None]) -> tuple[str, list[str]]:
    if swipl.inside_janus():
        try:
            return _ask_prolog()
        except EngineError as error:
            raise EngineError(
                "the SWI-Prolog that came in a wheel does not answer, so install that wheel "
                f"again, with `pip install --force-reinstall`. The cause: {error}"
            ) from None
    if not _janus_is_too_old():
        with contextlib.suppress(EngineError):
            return _ask_prolog()
    packages = _package_folder()
    _require_build_tools()
    _install_janus(swipl.find_swipl() or _install_swipl(say), packages, say)
    return _ask_prolog()


def _janus_is_too_old() -> bool:
    def numbers(version: str) -> list[int]:
        return [int(part) for part in re.findall(r"\d+", version)]

    try:
        return numbers(importlib.metadata.version("janus-swi")) < numbers(_OLDEST_JANUS)
    except importlib.metadata.PackageNotFoundError:
        return False


def _ask_prolog() -> tuple[str, list[str]]:
    # The owner makes it a new worker: an idle one has the Janus that was there when it started.
    return workers.call("prolog", _examine, deadline=Deadline(60), reuse=False, owner="setup")


def _examine() -> tuple[str, list[str]]:
    return prolog.version(), arithmetic.wrong_operations()


def _package_folder() -> Path:
    """Where pip will put Janus. This fails, before anything is changed, if pip would refuse."""
    if _externally_managed():
        raise EngineError(
            f"{sys.executable} belongs to the system, which does not let pip add Janus to it. "
            f"{advice.USE_A_VENV}. Or, to overrule the system, run "
            "`PIP_BREAK_SYSTEM_PACKAGES=1 hybrid setup`"
        )
    packages = Path(sysconfig.get_path("purelib"))
    if os.access(next(filter(Path.exists, [packages, *packages.parents])), os.W_OK):
        return packages
    if site.ENABLE_USER_SITE:
        return Path(site.getusersitepackages())
    raise EngineError(f"cannot write to {packages}. {advice.USE_A_VENV}")


def _externally_managed() -> bool:
    marker = Path(sysconfig.get_path("stdlib"), "EXTERNALLY-MANAGED")
    if sys.prefix != sys.base_prefix or not marker.exists():
        return False
    try:  # This installs nothing, and shows whether pip's settings overrule the marker.
        commands.run(*_PIP_INSTALL, "--no-index", "pip")
    except EngineError:
        return True
    return False


def _require_build_tools() -> None:
    compiler = (os.environ.get("CC") or sysconfig.get_config_var("CC") or "cc").split()[0]
    if not (shutil.which(compiler) or shutil.which("cc")):
        raise EngineError("Janus builds from source, and there is no C compiler: install gcc")
    if not Path(sysconfig.get_config_var("INCLUDEPY"), "Python.h").exists():
        raise EngineError(
            "Janus builds from source, and Python's headers are missing: install "
            f"python{sysconfig.get_python_version()}-dev, or your system's python3-devel"
        )


def _install_swipl(say: Callable[[str], None]) -> Path:
    if swipl.PRIVATE.exists() and not swipl.private_home():
        raise EngineError(f"{swipl.PRIVATE} is in the way of a private SWI-Prolog: move it")
    failures = ""
    for name, source in _SOURCES.items():
        if source.has_build():
            say(f"Fetching {name}'s SWI-Prolog into {swipl.PRIVATE}")
            try:
                source.fetch(swipl.PRIVATE)
                return swipl.PRIVATE_LAUNCHER
            except EngineError as error:
                failures += f"{error}\n\n"
    oldest = ".".join(map(str, swipl.OLDEST))
    obstacle, remedy = (
        ("fetching one failed", "Check the network, or install one")
        if failures
        else ("conda-forge builds none for this platform", "Install one")
    )
    raise EngineError(
        f"{failures}Janus needs SWI-Prolog {oldest} or newer. None was found, and {obstacle}. "
        f"{remedy}, then run `hybrid setup` again:\n  " + "\n  ".join(advice.swipl_commands())
    )


def _install_janus(executable: Path, packages: Path, say: Callable[[str], None]) -> None:
    _record(executable, packages)
    say("Building janus-swi")
    wanted = f"janus-swi>={_OLDEST_JANUS}"
    commands.build_janus(executable, "install", "--force-reinstall", wanted)


def _record(executable: Path, packages: Path) -> None:
    """Make this SWI-Prolog the one that `import janus_swi` finds, in the user's own code too."""
    link = swipl.PRIVATE.parent / "bin" / "swipl"
    # Outside a virtual environment, the link could hide the system's own from everyone.
    harmless = sys.prefix != sys.base_prefix or not shutil.which("swipl")
    if executable == swipl.PRIVATE_LAUNCHER and harmless and not os.path.lexists(link):
        link.parent.mkdir(exist_ok=True)
        link.symlink_to(os.path.relpath(executable, link.parent))
    (home,) = re.findall(r'PLBASE="(.*)"', commands.run(executable, "--dump-runtime-variables"))
    packages.mkdir(parents=True, exist_ok=True)
    (packages / "hybrid-swipl.pth").write_text(_HOME_HOOK.format(home=home))
