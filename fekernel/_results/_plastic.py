"""The part of a member's deformations that its initial stiffness does not account for."""

import numpy as np

from fekernel._base._types import Array
from fekernel._members._member import Member
from fekernel._results._diagram import Read, force_interpolation, inelastic_strains
from fekernel.core.section import Resultant
from fekernel.elements import BiaxialHingeBeam, PlasticBeam, Spring, SpringBeam, Truss
from fekernel.elements._stations import StationElement
from fekernel.materials import Material


def _beyond_elastic(material: Material, strain: Array, stress: Array) -> Array:
    modulus = material.response(0)[1][0]
    return np.asarray(strain - stress / modulus if modulus else strain)


def plastic_deformations(member: Member, read: Read) -> Array:
    element, v = member.element, read("basic_deformations")
    if isinstance(element, PlasticBeam | SpringBeam | BiaxialHingeBeam):
        plastic = read("element.plastic_deformations")
        return np.concatenate([plastic, np.zeros_like(v[..., plastic.shape[-1] :])], axis=-1)
    if isinstance(element, Truss):
        strain, stress = read("element.material.strain"), read("element.material.stress")
        return member.length * _beyond_elastic(element.material, strain, stress)
    if isinstance(element, Spring):
        materials, q = [getattr(element, dof) for dof in element.directions], read("basic_forces")
        return np.stack([_beyond_elastic(each, v[..., i], q[..., i]) for i, each in enumerate(materials)], axis=-1)
    if not isinstance(element, StationElement) or element._is_elastic:
        return np.zeros_like(v)
    e, (x, weights) = inelastic_strains(element, read), element._rule
    if element.family == "spring":
        return e[..., 0, :]
    b = np.zeros((x.size, len(Resultant), 8))
    b[:, :6, :6] = force_interpolation(member.length, x)
    y, z = element._centre
    b[:, Resultant.Mz, 0], b[:, Resultant.My, 0] = -y, z
    return np.asarray(
        member.length * np.einsum("s,sij,...si->...j", weights, b[:, element._resultants, : v.shape[-1]], e)
    )
