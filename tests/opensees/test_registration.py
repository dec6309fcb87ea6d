"""A user's own materials and elements, under names of their own."""

from dataclasses import dataclass

import numpy as np
import pytest
from numpy.testing import assert_allclose
from opensees.specimens import cantilever, corner, oscillator, spelt

import fekernel as fk
from fekernel import opensees
from fekernel.opensees import OpenSees, OpenSeesError

TIP = 6**3 / (3 * 2e4)  # of the cantilever, under a unit load


@dataclass(frozen=True)
class Friction(fk.materials.Custom):
    E: float
    strength: float

    def update(self, strain, past, dt):
        trial = past["stress"] + self.E * (strain - past["strain"])
        stress = trial.clip(-self.strength, self.strength)
        return stress, np.where(trial == stress, self.E, 0), {}


@dataclass(frozen=True)
class Beam(fk.elements.Custom):
    """With EA = 1e6, and GJ = EI."""

    EI: float

    def update(self, v, length, past, dt):
        k = np.diag([1e6, 0, 0, 0, 0, self.EI])
        k[1:3, 1:3] = k[3:5, 3:5] = self.EI * np.array([[4, 2], [2, 4]])
        k = k[: v.size, : v.size] / length
        return k @ v, k, {}


@dataclass(frozen=True)
class Bearing(fk.elements.Custom):
    """With one stiffness in every horizontal direction."""

    family = "spring"
    k: float

    @property
    def directions(self):
        return ("uy", "uz") if self.in_space else ("uy",)

    def update(self, v, length, past, dt):
        return self.k * v, self.k * np.eye(v.size), {}


def friction(words):
    return Friction(words.number("E"), words.number("strength", 1e9))


def beam(words):
    element = Beam(words.number("EI"))
    words.transformation()
    keywords = {}
    for _ in words.options("-mass"):
        keywords["mass"] = words.number("mass")
    return element, keywords


def force_beam(words):
    element = fk.elements.ForceBeam(words.section(), words.integer("points", 3))
    words.transformation()
    return element


def with_own(ndm, *element, geometry="Linear", spell=lambda word: word):
    """The cantilever, with another element."""
    ops = cantilever(ndm=ndm, geometry=geometry)
    ops.register_element("beam", beam)
    ops.register_element("ownForceBeam", force_beam)
    ops.remove("element", 1)
    ops.element(*map(spell, (element[0], 1, 1, 2, *element[1:])))
    return ops


def tip_load(ops, fx=0, fy=0):
    ops.load(2, fx, fy, *[0] * (ops.getNDF()[0] - 2))


@pytest.mark.parametrize("words", [("Friction", 2, 100, 2.5), ("friction", "2", "1e2", "2.5")])
def test_a_material_goes_into_other_materials_and_elements(words):
    ops = oscillator("Elastic", 10)
    ops.register_material("Friction", friction)
    ops.register_material("Twice", lambda words: fk.materials.Parallel(*[words.material()] * 2))
    ops.uniaxialMaterial(*words)
    ops.uniaxialMaterial("Twice", 3, words[1])
    ops.element("zeroLength", 2, 1, 2, "-mat", 3, "-dir", 1)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(2, 8)
    assert ops.analyze(1) == 0
    assert ops.eleResponse(2, "material", "stressStrain") == pytest.approx([5, (8 - 5) / 10])


@pytest.mark.parametrize("ndm", [2, 3])
def test_a_material_goes_into_fibres(ndm):
    ops = cantilever(ndm=ndm)
    ops.register_material("Friction", friction)
    ops.uniaxialMaterial("Friction", 1, 1e4)
    ops.section("Fiber", 2, "-torsion", 1)
    ops.patch("rect", 1, 2, 2, -2, -1, 2, 1)  # I = 8
    ops.element("nonlinearBeamColumn", 2, 1, 2, 3, 2, 1)
    tip_load(ops, fy=10)
    ops.analyze(1)
    assert ops.nodeDisp(2, 2) == pytest.approx(10 * TIP * 2 / (2 + 8))


@pytest.mark.parametrize("spell", [lambda word: word, spelt], ids=["numbers", "strings"])
@pytest.mark.parametrize("ndm", [2, 3])
def test_a_beam_takes_its_transformation_and_answers_queries_and_recorders(ndm, spell, tmp_path):
    ops = with_own(ndm, "beam", 2e4, 1, "-mass", 0.5, geometry="PDelta", spell=spell)
    tip_load(ops, fx=-100, fy=10)
    ops.recorder("Element", "-file", tmp_path / "q", "-precision", 12, "-ele", 1, "basicForce")
    assert ops.analyze(1) == 0
    sway = 10 / (1 / TIP - 100 / 6)
    assert ops.nodeDisp(2, 2) == pytest.approx(sway)
    assert ops.basicForce(1)[:3] == pytest.approx([-100, -60 - 100 * sway, 0], abs=1e-8)
    assert_allclose(np.loadtxt(tmp_path / "q"), ops.basicForce(1), atol=1e-8)
    assert ops.eleForce(1, 2) == pytest.approx(-10)
    assert ops.eleResponse(1, "localForce")[1] == pytest.approx(-sway / TIP)
    assert (ops.eleType(1), ops.getEleClassTags(), ops.native()[0].members[1].mass) == ("beam", [0], 0.5)


@pytest.mark.parametrize("ndm", [2, 3])
def test_a_beam_of_sections_takes_member_loads_and_shows_its_sections(ndm, tmp_path):
    ops = with_own(ndm, "ownForceBeam", 1, 5, 1)
    ops.eleLoad("-ele", 1, "-type", "-beamUniform", -2, 0)
    ops.recorder("Element", "-file", tmp_path / "M", "-ele", 1, "-dof", 2, "section", 1, "force")
    ops.analyze(1)
    assert ops.nodeDisp(2, 2) == pytest.approx(-2 * 6**4 / (8 * 2e4))
    assert ops.sectionLocation(1, 3) == pytest.approx(3)
    assert (ops.sectionForce(1, 3, 2), np.loadtxt(tmp_path / "M")) == pytest.approx((-9, -36))


@pytest.mark.parametrize("ndm", [2, 3])
def test_a_spring_has_the_directions_of_its_model(ndm):
    ops = cantilever(ndm=ndm)
    ops.register_element("bearing", lambda words: Bearing(words.number("k")))
    ops.node(3, 6, 0, 0)
    ops.fix(3, *[1] * 6)
    ops.element("bearing", 2, 3, 2, 1 / TIP)
    tip_load(ops, fy=10)
    ops.analyze(1)
    assert ops.basicForce(2) == pytest.approx([5, 0][: ndm - 1])
    assert ops.eleResponse(2, "material", 1, "stressStrain") == pytest.approx([5, 5 * TIP])


@pytest.mark.parametrize("ndm", [2, 3])
def test_a_bar_has_a_stress_and_no_local_shear(ndm):
    ops = cantilever(ndm=ndm)
    ops.register_element("tie", lambda words: (fk.elements.Truss(words.material(), 100), {"geometry": "pdelta"}))
    ops.uniaxialMaterial("Elastic", 1, 1e4)
    ops.element("tie", 2, 1, 2, 1)
    tip_load(ops, fx=400, fy=10)
    ops.analyze(1)
    assert ops.eleResponse(2, "material", "stressStrain") == pytest.approx([2, 2e-4])
    assert ops.eleResponse(2, "localForce")[:2] == pytest.approx([-200, 0])


def test_a_database_holds_registered_types(tmp_path):
    results = []
    for saves in True, False:
        ops = with_own(2, "beam", 2e4, 1)
        ops.register_material("Friction", friction)
        ops.uniaxialMaterial("Friction", 1, 1e4, 1)
        ops.element("Truss", 2, 1, 2, 1, 1)
        tip_load(ops, fx=500, fy=10)
        ops.database("File", tmp_path / "base")
        if saves:
            ops.analyze(1)
            ops.save(1)
        else:
            ops.restore(1)
        ops.integrator("LoadControl", -0.1)
        ops.analyze(1)
        results.append((ops.nodeDisp(2), ops.basicForce(2)))
    assert results[0] == results[1]
    assert results[0][1] == pytest.approx([1 - 50 * 1e4 / (1e6 + 1e4)])


@pytest.mark.parametrize(
    ("command", "message"),
    [
        (("eleLoad", "-ele", 1, "-type", "-beamUniform", -1), "is a beam, which takes no member loads"),
        (("eleResponse", 1, "section", 1, "force"), "no sections"),
        (("eleResponse", 1, "material", "stress"), "no material"),
        (("element", "beam", 2, 1, 2), r"element\('beam', 2, ...\): EI is missing"),
        (("element", "beam", 2, 1, 2, "stiff", 1), "EI must be a number"),
        (("element", "beam", 2, 1, 2, 1, 7), "no geomTransf 7"),
        (("element", "beam", 2, 1, 2, 1, 1, "-mass", -1), "mass must be at least 0"),
        (("element", "ownForceBeam", 2, 1, 2, 7), "no section 7"),
        (("element", "ownForceBeam", 2, 1, 2, 1, 3, 1, 5), "5 is one value too many"),
        (("element", "baem", 2, 1, 2), "these are: elasticBeamColumn.*, beam, ownForceBeam"),
        (("register_element", "two words", beam), "one word"),
        (("register_element", "1", beam), "begins with a letter"),
        (("register_material", friction, "Friction"), "the name must be"),
        (("register_material", "Friction", Friction(1, 1)), "must be a function"),
        (("register_material", "Friction", Friction), "not the class itself"),
    ],
)
def test_bad_use_is_named_and_changes_nothing(command, message):
    ops = with_own(2, "beam", 2e4, 1)
    tip_load(ops, fy=10)
    with pytest.raises(OpenSeesError, match=message):
        getattr(ops, command[0])(*command[1:])
    assert (ops.analyze(1), ops.nodeDisp(2, 2)) == pytest.approx((0, 10 * TIP))


@pytest.mark.parametrize(
    ("builder", "message"),
    [
        (lambda words: None, "instance of Element, not None"),
        (lambda words: Friction(1, 1), "instance of Element"),
        (lambda words: (Beam(1), {"weight": 1}), "'mass'.*not 'weight'"),
        (lambda words: (Bearing(1), {"mass": 1}), "no mass"),
    ],
)
def test_a_bad_builder_of_elements_is_named_and_changes_nothing(builder, message):
    ops = cantilever()
    ops.register_element("own", builder)
    with pytest.raises(OpenSeesError, match=message):
        ops.element("own", 2, 1, 2)
    assert list(ops.native()[0].nodes) == [1, 2]


@pytest.mark.parametrize(
    ("builder", "message"),
    [(lambda words: Beam(1), "instance of Material"), (lambda words: words.transformation(), "only an element")],
)
def test_a_bad_builder_of_materials_is_named(builder, message):
    ops = cantilever()
    ops.register_material("own", builder)
    with pytest.raises(OpenSeesError, match=message):
        ops.uniaxialMaterial("own", 1, 1)


def stiffness(ops, *material):
    """The initial one, of a new material."""
    ops.wipe()
    corner(ops).uniaxialMaterial(material[0], 9, *material[1:])
    ops.element("Truss", 9, 1, 2, 1, 9)
    return ops.native()[0].members[9].element.material.response(1e-9)[1][0]


def test_a_built_in_name_is_taken_with_a_warning_and_for_one_object():
    ops = OpenSees()
    with pytest.warns(fk.AnalysisWarning, match="'ent' takes the place of the built-in ENT"):
        ops.register_material("ent", friction)
    assert stiffness(ops, "ENT", 7) == 7
    assert stiffness(OpenSees(), "ENT", 7) == 0


def test_registering_again_replaces_the_builder():
    ops = OpenSees()
    ops.register_material("Own", friction)
    ops.register_material("own", lambda words: Friction(words.count * words.ndm * words.number("E"), 1))
    assert stiffness(ops, "Own", 7) == 14


def test_the_module_has_its_own_types(monkeypatch):
    monkeypatch.setattr(opensees.wipe.__self__._session.registered, "materials", {})
    opensees.register_material("Friction", friction)
    assert stiffness(opensees, "Friction", 7) == 7
    opensees.wipe()
    with pytest.raises(OpenSeesError, match="'Friction' is not supported"):
        stiffness(OpenSees(), "Friction", 7)
