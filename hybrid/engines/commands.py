"""Running the commands of a set-up, pip among them."""

import ast
import contextlib
import importlib.util
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from hybrid.engines import swipl
from hybrid.errors import EngineError


def run(*command: str | Path, cwd: Path | None = None, env: dict[str, str] | None = None) -> str:
    """The output of a set-up command, or an error that quotes how it failed.

    `env` adds to this process's variables.
    """
    try:
        done = subprocess.run(
            command,
            cwd=cwd,
            env=os.environ | swipl.text_locale() | (env or {}),
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="surrogateescape",
        )
    except OSError as error:
        raise EngineError(f"cannot run {command[0]}: {error.strerror}") from None
    if done.returncode:
        tail = "\n".join((done.stdout + done.stderr).splitlines()[-15:])
        raise EngineError(f"`{' '.join(map(str, command))}` failed:\n{tail}")
    return done.stdout


def pip(*arguments: str | Path, env: dict[str, str] | None = None) -> str:
    if importlib.util.find_spec("pip") is None:
        run(sys.executable, "-m", "ensurepip")
        importlib.invalidate_caches()
    return run(sys.executable, "-m", "pip", *arguments, env=env)


def build_janus(executable: Path, *arguments: str | Path) -> None:
    """Run a pip command that compiles Janus, for this SWI-Prolog."""
    # The header of SWI-Prolog 9.2 is not valid for C23, which GCC 15 assumes. CFLAGS would replace
    # Python's own flags, and with them the optimisation.
    flags = f"{os.environ.get('CPPFLAGS', '')} -std=gnu11"
    # A cached wheel would remember the path of another SWI-Prolog.
    pip(*arguments, "--no-cache-dir", env={"SWIPL": str(executable), "CPPFLAGS": flags})


def pip_settings() -> dict[str, str]:
    """The options that `pip install` takes from its files and variables."""
    listed = pip("config", "list", env={"PIP_QUIET": "0"})
    return {
        name: ast.literal_eval(value)
        for section in ("global", "install", ":env:")
        for name, value in re.findall(rf"^{section}\.([\w-]+)=(.*)$", listed, re.MULTILINE)
    }


@contextlib.contextmanager
def staging(folder: Path) -> Iterator[Path]:
    """A scratch folder, whose `prefix` replaces `folder` last, so an interruption leaves none."""
    partial = folder.with_name(f"{folder.name}.partial")
    shutil.rmtree(partial, ignore_errors=True)
    partial.mkdir(parents=True)
    try:
        # A new name each time, since the child of a killed set-up may still be writing.
        work = Path(tempfile.mkdtemp(dir=partial))
        yield work
        if folder.exists():
            folder.rename(work / "replaced")
        (work / "prefix").rename(folder)
    finally:
        shutil.rmtree(partial, ignore_errors=True)
