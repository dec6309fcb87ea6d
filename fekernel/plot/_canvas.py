"""A drawing in the coordinates of a model, on a line, in the plane or in space."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.patheffects import withStroke
from matplotlib.ticker import MaxNLocator
from mpl_toolkits.mplot3d.art3d import Line3DCollection, Poly3DCollection
from numpy.typing import ArrayLike

import fekernel as fk
from fekernel._base._types import Array, Name
from fekernel.plot._axes import FAINT, axes

X, Y, Z = np.eye(3)
HALO = [withStroke(linewidth=2, foreground="white")]  # keeps a label legible on a line


class Canvas:
    """Points have three coordinates whatever the model. `unit` is the size of a symbol."""

    def __init__(self, item: str, model: fk.Model, ax: Axes | None) -> None:
        if not model.nodes:
            raise fk.ModelError(f"{item}: the model has no nodes")
        self.model, self.in_space = model, model.ndm == 3
        self.ax: Any = axes(item, ax, self.in_space)
        self.nodes = {name: self.position(point) for name, point in model.nodes.items()}
        self._covered = [np.array(list(self.nodes.values()))]
        self.size = float(np.linalg.norm(np.ptp(self._covered[0], axis=0))) or 1.0
        pieces = {piece: len(chain.members) for chain in model.chains.values() for piece in chain.members}
        lengths = [member.length * pieces.get(name, 1) for name, member in model.members.items() if member.length]
        self.span = min(float(np.median(lengths)), self.size) if lengths else self.size / max(len(model.members), 1)
        """That of a typical member."""
        self.unit = float(np.clip(0.1 * self.span, 0.008 * self.size, 0.03 * self.size))
        self.links = [each.nodes for each in model.constraints if each.kind == "rigid_link"]
        self.up = Z if self.in_space else Y

    def position(self, point: ArrayLike) -> Array:
        return self.motion(point)[..., [1, 0, 2]] if self.model.ndm == 1 else self.motion(point)

    def motion(self, vector: ArrayLike) -> Array:
        given = np.asarray(vector, float)
        return np.pad(given, [(0, 0)] * (given.ndim - 1) + [(0, 3 - given.shape[-1])])

    def axis(self, name: Name, at: ArrayLike = (0, 1)) -> Array:
        """Points at fractions of a member's length, between its rigid offsets."""
        member = self.model.members[name]
        i, j = (self.nodes[node] + offset for node, offset in zip(member.nodes, member.offsets, strict=True))
        return np.asarray(i + np.multiply.outer(at, j - i))

    def members(self, **style: Any) -> None:
        """The undeformed frame; faint unless a style is given."""
        lines = [
            [self.nodes[member.nodes[0]], *self.axis(name), self.nodes[member.nodes[1]]]
            for name, member in self.model.members.items()
        ]
        lines += [[self.nodes[node] for node in link] for link in self.links]
        self.lines(lines, **style or {"color": FAINT, "linewidth": 1})

    def segments(self, lines: Iterable[ArrayLike]) -> list[Array]:
        """As Matplotlib takes them. The view will cover them."""
        points = [np.asarray(line, float) for line in lines]
        self._covered += points
        return [line[:, : 2 + self.in_space] for line in points]

    def lines(self, lines: Iterable[ArrayLike], **style: Any) -> Any:
        kind: Any = Line3DCollection if self.in_space else LineCollection
        return self.ax.add_collection(kind(self.segments(lines), **{"capstyle": "round"} | style), autolim=False)

    def polygons(self, polygons: Sequence[ArrayLike], **style: Any) -> None:
        if polygons:
            kind = Poly3DCollection if self.in_space else PolyCollection
            self.ax.add_collection(kind(self.segments(polygons), **style), autolim=False)

    def markers(self, points: Sequence[ArrayLike], marker: str, **style: Any) -> None:
        if points:
            self.ax.plot(*self.segments([np.array(points)])[0].T, linestyle="", marker=marker, zorder=4, **style)

    def text(self, point: Array, words: str, away: Array | None = None, **style: Any) -> None:
        """On a point, or beside it in the direction `away`."""
        side = np.zeros(3) if away is None or not away.any() else away / np.linalg.norm(away)
        x, y = (0, 0) if self.in_space else np.sign(side[:2] * (abs(side[:2]) > 0.35)).astype(int)
        (place,) = self.segments([[point + (1.6 if self.in_space else 0.3) * self.unit * side]])[0]
        self._covered.append(np.array([point + 2 * self.unit * side]))
        alignment = {"ha": ("center", "left", "right")[x], "va": ("center", "bottom", "top")[y]}
        self.ax.text(*place, words, **{"fontsize": 8, "zorder": 5, "path_effects": HALO} | alignment | style)

    def across(self, direction: Array) -> Array:
        """A unit vector square to a direction: level if that is upright, and else in its vertical plane."""
        side = np.cross(Z, direction) if not self.in_space else np.cross(direction, np.cross(Z, direction))
        size = np.linalg.norm(side)
        return X if size <= 1e-9 * np.linalg.norm(direction) ** (1 + self.in_space) else np.asarray(side / size)

    def finish(self, title: str = "") -> Axes:
        """Show all that is drawn, and all that other pictures have left on these axes, to one scale."""
        ax, points = self.ax, np.vstack([*self._covered, *getattr(self.ax, "_fekernel_corners", ())])
        low, high = points.min(axis=0) - self.unit, points.max(axis=0) + self.unit
        ax._fekernel_corners = low + self.unit, high - self.unit
        extent = np.maximum(high - low, 0.3 * (high - low).max())
        for name, middle, length in zip("xyz"[: 2 + self.in_space], (low + high) / 2, extent, strict=False):
            ax.set(**{f"{name}lim": (middle - length / 2, middle + length / 2), f"{name}label": name})
            bins = max(int(6 * length / extent.max()), 1)
            getattr(ax, f"{name}axis").set_major_locator(MaxNLocator(bins, steps=[1, 2, 5, 10], min_n_ticks=1))
        if self.in_space:
            ax.set_box_aspect(extent, zoom=0.9)
            ax.computed_zorder = False
            ax.grid(False)
        else:
            ax.set_aspect("equal")
            ax.spines[["top", "right"]].set_visible(False)
        if self.model.ndm == 1:
            ax.set(xticks=[], xlabel="ux, drawn sideways", ylabel="x")
        if title:
            ax.set_title(title, fontsize="medium")
        drawn: Axes = ax
        return drawn
