"""Forces and deflections along a member.

Forces follow from the end forces and the loads. The deflection d from the chord solves
d'' - (N/EI) d = curvature, by the Green's function of that equation; N counts there only in an exact beam-column.
Under a second-order geometry the moment then gains N d.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import asdict, dataclass

import numpy as np

from fekernel._base._quadrature import quadrature
from fekernel._base._tables import Columns, Tabular, flat
from fekernel._base._types import Array
from fekernel._loads._terms import CURVATURE, STRAIN
from fekernel._members._member import Member
from fekernel.core.member import simple_span
from fekernel.core.section import Resultant
from fekernel.elements import ElasticaBeam, ElasticBeam, PlasticBeam, TaperedBeam, ThinWalledBeam, Truss
from fekernel.elements._stations import StationElement, _Integrated
from fekernel.errors import ModelError

GAUSS = quadrature("legendre", 4)
STRONGEST_TENSION = 600  # L sqrt(N/EI), beyond which sinh overflows
Read = Callable[[str], Array]  # a variable of the member's history, at one instant


@dataclass(frozen=True, eq=False, repr=False)
class AlongMember(Tabular):
    x: Array

    def table(self) -> Columns:
        """The values as named columns, with a row for each point; from a Post, for each step and point."""
        values = asdict(self)
        steps = {"step": np.arange(len(values["N"]))[:, None]} if values["N"].ndim > 1 else {}
        return flat(steps | values)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} at {self.x.size} points>"


@dataclass(frozen=True, eq=False, repr=False)
class Diagram(AlongMember):
    """Values at points along a member. From a `Post`, all but `x` have a row for each step.

    Attributes:
        x: The distance from end i.
        N: The axial force. Tension is positive.
        V: The shear, dM/dx.
        M: The moment that stretches the side of negative y.
        deflection: The deflection from the chord, along the local y.
        ux: The displacement along the global x.
        uy: The displacement along the global y.
    """

    N: Array
    V: Array
    M: Array
    deflection: Array
    ux: Array
    uy: Array


def first_order_forces(length: float, loads: Array, q: Array, at: Array) -> Array:
    """A row for each Resultant, of which those of the plane are N, M and V."""
    basic = np.append(q, np.zeros(6))[:6]
    return np.asarray((simple_span(length, loads, at) + force_interpolation(length, at) @ basic).T)


def force_interpolation(length: float, at: Array) -> Array:
    """For each point, the six resultants from the six basic forces."""
    b = np.zeros((at.size, 6, 6))
    b[:, Resultant.N, 0] = b[:, Resultant.T, 5] = 1
    b[:, Resultant.Mz, 1:3] = b[:, Resultant.My, 3:5] = np.c_[at - 1, at]
    b[:, Resultant.Vy, 1:3] = b[:, Resultant.Vz, 3:5] = 1 / length
    return b


class Mesh:
    """Cells that end at every point of interest, so that Gauss's rule meets no kink."""

    def __init__(self, points: Array, cells: int) -> None:
        self.nodes = np.union1d(points, np.linspace(0, 1, cells + 1))
        self.widths = np.diff(self.nodes)
        self.gauss = (self.nodes[:-1, None] + self.widths[:, None] * GAUSS[0]).ravel()

    def by_cell(self, values: Array) -> Array:
        return np.asarray(values.reshape(-1, 4) @ GAUSS[1] * self.widths)

    def before(self, values: Array) -> Array:
        return np.append(0, np.cumsum(self.by_cell(values)))

    def after(self, values: Array) -> Array:
        return np.append(np.cumsum(self.by_cell(values)[::-1])[::-1], 0)

    def deflect(self, k: complex, length: float, curvature: Array, shear: Array) -> Array:
        """Rows for the deflection and for the rotation of the section, at the nodes."""

        def S(x: Array) -> Array:
            return np.asarray((np.sin(k * x) / k).real if k else x)

        def dS(x: Array) -> Array:
            return np.asarray(np.cos(k * x).real)

        x, g = self.nodes, self.gauss
        left = self.before(length * S(g) * curvature + dS(g) * shear) / S(np.ones(1))
        right = self.after(length * S(1 - g) * curvature - dS(1 - g) * shear) / S(np.ones(1))
        return np.array([-length * (S(1 - x) * left + S(x) * right), dS(1 - x) * left - dS(x) * right])


def along(item: str, member: Member, length: float, loads: Array, read: Read, at: Array) -> Array:
    """Rows for N, V, M, the deflection, and the axial displacement beyond what is linear along the chord."""
    element, q = member.element, read("basic_forces")
    if isinstance(element, ElasticaBeam):
        return _along_elastica(element, length, loads, read, at)
    softening, k, flexible_in_shear = 1.0, 0j, 0.0
    if isinstance(element, ElasticBeam) and element.stability == "exact":
        flexible_in_shear = 1 / element._GAv
        softening = 1 / (1 + q[0] * flexible_in_shear)
        k = length * np.sqrt(complex(-q[0] * softening / (element.E * element.I)))
        if k.imag > STRONGEST_TENSION:
            raise ModelError(f"{item} is so taut that it is a cable; divide it, or use Truss elements")
        k += 1e-8 * (k.real > 1 and abs(np.sin(k)) < 5e-9)  # at an Euler load, end moments leave the shape open
    kinks = _kinks(member, read)
    mesh = Mesh(np.r_[at, loads[:, 0], loads[:, 1], list(kinks)], 48 + int(4 * abs(k)))
    where = np.searchsorted(mesh.nodes, at)

    def deform(loads: Array, q: Array) -> tuple[Array, Array]:
        strain, curvature, shear = _strains(member, read, mesh.gauss, first_order_forces(length, loads, q, mesh.gauss))
        shape = mesh.deflect(k, length, curvature + loads[:, CURVATURE].sum(), shear)
        return strain, shape

    strain, shape = deform(loads, q)
    moments = q
    if isinstance(element, ElasticBeam) and element.stability:
        # The rotations of its own ends fix the shape, also where the moments do not.
        units = np.array([deform(loads[:0], unit)[1] for unit in np.eye(3)[1:]])
        extra = np.linalg.solve(units[:, 1, [0, -1]].T, read("element.end_rotations") - shape[1, [0, -1]])
        shape, moments = shape + np.tensordot(extra, units, 1), q + np.append(0, extra)
    N, M, V = first_order_forces(length, loads, q, at)[:3]
    shear = _strains(member, read, at, first_order_forces(length, loads, moments, at))[2]
    deflection, slope = softening * shape[0, where], softening * (shape[1, where] - shear)
    for position, turn in kinks.items():
        deflection -= length * turn * np.minimum(at, position) * (1 - np.maximum(at, position))
        slope += turn * (position - (at <= position))
    if member.geometry != "linear":
        M, V = M + q[0] * deflection, V + q[0] * slope
    stretch = length * mesh.before(strain) * (not member.inextensible)
    return np.array([N, V, M, deflection, stretch[where] - at * stretch[-1]])


def _along_elastica(element: ElasticaBeam, length: float, loads: Array, read: Read, at: Array) -> Array:
    """The forces are along and across the deformed axis."""
    x = np.union1d(at, np.linspace(0, 1, 2001))
    weights, v, (X, Y, _) = _interpolation(element, x), read("basic_deformations"), read("element.end_forces")
    e, s = (weights @ read(f"element.section_{name}").reshape(-1, 2) for name in ("deformations", "forces"))

    def integral(values: Array) -> Array:
        return np.append(0, np.cumsum(length * np.diff(x) * (values[1:] + values[:-1]) / 2))

    stretch, span = 1 + e[:, 0] + loads[:, STRAIN].sum(), simple_span(length, loads, x)
    slope = v[1] + integral(e[:, 1] + loads[:, CURVATURE].sum())
    c, si, Fx, Fy = np.cos(slope), np.sin(slope), X + span[:, 0], Y - span[:, 2]
    forward, across = integral(stretch * c), integral(stretch * si)
    values = [Fx * c + Fy * si, Fx * si - Fy * c, s[:, 1], across - x * across[-1], forward - x * forward[-1]]
    return np.array(values)[:, np.searchsorted(x, at)]


def _kinks(member: Member, read: Read) -> dict[float, float]:
    """The changes of slope at hinges within the span."""
    if not isinstance(member.element, PlasticBeam) or not any(member.element._hinges[1]):
        return {}
    (chi_i, chi_j), (turn_i, turn_j) = member.element._hinges[1], read("element.hinge_rotations")
    return {position: turn for position, turn in [(chi_i, -turn_i), (1 - chi_j, turn_j)] if 0 < position < 1}


def _strains(member: Member, read: Read, at: Array, forces: Array) -> Array:
    """Rows for the axial strain, the curvature and the shear strain, without those of free expansion."""
    element, strains = member.element, np.zeros_like(forces[:3])
    if isinstance(element, ElasticBeam):
        return np.asarray(forces[:3] / np.array([[element.E * element.A], [element.E * element.I], [element._GAv]]))
    if isinstance(element, Truss):
        strains[0] = forces[0] / (element.A * (element.material.response(0)[1][0] or np.inf))
    elif isinstance(element, TaperedBeam):
        strains[:2] = forces[:2] * element._flexibilities(at)
    elif isinstance(element, _Integrated):
        strains = station_strains(element, read, at, forces)[:3]
    return strains


def station_strains(element: _Integrated, read: Read, at: Array, forces: Array) -> Array:
    """By Resultant. Only the inelastic part is interpolated, so the elastic part keeps the kinks of the loads."""
    weights, rows = _interpolation(element, at), list(element._resultants)
    strains = np.zeros((len(Resultant), at.size))
    if isinstance(element, ThinWalledBeam):  # its forces do not say how it warps
        strains[rows] = (weights @ read("element.section_deformations").reshape(-1, len(rows))).T
        return strains
    strains[rows] = np.einsum("ps,sij,jp->ip", weights, np.linalg.inv(element._rigidities), forces[rows])
    if not element._is_elastic:
        strains[rows] += (weights @ inelastic_strains(element, read)).T
    return strains


def inelastic_strains(element: StationElement, read: Read) -> Array:
    """For each station, its deformations less those that its initial stiffness would give."""
    e, s = (read(f"element.section_{name}") for name in ("deformations", "forces"))
    shape = *e.shape[:-1], len(element._rigidities), -1
    k = element._rigidities  # that of a section which does not warp is singular
    sizes = np.sqrt(np.where((diagonal := k.diagonal(0, 1, 2)) > 0, diagonal, 1))
    scale = sizes[:, :, None] * sizes[:, None, :]
    return np.asarray(e.reshape(shape) - (np.linalg.pinv(k / scale, 1e-14) / scale @ s.reshape(*shape, 1))[..., 0])


def _interpolation(element: _Integrated, at: Array) -> Array:
    """The weight of each station at each point, for the curve that the element's rule integrates."""
    stations = element.positions
    if element.rule not in ("lobatto", "legendre", "radau"):
        order = np.argsort(stations)
        return np.transpose([np.interp(at, stations[order], unit[order]) for unit in np.eye(stations.size)])
    basis = [np.polynomial.legendre.legvander(2 * x - 1, stations.size - 1) for x in (stations, at)]
    return np.asarray(np.linalg.solve(basis[0].T, basis[1].T).T, float)
