"""Deformed shapes, at rest and in motion."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.animation import FuncAnimation
from matplotlib.axes import Axes

import fekernel as fk
from fekernel._base._checks import integer, optional, positive
from fekernel._base._types import Array, Name
from fekernel.plot._axes import BLUE, RED, figures, instant
from fekernel.plot._canvas import Canvas
from fekernel.plot._supports import draw_supports

AT = np.linspace(0, 1, 17)
MANY = 2000  # members times frames, beyond which their true curves would take too long
SHOWN = 0.08  # the largest displacement, as a share of the size of the model


class Outline:
    """Points on every member, from node to node and along its offsets; and their motion, with any axes in front."""

    def __init__(self, canvas: Canvas, of_node: Callable[[Name], Array], along: Callable[[Name], Array | None]) -> None:
        self.canvas, self.points, self.motions = canvas, [], []
        nodes = {node: canvas.motion(of_node(node))[..., None, :] for node in canvas.nodes}
        for name, member in canvas.model.members.items():
            i, j = member.nodes
            inside = along(name) if member.length and canvas.model.ndm > 1 else None
            between = [] if inside is None else [canvas.motion(inside)]
            self.points.append(np.vstack([canvas.nodes[i], *[canvas.axis(name, AT)] * len(between), canvas.nodes[j]]))
            self.motions.append(np.concatenate([nodes[i], *between, nodes[j]], axis=-2))
        for link in canvas.links:
            self.points.append(np.array([canvas.nodes[node] for node in link]))
            self.motions.append(np.concatenate([nodes[node] for node in link], axis=-2))
        self.largest = max((float(np.linalg.norm(each, axis=-1).max()) for each in self.motions), default=0.0)

    def lines(self, scale: float, row: Any = ...) -> list[Array]:
        return [point + scale * motion[row] for point, motion in zip(self.points, self.motions, strict=True)]

    def draw(self, scale: float, row: Any = ...) -> Any:
        self.canvas.members()
        draw_supports(self.canvas)
        return self.canvas.lines(self.lines(scale, row), color=BLUE, linewidth=1.6, zorder=3)


def _outline(canvas: Canvas, results: fk.State | fk.Post) -> Outline:
    dofs = canvas.model.dofs[: canvas.model.ndm]
    is_long = isinstance(results, fk.Post) and len(results) > 1 and len(results) * len(canvas.model.members) > MANY

    def of_node(node: Name) -> Array:
        return np.stack([results.displacement(node, dof) for dof in dofs], axis=-1)

    def along(name: Name) -> Array | None:
        # The diagrams of a thin-walled beam follow its shear centres, which its nodes do not.
        if is_long or canvas.model.members[name].element._traits.warps:
            return _cubic(canvas, results, name, of_node)
        try:
            diagram = results.along(name, AT)
            return np.stack([getattr(diagram, dof) for dof in dofs], axis=-1)
        except fk.ModelError:  # the run did not keep its sections, or the element does not give its strains
            return _cubic(canvas, results, name, of_node)

    return Outline(canvas, of_node, along)


def _cubic(canvas: Canvas, results: fk.State | fk.Post, name: Name, of_node: Callable[[Name], Array]) -> Array | None:
    """The curve that leaves each end of a beam in the direction that its node has turned to, unless it is free."""
    member = canvas.model.members[name]
    if not member.element._topology.bends:
        return None
    x, is_exact = np.array(member.axes[0]), member.geometry == "corotational"
    ends, slopes = [], []
    for node, offset in zip(member.nodes, member.offsets, strict=True):
        turn = results.rotation(node)
        change = turn - np.eye(3) if is_exact else (turn - np.swapaxes(turn, -1, -2)) / 2
        ends.append(canvas.motion(of_node(node)) + change @ offset)
        slopes.append(member.length * change @ x)
    travel = ends[1] - ends[0]
    chord = member.length * x + travel * is_exact
    bows = [slope - travel for slope in slopes]
    bows = [bow - chord * np.sum(bow * chord, -1, keepdims=True) / np.sum(chord**2, -1, keepdims=True) for bow in bows]
    for axis, connections in enumerate(member.element._traits.connections, 1):
        across = np.array(member.axes[axis]) if canvas.in_space else np.cross([0, 0, 1], chord)
        across = across / np.maximum(np.linalg.norm(across, axis=-1, keepdims=True), 1e-300)
        is_free = [stiffness == 0 for stiffness in connections]
        rises = [np.sum(bow * across, -1, keepdims=True) for bow in bows]
        for end in (end for end in range(2) if is_free[end]):  # no moment there
            bows[end] = bows[end] - across * (rises[end] + rises[1 - end] / 2 * (not all(is_free)))
    shapes = np.c_[1 - AT, AT, AT * (1 - AT) ** 2, AT**2 * (AT - 1)]
    return np.asarray(shapes @ np.stack([*ends, *bows], axis=-2))


def _scale(item: str, outline: Outline, scale: float | None) -> float:
    """By default one digit, times a power of ten. Displacements that are large are shown as they are."""
    exact = SHOWN * outline.canvas.size / (outline.largest or math.inf)
    rounded = float(f"{exact:.1g}")
    return optional(positive)(f"{item}: scale", scale) or (rounded if rounded > 2 and exact < 1e15 else 1)


def _magnified(scale: float) -> str:
    return "to scale" if scale == 1 else f"magnified {figures(scale)} times"


def deformed(
    results: fk.State | fk.Post, *, step: int = -1, scale: float | None = None, ax: Axes | None = None
) -> Axes:
    """The deformed shape, over the undeformed one.

    Members have the curves of `along`. Where a run did not keep what those need, a beam is the cubic that follows the
    rotations of its nodes.

    Args:
        results: A State, or a Post that has kept all nodes.
        step: The row of a Post.
        scale: The factor on the displacements. By default it makes small ones visible, and the title gives it.
        ax: The axes to draw on.
    """
    results = instant("plot.deformed", results, step)
    outline = _outline(Canvas("plot.deformed", results.model, ax), results)
    scale = _scale("plot.deformed", outline, scale)
    outline.draw(scale, 0 if isinstance(results, fk.Post) else ...)
    return outline.canvas.finish(f"Deformed shape, {_magnified(scale)}")


def mode(
    shapes: fk.Modes | fk.Buckling, mode: int = 0, *, amplitude: float | None = None, ax: Axes | None = None
) -> Axes:
    """A mode of vibration or of buckling, with its period or its factor.

    A thin-walled beam is a ribbon, not to scale, whose red edge is on the side of its positive y: as a rule, its top.

    Args:
        shapes: What `fk.modes` or `fk.buckling` returned.
        mode: Its index, from 0. The title counts from 1.
        amplitude: The largest displacement, in the units of the model; by default 8 % of its size.
        ax: The axes to draw on.
    """
    if not isinstance(shapes, fk.Modes | fk.Buckling):
        raise fk.ModelError(f"plot.mode needs what fk.modes or fk.buckling returned, not {shapes!r}")
    mode, canvas = integer(0, len(shapes) - 1)("plot.mode: mode", mode), Canvas("plot.mode", shapes.model, ax)
    dofs = canvas.model.dofs[: canvas.model.ndm]
    outline = Outline(
        canvas,
        lambda node: np.array([shapes.shape(node, dof)[mode] for dof in dofs]),
        lambda name: shapes.along(name, AT, mode=mode),
    )
    ribs, twists = _ribs(canvas, lambda node, dof: shapes.shape(node, dof)[mode])
    amplitude = optional(positive)("plot.mode: amplitude", amplitude) or SHOWN * canvas.size
    swing = 1.5 * float(np.linalg.norm(np.diff(twists, axis=1), axis=-1).max(initial=0))
    scale = amplitude / (max(outline.largest, swing) or 1)
    outline.draw(scale)
    webs = (ribs + scale * twists).reshape(-1, 4, 3)[:, [0, 1, 3, 2]]
    canvas.polygons(list(webs), facecolor=BLUE, edgecolor=BLUE, alpha=0.25)
    canvas.lines(webs[:, 1:3], color=RED, linewidth=1.6, zorder=4)
    if isinstance(shapes, fk.Modes):
        return canvas.finish(f"Mode {mode + 1}: period {shapes.periods[mode]:.4g}")
    return canvas.finish(f"Buckling mode {mode + 1}: factor {shapes.factors[mode]:.4g}")


def _ribs(canvas: Canvas, read: Callable[[Name, str], float]) -> tuple[Array, Array]:
    """The depth of each thin-walled beam at its nodes, and the motion of those lines."""
    lines, motions = [], []
    for member in canvas.model.members.values():
        if not member.element._traits.warps:
            continue
        for node in member.nodes:
            travel, turn = np.reshape([read(node, dof) for dof in canvas.model.dofs[:6]], (2, 3))
            arms = np.outer([-1.8 * canvas.unit, 1.8 * canvas.unit], member.axes[1])
            lines.append(canvas.nodes[node] + arms)
            motions.append(travel + np.cross(turn, arms))
    return np.reshape(lines, (-1, 2, 3)), np.reshape(motions, (-1, 2, 3))


def animation(
    post: fk.Post, *, frames: int = 100, fps: float = 20.0, scale: float | None = None, ax: Axes | None = None
) -> FuncAnimation:
    """The deformed shape through a run. It returns Matplotlib's animation, which lasts only while it is referred to.

    Use its `save("run.gif")`, or in a notebook its `to_jshtml()`. Beyond 2,000 members times frames, beams are cubics.

    Args:
        post: A run that has kept all nodes.
        frames: The most steps to show. They are evenly spaced, so a long record needs many, or `post.rows`.
        fps: Frames a second.
        scale: The factor on the displacements, as in `deformed`.
        ax: The axes to draw on.
    """
    if not isinstance(post, fk.Post):
        raise fk.ModelError(f"plot.animation needs a Post, not {post!r}")
    count = min(integer(1, 10**5)("plot.animation: frames", frames), len(post))
    fps = positive("plot.animation: fps", fps)
    shown = post.rows(np.linspace(len(post) - 1, 0, count).round().astype(int)[::-1].tolist())
    outline = _outline(canvas := Canvas("plot.animation", post.model, ax), shown)
    scale = _scale("plot.animation", outline, scale)
    moving = outline.draw(scale, 0)
    pictures = [canvas.segments(outline.lines(scale, row)) for row in range(count)]
    drawn, clock = canvas.finish(), "Time" if post.is_transient else "Load factor"

    def show(row: int) -> list[Any]:
        moving.set_segments(pictures[row])
        return [moving, drawn.set_title(f"{clock} {shown.time[row]:.4g}, {_magnified(scale)}", fontsize="medium")]

    show(0)
    return FuncAnimation(canvas.ax.figure, show, count, interval=1000 / fps)
