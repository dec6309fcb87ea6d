"""Small eigenproblems, the start of a transient run, and damping."""

import numpy as np
import pytest
from catalogue import E
from element_cases import BEAMS, LINKS, bilinear, each, elastic, rectangle, sample
from numpy.testing import assert_allclose
from problems import frame, line, one_link

import fekernel as fk

OMEGA = 2 * np.pi


def oscillator(case, mass=1, **options):
    """With k = 4 π², and the dof of node 1 that has the mass. A beam is so long that it hardly turns."""
    if case in LINKS:
        f, dof = one_link(case, elastic(OMEGA**2), **options), "x"
    else:
        f, dof = line(case, 100, E=OMEGA**2 * 100**3 / 3), "y"
    f.mass(1, dof, mass)
    return f, dof


@each(BEAMS + LINKS)
def test_one_mass_has_one_mode_of_unit_modal_mass(case):
    f, dof = oscillator(case, mass=4)
    values, shapes = f.eigen(1, 1, dof)
    assert_allclose([values, abs(shapes)], [[OMEGA**2 / 4], [0.5]], rtol=1e-6)
    with pytest.raises(fk.ModelError, match=r"the model has 1\b"):
        f.eigen(2, 1, dof)


@each(BEAMS + LINKS, lambda case: not case.is_script)
def test_a_sudden_force_accelerates_its_mass_from_the_first_instant(case):
    f, dof = oscillator(case)
    f.nodal(1, **{dof: 1})
    assert f.shake(1, dof, 0.01, 1) == pytest.approx([4.995e-5], abs=5e-9)


@each(BEAMS + LINKS, lambda case: case.is_script)
def test_a_script_is_warned_that_a_sudden_force_starts_without_acceleration(case):
    f, dof = oscillator(case)
    f.nodal(1, **{dof: 1})
    with pytest.warns(fk.AnalysisWarning, match="first acceleration"):
        assert f.shake(1, dof, 0.01, 1) == pytest.approx([4.995e-5 / 2], abs=5e-9)


def decay(f, dof, stiffness):
    """One peak of a free vibration over the last, with 5 % of critical damping."""
    f.nodal(1, **{dof: 1})
    f.solve()
    if f.case.is_script:
        f.ops.remove("loadPattern", 1)
    else:
        f.nodal(1, **{dof: -1})
    motion = f.shake(1, dof, 0.01, 155, **{stiffness: 0.1 / OMEGA})
    return motion[100:].min() / motion[:100].min()


@each(BEAMS + LINKS, lambda case: not case.is_script)
def test_every_element_is_damped_on_its_stiffness(case):
    for stiffness in ("initial", "committed", "current") if case in LINKS else ("committed",):
        assert decay(*oscillator(case), stiffness) == pytest.approx(0.730, abs=5e-4)


def is_undamped_by_default(case):
    return case in LINKS and case.variant.undamped_by_default


@each(BEAMS + LINKS, lambda case: case.is_script)
@pytest.mark.filterwarnings("ignore:the loads jump")
def test_a_script_damps_what_asks_for_it(case):
    options = {"options": ("-doRayleigh", 1)} if is_undamped_by_default(case) else {}
    assert decay(*oscillator(case, **options), "committed") == pytest.approx(0.730, abs=5e-4)


@each(LINKS, is_undamped_by_default)
@pytest.mark.filterwarnings("ignore:the loads jump")
def test_a_script_is_warned_of_what_stays_undamped(case):
    with pytest.warns(fk.AnalysisWarning, match="doRayleigh"):
        assert decay(*oscillator(case), "committed") == pytest.approx(1, abs=5e-4)


@each(LINKS, lambda case: is_undamped_by_default(case) and case.ndm == 2)
def test_a_script_is_warned_of_an_undamped_isolator_under_a_damped_column(case):
    """It is no hinge: all the strain energy of the first mode is in it."""
    f, _ = oscillator(case)
    f.ops.node(2, f.points[1][0], 1)
    f.ops.geomTransf("Linear", 1)
    f.ops.element("elasticBeamColumn", 2, 1, 2, 1, 1e6, 1, 1)
    with pytest.warns(fk.AnalysisWarning, match="doRayleigh"):
        f.ops.rayleigh(0, 0, 0, 0.1 / OMEGA)


def column_on_a_hinge(case, hinge, ratio):
    """Of period 1, on a spring `ratio` times as stiff as itself, which yields under a tip force of 1."""
    L, EI = 10, OMEGA**2 * 10**3 / 3
    K = ratio * 3 * EI / L
    law = bilinear(K, L, 0.05 / ratio)
    f = frame(case, E=EI / 1e-2, I=1e-2)
    f.node(0, 0, 0)
    f.node(2, L, 0)
    f.fix(0, "xyr")
    f.mass(2, "y", 1)
    if hinge == "own":
        f.beam(1, 0, 2, element=E.SpringBeam(**f.elastic, springs=(law.material, None)))
        return f
    f.node(1, 0, 0)
    f.fix(1, "xy")
    f.beam(1, 1, 2)
    fibres = rectangle(bilinear(K / 16, L / 16, 0.05 / ratio), d=4, b=4)  # each a unit from the axis
    if case.is_script and hinge == "section":
        f.ops.element("zeroLengthSection", 2, 0, 1, f.section(fibres))
    elif case.is_script:
        f.ops.element("zeroLength", 2, 0, 1, "-mat", f.material(law), "-dir", 6, "-doRayleigh", 1)
    else:
        spring = E.ZeroLengthSection(f.section(fibres)) if hinge == "section" else E.Spring(rz=law.material)
        f.model.add_element(2, spring, 0, 1, geometry=case.geometry)
    return f


ON_SPRINGS = "elastic", "elasticBeamColumn"
HINGES = [
    (case, hinge)
    for hinge, kinds in [("own", ["end springs"]), ("spring", ON_SPRINGS), ("section", ON_SPRINGS)]
    for case in sample([case for case in BEAMS if case.kind in kinds], hinge)
]


@pytest.mark.parametrize(("case", "hinge"), HINGES, ids=str)
@pytest.mark.filterwarnings("ignore:the loads jump")
def test_a_stiffer_hinge_adds_no_damping_on_the_committed_stiffness(case, hinge):
    sways = []
    for ratio in (100, 10_000):
        f = column_on_a_hinge(case, hinge, ratio)
        f.nodal(2, y=0.9)
        sways.append(f.shake(2, "y", 0.01, 100, committed=0.1 / OMEGA))
        state = f.state
        damping = state.damping_force(2, "uy")
        assert abs(damping) > 1e-4
        assert state.acceleration(2, "uy") + damping + f.nodal_forces(1)[1, 1] == pytest.approx(0.9)
    assert sways[0].max() > 2 / OMEGA**2  # twice the sway at yield
    # The softer spring has 1 % of the flexibility; twice that is "barely".
    assert_allclose(*sways, atol=0.02 * sways[0].max())
