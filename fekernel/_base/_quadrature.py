"""Integration rules."""

import numpy as np

from fekernel._base._checks import between, integer, one_of
from fekernel._base._types import Array
from fekernel.errors import ModelError

RULES = ("lobatto", "legendre", "radau", "midpoint", "trapezoid", "simpson")


def _gauss(n: int, alpha: int, beta: int) -> tuple[Array, Array]:
    """Gauss and Jacobi's rule, by Golub and Welsch. SciPy has it, but takes longer to load than many a run lasts."""
    k = np.arange(1.0, n)
    s = 2 * k + alpha + beta
    diagonal = np.append((beta - alpha) / (alpha + beta + 2), (beta**2 - alpha**2) / (s * (s + 2)))
    below = 2 / s * np.sqrt(k * (k + alpha) * (k + beta) * (k + alpha + beta) / (s * s - 1))
    x, vectors = np.linalg.eigh(np.diag(diagonal) + np.diag(below, -1))
    w = vectors[0] ** 2 * (4 / 3 if alpha and beta else 2)  # times the integral of (1 - x)^alpha (1 + x)^beta
    return ((x - x[::-1]) / 2, (w + w[::-1]) / 2) if alpha == beta else (x, w)


def quadrature(rule: str, n: int) -> tuple[Array, Array]:
    """The positions of an integration rule from 0 to 1, and their weights, which add up to 1.

    Args:
        rule: "lobatto", "legendre", "radau" (with a point at 0), "midpoint", "trapezoid" or "simpson".
        n: The number of points, up to 2,000. It is at least 2, but "legendre" and "midpoint" take 1. For "simpson" it
            is odd.
    """
    rule = one_of(RULES)("quadrature: rule", rule)
    n = integer(1 if rule in ("legendre", "midpoint") else 2, 2000)(f"the number of {rule} points", n)
    if rule == "simpson" and n % 2 == 0:
        raise ModelError(f"Simpson's rule needs an odd number of points, not {n}")
    if rule == "legendre":
        x, w = _gauss(n, 0, 0)
    elif rule == "lobatto":
        x, w = _gauss(n - 2, 1, 1) if n > 2 else (np.empty(0), np.empty(0))
        end = 2 / (n * (n - 1))
        x, w = np.r_[-1, x, 1], np.r_[end, w / (1 - x**2), end]
    elif rule == "radau":
        x, w = _gauss(n - 1, 0, 1)
        x, w = np.r_[-1, x], np.r_[2 / n**2, w / (1 + x)]
    elif rule == "midpoint":
        x, w = (2 * np.arange(n) + 1) / n - 1, np.ones(n)
    else:
        x, w = np.linspace(-1, 1, n), np.r_[1.0, np.resize([4 if rule == "simpson" else 2, 2], n - 2), 1.0]
    return (x + 1) / 2, w / w.sum()


def hinge_radau(length_i: float, length_j: float) -> tuple[Array, Array]:
    """The positions and the weights of Scott and Fenves's rule of six points, for a plastic hinge at each end.

    The sections at the ends have the hinges' lengths as weights, so softening does not depend on a mesh, and an elastic
    beam is exact.

    Args:
        length_i, length_j: The lengths of the hinges at ends i and j, as fractions of the member's length: above 0, and
            at most 0.25. Where they add up to more than 0.25, the two inner weights are negative, so only the ends
            should yield.
    """
    i, j = (
        between(1e-9, 0.25)(f"hinge_radau: length_{end}", each)
        for end, each in zip("ij", (length_i, length_j), strict=True)
    )
    inside, (x, w) = 1 - 4 * (i + j), quadrature("legendre", 2)
    return np.r_[0, 8 * i / 3, 4 * i + inside * x, 1 - 8 * j / 3, 1], np.r_[i, 3 * i, inside * w, 3 * j, j]
