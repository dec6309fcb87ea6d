"""Closed forms for what the comparison with the peer does not cover."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from fekernel import materials


def test_elastic_has_its_own_modulus_in_compression():
    assert_allclose(materials.Elastic(10, 3).response([2, -2]), [[20, -6], [10, 3]])
    assert_allclose(materials.Elastic(10, 0).response([-2, 0, 1]), [[0, 0, 10], [0, 10, 10]])


@pytest.mark.parametrize(("isotropic", "reverse_yield"), [(0, -0.8), (1, -1.2), (0.5, -1.0)])
def test_isotropic_hardening_widens_the_elastic_range(isotropic, reverse_yield):
    at_yield = 3 - (1.2 - reverse_yield)
    stress, tangent = materials.Bilinear(1, 1, 0.1, isotropic=isotropic).response([3, at_yield + 1e-9, at_yield - 1])
    assert_allclose(stress, [1.2, reverse_yield, reverse_yield - 0.1], atol=2e-9)
    assert_allclose(tangent, [0.1, 1, 0.1])


def test_softening_ends_at_zero_strength():
    assert_allclose(materials.Bilinear(1, 1, -0.5).response([2, 3, 10])[0], [0.5, 0, 0])


@pytest.mark.parametrize("R", [0.7, 2, 18, 300])
def test_first_loading_follows_menegotto_and_pinto(R):
    x = np.geomspace(1e-6, 10, 200)
    stress, tangent = materials.MenegottoPinto(2, 2, 0.03, R0=R).response(x)
    assert_allclose(stress / 2, 0.03 * x + 0.97 * x / (1 + x**R) ** (1 / R), rtol=1e-14)
    assert_allclose(tangent / 2, 0.03 + 0.97 * (1 + x**R) ** (-1 - 1 / R), rtol=1e-12)


@pytest.mark.parametrize(("fcc", "peak_strain"), [(None, 0.002), (6.5, 0.005)])
def test_envelope_of_mander(fcc, peak_strain):
    x, strength = np.linspace(0, 5, 51), fcc or 5
    r = 4030 / (4030 - strength / peak_strain)
    stress, tangent = materials.Mander(5, 0.002, 4030, fcc=fcc).response(-x * peak_strain)
    assert_allclose(stress, -strength * r * x / (r - 1 + x**r), rtol=1e-13)
    assert_allclose(tangent[[0, 10]], [4030, 0], atol=1e-9)


def test_mander_unloads_to_the_permanent_strain_and_takes_no_tension():
    permanent = 0.002 * (0.145 + 0.13)
    stress, _ = materials.Mander(5, 0.002, 4030).response([-0.002, -(0.002 + permanent) / 2, -permanent, 0.01, -0.002])
    assert_allclose(stress, [-5, -2.5, 0, 0, -5], atol=1e-12)


def test_concrete_that_is_crushed_at_twice_its_peak_strain_unloads_by_the_straight_rule():
    """Karsan and Jirsa's permanent shortening is then 0.834 eps0. This eps0 times its reciprocal is less than 1."""
    stress = materials.KentPark(5e7, 1e-9, 5e7, 2e-9).response([-3e-9, -2e-9])[0]
    assert_allclose(stress, [-5e7, -5e7 * (2 - 0.834) / (3 - 0.834)], rtol=1e-12)


def test_crushed_concrete_carries_nothing_again():
    assert_allclose(materials.Mander(5, 0.002, 4030, epsu=0.004).response([-0.002, -0.005, -0.003])[0], [-5, 0, 0])


def test_a_path_independent_material_unloads_along_its_curve():
    assert_allclose(materials.Bilinear(2, 2, 3, path_independent=True).response([3, 2, 0, -2])[0], [14, 8, 0, -8])


def test_parallel_and_series_cycle_like_their_equivalents():
    path = np.interp(np.arange(0, 5, 0.13), range(6), [0, 3, -4, 2, -1, 6])
    expected = materials.Bilinear(4, 2, 0.25).response(path)
    assert_allclose(materials.Parallel(materials.Bilinear(3, 1.5), materials.Elastic(1)).response(path), expected)
    assert_allclose(materials.Series(materials.Bilinear(8, 2, 1 / 7), materials.Elastic(8)).response(path), expected)
    plastic = materials.Series(materials.Bilinear(8, 2), materials.Bilinear(16, 2), materials.Bilinear(16, 3, 0.1))
    assert_allclose(plastic.response(path)[0], materials.Bilinear(4, 2).response(path)[0], atol=1e-13)


def test_a_series_that_would_snap_back_jumps():
    chain = materials.Series(materials.Bilinear(1, 1, -2), materials.Elastic(1))
    assert_allclose(chain.response([1.99, 2.01])[0], [0.995, 0], atol=1e-14)


def test_multilinear_follows_masing():
    law = materials.Multilinear([1, 3], [2, 3])
    assert_allclose(law.response([0.5, 2, 5, 3, 0, -1, -9])[0], [1, 2.5, 3, -1, -2.5, -3, -3])


def test_peak_oriented_unloads_pinches_and_weakens():
    def stresses(path, **options):
        return materials.PeakOriented(1, 1, **options).response(path)[0]

    assert_allclose(stresses([4, 3, 1, -1, -2, -1, 1.5, 5]), [1, 0, -0.5, -1, -1, 0, 0.5, 1], atol=1e-14)
    assert_allclose(stresses([4, 3, 2], unloading=0.5), [1, 0.5, 0], atol=1e-14)
    assert_allclose(stresses([5, -5, -4, 3, 4], pinching=0.25), [1, -1, 0, 0.25, 0.625], atol=1e-14)
    assert_allclose(stresses([4, -3], energy=15), [1, -(1 - 3 / 12)])
    assert_allclose(stresses([4, -9, 9, -9], energy=7, floor=0.3), [1, -0.3, 0.3, -0.3])
    assert_allclose(stresses([2, 3, 9], b=-0.25, floor=0.4), [0.75, 0.5, 0.4])


IMK = {"K": 100, "My": 1, "theta_p": 0.02, "theta_pc": 0.11, "theta_u": 0.2}


def test_the_backbone_of_the_imk_hinge():
    path = [0.005, 0.02, 0.03, 0.05, 0.15, 0.21, 0]
    assert_allclose(materials.IMKBilinear(**IMK).response(path)[0], [0.5, 1.05, 1.1, 0.9, 0.4, 0, 0])


@pytest.mark.parametrize(
    "material",
    [
        materials.IMKBilinear(**IMK, Lambda=0.9),
        materials.PeakOriented(100, 1, 0.02, unloading=0.4, pinching=0.3, energy=90),
    ],
)
def test_deterioration_does_not_depend_on_the_steps(material):
    peaks = [0, 0.02, -0.03, 0.04, 0.035, 0.06, -0.05, 0.01, -0.07, 0.09]
    fine = material.response(np.interp(np.arange(1, 271) / 30, range(10), peaks))[0]
    assert_allclose(material.response(peaks[1:])[0], fine[29::30], rtol=1e-12)


def test_a_gap_widens_as_it_yields():
    assert_allclose(materials.Gap(2, 1, fy=4).response([3, -1, -2, -6, -5, -3, -7])[0], [0, 0, -2, -4, -2, 0, -4])


@pytest.mark.parametrize(("alpha", "K"), [(1, None), (2, None), (0.3, 50), (1.5, 50)])
def test_a_dashpot_at_a_steady_rate(alpha, K):
    assert materials.Viscous(3, alpha, K=K).response(-0.02 * np.arange(1, 500), dt=0.01)[0][-1] == pytest.approx(
        -3 * 2**alpha
    )


def test_a_maxwell_damper_relaxes():
    time = 0.001 * np.arange(1, 1001)
    assert_allclose(materials.Viscous(3, K=6).response(time, dt=0.001)[0], 3 * (1 - np.exp(-2 * time)), atol=1e-5)
