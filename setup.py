"""Builds the Cython sources in pyx/ as the package fekernel.core."""

import filecmp
import os
import re
import shutil
import sys
import tempfile
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import CompileError, LinkError

SOURCE, TARGET = Path("pyx"), Path("fekernel/core")
JOBS = os.cpu_count() or 1
FLAGS = [
    "-O3",
    "-g0",
    # These two let branches become vector selects. Unlike -ffast-math they reorder no arithmetic.
    "-fno-math-errno",
    "-fno-trapping-math",
    # Python asks that integers wrap round, which costs every index a conversion. None of ours overflows.
    "-fno-wrapv",
    "-fstrict-overflow",
    "-fno-plt",  # short copies call the C library, and need not do so by way of a jump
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


def write_if_changed(path, text):
    if not path.exists() or path.read_text() != text:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)


def modules():
    """The source files of each module, by its path in the package. A folder within materials/ is one module."""
    found = {}
    for path in sorted(SOURCE.rglob("*.pyx")):
        name = path.parent if path.parent.parent == SOURCE / "materials" else path.with_suffix("")
        found.setdefault(name.relative_to(SOURCE), []).append(path)
    return found


def main_source(name, files):
    """Each module costs a fixed time to compile, so the laws of a folder are included in one."""
    if not (SOURCE / name).is_dir():
        return files[0]
    group = Path("build/groups", name).with_suffix(".pyx")
    write_if_changed(group, "".join(f'include "{file.as_posix()}"\n' for file in files))
    return group


PYTHON_TYPES = {"double": "float", "bint": "bool", "int": "int", "Py_ssize_t": "int", "Material": "Material"}


def stub_of_laws(files):
    """Python sees nothing of a law but its constructor, so the stub follows from its __cinit__."""
    lines = ["# Written by setup.py.", "from fekernel.core.material import Material"]
    for file in files:
        for name, body in re.findall(r"^cdef class (\w+)\(\w+\):((?:\n(?: .*)?)*)", file.read_text(), re.MULTILINE):
            parameters = ["self"]
            if signature := re.search(r"def __cinit__\(\s*self,?(.*?)\):", body, re.DOTALL):
                for parameter in filter(str.strip, signature[1].replace(" not None", "").split(",")):
                    declaration, _, default = parameter.partition("=")
                    *c_type, argument = declaration.split()
                    annotated = f"{argument}: {PYTHON_TYPES.get(' '.join(c_type), 'object')}"
                    parameters.append(f"{annotated} = ..." if default else annotated)
            lines += ["", f"class {name}(Material):", f"    def __init__({', '.join(parameters)}) -> None: ..."]
    return "\n".join(lines) + "\n"


def publish_stubs_of_laws():
    laws = {name: files for name, files in modules().items() if name.parts[0] == "materials"}
    stubs = {(TARGET / name).with_suffix(".pyi"): stub_of_laws(files) for name, files in laws.items()}
    for stale in set(TARGET.glob("materials/*.pyi")) - set(stubs):
        stale.unlink()
    for path, text in stubs.items():
        write_if_changed(path, text)


THREADED = {"fekernel.core.solve.assembly", "fekernel.core.solve.threads"}


class BuildKernel(build_ext):
    def finds_openmp(self):
        """Whether a small program builds with it. FEKERNEL_OPENMP=0 says not to try."""
        if os.environ.get("FEKERNEL_OPENMP") == "0":
            return False
        with tempfile.TemporaryDirectory() as folder:
            source = Path(folder, "probe.c")
            source.write_text("#include <omp.h>\nint main(void) { return !omp_get_max_threads(); }\n")
            try:
                objects = self.compiler.compile([str(source)], folder, extra_postargs=["-fopenmp"])
                self.compiler.link_executable(objects, "probe", folder, extra_postargs=["-fopenmp"])
            except (CompileError, LinkError):
                print("There is no OpenMP here, so each analysis will use one thread.")
                return False
        return True

    def build_extensions(self):
        self.parallel = self.parallel or JOBS
        if self.compiler.compiler_type != "msvc":
            openmp = ["-fopenmp"] if self.finds_openmp() else []
            for extension in self.extensions:
                if extension.name in THREADED:
                    extension.extra_compile_args += openmp
                    extension.extra_link_args += openmp
                extension.extra_compile_args += FLAGS + os.environ.get("FEKERNEL_CFLAGS", "").split()
        super().build_extensions()


publish_interfaces()
publish_stubs_of_laws()
extensions = [
    Extension(
        ".".join((*TARGET.parts, *name.parts)),
        [str(main_source(name, files))],
        include_dirs=[str(SOURCE / "include")],
        depends=sorted(
            str(header) for header in SOURCE.glob("include/*.h" if name.stem == "capi" else "include/*_*.h")
        ),
    )
    for name, files in modules().items()
]
setup(
    cmdclass={"build_ext": BuildKernel},
    ext_modules=cythonize(
        extensions,
        include_path=["."],
        nthreads=JOBS if sys.platform == "linux" and sys.version_info < (3, 14) else 0,  # where workers are forked
        build_dir="build/cython",
        compiler_directives={"language_level": 3, "cdivision": True, "auto_pickle": False, "binding": False},
    ),
)
