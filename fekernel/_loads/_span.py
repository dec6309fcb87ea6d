"""Loads along a member as the kernel holds them, and the statics of the simple span that carries them."""

import numpy as np

from fekernel._base._types import Array
from fekernel.core.member import simple_span
from fekernel.core.section import Resultant

# The columns of the kernel's SpanLoad, by the names that they have in saved files.
COLUMNS = (
    "start", "end", "fx_start", "fy_start", "fz_start", "fx_end", "fy_end", "fz_end", "mx", "my", "mz", "strain",
    "curvature_z", "curvature_y", "arm_y", "arm_z",
)  # fmt: skip
AT_START = COLUMNS.index("fx_start")
AT_END = COLUMNS.index("fx_end")
COUPLE = COLUMNS.index("mx")
STRAIN = COLUMNS.index("strain")
CURVATURE = COLUMNS.index("curvature_z")
ARM = COLUMNS.index("arm_y")
NO_LOADS = np.empty((0, len(COLUMNS)))


def first_order_forces(length: float, loads: Array, q: Array, at: Array) -> Array:
    """The section forces at fractions of the length: a row for each Resultant, beginning with N, Mz and Vy."""
    basic = np.append(q, np.zeros(6))[:6]
    return np.asarray((simple_span(length, loads, at) + force_interpolation(length, at) @ basic).T)


def force_interpolation(length: float, at: Array) -> Array:
    """For each point, the matrix b that gives the six section forces from the six basic forces."""
    b = np.zeros((at.size, 6, 6))
    b[:, Resultant.N, 0] = b[:, Resultant.T, 5] = 1
    b[:, Resultant.Mz, 1:3] = b[:, Resultant.My, 3:5] = np.c_[at - 1, at]
    b[:, Resultant.Vy, 1:3] = b[:, Resultant.Vz, 3:5] = 1 / length
    return b
