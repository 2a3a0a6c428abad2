"""Unpacking a private SWI-Prolog on Debian 12, whose own is too old for Janus.

Debian 13's packages need no newer C library, so they run here. apt fetches them with a source
list, lists and a cache of its own: signatures are checked and no system package changes.
"""

import platform
import shutil
import subprocess
from pathlib import Path

from hybrid.engines import swipl
from hybrid.errors import EngineError

# Debian 13's builds of the last two need a newer C library.
_PACKAGES = [
    "swi-prolog-core/trixie",
    "swi-prolog-core-packages/trixie",
    "libgmp10/bookworm",
    "libtcmalloc-minimal4/bookworm",
]
_KEYRING = "/usr/share/keyrings/debian-archive-keyring.gpg"

_APT_CONFIG = """\
Dir::Etc::SourceList "{folder}/sources.list";
Dir::Etc::SourceParts "{folder}/parts";
Dir::State::Lists "{folder}/lists";
Dir::Cache "{folder}/cache";
Acquire::Languages "none";
#clear APT::Update::Post-Invoke;
#clear APT::Update::Post-Invoke-Success;
"""

_LAUNCHER = """\
#!/bin/sh
prefix=$(dirname "$(readlink -f "$0")")
export SWI_HOME_DIR="$prefix/usr/lib/swi-prolog"
export LD_LIBRARY_PATH="$prefix/lib${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}"
exec "$prefix/usr/bin/swipl" "$@"
"""


def is_debian_12() -> bool:
    try:
        release = platform.freedesktop_os_release()
    except OSError:
        return False
    return release.get("ID") == "debian" and release.get("VERSION_ID") == "12"


def unpack_swipl() -> None:
    """Build the prefix beside its place and move it in last, so an interruption leaves none."""
    work = swipl.PRIVATE.with_suffix(".partial")
    shutil.rmtree(work, ignore_errors=True)
    try:
        prefix = work / "prefix"
        for package in _download(work):
            run("dpkg", "-x", package, prefix)
        _complete(prefix)
        shutil.rmtree(swipl.PRIVATE, ignore_errors=True)
        prefix.rename(swipl.PRIVATE)
    finally:
        shutil.rmtree(work, ignore_errors=True)


def run(*command: str | Path, cwd: Path | None = None, env: dict[str, str] | None = None) -> str:
    """The output of a set-up command, or an error that quotes how it failed."""
    try:
        done = subprocess.run(
            command, cwd=cwd, env=env, stdin=subprocess.DEVNULL, capture_output=True, text=True
        )
    except OSError as error:
        raise EngineError(f"cannot run {command[0]}: {error.strerror}") from None
    if done.returncode:
        tail = "\n".join((done.stdout + done.stderr).splitlines()[-15:])
        raise EngineError(f"`{' '.join(map(str, command))}` failed:\n{tail}")
    return done.stdout


def _download(folder: Path) -> list[Path]:
    for part in ("parts", "lists/partial", "cache/archives/partial"):
        (folder / part).mkdir(parents=True)
    mirror = _mirror()
    (folder / "sources.list").write_text(
        "".join(
            f"deb [signed-by={_KEYRING}] {mirror} {suite} main\n"
            for suite in ("trixie", "bookworm")
        )
    )
    config = folder / "apt.conf"
    config.write_text(_APT_CONFIG.format(folder=folder))
    run("apt-get", "-c", config, "update", "--error-on=any")
    run("apt-get", "-c", config, "download", *_PACKAGES, cwd=folder)
    return sorted(folder.glob("*.deb"))


def _mirror() -> str:
    query = ["apt-get", "indextargets", "--no-release-info", "--format", "$(REPO_URI)"]
    for release in ("bookworm", "oldstable", "stable"):
        mirrors = run(*query, f"Release: {release}", "Component: main").split()
        if mirrors:
            # Other vendors publish a suite of the same name.
            return min(mirrors, key=lambda uri: not uri.rstrip("/").endswith("/debian"))
    raise EngineError("apt lists no Debian 12 mirror; add one to /etc/apt/sources.list")


def _complete(prefix: Path) -> None:
    """Do what the packages' install scripts and the system's library path would have done."""
    libraries = next(prefix.glob("usr/lib/*/libswipl.so")).parent
    (prefix / "lib").symlink_to(libraries.relative_to(prefix))
    launcher = prefix / swipl.PRIVATE_LAUNCHER.name
    launcher.write_text(_LAUNCHER)
    launcher.chmod(0o755)
    run(launcher, "-f", "none", "-g", "make_library_index(swi(library))", "-t", "halt")
    # Janus links against the folder of the foreign libraries.
    foreign = next(prefix.glob("usr/lib/swi-prolog/lib/*/time.so")).parent
    for library in libraries.glob("libswipl.so*"):
        (foreign / library.name).symlink_to(Path("../../..") / libraries.name / library.name)
