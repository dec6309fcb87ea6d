"""Rigid links, rigid floors and skew supports."""

import pickle

import numpy as np
import pytest
from frames import solved
from numpy.testing import assert_allclose
from space import ELASTIC_BEAMS, IY, IZ, ROTATIONS, TRANSLATIONS, TURN, A, E, G, J, cantilever, named, vector

import fekernel as fk

BEAM = ELASTIC_BEAMS["elastic"]
each_geometry = pytest.mark.parametrize("geometry", ["linear", "pdelta", "corotational"])


@pytest.mark.parametrize("angle", [0, 0.5, 2.0])
def test_a_roller_on_a_slope(angle):
    c, s = np.cos(angle), np.sin(angle)
    model = fk.Model()
    model.add_node("A", 0, 0)
    model.add_node("B", 10 * c, 10 * s)
    model.add_element("beam", BEAM, "A", "B")
    model.fix("A", "ux", "uy", x_axis=(1, 2))
    model.fix("B", "uy", x_axis=(c - s, s + c))
    post = fk.static(fk.State(model), fk.Loading().uniform("beam", wy=-1), output=fk.Output(nodes=[], members=["beam"]))
    assert_allclose(post.end_forces("beam")[-1], [[5, 5, 0], [-5, 5, 0]], atol=1e-10)
    assert_allclose(vector(post.reaction, "B", ("ux", "uy"))[:, -1], [-5 * c - 5 * s, 5 * c - 5 * s])


@each_geometry
@pytest.mark.parametrize("ndm", [2, 3])
def test_a_rigid_link_is_an_offset(ndm, geometry):
    arm, states = np.array([0.5, 0.8, -0.3])[:ndm], []
    for linked in (False, True):
        model = fk.Model(ndm)
        end = np.array([4.0, 0, 0])[:ndm]
        model.add_node("i", *0 * end)
        model.add_node("load", *end + arm)
        model.fix("i")
        if linked:
            model.add_node("j", *end)
            model.rigid_link("j", "load")
        model.add_element(
            "m", BEAM, "i", "j" if linked else "load", geometry=geometry, offsets=None if linked else [0 * arm, -arm]
        )
        # Under P-Delta, an axial force together with a sway makes them differ in the third order.
        forces = np.array([0 if geometry == "pdelta" else -12, 6, 4])[:ndm]
        states.append(solved(model, fk.Loading().nodal("load", **dict(zip(("fx", "fy", "fz"), forces, strict=False)))))
    dofs = model.dofs[:6]
    assert_allclose(*(vector(state.displacement, "load", dofs) for state in states), atol=1e-9)
    assert_allclose(states[1].link_forces("j", "load"), np.append(-forces, np.zeros(len(dofs) - ndm)), atol=1e-7)


def test_a_rigid_column_on_a_spring_buckles_at_k_over_h():
    model = fk.Model(3)
    for node, z in {"ground": 0, "base": 0, "top": 5}.items():
        model.add_node(node, 0, 0, z)
    model.fix("ground")
    model.fix("base", *TRANSLATIONS, "rz")
    model.add_element(
        "spring", fk.elements.Spring(rx=fk.materials.Elastic(30), ry=fk.materials.Elastic(20)), "ground", "base"
    )
    model.rigid_link("base", "top")
    assert_allclose(fk.buckling(fk.State(model), fk.Loading().nodal("top", fz=-1), 2).factors, [4, 6])


def building(geometry="linear", girders=None):
    """Four cantilevers under a floor whose mass is off its centre. Returns the model, and its 3 by 3 K and M."""
    model, K = fk.Model(3), np.zeros((3, 3))
    model.add_node("mass", 1, 0.5, 4)
    for k, (x, y) in enumerate([(-3, -2), (3, -2), (3, 2), (-3, 2)]):
        model.add_node(f"base {k}", x, y, 0)
        model.add_node(k, x, y, 4)
        model.fix(f"base {k}")
        model.add_element(f"column {k}", BEAM, f"base {k}", k, geometry=geometry)
        lever = np.array([[1, 0, 0.5 - y], [0, 1, x - 1], [0, 0, 1]])
        K += lever.T @ np.diag([3 * E * IZ / 64, 3 * E * IY / 64, G * J / 4]) @ lever
    for k in range(4 if girders else 0):
        model.add_element(
            f"girder {k}", fk.elements.Truss(fk.materials.Elastic(E), A), k, (k + 1) % 4, geometry=girders
        )
    model.rigid_floor("mass", 0, 1, 2, 3)
    model.add_mass("mass", ux=2, uy=2, rz=9)
    return model, K, np.diag([2, 2, 9.0])


def test_a_floor_has_three_dofs():
    from scipy.linalg import eigh

    model, K, M = building()
    state = solved(model, fk.Loading().nodal("mass", fx=1, fy=2, mz=3))
    assert_allclose(vector(state.displacement, "mass", ("ux", "uy", "rz")), np.linalg.solve(K, [1, 2, 3]))
    assert_allclose(sum(state.link_forces("mass", k) for k in range(4))[:3], [1, 2, 0], atol=1e-12)
    assert_allclose(fk.modes(state, 3).omega ** 2, eigh(K, M)[0])
    assert fk.modes(state, 3).mass_share("ux").sum() == pytest.approx(1)
    assert fk.storeys(state, dof="uy").shear == pytest.approx([2])
    with pytest.raises(fk.ModelError, match="the model has 3"):
        fk.modes(state, 4)


@pytest.mark.parametrize(("girders", "integrator"), [(None, fk.Newmark()), ("corotational", fk.HHT(-0.05))])
def test_a_floor_in_an_earthquake(girders, integrator):
    from scipy.signal import lsim

    model, K, M = building(girders=girders)
    time = 0.002 * np.arange(1501)
    ground = 1e-3 * np.cos(7 * time)
    loading = fk.Loading().ground_motion(fk.Record(ground, 0.002, "g"), "uy", g=1)
    post = fk.transient(fk.State(model), loading, damping=fk.Rayleigh(mass=0.3, initial=0.002), integrator=integrator)
    flexible = np.linalg.solve(M, K)
    system = np.block([[np.zeros((3, 3)), np.eye(3)], [-flexible, -0.3 * np.eye(3) - 0.002 * flexible]])
    expected = lsim((system, -np.eye(6)[:, [4]], np.eye(6)[:3], np.zeros((3, 1))), ground, time)[1]
    assert_allclose(vector(post.displacement, "mass", ("ux", "uy", "rz")).T, expected, atol=1e-3 * abs(expected).max())


def test_a_floor_that_turns_far_does_not_strain_its_girders():
    model, _, _ = building("corotational", "corotational")
    state = solved(model, fk.Loading().displacement("mass", rz=0.3))
    ends = [np.add(model.nodes[k], vector(state.displacement, k))[:2] for k in range(4)]
    assert np.linalg.norm(ends[0] - ends[2]) == pytest.approx(np.hypot(6, 4), rel=1e-10)
    assert np.arctan2(*(ends[1] - ends[0])[::-1]) == pytest.approx(0.3)


def test_constraints_survive_pickle_and_rebase():
    model, K, _ = building()
    state = pickle.loads(pickle.dumps(solved(model, fk.Loading().nodal("mass", fx=1))))
    edited = state.model.copy()
    edited.add_node("far", 9, 9, 4)
    edited.rigid_link(2, "far")
    fk.static(state.rebase(edited), fk.Loading().nodal("far", fy=1))
    assert_allclose(vector(state.displacement, "mass", ("ux", "uy", "rz")), np.linalg.solve(K, [1, 1, 8]))


def test_a_link_whose_motions_the_supports_share_needs_only_the_rest():
    model = cantilever(BEAM)
    model.add_node("k", 6, 0, 0)
    model.rigid_link("j", "k")
    for node in "jk":
        model.fix(node, "uz", "rx", "ry")
    assert solved(model, fk.Loading().nodal("k", fy=1)).reaction("i", "rz") == pytest.approx(-6)


@each_geometry
def test_a_spring_in_space(geometry):
    model, law = fk.Model(3), fk.materials.Elastic(50)
    for node in "ij":
        model.add_node(node, 1, 2, 3)
    model.fix("i")
    spring = fk.elements.Spring(**dict.fromkeys(TRANSLATIONS + ROTATIONS, law))
    model.add_element("s", spring, "i", "j", geometry=geometry, x_axis=TURN[:, 0], y_axis=TURN[:, 1])
    state = solved(model, fk.Loading().nodal("j", **named("f", [1, 2, 3]), **named("m", [10, -20, 30])))
    assert_allclose(state.basic_deformations("s"), np.r_[[1, 2, 3] @ TURN, [10, -20, 30] @ TURN] / 50)


def test_refusals():
    model, _, _ = building("corotational", "corotational")
    with pytest.raises(fk.ModelError, match="0 and 1 are in one rigid link or floor already"):
        model.rigid_link(0, 1)
    with pytest.raises(fk.ModelError, match="not at one level in y"):
        model.rigid_floor("base 0", "base 2", normal="y")
    shake = fk.Loading().nodal("mass", fx=1)
    with pytest.raises(fk.ModelError, match="HHT"):
        fk.transient(fk.State(model), shake, dt=0.1, duration=1)
    with pytest.raises(fk.ModelError, match="rigid link of nodes 'mass' and 0 cannot be held with CentralDifference"):
        fk.transient(fk.State(model), shake, dt=1e-4, duration=1, integrator=fk.CentralDifference())
    model.tie(0, 1, "ux")
    with pytest.raises(fk.ModelError, match="indeterminate in the rigid link of nodes 'mass' and 0"):
        solved(model, shake)


def one_storey(element, geometry="linear", floor=True):
    """Four columns and four girders, with uneven masses on the joints, under gravity."""
    model = fk.Model(3)
    for k, (x, y) in enumerate([(0, 0), (6, 0), (6, 4), (0, 4)]):
        model.add_node(f"base {k}", x, y, 0)
        model.add_node(k, x, y, 3.5)
        model.fix(f"base {k}")
        model.add_element(f"column {k}", element, f"base {k}", k, geometry=geometry, mass=0.08)
        model.add_mass(k, ux=8 + k, uy=8 + k)
    for k in range(4):
        model.add_element(f"girder {k}", element, k, (k + 1) % 4, geometry=geometry)
    if floor:
        model.rigid_floor(0, 1, 2, 3)
    return solved(model, fk.Loading().uniform("girder 0", wy=-10).nodal(2, fz=-200))


HINGED = fk.elements.PlasticBeam(2e8, 0.01, 1e-4, Iy=4e-5, G=8e7, J=5e-6, Mp=120)


def test_a_floor_whose_masses_are_on_its_joints_starts_as_a_rigid_body():
    state, masses = one_storey(HINGED), 8.14 + np.arange(4)
    assert abs(fk.transient(state.copy(), dt=0.01, duration=0.1).acceleration(0, "ux")).max() < 1e-6
    places = np.array([(0, 0), (6, 0), (6, 4), (0, 4)])
    places = places - masses @ places / masses.sum()
    expected = 10 / masses.sum() + 10 * places[0, 1] ** 2 / (masses @ places**2).sum()
    post = fk.transient(state, fk.Loading().nodal(0, fx=10), dt=0.01, duration=0.01)
    assert post.acceleration(0, "ux")[0] == pytest.approx(expected)


def test_a_joint_whose_hinges_are_all_open_does_not_spin():
    pulse = fk.Record(0.4 * np.sin(np.linspace(0, 4 * np.pi, 101)), dt=0.01, units="g")
    quake = fk.Loading().ground_motion(pulse, "ux", g=9.81, scale=1.5).ground_motion(pulse, "uy", g=9.81)
    damping = fk.Rayleigh(mass=0.2, committed=0.002)
    runs = [
        fk.transient(one_storey(HINGED, each, floor=False), quake, damping=damping)
        for each in ("pdelta", "corotational")
    ]
    assert_allclose(*(abs(post.displacement(0, "ux")).max() for post in runs), rtol=0.01)
    assert max(abs(runs[1].displacement(k, "ry")).max() for k in range(4)) < 0.1


def test_an_arc_stays_on_the_plateau_of_a_frame_with_a_floor():
    state, loading = one_storey(HINGED), fk.Loading().nodal(0, fx=1, fy=0.4)
    limit = fk.limit_load(state, loading).factor
    post = fk.static(state, loading, fk.SolStrat(fk.ArcLength(20, 60)))
    assert (np.diff(post.displacement(0, "ux")) > 0).all()
    assert post.load_factor[-1] == pytest.approx(limit)


def test_a_support_that_stands_in_for_a_link_cannot_settle():
    model = cantilever(BEAM)
    model.add_node("k", -2, 0, 0)
    model.fix("k")
    model.rigid_link("i", "k")
    with pytest.raises(fk.ModelError, match="'k' cannot be moved in uz"):
        solved(model, fk.Loading().displacement("k", uz=1))


def test_the_storeys_of_an_imperfect_frame():
    model = fk.imperfect(fk.modes(one_storey(HINGED)), 0.01)
    assert fk.storeys(solved(model, fk.Loading().nodal(0, fx=3))).shear == pytest.approx([3])
