"""Turning a wheel that suits only the machine that built it into a manylinux one."""

import os
import sysconfig
from pathlib import Path

from hybrid.engines import commands


def unpack(folder: Path) -> Path:
    """The contents of the one wheel in `folder`."""
    (wheel,) = folder.glob("*.whl")
    _tool("wheel", "unpack", "--dest", folder / "unpacked", wheel)
    (tree,) = (folder / "unpacked").iterdir()
    return tree


def repair(tree: Path, inside: Path | None = None, outside: Path | None = None) -> Path:
    """Pack `tree` under the oldest manylinux tag that auditwheel finds it to meet.

    Its binaries look for libraries only in the folder `inside` it. Those that they need from
    `outside` are copied in, each as a file of its own.
    """
    for binary in filter(_is_elf, tree.rglob("*")):
        _tool("patchelf", "--remove-rpath", binary)
        if inside:
            # Unlike a RUNPATH, an RPATH is searched before the user's LD_LIBRARY_PATH.
            path = f"$ORIGIN/{os.path.relpath(inside, binary.parent)}"
            _tool("patchelf", "--force-rpath", "--set-rpath", path, binary)
    _tool("wheel", "pack", "--dest-dir", tree.parent, tree)
    (packed,) = tree.parent.glob("*.whl")
    search = ("--ldpaths", outside) if outside else ()
    _tool("auditwheel", "repair", *search, "--wheel-dir", tree.parent / "repaired", packed)
    (repaired,) = (tree.parent / "repaired").glob("*.whl")
    return repaired


def _is_elf(path: Path) -> bool:
    return path.is_file() and path.read_bytes().startswith(b"\x7fELF")


def _tool(name: str, *arguments: str | Path) -> None:
    # auditwheel looks for patchelf on the path.
    path = os.pathsep.join([sysconfig.get_path("scripts"), *os.get_exec_path()])
    commands.run(name, *arguments, env={"PATH": path})
