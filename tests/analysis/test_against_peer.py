"""Analyses beside values that OpenSeesPy gave for the same frames."""

import frames
import numpy as np
import pytest
from frames import push, real_record, solved
from numpy.testing import assert_allclose
from peer import cases
from peer.values import VALUES

import fekernel as fk


def portal_under_gravity(element, rule, points, geometry, section):
    names, y, areas = zip(*cases.fibres(section), strict=True)
    fibres = fk.sections.Fibre([cases.MATERIALS[name][0] for name in names], y, areas)
    column = {"force": fk.elements.ForceBeam, "displacement": fk.elements.DisplacementBeam}[element]
    model, gravity = fk.Model(), fk.Loading().uniform(3, wy=-0.2)
    for node, point in cases.NODES.items():
        model.add_node(node, *point)
    model.fix(1)
    model.fix(4, "ux", "uy")
    for name, nodes in enumerate([(1, 2), (4, 3)], 1):
        model.add_element(name, column(fibres, points, rule), *nodes, geometry=geometry)
        model.add_mass(nodes[1], ux=0.5)
        gravity.nodal(nodes[1], fy=cases.GRAVITY)
    model.add_element(3, fk.elements.ElasticBeam(29000, 27.6, 3270), 2, 3)
    return solved(model, gravity)


@pytest.mark.parametrize("frame", cases.FRAMES, ids=lambda frame: cases.key(*frame))
def test_cyclic_pushover(frame):
    state, factor = portal_under_gravity(*frame), 0
    for end, expected in zip(cases.CYCLES, VALUES[cases.key("cycles", *frame)], strict=True):
        factor += fk.static(state, fk.Loading().nodal(2, fx=1), push(2, "ux", cases.PUSH_STEP, end)).load_factor[-1]
        assert_allclose([factor, state.reaction(1, "rz"), state.displacement(3, "uy")], expected, rtol=1e-6)


@pytest.mark.parametrize("name", cases.DAMPINGS)
def test_earthquake(name):
    damping = fk.Rayleigh(**dict(zip(("mass", "current", "initial", "committed"), cases.DAMPINGS[name], strict=True)))
    ground = fk.Loading().ground_motion(fk.Record(cases.GROUND, 0.01, "g"), "ux", g=1)
    post = fk.transient(portal_under_gravity(*cases.FRAMES[2]), ground, damping=damping)
    assert_allclose(post.displacement(2, "ux")[20::20], VALUES[cases.key("quake", name)], atol=1e-5)


def test_portal_of_the_manual():
    """The figures are OpenSeesPy's, to four digits or three."""
    state = solved(frames.portal(), fk.Loading().uniform("roof", wy=-0.5))
    assert state.reaction("A", "uy") == pytest.approx(70.67, rel=1e-3)
    assert fk.modes(state, 2).periods[0] == pytest.approx(0.677, rel=1e-3)
    curve = fk.static(state.copy(), fk.Loading().nodal("B", fx=1), push("B", "ux", 0.1, 6))
    assert curve.load_factor[-1] == pytest.approx(159.7, rel=1e-3)
    record = fk.read_record(real_record("sanFernando_pacoidaDam_1971/RSN77_SFERN_PUL164-hor1.AT2"))
    quake = fk.Loading().ground_motion(record, "ux", g=386.09)
    history = fk.transient(state, quake, dt=0.01, damping=fk.Rayleigh(mass=0.5))
    assert abs(history.displacement("B", "ux")).max() == pytest.approx(8.72, rel=1e-3)


@pytest.mark.parametrize("damper", [False, True])
@pytest.mark.parametrize("kind", ["springs", "one component"])
def test_hinged_frame(damper, kind):
    """The peer has springs between nodes. In series with an elastic connection, a rigid hinge is the same."""
    girder = fk.elements.SpringBeam(29000, 20, 2000, springs=fk.materials.Bilinear(2e7, 3000, 0.002))
    if kind == "one component":
        eta = 0.002 * 2e7 / (1 - 0.002) / (6 * 29000 * 2000 / 288)
        girder = fk.elements.OneComponentBeam(29000, 20, 2000, Mp=3000, eta=eta, connection=2e7)
    building = fk.moment_frame(
        [156, 156], [288], fk.elements.ElasticBeam(29000, 30, 1500), girder, floor_mass=0.5, geometry="pdelta"
    )
    gravity = fk.Loading()
    for node in building.floors[1] + building.floors[2]:
        gravity.nodal(node, fy=-100)
    if damper:
        building.model.add_element("damper", fk.elements.Truss(fk.materials.Viscous(300), 1), "0.0", "1.1")
    ground = fk.Loading().ground_motion(fk.Record(cases.GROUND, 0.01, "g"), "ux", g=1)
    post = fk.transient(solved(building.model, gravity), ground, dt=0.002)
    expected = np.array(VALUES[cases.key("hinges", damper)])
    # The two rules for the rate of a dashpot differ by (omega dt)^2 / 4, which is 1e-4 here.
    assert_allclose(
        post.displacement("2.0", "ux")[100::100], expected, atol=(1e-4 if damper else 1e-6) * abs(expected).max()
    )
    assert fk.member_ductility(post, "girder 1.0").rotation.min() > 2
