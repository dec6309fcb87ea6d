"""Dividing a member into elements."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from fekernel._base import _checks as check
from fekernel._base._types import Array, Name
from fekernel._members._axes import Vector, in_space
from fekernel._members._member import Member, make_member, relocated
from fekernel.elements import Element
from fekernel.errors import ModelError

Shape = float | Sequence[float] | Callable[[float], float]


class Chain(NamedTuple):
    """The names of the nodes and the elements of a divided member, from end i to end j.

    Attributes:
        nodes: The names of its nodes, with those at its two ends.
        members: The names of its elements, each of which is a member of the model.
    """

    nodes: tuple[Name, ...]
    members: tuple[Name, ...]


def _sample(item: str, shape: Shape, x: Array) -> Array:
    if callable(shape):
        return np.array([check.number(f"{item} at {at:.4g}", shape(at)) for at in x.tolist()])
    if not isinstance(shape, list | tuple | np.ndarray):
        return check.number(item, shape) * np.sin(np.pi * np.minimum(x, 1 - x))
    from scipy.interpolate import CubicSpline

    values = check.numbers(item, shape)
    if values.size < 2:
        raise ModelError(f"{item} needs a value for each end, and any for equally spaced points between")
    return np.asarray(CubicSpline(np.linspace(0, 1, values.size), values)(x))


def divide(
    name: Name,
    element: Element | Callable[[float], Element],
    ends: tuple[Name, Name],
    points: Sequence[Vector],
    n: int,
    shapes: dict[str, Shape],
    options: dict[str, Any],
) -> tuple[Chain, dict[Name, Vector], dict[Name, Member]]:
    """The names, the new nodes and the members. `shapes` has bow_y, bow_z and twist."""
    item, ndm, x = f"member {name!r}", len(points[0]), np.arange(n + 1) / n
    middles = (x[:-1] + x[1:]) / 2
    bow_y, bow_z = (_sample(f"{item}: {key}", shapes[key], x) for key in ("bow_y", "bow_z"))
    twist = _sample(f"{item}: twist", shapes["twist"], middles)
    if n == 1 and any(_sample(item, shapes[key], middles).any() for key in ("bow_y", "bow_z")):
        raise ModelError(f"{item}: one element is straight, so a bow needs more")
    if ndm < 3 and (bow_z.any() or twist.any()):
        raise ModelError(f"{item}: bow_z and twist need a space model")
    if any(abs(bow[[0, -1]]).max() > 1e-9 * abs(bow).max() for bow in (bow_y, bow_z)):
        raise ModelError(f"{item}: a bow must be zero at both ends")

    names = Chain((ends[0], *(f"{name}:{k}" for k in range(1, n)), ends[1]), tuple(f"{name}:{k}" for k in range(n)))
    straight = [make_member(item, _piece(item, element, x, k), ends, points, **options) for k in range(n)]
    whole = straight[0]
    line = np.add(in_space(points[0]), whole.offsets[0]) + np.c_[whole.length * x, bow_y, bow_z] @ whole.axes
    places = [points[0], *map(tuple, line[1:-1, :ndm].tolist()), points[1]]
    members = {}
    for k, member in enumerate(straight):
        offsets = np.array(whole.offsets) * [[k == 0], [k + 1 == n]]
        piece = relocated(item, member, places[k : k + 2], offsets, twist[k])
        members[names.members[k]] = replace(piece, nodes=(names.nodes[k], names.nodes[k + 1]))
    return names, dict(zip(names.nodes[1:-1], places[1:-1], strict=True)), members


def _piece(item: str, element: Element | Callable[[float], Element], x: Array, k: int) -> Element:
    start, end = x[k : k + 2].tolist()
    if isinstance(element, type):
        raise ModelError(f"{item}: give it an element, such as {element.__name__}(...), and not the class")
    given = check.instance(Element)(
        f"{item}: the element", element((start + end) / 2) if callable(element) else element
    )
    if not given._topology.bends:
        raise ModelError(f"{item}: only a beam can be divided; nothing would hold the nodes within a bar")
    if x.size == 2:
        return given
    with check.about(item):
        part = given if callable(element) else given._between(start, end)
        return part._piece(k == 0, k + 2 == x.size)
