"""What pyproject.toml cannot say: the compiled loops, and prolog/ shipped inside the package."""

import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, find_packages, setup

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

# Mapping a folder makes an editable install an import hook, which type checkers cannot follow.
mapped = {} if "editable_wheel" in sys.argv else {"hybrid._prolog": "prolog"}

setup(
    packages=[*find_packages(include=["hybrid*"]), *mapped],
    py_modules=["pytest_hybrid"],
    package_dir={"": ".", **mapped},
    package_data={"": ["py.typed", "*.pyi", "*.html"], "hybrid._prolog": ["**/*.pl"]},
    include_package_data=False,
    options={"build_ext": {"parallel": True}},
    ext_modules=cythonize(
        [support, *loops], build_dir="build/cython", shared_utility_qualified_name=SHARED
    ),
)
