"""The rules that integrate the equations of motion."""

import math
from dataclasses import dataclass

from fekernel._base._checks import Checked, at_least, between, number, positive


class Integrator(Checked):
    """The base of the integrators, which say how a transient run steps through time."""

    @property
    def _parameters(self) -> tuple[float, float, float, float]:
        """gamma, beta, alpha_m and alpha_f."""
        return 0.5, 0.0, 0.0, 0.0

    @property
    def _largest_omega_dt(self) -> float:
        gamma, beta, _, _ = self._parameters
        return math.inf if 2 * beta >= gamma - 1e-12 else 1 / math.sqrt(gamma / 2 - beta)


def _second_order(alpha_m: float, alpha_f: float) -> tuple[float, float, float, float]:
    return 0.5 - alpha_m + alpha_f, (1 - alpha_m + alpha_f) ** 2 / 4, alpha_m, alpha_f


@dataclass(frozen=True, kw_only=True)
class Newmark(Integrator):
    """Newmark's method. The default, average acceleration, is stable at any step and adds no damping.

    Args:
        gamma: The weight of the new acceleration in the velocity, at least 0.5. More than that adds damping.
        beta: The weight of the new acceleration in the displacement, which is positive. Below `gamma / 2` only a short
            step is stable, and a longer one is refused. For 0, use `CentralDifference`.
    """

    gamma: float = 0.5
    beta: float = 0.25

    def __post_init__(self) -> None:
        self._check(gamma=at_least(0.5), beta=number)
        self._require(self.beta != 0, "for beta=0, use CentralDifference")
        self._check(beta=positive)

    @property
    def _parameters(self) -> tuple[float, float, float, float]:
        return self.gamma, self.beta, 0.0, 0.0


@dataclass(frozen=True)
class HHT(Integrator):
    """The method of Hilber, Hughes and Taylor, which damps what the step cannot resolve.

    Args:
        alpha: From -1/3, which damps most, to 0, which is the average acceleration. It is OpenSees's alpha less 1.
    """

    alpha: float = -0.1

    def __post_init__(self) -> None:
        self._check(alpha=number)
        self._require(
            -1 / 3 <= self.alpha <= 0, f"alpha must be from -1/3 to 0 (OpenSees's less 1), not {self.alpha:g}"
        )

    @property
    def _parameters(self) -> tuple[float, float, float, float]:
        return _second_order(0.0, -self.alpha)


@dataclass(frozen=True)
class GeneralisedAlpha(Integrator):
    """The method of Chung and Hulbert, which damps what the step cannot resolve.

    Args:
        rho: The share that each step leaves of a vibration that is far too fast for it, from 0 to 1.
    """

    rho: float = 0.8

    def __post_init__(self) -> None:
        self._check(rho=between(0, 1))

    @property
    def _parameters(self) -> tuple[float, float, float, float]:
        return _second_order((2 * self.rho - 1) / (self.rho + 1), self.rho / (self.rho + 1))


@dataclass(frozen=True)
class TRBDF2(Integrator):
    """Bathe's composite: trapezoidal steps and backward differences in turn, which damp what they cannot resolve."""

    @property
    def _parameters(self) -> tuple[float, float, float, float]:
        return 1.0, 0.5, 0.0, 0.0  # only to say that it damps, and is stable at any step


@dataclass(frozen=True)
class CentralDifference(Integrator):
    """The explicit method. Dofs without mass are kept in static equilibrium, and an unstable step is refused."""
