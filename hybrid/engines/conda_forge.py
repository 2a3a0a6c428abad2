"""Fetching conda-forge's SWI-Prolog, which takes no conda and no root.

py-rattler does the work, in a process of its own. It is large, so it is fetched for the occasion
and removed afterwards.
"""

import asyncio
import importlib.util
import os
import platform
import shutil
import ssl
import sys
from pathlib import Path

from hybrid.engines import commands
from hybrid.errors import EngineError

# library(crypt) and library(pcre) need the last two, which the first does not ask for.
_PACKAGES = ["swi-prolog ==9.2.9", "libxcrypt", "pcre2"]
_RATTLER = "py-rattler==0.28.*"  # Its interface changes between minor versions.
# py-rattler would wait for ever behind a firewall that drops its requests.
_INDEX_SECONDS, _FILE_SECONDS = 120, 600

_LAUNCHER = """\
#!/bin/sh
prefix=$(dirname "$(readlink -f "$0")")
export SWI_HOME_DIR="$prefix/lib/swipl"
exec "$prefix/bin/swipl" "$@"
"""


def has_build() -> bool:
    """conda-forge builds SWI-Prolog only for Linux on x86-64, with the GNU C library."""
    system = (sys.platform, platform.machine(), platform.libc_ver()[0])
    return system == ("linux", "x86_64", "glibc") and sys.maxsize > 2**32


def fetch(folder: Path) -> None:
    """Replace `folder` with a conda prefix that holds SWI-Prolog, `licenses/` and `swipl`."""
    folder = folder.absolute()
    with commands.staging(folder) as work:
        tools = work / "tools"
        options = "--quiet", "--no-user", "--no-compile", "--only-binary=:all:"
        commands.pip("install", *options, "--target", tools, _RATTLER)
        path = os.pathsep.join(map(os.path.abspath, [str(tools), *sys.path]))
        variables = _network(work) | {"PYTHONPATH": path}
        if failure := commands.run(sys.executable, "-Pm", __name__, work, folder, env=variables):
            raise EngineError(f"cannot fetch SWI-Prolog from conda-forge: {failure.strip()}")
        for licences in work.glob("packages/*/info/licenses"):
            package = licences.parents[1].name.rsplit("-", 2)[0]
            shutil.copytree(licences, work / "prefix/licenses" / package)
        launcher = work / "prefix/swipl"
        launcher.write_text(_LAUNCHER)
        launcher.chmod(0o755)


def _network(work: Path) -> dict[str, str]:
    """The variables that give py-rattler pip's proxy, and the authorities that pip trusts."""
    settings = commands.pip_settings()
    system = ssl.get_default_verify_paths()
    chosen = (
        os.environ.get("REQUESTS_CA_BUNDLE")
        or os.environ.get("CURL_CA_BUNDLE")
        or _pips_own_authorities()
    )
    places = [os.path.expanduser(settings.get("cert") or chosen), system.cafile, system.capath]
    files = [Path(place) for place in places if place and os.path.isfile(place)]
    bundle = work / "authorities.pem"
    bundle.write_bytes(b"\n".join(file.read_bytes() for file in files))
    folders = os.pathsep.join(place for place in places if place and os.path.isdir(place))
    variables = {"SSL_CERT_FILE": str(bundle), "SSL_CERT_DIR": folders}
    if proxy := settings.get("proxy"):
        variables |= {"HTTPS_PROXY": proxy, "https_proxy": proxy}
    return variables


def _pips_own_authorities() -> str:
    pip = importlib.util.find_spec("pip")
    return str(Path(pip.origin).parent / "_vendor/certifi/cacert.pem") if pip and pip.origin else ""


async def _download(work: Path, folder: Path) -> None:
    rattler = importlib.import_module("rattler")
    client = rattler.Client([rattler.networking.RetryMiddleware()], timeout=_FILE_SECONDS)
    solving = rattler.solve(
        ["conda-forge"],
        _PACKAGES,
        gateway=rattler.Gateway(work / "index", client=client),
        virtual_packages=rattler.VirtualPackage.detect(),
    )
    await rattler.install(
        await asyncio.wait_for(solving, _INDEX_SECONDS),
        work / "prefix",
        alternative_target_prefix=folder,
        cache_dir=work / "packages",
        client=client,
        show_progress=False,
    )


if __name__ == "__main__":
    try:
        asyncio.run(_download(*map(Path, sys.argv[1:])))
    except TimeoutError:
        print(f"its index did not arrive in {_INDEX_SECONDS} s", flush=True)
    except Exception as error:  # py-rattler's errors have no common base.
        print(str(error) or repr(error), flush=True)
    os._exit(0)  # Its threads can crash an interpreter that shuts down in the usual way.
