"""St Venant torsion of a section whose shear modulus varies."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from fekernel._base._checks import between, numbers, positive, shape_of
from fekernel.core.sections.yielding_torsion import layered_modulus
from fekernel.errors import ModelError


def yielded_plate_modulus(alpha: float, G: float, G_yielded: float) -> float:
    """The shear modulus in torsion of a thin plate that has yielded through a part of its thickness.

    It is the closed form of Booker and Kitipornchai, as Salter gives it, and what `G_yielded` of `Plates` uses.

    Args:
        alpha: The share of the thickness that has yielded, from 0 to 1.
        G: The shear modulus of the part that is elastic.
        G_yielded: That of the part that has yielded.
    """
    item = "yielded_plate_modulus"
    return layered_modulus(
        between(0, 1)(f"{item}: alpha", alpha), positive(f"{item}: G", G), positive(f"{item}: G_yielded", G_yielded)
    )


def torsional_rigidity(moduli: ArrayLike, dy: float, dz: float) -> float:
    """GJ of a section without holes, drawn as a grid of cells with a shear modulus for each.

    It solves for Prandtl's stress function with bilinear elements, so it converges from below, as their size squared.
    The section must be at least two cells thick.

    Args:
        moduli: A table of at most 4 million cells, whose first index runs along y and second along z. A cell outside
            the section has 0. For a hole, give its cells a tiny modulus, such as 1e-9 of the others.
        dy, dz: The size of a cell along y and along z.
    """
    from scipy.ndimage import label

    item, shape = "torsional_rigidity", shape_of(moduli)
    dy, dz = positive(f"{item}: dy", dy), positive(f"{item}: dz", dz)
    if len(shape) != 2 or np.prod(shape) > 4e6:
        raise ModelError(f"{item}: moduli must be a table of at most 4 million cells, not of shape {shape}")
    G = np.pad(numbers(f"{item}: moduli", moduli, shape), 1)
    if G.min() < 0:
        raise ModelError(f"{item}: moduli must not be negative")
    if label(G == 0, np.ones((3, 3)))[1] > 1:
        raise ModelError(f"{item}: the section has a hole; give its cells a tiny modulus, such as 1e-9 of the others")
    solid = G > 0
    inside = solid[:-1, :-1] & solid[:-1, 1:] & solid[1:, :-1] & solid[1:, 1:]  # the corners off the boundary
    if not inside.any():
        raise ModelError(f"{item}: the section must be at least two cells thick")
    equation = np.where(inside, np.cumsum(inside).reshape(inside.shape) - 1, -1)
    i, j = np.nonzero(solid)
    corners = np.array([equation[i + a, j + b] for a in (-1, 0) for b in (-1, 0)]).T
    slope, value = np.array([[1, -1], [-1, 1]]), np.array([[2, 1], [1, 2]]) / 6
    cell = dz / dy * np.kron(slope, value) + dy / dz * np.kron(value, slope)
    rows, columns, terms = np.broadcast_arrays(corners[:, :, None], corners[:, None, :], cell / G[i, j, None, None])
    kept = (rows >= 0) & (columns >= 0)
    K = sparse.csc_array((terms[kept], (rows[kept], columns[kept])))
    load = np.full(K.shape[0], 2 * dy * dz)
    return float(load @ sparse.linalg.spsolve(K, load))
