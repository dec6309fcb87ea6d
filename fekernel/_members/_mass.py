"""The mass matrix of a member, over the dofs of its geometry."""

import math

import numpy as np

from fekernel._base._dofs import is_rotation
from fekernel._base._quadrature import quadrature
from fekernel._base._types import Array
from fekernel._members._member import Member, arms, place
from fekernel.core.geometry import Geometry
from fekernel.elements import ElasticBeam, Element, TaperedBeam, ThinWalledBeam
from fekernel.elements._stations import _Beam
from fekernel.sections import Plates, ThinWalled


def member_mass_matrix(member: Member, geometry: Geometry) -> Array:
    total = member.mass * member.length
    if isinstance(member.element, ThinWalledBeam) and not member.consistent_mass:
        return np.kron(np.eye(2), total / 2 * _slice_inertia(member, member.element.section)).astype(float)
    if not member.consistent_mass:
        return np.diag([0.0 if is_rotation(code) else total / 2 for code in geometry.dofs * 2])
    ends = np.zeros((2, 6, 2, 7))  # the translation and the rotation of each end, from the dofs of each node
    for end, offset in enumerate(arms(member)):
        ends[end, :, end, :6] = np.eye(6)
        ends[end, :3, end, 3:6] = np.cross(np.eye(3), offset).T
    x, weights = quadrature("legendre", 4)
    shapes = np.tensordot(np.c_[1 - x, x], ends[..., geometry.dofs].reshape(2, 6, -1), 1)
    motion, twist = shapes[:, :3], np.array(member.axes[0]) @ shapes[:, 3:]
    element, axes, rolling = member.element, np.array(member.axes), 0.0
    if element.family == "beam":
        a = geometry.evaluate(place(member), np.zeros(geometry.n_dofs), np.zeros(geometry.n_basic))[1]
        cubics = member.length * np.c_[x * (1 - x) ** 2, -(x**2) * (1 - x)]
        motion += axes[1, :, None] * (cubics @ _end_rotations(element, member.length) @ a[1:3])[:, None]
        if element._in_space:
            about_y = _end_rotations(getattr(element, "_about_y", element), member.length)
            motion -= axes[2, :, None] * (cubics @ about_y @ a[3:5])[:, None]
            if geometry.n_basic > 6:
                twist += np.outer(x * (1 - x) * (2 * x - 1), a[5]) + cubics @ a[6:]
            centroid, square = _gyration(element)
            motion += np.cross(axes[0], (centroid - element._centre) @ axes[1:])[:, None] * twist[:, None]
            rolling = square * np.einsum("p,pi,pj->ij", weights, twist, twist)
    return np.asarray(total * (np.einsum("p,pci,pcj->ij", weights, motion, motion) + rolling))


def _slice_inertia(member: Member, section: Plates | ThinWalled) -> Array:
    """Of a unit mass at the centroid, over the dofs of one node. Without it there would be no torsional modes."""
    axes, matrix = np.array(member.axes), np.zeros((7, 7))
    centroid = np.c_[np.eye(3), np.cross(np.eye(3), np.array([0, *section.centroid]) @ axes).T]
    moments = [[section.I + section.Iy, 0, 0], [0, section.Iy, -section.Iyz], [0, -section.Iyz, section.I]]
    matrix[:6, :6] = centroid.T @ centroid
    matrix[3:6, 3:6] += axes.T @ moments @ axes / section.A
    return matrix


def _gyration(beam: Element) -> tuple[Array, float]:
    """The centroid of a space beam, and the square of its polar radius about that; none if its torque is released."""
    if isinstance(beam, _Beam):
        k = beam._rigidities[:, :3, :3].mean(axis=0) / beam._rigidities[:, 0, 0].mean()
        centroid = np.array([-k[0, 1], k[0, 2]])
        return centroid, float(k[1, 1] + k[2, 2] - centroid @ centroid)
    if isinstance(beam, TaperedBeam):
        x = np.linspace(0, 1, 21)
        (A, I), Iy = 1 / beam._flexibilities(x), 1 / beam._about_y._flexibilities(x)[1]
        return np.zeros(2), float((I + Iy).sum() / A.sum())
    return np.zeros(2), (beam.I + (beam.Iy or 0)) / beam.A if isinstance(beam, ElasticBeam) and beam.J else 0.0


def _end_rotations(beam: Element, length: float) -> Array:
    """How far the ends of a prismatic beam turn with its nodes, through its releases and connections."""
    EI = beam.E * beam.I if isinstance(beam, ElasticBeam) else 0
    fixity = np.array([1 / (1 + EI / (length * k)) if k else 0 for k in getattr(beam, "_connections", (math.inf,) * 2)])
    return np.asarray(
        np.linalg.solve(np.diag(fixity) + (1 - fixity)[:, None] * [[4, 2], [2, 4]], np.diag(fixity)), float
    )
