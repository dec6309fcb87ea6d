"""The mass matrix of a member, over the dofs of its geometry."""

import numpy as np

from fekernel._base._checks import numbers
from fekernel._base._dofs import DOFS, is_rotation
from fekernel._base._subclass import built_in_base, overrides
from fekernel._base._types import Array
from fekernel._members._member import Member, arms
from fekernel.core.geometry import Geometry
from fekernel.elements import Element

N = len(DOFS)


def member_mass_matrix(member: Member, geometry: Geometry) -> Array:
    element = member.element
    is_own = overrides(element, "mass_matrix")
    usual = built_in_base(type(element)).mass_matrix
    if usual is Element.mass_matrix and not (is_own or member.consistent_mass):  # the same in any axes
        half = member.mass * member.length / 2
        return np.diag([0.0 if is_rotation(code) else half for code in geometry.dofs * 2])
    given = (type(element).mass_matrix if is_own else usual)(element, member.length, member.consistent_mass)
    local = numbers(f"what {type(element).__name__}.mass_matrix returns", given, (2 * N, 2 * N))
    axes = np.array(member.axes)
    to_local = np.zeros((2, N, 2, N))  # the local dofs of each end, from the global dofs of each node
    for end, arm in enumerate(arms(member)):
        block = to_local[end, :, end]
        block[:3, :3] = block[3:6, 3:6] = axes
        block[6, 6] = 1
        if member.consistent_mass:
            block[:3, 3:6] = axes @ np.cross(np.eye(3), arm).T
    T = to_local[..., geometry.dofs].reshape(2 * N, -1)
    return np.asarray(member.mass * T.T @ local @ T)
