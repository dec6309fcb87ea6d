"""Response spectra, and the analysis of a structure under one."""

import numpy as np
import pytest
from frames import oscillator, real_record, solved
from numpy.testing import assert_allclose

import fekernel as fk

BEAM = fk.elements.ElasticBeam(2e8, 0.01, 2e-4)
EL_CENTRO = fk.read_record(real_record("elcentro_chopra.csv"))


def frame(**options):
    return fk.moment_frame([4, 3, 3], [6, 5], BEAM, BEAM, floor_mass=[30, 30, 20], **options)


def test_the_spectrum_of_a_step_and_of_el_centro():
    step = fk.response_spectrum(fk.Record(np.ones(1000), 0.01, "g"), [0, 0.013, 1], damping=0.1, g=10)
    assert_allclose(
        step.pseudo_acceleration, 10 * (1 + np.exp(-0.1 * np.pi / 0.99**0.5) * np.array([0, 1, 1])), rtol=5e-4
    )
    spectrum = fk.response_spectrum(EL_CENTRO, [1], 0.02, g=386)
    loading = fk.Loading().ground_motion(EL_CENTRO, "ux", g=386)
    post = fk.transient(fk.State(oscillator()), loading, dt=0.001, damping=fk.ModalDamping(0.02))
    peaks = [
        abs(response(1, "ux")).max() for response in (post.displacement, post.velocity, post.absolute_acceleration)
    ]
    assert_allclose(np.ravel([spectrum.displacement, spectrum.velocity, spectrum.acceleration]), peaks, rtol=5e-4)


def test_spectrum_analysis_of_two_storeys():
    state = fk.State(fk.shear_building([3, 3], fk.materials.Elastic(100), floor_mass=1).model)
    golden = (1 + 5**0.5) / 2
    omega, shapes = 10 * np.array([1 / golden, golden]), np.array([[1, golden], [1, -1 / golden]])
    masses = shapes.sum(axis=1) ** 2 / (shapes**2).sum(axis=1)
    shears = masses * (2 * np.pi / omega + 1)
    srss, cqc = (
        fk.spectrum_analysis(state, lambda period: period + 1, rule=rule, damping=0.2) for rule in ("srss", "cqc")
    )
    assert_allclose([srss.modes.effective_mass("ux"), 2 * srss.modes.mass_share("ux")], [masses, masses])
    assert srss.reaction(0, "ux") == pytest.approx(np.hypot(*shears))
    assert srss.combine(fk.storeys(srss.modal).drift)[0] == pytest.approx(np.hypot(*shears) / 100)
    w = np.linspace(0, 2000, 400_001)[:, None]
    H = 1 / (omega**2 - w**2 + 0.4j * omega * w)  # the correlation is that under white noise
    covariance = (H.conj().T @ H).real - np.outer(H[0], H[0]).real / 2
    rho = covariance[0, 1] / np.sqrt(covariance[0, 0] * covariance[1, 1])
    assert cqc.basic_forces(1) == pytest.approx([np.sqrt(shears @ shears + 2 * rho * shears.prod())])
    with pytest.raises(fk.ModelError, match="a mode has"):
        fk.spectrum_analysis(state, ([0.5, 2], [1, 1]))


def test_all_modes_of_a_flat_spectrum_add_up_to_the_static_answer():
    building = frame(geometry="pdelta", rigid_floors=True)
    state = solved(building.model, fk.Loading().nodal("3.0", fy=-500).nodal("3.1", fy=-500).nodal("3.2", fy=-500))
    modal = fk.spectrum_analysis(state, lambda period: 1e-3).modal
    post = fk.static(state, fk.Loading().self_weight(gx=1e-3))
    for response in (
        lambda r: r.end_forces("column 1.0"),
        lambda r: r.reaction("0.1", "rz"),
        lambda r: fk.storeys(r).shear,
    ):
        assert_allclose(response(modal).sum(axis=0), response(post)[-1] - response(post)[0], rtol=1e-3, atol=1e-5)


def test_a_spectrum_needs_its_units_and_brings_its_damping():
    state, record = (
        fk.State(fk.shear_building([1, 1], [fk.materials.Elastic(k) for k in (40, 0.4)], floor_mass=[1, 0.01]).model),
        fk.Record([0, 1, 0], 0.1, "g"),
    )
    with pytest.raises(fk.ModelError, match="its g"):
        fk.spectrum_analysis(state, fk.response_spectrum(record, [0.5, 2]))
    spectrum = fk.response_spectrum(record, [0.5, 2], 0.2, g=1)
    peaks = [fk.spectrum_analysis(state, spectrum, damping=each).displacement(2, "ux") for each in (None, 0.2, 0.05)]
    assert peaks[0] == peaks[1] < peaks[2]
