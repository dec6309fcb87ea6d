import os

from Cython.Build import cythonize
from setuptools import Extension, setup

import fekernel

OPTIONS = {
    "include_dirs": [fekernel.get_include()],
    "extra_compile_args": []
    if os.name == "nt"
    else ["-O3", "-fno-math-errno", "-fno-trapping-math", "-Wno-attributes"],
}

setup(
    ext_modules=[
        *cythonize([Extension("*", ["fekernel_example/*.pyx"], **OPTIONS)], build_dir="build"),
        Extension("fekernel_example.plain", ["fekernel_example/plain.c"], **OPTIONS),
    ]
)
