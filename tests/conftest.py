import os
import sys

import pytest
from hypothesis import HealthCheck, settings

os.environ["MPLBACKEND"] = "Agg"

# Every run draws the same examples. FEKERNEL_EXAMPLES=20 draws twenty times as many.
settings.register_profile(
    "fekernel",
    max_examples=20 * int(os.environ.get("FEKERNEL_EXAMPLES") or 1),
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("fekernel")


@pytest.fixture(autouse=True)
def _closing_figures():
    yield
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        pyplot.close("all")
