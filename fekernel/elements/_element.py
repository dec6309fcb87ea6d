from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import KW_ONLY, dataclass, fields, is_dataclass
from functools import cached_property
from typing import ClassVar, Self

import numpy as np

from fekernel._base._checks import Checked, number, one_of, optional, positive
from fekernel._base._dofs import DOFS, WARP
from fekernel.core import element as core
from fekernel.core.elements import spring, truss
from fekernel.errors import ModelError
from fekernel.materials import Material
from fekernel.materials._material import a_material


class Element(Checked, ABC):
    """The base of every element.

    It holds immutable parameters. One instance serves any number of members and states, in the plane and in space.

    Attributes:
        family: Its basic system, which is "bar", "beam" or "spring".
        takes_member_loads: Whether its formulation answers to the loads along a member. If not, they are refused.
    """

    family: ClassVar[str] = "beam"
    takes_member_loads: ClassVar[bool] = False

    _is_known = False  # whether the library knows what goes on between its ends
    _in_space = False  # a space model holds a twin of the element, for which this is true

    @abstractmethod
    def formulate(self) -> core.Element:
        """The compiled element."""

    @property
    def in_space(self) -> bool:
        """Whether `formulate` is being asked for a space model."""
        return self._in_space

    @property
    def directions(self) -> tuple[str, ...]:
        """For a spring, the local dof of each basic deformation. A bar or a beam has none."""
        return ()

    @property
    def _least_EI(self) -> float | None:
        return None

    @property
    def _is_axially_elastic(self) -> bool:
        """Whether its axial force is linear in its elongation, and apart from its bending."""
        return False

    @property
    def _is_linear(self) -> bool:
        """Whether its basic stiffness never changes. That of a subclass may, since it can formulate anything."""
        return False

    def _check_geometry(self, item: str, geometry: str) -> None:
        """Refuse a geometry that would make it silently wrong."""
        return

    def _formulate_in(self, geometry: str) -> core.Element:
        return self.formulate()

    def _for(self, ndm: int) -> Self:
        """Itself or its twin, whichever belongs in such a model."""
        return self if self._in_space == (ndm == 3) else self._twin

    @cached_property
    def _twin(self) -> Self:
        twin = object.__new__(type(self))
        own = {field.name: getattr(self, field.name) for field in fields(self)} if is_dataclass(self) else vars(self)
        twin.__dict__.update(own)
        twin.__dict__["_in_space"] = not self._in_space
        twin._check_dimensions()
        return twin

    def _check_dimensions(self) -> None:
        """Refuse to be in space, or in the plane, without what that needs."""
        return

    @property
    def _centre(self) -> tuple[float, float]:
        """The y and z in its section of the line that its basic system lies on."""
        return 0.0, 0.0

    def _piece(self, first: bool, last: bool) -> Element:
        """As one piece of a divided member, which has its releases and connections only at the ends of the whole."""
        return self

    def _between(self, start: float, end: float) -> Element:
        """The part of it between two fractions of its length."""
        return self


class BuiltIn(Element):
    takes_member_loads = _is_known = True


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

    @property
    def _is_axially_elastic(self) -> bool:
        return self.material._is_linear and self.strain != "green"

    def _check_geometry(self, item: str, geometry: str) -> None:
        if self.strain == "green" and geometry != "corotational":
            raise ModelError(f'{item}: the Green-Lagrange strain needs geometry="corotational"')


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
        return spring.Spring({dof: getattr(self, dof).formulate() for dof in self.directions})
