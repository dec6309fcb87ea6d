from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import KW_ONLY, dataclass

import numpy as np

from fekernel._base._checks import Checked, instance, non_negative, number, numbers, optional, positive
from fekernel._base._types import Array
from fekernel.core import section as core
from fekernel.core.section import Resultant
from fekernel.core.sections.aggregated import AggregatedSection
from fekernel.core.sections.combined import CombinedSection
from fekernel.core.sections.elastic import ElasticSection
from fekernel.materials import Material
from fekernel.materials._material import a_material

PLANE = Resultant.N, Resultant.Mz
BIAXIAL = *PLANE, Resultant.My
WARPING = *BIAXIAL, Resultant.B, Resultant.W, Resultant.T


class Section(Checked, ABC):
    """The base of every cross-section.

    It holds immutable parameters. One instance serves any number of members and states.
    """

    @abstractmethod
    def formulate(self, ndm: int = 2) -> core.Section:
        """The compiled section.

        Args:
            ndm: The number of dimensions of the model. Of the resultants that the section has, it gives N, Mz and Vy in
                the plane, and N, Mz, My, T, Vy and Vz in space.
        """

    @property
    def _is_axially_elastic(self) -> bool:
        return False

    @property
    def _is_elastic(self) -> bool:
        return False

    @property
    def _core(self) -> Section:
        """Itself, or the base that it adds laws to."""
        base = getattr(self, "base", None)
        return base._core if isinstance(base, Section) else self


def check_shear_modulus(owner: Checked, G: float | None, **properties: object) -> None:
    given = [name for name, value in properties.items() if value is not None]
    owner._require(G is not None or not given, f"{', '.join(given)} needs the shear modulus G")
    owner._require(G is None or bool(given), "G needs a shear area Av, or in space Avz or J")


@dataclass(frozen=True)
class Elastic(Section):
    """An elastic section, by its properties.

    For a beam in space it needs Iy, G and J.

    Args:
        E: The elastic modulus.
        A: The area.
        I: The second moment about z.
        G: The shear modulus. Av, Avz and J need it, and it needs one of them.
        Av: The shear area along y. By default it does not shear that way.
        Iy: The second moment about y.
        J: The torsion constant.
        Avz: The shear area along z, in space. By default it does not shear that way.
    """

    E: float
    A: float
    I: float
    _: KW_ONLY
    G: float | None = None
    Av: float | None = None
    Iy: float | None = None
    J: float | None = None
    Avz: float | None = None

    def __post_init__(self) -> None:
        self._check(E=positive, A=positive, I=positive)
        self._check(**dict.fromkeys(("G", "Av", "Iy", "J", "Avz"), optional(positive)))
        check_shear_modulus(self, self.G, Av=self.Av, Avz=self.Avz, J=self.J)

    def formulate(self, ndm: int = 2) -> core.Section:
        self._require(ndm < 3 or self.Iy is not None, "a section in space needs Iy")
        stretching = {Resultant.N: self.A, Resultant.Mz: self.I, Resultant.My: ndm == 3 and self.Iy}
        shearing = {Resultant.T: ndm == 3 and self.J, Resultant.Vy: self.Av, Resultant.Vz: ndm == 3 and self.Avz}
        rigidities = {
            resultant: modulus * value
            for modulus, group in [(self.E, stretching), (self.G, shearing)]
            for resultant, value in group.items()
            if modulus and value
        }
        return ElasticSection(list(rigidities), np.diag(list(rigidities.values())))

    @property
    def _is_axially_elastic(self) -> bool:
        return True

    @property
    def _is_elastic(self) -> bool:
        return True


@dataclass(frozen=True, kw_only=True)
class Aggregated(Section):
    """A section with an uncoupled law for each resultant.

    It needs N and Mz, and for a beam in space My and T, unless its `base` has them. In the plane My, T and Vz are
    ignored.

    Args:
        N: The axial force from the axial strain.
        Mz: The moment about z from the curvature.
        Vy: The shear force along y from the shear strain.
        My: The moment about y from the curvature.
        T: The torque from the rate of twist.
        Vz: The shear force along z from the shear strain.
        base: A section, such as one of fibres, that gives the resultants that it has. The laws then add others, and may
            not repeat those.
    """

    N: Material | None = None
    Mz: Material | None = None
    Vy: Material | None = None
    My: Material | None = None
    T: Material | None = None
    Vz: Material | None = None
    base: Section | None = None

    def __post_init__(self) -> None:
        self._check(**dict.fromkeys(("N", "Mz", "Vy", "My", "T", "Vz"), optional(a_material)))
        self._check(base=optional(instance(Section)))
        self._require(not isinstance(getattr(self.base, "base", None), Aggregated), "its bases are nested too deep")
        self._require(bool(self.base or (self.N and self.Mz)), "it needs N and Mz, or a base")
        self.formulate()

    def formulate(self, ndm: int = 2) -> core.Section:
        self._require(bool(ndm < 3 or self.My or self.base), "a section in space needs My")
        names = ("N", "Mz", "My", "T", "Vy", "Vz") if ndm == 3 else ("N", "Mz", "Vy")
        laws = {Resultant[name]: getattr(self, name).formulate() for name in names if getattr(self, name)}
        if self.base is None:
            return AggregatedSection(laws)
        base = self.base.formulate(ndm)
        for resultant in base.resultants:
            self._require(resultant not in laws, f"its base has {resultant.name} already")
        return CombinedSection(base, AggregatedSection(laws)) if laws else base

    @property
    def _is_axially_elastic(self) -> bool:
        return self.base._is_axially_elastic if self.base else bool(self.N and self.N._traits.is_linear)


@dataclass(frozen=True, kw_only=True)
class ThinWalled(Section):
    """An elastic open section by its properties about the centroid, as from a table.

    Args:
        E: The elastic modulus.
        G: The shear modulus.
        A: The area.
        I: The second moment about z.
        Iy: The second moment about y.
        J: The torsion constant.
        Cw: The warping constant, which may be zero.
        Iyz: The integral of y z, if the axes are not principal.
        shear_centre: Its y and z, from the centroid.
        beta_z: The monosymmetry constant for bending about z, `-(1/I)` times the integral of `y r^2`, with r from the
            shear centre. It is positive if the larger flange is on the side of positive y.
        beta_y: That for bending about y, `1/Iy` times the integral of `z r^2`.
    """

    E: float
    G: float
    A: float
    I: float
    Iy: float
    J: float
    Cw: float
    Iyz: float = 0.0
    shear_centre: tuple[float, float] = (0.0, 0.0)
    beta_z: float = 0.0
    beta_y: float = 0.0

    def __post_init__(self) -> None:
        self._check(**dict.fromkeys(("E", "G", "A", "I", "Iy", "J"), positive), Cw=non_negative)
        self._check(Iyz=number, beta_z=number, beta_y=number)
        self._check(shear_centre=lambda item, point: tuple(numbers(item, point, (2,)).tolist()))
        self._require(abs(self.Iyz) < np.sqrt(self.I * self.Iy), "Iyz must be less in size than sqrt(I Iy)")

    @property
    def centroid(self) -> tuple[float, float]:
        """The y and z of the centroid, which are both zero."""
        return 0.0, 0.0

    @property
    def _rigidity(self) -> Array:
        """Over WARPING. Of the fourth moment it has the part that the other properties imply."""
        bending = np.array([[self.A, 0, 0], [0, self.I, -self.Iyz], [0, -self.Iyz, self.Iy]])
        polar = self.I + self.Iy + self.A * np.dot(self.shear_centre, self.shear_centre)
        wagner = np.array([polar, self.beta_z * self.I, self.beta_y * self.Iy])
        moments = np.diag([0, 0, 0, self.Cw, wagner @ np.linalg.solve(bending, wagner), self.G * self.J / self.E])
        moments[:3, :3], moments[4, :3], moments[:3, 4] = bending, wagner, wagner
        return np.asarray(self.E * moments)

    def formulate(self, ndm: int = 2) -> core.Section:
        return self._formulate((*BIAXIAL, Resultant.T) if ndm == 3 else PLANE)

    def _formulate(self, resultants: tuple[Resultant, ...]) -> core.Section:
        rows = [WARPING.index(resultant) for resultant in resultants]
        return ElasticSection(resultants, self._rigidity[np.ix_(rows, rows)])

    @property
    def _is_axially_elastic(self) -> bool:
        return not any(self.shear_centre)

    @property
    def _is_elastic(self) -> bool:
        return True
