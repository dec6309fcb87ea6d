"""The rules that place the integration points of a member."""

import pytest
from scipy.special import roots_jacobi

import fekernel as fk


@pytest.mark.parametrize(
    ("rule", "n", "degree"),
    [("lobatto", n, 2 * n - 3) for n in (2, 3, 5, 10)]
    + [("legendre", n, 2 * n - 1) for n in (2, 5)]
    + [("radau", n, 2 * n - 2) for n in (2, 5)]
    + [("midpoint", 4, 1), ("trapezoid", 2, 1), ("trapezoid", 4, 1), ("simpson", 3, 3), ("simpson", 7, 3)],
)
def test_each_rule_has_its_degree(rule, n, degree):
    x, w = fk.quadrature(rule, n)
    errors = [abs(w @ x**p - 1 / (p + 1)) for p in range(degree + 2)]
    assert max(errors[:-1]) < 1e-14 < errors[-1]


@pytest.mark.parametrize("n", [3, 4, 9, 200])
def test_the_rules_have_the_points_of_jacobi(n):
    for rule, inside, (alpha, beta) in ("lobatto", slice(1, -1), (1, 1)), ("radau", slice(1, None), (0, 1)):
        points = fk.quadrature(rule, n)[0][inside]
        assert 2 * points - 1 == pytest.approx(roots_jacobi(points.size, alpha, beta)[0], abs=1e-14)
