"""Searches and sums that could end before their answer."""

import numpy as np
import pytest

import fekernel as fk
import fekernel.opensees as ops


def space_frame(seed, gamma=0.0):
    random = np.random.default_rng(seed)
    model = fk.Model(ndm=3)
    for name, point in zip("abcdef", [(0, 0, 0), (0, 0, 3), (4, 1, 3), (4, 1, 0), (2, 4, 3), (2, 4, 0)], strict=True):
        model.add_node(name, *point)
    for name in "adf":
        model.fix(name)
    for name in ("ab", "bc", "dc", "ce", "fe"):
        Mp = float(random.choice([60, 80, 150]))
        strengths = {"Np": 1000, "Mp": Mp, "Mpy": Mp / 2, "gamma": gamma}
        model.add_element(
            name, fk.elements.BiaxialHingeBeam(2e8, 0.01, 1e-4, Iy=5e-5, G=8e7, J=5e-5, **strengths), *name
        )
    return model, fk.Loading().nodal("c", fx=1, fy=random.uniform(-1, 1), fz=-1)


@pytest.mark.parametrize("seed", range(12))
def test_events_go_on_along_the_yield_surfaces_to_the_limit_load(seed):
    model, loading = space_frame(seed)
    found = fk.event_to_event(fk.State(model), loading).collapse_factor
    assert found == pytest.approx(fk.limit_load(fk.State(model), loading).factor, 1e-4)


def test_a_frame_that_hardens_has_no_collapse():
    model, loading = space_frame(0, gamma=0.05)
    assert fk.event_to_event(fk.State(model), loading).collapse_factor is None


def mast():
    model = fk.Model(ndm=3)
    model.add_node("base", 0, 0, 0)
    model.add_node("top", 0, 0, 3)
    model.fix("base")
    model.add_element("mast", fk.elements.ElasticBeam(2e8, 0.01, 1e-4, Iy=3e-5, G=8e7, J=1e-5), "base", "top")
    model.add_mass("top", ux=10, uy=10)
    return fk.State(model)


def test_modes_that_miss_the_mass_warn():
    with pytest.warns(fk.AnalysisWarning, match=r"0\.0 % of the mass along ux"):
        fk.spectrum_analysis(mast(), lambda period: 3.0, "ux", 1)
    for dof, n in [("uy", 1), ("ux", 2), ("ux", None)]:
        assert fk.spectrum_analysis(mast(), lambda period: 3.0, dof, n).reaction("base", dof) == pytest.approx(30)


def test_a_direction_with_no_mass_is_refused():
    with pytest.raises(fk.ModelError, match="no mass can move along uz"):
        fk.spectrum_analysis(mast(), lambda period: 3.0, "uz")


def test_a_script_is_warned_of_the_modes_that_eigen_found():
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.node(1, 0.0, 0.0)
    ops.node(2, 0.0, 3.0, "-mass", 10.0, 10.0, 0.0)
    ops.fix(1, 1, 1, 1)
    ops.geomTransf("Linear", 1)
    ops.element("elasticBeamColumn", 1, 1, 2, 0.01, 2e8, 1e-4, 1)
    spectrum = "-Tn", 0.0, 9.0, "-Sa", 3.0, 3.0
    ops.eigen(1)
    with pytest.warns(fk.AnalysisWarning, match="of the mass along uy"):
        ops.responseSpectrumAnalysis(2, *spectrum)
    ops.eigen(2)
    ops.responseSpectrumAnalysis(2, *spectrum, "-mode", 1)
    ops.wipe()
