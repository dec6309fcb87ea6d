"""False convergence, mechanisms, singular sections and buckling."""

import re

import numpy as np
import pytest
from catalogue import E, M, S
from element_cases import BEAMS, BEAMS_BOTH_WAYS, LINKS, bilinear, each, elastic, one_geometry, rectangle
from numpy.testing import assert_allclose
from problems import AnalyzeFailed, frame, line, one_link

import fekernel as fk

criteria = pytest.mark.parametrize("criterion", ["displacement", "work"])  # those that look at the correction


@each(LINKS)
@criteria
def test_a_first_correction_of_nearly_nothing_is_not_convergence(case, criterion):
    f = one_link(case, bilinear(1e8, 1, 1e-5))
    f.nodal(1, x=2)
    f.solve(criterion=criterion)
    assert (f.reaction(0)[0], f.motion(1)[0]) == pytest.approx((-2, 1e-8 + 1e-3))


def plastic(case, L, **options):
    """With Mp = 1, and so stiff that its rotations leave every geometry linear."""
    fibres = rectangle(bilinear(1e9, 250), d=0.2, b=0.4, layers=4)
    return line(case, L, E=1e9, A=0.08, I=0.4 * 0.2**3 / 12, Mp=1, fibres=fibres, **options)


@each(BEAMS, lambda case: case.variant.perfectly_plastic and not case.variant.displacement_based)
@criteria
def test_a_member_whose_nodes_do_not_move_still_finds_its_own_equilibrium(case, criterion):
    f = plastic(case, 4, supports=("xyr", "yr"))
    f.distributed(1, -15.9 / 16, -15.9 / 16)  # its ends yield at 12 Mp / L², and its middle at 16
    f.solve(criterion=criterion)
    assert_allclose(f.reaction(0)[1:], [2 * 15.9 / 16, 1], rtol=1e-6)


@each(BEAMS, lambda case: case.kind in ("force", "forceBeamColumn"))
def test_a_member_that_collapses_between_nodes_that_do_not_move_is_no_success(case):
    f = plastic(case, 4, supports=("xyr", "xyr"))
    f.distributed(1, -2, -2)
    with pytest.raises(AnalyzeFailed if case.is_script else fk.ConvergenceError, match="inside member 1"):
        f.solve(criterion="displacement")


def what_moves(f):
    with pytest.raises(AnalyzeFailed if f.case.is_script else fk.MechanismError) as caught:
        f.solve()
    node, dof = re.search(r"node (\d+) in (\w+)", str(caught.value)).groups()
    assert f.case.is_script or (caught.value.node, caught.value.dof) == (int(node), dof)
    return int(node), dof


@each(BEAMS)
def test_a_span_with_a_hinge_is_a_mechanism(case):
    f = frame(case, E=200, A=30, I=5)
    for node in range(3):
        f.node(node, 2 * node, 0)
    if not case.variant.takes_releases:
        f.node(3, 2, 0)
        f.tie(1, 3, "xy")
        f.beam(1, 0, 3)
    else:
        f.beam(1, 0, 1, "j")
    f.beam(2, 1, 2)
    f.fix(0, "xy")
    f.fix(2, "y")
    f.nodal(1, y=-1)
    assert what_moves(f) in {(1, "uy"), (3, "uy"), *((node, "rz") for node in range(4))}


@each(BEAMS)
def test_a_frame_without_supports_is_a_mechanism_though_its_loads_balance(case):
    f = line(case, 4, 2, supports=("", ""), angle=1, E=200, A=30, I=5)
    f.nodal(0, r=1)
    f.nodal(2, r=-1)
    assert what_moves(f)[1] != "warp"  # all else moves with a rigid body


@each(LINKS)
def test_a_link_without_supports_is_a_mechanism_though_its_loads_balance(case):
    f = frame(case)
    for node, force in enumerate([-1, 1]):
        f.node(node, node * case.variant.is_bar, 0)
        f.fix(node, "yr")
        f.nodal(node, x=force)
    f.link(1, 0, 1, elastic(100))
    assert what_moves(f)[1] == "ux"


@each(one_geometry(BEAMS + LINKS))
def test_a_loose_node_is_a_mechanism(case):
    f = line(case, 4) if case in BEAMS else one_link(case, elastic(1))
    f.node(7, 9, 0)
    assert what_moves(f)[0] == 7


def assert_plateau(f, Mp, yield_deflection):
    arm = 4
    if f.case.variant.displacement_based:
        # Linear curvature cannot gather at the root: the mechanism is last - x, which is zero at the last station.
        last = 0.5 + (np.sqrt(0.6) if f.case.kind == "thin-walled" else np.sqrt(1 / 3)) / 2
        arm *= (last / 2 - 1 / 6) / (last - 1 / 2)
    f.nodal(1, y=1)
    assert_allclose(f.push(1, "y", yield_deflection, 20)[-5:], Mp / arm, rtol=1e-5)


@each(
    BEAMS_BOTH_WAYS,
    lambda c: c.variant.perfectly_plastic and (c.about == "z" or c.variant.of_fibres or c.kind == "biaxial"),
)
def test_a_perfectly_plastic_cantilever_stays_on_its_plateau(case):
    assert_plateau(plastic(case, 4), 1, 250 / 1e9 / 0.1 * 4**2 / 3)


@each(BEAMS_BOTH_WAYS, lambda case: case.kind == "thin-walled")
def test_a_perfectly_plastic_thin_walled_cantilever_stays_on_its_plateau(case):
    d, bf, t = 0.2, 0.2, 1e-4
    section = S.i_section(M.Bilinear(1e9, 250), d=d, bf=bf, tf=t, tw=t, along=2, through=1, G=4e8, J=1e-4)
    f = frame(case)
    f.node(0, 0, 0)
    f.node(1, 4, 0)
    f.beam(1, 0, 1, element=E.ThinWalledBeam(section))
    f.model.fix(0)
    # The web is so thin that it adds nothing about the weak axis.
    Z = bf * t * (d - t) + t * (d - 2 * t) ** 2 / 4 if case.about == "z" else t * bf**2 / 2
    assert_plateau(f, 250 * Z, 250 / 1e9 / 0.1 * 4**2 / 3)


@each(one_geometry(BEAMS + LINKS), lambda c: c.ndm == 3 and c.variant.of_fibres)
@pytest.mark.parametrize(
    ("y", "z", "missing"), [(1, 0, "My"), (0, 1, "Mz"), (1, 2, "M[yz]")], ids=["along y", "along z", "skew"]
)
def test_a_space_section_with_its_fibres_on_one_line_is_named(case, y, z, missing):
    f = frame(case, fibres=[(elastic(1), k * y, k * z, 1) for k in (-1, 0, 1)])
    f.node(0, 0, 0)
    f.node(1, float(case in BEAMS), 0)

    def add():
        if case in BEAMS:
            f.beam(1, 0, 1)
        elif case.is_script:
            f.ops.element(case.kind, 1, 0, 1, f.section(f.fibres))
        else:
            f.model.add_element(1, E.ZeroLengthSection(f.section(f.fibres)), 0, 1)

    with pytest.raises(fk.ModelError, match=f"no stiffness for {missing}") as caught:
        add()
    # A script knows its sections only by their tags.
    assert re.search(r"section \d+" if case.is_script else "Fibre", str(caught.value))


@each(BEAMS)
def test_the_first_buckling_factor_is_found_however_far_the_load_is_from_it(case):
    """OpenSees has no buckling command, so a script goes on natively."""
    n = 1 if case.variant.exact_beam_column else 6
    state = line(case, 4, n, E=1000, A=1e6).state
    # An element that only leans with its chord is too stiff by (k h)² / 12, and the next term is below (k h)⁴ / 50.
    kh = np.pi / (2 * n)
    bias, tolerance = (0, 1e-6) if n == 1 else (kh**2 / 12 * (case.kind not in ("two-term", "thin-walled")), kh**4 / 50)
    for multiple in (0.001, 2, 1000):
        loading = fk.Loading().nodal(n, fx=-multiple * np.pi**2 * 1000 / 8**2)
        assert fk.buckling(state, loading).factors[0] == pytest.approx((1 + bias) / multiple, rel=tolerance)


@each(LINKS, lambda case: case.variant.is_bar and case.ndm > 1)
def test_a_braced_bar_buckles_at_the_stiffness_of_its_brace_times_its_length(case):
    f = frame(case)
    for node, point in enumerate([(0, 0), (1, 0), (1, 1)]):
        f.node(node, *point)
        f.fix(node, "r" if node == 1 else "xyr")
    f.link(1, 0, 1, elastic(1e4))
    f.link(2, 2, 1, elastic(5))
    for multiple in (0.001, 2, 1000):
        assert fk.buckling(f.state, fk.Loading().nodal(1, fx=-5 * multiple)).factors == pytest.approx([1 / multiple])
