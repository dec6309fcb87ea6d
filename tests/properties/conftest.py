"""Every run draws the same examples. FEKERNEL_EXAMPLES=20 draws twenty times as many."""

import os

from hypothesis import HealthCheck, settings

settings.register_profile(
    "fekernel",
    max_examples=20 * int(os.environ.get("FEKERNEL_EXAMPLES") or 1),
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("fekernel")
