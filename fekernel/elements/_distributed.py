"""Beams and bars of distributed plasticity."""

from __future__ import annotations

from dataclasses import dataclass, replace

from fekernel._base._checks import (
    instance,
    integer,
)
from fekernel.core import element as core
from fekernel.core import section as core_section
from fekernel.core.elements import (
    displacement_beam,
    force_beam,
)
from fekernel.core.section import Resultant
from fekernel.elements._profile import Profile, a_profile, sample
from fekernel.elements._stations import Rule, _Beam, _Integrated
from fekernel.elements._traits import Traits
from fekernel.materials import Material
from fekernel.materials._material import a_material
from fekernel.sections import Fibre, Section


@dataclass(frozen=True)
class ForceBeam(_Beam):
    """The force-based beam. Equilibrium is exact along it, so one element serves a yielding member.

    Args:
        section: One for all points, or a list or tuple with one for each, from end i to end j. In 3D each needs a
            torsional rigidity.
        points: The number of integration points, from 2 to 201, and odd for Simpson's rule. By default it is the number
            of sections or of positions, if those are listed, and otherwise 5.
        rule: "lobatto", "legendre", "radau" (a point at end i), "midpoint", "trapezoid" or "simpson"; or any
            (positions, weights), such as those of `fk.hinge_radau`. Positions are from 0 to 1, and weights add up to 1.
    """

    def formulate(self) -> core.Element:
        return force_beam.ForceBeam(self._formulate_sections(), *self._rule, 6 if self._in_space else 3)


@dataclass(frozen=True)
class DisplacementBeam(_Beam):
    """The displacement-based beam, of linear curvature. A yielding member needs several.

    Args:
        section: One for all points, or a list or tuple with one for each, from end i to end j. They may not shear,
            and in 3D each needs a torsional rigidity.
        points: The number of integration points, from 2 to 201. By default it is the number of sections or of
            positions, if those are listed, and otherwise 5.
        rule: The name of a rule, or (positions, weights), as for `ForceBeam`.
    """

    rule: Rule = "legendre"

    def _check_dimensions(self) -> None:
        super()._check_dimensions()
        shears = {Resultant.Vy, Resultant.Vz}.intersection(self._resultants)
        self._require(not shears, "its cubic shapes do not shear; use ForceBeam or ElasticBeam")

    def formulate(self) -> core.Element:
        return displacement_beam.DisplacementBeam(self._formulate_sections(), *self._rule)


@dataclass(frozen=True)
class ForceTruss(_Integrated):
    """The force-based bar, whose strain varies with its area and its loads.

    Args:
        material: Its stress from its strain.
        A: The area. It is a number, a function of the fraction of the length from end i, or equally spaced values from
            end i to end j with straight lines between them.
        points: The number of integration points, from 2 to 201. If `rule` lists positions, it must be their number.
        rule: The name of a rule, or (positions, weights), as for `ForceBeam`.
    """

    family = "bar"
    material: Material
    A: Profile
    points: int = 5
    rule: Rule = "lobatto"

    def __post_init__(self) -> None:
        self._check(material=a_material, A=a_profile, points=integer(2, 201))
        self._check_rule()
        self._check_sections()

    @property
    def sections(self) -> tuple[Section, ...]:
        return tuple(Fibre(self.material, 0, area) for area in sample("ForceTruss: A", self.A, self.positions))

    def _formulate_section(self, section: Section) -> core_section.Section:
        return instance(Fibre)("section", section)._formulate((Resultant.N,))

    def formulate(self) -> core.Element:
        return force_beam.ForceBeam(self._formulate_sections(), *self._rule, 1)

    def traits(self) -> Traits:
        return replace(super().traits(), is_axially_elastic=self._is_elastic)

    @property
    def _is_elastic(self) -> bool:
        return self.material._traits.is_linear
