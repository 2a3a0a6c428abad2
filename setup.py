"""What pyproject.toml cannot say: the compiled loops, and prolog/ shipped inside the package."""

import os
import sys
import sysconfig
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Distribution, Extension, find_packages, setup

# One copy of Cython's support code for all the modules halves the time to compile them.
SHARED = "hybrid._cython_support"
HEADERS = Path("hybrid/clique/native")


def headers(folder: Path) -> list[str]:
    """A folder's own headers, and the shared ones that they build on."""
    own = set(folder.glob("*.h"))
    return sorted(header.as_posix() for header in own and own.union(HEADERS.glob("*.h")))


loops = [
    Extension(
        ".".join(path.with_suffix("").parts),
        [path.as_posix()],
        include_dirs=[HEADERS.as_posix()],
        depends=headers(path.parent),
        extra_compile_args=["-O2", "-g0"],
    )
    for path in sorted(Path("hybrid").rglob("*.pyx"))
]
support = Extension(SHARED, ["build/cython/_cython_support.c"], extra_compile_args=["-O1", "-g0"])
Path("build/cython").mkdir(parents=True, exist_ok=True)


def stubs_for_editable_install() -> list[tuple[str, list[str]]]:
    """A .pth file that shows type checkers the package, as they cannot follow an import hook.

    To put this folder on `sys.path` instead would hide a user's own `tests` or `data` package.
    """
    link, listing = Path("build/stubs/hybrid-stubs"), Path("build/hybrid-stubs.pth")
    link.parent.mkdir(exist_ok=True)
    link.unlink(missing_ok=True)
    link.symlink_to("../../hybrid")
    listing.write_text(f"{link.parent.resolve()}\n")
    site_packages = os.path.relpath(sysconfig.get_path("purelib"), sysconfig.get_path("data"))
    return [(site_packages, [listing.as_posix()])]


class DistributionWithData(Distribution):
    has_data = Distribution.has_data_files  # The name by which an editable install asks.


setup(
    distclass=DistributionWithData,
    packages=[*find_packages(include=["hybrid*"]), "hybrid._prolog"],
    py_modules=["pytest_hybrid"],
    package_dir={"hybrid": "hybrid", "hybrid._prolog": "prolog"},
    package_data={"": ["py.typed", "*.pyi", "*.html"], "hybrid._prolog": ["**/*.pl"]},
    include_package_data=False,
    data_files=stubs_for_editable_install() if "editable_wheel" in sys.argv else [],
    options={"build_ext": {"parallel": True}},
    ext_modules=cythonize(
        [support, *loops], build_dir="build/cython", shared_utility_qualified_name=SHARED
    ),
)
