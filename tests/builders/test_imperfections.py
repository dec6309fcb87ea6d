"""Imperfect models: a buckling mode as the initial shape, and an out-of-plumb frame."""

import frames
import numpy as np
import pytest
import space
from frames import E, I, pinned_column, solved

import fekernel as fk

EULER = np.pi**2 * E * I / 100


def test_a_mode_as_the_imperfection():
    loading = fk.Loading().nodal("head", fy=-EULER / 2)
    model = fk.imperfect(fk.buckling(fk.State(pinned_column()[0]), loading, 2), 1e-4, mode=1)
    assert solved(model, loading).displacement("c:8", "ux") == pytest.approx(1e-4 / 7, rel=5e-3)


def test_a_lean_is_a_notional_load():
    model = fk.leaning(frames.cantilever(angle=np.pi / 2), x=1 / 500)
    assert solved(model, fk.Loading().nodal(1, fy=-500)).reaction(0, "rz") == pytest.approx(4)
    tower = fk.leaning(space.cantilever(space.ELASTIC_BEAMS["elastic"], turn=np.eye(3)[[1, 2, 0]]), y=0.1)
    assert tower.nodes["j"] == pytest.approx((0, 0.4, 4))
    assert tower.members["m:0"].axes[1] == pytest.approx((1, 0, 0))
