from __future__ import annotations

import math
from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from fekernel._base._checks import at_ends, for_each_end, non_negative, one_of, optional, positive
from fekernel._base._types import Array, Ends
from fekernel.core import element as core
from fekernel.core.elements import elastic_beam, space_beam, tapered_beam
from fekernel.core.elements.elastic_beam import Stability
from fekernel.elements._element import BuiltIn, Element
from fekernel.elements._profile import Profile, a_profile, part_of, sample
from fekernel.errors import ModelError
from fekernel.sections._section import check_shear_modulus

STABILITY = {None: Stability.FIRST_ORDER, "two_term": Stability.TWO_TERM, "exact": Stability.EXACT}
a_release = optional(one_of(("i", "j", "both")))


RELEASES = "release", "release_y", "release_z"


def _released(*releases: str | None) -> str | None:
    return _release_at(*(any(each in (end, "both") for each in releases) for end in "ij"))


def _release_at(i: bool, j: bool) -> str | None:
    return [None, "i", "j", "both"][i + 2 * j]


def connections(release: str | None, springs: Ends[float | None] = None) -> tuple[float, float]:
    """The rotational stiffness between each node and the member."""
    i, j = at_ends(springs, math.inf)
    return 0.0 if release in ("i", "both") else i, 0.0 if release in ("j", "both") else j


def at_outer_ends(element: Element, first: bool, last: bool, *pairs: str) -> Any:
    """The element without the releases, and the fields named in `pairs`, of the ends that lie within a member."""
    changes: dict[str, Any] = {}
    for name in RELEASES:
        release = getattr(element, name)
        changes[name] = _release_at(first and release in ("i", "both"), last and release in ("j", "both"))
    for name in pairs:
        if (value := getattr(element, name)) is not None:
            i, j = value if isinstance(value, tuple) else (value, value)
            changes[name] = i if first else None, j if last else None
    if all(getattr(element, name) == value for name, value in changes.items()):
        return element
    return replace(element, **changes)  # type: ignore[type-var]


def _need_space_properties(beam: ElasticBeam | TaperedBeam) -> None:
    missing = [name for name in ("Iy", "G", "J") if getattr(beam, name) is None]
    beam._require(not (beam._in_space and missing), f"a beam in space needs {', '.join(missing)}")


@dataclass(frozen=True)
class ElasticBeam(BuiltIn):
    """A prismatic elastic beam.

    In space it needs Iy, G and J.

    Args:
        E: The elastic modulus.
        A: The area.
        I: The second moment about its z.
        G: The shear modulus. Av, Avz and J need it, and it needs one of them.
        Av: The shear area along y. By default it does not shear that way.
        release: A hinge at end "i", at end "j" or at "both". In space it frees the moments about both y and z.
        connection: The rotational stiffness of semi-rigid ends, about z. It is one value, or a pair for ends i and j.
            None is rigid, and a release overrides it.
        stability: Makes it a beam-column, whose axial force changes its bending stiffness. "exact" uses the stability
            functions, and "two_term" the first two terms of their series. Either needs a "pdelta" or "corotational"
            geometry.
        Iy: The second moment about its y.
        J: The torsion constant, which is 0 to release the torque.
        Avz: The shear area along z, in space. By default it does not shear that way.
        release_y, release_z: As `release`, for the moment about that axis alone.
        connection_y: As `connection`, about y.
    """

    E: float
    A: float
    I: float
    _: KW_ONLY
    G: float | None = None
    Av: float | None = None
    release: str | None = None
    connection: Ends[float | None] = None
    stability: str | None = None
    Iy: float | None = None
    J: float | None = None
    Avz: float | None = None
    release_y: str | None = None
    release_z: str | None = None
    connection_y: Ends[float | None] = None

    def __post_init__(self) -> None:
        self._check(E=positive, A=positive, I=positive, G=optional(positive), Av=optional(positive))
        self._check(Iy=optional(positive), J=optional(non_negative), Avz=optional(positive))
        self._check(**dict.fromkeys(RELEASES, a_release))
        self._check(**dict.fromkeys(("connection", "connection_y"), for_each_end(optional(non_negative))))
        self._check(stability=optional(one_of(("two_term", "exact"))))
        check_shear_modulus(self, self.G, Av=self.Av, Avz=self.Avz, J=self.J)

    _check_dimensions = _need_space_properties

    @property
    def _GAv(self) -> float:
        return self.G * self.Av if self.G and self.Av else math.inf

    @property
    def _connections(self) -> tuple[float, float]:
        return connections(_released(self.release, self.release_z), self.connection)

    @property
    def _body(self) -> tuple[float, float, float, tuple[float, float], Stability]:
        return self.E * self.A, self.E * self.I, self._GAv, self._connections, STABILITY[self.stability]

    @cached_property
    def _about_y(self) -> ElasticBeam:
        return ElasticBeam(
            self.E, self.A, self.Iy or 0, G=self.Avz and self.G, Av=self.Avz,
            release=_released(self.release, self.release_y), connection=self.connection_y, stability=self.stability,
        )  # fmt: skip

    def formulate(self) -> core.Element:
        if not self._in_space:
            return self._formulate_about_z()
        return space_beam.SpaceBeam(self._formulate_about_z(), self._about_y.formulate(), self._GJ)

    def _formulate_about_z(self) -> core.Element:
        return elastic_beam.ElasticBeam(*self._body)

    @property
    def _is_linear(self) -> bool:
        return type(self) is ElasticBeam and self.stability is None

    @property
    def _GJ(self) -> float:
        return (self.G or 0) * (self.J or 0)

    @property
    def _least_EI(self) -> float:
        return self.E * (min(self.I, self.Iy or 0) if self._in_space else self.I)

    def _piece(self, first: bool, last: bool) -> Element:
        self._require(self.J != 0, "with J=0 nothing would hold the twist of its inner nodes")
        piece: Element = at_outer_ends(self, first, last, "connection", "connection_y")
        return piece

    @property
    def _is_axially_elastic(self) -> bool:
        return True

    def _check_geometry(self, item: str, geometry: str) -> None:
        if self.stability and geometry == "linear":
            raise ModelError(f'{item}: a beam-column needs geometry="pdelta" or "corotational", or its sway is lost')


@dataclass(frozen=True)
class TaperedBeam(BuiltIn):
    """An elastic beam whose section varies. One element is exact, under any member loads.

    Each of A, I, Iy and J is a number, a function of the fraction of the length from end i, or equally spaced values
    from end i to end j with straight lines between them. They are positive throughout. In space it needs Iy, G and J.

    Args:
        E: The elastic modulus.
        A: The area.
        I: The second moment about its z.
        release: A hinge at end "i", at end "j" or at "both". In space it frees the moments about both y and z.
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

    _check_dimensions = _need_space_properties

    @property
    def _profiles(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in ("A", "I", "Iy", "J") if getattr(self, name) is not None}

    @cached_property
    def _about_y(self) -> TaperedBeam:
        return TaperedBeam(self.E, self.A, self.Iy or 0, release=_released(self.release, self.release_y))

    @cached_property
    def _torsion(self) -> TaperedBeam:
        """A beam that stretches as this one twists."""
        return TaperedBeam(self.G or 0, self.J or 0, 1)

    @property
    def _GJ(self) -> float:
        return 1 / self._torsion._lines[0]

    def _piece(self, first: bool, last: bool) -> Element:
        piece: Element = at_outer_ends(self, first, last)
        return piece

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
        return connections(_released(self.release, self.release_z))

    @property
    def _is_linear(self) -> bool:
        return type(self) is TaperedBeam

    def formulate(self) -> core.Element:
        axial, lines = self._lines
        about_z = tapered_beam.TaperedBeam(
            1 / axial, self._least_EI, math.inf, self._connections, Stability.FIRST_ORDER, lines
        )
        if not self._in_space:
            return about_z
        return space_beam.SpaceBeam(about_z, self._about_y.formulate(), self._GJ, self._torsion.formulate())

    @property
    def _least_EI(self) -> float:
        about_z = float(1 / self._flexibilities(np.linspace(0, 1, 121))[1].max())
        return min(about_z, self._about_y._least_EI) if self._in_space else about_z

    @property
    def _is_axially_elastic(self) -> bool:
        return True
