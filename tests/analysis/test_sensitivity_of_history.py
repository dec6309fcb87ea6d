"""`fk.sensitivity` of members with a history is right, or is refused."""

import numpy as np
import pytest
from frames import cantilever, oscillator, solved

import fekernel as fk
from fekernel import design

H = 1e-6
M, E = fk.materials, fk.elements


@pytest.mark.parametrize(
    ("load", "other", "expected"),
    [
        (2, M.Bilinear(1000 + H, 5, 0.1), -2e-6),
        (2, M.Bilinear(1000, 5 + H, 0.1), 0),
        (8, M.Bilinear(1000, 5 + H, 0.1), -0.009),
        (8, M.Bilinear(1000, 5, 0.1 + H), -0.3),
    ],
)
def test_a_bilinear_spring(load, other, expected):
    """Past yield the displacement is fy / E + (P - fy) / (b E)."""
    state = solved(oscillator(M.Bilinear(1000, 5, 0.1)), fk.Loading().nodal(1, fx=load))
    assert fk.sensitivity(state, oscillator(other)).shape(1, "ux")[0] / H == pytest.approx(
        expected, rel=1e-4, abs=1e-12
    )


def fibres(law):
    return lambda fy: fk.sections.rectangle(law(200, fy, 0.05), d=1, b=6)


BEAMS = {
    "force": lambda fy: E.ForceBeam(fibres(M.Bilinear)(fy)),
    "displacement": lambda fy: E.DisplacementBeam(fibres(M.Bilinear)(fy)),
    "two-component": lambda fy: E.TwoComponentBeam(200, 6, 0.5, Mp=fy, gamma=0.05),
    "one-component": lambda fy: E.OneComponentBeam(200, 6, 0.5, Mp=fy, eta=0.05),
    "springs": lambda fy: E.SpringBeam(200, 6, 0.5, springs=M.Bilinear(500, fy, 0.05)),
}


@pytest.mark.parametrize("beam", BEAMS.values(), ids=BEAMS)
def test_a_beam_that_has_yielded_against_two_analyses(beam):
    def tip(fy):
        return solved(cantilever(beam(fy)), fk.Loading().nodal(1, fy=0.6))

    expected = (tip(1.0001).displacement(1, "uy") - tip(0.9999).displacement(1, "uy")) / 2e-4
    assert expected < 0
    assert fk.sensitivity(tip(1), cantilever(beam(1 + H))).shape(1, "uy")[0] / H == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("beam", BEAMS.values(), ids=BEAMS)
def test_a_beam_that_has_unloaded_is_refused(beam):
    state = solved(cantilever(beam(1)), fk.Loading().nodal(1, fy=0.6))
    fk.static(state, fk.Loading().nodal(1, fy=-0.2))
    with pytest.raises(fk.ModelError, match="member 1 depend on the path of loading"):
        fk.sensitivity(state, cantilever(beam(1 + H)))


def test_unloading_before_yield_is_no_reason_to_refuse():
    state = solved(oscillator(M.Bilinear(1000, 5, 0.1)), fk.Loading().nodal(1, fx=4))
    fk.static(state, fk.Loading().nodal(1, fx=-6))
    found = fk.sensitivity(state, oscillator(M.Bilinear(1000 * (1 + H), 5, 0.1)))
    assert found.shape(1, "ux")[0] / H == pytest.approx(2e-3, rel=1e-5)


def bar_problem():
    """The bar yields, and stretches by 4 (fy / E + (P / A - fy) / (b E)), which is 0.14 for A = 1."""

    def build(sizes):
        model = cantilever(E.Truss(M.Bilinear(1000, 5, 0.1), sizes["area"]))
        model.fix(1, "uy")
        return model

    limit = design.Displacement(1, "ux", 0.14)
    return design.Problem(build, {"area": design.Group(0.7)}, fk.Loading().nodal(1, fx=8), [limit])


def test_sizing_a_bar_that_yields():
    assert design.size(bar_problem()).sizes["area"] == pytest.approx(1, rel=1e-3)


def test_sizing_goes_on_where_sensitivity_refuses(monkeypatch):
    monkeypatch.setattr("fekernel.analysis._sensitivity.SAME_FORCES", -np.inf)
    assert design.size(bar_problem()).sizes["area"] == pytest.approx(1, rel=1e-3)
