"""Checks that an extension built for a release works with this checkout: python compatibility.py COMMIT

It takes the example extension, its tests and the .pxd and .h files from that commit. The extension is compiled against
those files alone, so the old kernel is not built. The old tests then run that binary with today's package.
"""

import shutil
import subprocess
import sys
import tempfile
from functools import partial
from importlib import import_module
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PACKAGE = """from pathlib import Path


def get_include():
    return str(Path(__file__).parent / "core" / "include")
"""


def export(commit, folder):
    parts = ["pyx", "examples/extension", "tests", "pyproject.toml"]
    archive = subprocess.run(["git", "archive", commit, *parts], cwd=ROOT, stdout=subprocess.PIPE, check=True)
    subprocess.run(["tar", "-xf", "-"], cwd=folder, input=archive.stdout, check=True)


def write_interfaces(kernel, site):
    """All of the package that a build reads."""
    core = site / "fekernel/core"
    shutil.copytree(kernel, core, ignore=shutil.ignore_patterns("*.pyx"))
    for folder in {path.parent for path in core.rglob("*.pxd")}:
        (folder / "__init__.py").touch()
    (site / "fekernel/__init__.py").write_text(PACKAGE)


def check(commit, folder):
    export(commit, folder)
    write_interfaces(folder / "pyx", folder / "interfaces")
    sys.path[:0] = [str(ROOT), str(folder / "tests")]
    building = import_module("extending.building")
    building.python = partial(building.python, PYTHONPATH=str(folder / "interfaces"))  # for the build only
    return pytest.main(["-q", "-p", "no:cacheprovider", str(folder / "tests/extending/test_example.py")])


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(check(sys.argv[1], Path(scratch)))
