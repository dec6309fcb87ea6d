"""Beams with concentrated plasticity, against closed forms."""

import numpy as np
import pytest
from frames import cantilever, line, push, solved
from numpy.testing import assert_allclose

import fekernel as fk


@pytest.mark.parametrize(
    ("beam", "b"),
    [
        (fk.elements.PlasticBeam(1, 1, 1, Mp=3), 0),
        (fk.elements.TwoComponentBeam(1, 1, 1, Mp=3, gamma=0.1), 0.1),
        (fk.elements.OneComponentBeam(1, 1, 1, Mp=3, eta=0.25), 0.2),
    ],
)
def test_hinges_cycle_like_a_bilinear_spring(beam, b):
    model = line(beam, length=1)
    model.fix(0)
    model.fix(1, "ux", "rz")
    post = fk.static(fk.State(model), fk.Loading().nodal(1, fy=1), push(1, "uy", 0.3, [2, -3, 0.5, -1, 4]))
    assert_allclose(
        post.load_factor, fk.materials.Bilinear(12, 6, b).response(post.displacement(1, "uy"))[0], atol=1e-7
    )


def test_the_shape_of_a_beam_with_offset_springs():
    beam = fk.elements.OneComponentBeam(1, 1, 1, Mp=0.8, eta=0.1, chi=0.2)
    diagram = solved(cantilever(beam, length=1), fk.Loading().nodal(1, fy=1.3)).along(1, 11)
    x = diagram.x
    assert_allclose(diagram.uy, 1.3 * x**2 * (3 - x) / 6 + (1.3 - 1) * 0.8 / 0.6 * (x - 0.2).clip(min=0), atol=1e-12)


@pytest.mark.parametrize("surface", ["adams", "aisc_1969", "aisc"])
@pytest.mark.parametrize("axial_flow", [False, True])
@pytest.mark.parametrize("p", [0.1, -0.5])
def test_the_axial_force_lowers_the_capacity(surface, axial_flow, p):
    m = {"adams": (1 - abs(p)) / 0.847, "aisc_1969": min(1, 1.18 * (1 - abs(p))), "aisc": {0.1: 0.95, -0.5: 0.5625}[p]}[
        surface
    ]
    beam = fk.elements.PlasticBeam(100, 10, 1, Mp=2, interaction=surface, Np=8, axial_flow=axial_flow)
    state, loading = solved(cantilever(beam, length=1), fk.Loading().nodal(1, fx=8 * p)), fk.Loading().nodal(1, fy=1)
    assert fk.reduced_moment(p, surface) == pytest.approx(m)
    assert fk.limit_load(state, loading).factor == pytest.approx(2 * m)
    assert fk.event_to_event(state.copy(), loading).collapse_factor == pytest.approx(2 * m)
    assert fk.static(state, loading, push(1, "uy", 0.01, 0.05)).load_factor[-1] == pytest.approx(2 * m)
    elongation, rotation, _ = state.plastic_deformations(1)
    slope = (fk.reduced_moment(abs(p) - 1e-3, surface) - m) / 1e-3
    assert elongation == pytest.approx(axial_flow * np.sign(p) * abs(rotation) * slope * 2 / 8, abs=1e-10)


def test_past_the_squash_load():
    options = {"E": 100, "A": 10, "I": 1, "Mp": 2, "interaction": "aisc", "Np": 8}
    with pytest.warns(fk.AnalysisWarning, match="1.25 times its Np"):
        solved(cantilever(fk.elements.PlasticBeam(**options)), fk.Loading().nodal(1, fx=-10))
    state = fk.State(cantilever(fk.elements.PlasticBeam(**options, axial_flow=True)))
    assert fk.static(state, fk.Loading().nodal(1, fx=1), push(1, "ux", 0.01, -0.1)).load_factor[-1] == pytest.approx(-8)
