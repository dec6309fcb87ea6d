from __future__ import annotations

import math
from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from fekernel._base._checks import (
    optional,
    positive,
)
from fekernel._base._types import Array
from fekernel.core import element as core
from fekernel.core.elements import (
    space_beam,
    tapered_beam,
)
from fekernel.core.elements.elastic_beam import Stability
from fekernel.core.section import Resultant
from fekernel.elements._connections import (
    RELEASES,
    a_release,
    at_outer_ends,
    connections,
    need_space_properties,
    released,
)
from fekernel.elements._elastic import END_ROTATIONS
from fekernel.elements._element import BuiltIn, Element, History
from fekernel.elements._profile import Profile, a_profile, part_of, sample
from fekernel.elements._traits import Traits


@dataclass(frozen=True)
class TaperedBeam(BuiltIn):
    """An elastic beam whose section varies. One element is exact, under any member loads.

    Each of A, I, Iy and J is a number, a function of the fraction of the length from end i, or equally spaced values
    from end i to end j with straight lines between them. They are positive throughout. In 3D it needs Iy, G and J.

    Args:
        E: The elastic modulus.
        A: The area.
        I: The second moment about its z.
        release: A hinge at end "i", at end "j" or at "both". In 3D it frees the moments about both y and z.
        Iy: The second moment about its y.
        G: The shear modulus, for torsion only. The beam does not shear.
        J: The torsion constant.
        release_y, release_z: As `release`, for the moment about that axis alone.
    """

    E: float
    A: Profile
    I: Profile
    _: KW_ONLY
    release: str | None = None
    Iy: Profile | None = None
    G: float | None = None
    J: Profile | None = None
    release_y: str | None = None
    release_z: str | None = None

    def __post_init__(self) -> None:
        self._check(E=positive, A=a_profile, I=a_profile, **dict.fromkeys(RELEASES, a_release))
        self._check(Iy=optional(a_profile), G=optional(positive), J=optional(a_profile))
        for name, profile in self._profiles.items():
            sample(f"TaperedBeam: {name}", profile, np.linspace(0, 1, 11))

    _check_dimensions = need_space_properties

    @property
    def _profiles(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in ("A", "I", "Iy", "J") if getattr(self, name) is not None}

    @cached_property
    def _about_y(self) -> TaperedBeam:
        return TaperedBeam(self.E, self.A, self.Iy or 0, release=released(self.release, self.release_y))

    @cached_property
    def _torsion(self) -> TaperedBeam:
        """A beam that stretches as this one twists."""
        return TaperedBeam(self.G or 0, self.J or 0, 1)

    @property
    def _GJ(self) -> float:
        return 1 / self._torsion._lines[0]

    def _piece(self, first: bool, last: bool) -> Element:
        return at_outer_ends(self, first, last)

    def _between(self, start: float, end: float) -> Element:
        parts: dict[str, Any] = {name: part_of(profile, start, end) for name, profile in self._profiles.items()}
        return replace(self, **parts)

    def _flexibilities(self, x: Array) -> Array:
        return 1 / (self.E * np.array([sample("TaperedBeam: A", self.A, x), sample("TaperedBeam: I", self.I, x)]))

    @cached_property
    def _lines(self) -> tuple[float, Array]:
        """The mean of 1/EA, and the influence lines of the compiled element."""
        from scipy.integrate import quad_vec

        x, scale = np.linspace(0, 1, 121), self._flexibilities(np.array([0.5]))

        def integrand(t: float) -> Array:  # all cells at once; it is adaptive, so a step in the section is found
            at = x[:-1] + t * x[1]
            axial, bending = self._flexibilities(at) / scale
            return np.array([axial, bending, bending * at, bending * at**2])

        cells = x[1] * quad_vec(integrand, 0, 1, epsabs=0, epsrel=1e-11, limit=200)[0] * scale[[0, 1, 1, 1]]
        axial, f0, f1, f2 = np.cumsum(np.c_[np.zeros(4), cells], axis=1)
        slopes = np.array([f1 - f0, f1])
        values = x * slopes - [f2 - f1, f2]
        values, slopes = values - x * values[:, -1:], slopes - values[:, -1:]
        return axial[-1], np.c_[values.T, axial - x * axial[-1], slopes.T, self._flexibilities(x)[0] - axial[-1]]

    @property
    def _connections(self) -> tuple[float, float]:
        return connections(released(self.release, self.release_z))

    def formulate(self) -> core.Element:
        axial, lines = self._lines
        about_z = tapered_beam.TaperedBeam(
            1 / axial, self._least_EI, math.inf, self._connections, Stability.FIRST_ORDER, lines
        )
        if not self._in_space:
            return about_z
        return space_beam.SpaceBeam(about_z, self._about_y.formulate(), self._GJ, self._torsion.formulate())

    @cached_property
    def _least_EI(self) -> float:
        about_z = float(1 / self._flexibilities(np.linspace(0, 1, 121))[1].max())
        return min(about_z, self._about_y._least_EI) if self._in_space else about_z

    def traits(self) -> Traits:
        planes = (self, self._about_y) if self._in_space else (self,)
        return Traits(
            is_elastic=True,
            is_linear=True,
            is_axially_elastic=True,
            EA=1 / self._lines[0],
            EI=[plane._least_EI for plane in planes],
            GJ=self._GJ if self._in_space else None,
            connections=[plane._connections for plane in planes],
            kept_variables=END_ROTATIONS,
        )

    def strains_along(self, at: Array, forces: Array, history: History) -> Array:
        strains = np.zeros_like(forces)
        strains[:2] = forces[:2] * self._flexibilities(at)
        if self._in_space:
            strains[Resultant.My] = forces[Resultant.My] * self._about_y._flexibilities(at)[1]
            strains[Resultant.T] = forces[Resultant.T] * self._torsion._flexibilities(at)[0]
        return strains

    def _gyration(self) -> tuple[Array, float]:
        if not self._in_space:
            return super()._gyration()
        x = np.linspace(0, 1, 21)
        EA, EI = 1 / self._flexibilities(x)
        EIy = 1 / self._about_y._flexibilities(x)[1]
        return np.zeros(2), float((EI + EIy).sum() / EA.sum())
