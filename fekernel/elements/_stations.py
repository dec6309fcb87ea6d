from __future__ import annotations

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import takewhile
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fekernel._base._checks import instance, integer, numbers, one_of, optional, shape_of
from fekernel._base._memory import refuse_beyond_memory
from fekernel._base._quadrature import RULES, quadrature
from fekernel._base._types import Array
from fekernel.core import element as core
from fekernel.core import section as core_section
from fekernel.core.elements import displacement_beam, elastica_beam, force_beam, zero_length_section
from fekernel.core.section import Resultant
from fekernel.elements._element import BuiltIn, Element
from fekernel.elements._profile import Profile, a_profile, sample
from fekernel.errors import ModelError
from fekernel.materials import Material
from fekernel.materials._material import a_material
from fekernel.sections import Fibre, Section
from fekernel.sections._section import BIAXIAL, PLANE

a_section = instance(Section)
DIRECTIONS = "ux", "rz", "uy", "ry", "uz", "rx"  # of a zero-length section, by Resultant
Rule = str | tuple[ArrayLike, ArrayLike]


def _own_rule(item: str, rule: Any) -> tuple[tuple[float, ...], tuple[float, ...]]:
    count = shape_of(rule)[-1]
    positions, weights = numbers(item, rule, (2, min(max(count, 2), 201)))
    if positions.min() < 0 or positions.max() > 1 or np.ptp(positions) == 0 or abs(weights.sum() - 1) > 1e-6:
        raise ModelError(f"{item} must be positions from 0 to 1, and weights that add up to 1")
    return tuple(positions.tolist()), tuple(weights.tolist())


class StationElement(BuiltIn):
    """An element that is integrated over sections."""

    @property
    @abstractmethod
    def sections(self) -> tuple[Section, ...]:
        """The section at each station, from end i to end j."""

    @property
    def positions(self) -> Array:
        """The place of each station, as a fraction of the length."""
        return self._rule[0].copy()

    @property
    def weights(self) -> Array:
        """The share of the length that each station stands for."""
        return self._rule[1].copy()

    @cached_property
    def _rule(self) -> tuple[Array, Array]:
        return np.zeros(1), np.ones(1)

    def _formulate_section(self, section: Section) -> core_section.Section:
        return section.formulate(3 if self._in_space else 2)

    def _formulate_sections(self) -> list[core_section.Section]:
        distinct = {section: self._formulate_section(section) for section in set(self.sections)}
        size = 8.0 * 4 * sum(distinct[section].n_history for section in self.sections)
        refuse_beyond_memory(f"{type(self).__name__}: one member", size, "use fewer fibres or integration points")
        return [distinct[section] for section in self.sections]

    @cached_property
    def _rigidities(self) -> Array:
        """The initial stiffness of each station."""
        return np.array([section.evaluate(np.zeros(section.order))[1] for section in self._formulate_sections()])

    @property
    def _is_elastic(self) -> bool:
        return all(section._is_elastic for section in self.sections)

    @cached_property
    def _resultants(self) -> tuple[Resultant, ...]:
        return self._formulate_section(self.sections[0]).resultants

    def _check_sections(self) -> None:
        resultants = {section.resultants for section in self._formulate_sections()}
        self._require(len(resultants) == 1, "its sections must be alike in whether they shear and twist")
        names = list(takewhile(lambda name: name != Resultant.B, resultants.pop()))  # some do not warp
        for section, ks in dict(zip(self.sections, self._rigidities, strict=True)).items():
            for n, resultant in enumerate(names, 1):
                scale = np.sqrt(ks.diagonal()[:n].clip(min=0))
                self._require(
                    scale.min() > 0 and np.linalg.det(ks[:n, :n] / np.outer(scale, scale)) > 1e-12,
                    f"{section!r} has no stiffness for {resultant.name}; do all of its fibres lie on one line?",
                )


class _Integrated(StationElement):
    points: int | None
    rule: Rule

    def _check_rule(self) -> None:
        if isinstance(self.rule, list | tuple):
            self._check(rule=_own_rule)
            n = np.size(self.rule[0])
            self._require(self.points == n, f"its rule has {n} points, not {self.points!r}")
            return
        self._check(points=integer(2, 201), rule=one_of(RULES))
        self._require(self.rule != "simpson" or (self.points or 0) % 2 == 1, "Simpson's rule needs odd points")

    @cached_property
    def _rule(self) -> tuple[Array, Array]:
        if isinstance(self.rule, str):
            return quadrature(self.rule, self.points or 0)
        return np.array(self.rule[0], float), np.array(self.rule[1], float)


@dataclass(frozen=True)
class _Beam(_Integrated):
    section: Section | Sequence[Section]
    points: int | None = None
    rule: Rule = "lobatto"

    def __post_init__(self) -> None:
        self._check(points=optional(integer(2, 201)))
        if isinstance(self.section, list | tuple):
            self._check(section=lambda item, sections: tuple(a_section(item, each) for each in sections))
            n = len(self.section)
            self._require(self.points in (None, n), f"there are {n} sections for {self.points!r} points")
            object.__setattr__(self, "points", n)
        else:
            usual = (
                len(_own_rule(f"{type(self).__name__}: rule", self.rule)[0])
                if isinstance(self.rule, list | tuple)
                else 5
            )
            self._check(section=a_section, points=lambda _, points: usual if points is None else points)
        self._check_rule()
        self._check_dimensions()

    def _check_dimensions(self) -> None:
        self._check_sections()
        self._require(
            not self._in_space or Resultant.T in self._resultants,
            f"in space, {self.sections[0]!r} needs a torsional rigidity: give it G, or J and G, or use with_torsion",
        )

    def _between(self, start: float, end: float) -> Element:
        self._require(
            len(set(self.sections)) == 1, "to divide a member whose section varies, give a function for its element"
        )
        return self

    @property
    def sections(self) -> tuple[Section, ...]:
        return (self.section,) * (self.points or 0) if isinstance(self.section, Section) else tuple(self.section)

    @property
    def _least_EI(self) -> float:
        n = len(BIAXIAL if self._in_space else PLANE)
        return float(1 / np.linalg.eigvalsh(np.linalg.inv(self._rigidities[:, :n, :n])[:, 1:, 1:]).max())

    @property
    def _GJ(self) -> float:
        torsion = self._resultants.index(Resultant.T)
        return float(self._rigidities[:, torsion, torsion].min())

    @property
    def _is_axially_elastic(self) -> bool:
        return all(section._is_axially_elastic for section in self.sections)


@dataclass(frozen=True)
class ForceBeam(_Beam):
    """The force-based beam. Equilibrium is exact along it, so one element serves a yielding member.

    Args:
        section: One for all stations, or a list or tuple with one for each, from end i to end j. In space each needs a
            torsional rigidity.
        points: The number of stations, from 2 to 201, and odd for Simpson's rule. By default it is the number of
            sections or of positions, if those are listed, and otherwise 5.
        rule: "lobatto", "legendre", "radau" (a station at end i), "midpoint", "trapezoid" or "simpson"; or any
            (positions, weights), such as those of `fk.hinge_radau`. Positions are from 0 to 1, and weights add up to 1.
    """

    def formulate(self) -> core.Element:
        return force_beam.ForceBeam(self._formulate_sections(), *self._rule, 6 if self._in_space else 3)


@dataclass(frozen=True)
class DisplacementBeam(_Beam):
    """The displacement-based beam, of linear curvature. A yielding member needs several.

    Args:
        section: One for all stations, or a list or tuple with one for each, from end i to end j. They may not shear,
            and in space each needs a torsional rigidity.
        points: The number of stations, from 2 to 201. By default it is the number of sections or of positions, if those
            are listed, and otherwise 5.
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
class ElasticaBeam(_Beam):
    """The force-based beam with large rotation inside it: Adams's Complex model.

    One element buckles and follows the elastica, for as long as its ends stay apart. It needs a plane model and a
    corotational geometry.

    Args:
        section: One for all stations, or a list or tuple with one for each, from end i to end j. They may not shear.
        points: The number of stations, from 3 to 32. By default it is the number of sections, if those are listed, and
            otherwise 9.
        rule: The name of a rule, as for `ForceBeam`. It does not take (positions, weights).
    """

    def __post_init__(self) -> None:
        if self.points is None and isinstance(self.section, Section):
            object.__setattr__(self, "points", 9)
        super().__post_init__()
        self._check(points=integer(3, 32), rule=one_of(RULES))
        self._require(len(self._rigidities[0]) == 2, "it does not shear; use several corotational ForceBeam elements")

    def _check_dimensions(self) -> None:
        self._require(not self._in_space, "it is plane; in space, divide a corotational member with add_member")
        super()._check_dimensions()

    def formulate(self) -> core.Element:
        x, w = self._rule
        if self.rule in ("lobatto", "legendre", "radau"):  # integrate the polynomial through the stations
            legendre = np.polynomial.legendre
            integrals = legendre.legval(2 * x - 1, legendre.legint(np.eye(x.size), lbnd=-1)) / 2
            W = np.linalg.solve(legendre.legvander(2 * x - 1, x.size - 1).T, integrals).T
        else:  # each station stands for a cell, whose share is such that the moments of a straight beam are exact
            W = np.tril(np.tile(w, (x.size, 1)), -1) + np.diag(np.cumsum(w) - x)
        return elastica_beam.ElasticaBeam(self._formulate_sections(), x, w, W)

    @property
    def _is_axially_elastic(self) -> bool:
        return False

    def _check_geometry(self, item: str, geometry: str) -> None:
        if geometry != "corotational":
            raise ModelError(f'{item}: an ElasticaBeam needs geometry="corotational"')


@dataclass(frozen=True)
class ForceTruss(_Integrated):
    """The force-based bar, whose strain varies with its area and its loads.

    Args:
        material: Its stress from its strain.
        A: The area. It is a number, a function of the fraction of the length from end i, or equally spaced values from
            end i to end j with straight lines between them.
        points: The number of stations, from 2 to 201. If `rule` lists positions, it must be their number.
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

    @property
    def _is_axially_elastic(self) -> bool:
        return self.material._is_linear

    @property
    def _is_elastic(self) -> bool:
        return self.material._is_linear


@dataclass(frozen=True)
class ZeroLengthSection(StationElement):
    """A spring that behaves as a section: its strain, curvature and shear strain are ux, rz and uy.

    In space, ry is its curvature about y, rx its rate of twist, and uz its shear strain along z.

    Args:
        section: Its resultants are the spring's forces. A direction for which it has no resultant is free.
    """

    family = "spring"
    section: Section

    def __post_init__(self) -> None:
        self._check(section=a_section)

    @property
    def sections(self) -> tuple[Section, ...]:
        return (self.section,)

    @property
    def directions(self) -> tuple[str, ...]:
        return tuple(DIRECTIONS[resultant] for resultant in self._resultants)

    def _check_dimensions(self) -> None:
        self._check_sections()

    def formulate(self) -> core.Element:
        return zero_length_section.ZeroLengthSection(self._formulate_sections(), *self._rule)
