"""Imperfect copies of a model. `Model.add_member` gives one member its bow and twist."""

import numpy as np

from fekernel._base import _checks as check
from fekernel._base._types import Array, Name
from fekernel._members._member import relocated
from fekernel.analysis._shapes import Shapes, upright
from fekernel.errors import ModelError
from fekernel.model import Model


def leaning(model: Model, x: float = 0.0, y: float = 0.0) -> Model:
    """A copy of a model that is out of plumb, from its lowest node up. The last coordinate is the height.

    Args:
        model: The model, which does not change.
        x: The shift along x per unit of height, such as 1/500.
        y: The same along y, for a space frame.
    """
    ndm = check.instance(Model)("leaning: the model", model).ndm
    slopes = np.array([check.number("leaning: x", x), check.number("leaning: y", y), 0])
    if slopes[ndm - 1 :].any():
        raise ModelError(f"leaning: in a model with ndm={ndm}, {'xy'[ndm - 1]} is the height")
    turn = np.cross(np.eye(3)[ndm - 1], slopes)
    base = min((point[-1] for point in model.nodes.values()), default=0)
    return _displaced(
        model, {node: np.append(slopes * (point[-1] - base), turn) for node, point in model.nodes.items()}
    )


def imperfect(shapes: Shapes, amplitude: float, mode: int = 0) -> Model:
    """A copy of the model of a `Buckling` or of `Modes`, in the shape of one mode.

    The elements stay straight, and roll with the mean twist of their nodes, so divide the members that are to bow.

    Args:
        shapes: What `fk.buckling` or `fk.modes` returned.
        amplitude: The largest translation, or if nothing translates, the largest rotation. A negative one reverses the
            shape.
        mode: Which mode, counted from 0.
    """
    if not isinstance(shapes, Shapes):
        raise ModelError(f"imperfect needs what fk.buckling or fk.modes returned, not {shapes!r}")
    mode, layout = check.integer(0, len(shapes) - 1)("imperfect: mode", mode), shapes._layout
    shape = upright(layout, shapes._vectors[[mode]], unit=True)[0, : layout.n_nodal]
    if not shape.any():
        raise ModelError(f"imperfect: in mode {mode} a member buckles between nodes that do not move; divide it")
    motions = np.zeros((len(layout.nodes), 7))
    motions[:, layout.codes] = check.number("imperfect: amplitude", amplitude) * shape.reshape(len(layout.nodes), -1)
    return _displaced(layout.given, {node: motions[layout.nodes[node], :6] for node in layout.given.nodes})


def _displaced(model: Model, motions: dict[Name, Array]) -> Model:
    """Each node has a translation and a small rotation."""
    twin, ndm = model.copy(), model.ndm
    shifts = {node: motion[:ndm] for node, motion in motions.items()}
    springs = [member.nodes for member in model.members.values() if not member.element._topology.has_length and ndm > 1]
    while apart := [(i, j) for i, j in springs if shifts[i] is not shifts[j]]:  # a spring's nodes stay at one point
        for i, j in apart:
            shifts[i] = shifts[j] = min(shifts[i], shifts[j], key=lambda shift: (-abs(shift).max(), *shift, id(shift)))
    twin._nodes = {node: tuple((point + shifts[node]).tolist()) for node, point in model.nodes.items()}
    for name, member in model.members.items():
        if member.element._topology.has_length:
            turns = np.array([motions[node][3:] for node in member.nodes])
            offsets = member.offsets + np.cross(turns, member.offsets)
            points = [twin.nodes[node] for node in member.nodes]
            roll = float(turns.mean(axis=0) @ member.axes[0])
            twin._members[name] = relocated(f"imperfect member {name!r}", member, points, offsets, roll)
    return twin
