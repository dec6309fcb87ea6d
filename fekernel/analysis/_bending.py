"""The shape of a member between its nodes, in a small motion that puts no load along it."""

import math

import numpy as np

from fekernel._base._types import Array
from fekernel._members._member import Member, arms
from fekernel.elements import Traits

TAUT = 30  # L sqrt(N/EI) in tension, beyond which the shape is all but straight


def translations(member: Member, ends: Array, at: Array, N: float) -> Array:
    """A row for each fraction `at`, from the translation and the rotation of each node, in global axes.

    If nothing moves and the member is at a buckling load of its own, it is that shape.
    """
    travel, turns, axes = ends[:, :3] + np.cross(ends[:, 3:], arms(member)), ends[:, 3:], np.array(member.axes)
    motion = np.asarray(travel[0] + np.outer(at, travel[1] - travel[0]))
    if not member.element._topology.bends:
        return motion
    for plane in range(2 if member.element.in_space else 1):
        across, normal = (-axes[2], axes[1]) if plane else (axes[1], axes[2])
        rises = member.length * turns @ normal - (travel[1] - travel[0]) @ across
        bow = _deflection(*_bending(member.element._traits, plane, member.length, N), rises, at, not motion.any())
        motion += np.outer(bow, across)
    return motion


def _bending(beam: Traits, plane: int, length: float, N: float) -> tuple[list[float], float]:
    """The flexibility of each connection over L/EI, and -N L^2/EI if that counts."""
    EI = beam.EI[plane] if plane < len(beam.EI) else 1.0
    load = -N * length**2 / EI if beam.stability == "exact" else 0.0
    flexibilities = [EI / (length * k) if k else math.inf for k in beam._connections(plane)]
    return flexibilities, max(load, -(TAUT**2))


def _deflection(flexibilities: list[float], load: float, rises: Array, at: Array, is_still: bool) -> Array:
    """Solves w'''' + load w'' = 0 from 0 to 1, with w zero at the ends, whose nodes have the slopes `rises`."""

    def basis(x: Array) -> Array:
        """Two bows from the chord, with their first and second derivatives."""
        if abs(load) < 1e-3:
            rows = np.array([[x**2, x**3], [2 * x, 3 * x**2], [2 + 0 * x, 6 * x]])
            at_0, at_1 = np.zeros(2), np.ones(2)
        elif load > 0:
            c, s = np.cos(k * x), np.sin(k * x)
            rows = np.array([[c, s], [-k * s, k * c], [-load * c, -load * s]])
            at_0, at_1 = np.array([1, 0]), np.array([np.cos(k), np.sin(k)])
        else:
            up, down = np.exp(k * (x - 1)), np.exp(-k * x)
            rows = np.array([[up, down], [k * up, -k * down], [-load * up, -load * down]])
            at_0, at_1 = np.array([np.exp(-k), 1]), np.array([1, np.exp(-k)])
        rows[0] -= at_0[:, None] + np.outer(at_1 - at_0, x)
        rows[1] -= (at_1 - at_0)[:, None]
        return rows

    k = math.sqrt(abs(load))
    _, slopes, curvatures = basis(np.array([0.0, 1.0]))
    fixity = 1 / (1 + np.array(flexibilities))
    conditions = (fixity * slopes + [-1, 1] * (1 - fixity) * curvatures).T
    _, sizes, directions = np.linalg.svd(conditions)
    if is_still and not rises.any() and load > 1 and sizes[1] < 1e-5 * load:
        shape = directions[1] @ basis(np.r_[at, np.linspace(0, 1, 101)])[0]
        return np.asarray(shape[: at.size] / shape[abs(shape).argmax()])
    return np.asarray(np.linalg.lstsq(conditions, fixity * rises, 1e-9)[0] @ basis(at)[0])
