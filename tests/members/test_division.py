"""Members that are divided into elements."""

import numpy as np
import pytest
import space
from frames import STRUT, A, E, I, pinned_column, solved
from numpy.testing import assert_allclose

import fekernel as fk

EULER = np.pi**2 * E * I / 100


@pytest.mark.parametrize("bow", [1e-4, lambda x: 1e-4 * np.sin(np.pi * x), 1e-4 * np.sin(np.pi * np.arange(9) / 8)])
def test_a_bow_is_amplified(bow):
    model, chain = pinned_column(bow_y=bow)
    assert model.nodes[chain.nodes[16]] == pytest.approx((-1e-4, 5))
    state = solved(model, fk.Loading().nodal("head", fy=-0.75 * EULER))
    assert state.displacement("c:16", "ux") == pytest.approx(-3e-4, rel=2e-3)


def test_twist_and_taper():
    def element(x):
        return fk.elements.ElasticBeam(E, A, 1 + x, **space.SPACE)

    model, chain = space.line(element, n=2, twist=[0, 1])
    assert [model.members[name].element.I for name in chain.members] == [1.25, 1.75]
    assert_allclose(
        [model.members[name].axes[1] for name in chain.members], [(0, np.cos(a), np.sin(a)) for a in (0.25, 0.75)]
    )


@pytest.mark.parametrize(
    "element",
    [
        fk.elements.ElasticBeam(E, A, I, release="j", connection=900),
        fk.elements.SpringBeam(E, A, I, springs=(fk.materials.Elastic(900), None)),
        fk.elements.TaperedBeam(E, (A, 9, 20), lambda x: I + x * x, release="i"),
    ],
)
def test_dividing_an_exact_element_changes_nothing(element):
    reactions = []
    for n in (1, 5):
        model, _ = pinned_column(n, element=element, offsets=[(0.1, 0.5), (0, -1)], mass=1)
        model.fix("foot")
        model.fix("head")
        loading = (
            fk.Loading()
            .distributed("c", start=0.1, end=0.6, wy=(1e-6, 3e-6))
            .point("c", 0.4, fy=2e-6)
            .self_weight(gx=1e-6)
        )
        reactions.append([solved(model, loading).reaction("foot", dof) for dof in model.dofs])
    assert_allclose(*reactions, rtol=1e-6)


def test_a_divided_member_is_removed_whole():
    model, _ = pinned_column(4)
    model.remove_element("c")
    assert (list(model.nodes), list(model.members)) == (["foot", "head"], [])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"n": 0}, "n must be a whole number"),
        ({"bow_y": [1, 0]}, "zero at both ends"),
        ({"bow_z": 1}, "need a space model"),
        ({"geometri": "linear"}, "an option must be one of"),
        ({"element": fk.elements.Truss(fk.materials.Elastic(1), 1)}, "only a beam"),
        ({"element": lambda x: x}, "must be an instance of Element"),
        ({"element": fk.elements.OneComponentBeam(1, 1, 1, 1, 0.1)}, "is not divided"),
        ({"name": "c"}, "already a member 'c'"),
    ],
)
def test_refusals_leave_the_model_as_it_was(options, message):
    model, _ = pinned_column(2)
    with pytest.raises(fk.ModelError, match=message):
        model.add_member(
            **{"name": "d", "element": STRUT, "i": "foot", "j": "head", "n": 2, "geometry": "pdelta"} | options
        )
    assert (len(model.nodes), len(model.members)) == (3, 2)


@pytest.mark.parametrize("end", [(3, 4), (5, 0, 0), (1, 2, 20**0.5)])
@pytest.mark.parametrize("geometry", ["linear", "corotational"])
def test_a_pinned_fibre_member_between_clamps_is_simply_supported(end, geometry, tmp_path):
    model = fk.Model(len(end))
    model.add_node("A", *[0] * len(end))
    model.add_node("B", *end)
    model.fix("A")
    model.fix("B")
    element = fk.elements.ForceBeam(fk.sections.rectangle(fk.materials.Elastic(1e9), d=1, b=1, G=4e8))
    model.add_member("beam", element, "A", "B", 2, release="both", geometry=geometry)
    fk.static(state := fk.State(model), fk.Loading().uniform("beam", wy=-8))
    diagram = state.along("beam:0", 2)
    assert (diagram.M if len(end) == 2 else diagram.Mz) == pytest.approx([0, 25], abs=1e-5)
    state.save(tmp_path / "state")
    assert fk.State.load(tmp_path / "state", model).basic_forces("beam:0")[2] == pytest.approx(25)
    model.remove_element("beam")
    assert (list(model.nodes), {each.kind for each in model.constraints}) == (["A", "B"], {"fix"})


def test_a_whole_brace_has_the_force_and_the_shortening_of_its_chord():
    model = fk.Model()
    model.add_node("A", 0, 0)
    model.add_node("B", 6, 8)
    model.fix("A")
    model.fix("B", "uy", x_axis=(3, 4))
    strut = fk.elements.ElasticBeam(1e3, 50, 1)
    model.add_member("brace", strut, "A", "B", 16, bow_y=0.01, release="i", geometry="corotational")
    push = fk.SolStrat(fk.DisplacementControl("B", "uy", step=0.002, to=-0.08))
    post = fk.static(fk.State(model), fk.Loading().nodal("B", fx=-0.6, fy=-0.8), push)
    assert post.axial_force("brace") == pytest.approx(-post.load_factor, abs=1e-5)
    assert post.elongation("brace") == pytest.approx(post.displacement("B", "uy") / 0.8, abs=1e-9)
    sag = 2 / np.pi * (10 * (0.1 - np.pi**2 * 10 * 10 / 5e4)) ** 0.5  # from the shortening that bending makes
    # The elastica's rise, the axial strain and the 16 straight pieces add under 1 %.
    assert post.load_factor[-1] == pytest.approx(np.pi**2 * 10 * (1 - 0.01 / sag), rel=0.01)
    assert np.array_equal(post.axial_force("brace:0"), post.basic_forces("brace:0")[:, 0])
    assert np.array_equal(fk.plot.hysteresis(post, "brace").lines[0].get_xdata(), post.elongation("brace"))
