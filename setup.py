"""Builds the Cython sources in pyx/ as the package fekernel.core."""

import filecmp
import os
import shutil
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

SOURCE, TARGET = Path("pyx"), Path("fekernel/core")
JOBS = os.cpu_count() or 1
FLAGS = [
    "-O3",
    "-g0",
    # These two let branches become vector selects. Unlike -ffast-math they reorder no arithmetic.
    "-fno-math-errno",
    "-fno-trapping-math",
    # Cython repeats a function's return type, with our attributes in it, on the variable for the result.
    "-Wno-attributes",
    "-Wno-unused-function",
]


def interface_files(root):
    return {path.relative_to(root) for pattern in ("*.pxd", "*.h") for path in root.rglob(pattern)}


def publish_interfaces():
    """Mirror the .pxd and .h files into the package, where our cimports and those of users find them."""
    wanted = interface_files(SOURCE)
    for stale in interface_files(TARGET) - wanted:
        (TARGET / stale).unlink()
    for name in wanted:
        if not (TARGET / name).exists() or not filecmp.cmp(SOURCE / name, TARGET / name, shallow=False):
            (TARGET / name).parent.mkdir(exist_ok=True)
            shutil.copy(SOURCE / name, TARGET / name)


class BuildKernel(build_ext):
    def build_extensions(self):
        self.parallel = self.parallel or JOBS
        if self.compiler.compiler_type != "msvc":
            for extension in self.extensions:
                extension.extra_compile_args += FLAGS + os.environ.get("FEKERNEL_CFLAGS", "").split()
        super().build_extensions()


publish_interfaces()
extensions = [
    Extension(
        ".".join((*TARGET.parts, *path.relative_to(SOURCE).with_suffix("").parts)),
        [str(path)],
        include_dirs=[str(SOURCE / "include")],
        depends=sorted(str(header) for header in SOURCE.glob("include/*.h")),
    )
    for path in sorted(SOURCE.rglob("*.pyx"))
]
setup(
    cmdclass={"build_ext": BuildKernel},
    ext_modules=cythonize(
        extensions,
        include_path=["."],
        build_dir="build/cython",
        compiler_directives={"language_level": 3, "cdivision": True, "auto_pickle": False, "binding": False},
    ),
)
