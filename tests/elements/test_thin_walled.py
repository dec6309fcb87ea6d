"""Warping, and torsional and lateral-torsional buckling, against closed forms."""

import numpy as np
import pytest
from frames import push, solved
from numpy.testing import assert_allclose
from scipy.integrate import solve_ivp
from scipy.linalg import eigh
from scipy.optimize import brentq
from space import TURN, cantilever, line, named, on_forks, vector

import fekernel as fk

E, G, L = 200e3, 80e3, 6000.0
S, ELASTIC = fk.sections, fk.materials.Elastic(E)
DOUBLY = S.i_section(ELASTIC, d=400, bf=200, tf=14, tw=9, G=G)
MONO = S.i_section(ELASTIC, d=400, bf=240, tf=16, tw=9, bf_bottom=120, tf_bottom=12, G=G)
CHANNEL = S.channel(ELASTIC, d=200, bf=120, tf=7, tw=5, G=G)
ANGLE = S.angle(ELASTIC, d=200, b=120, t=6, G=G)
each_geometry = pytest.mark.parametrize("geometry", ["linear", "corotational"])


def by_properties(section):
    names = "A", "I", "Iy", "Iyz", "J", "Cw", "shear_centre", "beta_z", "beta_y"
    return S.ThinWalled(E=E, G=G, **{name: getattr(section, name) for name in names})


def beam(section, **options):
    return fk.elements.ThinWalledBeam(section, **options)


def end_moments(sense=1):
    return fk.Loading().nodal("i", mz=-sense).nodal("j", mz=sense)


def critical_moment(section, sense=1):
    euler = np.pi**2 * E * section.Iy / L**2
    root = np.sqrt(section.beta_z**2 / 4 + section.Cw / section.Iy + G * section.J / euler)
    return euler * (sense * section.beta_z / 2 + root)


@pytest.mark.parametrize("warping", ["continuous", "fixed", "free"])
def test_torsion_of_a_cantilever(warping):
    model = cantilever(beam(DOUBLY, warping=(warping, "continuous")), L, 16, TURN)
    state, k = solved(model, fk.Loading().nodal("j", **named("m", TURN[:, 0]))), np.sqrt(G * DOUBLY.J / (E * DOUBLY.Cw))
    restraint = np.tanh(k * L) / k * (warping != "free")
    assert vector(state.displacement, "j", ("rx", "ry", "rz")) @ TURN[:, 0] * G * DOUBLY.J == pytest.approx(
        L - restraint, rel=1e-5
    )
    assert state.end_forces("m:0")[0, 6] == pytest.approx(-restraint, rel=1e-5, abs=1e-6)
    assert state.reaction("i", "warp") == pytest.approx(-restraint * (warping == "continuous"), rel=1e-5)


def test_a_section_that_does_not_warp_feels_no_restraint():
    state = solved(cantilever(beam(ANGLE), L, 2), fk.Loading().nodal("j", mx=1))
    assert state.displacement("j", "rx") == pytest.approx(L / (G * ANGLE.J))


def test_a_channel_twists_unless_it_is_loaded_through_its_shear_centre():
    model = cantilever(beam(CHANNEL, warping="free"), L, 3)
    through = solved(model, fk.Loading().uniform("m", wy=1e-3, offset=CHANNEL.shear_centre))
    assert through.displacement("j", "rx") == pytest.approx(0, abs=1e-12)
    assert through.displacement("j", "uy") == pytest.approx(1e-3 * L**4 / (8 * E * CHANNEL.I))
    state = solved(model, fk.Loading().nodal("j", fy=1))
    assert state.displacement("j", "rx") == pytest.approx(CHANNEL.shear_centre[1] * L / (G * CHANNEL.J))
    assert_allclose(state.end_forces("m:0")[0], [0, -1, 0, 0, 0, -L, 0], atol=1e-6)


@pytest.mark.parametrize("section", [ANGLE, by_properties(ANGLE)])
def test_an_angle_bends_about_its_principal_axes_and_stretches_about_its_centroid(section):
    model = cantilever(beam(section), L, 2)
    state = solved(model, fk.Loading().point("m", 1, fy=1, offset=ANGLE.shear_centre))
    expected = np.linalg.solve([[ANGLE.I, ANGLE.Iyz], [ANGLE.Iyz, ANGLE.Iy]], [L**3 / (3 * E), 0])
    assert_allclose(vector(state.displacement, "j")[1:], expected)
    state = solved(model, fk.Loading().uniform("m", wx=1).strain("m", 1e-5))
    assert_allclose(vector(state.displacement, "j"), [L**2 / (2 * E * ANGLE.A) + 1e-5 * L, 0, 0], atol=1e-10)
    assert_allclose([state.along("m:0").My, state.along("m:0").Mz], 0, atol=1e-5)


@each_geometry
@pytest.mark.parametrize("sense", [1, -1])
@pytest.mark.parametrize("section", [MONO, by_properties(MONO), MONO.moved(y=70), DOUBLY])
def test_critical_moment_in_both_senses(section, sense, geometry):
    state = fk.State(on_forks(beam(section), L, 10, geometry=geometry))
    assert fk.buckling(state, end_moments(sense)).factors[0] == pytest.approx(critical_moment(section, sense), rel=5e-5)


@pytest.mark.parametrize("section", [CHANNEL, ANGLE, MONO])
def test_flexural_torsional_buckling_of_a_column(section):
    """Timoshenko and Gere's determinant, for the first half wave."""
    length, (y, z) = 2500.0, section.shear_centre
    wave = E * np.pi**2 / length**2
    stiffness = wave * np.array(
        [[section.I, section.Iyz, 0], [section.Iyz, section.Iy, 0], [0, 0, section.Cw + G * section.J / wave]]
    )
    geometric = [[1, 0, z], [0, 1, -y], [z, -y, (section.I + section.Iy) / section.A + y * y + z * z]]
    found = fk.buckling(fk.State(on_forks(beam(section), length, 12)), fk.Loading().nodal("j", fx=-1))
    assert found.factors[0] == pytest.approx(eigh(stiffness, geometric)[0][0], rel=5e-5)


def by_energy(section, moment, height, spring=None):
    """Ritz's, in 30 sines. `height` gives the load's work on two twists; `spring` is (y, stiffness) at midspan."""
    x, weights = np.r_[(rule := fk.quadrature("legendre", 100))[0] / 2, 0.5 + rule[0] / 2], np.tile(rule[1], 2) * L / 2
    k = np.arange(1, 31) * np.pi / L
    sines, slopes, middle = np.sin(np.outer(k, x * L)), k[:, None] * np.cos(np.outer(k, x * L)), np.sin(k * L / 2)
    K = np.diag(np.r_[E * section.Iy * k**4, E * section.Cw * k**4 + G * section.J * k**2] * L / 2)
    if spring:
        K += spring[1] * np.outer(*[np.r_[middle, spring[0] * middle]] * 2)
    coupling = k[:, None] ** 2 * (sines * moment(x * L) * weights @ sines.T)
    twisting = (
        height(sines * weights @ sines.T, np.outer(middle, middle))
        - section.beta_z * slopes * moment(x * L) * weights @ slopes.T
    )
    return 1 / eigh(np.block([[0 * coupling, coupling], [coupling.T, twisting]]), K)[0][-1]


@each_geometry
@pytest.mark.parametrize("y", [-200, 0, 200])
@pytest.mark.parametrize("section", [DOUBLY, MONO])
def test_load_height(section, y, geometry):
    state, above = fk.State(on_forks(beam(section), L, 12, geometry=geometry)), y - section.shear_centre[0]
    uniform = fk.buckling(state, fk.Loading().uniform("m", wy=-1, offset=(y, 0), axes="global")).factors[0]
    assert uniform == pytest.approx(
        by_energy(section, lambda x: x * (L - x) / 2, lambda along, _: above * along), rel=1e-3
    )
    point = fk.buckling(state, fk.Loading().point("m", 0.5, fy=-1, offset=(y, 0))).factors[0]
    assert point == pytest.approx(
        by_energy(section, lambda x: np.minimum(x, L - x) / 2, lambda _, at: above * at), rel=1e-3
    )


def test_a_load_on_a_rigid_link_has_that_height_and_a_standing_load_counts():
    model = on_forks(beam(DOUBLY), L, 12)
    model.add_node("top", L / 2, 200, 0)
    model.rigid_link("m:6", "top")
    expected = by_energy(DOUBLY, lambda x: np.minimum(x, L - x) / 2, lambda _, at: 200 * at)
    assert fk.buckling(fk.State(model), fk.Loading().nodal("top", fy=-1)).factors[0] == pytest.approx(
        expected, rel=1e-3
    )
    half = solved(model, fk.Loading().point("m", 0.5, fy=-expected / 2, offset=(200, 0)))
    assert fk.buckling(half, fk.Loading().nodal("top", fy=-1)).factors[0] == pytest.approx(expected / 2, rel=2e-3)


@pytest.mark.parametrize("y", [-200, 200])
def test_a_brace_on_one_flange(y):
    model = on_forks(beam(DOUBLY), L, 12)
    model.add_node("wall", L / 2, y, 1000)
    model.fix("wall")
    model.add_element("brace", fk.elements.Truss(ELASTIC, 2), "m:6", "wall", offsets=[(0, y, 0), (0, 0, 0)])
    expected = by_energy(DOUBLY, np.ones_like, lambda *_: 0, (y, 2 * E / 1000))
    assert fk.buckling(fk.State(model), end_moments()).factors[0] == pytest.approx(expected, rel=1e-4)


def argyris_by_rod_theory(P):
    """Kirchhoff's equations out of the plane, shot from the clamp for a unit deflection of the tip: its misfit."""
    GJ, EI, state = 71240 / 2.62 * 2.16, 71240 * 0.54, np.zeros(3)
    for t, lever in [(np.array([1, 0]), lambda s: 240), (np.array([0, -1]), lambda s: 240 - s)]:

        def rates(s, state, t=t, lever=lever):
            (rx, ry, w), M = state, P * lever(s)
            moment = np.array([-ry * M, (1 - w) * P + rx * M])
            return [*(moment / EI + t * (t @ moment) * (1 / GJ - 1 / EI)), rx * t[1] - ry * t[0]]

        state = solve_ivp(rates, (0, 240), state, rtol=1e-10, atol=1e-14).y[:, -1]
    return state[2] - 1


@pytest.mark.parametrize(("element", "n"), [("thin-walled", 6), ("elastic", 40)])
def test_argyris_right_angle_cantilever(element, n):
    properties = {"E": 71240, "G": 71240 / 2.62, "A": 18, "I": 1350, "Iy": 0.54, "J": 2.16}
    leg = (
        beam(S.ThinWalled(**properties, Cw=0), warping="free")
        if element == "thin-walled"
        else fk.elements.ElasticBeam(**properties)
    )
    model = cantilever(leg, 240, n)
    model.add_node("tip", 240, -240, 0)
    model.add_member("leg", leg, "j", "tip", n, y_axis=(1, 0, 0))
    factor = fk.buckling(fk.State(model), fk.Loading().nodal("tip", fx=1)).factors[0]
    # Wagner's term, which a rod lacks, raises it by at most N r^2 / GJ.
    assert factor == pytest.approx(
        brentq(argyris_by_rod_theory, 1, 1.2), rel=1.4e-3 if element == "thin-walled" else 1e-4
    )
    assert factor == pytest.approx(1.088, rel=1.2e-3)  # as published, which is 0.11 % above the rod's


def test_one_plain_element_warns_that_it_hides_lateral_buckling():
    plain = fk.elements.ElasticBeam(E, DOUBLY.A, DOUBLY.I, Iy=DOUBLY.Iy, G=G, J=DOUBLY.J)
    with pytest.warns(fk.AnalysisWarning, match="sideways"):
        fk.buckling(fk.State(on_forks(plain, L, 2)), end_moments())


def test_an_imperfect_beam_amplifies_its_mode_as_southwell_says():
    """Its major axis is made stiff, since bending in the plane raises the critical load."""
    stiff = S.ThinWalled(E=E, G=G, A=DOUBLY.A, I=1e3 * DOUBLY.I, Iy=DOUBLY.Iy, J=DOUBLY.J, Cw=DOUBLY.Cw)
    loading = fk.Loading().uniform("m", wy=-1, offset=(200, 0), axes="global")
    mode = fk.buckling(fk.State(on_forks(beam(stiff), L, 24, geometry="corotational")), loading)
    model = fk.imperfect(mode, 1e-4)
    assert model.nodes["m:12"] == pytest.approx((L / 2, 0, 1e-4))
    post = fk.static(
        fk.State(model), loading, fk.SolStrat(fk.LoadControl(0.01 * mode.factors[0], 0.98 * mode.factors[0]))
    )
    sway = post.displacement("m:12", "uz")
    southwell = np.diff(sway[[-3, -1]]) / np.diff(sway[[-3, -1]] / post.load_factor[[-3, -1]])
    assert southwell[0] == pytest.approx(mode.factors[0], rel=1e-3)


def test_wagner_stiffening_of_a_strip_that_twists_far():
    """T = GJ t + E In t^3 / 2, where In = b^5 t / 180 for a thin strip that is free to shorten."""
    strip = S.Plates(ELASTIC, [(-100, 0, 100, 0, 2)], G=G)
    state = solved(
        cantilever(beam(strip, warping="free"), 1000, 20, geometry="corotational"),
        fk.Loading().displacement("j", rx=0.2),
    )
    rate = 0.2 / 1000
    assert state.reaction("j", "rx") == pytest.approx(G * strip.J * rate + E * 200**5 * 2 / 180 * rate**3 / 2, rel=1e-3)


def test_collapse_passes_the_peak_and_follows_the_falling_branch():
    section = S.eccs(
        S.i_section(fk.materials.Trilinear(E, 300, 0.015, E / 50), d=400, bf=200, tf=14, tw=9, G=G, through=1)
    )
    state = fk.State(on_forks(beam(section), L, 12, geometry="corotational", bow_z=L / 1000))
    post = fk.static(state, end_moments(), push("j", "rz", 2e-4, 0.05))
    peak = post.load_factor.argmax()
    assert 0.6 * critical_moment(DOUBLY) < post.load_factor[peak] < critical_moment(DOUBLY)
    assert (np.diff(post.load_factor[peak:]) < 0).all()
    assert post.load_factor[-1] < 0.8 * post.load_factor[peak]
    short = fk.static(fk.State(state.model), end_moments(), push("j", "rz", 2e-4, 0.05), stop_below=0.9).load_factor
    assert short[-1] < 0.9 * post.load_factor[peak] <= short[-2]
    assert abs(state.fibre_stresses("m:5", -1)).max() >= 300


@pytest.mark.parametrize("consistent", [False, True])
def test_torsional_frequency_with_warping(consistent):
    state = fk.State(on_forks(beam(DOUBLY.moved(y=90)), L, 40, mass=1, consistent_mass=consistent))
    k = np.pi / L
    expected = np.sqrt((G * DOUBLY.J * k**2 + E * DOUBLY.Cw * k**4) * DOUBLY.A / (DOUBLY.I + DOUBLY.Iy))
    assert abs(fk.modes(state, 3).omega / expected - 1).min() < (1e-5 if consistent else 1e-3)  # lumping errs as 1/n^2


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: beam(S.wide_flange(ELASTIC, d=4, bf=2, tf=0.1, tw=0.1, G=G)), "i_section"),
        (lambda: beam(S.tee(ELASTIC, d=4, bf=2, tf=0.1, tw=0.1)), "needs G"),
        (lambda: beam(DOUBLY, warping="held"), "warping must be one of"),
        (lambda: line(beam(DOUBLY), geometry="pdelta"), "would hide"),
        (lambda: beam(DOUBLY)._for(2), "needs a space model"),
        (lambda: solved(cantilever(beam(DOUBLY)), fk.Loading()).end_forces("m"), "is divided"),
    ],
)
def test_refusals(build, message):
    with pytest.raises(fk.ModelError, match=message):
        build()
