"""Local axes. They are plain tuples, since a model has many and each is small."""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from typing import Any

from numpy.typing import ArrayLike

from fekernel._base._checks import SMALLEST, numbers
from fekernel.errors import ModelError

COINCIDENT = 1e-12  # as a share of the coordinates, whose round-off it must exceed
PLUMB = 0.05  # the slope from the vertical up to which a member is a column, so that a lean does not turn it
Vector = tuple[float, ...]
Axes = tuple[Vector, Vector, Vector]
GLOBAL: Axes = (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)


def in_space(vector: Sequence[float]) -> Vector:
    return (*vector, 0.0, 0.0)[:3]


def _cross(a: Vector, b: Vector) -> Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


def _unit(vector: Vector) -> Vector:
    size = math.hypot(*vector)
    return vector[0] / size, vector[1] / size, vector[2] / size


def local_axes(x: Vector, side: Vector | None = None, roll: float = 0.0) -> Axes:
    """By default y is perpendicular to the global z, as it is in 2D."""
    x = _unit(x)
    if side is None:
        side = (-x[1], x[0], 0.0) if math.hypot(x[0], x[1]) > COINCIDENT else GLOBAL[1]
    z = _unit(_cross(x, side))
    if roll:
        z = tuple(math.cos(roll) * a - math.sin(roll) * b for a, b in zip(z, _cross(z, x), strict=True))
    return x, _cross(z, x), z


def toward_y(item: str, x: Vector, y_axis: ArrayLike) -> Vector:
    y = tuple(numbers(f"{item}: y_axis", y_axis, (3,)).tolist())
    if math.hypot(*_cross(_unit(x), y)) <= max(1e-8 * math.hypot(*y), SMALLEST):
        raise ModelError(f"{item}: y_axis must not be zero or lie along its x")
    return y


@lru_cache(256)
def _known_axes(chord: Vector, y_axis: Vector, roll: float) -> Axes:
    """The members of a building lie in few directions."""
    return local_axes(chord, toward_y("", chord, y_axis), roll)


def member_axes(item: str, ndm: int, chord: Vector, y_axis: ArrayLike | None, roll: float) -> Axes:
    """In 3D, the depth of a beam is by default upright, and that of a column lies along the global x."""
    if ndm < 3:
        return local_axes(chord)
    given: Any = y_axis
    if type(given) is tuple and set(map(type, given)) == {float}:
        with suppress(ModelError):  # it is raised again below, with the name
            return _known_axes(chord, given, roll)
    default = GLOBAL[0] if math.hypot(*chord[:2]) <= PLUMB * abs(chord[2]) else GLOBAL[2]
    return local_axes(chord, default if y_axis is None else toward_y(item, chord, y_axis), roll)


def given_axes(item: str, ndm: int, x_axis: ArrayLike | None, y_axis: ArrayLike | None, roll: float = 0.0) -> Axes:
    """Those of a spring or a support, which are by default the global ones."""
    if y_axis is not None and ndm < 3:
        raise ModelError(f"{item}: y_axis needs a space model")
    x = in_space([1.0] if x_axis is None else numbers(f"{item}: x_axis", x_axis, (ndm,)).tolist())
    if math.hypot(*x) < SMALLEST:
        raise ModelError(f"{item}: x_axis must not be zero")
    return local_axes(x, None if y_axis is None else toward_y(item, x, y_axis), roll)
