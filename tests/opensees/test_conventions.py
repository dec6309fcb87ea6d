"""Conventions of OpenSees that are followed, some with a warning."""

import math

import pytest
from opensees.specimens import cantilever, oscillator, shaken

import fekernel as fk


def test_conventions_that_mislead_are_followed_with_a_warning():
    ops = oscillator("Elastic", 4 * math.pi**2)
    with pytest.warns(fk.AnalysisWarning, match="doRayleigh"):
        ops.rayleigh(0, 0, 0.01, 0)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(2, 1)
    ops.analysis("Transient")
    with pytest.warns(fk.AnalysisWarning, match="first acceleration"):
        ops.analyze(1, 0.01)
    assert ops.nodeDisp(2, 1) == pytest.approx(1 / (4 * math.pi**2 + 4e4))
    ops = cantilever(geometry="Corotational")
    ops.node(3, 8, 0)
    ops.rigidLink("beam", 2, 3)
    with pytest.warns(fk.AnalysisWarning, match="small rotations"):
        ops.analyze(1)


def test_load_const_does_not_replay_an_earthquake():
    ops = shaken("Path", "-time", 0, 0.1, 0.2, "-values", 0, 5, 0)
    ops.analyze(300, 0.01)
    ops.loadConst("-time", 0)
    ops.analyze(20, 0.01)
    assert ops.nodeDisp(2, 1) == pytest.approx(0, abs=1e-12)
    ops.analysis("Static")
    assert ops.analyze(1) == 0


def test_load_const_holds_a_ground_motion_that_has_not_ended():
    ops = shaken("Linear", "-factor", 3)
    with pytest.warns(fk.AnalysisWarning, match="pattern 1 at 3"):
        ops.loadConst("-time", 0)
    ops.analyze(300, 0.01)
    assert ops.nodeDisp(2, 1) == pytest.approx(-3 / 100)
    ops.analysis("Static")
    with pytest.warns(fk.AnalysisWarning, match="leaves out the ground motion"):
        ops.analyze(1)


@pytest.mark.parametrize(("given", "meant"), [((0.05, 0.02), (0.05, 0.02, 0)), ((0.05, 0, 0.1, 0.3), (0.05, 0, 0.1))])
def test_modal_damping_takes_fewer_or_more_ratios_than_modes(given, meant):
    """OpenSeesPy gives the same history for each pair."""
    tips = []
    for ratios in given, meant:
        ops = cantilever()
        ops.mass(2, 1, 1, 1)
        ops.load(2, 10, 10, 10)
        ops.eigen(3)
        ops.modalDamping(*ratios)
        ops.analysis("Transient")
        ops.analyze(20, 0.001)
        tips.append(ops.nodeDisp(2))
    assert tips[0] == tips[1]


def test_as_in_opensees_the_force_of_a_tie_is_the_reaction_of_the_node_that_the_member_is_on():
    ops = cantilever()
    ops.node(3, 6, 0)
    ops.fix(3, 1, 1, 1)
    ops.equalDOF(3, 2, 1, 2)
    ops.eleLoad("-ele", 1, "-type", "-beamUniform", -8)
    ops.analyze(1)
    assert (ops.nodeReaction(2.0, 2), ops.nodeReaction(3, 2)) == pytest.approx((3 * 8 * 6 / 8, 0))
    assert ops.native()[1].reaction(3, "uy") == pytest.approx(3 * 8 * 6 / 8)
