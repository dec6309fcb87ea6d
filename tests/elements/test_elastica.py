import numpy as np
import pytest
from frames import W14, cantilever, line, push, solved
from numpy.testing import assert_allclose
from scipy.integrate import solve_bvp
from scipy.special import ellipe, ellipk

import fekernel as fk

ROD = fk.sections.Elastic(1, 1e7, 1)


def rod(points=None, rule="lobatto", section=ROD, length=1):
    return cantilever(fk.elements.ElasticaBeam(section, points, rule), length, geometry="corotational")


@pytest.mark.parametrize("rule", ["lobatto", "legendre", "radau"])
def test_one_element_rolls_into_an_arc(rule):
    state = solved(rod(12, rule), fk.Loading().nodal(1, mz=4))
    shape = state.along(1)
    assert_allclose([shape.x + shape.ux, shape.uy], [np.sin(4 * shape.x) / 4, (1 - np.cos(4 * shape.x)) / 4], atol=1e-6)
    assert_allclose([shape.M - 4, shape.N, shape.V], 0, atol=1e-6)


@pytest.mark.parametrize(("points", "rule", "rel"), [(12, "lobatto", 1e-5), (26, "trapezoid", 3e-3)])
def test_one_element_follows_the_elastica(points, rule, rel):
    """The trapezoid rule is of second order: its error is about (pi / 25)^2 / 12 times the curvature."""
    state = solved(rod(points, rule), fk.Loading().nodal(1, fy=1e-7))
    post = fk.static(state, fk.Loading().nodal(1, fx=-1), push(1, "rz", 1e-7, 1e-6))
    factor = post.load_factor[-1]
    for step, to in [(1e-5, 1e-4), (1e-3, 1e-2), (0.05, 2)]:
        factor += fk.static(state, fk.Loading().nodal(1, fx=-1), push(1, "rz", step, to)).load_factor[-1]
    m = np.sin(1) ** 2
    assert factor == pytest.approx(ellipk(m) ** 2, rel=rel)
    assert state.displacement(1, "uy") == pytest.approx(2 * np.sqrt(m) / ellipk(m), rel=rel)
    assert state.displacement(1, "ux") == pytest.approx(2 * ellipe(m) / ellipk(m) - 2, rel=rel)


def test_one_element_buckles_in_every_mode():
    model = line(fk.elements.ElasticaBeam(ROD, 20), 1, geometry="corotational")
    model.fix(0)
    model.fix(1, "uy", "rz")
    factors = fk.buckling(fk.State(model), fk.Loading().nodal(1, fx=-1), 2).factors
    assert_allclose(factors, 4 * np.array([np.pi, 4.493409]) ** 2, rtol=2e-5)  # it shortens by 1e-5


def test_its_own_weight_moves_with_it():
    state = solved(rod(12), fk.Loading().uniform(1, wy=-8, axes="global"))
    s = np.linspace(0, 1, 50)
    exact = solve_bvp(
        lambda s, y: [y[1], 8 * (1 - s) * np.cos(y[0]), np.cos(y[0]), np.sin(y[0])],
        lambda a, b: [a[0], b[1], a[2], a[3]],
        s,
        np.zeros((4, 50)),
        tol=1e-8,
    ).sol
    assert_allclose([state.displacement(1, "rz"), state.displacement(1, "uy")], exact(1)[[0, 3]], rtol=1e-5)
    assert state.reaction(0, "rz") == pytest.approx(-exact(0)[1], rel=1e-5)


def test_it_is_a_force_beam_while_the_rotations_are_small():
    curves = [
        fk.static(fk.State(model), fk.Loading().nodal(1, fy=1), push(1, "uy", 0.02, [0.4, -0.4])).load_factor
        for model in (rod(5, section=W14, length=60), cantilever(fk.elements.ForceBeam(W14), 60))
    ]
    assert_allclose(*curves, atol=1e-3 * curves[1].max())


def test_what_it_cannot_take_is_refused():
    with pytest.raises(fk.ModelError, match="put a node"):
        solved(rod(), fk.Loading().point(1, 0.5, fy=1))
    with pytest.raises(fk.ModelError, match="corotational"):
        cantilever(fk.elements.ElasticaBeam(ROD))
