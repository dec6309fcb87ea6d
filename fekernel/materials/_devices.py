import math
from dataclasses import KW_ONLY, dataclass

from fekernel._base._checks import LARGEST, at_least, between, flag, non_negative, optional, positive
from fekernel.core import material as core
from fekernel.core.materials import gap, viscous
from fekernel.materials._material import Material


@dataclass(frozen=True)
class Gap(Material):
    """A contact that closes after some shortening; with `tension`, a hook or a slack cable.

    Args:
        E: The modulus once it has closed.
        gap: The size of the strain at which it closes, or in a spring, of the deformation. It may be zero.
        tension: Whether it takes hold in tension instead of compression.
        fy: The size of the stress at which it yields. The gap widens by what it has yielded. By default it stays
            elastic.
        b: The slope after yield over E, at least 0 and below 1.
    """

    E: float
    gap: float
    _: KW_ONLY
    tension: bool = False
    fy: float | None = None
    b: float = 0.0

    def __post_init__(self) -> None:
        self._check(E=positive, gap=non_negative, tension=flag, fy=optional(positive), b=at_least(0, below=1))

    def formulate(self) -> core.Material:
        return gap.Gap(self.E, self.gap, self.fy or LARGEST, self.b, self.tension)


@dataclass(frozen=True)
class Viscous(Material):
    """A dashpot, whose stress is C times the strain rate to the power alpha. In statics it carries nothing.

    Args:
        C: The stress at a unit rate of strain.
        alpha: The exponent, from 0.05 to 3. It acts on the size of the rate, and the stress has the rate's sign.
        K: The stiffness of a spring in series, such as the brace of a damper. By default it is rigid. An alpha below 1
            needs it.
    """

    C: float
    alpha: float = 1.0
    _: KW_ONLY
    K: float | None = None

    def __post_init__(self) -> None:
        self._check(C=positive, alpha=between(0.05, 3), K=optional(positive))
        self._require(self.alpha >= 1 or self.K is not None, "with alpha below 1 it is rigid at rest, so it needs K")

    def formulate(self) -> core.Material:
        return viscous.Viscous(self.C, self.alpha, self.K or math.inf)
