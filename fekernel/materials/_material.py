from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from fekernel._base._checks import Checked, instance, non_negative, numbers, optional
from fekernel._base._types import Array
from fekernel.core import material as core
from fekernel.core.materials import elastic
from fekernel.core.materials.path_independent import PathIndependent


class Material(Checked, ABC):
    """The base of every uniaxial material.

    It holds immutable parameters. One instance serves any number of fibres, members and states.
    """

    @abstractmethod
    def formulate(self) -> core.Material:
        """The compiled law."""

    def response(self, strains: ArrayLike, dt: float = 0.0) -> tuple[Array, Array]:
        """The stresses and tangents of a virgin specimen that is taken through these strains in turn.

        Args:
            strains: A flat sequence, or one number. Each is committed before the next.
            dt: The time from one to the next. It matters only to a material that depends on the rate, such as
                `Viscous`.
        """
        law, history = self.formulate(), None
        path, dt = numbers("strains", strains), non_negative("dt", dt)
        stresses, tangents = np.empty(path.size), np.empty(path.size)
        for i, strain in enumerate(path):
            (stresses[i],), (tangents[i],), history = law.evaluate([strain], history, dt)
        return stresses, tangents

    def _strain_at(self, stress: float) -> float:
        """The first strain to reach a stress, found on ever finer scales; NaN if none does."""
        if not stress:
            return 0.0
        law, strains = self.formulate(), np.sign(stress) * np.r_[0, np.geomspace(1e-30, 1e30, 20_000)]
        for _ in range(6):
            first = np.argmax(law.evaluate(strains)[0] / stress >= 1)
            if first == 0:
                return np.nan
            strains = np.linspace(strains[first - 1], strains[first], 200)
        return float(strains[-1])

    @property
    def _is_linear(self) -> bool:
        return False

    @property
    def _strengths(self) -> tuple[float, float] | None:
        """In tension and in compression, for a plastic section."""
        return None


a_material = instance(Material)


def without_memory(law: core.Material, wanted: bool) -> core.Material:
    return PathIndependent(law) if wanted else law


@dataclass(frozen=True)
class Elastic(Material):
    """Linear elasticity.

    Args:
        E: The modulus. Zero, beside a positive `E_compression`, makes a contact.
        E_compression: The modulus under shortening, by default E. Zero makes a cable.
    """

    E: float
    E_compression: float | None = None

    def __post_init__(self) -> None:
        self._check(E=non_negative, E_compression=optional(non_negative))
        self._require(bool(self.E or self.E_compression), "E must be positive, not 0")

    def formulate(self) -> core.Material:
        return elastic.Elastic(self.E, self.E if self.E_compression is None else self.E_compression)

    @property
    def _is_linear(self) -> bool:
        return self.E_compression in (None, self.E)
