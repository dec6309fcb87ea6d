"""P-Delta on eccentric offsets: a rigid post on the tip of a cantilever, which buckles at P = EI / (L h)."""

from dataclasses import replace

import numpy as np
import pytest
from frames import solved
from numpy.testing import assert_allclose

import fekernel as fk

EI, L, H = 2e4, 4.0, 2.0
CRITICAL = EI / (L * H)
BEAM = fk.elements.ElasticBeam(2e8, 0.01, 1e-4, Iy=1e-2, G=8e7, J=1e-2)


def post_on_beam(ndm, geometry="pdelta", height=H, as_link=False, beam=BEAM):
    """The beam lies along x, and y is up. Node "top" is this far above its tip."""
    model = fk.Model(ndm)
    model.add_node("A", *(0, 0, 0)[:ndm])
    model.add_node("top", *(L, height, 0)[:ndm])
    model.fix("A")
    options = {"geometry": geometry, "y_axis": (0, 1, 0) if ndm == 3 else None}
    if as_link:
        model.add_node("tip", *(L, 0, 0)[:ndm])
        model.add_element("beam", beam, "A", "tip", **options)
        model.rigid_link("top", "tip")
    else:
        model.add_element("beam", beam, "A", "top", offsets=np.array([(0, 0, 0), (0, -height, 0)])[:, :ndm], **options)
    model.add_mass("top", rz=3)
    return model


@pytest.mark.parametrize("ndm", [2, 3])
@pytest.mark.parametrize(("height", "magnifier"), [(H, 2), (-H, 2 / 3)])
def test_the_rotation_is_magnified(ndm, height, magnifier):
    state = solved(post_on_beam(ndm, height=height), fk.Loading().nodal("top", fy=-CRITICAL / 2))
    assert state.displacement("top", "rz") == pytest.approx(-magnifier * CRITICAL / 2 * L**2 / (2 * EI))
    assert fk.modes(state).omega[0] ** 2 == pytest.approx(EI / L / 3 / magnifier)


@pytest.mark.parametrize("ndm", [2, 3])
@pytest.mark.parametrize("geometry", ["linear", "pdelta", "corotational"])
def test_the_buckling_load(ndm, geometry):
    """The closed form is for a beam that does not stretch."""
    found = fk.buckling(
        fk.State(post_on_beam(ndm, geometry, beam=replace(BEAM, A=100))), fk.Loading().nodal("top", fy=-1)
    )
    assert found.factors[0] == pytest.approx(CRITICAL)


@pytest.mark.parametrize("ndm", [2, 3])
def test_a_member_load_does_not_act_through_the_post(ndm):
    """The post carries nothing, so the end shear and the load's own part of the end force cancel."""
    state = solved(post_on_beam(ndm), fk.Loading().uniform("beam", wy=-500))
    assert state.displacement("top", "rz") == pytest.approx(-500 * L**3 / (6 * EI))
    assert fk.modes(state).omega[0] ** 2 == pytest.approx(EI / L / 3)


@pytest.mark.parametrize("ndm", [2, 3])
def test_a_beam_on_two_pinned_posts_buckles_under_its_member_load(ndm):
    """Each post carries w L / 2. In the antisymmetric mode the beam resists with 6 EI / L at each end."""
    model = fk.Model(ndm)
    for node, x in enumerate((0, L)):
        model.add_node(node, *(x, 0, 0)[:ndm])
        model.fix(node, *(dof for dof in model.dofs if dof != "rz"))
    options = {"y_axis": (0, 1, 0)} if ndm == 3 else {}
    model.add_element("beam", BEAM, 0, 1, offsets=[(0, H, 0)[:ndm]] * 2, geometry="pdelta", **options)
    load = fk.Loading().uniform("beam", wy=-1, axes="global")
    with pytest.warns(fk.AnalysisWarning, match="may be too high"):  # the posts put a thrust in the beam
        found = fk.buckling(fk.State(model), load).factors[0]
    # The thrust acts on the chord of the beam, which does not rotate in this mode.
    assert found == pytest.approx(6 * EI / L / (H * L / 2))


def mixed_loads(ndm, fx):
    loading = fk.Loading().nodal("top", fx=fx, fy=-900).uniform("beam", wx=5, wy=-100)
    return loading.nodal("top", fz=200).uniform("beam", wz=40) if ndm == 3 else loading


def motion(state):
    return np.array([state.displacement("top", dof) for dof in state.model.dofs[:6]])


@pytest.mark.parametrize("ndm", [2, 3])
def test_an_offset_is_a_rigid_link(ndm):
    """The mean axial force is zero, since a link would also feel its P-Delta shear, which is of third order."""
    offset, link = (solved(post_on_beam(ndm, as_link=as_link), mixed_loads(ndm, -10)) for as_link in (False, True))
    assert_allclose(motion(offset), motion(link), rtol=1e-6)


@pytest.mark.parametrize("ndm", [2, 3])
def test_with_an_axial_force_they_differ_in_the_third_order(ndm):
    def gap(factor):
        loading = fk.Loading().add(mixed_loads(ndm, -900), factor)
        offset, link = (solved(post_on_beam(ndm, as_link=as_link), loading) for as_link in (False, True))
        return abs(motion(offset) - motion(link)).max()

    assert gap(0.02) / gap(0.01) == pytest.approx(2**3, rel=0.05)


@pytest.mark.parametrize("ndm", [2, 3])
def test_the_tangent_is_exact(ndm):
    """The sensitivity solves with the tangent, so it predicts a new analysis only if that is exact."""
    models = [post_on_beam(ndm, height=H * (1 + change)) for change in (0, 1e-6, -1e-6)]
    state, higher, lower = (solved(model, mixed_loads(ndm, -30), fk.SolStrat(tolerance=1e-12)) for model in models)
    up, down = (fk.sensitivity(state, model) for model in models[1:])
    found = [up.shape("top", dof)[0] - down.shape("top", dof)[0] for dof in state.model.dofs[:6]]
    assert_allclose(found, motion(higher) - motion(lower), rtol=1e-5)
