"""A linear analysis at the kink of a law: round-off chooses no tangent, and a kink that matters gives a warning."""

import numpy as np
import pytest

import fekernel as fk

E, M = fk.elements, fk.materials
ONE_WAY = [
    M.KentPark(5, 0.002, 1, 0.006),
    M.KentParkTension(5, 0.002, 1, 0.006, 0, 0),
    M.KentParkTension(5, 0.002, 1, 0.006, 0.5, 250),
    M.Mander(5, 0.002, 5000),
    M.Elastic(0, 5000),
    M.ElasticPlastic(5000, 0, 5),
]


@pytest.mark.parametrize("material", ONE_WAY, ids=repr)
def test_a_strain_of_round_off_leaves_the_uncracked_tangent(material):
    assert material.response([1e-19, -3e-18, -1e-19, 2e-17])[1] == pytest.approx([5000] * 4)
    assert material.response(1e-3)[1][0] <= 0


def frame(columns, girder):
    model = fk.Model()
    for name, x, y in [("A", 0, 0), ("B", 0, 3), ("C", 4, 3), ("D", 4, 0)]:
        model.add_node(name, x, y)
    for foot, top in "AB", "DC":
        model.fix(foot)
        model.add_element(foot + top, columns, foot, top)
        model.add_mass(top, ux=5)
    model.add_element("BC", girder, "B", "C")
    return model


def under_gravity(model, load=50):
    fk.static(state := fk.State(model), fk.Loading().nodal("B", fy=-load).nodal("C", fy=-load))
    return state


@pytest.mark.parametrize("load", np.random.default_rng(0).uniform(10, 500, 6))
@pytest.mark.parametrize("kind", [E.ForceBeam, E.DisplacementBeam])
def test_an_unstressed_concrete_girder_is_uncracked(kind, load):
    def period(concrete):
        bars = M.Elastic(2e8)
        section = fk.sections.reinforced_rectangle(
            concrete, concrete, bars, d=0.4, b=0.3, cover_depth=0.05, bar_area=3e-4, n_top=2, n_bottom=3
        )
        return fk.modes(under_gravity(frame(E.ElasticBeam(3e7, 0.16, 2e-3), kind(section)), load)).periods[0]

    assert period(M.KentPark(3e4, 0.002, 6e3, 0.006)) == pytest.approx(period(M.Elastic(3e7)), rel=1e-9)


def braced(material, **options):
    model = frame(E.ElasticBeam(2e8, 0.01, 1e-5), E.Truss(M.Elastic(2e8), 1))
    for name in "AC", "DB":
        model.add_element(name, E.Truss(material, 5e-4, **options), *name)
    return model


ANALYSES = {
    "modes": fk.modes,
    "spectrum": lambda state: fk.spectrum_analysis(state, lambda period: 1.0),
    "buckling": lambda state: fk.buckling(state, fk.Loading().nodal("B", fy=-1).nodal("C", fy=-1)),
}


@pytest.mark.filterwarnings("ignore:the buckling factor may be too high")
@pytest.mark.parametrize("analysis", ANALYSES)
@pytest.mark.parametrize("load", [0, 50, 500])
@pytest.mark.parametrize(
    "rod",
    [
        M.Elastic(2e8, 0),
        M.ElasticPlastic(2e8, 3e5, 0),
        M.ElasticPlastic(2e8, 3e5, 1e-3),
        M.Elastic(2e8, 1),
        M.Gap(2e8, 0, tension=True),
    ],
    ids=repr,
)
def test_tension_only_bracing_is_warned_of(rod, load, analysis):
    with pytest.warns(fk.AnalysisWarning, match="member '(AC|DB)' acts one way"):
        ANALYSES[analysis](under_gravity(braced(rod), load))


@pytest.mark.filterwarnings("ignore:the buckling factor may be too high")
@pytest.mark.parametrize("analysis", ANALYSES)
@pytest.mark.parametrize(
    "model",
    [braced(M.Elastic(2e8)), braced(M.Bilinear(2e8, 3e5)), braced(M.Elastic(2e8, 0), initial_force=60)],
    ids=["linear", "steel", "pretensioned"],
)
def test_bracing_that_acts_both_ways_is_silent(model, analysis):
    ANALYSES[analysis](under_gravity(model))


def test_a_contact_that_round_off_has_opened_counts_as_closed():
    model = fk.Model(ndm=1)
    for node in range(2):
        model.add_node(node, 0)
        model.fix(node)
    model.add_element("contact", E.Spring(ux=M.Gap(100, 0)), 0, 1)
    fk.static(state := fk.State(model), fk.Loading().displacement(0, ux=300).displacement(1, ux=300 + 1e-13))
    assert state.basic_deformations("contact")[0] > 0
    model.free(1)
    assert state.rebase(model).stiffness().toarray() == pytest.approx(100)
