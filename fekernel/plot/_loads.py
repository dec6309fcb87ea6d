"""The arrows of loads. They point the way that a load acts, so their labels have no sign."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

import fekernel as fk
from fekernel._base._checks import look_up, name
from fekernel._base._types import Array, Name
from fekernel.plot._axes import INK, RED, figures
from fekernel.plot._canvas import Canvas

PURPLE = "tab:purple"


def _summed(loading: fk.Loading) -> Iterator[fk.Load]:
    totals: dict[fk.Load, Array] = defaultdict(lambda: np.zeros(2))
    for load in loading.loads:
        totals[load._replace(values=(0, 0))] += load.values
    return (load._replace(values=tuple(total.tolist())) for load, total in totals.items() if total.any())


def _check_fit(load: fk.Load, ndm: int) -> None:
    axis, turns = load.component[-1], load.component[0] in "mr" or load.component == "torque"
    fits = ndm == 3 or load.kind == "strain" or (axis == "z" and ndm == 2 if turns else axis in "xy"[:ndm])
    if not fits:
        raise fk.ModelError(f"plot.model: a model with ndm={ndm} has no {load.component}")


class Arrows:
    def __init__(self, canvas: Canvas, loading: fk.Loading, labels: bool) -> None:
        self.canvas, self.labels, self.loads = canvas, labels, list(_summed(loading))
        self.longest = min(4 * canvas.unit, 0.5 * canvas.span)
        self.wholes: dict[Name | None, Name] = {
            piece: whole for whole, chain in canvas.model.chains.items() for piece in chain.members
        }
        self.said: set[object] = set()  # a load that is on every element of a member needs one label
        self.notes: dict[Name | None, int] = defaultdict(int)
        self.largest: dict[bool, float] = defaultdict(float)  # of those at a point, and of those that are spread
        for load in self.loads:
            _check_fit(load, canvas.model.ndm)
            if load.component[0] in "fw" and load.kind != "displacement":
                is_spread = load.kind == "distributed"
                self.largest[is_spread] = max(self.largest[is_spread], *map(abs, load.values))

    def draw(self) -> None:
        for load in self.loads:
            if load.kind in ("self_weight", "ground_motion"):
                self._on_everything(load)
            elif load.kind == "strain" or load.component in ("bimoment", "warp"):
                self._note(load)
            elif load.kind == "distributed":
                self._spread(load)
            else:
                self._concentrated(load)

    def _place(self, load: fk.Load, at: ArrayLike) -> tuple[Array, Array]:
        """Points at fractions of its member, and at each the axes of its components."""
        canvas, model = self.canvas, self.canvas.model
        if load.kind in ("nodal", "displacement", "velocity"):
            return look_up("node", load.on, canvas.nodes)[None], np.eye(3)[None]
        on = name("member", load.on)
        pieces, points, axes = model.chains[on].members if on in model.chains else (on,), [], []
        for place in len(pieces) * np.asarray(at):
            piece = pieces[k := min(int(place), len(pieces) - 1)]
            own = np.array(look_up("member", piece, model.members).axes)
            points.append(canvas.axis(piece, place - k) + np.array([0, *load.offset]) @ own)
            axes.append(own if load.axes == "local" else np.eye(3))
        return np.array(points), np.array(axes)

    def _concentrated(self, load: fk.Load) -> None:
        (point,), (axes,) = self._place(load, load.span[:1])
        value, is_force = load.values[0], load.kind in ("nodal", "point")
        direction, colour = np.sign(value) * axes["xyz".index(load.component[1])], RED if is_force else PURPLE
        symbol = "velocity" if load.kind == "velocity" else load.component
        words = figures(abs(value)) if is_force else f"{symbol} = {figures(value)}"
        if load.component[0] in "mr":
            self._couple(point, direction, words, colour)
            return
        arrow = self.longest * direction * (0.5 + 0.5 * abs(value) / self.largest[False] if is_force else 0.7)
        self._arrows([point], [arrow], colour)
        if any(load.offset):
            self.canvas.lines([[point, self._place(load._replace(offset=(0, 0)), load.span[:1])[0][0]]], color=INK)
        self._label(point - arrow, words, -arrow, colour)

    def _couple(self, point: Array, axis: Array, words: str, colour: str) -> None:
        """An arc that turns about the axis by the right hand."""
        first = self.canvas.across(axis) if self.canvas.in_space else -self.canvas.up
        angles = np.linspace(0.3 * np.pi, 1.7 * np.pi, 25)[:, None]
        arc = point + 1.4 * self.canvas.unit * (np.cos(angles) * first + np.sin(angles) * np.cross(axis, first))
        self.canvas.lines([arc[:-1]], color=colour, linewidth=1.5)
        self._arrows([arc[-1]], [arc[-1] - arc[-4]], colour)
        self._label(arc[12], words, -first, colour)

    def _spread(self, load: fk.Load) -> None:
        canvas, chord = self.canvas, np.diff(self._place(load, load.span)[0], axis=0)[0]
        count = int(np.clip(np.linalg.norm(chord) / (1.3 * canvas.unit), 3, 16))
        (points, axes), values = self._place(load, np.linspace(*load.span, count)), np.linspace(*load.values, count)
        if load.component == "torque":
            for k in range(count // 6, count, max(count // 3, 1)):
                words = f"{figures(abs(values[k]))} per length" * (k == count // 6)
                self._couple(points[k], np.copysign(1, values[k]) * axes[k, 0], words, RED)
            return
        forces = values[:, None] * axes[:, "xyz".index(load.component[1])] / abs(values).max()
        if np.linalg.norm(np.cross(forces, chord), axis=1).max() < 0.1 * np.linalg.norm(chord):  # along it: beside it
            away = np.tile(canvas.across(chord), (count, 1))
            tails = points + 0.5 * canvas.unit * away
            self._arrows(tails[1:-1], np.outer(np.sign(forces @ chord), 0.7 * chord / count)[1:-1], RED, is_spread=True)
        else:
            arrows = 0.45 * self.longest * (0.3 + 0.7 * abs(values).max() / self.largest[True]) * forces
            self._arrows(points, arrows, RED, is_spread=True)
            tails, away = points - arrows, -forces
            canvas.lines([tails], color=RED, linewidth=0.8)
        for k in [(count - 1) // 2] if values[0] == values[-1] else [k for k in (0, -1) if values[k]]:
            if (label := (self.wholes.get(load.on, load.on), load.component, figures(values[k]))) not in self.said:
                self.said.add(label)
                self._label(tails[k], figures(abs(values[k])), away[k], RED)

    def _on_everything(self, load: fk.Load) -> None:
        """Beside the foot of the model."""
        canvas, direction = self.canvas, np.eye(3)["xyz".index(load.component[1])]
        self.notes[None] += 1
        middle = np.min(list(canvas.nodes.values()), axis=0) - self.longest * np.array([1.2, 0, 0])
        middle += self.longest * (self.notes[None] - 1) * 1.2 * canvas.up
        arrow = 0.4 * self.longest * np.sign(load.values[0]) * direction
        if load.kind == "self_weight":
            self._arrows([middle + arrow], [2 * arrow], RED)
        else:
            self._arrows([middle + arrow, middle - arrow], [arrow, -arrow], RED)
        words = f"g = {figures(abs(load.values[0]))}" if load.kind == "self_weight" else "ground"
        canvas.text(middle + abs(arrow * canvas.up) + 0.3 * canvas.unit * canvas.up, words, canvas.up, color=RED)

    def _note(self, load: fk.Load) -> None:
        (point,), _ = self._place(load, np.array([0.5]))
        self.notes[load.on] += 1
        words = "\n" * (self.notes[load.on] - 1) + f"{load.component} = {figures(load.values[0])}"
        self.canvas.text(point, words, -self.canvas.up, color=PURPLE)

    def _arrows(
        self, tips: Array | list[Array], arrows: Array | list[Array], colour: str, is_spread: bool = False
    ) -> None:
        shafts, heads = [], []
        for tip, arrow in zip(tips, arrows, strict=True):
            if length := float(np.linalg.norm(arrow)):
                head = arrow * min((0.55 if is_spread else 1) * self.canvas.unit / length, 1)
                barb = 0.3 * np.linalg.norm(head) * self.canvas.across(arrow)
                shafts.append([tip - arrow, tip - head])
                heads.append([tip, tip - head + barb, tip - head - barb])
        self.canvas.lines(shafts, color=colour, linewidth=0.8 if is_spread else 1.5, zorder=3)
        self.canvas.polygons(heads, color=colour, linewidth=0, zorder=3)

    def _label(self, point: Array, words: str, away: Array, colour: str) -> None:
        if self.labels and words:
            self.canvas.text(point, words, away, color=colour)
