"""Menegotto and Pinto's law, compiled outside the package as the manual says, beside the built-in one."""

import re
import subprocess
import sys
import tempfile
import time
from importlib import import_module
from pathlib import Path
from statistics import median
from unittest.mock import patch

ROOT = Path(__file__).parents[1]
sys.path.append(str(ROOT / "examples"))


def seconds(demo, record):
    state = demo.stand(*demo.frame())
    began = time.perf_counter()
    demo.shake(state, record)
    return time.perf_counter() - began


with tempfile.TemporaryDirectory() as folder:
    setup = re.search(r"`setup.py`:\n\n```py\n(.*?)```", (ROOT / "docs/extending.md").read_text(), re.DOTALL)[1]
    Path(folder, "setup.py").write_text(setup)
    law = (ROOT / "pyx/materials/menegotto_pinto.pyx").read_text()
    Path(folder, "soft_law.pyx").write_text(f"# cython: cdivision=True\n{law}")
    subprocess.run([sys.executable, "setup.py", "build_ext", "--inplace"], cwd=folder, check=True, capture_output=True)
    sys.path.append(folder)
    demo, outside, ratios = import_module("earthquake"), import_module("soft_law"), []
    for _ in range(5):
        inside = seconds(demo, demo.el_centro())
        with patch(
            "fekernel.core.materials.menegotto_pinto.MenegottoPinto", side_effect=outside.MenegottoPinto
        ) as made:
            ratios.append(seconds(demo, demo.el_centro()) / inside)
        made.assert_called()
print(f"With the law from outside, the demo takes {median(ratios):.2f} of the time.")
