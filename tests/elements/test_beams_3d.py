"""3D beams against closed forms, and against the 2D frame."""

import numpy as np
import pytest
from frames import push, solved
from numpy.testing import assert_allclose
from scipy.integrate import quad
from space import (
    ELASTIC_BEAMS,
    IY,
    IZ,
    ROTATIONS,
    SPACE,
    TRANSLATIONS,
    TURN,
    A,
    E,
    G,
    J,
    cantilever,
    line,
    named,
    vector,
)  # fmt: skip

import fekernel as fk

L = 4.0
each_beam = pytest.mark.parametrize("beam", ELASTIC_BEAMS.values(), ids=ELASTIC_BEAMS)
each_geometry = pytest.mark.parametrize("geometry", ["linear", "pdelta", "corotational"])


def tip(state):
    return np.r_[vector(state.displacement, "j") @ TURN, vector(state.displacement, "j", ROTATIONS) @ TURN]


@each_beam
def test_tip_loads(beam):
    loading = fk.Loading().nodal("j", **named("f", TURN @ [1, 2, 3]), **named("m", TURN @ [4, 0, 0]))
    state = solved(cantilever(beam, turn=TURN), loading)
    y, z = 2 * L**2 / (E * IZ), 3 * L**2 / (E * IY)
    assert_allclose(tip(state), [L / (E * A), y * L / 3, z * L / 3, 4 * L / (G * J), -z / 2, y / 2], rtol=1e-9)
    assert_allclose(state.end_forces("m:0"), [[-1, -2, -3, -4, 3 * L, -2 * L], [1, 2, 3, 4, 0, 0]], atol=1e-9)


@each_beam
@pytest.mark.parametrize("n", [1, 3])
def test_every_member_load_by_virtual_work(beam, n):
    """The section forces of a cantilever follow from statics, and its tip from their integrals."""
    w = np.array([[0.5, 1.0, -2.0], [1.5, -3.0, 1.0]])
    force, couple, arm, torque = np.array([1.0, 2, -3]), np.array([2.0, -1, 4]), np.array([0, 0.3, -0.2]), 0.7
    loading = fk.Loading().distributed("m", start=0.2, end=0.9, offset=arm[1:], **named("w", w.T))
    loading.point("m", 0.45, axes="global", offset=arm[1:], **named("f", TURN @ force), **named("m", TURN @ couple))
    loading.uniform("m", torque=torque).temperature("m", 1, 2, gradient_z=3, alpha=1e-3)

    def beyond(x):
        lower = min(max(x, 0.2 * L), 0.9 * L)
        at, weights = fk.quadrature("legendre", 3)
        at = lower + (0.9 * L - lower) * at
        forces = (w[0] + np.outer((at / L - 0.2) / 0.7, w[1] - w[0])) * weights[:, None] * (0.9 * L - lower)
        forces, at = np.vstack([forces, force * (x < 0.45 * L)]), np.append(at, 0.45 * L)
        moment = np.cross(np.outer(at - x, [1, 0, 0]) + arm, forces).sum(axis=0) + couple * (x < 0.45 * L)
        return np.r_[forces.sum(axis=0), moment + np.array([torque * (L - x), 0, 0])]

    def strains(x):
        N, _, _, T, My, Mz = beyond(x)
        ky, kz = My / (E * IY) + 3e-3, Mz / (E * IZ) - 2e-3
        return N / (E * A) + 1e-3, kz * (L - x), -ky * (L - x), T / (G * J), ky, kz

    state = solved(cantilever(beam, n=n, turn=TURN), loading)
    expected = [quad(lambda x, i=i: strains(x)[i], 0, L, points=[0.8, 1.8, 3.6])[0] for i in range(6)]
    assert_allclose(tip(state), expected, rtol=1e-7)
    assert_allclose(state.end_forces("m:0")[0], -beyond(0), rtol=1e-9)
    diagram = state.along("m:0", [0.1, 0.6, 1])
    rows = diagram.N, -diagram.Vy, diagram.Vz, diagram.T, diagram.My, diagram.Mz
    assert_allclose(np.transpose(rows), [beyond(x) for x in diagram.x], atol=1e-9)
    x = diagram.x[1]
    curvatures = [quad(lambda s, i=i: strains(s)[i] * (x - s), 0, x, points=[0.8, 1.8])[0] for i in (5, 4)]
    assert_allclose((np.array([diagram.ux, diagram.uy, diagram.uz])[:, 1] @ TURN)[1:] * [1, -1], curvatures, rtol=1e-7)


def test_a_tapered_shaft_under_a_torque_along_it():
    beam = fk.elements.TaperedBeam(E, A, IZ, Iy=IY, G=G, J=(2, 1))
    for n in (1, 3):
        state = solved(cantilever(beam, n=n), fk.Loading().uniform("m", torque=3))
        assert state.displacement("j", "rx") == pytest.approx(3 * L**2 / G * (1 - np.log(2)))


@pytest.mark.parametrize("n", [1, 4])
def test_releases_about_one_axis(n):
    model = cantilever(fk.elements.ElasticBeam(E, A, IZ, **SPACE, release_y="j"), n=n, turn=TURN)
    model.fix("j")
    forces = solved(model, fk.Loading().uniform("m", wy=-3, wz=-3)).end_forces("m:0")[0]
    assert_allclose(forces[1:], np.array([1 / 2, 5 / 8, 0, -L / 8, L / 12]) * 3 * L, atol=1e-12)


def turned_portal(column, girder, geometry, turn=None, arms=1):
    """With offsets, a pin and loads of every kind. Returns the model, and a function that makes its loading."""
    model = fk.Model(2 if turn is None else 3)

    def place(*point):
        return np.array(point) if turn is None else turn @ [*point, 0]

    for node, point in {"A": (0, 0), "B": (0, 3), "C": (5, 3.5), "D": (5, 0)}.items():
        model.add_node(node, *place(*point))
    for name, element in {"AB": column, "DC": column, "BC": girder}.items():
        offsets = np.array([place(0.1, 0.2), place(-0.2, 0.1)]) * arms
        chord = np.subtract(model.nodes[name[1]], model.nodes[name[0]])
        axes = {} if turn is None else {"y_axis": np.cross(turn[:, 2], chord)}
        model.add_element(
            name, element, *name, geometry=geometry, offsets=offsets if name == "AB" else None, mass=1, **axes
        )
    model.fix("A")
    if turn is None:
        model.fix("D", "ux", "uy")
    else:
        model.fix("D", *TRANSLATIONS, "rx", "ry", x_axis=turn[:, 0], y_axis=turn[:, 1])
    loading = fk.Loading().uniform("BC", wy=-2).point("AB", 0.3, fy=-4, mz=2)
    return model, loading.nodal("B", **dict(zip(("fx", "fy", "fz"), place(9, -20), strict=False)))


STOUT = {"Iy": 1e3, "G": G, "J": 1e3}  # so that the frame stays in its plane
FIBRES = fk.sections.rectangle(fk.materials.Bilinear(E, 1.2, 0.1), d=1.4, b=21, layers=6, across=2).with_torsion(1e5)
PLANE_BEAMS = {
    "elastic": fk.elements.ElasticBeam(E, A, IZ, Av=9, **STOUT),
    "beam-column": fk.elements.ElasticBeam(E, A, IZ, stability="exact", **STOUT),
    "tapered": fk.elements.TaperedBeam(E, A, (5, 3), **STOUT),
    "hinged": fk.elements.TwoComponentBeam(E, A, IZ, Mp=8, gamma=0.1, interaction="aisc", Np=100, **STOUT),
    "springs": fk.elements.SpringBeam(E, A, IZ, springs=fk.materials.Bilinear(1e4, 8, 0.05), **STOUT),
    "force": fk.elements.ForceBeam(FIBRES),
    "displacement": fk.elements.DisplacementBeam(FIBRES),
}


@pytest.mark.filterwarnings("ignore:member .AB. reaches")  # one displacement-based element is too strong
@each_geometry
@pytest.mark.parametrize("name", PLANE_BEAMS)
def test_a_plane_frame_turned_in_space_gives_the_plane_answer(name, geometry):
    geometry = "pdelta" if (name, geometry) == ("beam-column", "linear") else geometry
    girder = fk.elements.ElasticBeam(E, A, IZ, release_z="j", **STOUT)
    plane, space = (turned_portal(PLANE_BEAMS[name], girder, geometry, turn) for turn in (None, TURN))
    flat, turned = solved(*plane), solved(*space)
    for node in "BD":
        for response in ("displacement", "reaction"):
            expected = [getattr(flat, response)(node, dof) for dof in ("ux", "uy", "rz")]
            found = [vector(getattr(turned, response), node, dofs) @ TURN for dofs in (TRANSLATIONS, ROTATIONS)]
            assert_allclose(np.ravel(found), [*expected[:2], 0, 0, 0, expected[2]], atol=1e-7)
    assert_allclose(turned.end_forces("AB")[:, [0, 1, 5]], flat.end_forces("AB"), atol=1e-7)
    assert_allclose(turned.plastic_deformations("AB")[:3], flat.plastic_deformations("AB"), atol=1e-9)
    a, b = turned.along("AB"), flat.along("AB")
    assert_allclose([a.N, a.Vy, a.Mz, a.deflection_y], [b.N, b.V, b.M, b.deflection], atol=1e-7)
    assert_allclose((np.transpose([a.ux, a.uy, a.uz]) @ TURN)[:, :2].T, [b.ux, b.uy], atol=1e-8)
    assert fk.modes(turned).periods == pytest.approx(fk.modes(flat).periods, rel=1e-4)


@pytest.mark.filterwarnings("ignore:member .BC. reaches")
def test_the_other_analyses_of_a_turned_frame():
    beam = fk.elements.PlasticBeam(E, A, IZ, Mp=12, stability="exact", **STOUT)
    answers = []
    for turn in (None, TURN):
        model, loading = turned_portal(beam, beam, "pdelta", turn, arms=0)
        axes = np.eye(3) if turn is None else turn
        gravity = fk.Loading().nodal("C", **dict(zip(("fx", "fy", "fz"), -axes[: model.ndm, 1], strict=False)))
        state = fk.State(model)
        answers.append([fk.limit_load(state, loading).factor, fk.buckling(state, gravity).factors[0]])
        answers[-1].append(fk.event_to_event(state.copy(), loading).events[1].load_factor)
        post = fk.transient(state, loading, dt=0.01, duration=0.5)
        answers[-1].append(post.basic_forces("AB")[-1, 0])
    assert_allclose(*answers, rtol=1e-7)


def test_consistent_mass_gives_the_frequencies_of_a_bar_in_bending_and_torsion():
    state = fk.State(cantilever(ELASTIC_BEAMS["elastic"], n=40, turn=TURN, mass=3, consistent_mass=True))
    bending = 1.875104069**2 * np.sqrt(E * np.array([IY, IZ]) / (3 * L**4))
    torsion = np.pi / (2 * L) * np.sqrt(G * J * A / (3 * (IY + IZ)))
    assert_allclose(fk.modes(state, 3).omega, [*bending, torsion], rtol=1e-4)


def test_a_skew_hinge_line_needs_no_support_and_takes_no_moment():
    model, _ = line(ELASTIC_BEAMS["elastic"], n=1, turn=TURN)
    model.remove_element("m")
    model.add_node("k", *2 * L * TURN[:, 0])
    for name, release in {"ij": "j", "jk": "i"}.items():
        model.add_element(name, fk.elements.ElasticBeam(E, A, IZ, **SPACE, release=release), *name, y_axis=TURN[:, 1])
    model.fix("i")
    model.fix("k")
    state = solved(model, fk.Loading().nodal("j", **named("f", TURN[:, 1]), **named("m", TURN[:, 0])))
    assert_allclose(tip(state), [0, L**3 / (6 * E * IZ), 0, L / (2 * G * J), 0, 0], atol=1e-14)
    with pytest.raises(fk.MechanismError, match="moment on node 'j'"):
        fk.static(state, fk.Loading().nodal("j", **named("m", TURN[:, 2])))


# Biaxial hinges


def hinged(**options):
    return fk.elements.BiaxialHingeBeam(E, A, IZ, **SPACE, **{"Np": 100, "Mp": 12, "Mpy": 5} | options)


@pytest.mark.parametrize(
    ("surface", "capacity", "rel"),
    [("aisc", 0.7 * 9 / 8 / (1 / 12 + 1 / 5), 1e-6), ("ellipsoid", np.sqrt(0.91 / (1 / 144 + 1 / 25)), 0.01)],
)
def test_collapse_of_a_cantilever_in_biaxial_bending(surface, capacity, rel):
    state = solved(cantilever(hinged(surface=surface)), fk.Loading().nodal("j", fx=-30))
    loading = fk.Loading().nodal("j", fy=1, fz=1)
    factors = [
        fk.limit_load(state, loading).factor,
        fk.event_to_event(state.copy(), loading).collapse_factor,
        fk.static(state, loading, push("j", "uz", 0.01, 1)).load_factor[-1],
    ]
    assert factors == pytest.approx([capacity / L] * 3, rel=rel)
    assert factors == pytest.approx([factors[0]] * 3, rel=1e-5)
    assert state.plastic_deformations("m:0")[0] < 0  # by normality it shortens


@pytest.mark.parametrize("stability", [None, "exact"])
def test_biaxial_hinges_bent_about_one_axis_cycle_as_the_plane_ones(stability):
    plane = fk.elements.PlasticBeam(E, A, IZ, Mp=12, interaction="aisc", Np=100, axial_flow=True, stability=stability)
    flat, space, pasts = plane.formulate(), hinged(stability=stability).formulate(), [None, None]
    for step in range(60):
        v = 0.02 * np.sin(step * np.array([0.2, 0.31, 0.45]))
        expected, _, pasts[0], _ = flat.evaluate(L, v, pasts[0])
        q, _, pasts[1], _ = space.evaluate(L, np.append(v, [0, 0, 0]), pasts[1])
        assert_allclose(q, np.append(expected, [0, 0, 0]), atol=1e-8)


def test_a_hinge_within_a_span_is_found_in_space():
    model = cantilever(hinged())
    model.fix("j")
    collapse = fk.limit_load(fk.State(model), fk.Loading().uniform("m", wy=1, wz=2))
    assert collapse.factor == pytest.approx(16 / L**2 / (1 / 12 + 2 / 5))


@pytest.mark.parametrize(
    ("element", "options", "message"),
    [
        (fk.elements.ElasticBeam(1, 1, 1), {}, "member 'm'.*needs Iy, G, J"),
        (fk.elements.ForceBeam(fk.sections.rectangle(fk.materials.Elastic(1), d=1, b=1)), {}, "torsional rigidity"),
        (
            fk.elements.ForceBeam(fk.sections.Fibre(fk.materials.Elastic(1), [-1, 1], 1, GJ=1)),
            {},
            "no stiffness for My",
        ),
        (fk.elements.ElasticaBeam(FIBRES), {"geometry": "corotational"}, "it is plane"),
        (ELASTIC_BEAMS["elastic"], {"y_axis": (2, 0, 0)}, "lie along its x"),
        (ELASTIC_BEAMS["elastic"], {"roll": "1"}, "roll must be a number"),
    ],
)
def test_refusals(element, options, message):
    model = fk.Model(3)
    model.add_node("i", 0, 0, 0)
    model.add_node("j", 1, 0, 0)
    with pytest.raises(fk.ModelError, match=message):
        model.add_element("m", element, "i", "j", **options)
    assert not model.members
