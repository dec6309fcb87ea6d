"""The symbols of supports, links, releases and springs."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

import fekernel as fk
from fekernel._base._types import Array, Name
from fekernel.plot._axes import INK
from fekernel.plot._canvas import Canvas


def draw_supports(canvas: Canvas) -> None:
    """A hatched wall holds the rotations, and a triangle does not. On rollers it has a gap."""
    into: dict[Name, Array] = {node: np.zeros(3) for node in canvas.nodes}
    for i, j in (member.nodes for member in canvas.model.members.values()):
        chord = canvas.nodes[j] - canvas.nodes[i]
        into[i] += chord / (np.linalg.norm(chord) or 1)
        into[j] -= chord / (np.linalg.norm(chord) or 1)
    ends = [(node, each.element._topology.is_bar) for each in canvas.model.members.values() for node in each.nodes]
    pins = {node for node, is_bar in ends if is_bar} - {node for node, is_bar in ends if not is_bar}
    for support in (each for each in canvas.model.constraints if each.kind == "fix"):
        is_clamped = set(canvas.model.dofs[canvas.model.ndm : 6]) <= set(support.dofs) and support.nodes[0] not in pins
        _support(canvas, support, into[support.nodes[0]], is_clamped)


def _support(canvas: Canvas, support: fk.Constraint, into: Array, is_clamped: bool) -> None:
    point, ndm, u = canvas.nodes[support.nodes[0]], canvas.model.ndm, canvas.unit
    directions = dict(zip(("ux", "uy", "uz"), np.array(support.axes or np.eye(3)), strict=True))
    held = [direction for dof, direction in directions.items() if dof in support.dofs]
    if not held:
        canvas.markers([point], "s", color=INK, markerfacecolor="none", markersize=8)
    else:
        # It stands under its node if it can. A wall is square to the member, unless it slides.
        normal = canvas.up if ndm == 1 or len(held) == ndm else max(held, key=lambda each: abs(each @ canvas.up))
        if is_clamped and len(held) == ndm > 1 and abs(into @ canvas.up) < 0.3 * np.linalg.norm(into):
            normal = np.eye(3)[abs(into).argmax()]
        facing = normal @ into if abs(normal @ into) > 0.5 * np.linalg.norm(into) else normal @ (canvas.up + 1e-3)
        normal = np.copysign(u, facing) * normal
        side = u * canvas.across(normal)
        rim = [side, -side]
        if canvas.in_space:
            other = np.cross(normal, side) / u
            rim = [side + other, side - other, -side - other, other - side, side + other]
        foot = point if is_clamped else point - 1.1 * normal
        ground = foot - 0.35 * normal * (len(held) < ndm)
        lines: list[ArrayLike] = [[point, foot + 0.65 * corner] for corner in rim * (not is_clamped)]
        lines += [foot + 0.65 * np.array(rim), ground + np.array(rim)]
        if canvas.in_space:
            canvas.polygons([ground + np.array(rim)], color=INK, alpha=0.3)
        else:
            lines += [[ground + t * side, ground + (t - 0.4) * side - 0.5 * normal] for t in np.linspace(-0.6, 1, 5)]
        canvas.lines(lines, color=INK, linewidth=0.9)


def label_partial_supports(canvas: Canvas) -> None:
    """In space no symbol tells every set of dofs."""
    usual = ("ux", "uy", "uz"), canvas.model.dofs[:6], canvas.model.dofs
    for support in canvas.model.constraints if canvas.in_space else ():
        if support.kind == "fix" and support.dofs not in usual:
            place = canvas.nodes[support.nodes[0]] - 1.5 * canvas.unit * canvas.up
            canvas.text(place, " ".join(support.dofs), -canvas.up, color=INK, fontsize=7)


def draw_connections(canvas: Canvas) -> None:
    """Links and offsets are thick, ties and diaphragms dotted, springs diamonds, and releases open circles."""
    rigid: list[ArrayLike] = []
    tied: list[ArrayLike] = []
    released, springs, pins = [], [], set()
    for each in canvas.model.constraints:
        spokes = [[canvas.nodes[each.nodes[0]], canvas.nodes[node]] for node in each.nodes[1:]]
        (rigid if each.kind == "rigid_link" else tied).extend(spokes)
        is_pin = each.kind == "tie" and not np.ptp(spokes[0], axis=0).any() and canvas.model.ndm > 1
        if is_pin and not set(canvas.model.dofs[canvas.model.ndm : 6]) <= set(each.dofs):
            pins.add(each.nodes[1])
    for name, member in canvas.model.members.items():
        element, ends = member.element, canvas.axis(name)
        rigid += [[canvas.nodes[node], ends[end]] for end, node in enumerate(member.nodes) if any(member.offsets[end])]
        if element.directions:
            springs.append(ends.mean(axis=0))
            continue
        inset = canvas.axis(name, np.array([0, 1]) + np.array([1, -1]) * min(canvas.unit / member.length, 0.45))
        traits = element._traits
        for end, place in enumerate(inset):
            stiffnesses = [each[end] for each in traits.connections]
            is_pinned = (element._topology.is_bar and canvas.model.ndm > 1) or member.nodes[end] in pins
            if is_pinned or 0 in stiffnesses:
                released.append(place)
            elif traits.end_springs[end] or np.isfinite(stiffnesses).any():
                springs.append(place)
    canvas.lines(rigid, color=INK, linewidth=4)
    canvas.lines(tied, color="tab:green", linewidth=1.2, linestyle=":", capstyle="butt", zorder=3)
    canvas.markers(released, "o", color=INK, markerfacecolor="white", markersize=5)
    canvas.markers(springs, "D", color=INK, markerfacecolor="gold", markersize=5)
