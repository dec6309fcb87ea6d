"""Building extensions against the package that is being tested."""

import os
import subprocess
import sys
from pathlib import Path

import fekernel as fk

ROOT = Path(__file__).parents[2]


def python(folder, *arguments, check=True, **variables):
    paths = os.pathsep.join([str(folder), str(Path(fk.__file__).parents[1])])
    environment = os.environ | {"PYTHONPATH": paths} | variables
    done = subprocess.run([sys.executable, *arguments], cwd=folder, env=environment, capture_output=True, text=True)
    assert not (check and done.returncode), done.stdout + done.stderr
    return done
