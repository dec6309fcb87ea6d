"""Imposed displacements in time: their reactions, and the drag of damping. Any other warning fails a test."""

import re

import numpy as np
import pytest
from frames import cantilever, oscillator
from numpy.testing import assert_allclose
from opensees.specimens import oscillator as script_oscillator

import fekernel as fk

OMEGA = 2 * np.pi
TIMES = np.linspace(0, 2, 101)
SMOOTH = TIMES, (1 - np.cos(np.pi * TIMES)) ** 2
GROUND = TIMES, 2 * np.pi**2 * (np.cos(np.pi * TIMES) - np.cos(2 * np.pi * TIMES))


def heavy_support():
    model = oscillator()
    model.add_mass(0, ux=5)
    return model


def moved(model, history, dt, **options):
    return fk.transient(fk.State(model), fk.Loading().displacement(0, ux=1, history=history), dt=dt, **options)


def reaction_to_a_sine(t):
    """Of `heavy_support`, from rest, under sin 3t."""
    mass = (np.sin(3 * t) - 3 / OMEGA * np.sin(OMEGA * t)) / (1 - (3 / OMEGA) ** 2)
    return -5 * 9 * np.sin(3 * t) + OMEGA**2 * (np.sin(3 * t) - mass)


@pytest.mark.parametrize("integrator", [fk.Newmark(), fk.HHT(), fk.TRBDF2(), fk.CentralDifference()], ids=repr)
@pytest.mark.parametrize("dt", [0.005, 0.003, 0.0005])
def test_the_reaction_to_a_table_converges(dt, integrator):
    """The acceleration in the first and the last interval of the table is level, so it errs by 27 * 0.01 there."""
    times = np.linspace(0, 2, 201)
    post = moved(heavy_support(), (times, np.sin(3 * times)), dt, integrator=integrator)
    error = abs(post.reaction(0, "ux") - reaction_to_a_sine(post.time))
    assert error.max() < 1.1 * 5 * 27 * 0.01
    assert error[(post.time > 0.01) & (post.time < 1.99)].max() < 0.1


def test_a_support_that_starts_with_a_velocity_has_no_spike():
    post = moved(heavy_support(), lambda t: np.sin(3 * t), 1e-4, duration=0.1)
    assert_allclose(post.reaction(0, "ux"), reaction_to_a_sine(post.time), atol=0.02)
    assert post.velocity(0, "ux")[0] == pytest.approx(3)


def test_a_consistent_mass_feels_the_table_as_a_ground_acceleration():
    """The tip of an axial bar has mass m L / 3, and m L / 6 with the support. Its relative motion is driven by both."""
    model = cantilever(fk.elements.ElasticBeam(100, 1, 1), mass=1, consistent_mass=True)
    post = moved(model, SMOOTH, 0.001)
    shaken = fk.transient(fk.State(model), fk.Loading().ground_acceleration(GROUND, "ux"), dt=0.001)
    expected = shaken.reaction(0, "ux")
    assert_allclose(post.reaction(0, "ux"), expected, atol=0.01 * abs(expected).max())


def test_a_kink_with_mass_on_the_support_warns():
    ramp = [0, 0.5, 1, 2], [0, 0, 1, 1]
    with pytest.warns(fk.AnalysisWarning, match=r"node 0 in ux jumps at time .* about 1e\+03") as said:
        post = moved(heavy_support(), ramp, 0.01)
    assert len(said) == 1
    assert post.reaction(0, "ux")[50] == pytest.approx(5 * 2 / 0.01)
    assert not moved(oscillator(), ramp, 0.01).acceleration(0, "ux")[52:99].round(8).any()


def stiff():
    return oscillator(fk.materials.Elastic((20 * np.pi) ** 2))


@pytest.mark.parametrize(
    "damping", [fk.ModalDamping(0.05), fk.Rayleigh(mass=2 * np.pi), fk.Caughey([0.1], 0.05)], ids=repr
)
def test_the_warning_of_drag_gives_its_size(damping):
    times = np.linspace(0, 2, 1001)
    with pytest.warns(fk.AnalysisWarning, match="absolute velocity, .* node 0 in ux") as said:
        post = moved(stiff(), (times, (1 - np.cos(np.pi * times)) ** 2), 0.002, damping=damping)
    shaken = fk.transient(fk.State(stiff()), fk.Loading().ground_acceleration(GROUND, "ux"), dt=0.002, damping=damping)
    change = abs(post.basic_forces("spring")).max() / abs(shaken.basic_forces("spring")).max() - 1
    (warning,) = said
    assert float(re.search(r"by (\S+) %", str(warning.message))[1]) == pytest.approx(100 * change, abs=1)


@pytest.mark.parametrize("damping", [fk.Rayleigh(initial=0.1 / (20 * np.pi)), fk.Rayleigh(mass=0.01)], ids=repr)
def test_damping_that_does_not_drag_is_silent(damping):
    post = moved(stiff(), lambda t: (1 - np.cos(np.pi * t)) ** 2, 0.002, duration=2, damping=damping)
    shaken = fk.transient(fk.State(stiff()), fk.Loading().ground_acceleration(GROUND, "ux"), dt=0.002, damping=damping)
    assert abs(post.basic_forces("spring")).max() == pytest.approx(abs(shaken.basic_forces("spring")).max(), rel=0.01)


def test_a_slow_push_with_mass_damping_is_silent():
    model = cantilever(n=2, mass=0.01)
    push = fk.Loading().displacement(2, uy=1, history=([0, 10, 30], [0, 1, -1]))
    fk.transient(fk.State(model), push, dt=0.05, damping=fk.Rayleigh(mass=1))


def test_a_stepper_warns_of_drag_when_the_support_starts_to_move():
    loading = fk.Loading().displacement(0, ux=1, history=(TIMES + 0.1, SMOOTH[1]))
    stepper = fk.Stepper.transient(fk.State(stiff()), loading, dt=0.02, damping=fk.ModalDamping(0.05))
    stepper.step(4)
    with pytest.warns(fk.AnalysisWarning, match="absolute velocity"):
        stepper.step(4)
    stepper.step(4)


@pytest.mark.parametrize("dt", [0.02, 0.001])
def test_the_reaction_of_a_script_converges(dt):
    ops = script_oscillator("Elastic", 100)
    ops.mass(2, 3.0)
    ops.timeSeries("Path", 9, "-dt", 0.02, "-values", *SMOOTH[1])
    ops.pattern("Plain", 9, 9)
    ops.sp(2, 1, 1.0)
    ops.analysis("Transient")
    assert ops.analyze(round(1 / dt), dt) == 0
    assert ops.nodeAccel(2, 1) == pytest.approx(-4 * np.pi**2, rel=2e-3)
