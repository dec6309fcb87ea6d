"""Failed steps, and edits between analyses."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from opensees.specimens import cantilever, oscillator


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


def test_after_a_failed_step_a_recorder_adds_the_series_at_the_time_of_each_row(tmp_path):
    ops = oscillator("ElasticPP", 100, 0.025)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(2, 1)
    ops.recorder("Node", "-file", tmp_path / "u", "-time", "-timeSeries", 1, "-node", 2, "-dof", 1, "disp")
    assert ops.analyze(5) < 0
    assert_allclose(np.loadtxt(tmp_path / "u"), [[1, 1.01], [2, 2.02]])
