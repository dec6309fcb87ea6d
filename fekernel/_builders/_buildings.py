"""Regular plane buildings, built on the public interface."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from fekernel._base import _checks as check
from fekernel._base._types import Array, Name
from fekernel.elements import Element, Spring
from fekernel.errors import ModelError
from fekernel.materials import Material, Multilinear
from fekernel.model import Model

T = TypeVar("T")


class Building(NamedTuple):
    """A model, which may be edited further, and the names in it.

    Attributes:
        model: The model.
        floors: The nodes of each floor, from the base up and from left to right, as `fk.storeys` takes them.
        columns: The columns of each storey, from the bottom. In a shear building each storey has its one spring.
        girders: The girders on top of each storey, from the bottom. In a shear building these lists are empty.
    """

    model: Model
    floors: list[list[Name]]
    columns: list[list[Name]]
    girders: list[list[Name]]


def _coordinates(item: str, lengths: ArrayLike) -> Array:
    return np.cumsum([0, *(check.positive(item, length) for length in check.numbers(item, lengths))], dtype=float)


def _for_each(item: str, values: T | Sequence[T], n: int, what: str) -> list[Any]:
    if not isinstance(values, list | tuple | np.ndarray):
        return [values] * n
    if len(values) != n:
        raise ModelError(f"{item} must be one for all, or one for each of the {n} {what}, not {len(values)}")
    return list(values)


def moment_frame(
    heights: ArrayLike,
    spans: ArrayLike,
    columns: Element | Sequence[Element | Sequence[Element]],
    girders: Element | Sequence[Element | Sequence[Element]],
    *,
    floor_mass: float | Sequence[float] = 0.0,
    geometry: str = "linear",
    rigid_floors: bool = False,
    column_width: float = 0.0,
    foundation: Spring | None = None,
    footing_mass: tuple[float, float] = (0.0, 0.0),
) -> Building:
    """A regular plane frame of columns and girders.

    Node "2.0" is the left one of floor 2. It is under "column 3.0", and at the left end of "girder 2.0".

    Args:
        heights: The height of each storey, from the bottom.
        spans: The span of each bay, from the left.
        columns, girders: One element for all, or a list with an entry for each storey. An entry is one element, or a
            list from left to right.
        floor_mass: The mass of each floor above the base: one for all, or a list from the bottom. It acts in sway only,
            and is shared equally by the floor's nodes.
        geometry: That of the columns: "linear", "pdelta" or "corotational". The girders are linear, unless they are
            beam-columns or the columns corotational.
        rigid_floors: Whether the nodes of each floor sway as one.
        column_width: The girders are rigid within it, so that their hinges lie at the faces of the columns.
        foundation: The springs in ux and rz, and in uy if it is to settle, under a rigid "footing" that carries all
            columns. They are the member "soil". Without it the bases are fixed.
        footing_mass: The footing's mass in sway, and its rotary inertia. It needs a foundation.
    """
    ys, xs = _coordinates("moment_frame: heights", heights), _coordinates("moment_frame: spans", spans)
    arm = check.non_negative("moment_frame: column_width", column_width) / 2
    n = ys.size - 1
    building = Building(Model(), [], [], [])
    model = building.model
    building.floors.append(_base(model, xs, foundation, footing_mass))
    given = {"columns": columns, "girders": girders, "floor_mass": floor_mass}
    by_storey = zip(
        *(_for_each(f"moment_frame: {key}", value, n, "storeys") for key, value in given.items()), strict=True
    )
    for floor, (its_columns, its_girders, mass) in enumerate(by_storey, 1):
        nodes: list[Name] = [f"{floor}.{line}" for line in range(xs.size)]
        building.columns.append([f"column {node}" for node in nodes])
        building.girders.append([f"girder {node}" for node in nodes[:-1]])
        for line, element in enumerate(
            _for_each(f"moment_frame: columns of storey {floor}", its_columns, xs.size, "lines")
        ):
            model.add_node(nodes[line], xs[line], ys[floor])
            model.add_mass(nodes[line], ux=check.non_negative("moment_frame: floor_mass", mass) / xs.size)
            on_footing = floor == 1 and foundation is not None
            below = building.floors[-1][0 if on_footing else line]
            offsets = [(xs[line] - xs[-1] / 2, 0), (0, 0)] if on_footing else None
            model.add_element(
                building.columns[-1][line], element, below, nodes[line], geometry=geometry, offsets=offsets
            )
        for bay, element in enumerate(
            _for_each(f"moment_frame: girders of storey {floor}", its_girders, xs.size - 1, "bays")
        ):
            is_beam_column = isinstance(element, Element) and element._traits.stability
            theory = geometry if geometry == "corotational" or is_beam_column else "linear"
            offsets = [(arm, 0), (-arm, 0)] if arm else None
            model.add_element(
                building.girders[-1][bay], element, *nodes[bay : bay + 2], geometry=theory, offsets=offsets
            )
        if check.flag("moment_frame: rigid_floors", rigid_floors):
            model.rigid_floor(*nodes)
        building.floors.append(nodes)
    return building


def _base(model: Model, xs: Array, foundation: Spring | None, footing_mass: tuple[float, float]) -> list[Name]:
    mass, inertia = check.numbers("moment_frame: footing_mass", footing_mass, (2,))
    if foundation is None:
        if mass or inertia:
            raise ModelError("moment_frame: footing_mass needs a foundation")
        for line, x in enumerate(xs):
            model.add_node(f"0.{line}", x, 0)
            model.fix(f"0.{line}")
        return list(model.nodes)
    directions = check.instance(Spring)("moment_frame: foundation", foundation).directions
    for node in ("ground", "footing"):
        model.add_node(node, xs[-1] / 2, 0)
    model.fix("ground")
    for dof in set(model.dofs) - set(directions):
        model.fix("footing", dof)
    model.add_element("soil", foundation, "ground", "footing")
    model.add_mass("footing", ux=mass, rz=inertia)
    return ["footing"]


def shear_building(
    heights: ArrayLike, springs: Material | Sequence[Material], *, floor_mass: float | Sequence[float]
) -> Building:
    """A building with a spring for each storey, on a line.

    Node 0 is the base, and member 1 the first storey. The floors move in "ux".

    Args:
        heights: The height of each storey, from the bottom.
        springs: The shear of a storey against its drift: one material for all, or a list from the bottom.
        floor_mass: The mass of each floor above the base: one for all, or a list from the bottom.
    """
    levels, model = _coordinates("shear_building: heights", heights), Model(ndm=1)
    n = levels.size - 1
    masses = _for_each("shear_building: floor_mass", floor_mass, n, "storeys")
    model.add_node(0, 0)
    model.fix(0)
    for floor, spring in enumerate(_for_each("shear_building: springs", springs, n, "storeys"), 1):
        model.add_node(floor, levels[floor])
        model.add_mass(floor, ux=masses[floor - 1])
        model.add_element(floor, Spring(ux=spring), floor - 1, floor)
    return Building(
        model, [[floor] for floor in range(n + 1)], [[floor] for floor in range(1, n + 1)], [[] for _ in range(n)]
    )


def storey_spring(k: float, height: float, columns_Mp: float, girders_Mp: float, middle: float = 0.2) -> Multilinear:
    """Aziz and Roesset's trilinear spring for a storey, which gives its shear against its drift.

    Its strength is twice the lesser sum of plastic moments over the height.

    Args:
        k: The elastic stiffness of the storey.
        height: The height of the storey.
        columns_Mp, girders_Mp: The sums of the plastic moments of its columns and of its girders.
        middle: The slope from half of the strength on, as a share of `k`: above 0, and at most 1.
    """
    k, height, columns_Mp, girders_Mp, middle = (
        check.positive(f"storey_spring: {name}", value)
        for name, value in [
            ("k", k),
            ("height", height),
            ("columns_Mp", columns_Mp),
            ("girders_Mp", girders_Mp),
            ("middle", middle),
        ]
    )
    half = min(columns_Mp, girders_Mp) / height
    return Multilinear(
        [half / k, half / k * (1 + 1 / check.between(0, 1)("storey_spring: middle", middle))], [half, 2 * half]
    )
