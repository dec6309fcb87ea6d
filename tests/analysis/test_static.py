import numpy as np
import pytest
from frames import ELASTIC_BEAMS, GEOMETRIES, A, E, I, cantilever, line, oscillator, portal, push, solved
from numpy.testing import assert_allclose

import fekernel as fk

L = 4.0
beams = pytest.mark.parametrize("beam", ELASTIC_BEAMS.values(), ids=ELASTIC_BEAMS)
geometries = pytest.mark.parametrize("geometry", GEOMETRIES)


def motion(state, node):
    return [state.displacement(node, dof) for dof in state.model.dofs]


def reactions(state, node):
    return [state.reaction(node, dof) for dof in state.model.dofs]


@beams
def test_cantilever_under_tip_loads(beam):
    state = solved(cantilever(beam), fk.Loading().nodal(1, fx=2, fy=3, mz=5))
    expected = [2 * L / (E * A), (L**3 + 5 * L**2 / 2) / (E * I), (1.5 * L**2 + 5 * L) / (E * I)]
    assert_allclose(motion(state, 1), expected)
    assert_allclose(reactions(state, 0), [-2, -3, -17])
    assert_allclose(state.end_forces(1), [[-2, -3, -17], [2, 3, 5]])
    assert reactions(state, 1) == [0, 0, 0]


@beams
@pytest.mark.parametrize("axes", ["local", "global"])
def test_inclined_cantilever_under_uniform_load(beam, axes):
    c, s, along, across = 0.8, 0.6, 2.0, -3.0
    wx, wy = (along, across) if axes == "local" else (c * along - s * across, s * along + c * across)
    state = solved(cantilever(beam, angle=np.arctan2(s, c)), fk.Loading().uniform(1, wx=wx, wy=wy, axes=axes))
    u, v = along * L**2 / (2 * E * A), across * L**4 / (8 * E * I)
    assert_allclose(motion(state, 1), [c * u - s * v, s * u + c * v, across * L**3 / (6 * E * I)])
    assert_allclose(state.end_forces(1), [[-8, 12, 24], [0, 0, 0]], atol=1e-11)


def test_section_forces_include_the_member_load():
    beam = ELASTIC_BEAMS["force"]
    state = solved(cantilever(beam), fk.Loading().uniform(1, wx=2, wy=-3))
    beyond = L * (1 - beam.positions)
    assert_allclose(state.section_forces(1), np.transpose([2 * beyond, -1.5 * beyond**2]), atol=1e-11)
    assert_allclose(state.section_deformations(1) * [E * A, E * I], state.section_forces(1), atol=1e-11)


@pytest.mark.parametrize(
    "beam",
    [fk.elements.ElasticBeam(E, A, I, G=80, Av=2), fk.elements.ForceBeam(fk.sections.Elastic(E, A, I, G=80, Av=2))],
)
def test_shear_deformation(beam):
    state = solved(cantilever(beam), fk.Loading().nodal(1, fy=3).uniform(1, wy=2))
    assert state.displacement(1, "uy") == pytest.approx((L**3 + L**4 / 4) / (E * I) + (3 * L + L**2) / 160)


@pytest.mark.parametrize(("left", "right"), [("j", None), (None, "i"), ("j", "i")])
def test_hinge_between_two_clamped_spans(left, right):
    model = fk.Model()
    for node in range(3):
        model.add_node(node, 5 * node, 0)
    model.add_element(1, fk.elements.ElasticBeam(8000, 1, 1, release=left), 0, 1)
    model.add_element(2, fk.elements.ElasticBeam(8000, 1, 1, release=right), 1, 2)
    model.fix(0)
    model.fix(2)
    state = solved(model, fk.Loading().uniform(1, wy=-9).uniform(2, wy=-9))
    assert_allclose([reactions(state, 0), reactions(state, 2)], [[0, 45, 112.5], [0, 45, -112.5]])
    assert state.displacement(1, "uy") == pytest.approx(-9 * 5**4 / (8 * 8000))


@beams
@pytest.mark.parametrize("axes", ["local", "global"])
def test_reactions_balance_member_loads_on_the_deformed_shape(beam, axes):
    n, w, loading = 8, -120.0, fk.Loading()
    for member in range(1, n + 1):
        loading.uniform(member, wy=w, axes=axes)
    state = solved(cantilever(beam, n=n, geometry="corotational"), loading)
    points = np.array([np.add(state.model.nodes[node], motion(state, node)[:2]) for node in range(n + 1)])
    chords, middles = np.diff(points, axis=0), (points[1:] + points[:-1]) / 2
    normals = chords[:, ::-1] * [-1, 1] / np.hypot(*chords.T)[:, None]
    forces = w * L / n * (normals if axes == "local" else np.tile([0, 1], (n, 1)))
    moment = middles[:, 0] @ forces[:, 1] - middles[:, 1] @ forces[:, 0]
    assert points[-1, 1] < -0.5 * L
    assert_allclose(reactions(state, 0), [*-forces.sum(axis=0), -moment], atol=1e-4)


@geometries
def test_ties_pass_forces_to_the_support(geometry):
    model = line(geometry=geometry)
    model.add_node("ground", 0, 0)
    model.fix("ground")
    model.tie("ground", 0, "ux", "uy")
    model.add_element("hinge", fk.elements.Spring(rz=fk.materials.Elastic(500)), "ground", 0, geometry=geometry)
    state = solved(model, fk.Loading().nodal(1, fy=1e-3))
    assert state.displacement(1, "uy") == pytest.approx(1e-3 * (L**3 / (3 * E * I) + L**2 / 500), rel=1e-6)
    assert_allclose(reactions(state, "ground"), [0, -1e-3, -4e-3], atol=1e-10)


@beams
def test_settlement_and_imposed_motion_of_a_free_node(beam):
    for supported in (True, False):
        model = cantilever(beam)
        if supported:
            model.fix(1, "uy")
        state = solved(model, fk.Loading().displacement(1, uy=-0.1))
        fk.static(state, fk.Loading().displacement(1, uy=-0.1))
        assert state.displacement(1, "uy") == pytest.approx(-0.2)
        assert state.reaction(1, "uy") == pytest.approx(-0.2 * 3 * E * I / L**3)


def test_cycles_land_on_each_total_displacement():
    state = fk.State(oscillator(fk.materials.Bilinear(10, 10, 0.1)))
    fk.static(state, fk.Loading().nodal(1, fx=5))
    post = fk.static(state, fk.Loading().nodal(1, fx=1), push(1, "ux", 1, [3, -1]))
    assert_allclose(post.displacement(1, "ux"), [0.5, 1.5, 2.5, 3, 2, 1, 0, -1], atol=1e-12)
    assert_allclose(5 + post.load_factor, [5, 10.5, 11.5, 12, 2, -8, -9, -10])


def test_histories_of_the_load_factor():
    loading = fk.Loading().nodal(1, fx=2, history=([0, 1, 2], [1, 3, 0])).nodal(1, fx=1, history=lambda t: t**2)
    state = fk.State(oscillator(fk.materials.Elastic(1)))
    post = fk.static(state, loading, fk.SolStrat(fk.LoadControl(0.5, 2)))
    assert_allclose(post.displacement(1, "ux"), [0, 4.25, 7, 5.25, 4])
    fk.static(state)
    assert state.displacement(1, "ux") == pytest.approx(4)


@pytest.mark.parametrize("rule", ["lobatto", "radau"])
def test_perfectly_plastic_cantilever_reaches_a_plateau(rule):
    section = fk.sections.rectangle(fk.materials.Bilinear(E, 0.2), d=0.5, b=1)
    first_yield = 0.2 / E / 0.25 * L**2 / 3
    model = cantilever(fk.elements.ForceBeam(section, rule=rule))
    post = fk.static(fk.State(model), fk.Loading().nodal(1, fy=1), push(1, "uy", first_yield, [20 * first_yield, -0.5]))
    assert_allclose(post.load_factor[[20, -1]], np.array([1, -1]) * 0.2 * 0.25 / 4 / L)


def test_a_hard_step_is_recovered_and_reported():
    model = cantilever(n=10, geometry="corotational")
    loading = fk.Loading().nodal(10, mz=2 * np.pi * E * I / L)
    with pytest.raises(fk.ConvergenceError):
        solved(model, loading, fk.SolStrat(fk.LoadControl(1), max_iterations=3, recover=False))
    post = fk.static(fk.State(model), loading, fk.SolStrat(fk.LoadControl(1), max_iterations=3))
    assert post.retries[1] > 0
    assert_allclose([post.displacement(10, "ux")[1], post.displacement(10, "uy")[1]], [-L, 0], atol=1e-6)


def test_an_overload_is_cut_back_to_the_limit_and_nothing_is_lost():
    state = fk.State(oscillator(fk.materials.Bilinear(10, 10)))
    with pytest.raises(fk.ConvergenceError, match=r"step 4 of 10.*node 1 in ux") as caught:
        fk.static(state, fk.Loading("overload").nodal(1, fx=30))
    assert_allclose(caught.value.post.load_factor, [0, 0.1, 0.2, 0.3, 1 / 3], atol=0.1 / 2**12)
    assert state.load_factor == caught.value.post.load_factor[-1]
    state.remove("overload")
    fk.static(state)
    assert state.displacement(1, "ux") == pytest.approx(0, abs=1e-12)


def test_results_do_not_depend_on_units_orientation_or_order():
    def sway(length=1.0, force=1.0, angle=0.0, order=1):
        steel = fk.materials.MenegottoPinto(29000 * force / length**2, 50 * force / length**2, 0.01)
        beam = fk.elements.ForceBeam(fk.sections.rectangle(steel, d=12 * length, b=3 * length))
        turn = np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])
        model = fk.Model()
        for node, point in list(portal().nodes.items())[::order]:
            model.add_node(node, *turn @ point * length)
        for name in ["AB", "BC", "DC"][::order]:
            model.add_element(name, beam, *name[::order], geometry="corotational")
        model.fix("A")
        model.fix("D")
        fx, fy = turn @ [125, -100] * force
        state = solved(model, fk.Loading().nodal("B", fx=fx, fy=fy))
        return turn.T @ motion(state, "B")[:2] / length

    assert sway()[0] > 3 * 50 / 29000 * 156**2 / (3 * 12)  # three times the sway at first yield
    for options in ({"length": 0.0254, "force": 4448}, {"length": 2.5e7, "force": 1e-9}, {"angle": 2}, {"order": -1}):
        assert_allclose(sway(**options), sway(), rtol=1e-6)


def test_a_very_stiff_member_converges():
    model = portal(fk.elements.ElasticBeam(29000, 1e9, 1000), "pdelta")
    state = solved(model, fk.Loading().nodal("B", fx=10, fy=-100))
    assert state.reaction("A", "ux") + state.reaction("D", "ux") == pytest.approx(-10)


def test_a_fine_mesh_is_no_mechanism():
    state = solved(cantilever(n=500), fk.Loading().nodal(500, fy=1))
    assert state.displacement(500, "uy") == pytest.approx(L**3 / (3 * E * I), rel=1e-6)
