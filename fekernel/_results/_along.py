"""Forces and deflections along a member.

Forces follow from the end forces and the loads. In each plane of bending, the deflection d from the chord solves
d'' - (N/EI) d = curvature, by the Green's function of that equation; N counts there only in an exact beam-column.
Under a second-order geometry the moment then gains N d.
"""

from __future__ import annotations

import numpy as np

from fekernel._base._checks import numbers
from fekernel._base._quadrature import quadrature
from fekernel._base._subclass import overrides
from fekernel._base._types import Array
from fekernel._loads._span import CURVATURE, NO_LOADS, first_order_forces
from fekernel._members._member import Member
from fekernel.core.section import Resultant
from fekernel.elements._element import History
from fekernel.errors import ModelError

GAUSS = quadrature("legendre", 4)
STRONGEST_TENSION = 600  # L sqrt(N/EI), beyond which sinh overflows
# The moment, the shear and the two basic moments of bending about z, and about y.
PLANES = (Resultant.Mz, Resultant.Vy, [1, 2]), (Resultant.My, Resultant.Vz, [3, 4])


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


def along(member: Member, length: float, loads: Array, history: History, at: Array) -> Array:
    """Rows for the forces of a Diagram or a SpaceDiagram, then for the displacement from the chord in local axes."""
    own = member.element._described._own_diagram(length, loads, history, at)
    if own is not None:
        return own
    span = _Span(member, length, loads, history, at)
    N, stretch = span.forces[Resultant.N], span.stretch()
    Vy, Mz, deflection_y = span.bend(0)
    if not member.element.in_space:
        return np.array([N, Vy, Mz, stretch, deflection_y])
    Vz, My, against_z = span.bend(1)
    y, z = member.element._centre
    return np.array([N, Vy, Vz, span.forces[Resultant.T], My + z * N, Mz - y * N, stretch, deflection_y, -against_z])


def has_only_forces(member: Member) -> bool:
    """Whether it is a subclass of a built-in whose strains are unknown, and its forces follow from statics alone."""
    element = member.element
    return member.geometry == "linear" and element._stand_in is None and not overrides(element, "strains_along")


class _Span:
    def __init__(self, member: Member, length: float, loads: Array, history: History, at: Array) -> None:
        self.member = member
        self.element = member.element
        self.length = length
        self.loads = loads
        self.history = history
        self.at = at
        self.q = history("basic_forces")
        self.forces = first_order_forces(length, loads, self.q, at)
        self.kinks = {} if self.element._stand_in is None else self.element._stand_in._kinks(history)
        planes = range(2 if self.element.in_space else 1)
        self.beam_columns = [self.element._stand_in and self.element._stand_in._beam_column(each) for each in planes]
        self.waves = [self._wave(plane) for plane in planes]
        cells = 48 + int(4 * max(abs(k) for k, _ in self.waves))
        self.mesh = Mesh(np.r_[at, loads[:, 0], loads[:, 1], list(self.kinks)], cells)
        self.where = np.searchsorted(self.mesh.nodes, at)
        self.strains = self._strains(self.mesh.gauss, loads, self.q)

    def _wave(self, plane: int) -> tuple[complex, float]:
        """k = L sqrt(-N/EI) of an exact beam-column, and the factor by which shear amplifies its deflection."""
        beam, N = self.beam_columns[plane], self.q[0]
        if beam is None or self.element._traits.stability != "exact":
            return 0j, 1.0
        amplification = 1 / (1 + N / beam.GAv)
        k = self.length * np.sqrt(complex(-N * amplification / beam.EI))
        if k.imag > STRONGEST_TENSION:
            raise ModelError("it is so taut that it is a cable; divide it, or use Truss elements")
        if k.real > 1 and abs(np.sin(k)) < 5e-9:  # at an Euler load, end moments leave the shape open
            k += 1e-8
        return k, amplification

    def _strains(self, at: Array, loads: Array, q: Array) -> Array:
        forces = first_order_forces(self.length, loads, q, at)[: 6 if self.element.in_space else 3]
        if has_only_forces(self.member):
            return np.zeros_like(forces)
        strains = self.element._ask("strains_along", at, forces, self.history)
        return numbers(f"what {type(self.element).__name__}.strains_along returns", strains, forces.shape)

    def stretch(self) -> Array:
        """The axial displacement, beyond what is linear along the chord."""
        if self.member.inextensible:
            return np.zeros(self.at.size)
        total = self.length * self.mesh.before(self.strains[Resultant.N])
        return np.asarray(total[self.where] - self.at * total[-1])

    def bend(self, plane: int) -> tuple[Array, Array, Array]:
        """The shear, the moment and the deflection."""
        M, V, ends = PLANES[plane]
        k, amplification = self.waves[plane]
        curvature = self.strains[M] + self.loads[:, CURVATURE + plane].sum()
        shape = self.mesh.deflect(k, self.length, curvature, self.strains[V])
        q = self.q.copy()
        if beam := self.beam_columns[plane]:
            # The rotations of its own ends fix the shape, also where the moments do not.
            by_unit_moments = [self._strains(self.mesh.gauss, NO_LOADS, unit) for unit in np.eye(6)[ends]]
            units = np.array([self.mesh.deflect(k, self.length, each[M], each[V]) for each in by_unit_moments])
            extra = np.linalg.solve(units[:, 1, [0, -1]].T, self.history(beam.end_rotations) - shape[1, [0, -1]])
            shape = shape + np.tensordot(extra, units, 1)
            q[ends] += extra
        deflection = amplification * shape[0, self.where]
        slope = amplification * (shape[1, self.where] - self._strains(self.at, self.loads, q)[V])
        if plane == 0:
            for position, turn in self.kinks.items():
                deflection -= self.length * turn * np.minimum(self.at, position) * (1 - np.maximum(self.at, position))
                slope += turn * (position - (self.at <= position))
        if self.member.geometry == "linear":
            return self.forces[V], self.forces[M], deflection
        return self.forces[V] + self.q[0] * slope, self.forces[M] + self.q[0] * deflection, deflection
