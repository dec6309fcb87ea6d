"""End releases, for every beam."""

import numpy as np
import pytest
from element_cases import BEAMS, BEAMS_BOTH_WAYS, each, one_geometry, stiffening
from numpy.testing import assert_allclose
from problems import frame, line

from fekernel.opensees import OpenSeesError


def assert_close(actual, expected, tolerance=1e-6):
    """As a share of the largest, since some of the values are zero."""
    assert_allclose(actual, expected, rtol=0, atol=tolerance * np.abs(expected).max())


def assert_hinge_between_clamped_spans(f, k):
    f.fix(0, "xyr")
    f.fix(2, "xyr")
    for member in (1, 2):
        f.distributed(member, -9, -9)
    f.solve()
    assert_close([f.reaction(0)[1:], f.reaction(2)[1:]], [[45, 112.5], [45, -112.5]])
    assert k * f.motion(1)[1] == pytest.approx(-0.087891, abs=5e-7)
    for member, hinge, sign in [(1, 5, -1), (2, 0, 1)]:
        x, moment, _, uy = f.along(member, 5)
        assert_close(moment, -4.5 * (x - hinge) ** 2)
        # Five points fix the quartic, and with it the slope of the member's own end.
        assert_close(k * np.polyval(np.polyder(np.polyfit(x, uy, 4)), hinge), sign * 0.0234375)


@each(BEAMS_BOTH_WAYS, lambda case: case.variant.takes_releases)
@pytest.mark.parametrize("releases", [("j", None), (None, "i")], ids=["left", "right"])
def test_either_member_may_own_a_hinge(case, releases):
    f = frame(case, E=8000 * (k := stiffening(case, 0.02)))
    for node in range(3):
        f.node(node, 5 * node, 0)
    for member, release in enumerate(releases, 1):
        f.beam(member, member - 1, member, release)
    assert_hinge_between_clamped_spans(f, k)


@each(BEAMS_BOTH_WAYS, lambda case: not case.variant.takes_releases)
def test_a_tie_is_the_hinge_of_a_beam_without_releases(case):
    f = frame(case, E=8000 * (k := stiffening(case, 0.02)))
    for node, x in enumerate([0, 5, 10, 5]):
        f.node(node, x, 0)
    f.beam(1, 0, 1)
    f.beam(2, 3, 2)
    f.tie(1, 3, "xy")
    assert_hinge_between_clamped_spans(f, k)
    assert_close([k * f.motion(1)[2], k * f.motion(3)[2]], [-0.0234375, 0.0234375])


@each(one_geometry(BEAMS), lambda case: not case.variant.takes_releases)
def test_a_release_that_a_beam_cannot_take_is_refused(case):
    f = line(case, 5)
    if case.is_script:
        with pytest.raises(OpenSeesError, match=r"'-releasez?' is not supported"):
            f.beam(2, 0, 1, "j")
    else:
        with pytest.raises(TypeError, match="release"):
            type(f.element())(f.element().section, release="j")
