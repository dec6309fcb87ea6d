"""The measures of ductility that Aziz and Roesset define."""

from typing import NamedTuple

import numpy as np

from fekernel._base._checks import instance, look_up, non_negative, positive
from fekernel._base._types import Array, Name
from fekernel.elements import PlasticBeam, SpringBeam
from fekernel.errors import ModelError
from fekernel.materials import Bilinear, IMKBilinear, Material, MenegottoPinto, Multilinear, PeakOriented
from fekernel.post import Post


class MemberDuctility(NamedTuple):
    """The ductility demands on a beam. Each has a value for end i and one for end j, NaN where it is not defined.

    Attributes:
        rotation: 1 + the peak rotation of the hinge over Mp L / 6 EI.
        moment: 1 + (peak moment - Mp) / (r Mp), at least 1, where r is the second slope in antisymmetric bending, as a
            share of the first.
        joint: The peak rotation of an end spring over that at its yield.
    """

    rotation: Array
    moment: Array
    joint: Array


def member_ductility(post: Post, member: Name) -> MemberDuctility:
    """The peak demands of a run on a beam with hinges or end springs. Mp is not reduced for axial force.

    Args:
        post: The run.
        member: The name of the member: a `PlasticBeam` or one of its relatives, or a `SpringBeam`.
    """
    definition = look_up("member", member, instance(Post)("member_ductility: post", post)._layout.model.members)
    beam = definition.element
    if not isinstance(beam, PlasticBeam | SpringBeam):
        raise ModelError(f"member {member!r} has no hinges or end springs; see its plastic_deformations")
    stiffness = 6 * beam.E * beam.I / definition.length
    turns, moments = post.member_history(member, "element.hinge_rotations"), post.basic_forces(member)[:, 1:3]
    by_sense = []
    for way, sign in enumerate((1, -1)):  # a spring may be stronger one way
        rotation, joint = (sign * turns).max(axis=0), np.full(2, np.nan)
        if isinstance(beam, PlasticBeam):
            (eta, _, gamma), Mp = beam._hinges, np.array(beam._capacities)
            slope = gamma + np.divide(eta, np.add(1, eta))
        else:
            K, Mp, hardening = np.transpose([_yield_of(member, spring, way) for spring in beam._springs])
            joint, rotation = rotation * K / Mp, (sign * post.plastic_deformations(member)[:, 1:3]).max(axis=0)
            slope = hardening * (K + stiffness) / (K * (hardening + stiffness))
        Mp, peak = np.where(np.isfinite(Mp), Mp, np.nan), (sign * moments).max(axis=0)
        by_moment = 1 + (peak / Mp - 1).clip(min=0) / np.where(slope > 0, slope, np.nan)
        by_sense.append([1 + rotation * stiffness / Mp, by_moment, joint])
    return MemberDuctility(*np.max(by_sense, axis=0))


def _yield_of(member: Name, spring: Material | None, way: int) -> tuple[float, float, float]:
    """The first slope, the moment at its end, and the second slope."""
    if isinstance(spring, Bilinear | MenegottoPinto | PeakOriented):
        return spring.E, spring.fy, spring.b * spring.E
    if isinstance(spring, Multilinear):
        K = spring.stresses[0] / spring.strains[0]
        return K, spring.stresses[0], K - spring._drops[0]
    if isinstance(spring, IMKBilinear):
        My, Mc, theta_p, *_ = spring._backbones[way]
        return spring.K, My, (Mc - My) / theta_p
    if spring is None or spring._is_linear:
        return np.nan, np.nan, np.nan
    raise ModelError(f"a spring of member {member!r} has no one yield point; see its plastic_deformations")


def ductility_measures(maximum: float, elastic: float, permanent: float) -> Array:
    """Aziz and Roesset's measures of ductility D1 to D5, of a load-deflection curve.

    They are the maximum over the elastic, the permanent, the recoverable and the inelastic deflection, and the
    permanent over the elastic one. One that divides by zero is infinite.

    Args:
        maximum: The peak deflection, which is positive.
        elastic: The deflection at the elastic limit: positive, and at most `maximum`.
        permanent: The deflection that is left after the peak, from 0 to `maximum`.
    """
    maximum, elastic = (
        positive("ductility_measures: maximum", maximum),
        positive("ductility_measures: elastic", elastic),
    )
    permanent = non_negative("ductility_measures: permanent", permanent)
    if max(elastic, permanent) > maximum:
        raise ModelError("ductility_measures: neither elastic nor permanent may exceed maximum")
    with np.errstate(divide="ignore"):
        parts = np.array([elastic, permanent, maximum - permanent, maximum - elastic])
        return np.append(maximum / parts, permanent / elastic)
