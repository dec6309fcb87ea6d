"""Forces between hinges and integration points. Any warning that a test does not expect fails it."""

import math
import re
import warnings
from dataclasses import dataclass

import numpy as np
import pytest

import fekernel as fk
import fekernel.opensees as ops
from fekernel.elements import (
    BiaxialHingeBeam,
    DisplacementBeam,
    ForceBeam,
    OneComponentBeam,
    PlasticBeam,
    SpringBeam,
    TwoComponentBeam,
)

E, A, I, Mp, L = 2e8, 0.01, 1e-4, 100.0, 6.0
EULER = math.pi**2 * E * I / L**2
SPACE = {"Iy": I, "G": 8e7, "J": I}
PLASTIC = fk.sections.Aggregated(N=fk.materials.Elastic(E * A), Mz=fk.materials.Bilinear(E * I, Mp, 0))
ELASTIC = fk.sections.Elastic(E, A, I)
FLANGES = fk.sections.Fibre(fk.materials.Bilinear(E, Mp / (0.1 * A), 0), [-0.1, 0.1], [A / 2, A / 2])
BEAMS = {
    "plastic": PlasticBeam(E, A, I, Mp),
    "interaction": PlasticBeam(E, A, I, Mp, interaction="aisc", Np=1e4),
    "two components": TwoComponentBeam(E, A, I, Mp, 0.05),
    "offset springs": OneComponentBeam(E, A, I, Mp, 0.05, chi=0.05),
    "springs": SpringBeam(E, A, I, fk.materials.Bilinear(60 * E * I / L, Mp, 0.001)),
    "force, aggregated": ForceBeam(PLASTIC, 2),
    "force, fibres": ForceBeam(FLANGES, 2),
    "force, hinges": ForceBeam([PLASTIC, *[ELASTIC] * 4, PLASTIC], rule=fk.hinge_radau(0.05, 0.05)),
    "displacement": DisplacementBeam(FLANGES, 3),
}


def simple_beam(element, ndm=2, **options):
    model = fk.Model(ndm=ndm)
    model.add_node("A", *[0, 0, 0][:ndm])
    model.add_node("B", *[L, 0, 0][:ndm])
    model.fix("A", *(["ux", "uy"] if ndm == 2 else ["ux", "uy", "uz", "rx"]))
    model.fix("B", *(["uy"] if ndm == 2 else ["uy", "uz"]))
    model.add_element("beam", element, "A", "B", **options)
    return fk.State(model)


def uniform(demand):
    return fk.Loading().uniform("beam", wy=-8 * demand * Mp / L**2)


def reported(run):
    """The demand and its place, from the one warning of a run."""
    with pytest.warns(fk.AnalysisWarning) as said:
        run()
    assert len(said) == 1
    found = re.match(r"member \S+ reaches (\S+) times its capacity at (\S+) of its length", str(said[0].message))
    return float(found[1]), float(found[2])


@pytest.mark.parametrize("name", BEAMS)
def test_a_span_load_is_checked(name):
    fk.static(simple_beam(BEAMS[name]), uniform(0.99))
    assert reported(lambda: fk.static(simple_beam(BEAMS[name]), uniform(1.3))) == pytest.approx((1.3, 0.5), 1e-3)


def test_the_peak_is_found_in_any_step():
    there_and_back = fk.SolStrat(fk.LoadControl(0.25, [1, 0]))
    with pytest.warns(fk.AnalysisWarning, match=r"1\.5 times .* step 4 \(.* step 3, at the load factor 0\.75\)"):
        fk.static(simple_beam(BEAMS["plastic"]), uniform(1.5), there_and_back)


def test_a_point_load_is_read_at_its_place():
    loading = fk.Loading().point("beam", 0.31, fy=1.2 * Mp / (0.31 * 0.69 * L))
    assert reported(lambda: fk.static(simple_beam(BEAMS["plastic"]), loading)) == pytest.approx((1.2, 0.31), 1e-3)


def test_both_planes_count_in_3d():
    beam = BiaxialHingeBeam(E, A, I, **SPACE, Np=1e4, Mp=Mp, Mpy=Mp / 2)
    both = uniform(0.7).uniform("beam", wz=8 * 0.3 * Mp / L**2)
    fk.static(simple_beam(beam, 3), uniform(0.7))
    assert reported(lambda: fk.static(simple_beam(beam, 3), both))[0] == pytest.approx(0.7 + 0.6, 1e-3)


@pytest.mark.parametrize("analysis", [fk.static, lambda *given: fk.event_to_event(*given, to=1)])
@pytest.mark.parametrize("ratio", [0.1, 0.4, 0.95])
def test_bowing_follows_the_secant_formula(analysis, ratio):
    def run(far_end):
        state = simple_beam(PlasticBeam(E, A, I, Mp, stability="exact"), geometry="pdelta")
        analysis(state, fk.Loading().nodal("A", mz=0.95 * Mp).nodal("B", fx=-ratio * EULER, mz=far_end * Mp))

    secant = 0.95 / math.cos(math.pi / 2 * math.sqrt(ratio))
    assert reported(lambda: run(-0.95)) == pytest.approx((secant, 0.5), 1e-3)
    run(0.95)  # in double curvature the ends govern


@pytest.mark.parametrize("name", ["plastic", "force, aggregated"])
@pytest.mark.parametrize("ratio", [0.4, 0.7, 0.9])
def test_an_element_without_stability_follows_the_secant_formula_too(name, ratio):
    def run(demand, geometry):
        M = demand * Mp * math.cos(math.pi / 2 * math.sqrt(ratio))
        loading = fk.Loading().nodal("A", mz=M).nodal("B", fx=-ratio * EULER, mz=-M)
        fk.static(simple_beam(BEAMS[name], geometry=geometry), loading)

    run(1.2, "linear")
    run(0.99, "pdelta")
    assert reported(lambda: run(1.2, "pdelta")) == pytest.approx((1.2, 0.5), 1e-3)


@pytest.mark.parametrize("released", ["i", "j"])
def test_a_beam_with_one_spring_and_one_release_is_checked(released):
    spring = fk.materials.Bilinear(60 * E * I / L, Mp, 0.001)
    beam = SpringBeam(E, A, I, (None, spring) if released == "i" else (spring, None), release=released)

    def run(demand):
        model = simple_beam(beam).model
        model.fix("A" if released == "i" else "B", "rz")
        fk.static(fk.State(model), uniform(demand))

    run(0.99)
    assert reported(lambda: run(1.3)) == pytest.approx((1.3, 0.5), 1e-3)


def test_tension_relieves_the_span():
    beam = PlasticBeam(E, A, I, Mp, stability="exact")
    fk.static(simple_beam(beam, geometry="pdelta"), uniform(1.5).nodal("B", fx=EULER), fk.SolStrat(fk.LoadControl(1)))


def test_the_compiled_peak_is_that_of_the_diagram():
    """So the bound that spares most members their diagram never hides an excess."""
    random = np.random.default_rng(3)
    beam = PlasticBeam(E, A, I, Mp, stability="exact", G=8e7, Av=1e-3)
    for _ in range(60):
        w, P, C, N, Mi, Mj = random.uniform(-1, 1, 6) * [25, 50, 40, 0.6 * EULER, 90, 90]
        loading = fk.Loading().nodal("A", mz=Mi).nodal("B", fx=N, mz=Mj).uniform("beam", wy=w)
        loading.point("beam", 0.3, fy=P * random.integers(2), mz=C * random.integers(2))
        with warnings.catch_warnings(record=True) as said:
            warnings.simplefilter("always")
            fk.static(state := simple_beam(beam, geometry="pdelta"), loading, fk.SolStrat(fk.LoadControl(1)))
        peak = abs(state.along("beam", np.r_[np.linspace(0, 1, 401), 0.3 + 1e-9]).M).max() / Mp
        assert len(said) == (peak > 1.02)
        if said:
            assert float(str(said[0].message).split()[3]) == pytest.approx(peak, 0.01)  # a couple lies within a cell


def test_a_flexible_connection_says_nothing_of_the_span():
    fk.static(simple_beam(SpringBeam(E, A, I, fk.materials.Bilinear(2 * E * I / L, Mp, 0.01))), uniform(3))


def test_a_section_that_hardens_at_the_peak_is_sound():
    section = fk.sections.Fibre(fk.materials.Bilinear(E, Mp / (0.1 * A), 0.05), [-0.1, 0.1], [A / 2, A / 2])
    fk.static(simple_beam(ForceBeam(section, 5)), uniform(1.5))


def test_a_clamped_displacement_beam_never_feels_its_load():
    model = simple_beam(BEAMS["displacement"]).model
    model.fix("A")
    model.fix("B", "rz")
    assert reported(lambda: fk.static(fk.State(model), uniform(3)))[0] == pytest.approx(2, 1e-3)


def test_an_element_of_ones_own_is_checked_by_its_yield_points():
    @dataclass(frozen=True)
    class Own(fk.elements.Element):
        takes_member_loads = True

        def formulate(self):
            return BEAMS["plastic"].formulate()

        def yield_points(self):
            return [fk.elements.YieldPoint("i", (0, 1), Mp), fk.elements.YieldPoint("j", (0, 0, 1), Mp)]

    assert reported(lambda: fk.static(simple_beam(Own()), uniform(1.3)))[0] == pytest.approx(1.3, 1e-3)


def test_a_time_history_is_checked():
    model = simple_beam(BEAMS["plastic"]).model
    model.add_mass("B", ux=1)
    pulse = fk.Loading().uniform("beam", wy=-8 * Mp / L**2, history=([0, 1, 2], [0, 1.4, 0]))
    with pytest.warns(fk.AnalysisWarning, match=r"1\.4 times .* step 10 \(.* step 8, at time 0\.8\)"):
        fk.transient(fk.State(model), pulse, dt=0.1)


def test_a_stepper_warns_once():
    stepper = fk.Stepper.static(simple_beam(BEAMS["plastic"]), uniform(2))
    stepper.step(5)
    with pytest.warns(fk.AnalysisWarning, match="1.2 times .* step 6,"):
        stepper.step()
    stepper.step(4)


def test_steps_by_hand_warn_once():
    state, strategy = simple_beam(BEAMS["plastic"]), fk.SolStrat()
    strategy.initialize(state, uniform(2))

    def run():
        for _ in range(10):
            strategy.increment(state)
            strategy.iterate(state)
            state.commit()

    assert reported(run)[0] == pytest.approx(1.2, 1e-3)


def test_a_script_warns_once_though_it_changes_its_algorithm():
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.node(1, 0.0, 0.0)
    ops.node(2, L, 0.0)
    ops.fix(1, 1, 1, 0)
    ops.fix(2, 0, 1, 0)
    ops.uniaxialMaterial("Steel01", 1, Mp / (0.1 * A), E, 0.0)
    ops.section("Fiber", 1)
    ops.fiber(0.1, 0.0, A / 2, 1)
    ops.fiber(-0.1, 0.0, A / 2, 1)
    ops.geomTransf("Linear", 1)
    ops.beamIntegration("Lobatto", 1, 1, 4)
    ops.element("forceBeamColumn", 1, 1, 2, 1, 1)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.eleLoad("-ele", 1, "-type", "-beamUniform", -8 * Mp / L**2)
    ops.integrator("LoadControl", 0.1)
    ops.analysis("Static")

    def run():
        for step in range(12):
            ops.algorithm("Newton" if step % 2 else "KrylovNewton")
            assert ops.analyze(1) == 0

    assert reported(run)[0] == pytest.approx(1.1, 1e-3)
    ops.wipe()


def test_a_limit_of_an_element_sees_every_step():
    @dataclass(frozen=True)
    class Limited(fk.elements.ElasticBeam):
        def traits(self):
            return fk.elements.Traits(guards=[fk.elements.Guard("basic_forces", 50, "{name} has {value:.4g}", [0])])

    there_and_back = fk.SolStrat(fk.LoadControl(0.25, [1, 0]))
    fk.static(simple_beam(Limited(E, A, I)), fk.Loading().nodal("B", fx=49), there_and_back)
    with pytest.warns(fk.AnalysisWarning, match=r"beam has 80 \(first in step 3, at the load factor 0\.75\)"):
        fk.static(simple_beam(Limited(E, A, I)), fk.Loading().nodal("B", fx=80), there_and_back)
