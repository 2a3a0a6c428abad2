"""Unpacking a private SWI-Prolog on Debian 12 or 13, which takes no root.

This serves where conda-forge cannot: on ARM, and on networks that reach only Debian's mirrors.
Debian 12's own is too old for Janus, but Debian 13's runs there too. apt fetches it with a source
list, lists and a cache of its own: signatures are checked and no system package changes.
"""

from pathlib import Path

from hybrid.engines import advice
from hybrid.engines.commands import run, staging
from hybrid.errors import EngineError

_PROLOG = ["swi-prolog-core/trixie", "swi-prolog-core-packages/trixie"]
# These come from the machine's own release, whose C library they must match.
_LIBRARIES = {
    "bookworm": ["libgmp10", "libtcmalloc-minimal4"],
    "trixie": ["libgmp10", "libtcmalloc-minimal4t64"],
}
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


def has_build() -> bool:
    """Whether this is a release of Debian on which the packages run."""
    system = advice.os_release()
    return system.get("ID") == "debian" and system.get("VERSION_CODENAME") in _LIBRARIES


def fetch(folder: Path) -> None:
    """Replace `folder` with Debian's files, and the launcher `swipl`."""
    with staging(folder) as work:
        for package in _download(work, advice.os_release()["VERSION_CODENAME"]):
            run("dpkg", "-x", package, work / "prefix")
        _complete(work / "prefix")


def _download(folder: Path, release: str) -> list[Path]:
    for part in ("parts", "lists/partial", "cache/archives/partial"):
        (folder / part).mkdir(parents=True)
    mirror = _mirror(release)
    (folder / "sources.list").write_text(
        "".join(
            f"deb [signed-by={_KEYRING}] {mirror} {suite} main\n"
            for suite in sorted({"trixie", release})
        )
    )
    config = folder / "apt.conf"
    config.write_text(_APT_CONFIG.format(folder=folder))
    run("apt-get", "-c", config, "update", "--error-on=any")
    libraries = [f"{name}/{release}" for name in _LIBRARIES[release]]
    run("apt-get", "-c", config, "download", *_PROLOG, *libraries, cwd=folder)
    return sorted(folder.glob("*.deb"))


def _mirror(release: str) -> str:
    query = ["apt-get", "indextargets", "--no-release-info", "--format", "$(REPO_URI)"]
    for suite in (release, "oldstable", "stable"):
        mirrors = run(*query, f"Release: {suite}", "Component: main").split()
        if mirrors:
            # Other vendors publish a suite of the same name.
            return min(mirrors, key=lambda uri: not uri.rstrip("/").endswith("/debian"))
    raise EngineError(f"apt lists no mirror of Debian {release}; add one to /etc/apt/sources.list")


def _complete(prefix: Path) -> None:
    """Do what the packages' install scripts and the system's library path would have done."""
    libraries = next(prefix.glob("usr/lib/*/libswipl.so")).parent
    (prefix / "lib").symlink_to(libraries.relative_to(prefix))
    launcher = prefix / "swipl"
    launcher.write_text(_LAUNCHER)
    launcher.chmod(0o755)
    run(launcher, "-f", "none", "-g", "make_library_index(swi(library))", "-t", "halt")
    # Janus links against the folder of the foreign libraries.
    foreign = next(prefix.glob("usr/lib/swi-prolog/lib/*/time.so")).parent
    for library in libraries.glob("libswipl.so*"):
        (foreign / library.name).symlink_to(Path("../../..") / libraries.name / library.name)
