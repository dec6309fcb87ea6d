"""Diagrams of axial force, shear, moment and torque."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes

import fekernel as fk
from fekernel._base._checks import flag, look_up, one_of, optional, positive
from fekernel._base._types import Array, Name
from fekernel.plot._axes import BLUE, INK, RED, figures, instant, only_row
from fekernel.plot._canvas import Canvas
from fekernel.plot._model import FEW
from fekernel.plot._supports import draw_supports

BOX = {"facecolor": "white", "linewidth": 0, "pad": 1}
MOMENT = "drawn on the side in tension"
# The title, the local axis that it is drawn along, and the side that positive values go to.
PLANE = {
    "N": ("Axial force, tension positive", 1, 1),
    "V": ("Shear force", 1, 1),
    "M": (f"Bending moment, {MOMENT}", 1, -1),
}
SPACE = {
    "N": PLANE["N"],
    "Vy": ("Shear force Vy", 1, 1),
    "Vz": ("Shear force Vz", 2, -1),
    "T": ("Torque", 1, 1),
    "My": (f"Bending moment My, {MOMENT}", 2, 1),
    "Mz": (f"Bending moment Mz, {MOMENT}", 1, -1),
}


class Trace(NamedTuple):
    """Along one member, or along all the elements of a divided one."""

    points: Array
    sides: Array
    values: Array


def _values(results: fk.State | fk.Post, member: Name, force: str) -> tuple[Array, Array]:
    """Fractions of the length and the values there. Points gather where the diagram jumps or has a corner."""
    at = np.linspace(0, 1, 41)
    values = only_row(results, getattr(results.along(member, at), force))
    for _ in range(3):
        chords = values[:-2] + (values[2:] - values[:-2]) * (at[1:-1] - at[:-2]) / (at[2:] - at[:-2])
        misses = np.flatnonzero(abs(values[1:-1] - chords) > 3e-3 * abs(values).max())[:20]
        if not misses.size:
            break
        at = np.union1d(at, np.linspace(at[misses], at[misses + 2], 21).round(12))
        values = only_row(results, getattr(results.along(member, at), force))
    return at, values


def _label(canvas: Canvas, trace: Trace, scale: float, least: float) -> None:
    """The ends and the extremes between them. A value that hardly varies is written once, on its member."""
    points, sides, values = trace
    chord, peak = points[-1] - points[0], values[abs(values).argmax()]
    if np.ptp(values) <= 0.05 * abs(peak):
        slope = (np.degrees(np.arctan2(chord[1], chord[0])) + 89.9) % 180 - 89.9
        style: dict[str, Any] = {"color": BLUE if peak > 0 else RED} | ({} if canvas.in_space else {"rotation": slope})
        if abs(peak) > least:
            canvas.text(points[len(points) // 2], figures(peak), bbox=BOX, **style)
        return
    inside = [int(k) for k in (values.argmin(), values.argmax()) if min(abs(values[k] - values[[0, -1]])) > least]
    for k in (k for k in [0, values.size - 1, *inside] if abs(values[k]) > least):
        inward = chord / np.linalg.norm(chord) * (int(k == 0) - int(k == values.size - 1))
        place, away = points[k] + scale * values[k] * sides[k], np.sign(values[k]) * sides[k] + inward
        canvas.text(place, figures(values[k]), away, color=BLUE if values[k] > 0 else RED)


def diagram(
    results: fk.State | fk.Post,
    force: str = "M",
    *,
    step: int = -1,
    members: Sequence[Name] | None = None,
    scale: float | None = None,
    labels: bool | None = None,
    ax: Axes | None = None,
) -> Axes:
    """A diagram of `along` on the undeformed frame: blue where it is positive, and red where it is negative.

    Moments are drawn on the side in tension. Other forces are on the side of a member's local y if they are positive,
    and Vz against its z.

    Args:
        results: A State, or a Post. For members that yield, a Post needs `Output(sections=...)`.
        force: "N", "V" or "M"; in space "N", "Vy", "Vz", "T", "My" or "Mz", and "V" and "M" mean Vy and Mz.
        step: The row of a Post.
        members: Those to draw it on; by default all bars and beams.
        scale: The length that stands for a unit of it.
        labels: Whether to write the values at the ends and the peaks. By default it does for up to 30 members.
        ax: The axes to draw on.
    """
    results = instant("plot.diagram", results, step)
    model = results.model
    kinds = SPACE if model.ndm == 3 else PLANE
    force = one_of({**kinds, **PLANE})("plot.diagram: force", force)
    force = force if force in kinds else {"V": "Vy", "M": "Mz"}[force]
    title, axis, sign = kinds[force]
    inside = {piece for chain in model.chains.values() for piece in chain.members}
    wholes = {name: (name,) for name, member in model.members.items() if member.length and name not in inside}
    runs = wholes | {name: chain.members for name, chain in model.chains.items()}
    if members is not None:
        if not isinstance(members, list | tuple):
            raise fk.ModelError(f"plot.diagram: members must be a list of names, not {members!r}")
        known = runs | {piece: (piece,) for piece in inside}
        runs = dict(enumerate(look_up("bar or beam", name, known) for name in members))
    if not runs:
        raise fk.ModelError("plot.diagram: there is no bar or beam to draw it on")
    labels = len(runs) <= FEW if labels is None else flag("plot.diagram: labels", labels)
    scale = optional(positive)("plot.diagram: scale", scale)
    found = {piece: _values(results, piece, force) for run in runs.values() for piece in run}

    canvas = Canvas("plot.diagram", model, ax)
    traces = [_trace(canvas, {piece: found[piece] for piece in run}, axis, sign) for run in runs.values()]
    largest = max(float(abs(trace.values).max()) for trace in traces)
    if largest <= _round_off(results, model, list(found), force[0] in "MT"):
        traces, title = [], f"{title}: none"
    scale = scale or min(0.3 * canvas.span, 0.15 * canvas.size) / (largest or 1)
    for trace in traces:
        points, sides, values = trace
        curve = points + scale * values[:, None] * sides
        for colour, part in (BLUE, values.clip(min=0)), (RED, values.clip(max=0)):
            outline = np.vstack([points + scale * part[:, None] * sides, points[::-1]])
            canvas.polygons([outline] * bool(part.any()), color=colour, alpha=0.25, linewidth=0)
        canvas.lines([[points[0], *curve, points[-1]]], color="0.35", linewidth=0.8)
        if labels:
            _label(canvas, trace, scale, 5e-3 * largest)
    canvas.members(color=INK, linewidth=1.6, zorder=3)
    draw_supports(canvas)
    ax = canvas.finish(title if labels or not traces else f"{title}; largest {figures(largest)}")
    if not canvas.in_space:
        ax.set_axis_off()  # its ticks would be read as those of the force
    return ax


def _trace(canvas: Canvas, pieces: dict[Name, tuple[Array, Array]], axis: int, sign: int) -> Trace:
    points, sides = [], []
    for name, (at, _) in pieces.items():
        side = (-1, 0, 0) if canvas.model.ndm == 1 else canvas.model.members[name].axes[axis]
        points.append(canvas.axis(name, at))
        sides.append(sign * np.tile(side, (at.size, 1)))
    return Trace(np.vstack(points), np.vstack(sides), np.hstack([values for _, values in pieces.values()]))


def _round_off(results: fk.State | fk.Post, model: fk.Model, members: list[Name], is_moment: bool) -> float:
    """That of the other forces, or of those which a rigid motion would cause if it strained the members."""
    largest = 0.0
    for name in members:
        ends, member = abs(only_row(results, results.end_forces(name))), model.members[name]
        force = max(ends[:, : model.ndm].max(), ends[:, model.ndm : 6].max(initial=0) / member.length)
        travel = max(
            np.abs(results.displacement(n, dof)).max() for n in member.nodes for dof in model.dofs[: model.ndm]
        )
        noise = max(1e-9 * force, 1e-14 * (member.element._traits.EA or 0) * travel / member.length)
        largest = max(largest, noise * member.length if is_moment else noise)
    return largest
