"""The moments that a section can carry together with an axial force."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import asdict, dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fekernel._base._checks import between, flag, instance, numbers, one_of, positive
from fekernel._base._tables import Columns, Tabular
from fekernel._base._types import Array
from fekernel.core.section import Section
from fekernel.elements._hinged import FACETS
from fekernel.errors import ModelError
from fekernel.sections import Fibre
from fekernel.sections._surface import fibre_capacities


@dataclass(frozen=True, eq=False, repr=False)
class Interaction(Tabular):
    """The moments that a section can carry together with each axial force.

    Attributes:
        N: The axial forces, from compression to tension unless they were given. Tension is positive.
        M: The moment at each under positive curvature, which stretches the side of negative y.
        M_negative: The moment at each under negative curvature, with its sign.
    """

    N: Array
    M: Array
    M_negative: Array

    def table(self) -> Columns:
        """The forces and the moments as named columns, with a row for each axial force."""
        return asdict(self)

    def __repr__(self) -> str:
        return f"<Interaction: N from {self.N.min():.6g} to {self.N.max():.6g}, M up to {self.M.max():.6g}>"


def plastic_interaction(section: Fibre) -> Interaction:
    """The corners of the polygon on which every fibre is at its strength: fy for steel, fc or nothing for concrete.

    Args:
        section: A section of fibres, bent about its z. Each of its materials must have a strength.
    """
    forces = fibre_capacities("plastic_interaction", section)
    _, level = np.unique(np.round(section.y / (abs(section.y).max() or 1), 13), return_inverse=True)
    # From full compression, one level after another goes over to tension: from the bottom, or from the top.
    dN, dM = np.bincount(level, forces.sum(axis=1)), np.bincount(level, -section.y * forces.sum(axis=1))
    N, M = -forces[:, 1].sum(), section.y @ forces[:, 1]
    branches = [(N + np.append(0, np.cumsum(dN[::way])), M + np.append(0, np.cumsum(dM[::way]))) for way in (1, -1)]
    corners = np.union1d(branches[0][0], branches[1][0])
    corners = corners[np.append(True, np.diff(corners) > 1e-12 * np.ptp(corners))]
    return Interaction(corners, *(np.interp(corners, *branch) for branch in branches))


def concrete_interaction(
    section: Fibre,
    N: ArrayLike | None = None,
    *,
    crushing: float = 0.003,
    rupture: float = 0.05,
    faces: ArrayLike | None = None,
    peak: bool = False,
) -> Interaction:
    """The moments, on first loading, at which the shortening of the compressed face reaches `crushing`.

    If the concrete is past its peak there, the diagram ends a little short of the squash load; with `peak` it does not.

    Args:
        section: A section of fibres, bent about its z.
        N: The axial forces, with tension positive. By default there are 41 over the whole range, and
            those of the largest moments.
        crushing: The shortening of the compressed face, as a positive strain.
        rupture: The strain of the other face, which limits the plane instead near pure tension. Bars that harden would
            otherwise have no end to their strength.
        faces: The y of the bottom and of the top face. By default they are the section's `faces`.
        peak: Whether to take the largest moment up to that shortening instead.
    """
    instance(Fibre)("concrete_interaction: the section", section)
    crushing, peak = positive("concrete_interaction: crushing", crushing), flag("concrete_interaction: peak", peak)
    bottom, top = section.faces if faces is None else numbers("concrete_interaction: faces", faces, (2,))
    if not top > bottom:
        raise ModelError("concrete_interaction: the top face must lie above the bottom face")
    lowest, highest = section.y.min(), section.y.max()
    if not all(-1e-9 <= gap / (highest - lowest or 1) <= 1 for gap in (lowest - bottom, top - highest)):
        raise ModelError(
            f"concrete_interaction: the faces {bottom:g} and {top:g} are not those of fibres whose y is from "
            f"{lowest:g} to {highest:g}"
        )
    compiled, slopes = section.formulate(), np.append(0, np.geomspace(1e-3, 1e3, 80)) * crushing / (top - bottom)
    rupture = between(1e-6, 1)("concrete_interaction: rupture", rupture)
    slopes = np.append(slopes, slopes[-1] + 2 * (crushing + rupture) / (top - bottom))
    sides = _Sweep(compiled, top, bottom, slopes, rupture), _Sweep(compiled, bottom, top, -slopes, rupture)
    shortenings = np.array([crushing])
    if peak:
        shortenings = np.union1d(np.linspace(0, crushing, 17)[1:], _squashing(compiled, crushing))

    def moments(N: float) -> list[float]:
        return [side.peak(shortenings, N) if peak else side.moment(crushing, N) for side in sides]

    reached = np.array([[side.forces(each, side.curvatures)[:, 0] for each in shortenings] for side in sides])
    least, most = reached.min(axis=(1, 2)).max(), reached[:, -1, -1].min()
    if N is None:
        least = _apex(moments, least, most)
        noses = [side.nose(crushing) for side in sides]
        N = np.union1d(np.linspace(least, most, 41), [each for each in noses if least < each < most])
        N = N[np.append(True, np.diff(N) > 1e-9 * (most - least))]
    forces = numbers("concrete_interaction: N", N)
    found = np.transpose([moments(each) for each in forces])
    if np.isnan(found).any():
        raise ModelError(
            f"concrete_interaction: no plane of strain with that shortening carries N = "
            f"{forces[np.isnan(found).any(axis=0)][0]:g}. Tension is positive, and the range is {least:g} to {most:g}"
        )
    return Interaction(np.array(forces), *found)


def _around(grid: Array, best: int, n: int) -> Array:
    """A finer grid between the neighbours of a point."""
    return np.asarray(np.linspace(grid[max(best - 1, 0)], grid[min(best + 1, grid.size - 1)], n))


def _squashing(section: Section, crushing: float) -> float:
    """The uniform shortening under which it carries most."""
    shortenings = np.linspace(0, crushing, 65)
    for _ in range(4):
        best = int(section.evaluate(np.c_[-shortenings, 0 * shortenings])[0][:, 0].argmin())
        found, shortenings = shortenings[best], _around(shortenings, best, 65)
    return float(found)


def _apex(moments: Callable[[float], list[float]], lower: float, upper: float) -> float:
    """Where the two senses meet. A face that is past its peak can carry more if they cross, but not stably."""

    def have_crossed(N: float) -> bool:
        positive, negative = moments(N)
        return positive < negative

    if not have_crossed(lower):
        return lower
    upper = (lower + upper) / 2
    for _ in range(30):
        middle = (lower + upper) / 2
        lower, upper = (middle, upper) if have_crossed(middle) else (lower, middle)
    return upper


class _Sweep(NamedTuple):
    """Planes of strain that turn about one face, and once the other has reached `rupture`, about that."""

    section: Section
    face: float
    other: float
    curvatures: Array
    rupture: float

    def forces(self, shortening: float, curvatures: Array) -> Array:
        far = (self.face - self.other) * curvatures - shortening
        near = np.minimum((far - self.rupture).clip(min=0) - shortening, self.rupture)
        curvatures = (np.minimum(far, self.rupture) - near) / (self.face - self.other)
        return self.section.evaluate(np.c_[self.face * curvatures + near, curvatures])[0]

    def moment(self, shortening: float, N: float) -> float:
        """On the most curved plane that carries N; NaN if none does."""
        curvatures = self.curvatures
        for _ in range(3):  # narrow the bracket, a run of planes at a time
            forces = self.forces(shortening, curvatures)
            below = np.flatnonzero(forces[:, 0] <= N + 1e-13 * abs(N))
            if not below.size or forces[-1, 0] < N - 1e-13 * abs(N):
                return np.nan
            bracket = [below[-1], min(below[-1] + 1, curvatures.size - 1)]
            curvatures = np.linspace(curvatures[bracket[0]], curvatures[bracket[1]], 16)
        return float(np.interp(N, *forces[bracket].T))

    def nose(self, shortening: float) -> float:
        """The axial force that goes with the largest moment."""
        curvatures, sense = self.curvatures, np.sign(self.curvatures[-1])
        for _ in range(7):
            forces = self.forces(shortening, curvatures)
            best = int((sense * forces[:, 1]).argmax())
            curvatures = _around(curvatures, best, 17)
        return float(forces[best, 0])

    def peak(self, shortenings: Array, N: float) -> float:
        sense, largest = np.sign(self.curvatures[-1]), -np.inf
        for _ in range(3):
            moments = np.nan_to_num([sense * self.moment(each, N) for each in shortenings], nan=-np.inf, neginf=-np.inf)
            best, largest = int(moments.argmax()), max(largest, moments.max())
            shortenings = _around(shortenings, best, 9)
        return float(sense * largest) if np.isfinite(largest) else np.nan


def reduced_moment(p: ArrayLike, interaction: str) -> Array:
    """The share m = M/Mp of the plastic moment that an axial force leaves, by a closed form, and zero beyond its end.

    Args:
        p: The axial force over the squash load, N/Np: one value, or a list. Its sign does not matter.
        interaction: "rectangle", which is `m = 1 - p^2`; "wide_flange", which is `m^2 + 3.5 m^2 p^2 + 1.2 p^2 = 1`; or
            "adams", "aisc_1969" or "aisc", which are those of `PlasticBeam`.
    """
    size = abs(numbers("reduced_moment: p", p))
    forms = {
        "rectangle": 1 - size**2,
        "wide_flange": np.sqrt((1 - 1.2 * size**2).clip(min=0) / (1 + 3.5 * size**2)),
        **{name: np.min([(1 - a * size) / b for a, b in facets], axis=0) for name, facets in FACETS.items()},
    }
    return np.reshape(forms[one_of(forms)("reduced_moment: interaction", interaction)].clip(min=0), np.shape(p))
