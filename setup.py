"""What pyproject.toml cannot say: the compiled loops, and prolog/ shipped inside the package."""

from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, find_packages, setup

setup(
    packages=[*find_packages(include=["hybrid*"]), "hybrid._prolog"],
    package_dir={"hybrid": "hybrid", "hybrid._prolog": "prolog"},
    package_data={"": ["py.typed", "*.pyi", "*.html"], "hybrid._prolog": ["**/*.pl"]},
    include_package_data=False,
    options={"build_ext": {"parallel": True}},
    ext_modules=cythonize(
        [
            Extension(
                f"hybrid._native.{source.stem}",
                [source.as_posix()],
                extra_compile_args=["-O3", "-g0"],
            )
            for source in sorted(Path("hybrid/_native").glob("*.pyx"))
        ],
        build_dir="build/cython",
    ),
)
