"""Installs the last commit in clean environments outside the checkout: python install.py PYTHON:COMPILER:WAY ...

WAY is `wheel`, which pip builds from the sdist, or `git`. With `-plain` after it, the build is told that it has neither
OpenMP nor target_clones. In each environment the example extension is then built and run.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
TRIAL = """
import pathlib, fekernel as fk, fekernel_example as example
assert "site-packages" in fk.__file__ and pathlib.Path(fk.get_include(), "fekernel.h").exists()
for law in fk.materials.MenegottoPinto(29000, 50, 0), example.BoucWen(29000, 50, n=2), example.Slider(29000, 50):
    fk.testing.check(law)
    column = fk.elements.ForceBeam(fk.sections.rectangle(law, d=10, b=4, layers=400))
    building = fk.moment_frame([100], [200] * 8, column, fk.elements.ElasticBeam(29000, 1e3, 1e6), geometry="linear")
    roof = building.floors[1][0]
    push = fk.SolStrat(fk.DisplacementControl(roof, "ux", step=1, to=15))
    shear = fk.static(fk.State(building.model), fk.Loading().nodal(roof, fx=1), push).load_factor[-1]
    assert abs(shear / (9 * 2 * 5000 / 100) - 1) < 0.005, shear
"""


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    if done.returncode:
        sys.exit(f"{command} failed:\n{done.stdout[-3000:]}{done.stderr[-3000:]}")


def check(python, compiler, way, sdist, folder):
    environment = os.environ | {"CC": compiler, "LDSHARED": f"{compiler} -shared", "PIP_DISABLE_PIP_VERSION_CHECK": "1"}
    if way.endswith("-plain"):
        flags = f"{environment.get('FEKERNEL_CFLAGS', '')} -DFK_NO_DISPATCH"
        environment |= {"FEKERNEL_OPENMP": "0", "FEKERNEL_CFLAGS": flags}
    run(python, "-m", "venv", folder / "venv")
    options, python = {"cwd": folder, "env": environment}, folder / "venv/bin/python"
    source = f"git+{ROOT.as_uri()}" if way.startswith("git") else sdist
    if way.startswith("wheel"):
        run(python, "-m", "pip", "wheel", "--no-cache-dir", "--no-deps", source, **options)
        (source,) = folder.glob("*.whl")
    run(python, "-m", "pip", "install", source, "Cython", "setuptools>=77", **options)
    example = shutil.copytree(ROOT / "examples/extension", folder / "extension")
    run(python, "-m", "pip", "install", "--no-build-isolation", example, **options)
    run(python, "-c", TRIAL, **options)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        run("git", "clone", ROOT, clone := Path(scratch, "clone"))
        run(sys.executable, "-m", "build", "--sdist", "--no-isolation", "--outdir", scratch, clone)
        for case in sys.argv[1:]:
            with tempfile.TemporaryDirectory() as folder:
                check(*case.split(":"), next(Path(scratch).glob("*.tar.gz")), Path(folder))
            print(case, "works", flush=True)
