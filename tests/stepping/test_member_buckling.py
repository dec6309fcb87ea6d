"""Members past their buckling loads. Any warning that a test does not expect fails it."""

import math
from dataclasses import dataclass

import numpy as np
import pytest

import fekernel as fk
from fekernel.elements import ElasticBeam

E, A, I, L = 2e8, 1e-3, 1e-6, 5.0
EULER = math.pi**2 * E * I / L**2
SHORTENING = EULER * L / (E * A)


@dataclass(frozen=True)
class Own(fk.elements.Custom):
    def update(self, v, length, past, dt):
        k = E * np.array([[A, 0, 0], [0, 4 * I, 2 * I], [0, 2 * I, 4 * I]]) / length
        return k @ v, k, {}


# Each with its geometry, its number of elements, whether its nodes are clamped, and its limit over Euler's load.
STRUTS = {
    "released": (ElasticBeam(E, A, I, release="both", stability="exact"), "pdelta", 1, True, 1),
    "propped": (ElasticBeam(E, A, I, release="i", stability="exact"), "pdelta", 1, True, 2.046),
    "clamped": (ElasticBeam(E, A, I, stability="exact"), "pdelta", 1, True, 4),
    "pinned nodes": (ElasticBeam(E, A, I, stability="exact"), "pdelta", 1, False, 1),
    "two terms": (ElasticBeam(E, A, I, release="both", stability="two_term"), "pdelta", 1, True, 1),
    "no stability": (ElasticBeam(E, A, I), "corotational", 1, False, 1),
    "first order": (ElasticBeam(E, A, I), "linear", 1, False, 1),
    "force-based": (fk.elements.ForceBeam(fk.sections.Elastic(E, A, I)), "pdelta", 1, False, 1),
    "one's own": (Own(), "pdelta", 1, False, 1),
    "divided": (ElasticBeam(E, A, I), "corotational", 8, False, 1),
}


def strut(element, geometry, n=1, is_clamped=False):
    model = fk.Model()
    model.add_node("A", 0, 0)
    model.add_node("B", L, 0)
    model.fix("A", "ux", "uy", *["rz"] * is_clamped)
    model.fix("B", "uy", *["rz"] * is_clamped)
    if n == 1:
        model.add_element("strut:0", element, "A", "B", geometry=geometry)
    else:
        model.add_member("strut", element, "A", "B", n, geometry=geometry)
    model.add_mass("B", ux=1e-3)
    return fk.State(model)


def by_load(state, ratio):
    fk.static(state, fk.Loading().nodal("B", fx=-ratio * EULER), fk.SolStrat(fk.LoadControl(0.25, [1, 0])))


def by_displacement(state, ratio):
    control = fk.DisplacementControl("B", "ux", step=ratio * SHORTENING / 4, to=[-ratio * SHORTENING, 0])
    return fk.static(state, fk.Loading().nodal("B", fx=-1), fk.SolStrat(control))


def by_stepper(state, ratio):
    control = fk.DisplacementControl("B", "ux", step=ratio * SHORTENING / 4, to=-ratio * SHORTENING)
    stepper = fk.Stepper.static(state, fk.Loading().nodal("B", fx=-1), fk.SolStrat(control))
    for _ in range(4):
        stepper.step()


def in_time(state, ratio):
    fk.transient(state, fk.Loading().nodal("B", fx=-ratio * EULER, history=([0, 1, 2], [0, 1, 0])), dt=0.05)


@pytest.mark.parametrize("run", [by_load, by_displacement, by_stepper, in_time])
@pytest.mark.parametrize("name", STRUTS)
def test_a_strut_past_its_buckling_load_is_named(name, run):
    *definition, limit = STRUTS[name]
    run(strut(*definition), 0.97 * limit)
    with pytest.warns(fk.AnalysisWarning, match=r"'strut:0' carries \S+ times its Euler load .* in step") as said:
        run(strut(*definition), 1.1 * limit)
    assert len(said) == 1


def test_modes_inside_a_member_are_counted():
    with pytest.warns(fk.AnalysisWarning, match="carries 1.5 times"):
        post = by_displacement(strut(*STRUTS["released"][:4]), 1.5)
    assert post.unstable_modes.tolist() == [0, 0, 0, 1, 1, 1, 0, 0, 0]


@pytest.mark.parametrize("element", [fk.elements.Truss(fk.materials.Elastic(E), A), ElasticBeam(E, 1, 1e-9)])
def test_a_truss_and_a_leaning_column_with_a_nominal_I_are_silent(element):
    model = strut(element, "pdelta").model
    model.add_node("C", 0, 3)
    model.add_element("frame", ElasticBeam(E, 0.01, 1e-4, release="i"), "A", "C")
    model.fix("C")
    by_load(fk.State(model), 5)


def test_a_first_order_model_of_unit_values_is_silent():
    by_load(strut(ElasticBeam(1, 1e8, 1), "linear"), 5)


def test_buckling_reads_the_basic_stiffness_of_an_element_that_declares_no_EI():
    thrust = fk.Loading().nodal("B", fx=-1)
    with pytest.warns(fk.AnalysisWarning, match=r"L sqrt\(N/EI\) = 1\.73"):  # two elements buckle at 12 EI/L^2
        fk.buckling(strut(Own(), "pdelta", 2), thrust)
    fk.buckling(strut(Own(), "pdelta", 8), thrust)


def test_lateral_buckling_reads_the_span():
    def buckle(w):
        model = fk.Model(ndm=3)
        model.add_node("A", 0, 0, 0)
        model.add_node("B", L, 0, 0)
        model.fix("A", "ux", "uy", "uz", "rx")
        model.fix("B", "uy", "uz", "rx")
        beam = ElasticBeam(E, A, 30 * I, Iy=I, G=E, J=I, stability="exact")
        model.add_element("beam", beam, "A", "B", geometry="pdelta")
        fk.buckling(fk.State(model), fk.Loading().uniform("beam", wy=-w).nodal("B", fx=-EULER))

    unit = 8 * E * I / L**3  # for which M L / sqrt(EI GJ) = 1
    buckle(0.5 * unit)
    with pytest.warns(fk.AnalysisWarning, match=r"sqrt\(EI GJ\) = 2,"):
        buckle(2 * unit)
