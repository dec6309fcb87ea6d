"""A 3D member with two pins is held against twisting about its own axis, and carries no bending at its ends."""

import numpy as np
import pytest
from frames import solved
from numpy.testing import assert_allclose

import fekernel as fk

BEAM = fk.elements.ElasticBeam(2e8, 0.01, 1e-4, Iy=5e-5, G=8e7, J=5e-5)
ECCENTRIC = fk.Loading().uniform("beam", wy=-10, offset=(0, 0.2))
TORQUE = 10 * 0.2 * 6
AXES = [(1, 0, 0), (0.6, 0.8, 0), (2 / 3, -1 / 3, 2 / 3)]


def pinned(axis, **options):
    model = fk.Model(ndm=3)
    model.add_node("A", 0, 0, 0)
    model.add_node("B", *(6 * np.array(axis)))
    model.fix("A")
    model.fix("B")
    model.add_member("beam", BEAM, "A", "B", 2, release="both", **options)
    return model


def moment_at(results, node):
    return np.array([results.reaction(node, dof) for dof in ("rx", "ry", "rz")])


@pytest.mark.parametrize("axis", AXES)
@pytest.mark.parametrize("geometry", ["linear", "pdelta"])
def test_the_torque_goes_to_end_i_about_the_axis(axis, geometry):
    state = solved(pinned(axis, geometry=geometry), ECCENTRIC)
    assert_allclose(state.along("beam:0", 2).Mz, [0, 10 * 6**2 / 8], atol=1e-7)
    assert_allclose(moment_at(state, "A"), -TORQUE * np.array(axis), atol=1e-7)
    twist = np.dot(axis, [state.displacement("beam:2", dof) for dof in ("rx", "ry", "rz")])
    assert twist == pytest.approx(TORQUE * 6 / (2 * 8e7 * 5e-5), rel=2e-6)


def test_the_axis_follows_a_large_rotation():
    """Both supports swing through 60 degrees about z."""
    angles = np.linspace(0, np.pi / 3, 11)
    factors = np.linspace(0, 1, 11)
    swing = fk.Loading().displacement("A", rz=angles[-1])
    swing.displacement("B", ux=6, history=(factors, np.cos(angles) - 1))
    swing.displacement("B", uy=6, history=(factors, np.sin(angles)))
    state = solved(pinned(AXES[0], geometry="corotational"), swing, fk.SolStrat(fk.LoadControl(step=0.1)))
    fk.static(state, fk.Loading().uniform("beam", torque=0.1))
    assert_allclose(moment_at(state, "A"), -0.6 * np.array([0.5, 0.75**0.5, 0]), atol=1e-6)


@pytest.mark.parametrize("integrator", [fk.Newmark(), fk.CentralDifference()], ids=repr)
@pytest.mark.parametrize("geometry", ["linear", "corotational"])
def test_it_moves_as_a_member_along_x_does(geometry, integrator):
    def forces(axis):
        state = fk.State(pinned(axis, geometry=geometry, mass=1))
        return fk.transient(state, ECCENTRIC, dt=1e-3, duration=0.05, integrator=integrator).basic_forces("beam:0")

    assert_allclose(forces(AXES[2]), forces(AXES[0]), atol=1e-4)


def test_the_sensitivity_to_a_coordinate():
    def midspan(results, read):
        return np.array([getattr(results, read)("beam:1", dof) for dof in ("ux", "uy", "uz")]).ravel()

    def moved(change):
        return pinned(np.add(AXES[2], [change, 0, 0]))

    loading = fk.Loading().nodal("beam:1", fx=20, fy=30, fz=-50)
    expected = midspan(solved(moved(1e-4), loading), "displacement") - midspan(
        solved(moved(-1e-4), loading), "displacement"
    )
    found = midspan(fk.sensitivity(solved(moved(0), loading), moved(1e-6)), "shape")
    assert_allclose(found / 1e-6, expected / 2e-4, atol=1e-4 * abs(expected / 2e-4).max())


def test_a_support_that_holds_only_one_rotation_is_no_mechanism():
    model = pinned(AXES[1])
    model.free("A", "rx", "rz")
    assert solved(model, fk.Loading().uniform("beam", wy=-10)).along("beam:0").Mz[-1] == pytest.approx(45)


def test_files_with_a_tie_about_a_global_axis_load(tmp_path, monkeypatch):
    """Release 0.1.0 kept the tie, which is about y here."""
    checkpoint = fk.Checkpoint(tmp_path / "checkpoint")
    with monkeypatch.context() as patch:
        patch.setattr("fekernel._system._layout.replace_twist_ties", lambda layout: {})
        state = fk.State(pinned(AXES[1]))
        fk.static(state, ECCENTRIC, checkpoint=checkpoint).save(tmp_path / "post")
        state.save(tmp_path / "state")
    fk.static(fk.State(pinned(AXES[1])), ECCENTRIC, checkpoint=checkpoint)
    loaded = fk.State.load(tmp_path / "state", pinned(AXES[1]))
    assert_allclose(moment_at(loaded, "A"), [0, -TORQUE / 0.8, 0], atol=1e-7)
    assert_allclose(moment_at(fk.Post.load(tmp_path / "post"), "A")[:, -1], [0, -TORQUE / 0.8, 0], atol=1e-7)
    fk.static(loaded)
    assert_allclose(moment_at(loaded, "A"), -TORQUE * np.array(AXES[1]), atol=1e-7)
