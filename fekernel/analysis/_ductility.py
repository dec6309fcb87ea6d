"""The measures of ductility that Aziz and Roesset define."""

from functools import partial
from typing import NamedTuple

import numpy as np

from fekernel._base._checks import at_ends, instance, look_up, non_negative, positive
from fekernel._base._types import Array, Name
from fekernel._system._yield_points import sites_of
from fekernel.elements import Element, YieldPoint
from fekernel.errors import ModelError
from fekernel.materials import Material
from fekernel.post import Post


class MemberDuctility(NamedTuple):
    """The ductility demands on a beam. Each has a value for end i and one for end j, NaN where it is not defined.

    Attributes:
        rotation: 1 + the peak rotation of the hinge over Mp L / 6 EI.
        moment: 1 + (peak moment - Mp) / (r Mp), at least 1, where r is the second slope in antisymmetric bending, as a
            fraction of the first.
        joint: The peak rotation of an end spring over that at its yield.
    """

    rotation: Array
    moment: Array
    joint: Array


def member_ductility(post: Post, member: Name) -> MemberDuctility:
    """The peak demands of a run on a beam with hinges or end springs. Mp is not reduced for axial force.

    Args:
        post: The run.
        member: The name of the member: a beam with hinges, such as a `PlasticBeam`, or a `SpringBeam`.
    """
    layout = instance(Post)("member_ductility: post", post)._layout
    definition = look_up("member", member, layout.model.members)
    beam = definition.element
    springs = beam._traits.end_springs
    hinges = {} if any(springs) else _hinges(member, beam, layout.kind(member).n_basic)
    if not beam._traits.EI or not (any(springs) or hinges):
        raise ModelError(f"member {member!r} has no hinges or end springs; see its plastic_deformations")
    stiffness = 6 * beam._traits.EI[0] / definition.length
    plastic = post.plastic_deformations(member)[:, 1:3]
    rotations = beam._described._hinge_rotations(definition.length, partial(post.member_history, member))
    moments = post.basic_forces(member)[:, 1:3]
    by_sense = []
    for sense, sign in enumerate((1, -1)):  # a hinge may be stronger one way
        rotation = (sign * rotations).max(axis=0)
        if hinges:
            Mp = np.array([at_ends(hinges[end].capacity, 0)[sense] if end in hinges else np.nan for end in "ij"])
            slope = np.array([hinges[end].hardening if end in hinges else np.nan for end in "ij"])
            joint = np.full(2, np.nan)
        else:
            K, Mp, hardening = np.transpose([_yield_of(member, spring, sense) for spring in springs])
            Mp = np.where(Mp > 0, Mp, np.nan)
            slope = hardening * (K + stiffness) / (K * (hardening + stiffness))
            joint = rotation * K / Mp
            rotation = (sign * plastic).max(axis=0)
        peak = (sign * moments).max(axis=0)
        by_moment = 1 + (peak / Mp - 1).clip(min=0) / np.where(slope > 0, slope, np.nan)
        by_sense.append([1 + rotation * stiffness / Mp, by_moment, joint])
    return MemberDuctility(*np.max(by_sense, axis=0))


def _hinges(member: Name, beam: Element, n_basic: int) -> dict[str, YieldPoint]:
    """Its hinges about z, by their end."""
    try:
        sites = sites_of(member, beam, n_basic)
    except ModelError:  # it does not yield at points
        return {}
    return {site.point.place: site.point for site in sites if site.point.place in ("i", "j") and not site.is_biaxial}


def _yield_of(member: Name, spring: Material | None, sense: int) -> tuple[float, float, float]:
    """The first slope, the moment at its end, and the second slope."""
    if spring is None or spring._traits.is_linear:
        return np.nan, np.nan, np.nan
    traits = spring._traits
    if traits.modulus is None or traits.yield_stress is None:
        raise ModelError(f"a spring of member {member!r} has no one yield point; see its plastic_deformations")
    return traits.modulus[sense], traits.yield_stress[sense], traits.hardening_modulus[sense]


def ductility_measures(maximum: float, elastic: float, permanent: float) -> Array:
    """Aziz and Roesset's measures of ductility D1 to D5, of a load-deflection curve.

    They are the maximum over the elastic, the permanent, the recoverable and the inelastic deflection, and the
    permanent over the elastic one. One that divides by zero is infinite.

    Args:
        maximum: The peak deflection, which is positive.
        elastic: The deflection at the elastic limit: positive, and at most `maximum`.
        permanent: The deflection that is left after the peak, from 0 to `maximum`.
    """
    maximum = positive("ductility_measures: maximum", maximum)
    elastic = positive("ductility_measures: elastic", elastic)
    permanent = non_negative("ductility_measures: permanent", permanent)
    if max(elastic, permanent) > maximum:
        raise ModelError("ductility_measures: neither elastic nor permanent may exceed maximum")
    with np.errstate(divide="ignore"):
        parts = np.array([elastic, permanent, maximum - permanent, maximum - elastic])
        return np.append(maximum / parts, permanent / elastic)
