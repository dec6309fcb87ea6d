from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fekernel._base._checks import (
    optional,
)
from fekernel._base._dofs import DOFS, WARP
from fekernel._base._types import Array
from fekernel.core import element as core
from fekernel.core.elements import (
    spring,
)
from fekernel.elements._element import BuiltIn, History
from fekernel.elements._traits import Traits, YieldPoint
from fekernel.elements._uniaxial import yield_points_of
from fekernel.materials import Material
from fekernel.materials._material import a_material

ELASTIC, INELASTIC = Traits(is_elastic=True), Traits()


@dataclass(frozen=True, kw_only=True)
class Spring(BuiltIn):
    """Uncoupled springs of no length, between two nodes at one point: `Spring(ux=soil, rz=hinge)`.

    Each material relates a force or moment to the motion of node j less that of node i. At least one is needed, and a
    direction without one is free. The axes are the global ones, unless `Model.add_element` is given others.

    Args:
        ux, uy, uz: The force from the displacement along the member's x, y and z.
        rx, ry, rz: The moment from the rotation about them.
    """

    family = "spring"
    ux: Material | None = None
    uy: Material | None = None
    uz: Material | None = None
    rx: Material | None = None
    ry: Material | None = None
    rz: Material | None = None

    def __post_init__(self) -> None:
        self._check(**dict.fromkeys(DOFS[:WARP], optional(a_material)))
        self._require(bool(self.directions), f"give a material for at least one of {', '.join(DOFS[:WARP])}")

    @cached_property
    def directions(self) -> tuple[str, ...]:
        """The local dofs that have a material, in the order of its basic deformations."""
        return tuple(dof for dof in DOFS[:WARP] if getattr(self, dof) is not None)

    def formulate(self) -> core.Element:
        return spring.Spring({dof: material.formulate() for dof, material in self._materials.items()})

    def traits(self) -> Traits:
        return ELASTIC if all(material._traits.is_linear for material in self._materials.values()) else INELASTIC

    def plastic_deformations(self, length: float, history: History) -> Array:
        v, q = history("basic_deformations"), history("basic_forces")
        parts = [each._plastic_strain(v[..., i], q[..., i]) for i, each in enumerate(self._materials.values())]
        return np.stack(parts, axis=-1)

    def yield_points(self) -> Sequence[YieldPoint]:
        points = []
        for (dof, material), force in zip(self._materials.items(), np.eye(len(self.directions)), strict=True):
            points += yield_points_of(material, 1.0, dof, force, f"element.{dof}")
        return points

    @property
    def _materials(self) -> dict[str, Material]:
        return {dof: getattr(self, dof) for dof in self.directions}

    @property
    def _may_be_one_way(self) -> bool:
        return any(material._may_be_one_way for material in self._materials.values())
