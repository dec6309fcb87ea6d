"""The bases of the elements that are integrated over sections."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import takewhile
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fekernel._base._checks import instance, integer, numbers, one_of, optional, shape_of
from fekernel._base._memory import refuse_beyond_memory
from fekernel._base._quadrature import RULES, quadrature
from fekernel._base._types import Array
from fekernel._loads._span import force_interpolation
from fekernel.core import section as core_section
from fekernel.core.section import Resultant
from fekernel.elements._element import BuiltIn, Element, History
from fekernel.elements._traits import Guard, Traits
from fekernel.errors import ModelError
from fekernel.sections import Section
from fekernel.sections._section import BIAXIAL, PLANE

a_section = instance(Section)
Rule = str | tuple[ArrayLike, ArrayLike]
OF_SECTIONS = "element.section_forces", "element.section_deformations"
GAUSSIAN = "lobatto", "legendre", "radau"  # the rules that integrate the polynomial through their points
SOFTENED = 0.1  # the fraction of its strength that a section has lost, from which its length matters
LOCALISED = (
    "member {name!r} has softened at an integration point, so the results depend on its points and on the mesh; "
    "give a ForceBeam the length of its hinges with rule=fk.hinge_radau(...), or HingeRadau in a script"
)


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
        """The section at each integration point, from end i to end j."""

    @property
    def positions(self) -> Array:
        """The position of each integration point, as a fraction of the length."""
        return self._rule[0].copy()

    @property
    def weights(self) -> Array:
        """The fraction of the length that each integration point stands for."""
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
        """The initial stiffness of each integration point."""
        return np.array([section.evaluate(np.zeros(section.order))[1] for section in self._formulate_sections()])

    @property
    def _is_elastic(self) -> bool:
        return all(section._is_elastic for section in self.sections)

    @cached_property
    def _resultants(self) -> tuple[Resultant, ...]:
        return self._formulate_section(self.sections[0]).resultants

    def traits(self) -> Traits:
        return Traits(is_elastic=self._is_elastic, EA=float(self._rigidities[0, 0, 0]), sections=self.sections)

    def _inelastic_strains(self, history: History) -> Array:
        """For each integration point, its deformations less what its initial stiffness would give."""
        k = self._rigidities
        e, s = history("element.section_deformations"), history("element.section_forces")
        shape = *e.shape[:-1], len(k), -1
        # The stiffness of a section that does not warp is singular.
        diagonal = k.diagonal(0, 1, 2)
        sizes = np.sqrt(np.where(diagonal > 0, diagonal, 1))
        scale = sizes[:, :, None] * sizes[:, None, :]
        flexibility = np.linalg.pinv(k / scale, 1e-14) / scale
        return np.asarray(e.reshape(shape) - (flexibility @ s.reshape(*shape, 1))[..., 0])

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

    def traits(self) -> Traits:
        # The ends of a user's own rule are hinges of a chosen length. Other points have the length of the mesh.
        by_mesh = None if isinstance(self.rule, str) else tuple(range(1, len(self.sections) - 1))
        return replace(super().traits(), guards=[Guard("element.softening", SOFTENED, LOCALISED, by_mesh)])

    def plastic_deformations(self, length: float, history: History) -> Array:
        if self._is_elastic:
            return super().plastic_deformations(length, history)
        x, weights = self._rule
        y, z = self._centre
        b = np.zeros((x.size, len(Resultant), 8))
        b[:, :6, :6] = force_interpolation(length, x)
        b[:, Resultant.Mz, 0] = -y
        b[:, Resultant.My, 0] = z
        b = b[:, self._resultants, : history("basic_deformations").shape[-1]]
        return np.asarray(length * np.einsum("s,sij,...si->...j", weights, b, self._inelastic_strains(history)))

    def strains_along(self, at: Array, forces: Array, history: History) -> Array:
        # Only the inelastic part is interpolated, so the elastic part keeps the kinks of the loads.
        weights, rows = self._interpolation(at), list(self._resultants)
        strains = np.zeros_like(forces)
        strains[rows] = np.einsum("ps,sij,jp->ip", weights, np.linalg.inv(self._rigidities), forces[rows])
        if not self._is_elastic:
            strains[rows] += (weights @ self._inelastic_strains(history)).T
        return strains

    def _interpolation(self, at: Array) -> Array:
        """The weight of each integration point at each of these points, for the curve that the rule integrates."""
        x = self._rule[0]
        if self.rule not in GAUSSIAN:
            order = np.argsort(x)
            return np.transpose([np.interp(at, x[order], unit[order]) for unit in np.eye(x.size)])
        known, wanted = (np.polynomial.legendre.legvander(2 * each - 1, x.size - 1) for each in (x, at))
        return np.asarray(np.linalg.solve(known.T, wanted.T).T, float)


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
            usual = 5
            if isinstance(self.rule, list | tuple):
                usual = len(_own_rule(f"{type(self).__name__}: rule", self.rule)[0])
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

    def traits(self) -> Traits:
        n = len(BIAXIAL if self._in_space else PLANE)
        flexibilities = np.linalg.eigvalsh(np.linalg.inv(self._rigidities[:, :n, :n])[:, 1:, 1:])
        EI = sorted((1 / flexibilities.max(axis=0)).tolist())  # about the principal axes
        GJ = None
        if self._in_space:
            torsion = self._resultants.index(Resultant.T)
            GJ = float(self._rigidities[:, torsion, torsion].min())
            if self._rigidities[0, 1, 1] > self._rigidities[0, 2, 2]:
                EI.reverse()
        is_axially_elastic = all(section._is_axially_elastic for section in self.sections)
        return replace(super().traits(), is_axially_elastic=is_axially_elastic, EI=EI, GJ=GJ)

    def _gyration(self) -> tuple[Array, float]:
        if not self._in_space:
            return super()._gyration()
        k = self._rigidities[:, :3, :3].mean(axis=0) / self._rigidities[:, 0, 0].mean()
        centroid = np.array([-k[0, 1], k[0, 2]])
        return centroid - self._centre, float(k[1, 1] + k[2, 2] - centroid @ centroid)
