"""A cracked beam lengthens, so a tie between its ends compresses it."""

import warnings

import pytest
from catalogue import E, M
from element_cases import BEAMS, Law, bilinear, each, elastic, rectangle, sample
from problems import span

import fekernel as fk

CONCRETE = Law(M.KentPark(30, 0.002, 6, 0.006), ("Concrete01", -30, -0.002, -6, -0.006))
BARS = [(bilinear(2e5, 500, 0.01), y, z, 500) for y in (-200, 200) for z in (-100, 100)]
CASES = [case for case in BEAMS if case.variant.of_fibres]
L, MOMENT = 5000, 5e7


def beam(case, n=1, law=CONCRETE):
    """One element is bent by end moments, and two by a force between them, which a rigid link does not carry off."""
    f = span(case, L, n, E=3e4, I=3e9, fibres=rectangle(law, d=500, b=300, layers=4) + BARS)
    if n == 1:
        f.nodal(0, r=-MOMENT)
        f.nodal(1, r=MOMENT)
    else:
        f.nodal(1, y=-4 * MOMENT / L)
    return f


def tie(f, end):
    f.tie(0, end, "x", others=False)


def floor(f, end):
    if not f.case.is_script:
        f.model.rigid_floor(0, end, normal="y")
    elif f.case.ndm == 3:
        f.ops.rigidDiaphragm(2, 0, end)
    else:
        tie(f, end)


def link(f, end):
    f.ops.rigidLink("beam", 0, end) if f.case.is_script else f.model.rigid_link(0, end)


def inextensible_bar(f, end):
    f.model.add_element("slab", E.Truss(M.Elastic(1), 1), 0, end, inextensible=True)


def assert_compressed_with_a_warning(f, run):
    with warnings.catch_warnings(record=True) as caught:  # a script may also be warned of its conventions
        warnings.simplefilter("always", fk.AnalysisWarning)
        run()
    assert f.axial_force(1) < -0.1 * MOMENT / 500
    assert any(each.category is fk.AnalysisWarning and "cannot lengthen" in str(each.message) for each in caught)


@each(CASES)
def test_a_cracked_beam_that_is_free_lengthens_without_force(case):
    f = beam(case)
    f.solve()
    assert f.axial_force(1) == pytest.approx(0, abs=1e-6 * MOMENT / 500)
    assert f.motion(1)[0] > 1e-4 * L


RESTRAINTS = [(tie, 1), (tie, 2), (floor, 1), (floor, 2), (link, 2), (inextensible_bar, 1)]


@pytest.mark.parametrize(
    ("case", "restrain", "n"),
    [
        pytest.param(case, restrain, n, id=f"{case}-{restrain.__name__}-{n}")
        for restrain, n in RESTRAINTS
        for case in sample(CASES, f"{restrain.__name__} {n}")
        if not (case.is_script and restrain is inextensible_bar)
    ],
)
def test_a_cracked_beam_that_is_tied_is_compressed_with_a_warning(case, restrain, n):
    f = beam(case, n)
    restrain(f, n)
    assert_compressed_with_a_warning(f, f.solve)


@each(CASES)
def test_a_transient_run_gives_that_warning_too(case):
    f = beam(case)
    tie(f, 1)
    for node in (0, 1):
        f.mass(node, "r", 1e6)
    assert_compressed_with_a_warning(f, lambda: f.shake(1, "r", 0.005, 3))


@each(CASES)
def test_a_tied_beam_that_does_not_crack_gives_no_warning(case):
    f = beam(case, law=elastic(3e4))
    tie(f, 1)
    f.solve()
    assert f.axial_force(1) > -1e-6 * MOMENT / 500


@each(CASES, lambda case: not case.is_script)
def test_a_cracking_beam_cannot_itself_be_inextensible(case):
    f = beam(case)
    with pytest.raises(fk.ModelError, match=r"member 2.*inextensible"):
        f.model.add_element(2, f.element(), 0, 1, geometry=case.geometry, inextensible=True)
