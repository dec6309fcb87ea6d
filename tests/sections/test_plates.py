"""Sections of plates against the handbook formulas, and section analysis about two axes."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import fekernel as fk

S, STEEL = fk.sections, fk.materials.Bilinear(200, 0.3)
I_SHAPE = S.i_section(STEEL, d=400, bf=200, tf=14, tw=9, G=80)


def test_an_i_with_unequal_flanges():
    section = S.i_section(STEEL, d=400, bf=240, tf=16, tw=9, bf_bottom=120, tf_bottom=12, origin="given")
    top, bottom, h = 16 * 240**3 / 12, 12 * 120**3 / 12, 386
    assert section.shear_centre == pytest.approx((192 - h * bottom / (top + bottom), 0))
    assert section.Cw == pytest.approx(h**2 * top * bottom / (top + bottom))
    assert section.Iy == pytest.approx(top + bottom + 372 * 9**3 / 12)
    assert pytest.approx((240 * 16**3 + 120 * 12**3 + 372 * 9**3) / 3) == section.J
    assert section.beta_z == pytest.approx(0.9 * h * (2 * top / (top + bottom) - 1), rel=0.03)  # the usual estimate


def test_a_thin_channel_and_a_zed():
    b, h, t = 80, 200, 1e-4
    section = S.channel(STEEL, d=h, bf=b, tf=t, tw=t, origin="given")
    assert section.shear_centre == pytest.approx((0, -3 * b**2 / (6 * b + h)), rel=1e-5)
    assert section.Cw == pytest.approx(t * b**3 * h**2 / 12 * (3 * b + 2 * h) / (6 * b + h), rel=1e-5)
    zed = S.Plates(STEEL, [(h / 2, b, h / 2, 0, t), (-h / 2, 0, -h / 2, -b, t), (h / 2, 0, -h / 2, 0, t)])
    assert zed.Cw == pytest.approx(t * b**3 * h**2 / 12 * (b + 2 * h) / (2 * b + h))
    assert zed.Iyz == pytest.approx(t * b**2 * h / 2)


def test_a_tee_and_an_angle_twist_about_where_their_plates_meet():
    tee, angle = (
        S.tee(STEEL, d=100, bf=80, tf=10, tw=6, origin="given"),
        S.angle(STEEL, d=100, b=60, t=8, origin="given"),
    )
    assert_allclose([tee.shear_centre, angle.shear_centre], [(45, 0), (4, 4)], atol=1e-10)
    assert (tee.Cw, angle.Cw) == (0, 0)
    assert S.angle(STEEL, d=100, b=60, t=8, origin="shear_centre").shear_centre == pytest.approx((0, 0))


@pytest.mark.parametrize(
    ("pattern", "first_yield"), [(S.galambos_ketter, 0.7), (S.eccs, 0.7), (lambda section: S.welded(section, 20), None)]
)
def test_residual_stress_is_balanced_and_leaves_the_squash_load(pattern, first_yield):
    section = pattern(S.i_section(STEEL, d=400, bf=200, tf=14, tw=9, along=100, through=1))
    if first_yield is None:
        heated = 4 * 20 * 14 + 2 * 20 * 9
        first_yield = 1 - heated / (section.A - heated)
    assert section.residual_stress.min() == pytest.approx(-0.3 * (1 - first_yield), rel=0.02)
    for biaxial in (False, True):
        strains = -0.0015 * np.array([0, 0.99 * first_yield, 2.1])
        response = fk.section_forces(section, np.c_[strains, np.zeros((3, 1 + biaxial))], biaxial=biaxial)
        assert_allclose(response.N / (0.3 * section.A), [0, -0.99 * first_yield, -1], atol=1e-10)
        assert_allclose(response.fibre_stresses[0], section.residual_stress, atol=1e-12)
        assert_allclose(response.forces[:, 1:], 0, atol=1e-7)


def test_residual_stress_in_a_smooth_steel_and_unequal_flanges():
    section = S.galambos_ketter(
        S.i_section(fk.materials.MenegottoPinto(200, 0.3, 0.01), d=400, bf=240, tf=16, tw=9, bf_bottom=120), 0.9
    )
    assert_allclose(section.formulate(3).evaluate([0, 0, 0])[0], 0, atol=1e-7)


def test_biaxial_bending_of_a_rectangle():
    """With the neutral axis through two opposite sides, mz + 3/4 my^2 = 1."""
    plate = S.rectangle(fk.materials.Bilinear(1, 1), d=2, b=2, layers=120, across=120)
    assert fk.moment_curvature(plate, np.geomspace(1, 100, 12), My=0.8).M[-1] == pytest.approx(
        2 * (1 - 0.75 * 0.16), rel=1e-3
    )
    minor = fk.moment_curvature(plate, np.geomspace(1, 100, 12), Mz=0.8)
    assert (minor.My[-1], minor.curvature_y[-1]) == pytest.approx((2 * (1 - 0.75 * 0.16), 100), rel=1e-3)
    surface = fk.plastic_surface(plate, 48)
    assert_allclose(surface.demand([(0, 1.76, 0.8), (-2, 0, 1.5), (0, 0, 0)]), [1, 1, 0], atol=2e-3)
    assert_allclose(surface.demand(surface.points[surface.triangles].mean(axis=1)[::97]), 1)
    assert fk.section_deformations(plate, (1, 0, 0.1), biaxial=True).curvature_y == pytest.approx(0.075, rel=1e-3)


def test_trilinear_steel():
    steel = fk.materials.Trilinear(E=200, fy=0.4, eps_sh=0.02, E_sh=4, fu=0.6)
    assert_allclose(steel.response([0.001, 0.01, 0.03, 0.028, 0.0257, 0.3])[0], [0.2, 0.4, 0.44, 0.04, -0.42, 0.6])


def test_prandtl_function_of_a_rectangle_and_a_ring():
    exact = S.rectangle(STEEL, d=1, b=2, G=1).GJ
    assert exact == pytest.approx(0.229 * 2, rel=2e-3)
    coarse, fine = (S.torsional_rigidity(np.ones((n, n)), 1 / n, 2 / n) for n in (20, 40))
    assert (4 * fine - coarse) / 3 == pytest.approx(exact, rel=1e-5)
    hollow = np.pad(np.full((96, 96), 1e-9), 2, constant_values=1)
    assert S.torsional_rigidity(hollow, 1, 1) == pytest.approx(S.box(STEEL, d=100, b=100, t=2, G=1).GJ, rel=0.02)


def test_torsional_rigidity_falls_as_a_plate_yields_through_half_its_thickness():
    plate = S.Plates(fk.materials.Bilinear(1, 1), [(-5, 0, 5, 0, 1)], G=1, G_yielded=0.1, through=4)
    response = fk.section_forces(plate, [(0, 0, 0, 1), (1, 0, 1, 1), (1, 0, 1, 3)], biaxial=True)
    after = S.yielded_plate_modulus(0.5, 1, 0.1)
    assert_allclose(response.forces[:, 3], np.array([1, 1, 1 + 2 * after]) * 10 / 3)
    layers = np.repeat([[1] * 50 + [0.1] * 50], 100, axis=0)
    long, short = (S.torsional_rigidity(layers[:n], 0.2, 0.01) for n in (100, 50))
    assert (long - short) / (10 / 3) == pytest.approx(after, rel=5e-4)  # the ends cancel


@pytest.mark.parametrize(
    "name",
    [
        "W14X90",
        "w6x8.5",
        "C15X50",
        "S12X35",
        "ST6X25",
        "HSS4X4X1/2",
        "WT7X45",
        "L6X4X1/2",
        "HSS12X10X1/2",
        "Pipe6STD",
        "HSS6.625X0.280",
    ],
)
def test_aisc_shapes_are_near_their_tables(name):
    section, table = S.aisc(name, STEEL, inch=25.4, G=1), S.aisc_properties(name)
    k = section.formulate(3).evaluate(np.zeros(4))[1].diagonal() / [200, 200, 200, 1] / 25.4 ** np.array([2, 4, 4, 4])
    assert_allclose(k, [table[key] for key in ("area", "Ix", "Iy", "J")], rtol=0.03)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: S.Plates(STEEL, [(0, 0, 1, 0, 0.1), (5, 5, 6, 5, 0.1)]), "plate 1 is not joined"),
        (lambda: S.Plates(STEEL, [(0, 0, 1, 0, 0.1), (1, 0, 0, 1, 0.1), (0, 1, 0, 0, 0.1)]), "close a cell"),
        (lambda: S.Plates(STEEL, [(0, 0, 0, 0, 0.1)]), "length of plate 0"),
        (lambda: S.Plates(STEEL, 3), "plates must be of shape"),
        (lambda: S.eccs(S.tee(STEEL, d=4, bf=2, tf=0.1, tw=0.1)), "is for an i_section"),
        (lambda: S.welded(I_SHAPE, 150), "less than half"),
        (lambda: I_SHAPE.with_residual_stress(lambda y, z: y / 1000), "not in equilibrium.*Mz"),
        (lambda: I_SHAPE.with_residual_stress(lambda y, z: y * z), "cannot carry"),
        (lambda: S.aisc("W14X91", STEEL), "did you mean"),
        (lambda: S.torsional_rigidity(np.pad([[0]], 2, constant_values=1), 1, 1), "has a hole"),
        (lambda: fk.plastic_surface(S.Fibre(STEEL, [0, 1, 2], 1)), "on one line"),
    ],
)
def test_refusals(build, message):
    with pytest.raises(fk.ModelError, match=message):
        build()
