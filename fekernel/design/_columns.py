"""Hand checks for a web-tapered column, as Salter adapts them in section 5.11 of his thesis."""

import math
from dataclasses import KW_ONLY, dataclass
from typing import NamedTuple

import numpy as np

from fekernel._base._checks import Checked, between, flag, instance, non_negative, optional, positive
from fekernel.sections import Plates


class ColumnCheck(NamedTuple):
    """The moments about the major axis that the head of a `TaperedColumn` can take. Neither is negative.

    Attributes:
        stability: What the stability of the column allows.
        section: What its section allows.
    """

    stability: float
    section: float

    @property
    def moment(self) -> float:
        """The lesser of the two."""
        return min(self)


@dataclass(frozen=True)
class TaperedColumn(Checked):
    """A column between two symmetric I sections from `i_section`, bent about the major axis at its deep end, the head.

    The section modulus is that of the head. The area, the squash load and the minor axis are those of the base.

    Args:
        head: The section at the deep end. Its I must be at least that of the base.
        base: The section at the shallow end.
        length: The distance between them.
        E: Young's modulus.
        G: The shear modulus.
        fy: The yield stress.
    """

    head: Plates
    base: Plates
    length: float
    _: KW_ONLY
    E: float
    G: float
    fy: float

    def __post_init__(self) -> None:
        self._check(head=instance(Plates), base=instance(Plates), length=positive, E=positive, G=positive, fy=positive)
        for end in (self.head, self.base):
            eccentricity = math.dist(end.centroid, end.shear_centre) / math.sqrt(end.A)
            self._require(
                len(end.plates) == 3 and eccentricity + abs(end.Iyz / end.I) < 1e-9,
                "its sections must be symmetric I's",
            )
        self._require(self.head.I >= self.base.I, "the head must be the deep end")

    @property
    def _euler_stress(self) -> float:
        return math.pi**2 * self.E * self.base.Iy / (self.base.A * self.length**2)

    def wood(self, P: float, *, end_ratio: float = 0.0, C: float = 1.0) -> ColumnCheck:
        """Wood's collapse moment under a compression, by the stiffness that is left: `P = C R P_E`.

        Args:
            P: The axial force, positive in compression. From the squash load on, both moments are zero.
            end_ratio: The smaller end moment over the larger, from -1 to 1, and positive in double curvature.
            C: The elastic critical load about the minor axis, over that of the pinned column.
        """
        stress = non_negative("wood: P", P) / self.base.A
        m, C, squash = between(-1, 1)("wood: end_ratio", end_ratio), positive("wood: C", C), stress / self.fy
        if squash >= 1:
            return ColumnCheck(0.0, 0.0)
        flange_yield = 1.08 * _modulus(self.head) * self.fy * (1 - squash)
        spare = 1 - stress / (C * self._euler_stress * (1 - squash**2))
        return ColumnCheck(max(spare, 0) / (0.4 - 0.2 * m) * flange_yield, flange_yield)

    def horne(
        self, P: float, *, m: float, Nx: float = 1.0, bow: float | None = None, restrained: bool = False
    ) -> ColumnCheck:
        """Horne's moment at first yield under a compression: `P/A + Nx f + f0 = fy`.

        Args:
            P: The axial force, positive in compression.
            m: The equivalent uniform moment over that at the head, from Horne's chart: from 0.001 to 1, and about 0.57
                for one end moment.
            Nx: His magnification of the bending stress f.
            bow: The initial bow about the minor axis, as a length. By default it is `length / 960`.
            restrained: Whether it is restrained along one flange. It then follows the formula of Horne and Ajmani,
                whose constants are scaled by E.
        """
        from scipy.optimize import brentq

        p, Nx = non_negative("horne: P", P) / self.base.A, positive("horne: Nx", Nx)
        m, bow = between(1e-3, 1)("horne: m", m), optional(non_negative)("horne: bow", bow)
        euler, Z = self._euler_stress, _modulus(self.head)
        slenderness = self.length * math.sqrt(self.base.A / self.base.Iy)
        imperfection = 0.0015 * slenderness * (1 if bow is None else 960 * bow / self.length)

        def flange_restrained(f: float) -> tuple[float, float]:
            torsion = 0.015 * math.pi**2 * self.E * (self.head.plates[0, 4] / _depth(self.head)) ** 2
            return euler * (p + 0.65 * f), torsion + euler - p - 0.65 * f

        def unrestrained(f: float) -> tuple[float, float]:
            beta = self.base.A * self.G * self.base.J / _modulus(self.base) ** 2 + 2 * (euler - p)
            return p * beta + f * f + euler * f, abs(beta) * (1 - p / euler) - f * f / euler

        stress = flange_restrained if flag("horne: restrained", restrained) else unrestrained

        def margin(f: float) -> float:
            """f0 is the imperfection times a fraction, whose denominator vanishes at the elastic critical load."""
            above, below = stress(f)
            return min((self.fy - p - Nx * f) * below - imperfection * above, self.fy * below)

        section = max(self.fy - p, 0) * Z
        if not (section and margin(0) > 0):
            return ColumnCheck(0.0, section)
        return ColumnCheck(float(brentq(margin, 0, self.fy / Nx, xtol=1e-14 * self.fy)) * Z / m, section)


def _depth(section: Plates) -> float:
    return float(np.ptp(section.plates[:2, 0]) + section.plates[0, 4])


def _modulus(section: Plates) -> float:
    return 2 * section.I / _depth(section)
