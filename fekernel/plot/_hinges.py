"""Plastic hinges: the order in which they open, and the mechanism that they make."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes

import fekernel as fk
from fekernel._base._checks import instance
from fekernel._base._types import Array, Name
from fekernel.plot._axes import INK, RED
from fekernel.plot._canvas import Canvas
from fekernel.plot._deformed import SHOWN
from fekernel.plot._supports import draw_supports


def _fraction(canvas: Canvas, member: Name, place: str) -> float:
    """A little way into its member, so that the hinges at one joint can be told apart."""
    inset = min(canvas.unit / (canvas.model.members[member].length or np.inf), 0.25)
    return {"i": inset, "j": 1 - inset}.get(place, 0.5)


def hinges(events: fk.Events, *, ax: Axes | None = None) -> Axes:
    """The hinges, numbered in the order in which they opened. Those that opened together share a number.

    One that is open at the end is filled, and one that has closed again is hollow.

    Args:
        events: What `fk.event_to_event` returned.
        ax: The axes to draw on.
    """
    canvas = Canvas("plot.hinges", instance(fk.Events)("plot.hinges: events", events).model, ax)
    canvas.members(color=INK, linewidth=1.6)
    draw_supports(canvas)
    order = {step: n for n, step in enumerate(dict.fromkeys(each.step for each in events.events if each.opens), 1)}
    numbers: dict[tuple[Name, str], list[int]] = {}
    is_open = {(each.member, each.place): each.opens for each in events.events}
    for each in (each for each in events.events if each.opens):
        numbers.setdefault((each.member, each.place), []).append(order[each.step])
    for (member, place), opened in numbers.items():
        point, chord = canvas.axis(member, _fraction(canvas, member, place)), np.diff(canvas.axis(member), axis=0)[0]
        canvas.markers([point], "o", color=RED, markerfacecolor=RED if is_open[member, place] else "white")
        side = canvas.across(chord) if chord.any() else canvas.up
        outward = 1e-3 * canvas.up + (point - np.mean(list(canvas.nodes.values()), axis=0)) * [1e-9, 0, 0] / canvas.size
        side = side * (np.sign(side @ outward) or 1)
        words = ", ".join(map(str, dict.fromkeys(opened)))
        canvas.text(point + 0.3 * canvas.unit * side, words, side, color=RED, fontsize=9)
    collapse = "" if events.collapse_factor is None else f"; collapse at the load factor {events.collapse_factor:.4g}"
    return canvas.finish(f"Order of hinges{collapse}")


def mechanism(collapse: fk.Collapse, *, ax: Axes | None = None) -> Axes:
    """The collapse mechanism, with its hinges.

    Args:
        collapse: What `fk.limit_load` returned.
        ax: The axes to draw on.
    """
    canvas = Canvas("plot.mechanism", instance(fk.Collapse)("plot.mechanism: collapse", collapse).model, ax)
    model, at = canvas.model, {name: [0.0, 1.0] for name in canvas.model.members}
    kinks = [hinge for hinge in collapse.hinges if hinge.place == "span"]
    for hinge in kinks:
        at[hinge.member].append(hinge.position or 0)

    def of_node(node: Name) -> Array:
        motion = [collapse.shape(node, dof) if dof in model.dofs else 0 for dof in ("ux", "uy", "uz", "rx", "ry", "rz")]
        return np.reshape(motion, (2, 3))

    def motion(name: Name, x: Array) -> Array:
        member = model.members[name]
        i, j = (
            u + np.cross(turn, arm) for (u, turn), arm in zip(map(of_node, member.nodes), member.offsets, strict=True)
        )
        sag = np.zeros(x.size)
        for hinge in (hinge for hinge in kinks if hinge.member == name):
            sag += hinge.flow * np.minimum(x, hinge.position or 0) * (1 - np.maximum(x, hinge.position or 0))
        return np.asarray(i + np.outer(x, j - i) - member.length * np.outer(sag, member.axes[1]))

    motions = [*(motion(name, np.array(x)) for name, x in at.items()), *(of_node(node)[0] for node in model.nodes)]
    largest = max(float(abs(each).max()) for each in motions)
    scale = SHOWN * canvas.size / (largest or np.inf)

    def moved(name: Name, x: Array) -> Array:
        return np.asarray(canvas.axis(name, x) + scale * motion(name, x))

    lines = []
    for name, member in model.members.items():
        i, j = (canvas.nodes[node] + scale * of_node(node)[0] for node in member.nodes)
        lines.append([i, *moved(name, np.sort(at[name])), j])
    lines += [[canvas.nodes[node] + scale * of_node(node)[0] for node in link] for link in canvas.links]
    canvas.members()
    draw_supports(canvas)
    canvas.lines(lines, color=INK, linewidth=1.6, zorder=3)
    places = [(each.member, 0.5 if each.position is None else each.position) for each in collapse.hinges]
    canvas.markers([moved(name, np.array([x]))[0] for name, x in places], "o", color=RED)
    return canvas.finish(f"Mechanism at the load factor {collapse.factor:.4g}")
