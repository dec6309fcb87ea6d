from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from fekernel._base._checks import (
    at_ends,
    at_least,
    between,
    flag,
    for_each_end,
    non_negative,
    numbers,
    optional,
    positive,
    shape_of,
)
from fekernel._base._types import Array, Ends
from fekernel.core import material as core
from fekernel.core.materials import hysteresis, multilinear
from fekernel.errors import ModelError
from fekernel.materials._material import Material, without_memory
from fekernel.materials._traits import Traits, yielding


@dataclass(frozen=True)
class Multilinear(Material):
    """Straight lines from the origin through these points, and level after the last; the same in compression.

    It cycles by Masing's rule, so its slopes must not rise or be negative, unless it is `path_independent`.

    Args:
        strains: Those of the points, without the origin. They are positive, and increase.
        stresses: One for each strain. The first is positive.
        path_independent: Whether it unloads along its loading curve.
    """

    strains: Sequence[float]
    stresses: Sequence[float]
    _: KW_ONLY
    path_independent: bool = False

    def __post_init__(self) -> None:
        self._check(strains=lambda item, values: tuple(numbers(item, values).tolist()), path_independent=flag)
        self._check(stresses=lambda item, values: tuple(numbers(item, values, (len(self.strains),)).tolist()))
        self._require(bool((np.diff(self.strains, prepend=0) > 0).all()), "strains must be positive, and increase")
        self._require(self.stresses[0] > 0, "the first of the stresses must be positive")
        self._require(
            self.path_independent or self._drops.min() >= -1e-12 * self._drops.max(),
            "stresses that fall, or slopes that rise, need path_independent=True; for cycles, see PeakOriented",
        )

    @property
    def _drops(self) -> Array:
        """Of the slope, at each corner."""
        return -np.diff(np.diff(self.stresses, prepend=0) / np.diff(self.strains, prepend=0), append=0)

    def formulate(self) -> core.Material:
        return without_memory(multilinear.Multilinear(self.strains, self._drops), self.path_independent)

    def traits(self) -> Traits:
        E = self.stresses[0] / self.strains[0]
        is_bilinear = len(self.strains) == 1 and not self.path_independent
        traits = yielding(E, self.stresses[0], 1 - self._drops[0] / E, is_bilinear=is_bilinear)
        return replace(traits, strength=(max(self.stresses), max(self.stresses)))


@dataclass(frozen=True)
class PeakOriented(Material):
    """Clough's hysteresis on a bilinear envelope: after the stress changes sign, it heads for the furthest point.

    Args:
        E: The elastic modulus.
        fy: The yield stress, in tension and in compression.
        b: The slope of the envelope after yield over E, at least -100 and below 1.
        unloading: Takeda's exponent, from 0 to 1. The stiffness of unloading is E over the ductility to this power, but
            never less than the secant to the peak.
        pinching: Ibarra's kappa, from 0 to 1. It reloads through kappa times the peak stress at 1 - kappa times the
            permanent strain. By default it does not pinch.
        energy: Ibarra's gamma. An excursion that dissipates Ei takes the fraction `Ei / (gamma fy^2/E - all so far)`
            off the strength for the next one. By default cycles cost no strength.
        floor: The fraction of the strength that it keeps, both through that loss and if b is negative. It is at least 0
            and below 1.
    """

    E: float
    fy: float
    b: float = 0.0
    _: KW_ONLY
    unloading: float = 0.0
    pinching: float | None = None
    energy: float | None = None
    floor: float = 0.0

    def __post_init__(self) -> None:
        self._check(E=positive, fy=positive, b=at_least(-100, below=1), unloading=between(0, 1))
        self._check(pinching=optional(between(0, 1)), energy=optional(positive), floor=at_least(0, below=1))

    def formulate(self) -> core.Material:
        pinching = 1 if self.pinching is None else self.pinching
        capacity = (self.energy or math.inf) * self.fy**2 / self.E
        return hysteresis.PeakOriented(self.E, self.fy, self.b, self.unloading, pinching, capacity, self.floor)

    def traits(self) -> Traits:
        return yielding(self.E, self.fy, self.b)


def _an_envelope(item: str, points: object) -> tuple[tuple[float, ...], ...]:
    rows = numbers(item, points, (2 if shape_of(points) == (2, 2) else 3, 2))
    if not (np.diff(rows[:, 0], prepend=0) > 0).all() or rows[0, 1] <= 0 or rows[:, 1].min() < 0:
        raise ModelError(f"{item} must be magnitudes, with strains that increase")
    return tuple(map(tuple, rows.tolist()))


@dataclass(frozen=True)
class Hysteretic(Material):
    """Peak-oriented hysteresis on envelopes of two or three lines, with pinching and damage.

    An envelope goes on along its last line if that rises, and else stays level.

    Args:
        positive: The envelope in tension, as two or three points (strain, stress) after the origin. The strains
            increase.
        negative: The envelope in compression, given as magnitudes. By default it is the same.
        pinch_strain, pinch_stress: Reloading passes through these fractions of its way to the peak. Each is from 0 to
            1, and 1 and 1 do not pinch.
        by_ductility: Damage. Each reversal pushes the peak that it aims at outward, by a fraction of its strain that is
            this times the plastic ductility on the other side.
        by_energy: Adds to that fraction this times the energy dissipated over the area under the two envelopes. Neither
            acts before the other side has yielded.
        unloading: The stiffness of unloading is the first slope over the ductility to this power, which is from 0 to 1.
    """

    positive: ArrayLike
    negative: ArrayLike | None = None
    _: KW_ONLY
    pinch_strain: float = 1.0
    pinch_stress: float = 1.0
    by_ductility: float = 0.0
    by_energy: float = 0.0
    unloading: float = 0.0

    def __post_init__(self) -> None:
        self._check(positive=_an_envelope, negative=optional(_an_envelope), unloading=between(0, 1))
        self._check(pinch_strain=between(0, 1), pinch_stress=between(0, 1))
        self._check(by_ductility=non_negative, by_energy=non_negative)

    @property
    def _envelopes(self) -> Array:
        sides = [np.array(side, float) for side in (self.positive, self.negative or self.positive)]
        return np.array([side if len(side) == 3 else [side[0], side.mean(axis=0), side[1]] for side in sides])

    def formulate(self) -> core.Material:
        pinching, damage = (self.pinch_strain, self.pinch_stress), (self.by_ductility, self.by_energy)
        return hysteresis.Hysteretic(self._envelopes, pinching, damage, self.unloading)

    def traits(self) -> Traits:
        strains, stresses = self._envelopes[:, :, 0], self._envelopes[:, :, 1]
        return Traits(
            strength=tuple(stresses.max(axis=1)),
            modulus=tuple(stresses[:, 0] / strains[:, 0]),
            yield_stress=tuple(stresses[:, 0]),
            hardening_modulus=tuple(np.diff(stresses)[:, 0] / np.diff(strains)[:, 0]),
        )


@dataclass(frozen=True, kw_only=True)
class IMKBilinear(Material):
    """The modified Ibarra-Medina-Krawinkler hinge of steel frames, with bilinear hysteresis.

    It yields, hardens to a cap, falls to a residual moment, and at last breaks. Each of My, theta_p, theta_pc, capping,
    residual and theta_u may be a pair of magnitudes, for positive and for negative rotation.

    Args:
        K: The elastic stiffness, as moment over rotation.
        My: The yield moment.
        theta_p: The plastic rotation over which it hardens, from yield to the cap.
        theta_pc: The further rotation after which the falling line would reach zero.
        capping: The moment at the cap over My, at least 1.
        residual: The moment at which the fall ends over My, at least 0 and below 1.
        theta_u: The total rotation at which it breaks, and carries nothing from then on. It must exceed My / K.
        Lambda: The energy that cycles can dissipate, over the My of positive rotation. It is one value, or three for
            the yield strength, the falling line and the unloading stiffness. None, for all or for one, means that
            cycles do no damage.
        c: The exponent of that damage. An excursion that dissipates Ei takes off the fraction `(Ei / what is left)^c`.
    """

    K: float
    My: Ends[float]
    theta_p: Ends[float]
    theta_pc: Ends[float]
    capping: Ends[float] = 1.1
    residual: Ends[float] = 0.4
    theta_u: Ends[float] = 0.2
    Lambda: float | Sequence[float | None] | None = None
    c: float = 1.0

    def __post_init__(self) -> None:
        self._check(
            K=positive, c=positive, capping=for_each_end(at_least(1)), residual=for_each_end(at_least(0, below=1))
        )
        self._check(**dict.fromkeys(("My", "theta_p", "theta_pc", "theta_u"), for_each_end(positive)))
        if isinstance(self.Lambda, list | tuple):
            self._require(len(self.Lambda) == 3, "Lambda must be one value, or three")
            self._check(Lambda=lambda item, values: tuple(optional(positive)(item, value) for value in values))
        else:
            self._check(Lambda=optional(positive))
        for My, Mc, theta_p, _, _, theta_u in self._backbones:
            self._require((Mc - My) / theta_p < self.K, "it must harden less steeply than K")
            self._require(theta_u > My / self.K, "theta_u must exceed the rotation at yield")

    @property
    def _backbones(self) -> list[tuple[float, ...]]:
        fields = self.My, self.capping, self.theta_p, self.theta_pc, self.residual, self.theta_u
        sides = zip(*(at_ends(field, 0) for field in fields), strict=True)
        return [
            (My, capping * My, theta_p, theta_pc, residual * My, theta_u)
            for My, capping, theta_p, theta_pc, residual, theta_u in sides
        ]

    def formulate(self) -> core.Material:
        Lambdas = self.Lambda if isinstance(self.Lambda, Sequence) else [self.Lambda] * 3
        capacities = [(Lambda or math.inf) * self._backbones[0][0] for Lambda in Lambdas]
        return hysteresis.IMKBilinear(self.K, self._backbones, capacities, self.c)

    def traits(self) -> Traits:
        positive, negative = ((Mc - My) / theta_p for My, Mc, theta_p, *_ in self._backbones)
        return Traits(
            modulus=(self.K, self.K), yield_stress=at_ends(self.My, 0), hardening_modulus=(positive, negative)
        )
