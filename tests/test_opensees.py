"""What fekernel.opensees does unlike OpenSeesPy. What it does alike is in tests/peer."""

import math
import subprocess
import sys

import numpy as np
import pytest
from numpy.testing import assert_allclose

import fekernel as fk
from fekernel import opensees
from fekernel.opensees import OpenSees, OpenSeesError


def cantilever(*element, ndm=2, geometry="Linear"):
    """Of length 6 along x, with EI = 2e4, and with an open pattern."""
    ops, space = OpenSees(), ndm == 3
    ops.model("basic", "-ndm", ndm)
    ops.node(1, *[0] * ndm)
    ops.node(2, 6, *[0] * (ndm - 1))
    ops.fix(1, *[1] * (3 * ndm - 3))
    ops.geomTransf(geometry, 1, *[0, 0, 1] * space)
    ops.section("Elastic", 1, 1e4, 100, 2, *[2, 4e3, 1] * space)
    ops.beamIntegration("Lobatto", 1, 1, 5)
    kind, *options = element or ["elasticBeamColumn"]
    ops.element(kind, 1, 1, 2, 1, 1, *options)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.analysis("Static")
    return ops


def oscillator(*material):
    ops = OpenSees()
    ops.model("basic", "-ndm", 1)
    ops.node(1, 0)
    ops.node(2, 0, "-mass", 1)
    ops.fix(1, 1)
    ops.uniaxialMaterial(material[0], 1, *material[1:])
    ops.element("zeroLength", 1, 1, 2, "-mat", 1, "-dir", 1)
    ops.analysis("Static")
    return ops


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


def shaken(*series):
    """With a stiffness of 100, and near critical damping."""
    ops = oscillator("Elastic", 100)
    ops.rayleigh(20, 0, 0, 0)
    ops.timeSeries(series[0], 1, *series[1:])
    ops.pattern("UniformExcitation", 1, 1, "-accel", 1)
    ops.analysis("Transient")
    ops.analyze(100, 0.01)
    return ops


def test_a_record_may_mix_every_kind_of_number():
    plain = shaken("Path", "-dt", 0.1, "-values", 0.0, 1.0, 2.5, 3.0, -4.0, 0.5, 1.0, 2.0, "-factor", 2.0)
    mixed = shaken("Path", "-dt", 0.1, "-values", 0, 1.0, "2.5", np.float32(3), [-4.0, 0.5], True, 2.0, "-factor", 2)
    assert mixed.nodeDisp(2, 1) == plain.nodeDisp(2, 1) != 0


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


def test_a_failed_step_returns_a_code_and_leaves_whole_files(tmp_path, capsys):
    ops = oscillator("ElasticPP", 100, 0.025)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(2, 1)
    ops.recorder("Node", "-file", tmp_path / "u", "-time", "-node", 2, "-dof", 1, "disp")
    assert ops.analyze(5) < 0
    assert "node 2 in ux" in capsys.readouterr().err
    assert_allclose(np.loadtxt(tmp_path / "u"), [[1, 0.01], [2, 0.02]])
    ops.integrator("DisplacementControl", 2, 1, 0.01)
    assert ops.analyze(5) == 0
    assert ops.getLoadFactor(1) == pytest.approx(2.5)
    assert ops.testIter() >= 1


def test_supports_are_added_and_removed_between_analyses():
    ops = cantilever()
    ops.load(2, 0, 10, 0)
    ops.analyze(1)
    ops.fix(2, 0, 1, 0)
    ops.analyze(1)
    assert (ops.nodeDisp(2, 2), ops.nodeReaction(2, 2)) == pytest.approx((0.036, -10))
    ops.remove("sp", 2, 2)
    ops.analyze(1)
    assert ops.nodeDisp(2, 2) == pytest.approx(0.108)


@pytest.mark.parametrize(
    ("command", "message"),
    [
        (("region", 1), "'region' is not supported; these are: algorithm"),
        (("uniaxialMaterial", "Steel4", 1), "'Steel4' is not supported; these are: Elastic"),
        (("uniaxialMaterial", "Steel01", 1, 50, math.nan, 0), "Steel01.*E0"),
        (("uniaxialMaterial", "Steel02", 1, 50, 2e4, 0, 18, 0.9, 0.1, 0, 1, 0, 1, 5), "sigInit"),
        (("element", "elasticBeamColumn", 2, 1, 2, 1, 1, "-damp", 1), "'-damp'.*-mass"),
        (("element", "elasticBeamColumn", 1, 1, 2, 1, 1), "already a.* element 1"),
        (("element", "forceBeamColumn", 2, 1, 3, 1, 1), "no node 3"),
        (("node", 3, 1), "2 coordinates"),
        (("load", 2, 1), "each of its 3"),
        (("eleResponse", 1, "forse"), "'forse'.*localForce"),
        (("timeSeries", "Path", 2, "-dt", 1, "-filePath", "missing.txt"), "missing.txt"),
        (("timeSeries", "Path", 2, "-dt", 1, "-values", 0.0, math.inf, 0.0), "-values must be finite"),
        (("timeSeries", "Path", 2, "-dt", -1, "-values", 0.0, 1.0), "a positive -dt"),
        (("timeSeries", "Path", 2, "-time", 0, 2, 1, "-values", 0, 1, 0), "a rising -time"),
        (("timeSeries", "Path", 2, "-values"), "two or more values"),
        (("recorder", "Node", "-file", "u", "-node", 2, "-dof", 4, "disp"), "dofs 1 to 3"),
        (("eigen", 1), "has 0"),
        (("nodeDisp", 7), "no node 7"),
    ],
)
def test_what_is_wrong_or_unsupported_is_named(command, message):
    ops = cantilever()
    ops.load(2, 0, 10, 0)
    with pytest.raises(OpenSeesError, match=message):
        getattr(ops, command[0])(*command[1:])
    assert (ops.analyze(1), ops.nodeDisp(2, 2)) == pytest.approx((0, 0.036))


def test_a_script_goes_on_natively():
    model, state = cantilever().native()
    with pytest.warns(fk.AnalysisWarning, match="too high"):
        factor = fk.buckling(state, fk.Loading().nodal(2, fx=-1)).factors[0]
    assert factor == pytest.approx(3 * 2e4 / 6**2)  # with the chord alone, P / L = 3 EI / L^3
    assert list(model.nodes) == [1, 2]


def test_objects_are_independent_of_each_other_and_of_the_module():
    first, second = cantilever(), cantilever()
    first.load(2, 0, 10, 0)
    second.load(2, 0, -20, 0)
    for ops in (first, second, first):
        ops.analyze(1)
        opensees.wipe()
    assert (first.nodeDisp(2, 2), second.nodeDisp(2, 2)) == pytest.approx((0.072, -0.072))


def test_a_script_runs_unedited(tmp_path):
    (tmp_path / "helper.py").write_text("import openseespy.opensees as ops\n")
    (tmp_path / "script.py").write_text(
        "import sys, helper\nfrom openseespy.opensees import *\n"
        "if __name__ == '__main__':\n"
        "    model('basic', '-ndm', 1); node(7, 0.0); print(helper.ops.getNodeTags(), sys.argv[1:])\n"
    )
    run = [sys.executable, "-m", "fekernel.opensees", tmp_path / "script.py", "word"]
    assert subprocess.run(run, capture_output=True, text=True).stdout == "[7] ['word']\n"
