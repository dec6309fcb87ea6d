"""Rigid offsets, local axes and the geometric transformations in 2D."""

import numpy as np
import pytest
from frames import ELASTIC_BEAMS, E, I, cantilever, push, solved
from numpy.testing import assert_allclose

import fekernel as fk

L = 4.0
beams = pytest.mark.parametrize("beam", ELASTIC_BEAMS.values(), ids=ELASTIC_BEAMS)


def motion(state, node):
    return [state.displacement(node, dof) for dof in state.model.dofs]


def reactions(state, node):
    return [state.reaction(node, dof) for dof in state.model.dofs]


@beams
def test_rigid_offsets(beam):
    state = solved(cantilever(beam, length=7, offsets=[(1, 0), (-2, 0)]), fk.Loading().nodal(1, fy=1))
    assert state.displacement(1, "uy") == pytest.approx((6**3 - 2**3) / (3 * E * I))
    assert_allclose(state.end_forces(1), [[0, -1, -6], [0, 1, 2]], atol=1e-12)
    assert state.reaction(0, "rz") == pytest.approx(-7)


@beams
def test_p_delta_magnifies_the_sway(beam):
    P = 0.6 * E * I / L**2
    state = solved(cantilever(beam, geometry="pdelta"), fk.Loading().nodal(1, fx=-P, fy=1))
    sway = L**3 / (3 * E * I) / (1 - 0.6 / 3)
    assert state.displacement(1, "uy") == pytest.approx(sway)
    assert_allclose(reactions(state, 0), [P, -1, -L - P * sway])


@beams
def test_an_end_moment_rolls_a_cantilever_through_three_turns(beam):
    n, turns = 40, 3
    loading = fk.Loading().nodal(n, mz=2 * np.pi * E * I / L)
    post = fk.static(
        fk.State(cantilever(beam, n=n, geometry="corotational")), loading, fk.SolStrat(fk.LoadControl(0.05, turns))
    )
    t = 2 * np.pi * post.load_factor[1:]
    diameter = L / n / np.sin(t / (2 * n))  # of the circle on which the chords lie
    assert_allclose(post.displacement(n, "rz")[1:], t)
    assert_allclose(L + post.displacement(n, "ux")[1:], diameter * np.sin(t) / 2, atol=1e-6)
    assert_allclose(post.displacement(n, "uy")[1:], diameter * (1 - np.cos(t)) / 2, atol=1e-6)


@pytest.mark.parametrize("ndm", [2, 3])
def test_shallow_truss_snaps_through(ndm):
    model = fk.Model(ndm)
    model.add_node("pin", *[0, 0, 0][:ndm])
    model.add_node("apex", *([8, 1] if ndm == 2 else [4.8, 1, 6.4]))
    model.fix("pin")
    model.fix("apex", *["ux", "uz"][: ndm - 1])
    model.add_element("bar", fk.elements.Truss(fk.materials.Elastic(25000), 1), "pin", "apex", geometry="corotational")
    post = fk.static(fk.State(model), fk.Loading().nodal("apex", fy=1), push("apex", "uy", 0.05, -2.5))
    rise = 1 + post.displacement("apex", "uy")
    assert_allclose(post.load_factor, 25000 * rise * (1 / np.hypot(8, 1) - 1 / np.hypot(8, rise)), atol=1e-6)


def test_inclined_spring():
    model = fk.Model()
    model.add_node(0, 1, 1)
    model.add_node(1, 1, 1)
    model.fix(0)
    model.add_element(
        1, fk.elements.Spring(ux=fk.materials.Elastic(2), uy=fk.materials.Elastic(5)), 0, 1, x_axis=(4, 3)
    )
    state = solved(model, fk.Loading().nodal(1, fx=10))
    assert_allclose(state.basic_forces(1), [8, -6])
    assert_allclose(motion(state, 1), [0.8 * 4 + 0.6 * 1.2, 0.6 * 4 - 0.8 * 1.2, 0])
