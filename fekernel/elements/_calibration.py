from typing import NamedTuple

from fekernel._base._checks import at_least
from fekernel.errors import ModelError


class HingeCalibration(NamedTuple):
    """Parameters with which hinge models match a beam whose moment-curvature law is bilinear.

    `calibrate_hinges` returns them. Mp is the moment at which the section yields.

    Attributes:
        moment: The end moment of the beam at the target ductility, over Mp.
        gamma_secant: The `gamma` of a `TwoComponentBeam` of capacity Mp that reaches the same moment there.
        gamma: That of a `TwoComponentBeam` of `capacity` times Mp, which has the same slope there too.
        eta: The `eta` of a `OneComponentBeam` of `capacity` times Mp, which has the same moment and slope there.
        capacity: The plastic moment that goes with `gamma` or `eta`, over Mp.
        chi: The `chi` of a `OneComponentBeam` with offset springs of capacity Mp that does the same.
        eta_offset: The `eta` that goes with `chi`.
    """

    moment: float
    gamma_secant: float
    gamma: float
    eta: float
    capacity: float
    chi: float
    eta_offset: float


def calibrate_hinges(beta: float, ductility: float) -> HingeCalibration:
    """Filippou's calibration of hinge models to a beam of bilinear sections, in antisymmetric bending.

    Args:
        beta: The hardening ratio of the section, which is the slope of its moment-curvature law after yield over EI. It
            is above 0 and below 1.
        ductility: The end rotation at which they are to match, over that at first yield, Mp L / (6 EI). It must exceed
            1.
    """
    from scipy.optimize import brentq

    beta = at_least(1e-9, below=1)("calibrate_hinges: beta", beta)
    mu = at_least(1, below=1e9)("calibrate_hinges: ductility", ductility)
    xi = float(brentq(lambda x: x + (1 - beta) / beta * (x - 1.5 + 0.5 / x**2) - mu, 1, mu + 1, xtol=1e-15))
    if xi == 1:
        raise ModelError("calibrate_hinges: ductility must exceed 1")
    gamma = beta * xi**3 / (xi**3 - 1 + beta)
    eta = gamma / (1 - gamma)
    capacity = xi * (1 + eta) - eta * mu
    return HingeCalibration(xi, (xi - 1) / (mu - 1), gamma, eta, capacity, (1 - 1 / capacity) / 2, eta / capacity**2)
