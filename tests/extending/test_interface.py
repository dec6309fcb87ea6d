"""The promises to outside code."""

import hashlib
import re
import shutil
from pathlib import Path

import pytest
from extending.building import ROOT, python

import fekernel as fk
from fekernel.core import abi

INTERFACES = "owner", "formulation", "material", "section", "element", "geometry", "member", "vector"
# A digest of the declarations in those. When it changes, so must the name of the class in abi.pxd.
LAYOUTS = {1: "6d1d5f505dd1"}
TABLE = ["new_material", "get_sizes", "get_virgin", "update_material", "update_section", "update_element"]


def write_the_manuals_files(folder):
    blocks = re.findall(
        r"`([\w.]+)`:\n\n```(?:cython|py)\n(.*?)```", (ROOT / "docs/extending.md").read_text(), re.DOTALL
    )
    for name, code in blocks:
        (folder / name).write_text(code)
    assert len(blocks) == 3


def test_the_manual_leads_from_an_empty_folder_to_a_pushover(tmp_path):
    write_the_manuals_files(tmp_path)
    python(tmp_path, "setup.py", "build_ext", "--inplace")
    assert float(python(tmp_path, "push.py").stdout) == pytest.approx(50 * 4 * 10**2 / 4 / 100, rel=1e-3)


def test_an_extension_for_another_binary_interface_is_told_to_rebuild(tmp_path):
    """Its Material has a method before `update`, so without the check it would call through the wrong pointer."""
    write_the_manuals_files(tmp_path)
    core = tmp_path / "other/fekernel/core"
    core.mkdir(parents=True)
    for folder in core, core.parent:
        (folder / "__init__.py").touch()
    for path in Path(fk.get_include()).parent.glob("*.pxd"):
        text = path.read_text().replace(f"Version{abi.VERSION}", "Version0")
        extra = "cdef class Material(Formulation):\n"
        (core / path.name).write_text(text.replace(extra, f"{extra}    cdef int gained(self) noexcept nogil\n"))
    setup = tmp_path / "setup.py"
    setup.write_text(setup.read_text().replace("cythonize([law]", "cythonize([law], include_path=['other']"))
    python(tmp_path, "setup.py", "build_ext", "--inplace")
    done = python(tmp_path, "push.py", check=False)
    assert done.returncode == 1
    assert re.search("ImportError: .* version 0 .* rebuild the extension", done.stderr)


def test_a_c_extension_that_is_newer_than_the_table_is_told_so(tmp_path):
    shutil.copy(ROOT / "examples/extension/fekernel_example/plain.c", tmp_path)
    (tmp_path / "setup.py").write_text(
        "import fekernel, setuptools\nsetuptools.setup(ext_modules=[setuptools.Extension('plain', ['plain.c'], "
        "[fekernel.get_include()], [('FEKERNEL_API_VERSION', '99')])])"
    )
    python(tmp_path, "setup.py", "build_ext", "--inplace")
    assert re.search(
        "ImportError: .* version 99 .* rebuild", python(tmp_path, "-c", "import plain", check=False).stderr
    )


def test_the_version_changes_with_the_layout():
    text = "".join((ROOT / f"pyx/{name}.pxd").read_text() for name in INTERFACES if name != "vector")
    declarations = "".join(re.sub(r'#.*|""".*?"""', "", text).split())
    assert hashlib.sha256(declarations.encode()).hexdigest()[:12] == LAYOUTS[abi.VERSION]


def test_the_c_table_only_grows_at_its_end():
    table = re.search(r"int version;(.*)} fk_api;", Path(fk.get_include(), "fekernel.h").read_text(), re.DOTALL)[1]
    assert re.findall(r"\(\*(\w+)\)", table)[: len(TABLE)] == TABLE
