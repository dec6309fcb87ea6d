"""The usual mass matrices in local axes, for a unit mass per length, over the seven dofs of each end."""

import numpy as np

from fekernel._base._dofs import DOFS
from fekernel._base._quadrature import quadrature
from fekernel._base._types import Array
from fekernel.elements._traits import Traits

# The row that picks each dof, by end.
UX, UY, UZ, RX, RY, RZ, WARP = np.eye(2 * len(DOFS)).reshape(2, len(DOFS), -1).swapaxes(0, 1)
X, WEIGHTS = quadrature("legendre", 4)


def lumped_mass(length: float) -> Array:
    return np.diag([length / 2, length / 2, length / 2, 0, 0, 0, 0] * 2)


def consistent_mass(
    length: float, beam: Traits | None, centroid: Array | None = None, polar_radius_squared: float = 0.0
) -> Array:
    """A bar, which has no `beam`, stays straight."""
    linear = np.c_[1 - X, X]
    u, v, w, twist = (linear @ dof for dof in (UX, UY, UZ, RX))  # a row for each integration point
    if beam:
        cubics = length * np.c_[X * (1 - X) ** 2, -(X**2) * (1 - X)]
        v += cubics @ _end_rotations(beam, 0, length) @ (RZ - (UY[1] - UY[0]) / length)
        w -= cubics @ _end_rotations(beam, 1, length) @ (RY + (UZ[1] - UZ[0]) / length)
        if beam.warps:
            twist += np.outer(X * (1 - X) * (2 * X - 1), RX[1] - RX[0]) + cubics @ WARP
    if centroid is not None:
        v -= centroid[1] * twist
        w += centroid[0] * twist
    inertia = sum((WEIGHTS * shape.T) @ shape for shape in (u, v, w))
    return np.asarray(length * (inertia + polar_radius_squared * (WEIGHTS * twist.T) @ twist))


def _end_rotations(beam: Traits, plane: int, length: float) -> Array:
    """How far the ends of a prismatic beam rotate with its nodes, through its releases and connections."""
    EI = beam.EI[plane] if plane < len(beam.EI) else 0.0
    fixity = np.array([1 / (1 + EI / (length * k)) if k else 0.0 for k in beam._connections(plane)])
    stiffness = np.diag(fixity) + (1 - fixity)[:, None] * [[4, 2], [2, 4]]
    return np.asarray(np.linalg.solve(stiffness, np.diag(fixity)), float)
