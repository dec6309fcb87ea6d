"""What fekernel.opensees does unlike OpenSeesPy."""

import numpy as np
import pytest
from opensees.specimens import cantilever, oscillator


@pytest.mark.parametrize("kind", ["elasticBeamColumn", "forceBeamColumn", "dispBeamColumn"])
@pytest.mark.parametrize("ndm", [2, 3])
def test_varying_member_loads_are_not_dropped(kind, ndm):
    ops = cantilever(kind, ndm=ndm)
    ops.eleLoad("-ele", 1, "-type", "-beamUniform", *[0] * ndm, 0, 1, -10, *[0] * (ndm - 1))
    assert ops.analyze(1) == 0
    assert (ops.nodeReaction(1, 2), ops.nodeReaction(1)[-1]) == pytest.approx((30, 120))
    assert ops.nodeDisp(2, 2) == pytest.approx(-11 * 10 * 6**4 / (120 * 2e4))


def test_a_point_load_is_integrated_exactly():
    ops = cantilever("forceBeamColumn")
    ops.eleLoad("-ele", 1, "-type", "-beamPoint", 40, 0.5)
    ops.analyze(1)
    assert ops.nodeDisp(2, 3) == pytest.approx(40 * 3**2 / (2 * 2e4))


def test_a_released_beam_takes_a_point_load():
    ops = cantilever("elasticBeamColumn", "-release", 2)
    ops.fix(2, 1, 1, 1)
    ops.eleLoad("-ele", 1, "-type", "-beamPoint", -16, 0.5)
    ops.analyze(1)
    assert ops.nodeReaction(2) == pytest.approx([0, 5, 0])


def test_the_mass_of_a_member_is_shaken_once():
    tips = []
    for ops in cantilever("elasticBeamColumn", "-mass", 1), cantilever():
        if tips:
            ops.mass(2, 3, 3, 0)
        ops.pattern("UniformExcitation", 2, 2, "-accel", 1)
        ops.analysis("Transient")
        ops.analyze(50, 0.01)
        tips.append(ops.nodeDisp(2, 2))
    assert tips[0] == pytest.approx(tips[1]) != 0


def test_constraints_pass_on_imposed_displacements():
    ops = cantilever()
    ops.node(3, 8, 0)
    ops.rigidLink("beam", 2, 3)
    ops.sp(2, 2, 0.4)
    ops.analyze(1)
    assert ops.nodeDisp(3, 2) == pytest.approx(0.4 + 2 * 1.5 * 0.4 / 6)


def test_modal_damping_through_a_link_is_rayleighs_at_the_same_two_modes():
    tips = []
    for is_modal in (True, False):
        ops = cantilever()
        ops.node(3, 8, 1, "-mass", 1, 1, 0)
        ops.rigidLink("beam", 2, 3)
        omega = np.sqrt(ops.eigen(2))
        if is_modal:
            ops.modalDamping(0.05)
        else:
            ops.rayleigh(0.1 * omega.prod() / omega.sum(), 0, 0.1 / omega.sum(), 0)
        ops.pattern("UniformExcitation", 2, 2, "-accel", 1)
        ops.analysis("Transient")
        ops.analyze(50, 0.01)
        tips.append(ops.nodeDisp(3, 2))
    assert tips[0] == pytest.approx(tips[1], rel=1e-6)


def test_trials_leave_no_trace():
    ops = oscillator("Hardening", 100, 1, 10, 20)
    ops.timeSeries("Path", 1, "-dt", 1, "-values", 0, 1.2, 0, 0.1, 0, 0)
    ops.pattern("Plain", 1, 1)
    ops.load(2, 1)
    ops.algorithm("NewtonLineSearch", True, False)
    ops.analyze(3)
    assert ops.nodeDisp(2, 1) == pytest.approx(0.2 / 30 + 0.1 / 100)
