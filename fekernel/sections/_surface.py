"""The plastic surface of a fibre section, in N, Mz and My."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fekernel._base._checks import instance, integer, numbers, shape_of
from fekernel._base._types import Array, Indices
from fekernel.errors import ModelError
from fekernel.sections._fibre import Fibre


class Surface(NamedTuple):
    """A convex polyhedron in N, Mz and My, as `plastic_surface` returns it.

    Attributes:
        points: A row (N, Mz, My) for each corner.
        triangles: A row for each face, with the indices of its three corners in `points`.
    """

    points: Array
    triangles: Indices

    def demand(self, forces: ArrayLike) -> Array:
        """How many times these forces are the force on the surface in their direction. Below 1 they lie inside it.

        The section must have some strength in tension.

        Args:
            forces: (N, Mz, My), or several such rows, each of which then gets a value.
        """
        shape = shape_of(forces)
        given = numbers("demand: forces", forces, (*shape[:-1], 3))
        facets = facets_through(self.points)
        if not np.isfinite(facets).all():
            raise ModelError("demand: the section has no strength in tension, so some directions have no capacity")
        return np.asarray((given @ facets.T).max(axis=-1))


def sphere(n: int) -> Array:
    """Points on the unit sphere, with 2 n around each parallel, symmetric about the three planes of the axes."""
    latitude, longitude = np.meshgrid(np.linspace(0, np.pi, n + 1), np.pi * np.arange(2 * n) / n)
    points = np.cos(latitude), np.sin(latitude) * np.cos(longitude), np.sin(latitude) * np.sin(longitude)
    return np.unique(np.round(np.reshape(points, (3, -1)).T, 15) + 0.0, axis=0)


def facets_through(points: Array) -> Array:
    """A row f for each plane  f . s = 1  of their hull; infinite for one that the origin does not lie behind."""
    from scipy.spatial import ConvexHull

    scale = abs(points).max(axis=0)
    planes = ConvexHull(points / scale).equations
    planes = planes[np.unique(np.round(planes, 9) + 0.0, axis=0, return_index=True)[1]]
    return np.where(planes[:, 3:] < -1e-9, planes[:, :3] / np.maximum(-planes[:, 3:], 1e-9) / scale, np.inf)


def fibre_capacities(item: str, section: Fibre) -> Array:
    """A row for each fibre: its force at yield in tension, and the size of that in compression."""
    instance(Fibre)(f"{item}: the section", section)
    strengths = {material: material._traits.strength for material in set(section.materials)}
    for material, known in strengths.items():
        if known is None:
            raise ModelError(f"{item}: {material!r} has no strength")
    return np.asarray(np.array([strengths[material] for material in section.materials], float) * section.area[:, None])


def plastic_surface(section: Fibre, n: int = 24) -> Surface:
    """The surface of the forces N, Mz and My at which every fibre is at its strength.

    The corners lie on the section's exact surface, so the faces lie just inside it.

    Args:
        section: A fibre section whose materials all have a strength, and whose fibres do not lie on one line.
        n: The fineness, from 4 to 500. The neutral axis takes 2 n directions, each at n + 1 depths, which are equally
            spaced in axial force.
    """
    from scipy.spatial import ConvexHull, QhullError

    capacities, n = fibre_capacities("plastic_surface", section), integer(4, 500)("plastic_surface: n", n)
    levers = np.c_[np.ones(section.y.size), -section.y, section.z]
    places = (levers[:, 1:] - levers[:, 1:].mean(axis=0)) / np.maximum(np.ptp(levers[:, 1:], axis=0), 1e-300)
    crushed, swings = -capacities[:, 1] @ levers, capacities.sum(axis=1)[:, None] * levers
    points = []
    for angle in np.pi * np.arange(2 * n) / n:
        # From full compression, one level of fibres after another goes over to tension.
        _, level = np.unique(np.round(places @ [np.cos(angle), np.sin(angle)], 12), return_inverse=True)
        path = crushed + np.cumsum([np.append(0, np.bincount(level, column)) for column in swings.T], axis=1).T
        forces = np.linspace(path[0, 0], path[-1, 0], n + 1)
        points.append([np.interp(forces, path[:, 0], column) for column in path.T])
    found = np.hstack(points).T
    try:
        hull = ConvexHull(found / np.maximum(abs(found).max(axis=0), 1e-300))
    except QhullError:
        raise ModelError(f"plastic_surface: the fibres of {section!r} lie on one line") from None
    return Surface(found[hull.vertices], np.searchsorted(hull.vertices, hull.simplices).astype(np.intp))
