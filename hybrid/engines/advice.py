"""What to tell someone whose machine lacks a thing that `hybrid setup` cannot install."""

import platform
import shutil
import sys
from pathlib import Path

from hybrid.engines import conda_forge

_PPA = (
    "sudo apt-get install software-properties-common",
    "sudo add-apt-repository ppa:swi-prolog/stable",
    "sudo apt-get update && sudo apt-get install swi-prolog",
)
_MANAGERS = {
    "brew": "brew install swi-prolog",
    "dnf": "sudo dnf install pl pl-devel",
    "pacman": "sudo pacman -S swi-prolog",
    "zypper": "sudo zypper install swipl",
    "apt-get": "sudo apt-get install swi-prolog-nox  # on Debian 13, Ubuntu 25.04, or newer",
}

USE_A_VENV = """\
Make a virtual environment with `python3 -m venv env`, install hybrid with `env/bin/pip`, \
and run `env/bin/hybrid setup`"""


def os_release() -> dict[str, str]:
    try:
        return platform.freedesktop_os_release()
    except OSError:
        return {}


def swipl_commands() -> tuple[str, ...]:
    """The commands that install a new enough SWI-Prolog here."""
    if Path(sys.prefix, "conda-meta").exists() and conda_forge.has_build():
        return ('conda install -c conda-forge "swi-prolog>=9.2"',)
    if sys.platform == "darwin":
        return (_MANAGERS["brew"],)
    # Their own is too old. Derivatives, such as Linux Mint, give this name too.
    if os_release().get("UBUNTU_CODENAME") in ("focal", "jammy", "noble"):
        return _PPA
    known = (command for manager, command in _MANAGERS.items() if shutil.which(manager))
    return (next(known, "see the download page at swi-prolog.org, and put `swipl` on the PATH"),)
