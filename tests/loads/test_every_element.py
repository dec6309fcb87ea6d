"""Member loads, skew supports and diagrams, for every element."""

from pathlib import Path

import numpy as np
import pytest
from element_cases import BEAMS, BEAMS_BOTH_WAYS, LINKS, each, elastic, stiffening
from numpy.testing import assert_allclose
from problems import line, one_link, span
from scipy.integrate import simpson

import fekernel as fk
from fekernel.opensees import OpenSeesError


def assert_close(actual, expected, tolerance=1e-6):
    """As a share of the largest, since some of the values are zero."""
    assert_allclose(actual, expected, rtol=0, atol=tolerance * np.abs(expected).max())


@each(BEAMS_BOTH_WAYS)
def test_a_varying_load_reaches_the_root(case):
    EI = 2e4 * stiffening(case, 0.01)
    f = line(case, 6, E=EI)
    f.distributed(1, 0, -10)
    f.solve()
    assert_close(f.reaction(0)[1:], [30, 120])
    assert_close(f.motion(1)[1], -11 * 10 * 6**4 / (120 * EI))


@each(LINKS, lambda case: case.variant.is_bar and not case.is_script)
def test_a_bar_passes_a_varying_load_to_its_nodes(case):
    f = one_link(case, elastic(1e9))
    axes = "xyz"[: case.ndm]
    f.loading.distributed(1, axes="global", **{f"w{axis}": (0, -60) for axis in axes})
    f.solve()
    assert_close([f.state.reaction(0, f"u{axis}") for axis in axes], [30, 10, 10][: case.ndm])
    assert_close([f.state.reaction(1, f"u{axis}") for axis in axes], [0, 20, 20][: case.ndm])
    assert_close(f.motion(1)[0], -20 / 1e9)


@each(LINKS, lambda case: case.ndm > 1 and (case.is_script or not case.variant.is_bar))
@pytest.mark.parametrize("load", [lambda f: f.distributed(1, 0, 10), lambda f: f.point(1, 0.5, 10)], ids=["w", "P"])
def test_a_load_that_an_element_cannot_take_is_refused(case, load):
    f = one_link(case, elastic(1))
    load(f)
    with pytest.raises(fk.ModelError, match=r"member 1: a spring has no length|element 1 is no beam"):
        f.solve()


@each(BEAMS_BOTH_WAYS, lambda case: case.kind != "elastica")
def test_one_element_is_exact_across_a_point_load(case):
    f = span(case, 80, E=(k := stiffening(case, 16000)))
    f.point(1, 0.5, -40)
    f.solve()
    assert_close([k * f.motion(0)[2], k * f.motion(1)[2]], [-16000, 16000])


@each(BEAMS_BOTH_WAYS, lambda case: case.kind != "elastica" and not case.is_script)
def test_a_couple_within_a_span_is_balanced(case):
    f = span(case, 5, E=(EI := stiffening(case, 2)))
    f.couple(1, 0.5, 10)
    f.solve()
    assert_close([f.reaction(0)[1], f.reaction(1)[1]], [2, -2])
    assert_close([f.motion(0)[2], f.motion(1)[2]], [-10 * 5 / (24 * EI)] * 2)


@each(BEAMS_BOTH_WAYS, lambda case: case.kind == "elastica" or case.is_script)
def test_a_couple_is_refused_where_it_needs_a_node_and_is_balanced_on_one(case):
    f = span(case, 5, 2, E=stiffening(case, 2))
    f.nodal(1, r=10)
    f.solve()
    assert_close([f.reaction(0)[1], f.reaction(2)[1]], [2, -2])
    if case.is_script:
        with pytest.raises(OpenSeesError, match="values, not"):
            f.ops.eleLoad("-ele", 1, "-type", "-beamPoint", *[0] * (case.ndm - 1), 0.5, 0, 10)
    else:
        f.couple(1, 0.5, 10)
        with pytest.raises(fk.ModelError, match="put a node"):
            f.solve()


@each(BEAMS_BOTH_WAYS, lambda case: case.geometry == "corotational")
def test_reactions_balance_a_load_that_follows_the_chords(case):
    n = 4
    f = line(case, 6, n, E=2e4, A=100)
    for member in range(1, n + 1):
        f.distributed(member, -1, -1)
    f.solve()
    assert f.motion(n)[1] == pytest.approx(-0.0081, rel=1e-5)  # the square of the rotation is 3e-6
    for member in range(1, n + 1):
        f.distributed(member, -199, -199)
    f.solve(2)
    assert f.motion(n)[1] < -1.5
    nodes, total = np.array([f.points[node] + f.motion(node)[:2] for node in range(n + 1)]), np.zeros(3)
    for member, chord in enumerate(np.diff(nodes, axis=0), 1):
        force, centre = -200 * 6 / n * chord[::-1] * [-1, 1] / np.hypot(*chord), nodes[member] - chord / 2
        if case.kind == "elastica":  # its load lies on the curve
            x, _, ux, uy = f.along(member, 21)
            centre = f.points[member - 1] + simpson([x + ux, uy], x=x) / x[-1]
        total += [*force, centre[0] * force[1] - centre[1] * force[0]]
    assert_close(f.reaction(0), -total)


@each(BEAMS_BOTH_WAYS, lambda case: case.geometry == "corotational" and not case.is_script)
def test_a_load_in_global_axes_keeps_its_direction(case):
    f = line(case, 6, 4, E=2e4, A=100)
    for member in range(1, 5):
        f.loading.uniform(member, axes="global", **{f"w{f.name('y')[1]}": -200})
    f.solve(2)
    assert_close(f.reaction(0)[:2], [0, 1200])
    if case.kind != "elastica":
        x = np.array([f.points[node][0] + f.motion(node)[0] for node in range(5)])
        assert_close(f.reaction(0)[2], 300 * (x[1:] + x[:-1]).sum() / 2)


def test_the_manual_says_whether_a_load_follows_its_member():
    text = " ".join((Path(__file__).parents[2] / "docs/modelling.md").read_text().split())
    assert 'turns with a corotational chord; with `axes="global"` it keeps its direction' in text


@each(BEAMS)
@pytest.mark.parametrize("angle", [0, 2], ids=["level", "turned"])
def test_a_roller_on_a_slope_gives_the_same_forces_however_the_model_is_turned(case, angle):
    # The slide of the roller leans the chord by 5 / EA, which second-order members feel.
    f = line(case, 10, supports=("xy", ""), angle=angle, E=1e8)
    axes = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
    normal, ground = np.array([-1, 1]) @ axes, 1
    if case.is_script:  # OpenSees has no skew support; the span is determinate, so a spring does as well
        f.node(ground := 2, *f.points[1])
        f.fix(ground, "xyr")
        orientation = *normal, 0, -normal[1], normal[0], 0
        f.ops.element("zeroLength", 2, 2, 1, "-mat", f.material(elastic(1e9)), "-dir", 1, "-orient", *orientation)
    else:
        f.model.fix(1, "ux", x_axis=[*normal, 0][: case.ndm])
    f.distributed(1, -1, -1)
    f.solve()
    assert_close([axes @ f.reaction(node)[:2] for node in (0, ground)], [[5, 5], [-5, 5]])
    assert_close(f.nodal_forces(1)[:, :2] @ axes.T, [[5, 5], [-5, 5]])
    assert_close(f.axial_force(1), -5)


@each(BEAMS_BOTH_WAYS, lambda case: case.geometry != "linear")
def test_diagrams_are_of_second_order(case):
    L, k, EI = 4, 0.25, 1000
    P, is_exact = EI * k**2, case.variant.exact_beam_column
    H, n = 1e-3 * P, 1 if is_exact else 4
    f = line(case, L, n, E=EI, A=1e5)
    f.nodal(n, x=-P, y=H)
    f.solve()
    x, moment, _, uy = np.hstack([f.along(member, 3) for member in range(1, n + 1)])
    x += np.repeat(L / n * np.arange(n), 3)
    # The closed form leaves out the shortening, and the square of the rotation, both near 1e-6. An element that only
    # leans with its chord leaves out the share (k h)² / 12 of the effect of P.
    tolerance = 1e-5 if is_exact else (k * L / n) ** 2 / 12
    assert_close(moment, H * np.sin(k * (L - x)) / (k * np.cos(k * L)), tolerance)
    # That share would hide a diagram that is straight between the nodes; equilibrium on the deflected shape does not.
    assert_close(moment, H * (L - x) + P * (uy[-1] - uy), 1e-5)
