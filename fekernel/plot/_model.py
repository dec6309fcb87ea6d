"""A model with its supports, releases and loads."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes

import fekernel as fk
from fekernel._base._checks import flag, instance, optional
from fekernel.plot._axes import BLUE, INK, plain
from fekernel.plot._canvas import Canvas
from fekernel.plot._loads import Arrows
from fekernel.plot._supports import draw_connections, draw_supports, label_partial_supports

FEW = 30  # members, up to which the values on them are legible


def model(
    model: fk.Model, loading: fk.Loading | None = None, *, labels: bool | None = None, ax: Axes | None = None
) -> Axes:
    """The members, with their supports, releases, springs, links and masses, and any loads.

    Open circles are releases and the ends of bars, diamonds are springs and semi-rigid ends, and grey discs are masses.
    Links and offsets are thick, and ties and diaphragms dotted. Imposed motions and strains are purple.

    Args:
        model: What to draw.
        loading: Its loads, such as `state.loading`. Those with a history are drawn for a factor of 1.
        labels: Whether to write the names of nodes and members and the sizes of loads. By default the names are
            there for up to 10 members, and the sizes for up to 30.
        ax: The axes to draw on.
    """
    instance(fk.Model)("plot.model: the model", model)
    loading = optional(instance(fk.Loading))("plot.model: loading", loading) or fk.Loading()
    inner = {node for key, chain in model.chains.items() for k, node in enumerate(chain.nodes) if node == f"{key}:{k}"}
    middles = {name: (name, 0.5) for name in model.members}
    for name, chain in model.chains.items():
        middles = {key: each for key, each in middles.items() if key not in chain.members}
        middles[name] = chain.members[len(chain.members) // 2], 0.5 * (len(chain.members) % 2)
    labels = optional(flag)("plot.model: labels", labels)
    has_names, has_sizes = (len(middles) <= most if labels is None else labels for most in (FEW // 3, FEW))

    canvas = Canvas("plot.model", model, ax)
    canvas.members(color=INK, linewidth=1.6)
    draw_supports(canvas)
    label_partial_supports(canvas)
    massive = {node for (node, _), mass in model.masses.items() if mass}
    canvas.markers([canvas.nodes[node] for node in massive], "o", color="0.5", alpha=0.6, markersize=7, mew=0)
    canvas.markers(list(canvas.nodes.values()), ".", color=INK, markersize=4)
    draw_connections(canvas)
    Arrows(canvas, loading, has_sizes).draw()
    if has_names:
        places: dict[tuple[float, ...], list[str]] = {}
        for node in (node for node in model.nodes if node not in inner):
            places.setdefault(tuple(canvas.nodes[node]), []).append(plain(node))
        held = {tuple(canvas.nodes[each.nodes[0]]) for each in model.constraints if each.kind == "fix"}
        for point, names in places.items():
            away = np.array([1.0, 0, 0]) + canvas.up * (1 if point in held else -1)
            canvas.text(np.array(point), ", ".join(names), away, color=INK, weight="bold")
        for name, (piece, at) in middles.items():
            if model.members[piece].length or model.ndm == 1:
                away = canvas.across(np.diff(canvas.axis(piece), axis=0)[0])
                away *= -np.sign(away @ canvas.up - 0.01 * away[0]) or 1
                canvas.text(canvas.axis(piece, at), plain(name), away, color=BLUE, style="italic")
    return canvas.finish()
