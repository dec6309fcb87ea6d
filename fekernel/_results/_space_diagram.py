"""Forces and deflections along a member in space: those of a plane member, about each of its axes."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from fekernel._base._types import Array
from fekernel._loads._terms import CURVATURE
from fekernel._members._member import Member
from fekernel._results._diagram import AlongMember, Mesh, Read, along, first_order_forces, station_strains
from fekernel.core.member import sideways
from fekernel.core.section import Resultant
from fekernel.elements._stations import _Beam


@dataclass(frozen=True, eq=False, repr=False)
class SpaceDiagram(AlongMember):
    """Values at points along a member in space. From a `Post`, all but `x` have a row for each step.

    The torque and the motion of a `ThinWalledBeam` are those of its shear centre.

    Attributes:
        x: The distance from end i.
        N: The axial force. Tension is positive.
        Vy: The shear that goes with Mz, dMz/dx.
        Vz: The shear that goes with My, dMy/dx.
        T: The whole torque.
        My: The moment that stretches the side of positive z.
        Mz: The moment that stretches the side of negative y.
        deflection_y: The deflection from the chord, along the local y.
        deflection_z: The deflection from the chord, along the local z.
        ux: The displacement along the global x.
        uy: The displacement along the global y.
        uz: The displacement along the global z.
    """

    N: Array
    Vy: Array
    Vz: Array
    T: Array
    My: Array
    Mz: Array
    deflection_y: Array
    deflection_z: Array
    ux: Array
    uy: Array
    uz: Array


def along_in_space(item: str, member: Member, length: float, loads: Array, read: Read, at: Array) -> Array:
    """Rows for N, Vy, Vz, T, My and Mz, then the displacement from the chord in local axes."""
    element, q = member.element, read("basic_forces")
    if isinstance(element, _Beam):
        about_z, about_y = _integrated(member, element, length, loads, read, at)
    else:

        def read_about_z(variable: str) -> Array:
            return q[:3] if variable == "basic_forces" else read(variable)

        def read_about_y(variable: str) -> Array:
            return np.r_[q[0], q[3:5]] if variable == "basic_forces" else read(variable.replace(".", ".about_y.", 1))

        bar = element.family == "bar"
        about_z = along(item, member, length, loads, read_about_z, at)
        turned = replace(member, element=getattr(element, "_about_y", element))
        about_y = along(item, turned, length, sideways(loads), read if bar else read_about_y, at)
    (N, Vy, Mz, deflection_y, stretch), (_, Vz, My, against_z, _), (y, z) = about_z, about_y, element._centre
    T = first_order_forces(length, loads, q, at)[Resultant.T]
    return np.array([N, Vy, Vz, T, My + z * N, Mz - y * N, stretch, deflection_y, -against_z])


def _integrated(member: Member, element: _Beam, length: float, loads: Array, read: Read, at: Array) -> list[Array]:
    """What `along` gives, about z and about y, for sections that may couple the two."""
    q, mesh = read("basic_forces"), Mesh(np.r_[at, loads[:, 0], loads[:, 1]], 48)
    where, leans = np.searchsorted(mesh.nodes, at), member.geometry != "linear"
    forces = first_order_forces(length, loads, q, at)
    strains, here = (
        station_strains(element, read, x, first_order_forces(length, loads, q, x)) for x in (mesh.gauss, at)
    )
    stretch = length * mesh.before(strains[Resultant.N]) * (not member.inextensible)
    planes = []
    for plane, (M, V) in enumerate([(Resultant.Mz, Resultant.Vy), (Resultant.My, Resultant.Vz)]):
        shape = mesh.deflect(0j, length, strains[M] + loads[:, CURVATURE + plane].sum(), strains[V])[:, where]
        second_order = leans * q[0] * np.array([shape[1] - here[V], shape[0]])
        rows = forces[Resultant.N], *forces[[V, M]] + second_order, shape[0], stretch[where] - at * stretch[-1]
        planes.append(np.array(rows))
    return planes
