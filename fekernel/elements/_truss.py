from __future__ import annotations

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property

import numpy as np

from fekernel._base._checks import (
    number,
    one_of,
    positive,
)
from fekernel._base._types import Array
from fekernel.core import element as core
from fekernel.core.elements import (
    truss,
)
from fekernel.elements._element import BuiltIn, History
from fekernel.elements._traits import Traits, YieldPoint
from fekernel.elements._uniaxial import yield_points_of
from fekernel.errors import ModelError
from fekernel.materials import Material
from fekernel.materials._material import a_material


@dataclass(frozen=True)
class Truss(BuiltIn):
    """A pin-ended bar of uniform strain.

    Args:
        material: Its stress from its strain.
        A: The area.
        initial_force: What it carries at its undeformed length, with tension positive. The strain for it counts toward
            yield.
        strain: "engineering", or "green" for that of Green and Lagrange, which needs a corotational geometry. Its basic
            force is the true one in either case.
    """

    family = "bar"
    material: Material
    A: float
    _: KW_ONLY
    initial_force: float = 0.0
    strain: str = "engineering"

    def __post_init__(self) -> None:
        self._check(material=a_material, A=positive, initial_force=number, strain=one_of(("engineering", "green")))
        self._require(
            np.isfinite(self._initial_strain), f"its material cannot carry the initial_force {self.initial_force:g}"
        )

    @cached_property
    def _initial_strain(self) -> float:
        return self.material._strain_at(self.initial_force / self.A)

    def formulate(self) -> core.Element:
        return truss.Truss(self.material.formulate(), self.A, self._initial_strain, self.strain == "green")

    def traits(self) -> Traits:
        is_linear = self.material._traits.is_linear and self.strain != "green"
        return Traits(
            is_elastic=is_linear,
            is_axially_elastic=is_linear,
            EA=abs(self.A * self.material._initial_modulus),
            kept_variables=("element.material.strain", "element.material.stress"),
        )

    def plastic_deformations(self, length: float, history: History) -> Array:
        strain, stress = history("element.material.strain"), history("element.material.stress")
        return length * self.material._plastic_strain(strain, stress)

    def strains_along(self, at: Array, forces: Array, history: History) -> Array:
        strains = np.zeros_like(forces)
        strains[0] = forces[0] / (self.A * (self.material._initial_modulus or np.inf))
        return strains

    def yield_points(self) -> Sequence[YieldPoint]:
        if self.strain == "green":
            return super().yield_points()
        return yield_points_of(self.material, self.A, "axial", [1.0], "element.material")

    def _check_geometry(self, item: str, geometry: str) -> None:
        if self.strain == "green" and geometry != "corotational":
            raise ModelError(f'{item}: the Green-Lagrange strain needs geometry="corotational"')

    @property
    def _may_be_one_way(self) -> bool:
        return self.material._may_be_one_way
