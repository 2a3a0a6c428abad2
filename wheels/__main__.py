"""Build two manylinux wheels into dist/: hybrid's own, and Janus with SWI-Prolog inside."""

import os
import shutil
import sys
import sysconfig
import tempfile
import tomllib
from pathlib import Path

from hybrid.engines import commands, conda_forge
from hybrid.errors import EngineError
from wheels import bundle, manylinux

ROOT = Path(__file__).parents[1]


def build(work: Path) -> list[Path]:
    print("Compiling hybrid", flush=True)
    # Python's own link command can name the folder that it is installed in.
    linker = {"LDSHARED": f"{os.environ.get('CC') or sysconfig.get_config_var('CC')} -shared"}
    # This goes by way of an sdist, so nothing that was compiled in the checkout gets in.
    commands.run(sys.executable, "-m", "build", "--outdir", work / "hybrid", ROOT, env=linker)
    own = manylinux.repair(manylinux.unpack(work / "hybrid"))

    print("Fetching SWI-Prolog from conda-forge", flush=True)
    prefix = work / "conda"
    conda_forge.fetch(prefix)

    print("Compiling Janus", flush=True)
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    wanted = project["optional-dependencies"]["prolog"]
    options = "--no-deps", "--no-binary=janus-swi", "--wheel-dir", work / "janus"
    commands.build_janus(prefix / "swipl", "wheel", *options, *wanted)
    janus = manylinux.unpack(work / "janus")
    libswipl = bundle.add_prolog(janus, prefix)
    return [own, manylinux.repair(janus, inside=libswipl, outside=prefix / "lib")]


def publish(wheel: Path, dist: Path) -> None:
    """Replace earlier builds, since `pip install dist/*.whl` refuses two of one name."""
    dist.mkdir(exist_ok=True)
    for earlier in dist.glob(f"{wheel.name.partition('-')[0]}-*.whl"):
        earlier.unlink()
    shutil.copy(wheel, dist)
    print(f"{dist.name}/{wheel.name}")


def main() -> None:
    if not conda_forge.has_build():
        sys.exit(
            "The wheels can be built only on Linux for x86-64 with glibc, as conda-forge has "
            "SWI-Prolog for nothing else. Here, use `pip install .` and `hybrid setup`."
        )
    try:
        with tempfile.TemporaryDirectory() as work:
            for wheel in build(Path(work)):
                publish(wheel, ROOT / "dist")
    except EngineError as error:
        sys.exit(f"Cannot build the wheels: {error}")


if __name__ == "__main__":
    main()
