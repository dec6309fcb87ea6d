import math

import pytest

import fekernel as fk
from fekernel.opensees import OpenSees

PULSE = 0.004


def velocity_after_half_a_sine(dt):
    """Of a unit mass on a spring so soft that it is free."""
    ops = OpenSees()
    ops.model("basic", "-ndm", 1, "-ndf", 1)
    ops.node(1, 0.0)
    ops.node(2, 0.0, "-mass", 1.0)
    ops.fix(1, 1)
    ops.uniaxialMaterial("Elastic", 1, 1e-6)
    ops.element("zeroLength", 1, 1, 2, "-mat", 1, "-dir", 1)
    ops.timeSeries("Trig", 1, 0.011, 0.011 + PULSE, 2 * PULSE)
    ops.pattern("Plain", 1, 1)
    ops.load(2, 1.0)
    ops.analysis("Transient")
    for _ in range(round(0.03 / dt)):
        ops.analyze(1, dt)
    return ops.nodeVel(2, 1)


def test_steps_that_miss_a_sine_pulse_are_warned_of_once():
    with pytest.warns(fk.AnalysisWarning, match="miss the shape of the series of pattern 1") as said:
        velocity_after_half_a_sine(0.01)
    assert len(said) == 1


def test_short_steps_give_its_impulse_silently():
    assert velocity_after_half_a_sine(2e-4) == pytest.approx(2 * PULSE / math.pi, rel=0.003)
