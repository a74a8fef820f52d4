"""Compile every module that imports cython.

CHECKED=1 turns the bounds checks and the kernels' assertions on. FLAVOUR names the folder under
build/ that holds the objects.
An -O flag in CFLAGS replaces the default: CFLAGS=-O0 builds sooner, and runs slower.
"""

import os
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

CHECKED = os.environ.get("CHECKED") == "1"
BUILD = Path("build", os.environ.get("FLAVOUR", "checked" if CHECKED else "release"))
RUNTIME = "planum._cython"  # one copy of the memoryview code, not one for each kernel
GIVEN_LEVEL = [flag for flag in os.environ.get("CFLAGS", "").split() if flag.startswith("-O")]
LEVEL = GIVEN_LEVEL or ["-O1" if CHECKED else "-O2"]
# Exact geometric predicates need every product rounded, so no fused multiply-add.
# No kernel reads errno, and a square root that might set it is a call.
# An assertion that is compiled out leaves its variables unused.
GCC_FLAGS = ["-g0", *LEVEL, "-ffp-contract=off", "-fno-math-errno", "-Wno-unused-variable"]
FLAGS = [] if sys.platform == "win32" else GCC_FLAGS
MACROS = [] if CHECKED else [("CYTHON_WITHOUT_ASSERTIONS", None)]


class IncrementalBuild(build_ext):
    """Builds on all cores, and lets an editable install and later rebuilds share their output."""

    def finalize_options(self) -> None:
        super().finalize_options()
        self.parallel = self.parallel or os.cpu_count()
        if self.inplace:
            self.build_lib = str(BUILD / "objects")

    def run(self) -> None:
        # Not in setup(), or making an sdist would translate every kernel and pack the C files.
        translated = {module.name: module for module in translate(kernels())}
        for extension in self.extensions:
            extension.sources = translated[extension.name].sources
            extension.depends = translated[extension.name].depends
        super().run()


def kernels() -> list[Extension]:
    sources = {
        ".".join(path.with_suffix("").parts[1:]): path.as_posix()
        for path in sorted(Path("src").rglob("*.py"))
        if "\nimport cython\n" in path.read_text(encoding="utf-8")
    }
    sources[RUNTIME] = "src/planum/_cython.c"
    return [
        Extension(name, [path], extra_compile_args=FLAGS, define_macros=MACROS)
        for name, path in sources.items()
    ]


def translate(extensions: list[Extension]) -> list[Extension]:
    return cythonize(
        extensions,
        build_dir=str(BUILD),
        include_path=["src"],
        nthreads=os.cpu_count() if sys.platform == "linux" else 0,
        shared_utility_qualified_name=RUNTIME,
        compiler_directives={
            "language_level": 3,
            "boundscheck": CHECKED,
            "initializedcheck": CHECKED,
            "wraparound": False,
            "cdivision": True,
            "auto_pickle": False,
            "show_performance_hints": False,  # the checked build would get one for each index
        },
    )


if __name__ == "__main__":
    setup(
        cmdclass={"build_ext": IncrementalBuild},
        options={"build": {"build_base": str(BUILD)}},
        ext_modules=kernels(),
    )
