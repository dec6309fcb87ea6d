from __future__ import annotations

import math
from dataclasses import KW_ONLY, dataclass
from functools import cached_property

import numpy as np

from fekernel._base._checks import for_each_end, non_negative, one_of, optional, positive
from fekernel._base._types import Array, Ends
from fekernel._loads._terms import Load
from fekernel.core import element as core
from fekernel.core.elements import elastic_beam, space_beam
from fekernel.core.elements.elastic_beam import Stability
from fekernel.elements._connections import (
    RELEASES,
    a_release,
    at_outer_ends,
    connections,
    need_space_properties,
    released,
)
from fekernel.elements._element import BeamColumn, BuiltIn, Element, History
from fekernel.elements._traits import Traits
from fekernel.errors import ModelError
from fekernel.sections._section import check_shear_modulus

STABILITY = {None: Stability.FIRST_ORDER, "two_term": Stability.TWO_TERM, "exact": Stability.EXACT}
END_ROTATIONS = "element.end_rotations", "element.about_y.end_rotations"


@dataclass(frozen=True)
class ElasticBeam(BuiltIn):
    """A prismatic elastic beam.

    In 3D it needs Iy, G and J.

    Args:
        E: The elastic modulus.
        A: The area.
        I: The second moment about its z.
        G: The shear modulus. Av, Avz and J need it, and it needs one of them.
        Av: The shear area along y. By default it does not shear that way.
        release: A hinge at end "i", at end "j" or at "both". In 3D it frees the moments about both y and z.
        connection: The rotational stiffness of semi-rigid ends, about z. It is one value, or a pair for ends i and j.
            None is rigid, and a release overrides it.
        stability: Makes it a beam-column, whose axial force changes its bending stiffness. "exact" uses the stability
            functions, and "two_term" the first two terms of their series. Either needs a "pdelta" or "corotational"
            geometry.
        Iy: The second moment about its y.
        J: The torsion constant, which is 0 to release the torque.
        Avz: The shear area along z, in 3D. By default it does not shear that way.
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

    _check_dimensions = need_space_properties

    @property
    def _GAv(self) -> float:
        return self.G * self.Av if self.G and self.Av else math.inf

    @property
    def _connections(self) -> tuple[float, float]:
        return connections(released(self.release, self.release_z), self.connection)

    @property
    def _body(self) -> tuple[float, float, float, tuple[float, float], Stability]:
        return self.E * self.A, self.E * self.I, self._GAv, self._connections, STABILITY[self.stability]

    @cached_property
    def _about_y(self) -> ElasticBeam:
        return ElasticBeam(
            self.E, self.A, self.Iy or 0, G=self.Avz and self.G, Av=self.Avz,
            release=released(self.release, self.release_y), connection=self.connection_y, stability=self.stability,
        )  # fmt: skip

    def formulate(self) -> core.Element:
        if not self._in_space:
            return self._formulate_about_z()
        return space_beam.SpaceBeam(self._formulate_about_z(), self._about_y.formulate(), self._GJ)

    def _formulate_about_z(self) -> core.Element:
        return elastic_beam.ElasticBeam(*self._body)

    @property
    def _GJ(self) -> float:
        return (self.G or 0.0) * (self.J or 0.0)

    @property
    def _planes(self) -> tuple[ElasticBeam, ...]:
        """A 2D beam for the bending about z, and in 3D one for the bending about y."""
        return (self, self._about_y) if self._in_space else (self,)

    def traits(self) -> Traits:
        return Traits(
            is_elastic=True,
            is_linear=self.stability is None,
            is_axially_elastic=True,
            EA=self.E * self.A,
            EI=[plane.E * plane.I for plane in self._planes],
            GJ=self._GJ if self._in_space else None,
            connections=[plane._connections for plane in self._planes],
            stability=self.stability,
            kept_variables=END_ROTATIONS,
        )

    def strains_along(self, at: Array, forces: Array, history: History) -> Array:
        rigidities = [self.E * self.A, self.E * self.I, self._GAv]
        if self._in_space:
            rigidities += [self.E * self._about_y.I, self._about_y._GAv, self._GJ or math.inf]
        return np.asarray(forces / np.array(rigidities)[:, None])

    def check_load(self, load: Load) -> None:
        twists = any(load.offset) or load.component in ("mx", "torque")
        if self._in_space and self.J == 0 and twists:
            raise ModelError("with J=0 it cannot carry a torque")

    def _beam_column(self, plane: int) -> BeamColumn | None:
        beam = self._planes[plane]
        return BeamColumn(beam.E * beam.I, beam._GAv, END_ROTATIONS[plane]) if self.stability else None

    def _gyration(self) -> tuple[Array, float]:
        """A beam whose torque is released has no rotary inertia, since nothing would hold it."""
        return np.zeros(2), (self.I + (self.Iy or 0)) / self.A if self._in_space and self.J else 0.0

    def _piece(self, first: bool, last: bool) -> Element:
        self._require(self.J != 0, "with J=0 nothing would hold the twist of its inner nodes")
        return at_outer_ends(self, first, last, "connection", "connection_y")

    def _check_geometry(self, item: str, geometry: str) -> None:
        if self.stability and geometry == "linear":
            raise ModelError(f'{item}: a beam-column needs geometry="pdelta" or "corotational", or its sway is lost')
