"""Local axes and large rotations in 3D."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation
from space import (
    ELASTIC_BEAMS,
    IZ,
    ROTATIONS,
    TRANSLATIONS,
    TURN,
    E,
    cantilever,
    line,
    named,
    vector,
)  # fmt: skip

import fekernel as fk

L = 4.0
each_beam = pytest.mark.parametrize("beam", ELASTIC_BEAMS.values(), ids=ELASTIC_BEAMS)


def tip(state):
    return np.r_[vector(state.displacement, "j") @ TURN, vector(state.displacement, "j", ROTATIONS) @ TURN]


def test_default_axes_and_roll():
    model = fk.Model(3)
    for node, point in enumerate([(0, 0, 0), (0, 5, 0), (0, 0.01, 5)]):
        model.add_node(node, *point)
    model.add_element("girder", ELASTIC_BEAMS["elastic"], 0, 1)
    model.add_element("column", ELASTIC_BEAMS["elastic"], 0, 2)
    model.add_element("rolled", ELASTIC_BEAMS["elastic"], 0, 1, roll=np.pi / 2)
    assert_allclose(
        [member.axes[1] for member in model.members.values()], [(0, 0, 1), (1, 0, 0), (1, 0, 0)], atol=1e-15
    )


@pytest.mark.filterwarnings("ignore:the run ended in an unstable")
@each_beam
def test_a_cantilever_rolls_up_through_three_turns(beam):
    """Its chords keep their length, so its nodes lie on a polygon."""
    n, angle = 12, 6.2 * np.pi
    state = fk.State(cantilever(beam, n=n, turn=TURN, geometry="corotational"))
    loading = fk.Loading().nodal("j", **named("m", angle * E * IZ / L * TURN[:, 2]))
    fk.static(state, loading, fk.SolStrat(fk.LoadControl(0.02)))
    radius = L / (2 * n * np.sin(angle / (2 * n)))
    assert_allclose(tip(state), [radius * np.sin(angle) - L, radius * (1 - np.cos(angle)), 0, 0, 0, angle], atol=1e-7)


def test_a_round_rod_under_a_skew_moment_winds_into_a_helix():
    """With EI = GJ its sections turn about the moment, at the rate M / EI."""
    moment, errors = np.array([2.0, 1.0, 3.0]) * E * IZ / L, []
    rod = fk.elements.ElasticBeam(E, 1e4, IZ, Iy=IZ, G=E, J=IZ)
    along = np.linspace(0, 1, 20001)
    turns = Rotation.from_rotvec(np.outer((along[1:] + along[:-1]) / 2, moment * L / (E * IZ)))
    for n in (10, 20):
        state = fk.State(cantilever(rod, n=n, geometry="corotational"))
        with pytest.warns(fk.AnalysisWarning, match="unstable"):
            post = fk.static(state, fk.Loading().nodal("j", **named("m", moment)), fk.SolStrat(fk.LoadControl(0.05)))
        errors.append(
            np.linalg.norm(
                vector(state.displacement, "j") + np.array([L, 0, 0]) - L * turns.apply([1, 0, 0]).mean(axis=0)
            )
        )
    assert errors[0] / errors[1] == pytest.approx(4, rel=0.05)  # it converges as the square of the mesh
    assert errors[1] < 1e-3 * L
    assert_allclose(post.rotation("j")[-1], Rotation.from_rotvec(moment * L / (E * IZ)).as_matrix(), atol=3e-3)
    assert_allclose(vector(state.reaction, "i", ROTATIONS), -moment, rtol=1e-8)


def test_rotations_compose_and_do_not_add():
    model, _ = line(ELASTIC_BEAMS["elastic"], geometry="corotational")
    model.fix("i", *TRANSLATIONS)
    state = fk.State(model)
    for turn in np.pi / 2 * np.eye(3)[[2, 0, 1]]:
        fk.static(state, fk.Loading().displacement("i", **named("r", turn)).nodal("j", fx=1e-9))
    assert_allclose(vector(state.displacement, "j"), [0, 0, 0], atol=1e-8)  # x went to y, to z, and back to x
    assert_allclose(state.rotation("j"), Rotation.from_euler("zxy", [90] * 3, degrees=True).as_matrix(), atol=1e-8)


def test_the_path_does_not_depend_on_the_steps_and_newton_is_quadratic():
    ends = []
    for step in (0.5, 0.05):
        state = fk.State(
            cantilever(ELASTIC_BEAMS["force"], n=4, geometry="corotational", offsets=[(0, 0.1, 0), (0, 0.5, 0.3)])
        )
        strategy = fk.SolStrat(fk.LoadControl(step), tangent="exact", tolerance=1e-12)
        post = fk.static(state, fk.Loading().nodal("j", fy=60, fz=40).uniform("m", wz=9, axes="global"), strategy)
        ends.append(np.r_[vector(state.displacement, "j"), state.rotation("j").ravel()])
    assert_allclose(*ends, atol=1e-9)
    assert post.iterations.max() <= 5


def test_the_exact_tangent_of_a_large_step():
    state = fk.State(cantilever(ELASTIC_BEAMS["elastic"], geometry="corotational"))
    motion, dofs = np.array([-0.2, 0.5, 0.7, 0.4, -0.5, 0.3]), TRANSLATIONS + ROTATIONS

    def moved(u):
        twin = state.copy()
        fk.static(
            twin,
            fk.Loading("move").displacement("j", **dict(zip(dofs, u, strict=True))),
            fk.SolStrat(fk.LoadControl(1)),
        )
        return twin

    expected = [
        vector(moved(motion + h).reaction, "j", dofs) - vector(moved(motion - h).reaction, "j", dofs)
        for h in 1e-6 * np.eye(6)
    ]
    deformed = moved(motion)
    deformed.remove("move")
    assert_allclose(deformed.stiffness(exact=True).toarray(), np.transpose(expected) / 2e-6, atol=1e-5)
