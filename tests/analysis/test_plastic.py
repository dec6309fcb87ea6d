import math
from itertools import pairwise

import numpy as np
import pytest
from frames import cantilever, line, push, solved
from numpy.testing import assert_allclose

import fekernel as fk

BEAM = fk.elements.PlasticBeam(1, 1e3, 1, Mp=1)


def random_frame(seed):
    """A frame with gravity on it, a lateral and a vertical reference load, and the node of its roof."""
    rng = np.random.default_rng(seed)
    xs, ys = (np.cumsum([0, *rng.uniform(3, 7, rng.integers(1, 4))]) for _ in range(2))
    model, gravity, loading = fk.Model(), fk.Loading(), fk.Loading()
    inextensible, equal_strengths = rng.random() < 0.3, rng.random() < 0.4

    def beam():
        return fk.elements.PlasticBeam(
            2e8, 0.01, rng.uniform(1e-4, 5e-4), 200 if equal_strengths else rng.uniform(100, 300)
        )

    for f, y in enumerate(ys):
        for c, x in enumerate(xs):
            model.add_node(f"{f}.{c}", x, y)
            if f:
                model.add_element(f"column {f}.{c}", beam(), f"{f - 1}.{c}", f"{f}.{c}", inextensible=inextensible)
            else:
                model.fix(f"0.{c}", *(("ux", "uy") if rng.random() < 0.3 else ()))
        for c, (left, right) in enumerate(pairwise(xs) if f else ()):
            middle, girder = f"{f}.{c}+", beam()
            model.add_node(middle, left + rng.uniform(0.3, 0.7) * (right - left), y)
            model.add_element(f"left {middle}", girder, f"{f}.{c}", middle, inextensible=inextensible)
            model.add_element(f"right {middle}", girder, middle, f"{f}.{c + 1}")
            gravity.nodal(middle, fy=-rng.uniform(0, 70))
            loading.nodal(middle, fy=-rng.uniform(0, 30))
            if not inextensible and rng.random() < 0.15:
                brace = fk.elements.Truss(fk.materials.Bilinear(2e8, 2e5), rng.uniform(1e-4, 4e-4))
                model.add_element(f"brace {middle}", brace, f"{f - 1}.{c}", f"{f}.{c + 1}")
        if f:
            loading.nodal(f"{f}.0", fx=rng.uniform(5, 25))
    return solved(model, gravity), loading


@pytest.mark.parametrize("seed", range(40))
def test_three_methods_give_one_collapse_load(seed):
    state, loading = random_frame(seed)
    limit = fk.limit_load(state, loading)
    events = fk.event_to_event(state.copy(), loading)
    assert events.collapse_factor == pytest.approx(limit.factor, rel=2e-6)

    # Push where the mechanism moves most, well past the last event.
    moving = [(node, dof) for node in state.model.nodes for dof in ("ux", "uy")]
    node, dof = max(moving, key=lambda key: abs(limit.shape(*key)))
    goal = events.displacement(node, dof)[-1] + math.copysign(0.3, limit.shape(node, dof))
    first = fk.static(state, loading, fk.SolStrat(fk.LoadControl(limit.factor / 20, 0.999 * limit.factor)))
    rest = fk.static(state, loading, push(node, dof, 0.01, goal))
    assert first.load_factor[-1] + rest.load_factor[-1] == pytest.approx(limit.factor, rel=1e-6)


def test_events_follow_the_incremental_path_also_where_hinges_close():
    closings = 0
    for seed in range(40):
        state, loading = random_frame(seed)
        events = fk.event_to_event(state.copy(), loading, [math.inf, 0])
        peak = int(events.load_factor.argmax())
        if any(not event.opens and event.step < peak for event in events.events):
            closings += 1
            stops = [*events.load_factor[1:peak], events.load_factor[peak] * (1 - 1e-9), 0]
            fk.static(state, loading, fk.SolStrat(fk.LoadControl(0.02, stops)))
            for member in state.model.members:
                assert_allclose(state.basic_forces(member), events.basic_forces(member)[-1], atol=1e-3)
    assert closings >= 3


def test_a_hinge_closes_again():
    """Under loads at the third points of a clamped beam, and then a load that reverses one end."""
    model = cantilever(BEAM, length=3, n=3)
    model.fix(3, "uy", "rz")
    state = fk.State(model)
    first = fk.event_to_event(state, fk.Loading().nodal(1, fy=-1), 2.5)
    assert first.events == (fk.Event(1, pytest.approx(9 / 4), 1, "i", True),)
    assert first.collapse_factor is None
    second = fk.event_to_event(state, fk.Loading().nodal(2, fy=1), 0.1)
    assert [event[:1] + event[2:] for event in second.events] == [(0, 1, "i", True), (0, 1, "i", False)]
    assert_allclose(*second.plastic_deformations(1))


def test_unloading_leaves_residual_moments():
    model = cantilever(BEAM, length=1, n=2)
    model.fix(2, "uy")
    path = fk.event_to_event(fk.State(model), fk.Loading().nodal(1, fy=-1), [math.inf, 0])
    assert_allclose(path.load_factor, [0, 16 / 3, 6, 0], atol=1e-8)
    assert_allclose(path.basic_forces(1)[-1, 1:], [-1 / 8, 1 / 16], rtol=1e-7)


@pytest.mark.parametrize(
    ("stability", "stiffness"), [(None, 3 - 0.6), ("exact", 0.6 / (np.tan(0.6**0.5) / 0.6**0.5 - 1))]
)
def test_second_order_collapse_of_a_cantilever(stability, stiffness):
    beam = fk.elements.PlasticBeam(1, 1, 1, Mp=0.01, stability=stability)
    state = solved(cantilever(beam, length=1, geometry="pdelta", inextensible=True), fk.Loading().nodal(1, fx=-0.6))
    path = fk.event_to_event(state, fk.Loading().nodal(1, fy=1))
    assert path.collapse_factor == pytest.approx(0.01 / (1 + 0.6 / stiffness))


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("geometry", ["pdelta", "corotational"])
def test_second_order_collapse_is_the_peak_of_a_pushover(seed, geometry):
    rng = np.random.default_rng(seed)
    model = fk.Model()
    for name, x, y in [("A", 0, 0), ("B", 0, 4), ("M", 3, 4), ("C", 6, 4), ("D", 6, 0)]:
        model.add_node(name, x, y)
    for name in ("AB", "BM", "MC", "DC"):
        model.add_element(
            name, fk.elements.PlasticBeam(2e8, 0.01, 1e-4, rng.uniform(100, 200)), *name, geometry=geometry
        )
    model.fix("A")
    model.fix("D")
    loading = fk.Loading().nodal("B", fx=30, fy=-rng.uniform(100, 600)).nodal("M", fy=-30).nodal("C", fy=-300)
    events = fk.event_to_event(fk.State(model), loading)
    sway = events.displacement("B", "ux")[-1]
    curve = fk.static(fk.State(model), loading, push("B", "ux", sway / 200, 1.5 * sway))
    assert events.collapse_factor == pytest.approx(curve.load_factor.max(), rel=1e-5)


def test_hardening_hinges_have_events_but_no_collapse():
    model = cantilever(fk.elements.OneComponentBeam(1, 1, 1, Mp=1, eta=0.1), length=2)
    path = fk.event_to_event(fk.State(model), fk.Loading().nodal(1, fy=1), [1, -math.inf])
    assert_allclose([event.load_factor for event in path.events], [0.5, 1, 0], atol=1e-8)
    assert path.collapse_factor is None
    with pytest.raises(fk.ModelError, match="member 1 hardens"):
        fk.limit_load(fk.State(model), fk.Loading().nodal(1, fy=1))


@pytest.mark.parametrize("units", [1e-6, 1, 1e9])
def test_a_hinge_within_the_span(units):
    model = cantilever(fk.elements.PlasticBeam(units, 1, 1, Mp=units), length=1)
    model.fix(1, "uy")
    loading = fk.Loading().uniform(1, wy=-1)
    collapse = fk.limit_load(fk.State(model), loading)
    assert collapse.factor == pytest.approx(units * (6 + 4 * 2**0.5), rel=1e-7)
    assert [hinge.place for hinge in collapse.hinges] == ["i", "span"]
    assert collapse.hinges[1].position == pytest.approx(2 - 2**0.5, abs=2e-4)
    assert units * sum(abs(hinge.flow) for hinge in collapse.hinges) == pytest.approx(collapse.factor)
    with pytest.warns(fk.AnalysisWarning, match="within member 1"):
        fk.event_to_event(fk.State(model), loading)
    with pytest.warns(fk.AnalysisWarning, match="member 1 reaches"):
        fk.event_to_event(fk.State(model), loading, 12 * units)


def test_the_mechanism_does_unit_work():
    model = cantilever(BEAM, length=2)
    collapse = fk.limit_load(solved(model, fk.Loading().nodal(1, fy=0.1)), fk.Loading().nodal(1, fy=4))
    assert_allclose([collapse.factor, collapse.shape(1, "uy"), collapse.basic_forces(1)[1]], [0.1, 0.25, -1])
    assert collapse.hinges == (fk.Hinge(1, "i", 0, pytest.approx(-0.125)),)


@pytest.mark.parametrize("analysis", [fk.limit_load, fk.event_to_event])
def test_a_space_truss_and_a_spring(analysis):
    model, steel = fk.Model(ndm=3), fk.materials.Bilinear(100, 2)
    model.add_node("top", 0, 0, 4)
    model.add_node("ground", 0, 0, 4)
    model.fix("ground")
    model.add_element("spring", fk.elements.Spring(uz=steel), "ground", "top")
    for leg, angle in enumerate(np.arange(3) * 2 * np.pi / 3):
        model.add_node(leg, 3 * np.cos(angle), 3 * np.sin(angle), 0)
        model.fix(leg)
        model.add_element(leg, fk.elements.Truss(steel, 1.5), leg, "top")
    result = analysis(fk.State(model), fk.Loading().nodal("top", fz=-1))
    assert (result.factor if analysis is fk.limit_load else result.collapse_factor) == pytest.approx(2 + 9 * 0.8)


@pytest.mark.parametrize("analysis", [fk.limit_load, fk.event_to_event])
def test_models_without_yield_points_are_refused(analysis):
    fibres = fk.elements.ForceBeam(fk.sections.rectangle(fk.materials.Bilinear(1, 1), d=1, b=1))
    for model, message in [(cantilever(), "nothing in the model can yield"), (cantilever(fibres), "member 1")]:
        with pytest.raises(fk.ModelError, match=message):
            analysis(fk.State(model), fk.Loading().nodal(1, fy=1))


def portal_with_a_midspan_node(beam, geometry):
    model = fk.Model()
    for name, x, y in [("A", 0, 0), ("B", 0, 4), ("M", 3, 4), ("C", 6, 4), ("D", 6, 0)]:
        model.add_node(name, x, y)
    for name in ("AB", "BM", "MC", "DC"):
        model.add_element(name, beam, *name, geometry=geometry)
    model.fix("A")
    model.fix("D")
    return fk.State(model)


def test_a_load_that_bends_nothing():
    loading = fk.Loading().nodal("B", fy=-100).nodal("C", fy=-100)
    state = portal_with_a_midspan_node(fk.elements.PlasticBeam(2e8, 0.01, 1e-4, 150, stability="exact"), "pdelta")
    critical = fk.buckling(state, loading).factors[0]
    assert fk.event_to_event(state, loading).collapse_factor == pytest.approx(critical, rel=1e-5)
    state = portal_with_a_midspan_node(fk.elements.PlasticBeam(2e8, 0.01, 1e-4, 150), "linear")
    assert fk.event_to_event(state.copy(), loading, 1).load_factor[-1] == 1
    assert fk.event_to_event(state, loading).collapse_factor is None


def test_a_mechanism_that_tension_holds_is_not_followed_for_ever():
    state = portal_with_a_midspan_node(fk.elements.PlasticBeam(2e8, 0.01, 1e-4, 150), "corotational")
    with pytest.warns(fk.AnalysisWarning, match="only tension holds"):
        fk.event_to_event(state, fk.Loading().nodal("M", fy=100))
    assert state.displacement("M", "uy") < 2


def test_limits_within_bars_and_between_offset_springs():
    model = line(fk.elements.Truss(fk.materials.Bilinear(1, 1), 1), length=1)
    model.fix(0)
    model.fix(1, "uy")
    assert fk.limit_load(fk.State(model), fk.Loading().uniform(1, wx=1)).factor == pytest.approx(1)
    with pytest.warns(fk.AnalysisWarning, match="member 1 reaches 2 times"):
        fk.event_to_event(fk.State(model), fk.Loading().uniform(1, wx=1))
    model = line(fk.elements.OneComponentBeam(1, 1, 1, Mp=1, eta=0, chi=0.1), length=1)
    model.fix(0, "ux", "uy")
    model.fix(1, "uy")
    assert fk.limit_load(fk.State(model), fk.Loading().uniform(1, wy=1)).factor == pytest.approx(8)


def test_interaction_hinges_that_all_open_at_collapse():
    """P L / 8 reaches Mp (1 - p) / 0.847 at three places at once."""
    beam = fk.elements.PlasticBeam(200, 30, 5, Mp=12, interaction="adams", Np=100)
    model = line(beam, 8, 2)
    model.fix(0)
    model.fix(2, "uy", "rz")
    events = fk.event_to_event(fk.State(model), fk.Loading().nodal(2, fx=-10).nodal(1, fy=1))
    assert events.collapse_factor == pytest.approx(1 / (0.1 + 0.847 / 12), rel=1e-8)
    assert len(events.events) == 4
