"""A member: an element between two nodes, with its geometry and its local axes."""

from __future__ import annotations

import math
import operator
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from fekernel._base import _checks as check
from fekernel._base._checks import SMALLEST
from fekernel._base._dofs import DOFS, NODE_DOFS, WARP, dof_code, is_rotation
from fekernel._base._types import Array, Mask, Name
from fekernel._members._axes import COINCIDENT, Axes, Vector, given_axes, in_space, local_axes, member_axes, toward_y
from fekernel._members._geometry import Geometry as OwnGeometry
from fekernel.core.geometries.bar import Bar
from fekernel.core.geometries.link import Link, SecondOrderLink
from fekernel.core.geometries.plane import PlaneLinear
from fekernel.core.geometries.plane_corotational import PlaneCorotational
from fekernel.core.geometries.plane_pdelta import PlanePDelta
from fekernel.core.geometries.space import SpaceLinear, SpacePDelta
from fekernel.core.geometries.space_corotational import SpaceBifurcation, SpaceCorotational
from fekernel.core.geometry import Geometry
from fekernel.elements import Element
from fekernel.errors import ModelError

THEORIES = "linear", "pdelta", "corotational"
PLANE_GEOMETRIES: dict[str, type[PlaneLinear]] = dict(
    zip(THEORIES, (PlaneLinear, PlanePDelta, PlaneCorotational), strict=True)
)
SPACE_GEOMETRIES: dict[str, type[SpaceLinear]] = dict(
    zip(THEORIES, (SpaceLinear, SpacePDelta, SpaceCorotational), strict=True)
)
NO_OFFSETS = (0.0, 0.0, 0.0), (0.0, 0.0, 0.0)


@dataclass(frozen=True)
class Member:
    """What `Model.add_element` was told, and the place that follows from it.

    Attributes:
        element: What it is made of.
        nodes: The names of the nodes at ends i and j.
        geometry: "linear", "pdelta" or "corotational".
        mass: Its mass per unit of length.
        length: Its length between the ends of the rigid offsets. That of a spring is 0.
        axes: The local x, y and z, each in three global components.
        offsets: The rigid arms from node i and from node j to its ends, each in three global components.
        inextensible: Whether it keeps its length.
        consistent_mass: Whether its mass is spread by its elastic shapes, and not lumped.
        kinematics: A `Geometry` of the user's, whose theory `geometry` then is; or None.
    """

    element: Element
    nodes: tuple[Name, Name]
    geometry: str
    mass: float
    length: float
    axes: Axes
    offsets: tuple[Vector, Vector]
    inextensible: bool = False
    consistent_mass: bool = False
    kinematics: OwnGeometry | None = None


@dataclass(frozen=True)
class Restraint(Member):
    """A spring of the layout's own, over the global dofs `codes`. It is rigid if it is `inextensible`."""

    codes: tuple[int, ...] = ()


def make_member(
    item: str,
    element: Element,
    nodes: tuple[Name, Name],
    points: Sequence[Vector],
    *,
    geometry: str | OwnGeometry,
    mass: float,
    consistent_mass: bool,
    offsets: ArrayLike | None,
    inextensible: bool,
    x_axis: ArrayLike | None,
    y_axis: ArrayLike | None,
    roll: float,
) -> Member:
    ndm = len(points[0])
    check.instance(Element)(f"{item}: the element", element)
    try:
        topology = element._topology
        if topology.bends and ndm == 1:
            raise ModelError("a beam needs a plane or a space model")
        element = element._for(ndm)
    except ModelError as error:
        raise ModelError(f"{item}: {error}") from None
    kinematics = geometry if isinstance(geometry, OwnGeometry) else None
    geometry = check.one_of(THEORIES)(f"{item}: geometry", kinematics.theory if kinematics else geometry)
    mass, roll = check.non_negative(f"{item}: mass", mass), check.number(f"{item}: roll", roll)
    element._check_geometry(item, geometry)
    if check.flag(f"{item}: inextensible", inextensible) and not element._traits.is_axially_elastic:
        raise ModelError(f"{item}: only a bar or beam whose axial response is elastic can be inextensible")
    turns = geometry == "corotational" and (topology.bends or offsets is not None)
    if check.flag(f"{item}: consistent_mass", consistent_mass) and turns:
        raise ModelError(f"{item}: a consistent mass would not turn with a corotational member; leave it lumped")
    if ndm < 3 and (y_axis is not None or roll):
        raise ModelError(f"{item}: y_axis and roll need a space model")
    if topology.has_directions:
        if mass or offsets is not None:
            raise ModelError(f"{item}: a Spring has no length, so no mass and no offsets")
        _check_spring(item, element, points)
        axes = given_axes(item, ndm, x_axis, y_axis, roll)
        return Member(element, nodes, geometry, mass, 0.0, axes, NO_OFFSETS, kinematics=kinematics)
    if x_axis is not None:
        raise ModelError(f"{item}: its nodes give its x; x_axis is for a Spring")
    chord, arms = span(item, points, offsets)
    axes = member_axes(item, ndm, chord, y_axis, roll)
    return Member(
        element,
        nodes,
        geometry,
        mass,
        math.hypot(*chord),
        axes,
        arms,
        bool(inextensible),
        bool(consistent_mass),
        kinematics,
    )


def span(item: str, points: Sequence[Vector], offsets: ArrayLike | None) -> tuple[Vector, tuple[Vector, Vector]]:
    """The chord and the offsets of a bar or a beam."""
    ndm = len(points[0])
    arms: tuple[Vector, Vector] = NO_OFFSETS
    if offsets is not None:
        if ndm == 1:
            raise ModelError(f"{item}: rigid offsets need a plane or a space model")
        at_i, at_j = check.numbers(f"{item}: offsets", offsets, (2, ndm)).tolist()
        arms = (in_space(at_i), in_space(at_j))
    chord = between = in_space(list(map(operator.sub, points[1], points[0])))
    if offsets is not None:
        chord = tuple(d + b - a for d, a, b in zip(between, *arms, strict=True))
    if math.hypot(*chord) <= max(COINCIDENT * max(map(abs, points[0] + points[1])), SMALLEST):
        raise ModelError(f"{item} has no length; only a Spring joins nodes at one point")
    if offsets is not None and np.dot(chord, between) < 0:
        raise ModelError(f"{item}: its offsets overlap")
    return chord, arms


def relocated(item: str, member: Member, points: Sequence[Vector], offsets: Array, roll: float) -> Member:
    """The same bar or beam between points that lie nearly along it, with its section facing the same way."""
    ndm = len(points[0])
    chord, arms = span(item, points, offsets[:, :ndm] if ndm > 1 else None)
    axes = local_axes(chord, toward_y(item, chord, member.axes[1]), roll)
    return replace(member, length=math.hypot(*chord), axes=axes, offsets=arms)


def _check_spring(item: str, spring: Element, points: Sequence[Vector]) -> None:
    ndm = len(points[0])
    for direction in spring.directions:
        dof_code(item, direction, ndm)
    # Across a gap, a spring's forces would leave a moment that nothing balances. On a line they cannot.
    are_apart = math.dist(*points) > COINCIDENT * max(map(abs, points[0] + points[1]))
    if ndm > 1 and are_apart and not spring._topology.has_length:
        raise ModelError(f"{item}: a Spring needs two nodes at one point, not {points[0]} and {points[1]}")


def arms(member: Member) -> tuple[Vector, Vector]:
    """From each node to the end of the line that the basic system lies on."""
    y, z = member.element._centre
    if not (y or z):
        return member.offsets
    i, j = (member.offsets + np.array([0, y, z]) @ member.axes).tolist()
    return tuple(i), tuple(j)


def has_eccentric_offset(member: Member) -> bool:
    """Whether an offset leaves the line of the member, as the kernel's P-Delta geometries judge it."""
    return any(
        any(offset) and math.hypot(*np.cross(offset, member.axes[0])) > 1e-6 * math.hypot(*offset)
        for offset in member.offsets
    )


def place(member: Member) -> Vector:
    """The start of the kernel's Member struct."""
    return (member.length, *sum(member.axes + arms(member), ()), *member.element._centre)


def spring_dofs(member: Member, ndm: int) -> tuple[int, ...]:
    """The global dofs that deform a spring; none for another element."""
    if isinstance(member, Restraint) and member.codes:
        return member.codes
    return _deforming(tuple(directions), member.axes, ndm) if (directions := member.element.directions) else ()


@lru_cache(256)
def _deforming(directions: tuple[str, ...], axes: Axes, ndm: int) -> tuple[int, ...]:
    return tuple(
        dof
        for dof in NODE_DOFS[ndm][:WARP]
        if any(
            is_rotation(local) == is_rotation(dof) and abs(axes[local % 3][dof % 3]) > COINCIDENT
            for local in map(DOFS.index, directions)
        )
    )


def formulate_geometry(member: Member, ndm: int, buckles: bool, n_basic: int) -> Geometry:
    """One that `buckles` has the same history, and the geometric stiffness of the classical theory."""
    element, theory = member.element, member.geometry
    if member.kinematics:
        name = type(member.kinematics).__name__
        if buckles and theory == "linear" and member.length:
            raise ModelError(f"{name} is a linear geometry, so it has no geometric stiffness to buckle by")
        own = check.instance(Geometry)(f"what {name} formulates", member.kinematics.formulate(ndm, n_basic))
        if not (own.dofs and set(own.dofs) <= set(NODE_DOFS[ndm])):
            raise ModelError(f"{name} must declare dofs that a model with ndm={ndm} has")
        return own
    leans = buckles or theory != "linear"
    turns = theory == "corotational"
    is_bar = not element._topology.bends
    if element._topology.has_directions:
        directions = [DOFS.index(direction) for direction in element.directions]
        if isinstance(member, Restraint) and member.codes:
            return SecondOrderLink(member.codes, directions, leans, turns)
        only_turns = min(directions) >= 3 and (ndm == 2 or not turns)
        if theory == "linear" or ndm == 1 or only_turns:
            return Link(spring_dofs(member, ndm), directions)
        return SecondOrderLink(NODE_DOFS[ndm][:WARP], directions, True, turns)
    if ndm == 2:
        return PLANE_GEOMETRIES["pdelta" if leans and not turns else theory](1 if is_bar else 3)
    if is_bar and member.offsets == NO_OFFSETS:
        return Bar(ndm, leans, turns)
    if is_bar or n_basic != 8:  # a beam that warps has 8
        n_basic = element._topology.n_basic(True, ())
    if buckles:
        return SpaceCorotational(n_basic, False) if turns else SpaceBifurcation(n_basic)
    return SPACE_GEOMETRIES[theory](n_basic)


def needs_rotation(member: Member, geometry: Geometry) -> Mask:
    """Whether the member can put a moment on node i and on node j, even if it has no stiffness there at first."""
    if isinstance(geometry, SecondOrderLink):
        return np.array([True, False])
    springs = member.element._traits.end_springs
    return np.array([any(offset) or spring is not None for offset, spring in zip(member.offsets, springs, strict=True)])
