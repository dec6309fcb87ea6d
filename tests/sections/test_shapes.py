import numpy as np
import pytest
from numpy.testing import assert_allclose

import fekernel as fk
from fekernel import sections

UNIT, HARD, STIFF = (fk.materials.Elastic(E) for E in (1, 2, 10))
FINE = {"flange_layers": 100, "web_layers": 500, "across": 500}
# (section, area, Iz, Iy); the cells' own inertia, which fibres lack, is below 1e-4 of these
SHAPES = [
    (sections.rectangle(UNIT, d=3, b=2, layers=200, across=200), 6, 4.5, 2),
    (sections.circle(UNIT, d=2, rings=200, sectors=400), np.pi, np.pi / 4, np.pi / 4),
    (sections.tube(UNIT, d=4, t=1, rings=100, sectors=400), 3 * np.pi, 15 * np.pi / 4, 15 * np.pi / 4),
    (sections.box(UNIT, d=6, b=4, t=1, tw=0.5, **FINE), 12, (4 * 216 - 3 * 64) / 12, (6 * 64 - 4 * 27) / 12),
    (sections.wide_flange(UNIT, d=6, bf=4, tf=1, tw=0.1, **FINE), 8.4, (4 * 216 - 3.9 * 64) / 12, 128 / 12),
]


def rigidity(section):
    return section.formulate().evaluate([0, 0])[1]


@pytest.mark.parametrize(("section", "area", "Iz", "Iy"), SHAPES)
def test_shapes_have_the_textbook_properties(section, area, Iz, Iy):
    assert section.area.sum() == pytest.approx(area, rel=1e-12)
    assert_allclose(rigidity(section), np.diag([area, Iz]), rtol=1e-4, atol=1e-12)
    assert section.area @ section.z**2 == pytest.approx(Iy, rel=1e-4)


def test_reinforced_rectangle():
    section = sections.reinforced_rectangle(
        HARD, UNIT, STIFF, d=10, b=6, cover_depth=1, bar_area=0.5, n_top=2, n_bottom=4, n_side=1,
        layers=400, cover_layers=50,
    )  # fmt: skip
    EA, EI = 60 + 32 + 10 * 8 * 0.5, 500 + 4 * 512 / 12 + 10 * 6 * 0.5 * 16
    assert_allclose(rigidity(section), [[EA, 10 * 2 * 0.5 * 4], [40, EI]], rtol=1e-5)


def test_reinforced_circle():
    section = sections.reinforced_circle(
        HARD, UNIT, STIFF, d=10, cover_depth=1, bar_area=0.5, n_bars=6, rings=200, cover_rings=50, sectors=400
    )
    expected = np.diag([np.pi * (25 + 16) + 30, np.pi * (625 + 256) / 4 + 30 * 16 / 2])
    assert_allclose(rigidity(section), expected, rtol=1e-4, atol=1e-10)


def test_plastic_moment_of_a_wide_flange():
    section = sections.wide_flange(fk.materials.Bilinear(200, 3), d=6, bf=4, tf=1, tw=0.5)
    assert section.formulate().evaluate([0, 1e3])[0][1] == pytest.approx(3 * (4 * 5 + 0.5 * 4))


def test_order_of_the_parts_does_not_matter():
    top, bottom = sections.rectangle(UNIT, d=1, b=2).moved(y=2), sections.circle(STIFF, d=1).moved(y=-1)
    assert_allclose(rigidity(top + bottom), rigidity(bottom + top), rtol=1e-14)
    assert rigidity(top)[0, 1] == pytest.approx(-4)


def test_the_size_of_a_tabulated_shape_cannot_be_overridden():
    with pytest.raises(fk.ModelError, match="the table gives the d of 'W14X90'"):
        fk.sections.aisc("W14X90", fk.materials.Elastic(1), d=20)


def test_a_wall_may_be_named_by_its_decimal():
    steel = fk.materials.Elastic(1)
    tube = fk.sections.aisc("HSS5x5x0.25", steel)
    assert tube == fk.sections.aisc("HSS5X5X1/4", steel)
    assert (tube.A, tube.I, *tube.faces) == pytest.approx((4.30, 16.0, -2.5, 2.5), rel=0.01)  # AISC's
