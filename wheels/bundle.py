"""Putting SWI-Prolog, and the licences of all that comes with it, into Janus's wheel.

The result is still the distribution janus-swi, with a local version such as 1.5.3+swipl.9.2.9.
So it meets any requirement for Janus, and pip never lays another over it file by file.
"""

import json
import re
import shutil
from pathlib import Path

from hybrid.errors import EngineError

_HERE = Path(__file__).parent
_PACKAGE = "janus_swi_prolog"
_ARCH = "x86_64-linux"

# SWI-Prolog's optional packages. The others are under the GPL (clpqr, readline), hold code whose
# licence conda-forge does not pass on, or need a large library such as OpenSSL or Java.
EXTENSIONS = ("chr", "clib", "http", "plunit", "sgml", "yaml", "zlib")
# In turn: needs a library that conda-forge's build lacks, needs the manual, is under the GPL.
LEFT_OUT = ("crypt.pl", "help.pl", "http_server_health.pl")
_COPYLEFT = re.compile(rb"General\s+Public\s+License|@license\s+L?GPL|:- *license\(l?gpl")
# The conda packages whose files end up in the wheel.
_CARRIED = ("swi-prolog", "gmp", "ncurses", "yaml")


def add_prolog(tree: Path, prefix: Path) -> Path:
    """Add the conda prefix's SWI-Prolog to the unpacked wheel, and return libswipl's folder."""
    home = tree / _PACKAGE / "home"
    copy_home(prefix / "lib/swipl", home)
    shutil.copy(_HERE / "launcher.py", tree / _PACKAGE / "__init__.py")
    _replace(
        tree / "janus_swi/__init__.py",
        r'^( +)_swipl\.initialize\("swipl",',
        rf"\1import {_PACKAGE} as _own\n"
        r'\1_swipl.initialize(_own.EXECUTABLE, "--home=" + _own.HOME,',
    )
    (info,) = tree.glob("*.dist-info")
    versions = {name: _version(prefix, name) for name in _CARRIED}
    _add_licences(info / "licenses", prefix, versions)
    _describe(info, versions["swi-prolog"])
    return home / "lib" / _ARCH


def copy_home(source: Path, home: Path) -> None:
    """Copy the system, its libraries, and the foreign code that those load.

    The C headers stay behind. With them, `pip install --upgrade janus-swi` would build a Janus
    on this SWI-Prolog and then uninstall it; without them, pip stops and changes nothing.
    """
    shutil.copytree(source / "boot", home / "boot")
    # The .qlf files were compiled with every package at hand, and fail without them.
    ignore = shutil.ignore_patterns("*.qlf", "*.js", "ext", "protobufs", "semweb", *LEFT_OUT)
    for folder in ("library", *(f"library/ext/{name}" for name in EXTENSIONS)):
        shutil.copytree(source / folder, home / folder, ignore=ignore)
    loaded = set()
    for file in (home / "library").rglob("*.pl"):
        text = file.read_bytes()
        if _COPYLEFT.search(text):
            raise EngineError(f"{file.relative_to(home)} is under the GPL or LGPL: leave it out")
        loaded.update(re.findall(rb"\bforeign\((\w+)\)", text))
    plugins = [file for file in source.glob(f"lib/{_ARCH}/*.so") if file.stem.encode() in loaded]
    core = ["boot.prc", "swipl.home", "bin/swipl.home", f"bin/{_ARCH}/swipl"]
    libswipl = min(source.glob(f"lib/{_ARCH}/libswipl.so.*"))  # The name that binaries ask for.
    for file in [*(source / name for name in core), libswipl, *plugins]:
        copy = home / file.relative_to(source)
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(file, copy)


def _version(prefix: Path, name: str) -> str:
    (record,) = prefix.glob(f"conda-meta/{name}-[0-9]*.json")
    return json.loads(record.read_text())["version"]


def _add_licences(folder: Path, prefix: Path, versions: dict[str, str]) -> None:
    for name in _CARRIED:
        shutil.copytree(prefix / "licenses" / name, folder / name)
    shutil.copy(prefix / "lib/swipl/doc/Manual/otherlicenses.html", folder / "swi-prolog")
    # The LGPL is a supplement to the GPL, and wants its text too, which GMP's package lacks.
    shutil.copy(prefix / "licenses/readline/COPYING", folder / "gmp/COPYINGv3")
    (folder / "NOTICE").write_text((_HERE / "NOTICE.in").read_text().format_map(versions))


def _describe(info: Path, prolog_version: str) -> None:
    local = f"+swipl.{prolog_version}"
    files = sorted(file for file in (info / "licenses").rglob("*") if file.is_file())
    licences = [
        "License-Expression: BSD-2-Clause AND BSD-3-Clause AND LGPL-3.0-or-later AND MIT AND X11",
        *(f"License-File: {file.relative_to(info / 'licenses')}" for file in files),
    ]
    metadata = info / "METADATA"
    _replace(metadata, r"^License-File: .*\n", "")
    _replace(metadata, r"^License(-Expression)?: .*", "\n".join(licences))
    _replace(metadata, r"^Version: .*", rf"\g<0>{local}")
    _replace(metadata, r"^Summary: .*", rf"\g<0>, with SWI-Prolog {prolog_version} inside")
    _replace(info / "top_level.txt", r"^janus_swi$", rf"\g<0>\n{_PACKAGE}")
    (info / "entry_points.txt").write_text(f"[console_scripts]\nswipl = {_PACKAGE}:main\n")
    info.rename(info.with_stem(info.stem + local))


def _replace(file: Path, pattern: str, replacement: str) -> None:
    text, count = re.subn(pattern, replacement, file.read_text("utf-8"), flags=re.MULTILINE)
    if count != 1:
        raise EngineError(f"janus-swi has changed: {file.name} has {count} lines like {pattern}")
    file.write_text(text, "utf-8")
