"""An element that describes itself gets all that a built-in one does. One that does not gets errors, never zeros."""

from dataclasses import dataclass, replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

import fekernel as fk

E = fk.elements
EA, EI, MP, L = 1e5, 1e6, 50.0, 100.0


@dataclass(frozen=True)
class Mute(E.Element):
    """The compiled law of a PlasticBeam, in a class that the library does not know."""

    takes_member_loads = True

    def formulate(self):
        return E.PlasticBeam(1, EA, EI, Mp=MP).formulate()


@dataclass(frozen=True)
class Described(Mute):
    def traits(self):
        guard = E.Guard("element.plastic_deformations", 0.01, "{name} has rotated by {value:.3f}", indices=[1])
        return E.Traits(is_axially_elastic=True, EI=EI, kept_variables=["element.hinge_rotations"], guards=[guard])

    def plastic_deformations(self, length, history):
        return np.insert(history("element.hinge_rotations"), 0, 0, axis=-1)

    def strains_along(self, at, forces, history):
        return forces / [[EA], [EI], [np.inf]]

    def yield_points(self):
        return [E.YieldPoint("i", [0, 1], MP), E.YieldPoint("j", [0, 0, 1], MP)]

    def check_load(self, load):
        if load.kind == "strain":
            raise fk.ModelError("it is not for thermal loads")


def beam(element, *held, **options):
    model = fk.Model()
    model.add_node("a", 0, 0)
    model.add_node("b", L, 0)
    model.fix("a")
    if held:
        model.fix("b", *held)
    model.add_element("m", element, "a", "b", **options)
    return fk.State(model)


def pushed(element, by=2.0, **options):
    state = beam(element, **options)
    return state, fk.static(state, fk.Loading().displacement("b", uy=by))


PLASTIC_ROTATION = -(2 / L - MP * L / (3 * EI))  # the chord's rotation, less that of an elastic cantilever at Mp
MIDSPAN = -MP * L**2 / (16 * EI)


def test_a_described_element_has_plastic_deformations_and_diagrams():
    state, post = pushed(Described())
    assert_allclose(state.plastic_deformations("m"), [0, PLASTIC_ROTATION, 0], atol=1e-14)
    assert post.plastic_deformations("m")[-1, 1] == pytest.approx(PLASTIC_ROTATION)
    assert_allclose(post.along("m", 3).M[-1], [MP, MP / 2, 0], atol=1e-9)
    assert post.along("m", 3).deflection[-1, 1] == pytest.approx(MIDSPAN)
    assert fk.member_ductility(post, "m").rotation[0] == pytest.approx(1 - PLASTIC_ROTATION * 6 * EI / (MP * L))


def test_a_described_element_is_drawn():
    state, _ = pushed(Described())
    assert "50" in [text.get_text() for text in fk.plot.diagram(state, "M").texts]
    collapse = fk.limit_load(beam(Described()), fk.Loading().nodal("b", fy=1))
    assert "0.5" in fk.plot.mechanism(collapse).get_title()


def test_a_described_element_collapses_as_a_propped_cantilever_does():
    load = fk.Loading().uniform("m", wy=-1)
    collapse = fk.limit_load(beam(Described(), "uy"), load)
    assert collapse.factor == pytest.approx((6 + 4 * np.sqrt(2)) * MP / L**2)
    assert [hinge.place for hinge in collapse.hinges] == ["i", "span"]
    with pytest.warns(fk.AnalysisWarning, match="within member 'm'"):
        events = fk.event_to_event(beam(Described(), "uy"), load)
    assert events.events[0].load_factor == pytest.approx(8 * MP / L**2)


def test_a_described_element_gets_the_warnings():
    with pytest.warns(fk.AnalysisWarning, match="m has rotated by 0.018"):
        pushed(Described(), -2)
    with pytest.warns(fk.AnalysisWarning, match="bowing"):
        buckling = fk.buckling(beam(Described()), fk.Loading().nodal("b", fx=-1))
    assert buckling.effective_length("m")[0] == pytest.approx(np.pi * L / np.sqrt(3))  # P = 3 EI / L^2 by P-Delta


def test_an_element_checks_its_own_loads():
    with pytest.raises(fk.ModelError, match="member 'm': it is not for thermal loads"):
        fk.static(beam(Described()), fk.Loading().strain("m", axial=1e-3))


def test_an_element_gives_its_own_mass():
    @dataclass(frozen=True)
    class WithRotaryInertia(E.ElasticBeam):
        def mass_matrix(self, length, consistent):
            return super().mass_matrix(length, consistent) + np.diag([0, 0, 0, 0, 0, 7 * length, 0] * 2)

    state = beam(WithRotaryInertia(1, EA, EI), "ux", "uy", mass=0.3)
    assert fk.modes(state).omega[0] == pytest.approx(np.sqrt(4 * EI / L / (0.3 * 7 * L)))


def test_what_is_unknown_is_refused():
    state, _ = pushed(Mute())
    with pytest.raises(fk.ModelError, match=r"member 'm'.*Mute are not known.*plastic_deformations"):
        state.plastic_deformations("m")
    with pytest.raises(fk.ModelError, match=r"member 'm'.*Mute are not known.*strains_along"):
        state.along("m")
    with pytest.raises(fk.ModelError, match=r"member 'm'.*yield_points"):
        fk.limit_load(beam(Mute()), fk.Loading().nodal("b", fy=1))


@dataclass(frozen=True)
class Impostor(E.ElasticBeam):
    def formulate(self):
        return Mute().formulate()


@dataclass(frozen=True)
class ImpostorWithTraits(Impostor):
    def traits(self):
        return replace(super().traits(), EA=EA)


@dataclass(frozen=True)
class Overstrong(E.PlasticBeam):
    def formulate(self):
        return E.PlasticBeam.formulate(replace(self, Mp=2 * self.Mp))


@pytest.mark.parametrize("element", [Impostor(1, EA, EI), ImpostorWithTraits(1, EA, EI), Overstrong(1, EA, EI, MP / 2)])
def test_a_subclass_is_described_by_the_element_that_it_formulates(element):
    state, post = pushed(element)
    assert post.plastic_deformations("m")[-1, 1] == pytest.approx(PLASTIC_ROTATION)
    assert state.along("m", 3).deflection[1] == pytest.approx(MIDSPAN)
    assert fk.limit_load(beam(element), fk.Loading().nodal("b", fy=1)).factor == pytest.approx(MP / L)


@dataclass(frozen=True)
class Compiled(E.PlasticBeam):
    """It stands for a subclass with a Cython law of its own."""

    def formulate(self):
        return self._formulate_about_z()


def test_a_subclass_with_a_law_of_its_own_keeps_only_what_is_still_true():
    element = Compiled(1, EA, EI, MP)
    state, _ = pushed(element)
    diagram = state.along("m", 3)
    assert_allclose(diagram.M, [MP, MP / 2, 0], atol=1e-9)
    assert list(diagram.table()) == ["x", "N", "V", "M"]
    fk.plot.deformed(state)
    for question in lambda: diagram.deflection, lambda: diagram.uy, lambda: state.plastic_deformations("m"):
        with pytest.raises(fk.ModelError, match="not known"):
            question()
    with pytest.raises(fk.ModelError, match="not known"):  # its moments need its deflection
        pushed(element, geometry="pdelta")[0].along("m")
    with pytest.warns(fk.AnalysisWarning, match="2 times its Np"):
        fk.static(beam(replace(element, interaction="aisc", Np=10), "uy", "rz"), fk.Loading().nodal("b", fx=-20))


@dataclass(frozen=True)
class InPython(E.Custom):
    traits: tuple
    mass_matrix: str
    stiffness: float
    takes_member_loads = True

    def update(self, v, length, past, dt):
        k = self.stiffness * np.array([[1, 0, 0], [0, 4, 2], [0, 2, 4]]) / length
        return k @ v, k, {}


def test_parameters_may_have_the_names_of_the_protocol():
    state = beam(InPython((), "lumped", EI), "uy", "rz", mass=0.3)
    assert fk.modes(state).omega[0] == pytest.approx(np.sqrt(EI / L / (0.3 * L / 2)))


def test_a_beam_in_python_refuses_loads_that_it_cannot_see():
    with pytest.raises(fk.ModelError, match="fixed-end forces would be lost"):
        fk.static(beam(InPython((), "", EI)), fk.Loading().uniform("m", wy=-1))


def test_a_subclass_with_the_same_formulation_keeps_everything():
    @dataclass(frozen=True)
    class Logged(E.PlasticBeam):
        def formulate(self):
            return super().formulate()

    state, _ = pushed(Logged(1, EA, EI, Mp=MP))
    assert state.plastic_deformations("m")[1] == pytest.approx(PLASTIC_ROTATION)
    assert state.along("m", 3).deflection[1] == pytest.approx(MIDSPAN)
    assert fk.limit_load(beam(Logged(1, EA, EI, Mp=MP)), fk.Loading().nodal("b", fy=1)).factor == pytest.approx(MP / L)


LIES = {
    "as elastic as its traits": {"traits": lambda self: E.Traits(is_linear=True)},
    "EI is too high": {"traits": lambda self: replace(Described().traits(), EI=2 * EI)},
    "EI is too low": {"traits": lambda self: replace(Described().traits(), EI=EI / 100)},
    "EA": {"traits": lambda self: replace(Described().traits(), EA=100 * EA)},
    "if it has stability": {"traits": lambda self: replace(Described().traits(), stability="exact")},
    "whether it warps": {"traits": lambda self: replace(Described().traits(), warps=True)},
    "no variable 'element.typo'": {"traits": lambda self: E.Traits(kept_variables=["element.typo"])},
    "capacity must be": {"yield_points": lambda self: [E.YieldPoint("i", [0, 1], -MP)]},
    "elastic beyond": {"yield_points": lambda self: [E.YieldPoint("i", [0, 1], MP / 20, hardening=0.01)]},
    "its releases": {"traits": lambda self: replace(Described().traits(), connections=[(0, np.inf)])},
    "no variable 'element.damage'": {"traits": lambda self: E.Traits(guards=[E.Guard("element.damage", 1, "")])},
    "not among the kept_variables": {"traits": lambda self: E.Traits()},
    "its plastic deformations": {"plastic_deformations": lambda self, length, history: np.zeros(3)},
    "its strains add up": {"strains_along": lambda self, at, forces, history: forces / [[2 * EA], [EI], [np.inf]]},
    "yields below its capacity": {"yield_points": lambda self: [E.YieldPoint("i", [0, 1], 2 * MP)]},
    "exceed its capacity": {"yield_points": lambda self: [E.YieldPoint("i", [0, 1], MP / 2)]},
    "its mass matrices": {"mass_matrix": lambda self, length, consistent: np.eye(14)},
}


def test_the_check_passes_a_true_description():
    fk.testing.check(Described(), length=L)


@pytest.mark.parametrize("complaint", LIES)
def test_the_check_finds_a_false_claim(complaint, monkeypatch):
    liar = type("Liar", (Described,), {"__module__": __name__, **LIES[complaint]})
    monkeypatch.setitem(globals(), "Liar", liar)  # so that it can be pickled
    with pytest.raises(AssertionError, match=complaint):
        fk.testing.check(liar(), length=L)


@pytest.mark.parametrize("name", ["top chord", "basic_forces", "of node", "girder"])
def test_the_advice_on_output_does_not_depend_on_a_name(name):
    model = beam(E.ElasticBeam(1, EA, EI)).model
    model.add_element(name, E.ForceBeam(fk.sections.rectangle(fk.materials.Bilinear(1e4, 5), d=2, b=1)), "a", "b")
    post = fk.static(fk.State(model), fk.Loading().nodal("b", fy=0.01), output=fk.Output(members=["m"]))
    questions = {"members": post.basic_forces, "sections": post.section_forces, "fibres": post.basic_stiffness}
    for option, question in [*questions.items(), ("fibres", lambda name: post.fibre_strains(name, 0))]:
        with pytest.raises(fk.ModelError, match=rf"Output\({option}="):
            question(name)
