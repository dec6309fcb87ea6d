import numpy as np
import pytest
from frames import ELASTIC_BEAMS, A, E, I, cantilever, line, solved
from numpy.testing import assert_allclose
from scipy.integrate import quad

import fekernel as fk

L, EI = 4.0, E * I
BEAMS = ELASTIC_BEAMS | {
    "tapered": fk.elements.TaperedBeam(E, A, I),
    "plastic": fk.elements.PlasticBeam(E, A, I, 1e9),
    "offset springs": fk.elements.OneComponentBeam(E, A, I, 1e9, 0.1, chi=0.1),
    "aggregated": fk.elements.ForceBeam(
        fk.sections.Aggregated(N=fk.materials.Elastic(E * A), Mz=fk.materials.Elastic(EI)), 3, "radau"
    ),
}
beams = pytest.mark.parametrize("beam", BEAMS.values(), ids=BEAMS)


def simple_span(beam, length=L, **options):
    model = line(beam, length, **options)
    model.fix(0, "ux", "uy")
    model.fix(options.get("n", 1), "uy")
    return model


def assorted():
    """The same loads on one member of length 4, and on the nodes and members of ten."""
    one = (
        fk.Loading()
        .point(1, 0.3, fx=2, fy=-5)
        .point(1, 0.6, mz=7)
        .distributed(1, wy=(3, -6), wx=(1, 4), start=0.5, end=0.8)
    )
    ten = fk.Loading().nodal(3, fx=2, fy=-5).nodal(6, mz=7)
    for member in range(1, 11):
        ten.strain(member, 1e-3, 2e-3)
    for k, member in enumerate((6, 7, 8)):
        ten.distributed(member, wy=(3 - 3 * k, -3 * k), wx=(1 + k, 2 + k))
    return one.strain(1, 1e-3, 2e-3), ten


@beams
def test_a_triangular_load(beam):
    state = solved(cantilever(beam, length=6), fk.Loading().distributed(1, wy=(0, -10)))
    assert_allclose([state.reaction(0, "uy"), state.reaction(0, "rz")], [30, 120])
    assert state.displacement(1, "uy") == pytest.approx(-11 * 10 * 6**4 / (120 * EI))


@beams
def test_a_point_load_and_a_couple(beam):
    state = solved(simple_span(beam, 80), fk.Loading().point(1, 0.5, fy=-40))
    assert state.displacement(1, "rz") == pytest.approx(16000 / EI)
    assert_allclose(state.along(1, [0.5]).deflection, -40 * 80**3 / (48 * EI))
    state = solved(simple_span(beam, 5), fk.Loading().point(1, 0.5, mz=10))
    assert_allclose([state.reaction(0, "uy"), state.reaction(1, "uy")], [2, -2])
    assert_allclose(state.along(1, [0.5, 0.500001]).M, [5, -5], atol=1e-5)


@beams
@pytest.mark.parametrize("at", [0, 1])
def test_loads_at_the_very_ends_are_nodal_loads(beam, at):
    forces = {"fx": 1, "fy": 2, "mz": 3}
    states = [
        solved(simple_span(beam), loading)
        for loading in (fk.Loading().point(1, at, **forces), fk.Loading().nodal(at, **forces))
    ]
    assert_allclose(
        *([s.displacement(1, "ux"), s.displacement(0, "rz"), s.reaction(0, "uy")] for s in states), atol=1e-12
    )
    assert_allclose(*(state.along(1).M for state in states), atol=1e-11)


@beams
def test_one_member_matches_ten(beam):
    states = []
    for element, n, loading in zip((beam, BEAMS["elastic"]), (1, 10), assorted(), strict=True):
        model = cantilever(element, n=n, angle=0.4)
        model.fix(n, "ux")
        loading = loading if n == 1 else turned(loading, 0.4)
        states.append(solved(model, loading))
    diagram = states[0].along(1, 11)
    for dof in ("ux", "uy"):
        assert_allclose(getattr(diagram, dof), [states[1].displacement(node, dof) for node in range(11)], atol=1e-10)
    ends = np.array([states[1].end_forces(member)[1] for member in range(1, 11)])
    assert_allclose([diagram.N[1:], -diagram.V[1:], diagram.M[1:]], ends.T, atol=1e-7)


def turned(loading, angle):
    """Nodal loads are in global axes, so the one force is turned with the member."""
    c, s = np.cos(angle), np.sin(angle)
    return loading.nodal(3, fx=2 * c + 5 * s - 2, fy=2 * s - 5 * c + 5)


@pytest.mark.parametrize("N", [-300, -30, 1e-9, 500, 4e4])
@pytest.mark.parametrize("options", [{}, {"G": 80, "Av": 20}, {"connection": (300, None)}])
def test_one_exact_beam_column_matches_ten(N, options):
    states = []
    for n in (1, 10):
        model = fk.Model()
        for node in range(n + 1):
            model.add_node(node, L * node / n, 0)
            if node:
                own = options | ({"connection": None} if node > 1 else {})
                model.add_element(
                    node, fk.elements.ElasticBeam(E, A, I, stability="exact", **own), node - 1, node, geometry="pdelta"
                )
        model.fix(0)
        model.fix(n, "uy")
        loading = (
            fk.Loading().point(1, 0.3, fy=-5).point(1, 0.6, mz=7)
            if n == 1
            else fk.Loading().nodal(3, fy=-5).nodal(6, mz=7)
        )
        for k, member in enumerate((6, 7, 8) if n > 1 else ()):
            loading.distributed(member, wy=(3 - 3 * k, -3 * k))
        if n == 1:
            loading.distributed(1, wy=(3, -6), start=0.5, end=0.8)
        for member in range(1, n + 1):
            loading.strain(member, curvature=2e-3)
        states.append(solved(model, loading.nodal(n, fx=N), fk.SolStrat(tolerance=1e-13)))
    diagram = states[0].along(1, 11)
    assert_allclose(diagram.uy, [states[1].displacement(node, "uy") for node in range(11)], atol=1e-11)
    assert_allclose(diagram.M[1:], [states[1].basic_forces(member)[2] for member in range(1, 11)], atol=1e-7)
    assert_allclose(diagram.V[1:], [states[1].along(member, [1]).V[0] for member in range(1, 11)], atol=1e-7)


def test_second_order_diagram_of_a_cantilever():
    k = 0.3
    beam = fk.elements.ElasticBeam(E, A, I, stability="exact")
    post = fk.static(fk.State(cantilever(beam, geometry="pdelta")), fk.Loading().nodal(1, fx=-EI * k**2, fy=2))
    diagram = post.along(1)
    assert diagram.M.shape == (11, 21)
    assert_allclose(diagram.M[-1], 2 * np.sin(k * (L - diagram.x)) / (k * np.cos(k * L)), atol=1e-6)
    assert_allclose(diagram.V[-1], -2 * np.cos(k * (L - diagram.x)) / np.cos(k * L), atol=1e-6)


def test_a_clamped_beam_at_the_euler_load_of_a_pinned_one():
    model = cantilever(fk.elements.ElasticBeam(E, A, I, stability="exact"), geometry="pdelta")
    model.fix(1, "uy", "rz")
    state = solved(model, fk.Loading().nodal(1, fx=-(np.pi**2) * EI / L**2).uniform(1, wy=-1))
    assert_allclose(state.along(1, 3).M, np.array([-1, np.pi / 2 - 1, -1]) * L**2 / np.pi**2, rtol=1e-6)


@pytest.mark.parametrize(
    ("P", "moment", "deflection"), [(150, 268.89, 0.2246), (300, 313.52, 0.2611), (450, 375.41, 0.3116)]
)
@pytest.mark.parametrize(("stability", "n"), [("exact", 1), ("two_term", 10)])
def test_aisc_commentary_case_1(P, moment, deflection, stability, n):
    loading = fk.Loading().nodal(n, fx=-P)
    for member in range(1, n + 1):
        loading.uniform(member, wy=-0.2 / 12)
    beam = fk.elements.ElasticBeam(29000, 14.1, 484, stability=stability)
    middle = solved(simple_span(beam, 336, n=n, geometry="pdelta"), loading).along((n + 1) // 2, [0.5 if n == 1 else 1])
    assert (middle.M[0], -middle.uy[0]) == (pytest.approx(moment, abs=5e-3), pytest.approx(deflection, abs=5e-5))


@pytest.mark.parametrize(("P", "moment", "sway"), [(100, 469.07, 1.3307), (150, 598.65, 1.7510), (200, 848.98, 2.5649)])
def test_aisc_commentary_case_2(P, moment, sway):
    beam = fk.elements.ElasticBeam(29000, 14.1, 484, stability="exact")
    state = solved(cantilever(beam, 336, geometry="pdelta"), fk.Loading().nodal(1, fx=-P, fy=1))
    assert -state.reaction(0, "rz") == pytest.approx(moment, abs=5e-3)
    assert state.displacement(1, "uy") == pytest.approx(sway, abs=5e-5)


@beams
@pytest.mark.parametrize("inextensible", [False, True])
def test_temperature(beam, inextensible):
    heat = fk.Loading().temperature(1, 30, gradient=5, alpha=1e-5)
    state = solved(cantilever(beam, inextensible=inextensible), heat)
    assert_allclose([state.displacement(1, "ux"), state.displacement(1, "uy")], [3e-4 * L, -5e-5 * L**2 / 2])
    model = cantilever(beam)
    model.fix(1)
    assert_allclose(solved(model, heat).basic_forces(1), [-3e-4 * E * A, -5e-5 * EI, 5e-5 * EI])


def test_self_weight():
    model = cantilever(angle=np.arctan2(3, 4), mass=2)
    model.add_mass(1, ux=100, uy=3)
    state = solved(model, fk.Loading().self_weight(gy=-10))
    assert_allclose([state.reaction(0, "uy"), state.reaction(0, "rz")], [110, 80 * 1.6 + 30 * 3.2])


def test_a_post_knows_the_loads_of_each_step():
    state = solved(simple_span(BEAMS["elastic"]), fk.Loading("old").uniform(1, wy=-1))
    state.remove("old")
    post = fk.static(state, fk.Loading().point(1, 0.5, fy=-3), fk.SolStrat(fk.LoadControl(0.5)))
    assert_allclose(post.along(1, 3).M[:, 1], [2, 1.5, 3])


@pytest.mark.parametrize("inertia", [lambda x: I * (2 - x) ** 3, lambda x: I * (1 + (x < 0.3141)), (9, 4, 6)])
def test_a_tapered_cantilever(inertia):
    def at(x):
        return inertia(x) if callable(inertia) else np.interp(x, [0, 0.5, 1], inertia)

    beam = fk.elements.TaperedBeam(E, (2 * A, A), inertia)
    state = solved(cantilever(beam), fk.Loading().point(1, 0.7, fx=5, fy=2).uniform(1, wy=1))

    def curvature(x):
        return (2 * L * max(0.7 - x, 0) + L**2 * (1 - x) ** 2 / 2) / (E * at(x))

    tip = L**2 * quad(lambda x: (1 - x) * curvature(x), 0, 1, points=[0.3141, 0.5, 0.7])[0]
    assert state.displacement(1, "uy") == pytest.approx(tip, rel=1e-6)
    assert state.displacement(1, "ux") == pytest.approx(5 * L / (E * A) * np.log(2 / 1.3), rel=1e-8)


def test_a_tapered_bar_and_an_initial_force():
    steel = fk.materials.Bilinear(E, 1, 0.1)
    model = simple_span(fk.elements.ForceTruss(steel, (2, 1), 10))
    assert solved(model, fk.Loading().nodal(1, fx=0.5)).displacement(1, "ux") == pytest.approx(0.5 * L / E * np.log(2))
    state = fk.State(simple_span(fk.elements.Truss(steel, 2, initial_force=2.2)))
    assert state.reaction(0, "ux") == pytest.approx(-2.2)
    fk.static(state)
    assert state.displacement(1, "ux") == pytest.approx(-1.1 * L / E)
    assert state.plastic_deformations(1) == pytest.approx([0.9 * L / E])


def test_inextensible_members_whose_force_is_open_are_named():
    model = cantilever(n=3, inextensible=True, angle=1)
    assert pytest.approx([4, 0]) == solved(model, fk.Loading().uniform(3, wx=3)).along(3, 2).N
    model.fix(2)
    with pytest.raises(fk.ModelError, match="indeterminate in the inextensible members 1, 2;"):
        fk.static(fk.State(model))
